"""Titles as programs and test machines write them, the user's own names, and no titles at all."""

import math

import pytest

from ringfem._case.curve_columns import GROWTH_RATES, MEASURED_RATES, RESIDUAL_STRESS
from ringfem._errors import InputError
from ringfem._input.tables.read import read_table

KSI_SQRT_IN = 6.894757 * math.sqrt(0.0254)
KN_PER_MM_1_5 = math.sqrt(1000)


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, columns=RESIDUAL_STRESS, **rename):
        (path := tmp_path / "table.csv").write_text(text, "utf-8")
        return read_table(path, columns, **rename)

    return write_and_read


@pytest.mark.parametrize(
    ("title", "factor"),
    [
        ("delta_k_mpa_sqrt_m", 1),
        ("DeltaK_MPa_sqrtm", 1),
        ("dK_MPa_m05", 1),
        ("delta_k_mpa_m_0_5", 1),
        ("delta_k_mpa_m1_2", 1),
        ("delta_k_eff_mpa_root_m", 1),
        ("delta_k_mpa_sqrt_mm", 1 / math.sqrt(1000)),
        ("delta_k_ksi_sqrt_in", KSI_SQRT_IN),
        ("delta_k_in_ksi_sqrt_in", KSI_SQRT_IN),
        ("delta_k_n_per_mm_1_5", 1 / math.sqrt(1000)),
        ("delta_k_applied_kn_mm_1_5", KN_PER_MM_1_5),
        ("Delta K Applied (kN/mm^1.5)", KN_PER_MM_1_5),
        ("Delta K Effective (kN/mm^1.5)", KN_PER_MM_1_5),
        ("Delta-K (MPa*sqrt(m))", 1),
        ("Stress intensity factor range, ΔK [ksi√in]", KSI_SQRT_IN),
    ],
)
def test_titles_of_delta_k(read, title, factor):
    table = read(f"{title};rate\n2;1e-8\n", MEASURED_RATES)
    assert table["delta_k"] == pytest.approx([2 * factor])
    assert table.warnings == ()


@pytest.mark.parametrize(
    ("title", "meters"),
    [
        ("dadn_mm_per_cycle", 1e-3),
        ("da_dN_m_per_cyc", 1),
        ("dadn_mm_cycle", 1e-3),
        ("dadn_in_per_cycle", 0.0254),
        ("dadn_in_cycle", 0.0254),
        ("dadn_in_mm_per_cycle", 1e-3),
        ("Crack growth rate da/dN (nm/cycle)", 1e-9),
        ("da/dN [mm/LW]", 1e-3),
    ],
)
def test_titles_of_the_rate(read, title, meters):
    table = read(f"dK,{title}\n9,2e-5\n", MEASURED_RATES)
    assert table["rate"] / meters == pytest.approx([2e-5])


@pytest.mark.parametrize(
    "header", ["depth_um,residual_stress_n_mm2", "Tiefe in µm,Eigenspannung", "深さ (μm),残留応力"]
)
def test_titles_of_a_profile(read, header):
    table = read(f"{header}\n50,-300\n")
    assert (table["depth"][0], table["stress"][0]) == (0.05, -300)


MTS = """\
Cycles,da/dN (mm/cycle),Delta K Applied (kN/mm^1.5),Delta K Effective (kN/mm^1.5),Validity
1000,-2e-6,0.30,,Invalid
2000,1e-5,0.40,0.30,Valid
3000,9e-3,0.90,0.80,Invalid
"""


@pytest.mark.parametrize(
    ("columns", "rename", "delta_k"),
    [
        (MEASURED_RATES, None, 0.4),
        (GROWTH_RATES, None, 0.3),
        (MEASURED_RATES, {"Delta K Effective": "delta_k"}, 0.3),
    ],
)
def test_an_export_with_both_ranges_and_invalid_rows(read, columns, rename, delta_k):
    table = read(MTS, columns, rename=rename)
    assert table["delta_k"] == pytest.approx([delta_k * KN_PER_MM_1_5])
    assert "does not say valid: row 2, 4" in table.warnings[-1]
    assert ("delta_k is read from" in table.warnings[0]) == (rename is None)


@pytest.mark.parametrize("word", ["VALID.", "Ｖａｌｉｄ", "True", "1"])
def test_words_for_a_valid_row(read, word):
    assert read(MTS.replace(",Valid\n", f",{word}\n"), MEASURED_RATES).rows.tolist() == [3]


def test_an_export_without_a_valid_row_is_refused(read):
    with pytest.raises(InputError, match="marks no row as valid"):
        read(MTS.replace(",Valid\n", ",Invalid\n"), MEASURED_RATES)


@pytest.mark.parametrize(
    ("title", "typed", "name"),
    [
        ("z (um)", "z (um)", "depth"),
        ("z (um)", "z", "depth"),
        ("z (um)", "Z [µm]", "depth"),
        ("z (um)", "z [micron]", "depth"),
        ("z (um)", "z", "depth [micrometer]"),
        ("z_um", "z_um", "depth"),
        ("z_um", "z", "depth"),
        ("z / µm", "z", "depth"),
        ("Abstand in µm", "Abstand", "depth"),
        ("z (um) corrected", "z (um) corrected", "depth"),
        ("zMicrons", "zMicrons", "depth"),
        ("z..um.", "z..um.", "depth"),
        ("um", "um", "depth"),
        ("z", "z", "depth_um"),
        ("z", "z [um]", "depth"),
        ("z (etched)", "z", "depth [um]"),
        ("z_at_8_kN", "z_at_8_kN", "depth [um]"),
    ],
)
def test_a_named_column_keeps_its_unit(read, title, typed, name):
    table = read(f"{title},stress\n50,-300\n", rename={typed: name})
    assert (table["depth"].tolist(), table.warnings) == ([0.05], ())


