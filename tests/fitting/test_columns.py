"""The fits on tables with other people's titles, and the window of ΔK."""

import numpy as np
import pytest
from cases import ROOT

import ringfem

DELTA_K = np.array([8.0, 11, 14, 19, 26, 35])
RATE = 1e-11 * DELTA_K**3


def table(folder, header, *columns):
    np.savetxt(
        path := folder / "t.csv", np.transpose(columns), "%.9g", ",", header=header, comments=""
    )
    return path


@pytest.mark.parametrize(
    ("header", "k_unit", "rate_unit", "options"),
    [
        ("Range (ksi*in^0.5),da/dN", 1.098843, 1, ["--column", "Range (ksi*in^0.5)=delta_k"]),
        ("Range (ksi*in^0.5),da/dN", 1.098843, 1, ["--column", "range=delta_k"]),
        ("delta_k_mpa_sqrt_m,dadn_mm_per_cycle", 1, 1e-3, []),
        ("Delta K Applied (kN/mm^1.5),da/dN (mm/cycle)", 31.62278, 1e-3, []),
        ("", 1, 1, []),
    ],
)
def test_the_same_law_under_any_titles(cli, tmp_path, header, k_unit, rate_unit, options):
    path = table(tmp_path, header, DELTA_K / k_unit, RATE / rate_unit)
    fit = cli("fit", "growth", path, *options, "--json").json
    # The units' factors above have seven digits, and count three times.
    assert (fit["coefficient"] * 1e11, fit["exponent"]) == pytest.approx((1, 3), rel=3e-6)
    assert len(fit["warnings"]) == (header == "")


@pytest.mark.parametrize("header", ["A note on a dK, N and more\nrate [m/cycle]", "rate [m/cycle]"])
def test_a_refusal_names_the_column_that_is_missing(cli, tmp_path, header):
    outcome = cli("fit", "growth", table(tmp_path, header, RATE))
    assert outcome.code == 2
    assert 'the column delta_k is missing. Titles found: "rate [m/cycle]".' in outcome.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["x=delta_k"], '--column "x" matches no title'),
        (["delta_k"], "must have the form TITLE=NAME"),
        (["dK=rate", "dK=delta_k"], "two names"),
        (["dK=delta_k", "rate=cycles"], "mixes two kinds of table"),
    ],
)
def test_a_column_that_cannot_apply_is_an_error(cli, tmp_path, options, message):
    path = table(tmp_path, "dK,rate", DELTA_K, RATE)
    outcome = cli("fit", "growth", path, *(f"--column={option}" for option in options))
    assert (outcome.code, message in outcome.err) == (2, True)


def test_inclusion_sizes_under_another_title(cli, tmp_path):
    sizes = np.array([7.0, 12, 9, 21, 14, 10, 16])
    path = table(tmp_path, "field,largest [mm]", range(7), sizes / 1000)
    fit = cli("fit", "inclusions", path, "--column", "largest=sqrt_area", "--json").json
    # Gumbel's two likelihood equations.
    y = (sizes - fit["location"]) / fit["scale"]
    assert (np.exp(-y).mean(), (y * (1 - np.exp(-y))).mean()) == pytest.approx((1, 1))


def test_closure_measurements_under_another_title(cli, tmp_path):
    text = (ROOT / "studies" / "data" / "suj2_closure.csv").read_text("utf-8")
    (path := tmp_path / "t.csv").write_text(text.replace("sqrt_area [", "defect ["), "utf-8")
    fit = cli("fit", "threshold", path, "--column", "defect=sqrt_area", "--json").json
    assert fit["threshold"] == pytest.approx(2.57, abs=0.005)  # Watanuki's


def test_a_window_of_delta_k_replaces_the_default_rates_on_its_side(cli, tmp_path):
    delta_k = np.array([2.0, 3, 4, 5, 20, 40, 60, 80])
    rate = 1e-11 * delta_k**3 * [0.1, 1, 1, 1, 1, 1, 1, 9]
    path = table(tmp_path, "dK,rate", delta_k, rate)
    fit = cli("fit", "growth", path, "--min-delta-k=3", "--max-delta-k=55 ksi√in", "--json").json
    assert fit["fitted"] == [False, *[True] * 6, False]
    assert (fit["coefficient"] * 1e11, fit["exponent"]) == pytest.approx((1, 3))
    assert ringfem.fit_growth(path, min_delta_k=3).fitted.sum() == 5
    with pytest.raises(ringfem.InputError, match="must be below `max_delta_k`"):
        ringfem.fit_growth(path, min_delta_k=30, max_delta_k=10)
    with pytest.raises(ringfem.InputError, match="ΔK runs from 2 to 80"):
        ringfem.fit_growth(path, min_delta_k=50)
