"""`ringfem map` and `ringfem fit threshold`, against Watanuki (2021), Tables 3.2 and 4.3."""

import tomllib

import numpy as np
import pytest
from cases import ROOT

import ringfem
from ringfem._case.material import Material
from ringfem._fatigue.failure_map import assess
from ringfem._report.failure_map import failure_map_figure

DATA = ROOT / "studies" / "data"


def test_the_published_tests_get_the_published_verdicts(cli):
    points = cli("map", DATA / "ring_tests.csv", "--json").json["points"]
    missed = [
        p["label"] for p in points if (p["verdict"] == "arrest") != (p["outcome"] == "arrest")
    ]
    assert missed == ["7"]  # the thesis's one miss, on the safe side
    assert points[0]["k_max_threshold"] == pytest.approx(4.6 - 0.17 * (1 + 8.1 / 2.2))
    assert points[7]["k_max_threshold"] == pytest.approx(2.6 / (1 - 7.3 / 12))


def test_closed_steady_and_far_points(cli, tmp_path):
    (path := tmp_path / "k.csv").write_text("Kmax,Kmin\n-1,-9\n5,5\n0.05,-20\n15,14.9\n")
    result = cli("map", path, "--json").json
    assert [p["verdict"] for p in result["points"]] == ["arrest", "arrest", "arrest", "fracture"]
    assert [p["k_max_threshold"] for p in result["points"][:3]] == [None, None, 2.6]
    assert [text[:18] for text in result["warnings"]] == ["Row 4: 1 - R = 401"]


def test_a_test_that_cracked_below_the_line_is_pointed_out():
    carburized = {"k_max": [3.4], "k_min": [-1.7], "outcome": ["Crack grew"]}
    assert "not safe" in ringfem.place_on_map(carburized).warnings[0]


@pytest.mark.parametrize(
    ("row", "message"),
    [("2,5,", "k_min is above k_max"), ("5,2,fine", "outcome must be"), ("460,2,", "implausible")],
)
def test_bad_points_are_refused(cli, tmp_path, row, message):
    (path := tmp_path / "k.csv").write_text(f"k_max,k_min,outcome\n{row}\n")
    outcome = cli("map", path, "--out", tmp_path / "out")
    assert (outcome.code, outcome.out) == (2, "")
    assert "row 2" in outcome.err
    assert message in outcome.err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("text", ["[materal]\nthreshold = 9", "[material]\ntreshold = 9"])
def test_a_misspelled_material_never_falls_back_to_suj2(cli, tmp_path, text):
    (path := tmp_path / "steel.toml").write_text(text)
    outcome = cli("map", DATA / "ring_tests.csv", "--case", path)
    assert outcome.code == 2
    assert "Did you mean 'material" in outcome.err


def test_the_fitted_table_can_be_pasted_and_overridden(cli, tmp_path):
    printed = cli("fit", "threshold", DATA / "suj2_closure.csv", "--name", '軸 "A"').out
    material = tomllib.loads(printed)["material"]
    assert material["name"] == '軸 "A"'
    assert round(material["threshold"], 1) == 2.6
    assert round(material["closure_intercept"], 1) == 2.0
    assert round(material["closure_slope"], 2) == -0.17
    (path := tmp_path / "steel.toml").write_text(printed)
    options = ("--case", path, "--set", "material.toughness=12", "--json")
    result = cli("map", DATA / "ring_tests.csv", *options).json
    assert result["material"]["threshold"] == material["threshold"]
    assert result["points"][7]["verdict"] == "fracture"


def test_the_fit_recovers_known_constants():
    noise = np.random.default_rng(1).normal(0, 0.02, (2, 200))
    ratio = np.linspace(-10, 0, 200)
    k_closure = 3.0 - 0.2 * (1 - ratio)
    data = {"R": ratio, "k_max": k_closure + 4.0 + noise[0], "k_closure": k_closure + noise[1]}
    fit = ringfem.fit_threshold(data, toughness=30)
    # Four standard errors: 0.002, 0.003 and 0.0005.
    assert fit.threshold == pytest.approx(4.0, abs=0.008)
    assert fit.closure_intercept == pytest.approx(3.0, abs=0.013)
    assert fit.closure_slope == pytest.approx(-0.2, abs=0.002)
    assert fit.warnings == ()


def test_a_crack_that_never_closes_does_not_bend_the_closure_line():
    data = {"R": [-1, -3, 0.8], "k_max": [5, 4, 15], "k_closure": [2, 1, 12]}
    fit = ringfem.fit_threshold(data)
    assert (fit.threshold, fit.closure_intercept, fit.closure_slope) == pytest.approx((3, 3, -0.5))
    assert "Row 3: the crack never closes" in fit.warnings[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"R": [-1, -1], "k_max": [5, 4], "k_closure": [2, 1]}, "two or more stress ratios"),
        ({"R": [-1, -3], "k_max": [5, 4], "k_closure": [2, 4]}, "row 2: the crack closes at"),
        ({"R": -1, "sqrt_area": 319, "max_stress": 214, "closure_stress": 80}, "implausible in mm"),
    ],
)
def test_data_that_cannot_be_fitted(data, message):
    with pytest.raises(ringfem.InputError, match=message):
        ringfem.fit_threshold(data)


def test_every_point_has_a_place_inside_the_figure():
    steel = Material()
    cycles = [(5, 5), (0.05, -20), (1e-9, -20), (-1, -9), (0, 0), (40, 1)]
    points = [assess(*cycle, steel) for cycle in cycles]
    (axes,) = failure_map_figure(steel, points, labels=["$x_"] * 6, track=([3, 9], [1, 5])).axes
    (dots,) = (line for line in axes.lines if line.get_label() == "computed")
    assert len(dots.get_xdata()) == len(cycles)
    assert all(axes.viewLim.contains(x, y) for x, y in dots.get_xydata())
