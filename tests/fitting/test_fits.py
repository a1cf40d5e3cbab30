"""`ringfem fit growth` and `ringfem fit inclusions` recover the constants of synthetic data."""

import tomllib

import numpy as np
import pytest
from cases import ROOT
from scipy.integrate import cumulative_trapezoid

import ringfem
from ringfem._fitting.extreme_values import fit_gumbel, reduced_variate
from ringfem._fracture.standard_specimens import SPECIMENS

STUDIES = ROOT / "studies"
PANEL = {"geometry": "mt", "width": 100, "thickness": 2, "load_range": "16 kN"}


def paris(delta_k):
    return 1e-11 * np.asarray(delta_k, float) ** 3


def panel_record(readings):
    """Cycles and half lengths of PANEL, by Feddersen's K = σ √(πa sec(πa/W))."""
    length = np.linspace(5, 35, 3001)
    k = 80 * np.sqrt(np.pi * length / 1000 / np.cos(np.pi * length / 100))
    cycles = cumulative_trapezoid(1e-3 / paris(k), length, initial=0)
    step = 3000 // readings
    return cycles[::step], length[::step]


def test_paris_constants_are_recovered_from_scattered_rates():
    delta_k = np.geomspace(6, 36, 200)
    rate = paris(delta_k) * 10 ** np.random.default_rng(0).normal(0, 0.1, 200)
    fit = ringfem.fit_growth({"ΔK (MPa√m)": delta_k, "da/dN (mm/cycle)": 1000 * rate})
    error = 0.1 / np.sqrt(200) / np.log10(delta_k).std()
    # Four standard errors each.
    assert fit.exponent == pytest.approx(3, abs=4 * error)
    assert fit.coefficient * 15**fit.exponent == pytest.approx(paris(15), rel=0.07)
    assert fit.exponent_error == pytest.approx(error, rel=0.2)
    assert fit.scatter == pytest.approx(10**0.2, rel=0.1)
    assert (fit.threshold, fit.warnings) == (None, ())


def with_knee(rates):
    """Paris's law, and below 1e-9 m/cycle a steeper line through ΔK = 4 at 1e-10."""
    delta_k = np.array([8, 12, 20, 30])
    steep = 4 * (np.array(rates) / 1e-10) ** 0.05
    return {"delta_k": [*steep, *delta_k], "rate": [*rates, *paris(delta_k)]}


def test_the_threshold_is_read_at_1e_10_and_its_points_do_not_bend_the_law():
    fit = ringfem.fit_growth(with_knee([1.5e-10, 2e-10, 4e-10, 6e-10, 9e-10]))
    assert (fit.threshold, fit.coefficient * 1e11, fit.exponent) == pytest.approx((4, 1, 3))
    assert (fit.threshold_meets_e647, fit.warnings) == (True, ())


def test_a_threshold_from_too_few_points_is_an_estimate_or_none():
    few = ringfem.fit_growth(with_knee([1e-10, 5e-10]))
    assert (few.threshold, few.threshold_meets_e647) == (pytest.approx(4), False)
    assert "only an estimate" in few.warnings[0]
    assert ringfem.fit_growth(with_knee([6e-10, 7e-10, 8e-10, 8.5e-10, 9e-10])).threshold is None


def test_the_printed_table_completes_a_case(cli, tmp_path):
    printed = cli("fit", "growth", STUDIES / "data" / "growth_rates.csv").out
    case = tomllib.loads((STUDIES / "nu206.toml").read_text()) | tomllib.loads(printed)
    growth = ringfem.load_case(case).growth
    # The file was drawn from 2e-11 ΔK^3.5; four standard errors.
    assert growth.exponent == pytest.approx(3.5, abs=0.12)
    assert growth.coefficient * 6**growth.exponent == pytest.approx(2e-11 * 6**3.5, rel=0.1)


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        ({"delta_k": [6, 10, 20], "rate": 1000 * paris([6, 10, 20])}, "Check the units"),
        (
            {"delta_k": [5, 6, 7, 8, 9, 10], "rate": paris([5, 6, 7, 9, 12, 16])},
            "not on one line",
        ),
        ({"delta_k": [1, 6, 10, 20], "rate": paris([2, 6, 10, 20])}, "grew 8 times as fast"),
    ],
)
def test_a_law_that_does_not_describe_the_data_is_pointed_out(data, warning):
    assert warning in " ".join(ringfem.fit_growth(data).warnings)