def test_a_named_column_takes_its_unit_from_the_row_below(read):
    text = "z,stress\nµm,MPa\n50,-300\n"
    assert read(text, rename={"z": "depth"})["depth"] == [0.05]
    assert read(text, rename={"z (um)": "depth"})["depth"] == [0.05]
    with pytest.raises(InputError, match="row 2: depth has the unit"):
        read(text, rename={"z": "depth [mm]"})


def test_a_named_column_wins_over_one_with_the_usual_title(read):
    table = read("depth,stress,corrected\n1,-300,-280\n", rename={"corrected": "stress"})
    assert table["stress"] == [-280]
    assert 'not used: "stress"' in table.warnings[0]


@pytest.mark.parametrize(
    ("header", "rename", "message"),
    [
        ("z (um),stress", {"z": "depth [mm]"}, "two units"),
        ("z_um,stress", {"z_um": "depth [mm]"}, "two units"),
        ("z (um),stress", {"z (mm)": "depth"}, "two units"),
        ("z (MPa),stress", {"z": "depth [mm]"}, "two units"),
        ("z_mpa,stress", {"z_mpa": "depth [mm]"}, "two units"),
        ("z (MPa),stress", {"z": "depth"}, "does not convert to mm"),
        ("z (Strich),stress", {"z": "depth"}, "unit of .* is not clear"),
        ("z_mm_per_s,stress", {"z_mm_per_s": "depth"}, "is not clear"),
        ("z_m_corrected,stress", {"z_m_corrected": "depth"}, "is not clear"),
        ("z x1000,stress", {"z x1000": "depth"}, "is not clear"),
        ("z x 1e-3 (mm),stress", {"z x 1e-3": "depth [mm]"}, "is not clear"),
        ("log z,stress", {"log z": "depth"}, "is not clear"),
        ("depth,sigma_bar", {"sigma_bar": "stress"}, "is not clear"),
        ("z (um),z (mm)", {"z": "depth", "z (mm)": "stress"}, "fits both"),
        ("depth,stress", {"zz": "depth"}, '"zz" matches no title.* found: "depth", "stress"'),
        ("z,stress", {"depth": "z"}, "can be read here are depth, stress"),
        ("z,stress", {"z": 1}, "must map each title to a name"),
        ("z,sigma", {"z": "depth"}, 'column stress is missing.* found: "z", "sigma"'),
        ("z,sigma\num,MPa", {}, 'row 1: the columns depth and stress .* "z", "sigma"'),
        ("a note on depth\nz;sigma", {}, "missing"),
    ],
)
def test_a_name_that_does_not_fit_is_refused(read, header, rename, message):
    with pytest.raises(InputError, match=message):
        read(f"{header}\n5,-300\n", rename=rename)


@pytest.mark.parametrize(
    "text",
    [
        "0,-300\n0.5,20\n",
        "0;-300\n0,5;20\n",
        "0 -300\n0,5 20\n",
        "# ring 7\n  0.0\t-300\n  0.5\t20\n",
        "Ring\n-300,0\n20,0.5\n",
    ],
)
def test_two_columns_without_a_header(read, text):
    table = read(text)
    assert (table["depth"].tolist(), table["stress"].tolist()) == ([0, 0.5], [-300, 20])
    (warning,) = table.warnings
    assert "there is no header" in warning
    assert "as depth [mm]" in warning


@pytest.mark.parametrize("text", ["5 1e-9\n9 1e-8\n", "1e-9 5\n1e-8 9\n"])
def test_rates_without_a_header_in_either_order(read, text):
    assert read(text, GROWTH_RATES)["delta_k"].tolist() == [5, 9]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,80\n1,20\n", "do not tell depth from stress"),
        ("0,80\n500,20\n", "do not tell depth from stress"),  # µm, not swapped columns
        ("0,-300\n500,20\n", "do not tell depth from stress"),
        ("1,0,-300\n2,1,20\n", "its 3 columns"),
        ("# z in um\n0,-300\n50,20\n", "row 1 may state units"),
        ("x,y\n0,-300\n1,20\n", 'Titles found: "x", "y"'),
        ("0,n/a\n0.5,-300\n1,20\n", "found no header|missing"),
        ("0,-300\n1,n/a\n", "row 2: stress .* not a number"),
    ],
)
def test_bare_numbers_that_leave_a_doubt_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_bare_numbers_are_named_by_their_place(read):
    names = {"column3": "depth [um]", "column2": "stress"}
    table = read("1,80,0\n2,20,500\n", rename=names)
    assert (table["depth"].tolist(), table["stress"].tolist()) == ([0, 0.5], [80, 20])
    with pytest.raises(InputError, match="among column1, column2"):
        read("80,0\n20,500\n", rename=names)