def test_the_users_bounds_choose_the_points():
    data = {"delta_k": [2, 3, 4, 10, 11], "rate": paris([2, 3, 4, 20, 40])}
    fit = ringfem.fit_growth(data, min_rate=1e-11, max_rate="1e-6 mm/cycle")
    assert (fit.fitted.sum(), fit.exponent) == (3, pytest.approx(3))


DADN = """\
# Synthetic: 1e-11 (dK / (1 - R))^3
# Units: dadn (mm),  delta_K (MPa m^0.5)
          0.0   0.5
1.25E-6\t\t5.00\t2.50
1.0E-5\t\t10.0\t5.00
8.0E-5\t\t20.0\t10.0
"""


@pytest.mark.parametrize(
    "text",
    [
        DADN,
        DADN.replace("\t\t", "\t").replace("\t", ";").replace("   0.5", ";0.5"),
        "A title\n" + DADN.replace(".", ",").replace("\n", "\r\n"),
    ],
)
def test_a_dadn_table_is_fitted_at_one_stress_ratio(tmp_path, text):
    (path := tmp_path / "steel.DADN").write_bytes(text.encode())
    highest, lowest = ringfem.fit_growth(path), ringfem.fit_growth(path, stress_ratio=0)
    assert (highest.coefficient * 1e11, lowest.coefficient * 1e11) == pytest.approx((8, 1))
    assert "Only the highest, 0.5" in highest.warnings[0]
    assert lowest.warnings == ()
    with pytest.raises(ringfem.InputError, match=r"0 points at R = 0\.3.* has 0, 0\.5"):
        ringfem.fit_growth(path, stress_ratio=0.3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\t10.0\t5.00", "\t10.0", "row 5 has 2 cells"),
        ("          0.0   0.5\n", "", "row 4 has 3 cells"),
        ("20.0", "n/a", "row 6: delta_k .* not a number"),
        ("(mm)", "(MPa)", "does not convert"),
    ],
)
def test_a_damaged_dadn_table_is_refused(tmp_path, old, new, message):
    (path := tmp_path / "steel.dadn").write_text(DADN.replace(old, new))
    with pytest.raises(ringfem.InputError, match=message):
        ringfem.fit_growth(path)


def test_shape_functions_have_the_tabulated_values_of_astm_e399():
    half = np.array(0.5)
    assert SPECIMENS["ct"].shape(half) == pytest.approx(9.66, abs=0.005)
    assert SPECIMENS["seb"].shape(half) == pytest.approx(4 * 2.6625)


def test_records_of_several_specimens_in_any_order(cli, tmp_path):
    cycles, length = panel_record(60)
    rows = [
        f"{n / 1000 + 7 * i},{a},{i}" for i in (1, 2) for n, a in zip(cycles, length, strict=True)
    ]
    (path := tmp_path / "record.csv").write_text("\n".join(["V2,V3,V1", *reversed(rows)]))
    titles = ("V1=specimen", "V2=cycles [kilocycles]", "V3=a")
    options = [f"--{key.replace('_', '-')}={value}" for key, value in PANEL.items()]
    fit = cli("fit", "growth", path, *options, *(f"--column={t}" for t in titles), "--json").json
    # The secant over a tenth of the length errs by about (1/10)² × 15/96 = 0.16 % in rate.
    assert fit["rate"] == pytest.approx(paris(fit["delta_k"]), rel=0.002)
    assert (len(fit["rate"]), fit["warnings"]) == (120, [])


def test_a_specimens_name_is_the_same_in_any_letter_case():
    record = {**RECORD, "specimen": ["A1", "a1", "Ａ１", "A1"]}
    assert len(ringfem.fit_growth(record, **PANEL).rate) == 3


def test_dense_noisy_readings_are_thinned_until_growth_exceeds_the_noise():
    cycles, length = panel_record(3000)
    length = length + np.random.default_rng(0).normal(0, 0.01, len(length))
    fit = ringfem.fit_growth({"cycles": cycles, "crack_length": length}, **PANEL)
    assert fit.exponent == pytest.approx(3, abs=0.05)
    assert fit.coefficient * 20**fit.exponent == pytest.approx(paris(20), rel=0.02)
    assert "0.25 mm of growth" in fit.warnings[0]


RECORD = {"cycles": [0, 1e4, 2e4, 3e4], "crack_length": [10, 11, 13, 16]}
RATES = {"delta_k": [6, 10, 20], "rate": paris([6, 10, 20])}


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (RECORD, {}, "record of crack lengths"),
        (RECORD, {"geometry": "mt", "width": 100}, "`thickness` is missing"),
        (RECORD, {**PANEL, "width": 30}, "row 4: .* Give half of it"),
        (RECORD, {**PANEL, "geometry": "ct"}, "row 1: .* from the load line"),
        ({**RECORD, "crack_length": [10, 14, 11, 16]}, PANEL, "row 3: the crack has shrunk"),
        ({**RECORD, "cycles": [0, 1e4, 1e4, 3e4]}, PANEL, "row 3: .* two lengths at once"),
        ({**RECORD, "specimen": ["A", "", "B", ""]}, PANEL, "row 2: the specimen is empty"),
        ({**RECORD, "crack_length": [10] * 4}, PANEL, "3 or more different"),
        (RATES, {"width": 50}, "`width` needs `geometry`"),
        (RATES, {"stress_ratio": 0.1}, "needs a column stress_ratio"),
        (RATES, {"min_rate": 1e-8}, "between `min_rate` and `max_rate`"),
        ({**RATES, "delta_k": [20, 10, 6]}, {}, "the fitted exponent is -"),
        ({**RATES, "rate": [0, 1e-8, 1e-7]}, {}, "row 1: rate .* above 0"),
    ],
)
def test_growth_data_that_cannot_be_fitted(data, options, message):
    with pytest.raises(ringfem.InputError, match=message):
        ringfem.fit_growth(data, **options)


def test_gumbel_constants_are_recovered_and_maximize_the_likelihood():
    sizes = np.random.default_rng(0).gumbel(20, 5, 1000)
    fit = ringfem.fit_inclusions({"√area [mm]": sizes / 1000}, return_period=100)
    # Four standard errors: 1.05 and 0.78 times scale / √n.
    assert fit.location == pytest.approx(20, abs=0.67)
    assert fit.scale == pytest.approx(5, abs=0.5)
    y = (sizes - fit.location) / fit.scale
    assert (np.exp(-y).mean(), (y * (1 - np.exp(-y))).mean()) == pytest.approx((1, 1))
    exceeded = 1 - np.exp(-np.exp(-(fit.largest_sqrt_area_um - fit.location) / fit.scale))
    assert exceeded == pytest.approx(1 / 100)


def test_the_standard_error_is_the_scatter_of_repeated_fits():
    fits = [fit_gumbel(sizes) for sizes in np.random.default_rng(0).gumbel(20, 5, (300, 60))]
    y = reduced_variate(1000)
    stated = np.mean([fit.standard_error(y) for fit in fits])
    # 300 fits give their scatter to 4 %; three times that.
    assert np.std([fit.size(y) for fit in fits]) == pytest.approx(stated, rel=0.12)


def test_few_areas_and_a_foreign_inclusion_are_pointed_out():
    regular = 12 - 3 * np.log(-np.log(np.arange(1, 30) / 30))
    assert ringfem.fit_inclusions({"sqrt_area": regular}).warnings == ()
    assert "only 9 areas" in ringfem.fit_inclusions({"sqrt_area": regular[:9]}).warnings[0]
    assert "Row 30: 90 µm" in ringfem.fit_inclusions({"sqrt_area": [*regular, 90]}).warnings[0]


@pytest.mark.parametrize(
    ("sizes", "message"),
    [([10, 10, 12], "three or more different"), ([0.01, 0.02, 0.03], "implausible in um")],
)
def test_sizes_that_cannot_be_fitted(sizes, message):
    with pytest.raises(ringfem.InputError, match=message):
        ringfem.fit_inclusions({"sqrt_area": sizes})
