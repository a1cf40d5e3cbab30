"""The critical depth under an embrittled surface, and the bend test."""

import numpy as np
import pytest

import ringfem
from ringfem._fracture import standard_specimens

# At a/c = 0.2 in a thick body, by Newman and Raju: K = F σ √(πa/Q).
F, Q = 1.112, 1 + 1.464 * 0.2**1.65


def closed_form(stress, toughness, q=Q):
    return 1000 * q / np.pi * (toughness / (F * stress)) ** 2


def brittle(**arguments):
    return ringfem.brittle(**{"stress": 300, "aspect_ratio": 0.2, **arguments})


def test_arrays_of_constant_values_follow_the_closed_form():
    stress, toughness = np.array([[10.0], [300], [9000]]), np.array([1.0, 31, 100])
    result = brittle(stress=stress, toughness=toughness)
    assert result.critical_depth == pytest.approx(closed_form(stress, toughness))


def test_the_plastic_zone_lowers_q():
    result = brittle(toughness=31, yield_strength=400)
    assert result.critical_depth == pytest.approx(closed_form(300, 31, Q - 0.212 * 0.75**2))
    assert result.warnings == ()
    assert "above the yield strength" in brittle(toughness=31, yield_strength=250).warnings[0]


def test_the_surface_point_decides_for_a_semicircle():
    result = brittle(toughness=31, aspect_ratio=1)
    assert result.critical_depth == result.surface_point_depth
    assert result.deepest_point_depth / result.critical_depth == pytest.approx(1.1**2)


def test_a_thin_wall_follows_newman_and_rajus_check_value():
    k = 1.6395 * 300 * np.sqrt(np.pi * 6e-3 / Q)  # a/t = 0.6
    assert brittle(toughness=k, thickness=10).critical_depth == pytest.approx(6, abs=1e-3)
    tough = brittle(toughness=200, thickness=10)
    assert (tough.critical_depth, tough.searched_depth) == (np.inf, 8)
    assert "not checked" in tough.warnings[0]


def test_a_crack_under_compression_has_no_critical_depth(cli):
    options = "--stress 100 --residual-stress -150 --toughness 30 --aspect-ratio 0.2 --json"
    assert cli("brittle", *options.split()).json["critical_depth"] is None


def test_the_first_of_several_crossings_counts():
    """K = 17.8 √a meets K_IC = 12 + 6a twice, at 1.1 and 3.7 mm."""
    slope = F * 300 * np.sqrt(np.pi / 1000 / Q)
    first = np.roots([6, -slope, 12]).min() ** 2
    result = brittle(toughness_table={"depth": [0, 10], "toughness": [12, 72]})
    assert result.critical_depth == pytest.approx(first)


def test_a_thin_brittle_layer_is_not_stepped_over():
    layer = {"depth": [0, 3.9999, 4, 4.0001, 9], "toughness": [90, 90, 20, 90, 90]}
    assert brittle(toughness_table=layer).critical_depth == pytest.approx(4, abs=1e-4)


def test_there_is_none_if_toughness_rises_faster_than_k():
    result = brittle(toughness_table={"depth": [0, 10], "toughness": [40, 90]})
    assert (result.critical_depth, result.searched_depth) == (np.inf, 10)
    assert "If its last value holds" in result.warnings[0]


def test_toughness_through_hardness_is_that_of_the_composed_table():
    by_hardness = {"HV": [240, 160, 200], "K_IC": [25, 60, 30], "yield_strength": [600, 400, 550]}
    by_depth = {"depth": [0, 4, 8], "toughness": [25, 30, 60], "yield_strength": [600, 550, 400]}
    traverse = {"depth [um]": [8000, 0], "hardness": [160, 240]}
    composed = brittle(toughness_table=by_hardness, hardness_table=traverse)
    assert composed.critical_depth == pytest.approx(
        brittle(toughness_table=by_depth).critical_depth
    )
    assert composed.critical_depth < 4


def test_a_uniform_residual_table_adds_to_the_stress():
    result = brittle(
        stress=200, toughness=31, residual_table={"depth": [0, 2], "stress": [100, 100]}
    )
    assert result.critical_depth == pytest.approx(closed_form(300, 31))
    assert "ends at 2 mm" in result.warnings[0]


@pytest.mark.parametrize(("power", "g"), [(1, 0.6635), (2, 0.5078), (3, 0.4246)])
def test_a_residual_profile_acts_over_the_whole_crack_face(power, g):
    """300 (u/a)^n MPa on a crack of 3 mm, by the influence coefficients of ASME XI."""
    depth = np.linspace(0, 4, 200)
    k = g * 300 * np.sqrt(np.pi * 3e-3 / Q)
    table = {"depth": depth, "stress": 300 * (depth / 3) ** power}
    result = brittle(stress=0, toughness=k, residual_table=table)
    # The weight function is good to 3 % in K, and K goes as the depth to the n + 1/2.
    assert (result.deepest_point_depth / 3) ** (power + 0.5) == pytest.approx(1, rel=0.03)


def test_a_residual_profile_in_a_thin_wall():
    """300 u/a MPa at a/t = 0.6. Newman and Raju's F is within 0.2 % of ASME's G0 there."""
    k = 0.8488 * 300 * np.sqrt(np.pi * 3e-3 / Q)
    table = {"depth": [0, 5], "stress": [0, 500]}
    result = brittle(stress=0, toughness=k, residual_table=table, thickness=5)
    assert result.deepest_point_depth == pytest.approx(3, rel=0.002)


def test_an_endless_crack_is_an_edge_crack():
    k = 1.1215 * 300 * np.sqrt(np.pi * 2e-3)
    # Newman and Raju's 1.13 is 0.8 % high, and the depth goes with the square.
    assert brittle(toughness=k, aspect_ratio=0).critical_depth == pytest.approx(2, rel=0.02)


CURVE = {"hardness": [165, 240], "toughness": [60, 30]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"toughness_table": CURVE, "hardness_table": {"depth": [0, 9], "HV": [250, 165]}},
            "row 1: the hardness is above 240",
        ),
        ({"toughness_table": CURVE}, "column depth is missing"),
        ({"toughness_table": {"depth": [1, 1], "toughness": [30, 40]}}, "row 2: .* twice"),
        ({"toughness_table": {"depth": [0], "toughness": [30]}}, "needs a second depth"),
        ({"toughness_table": {"depth": [0, 500], "toughness": [30, 40]}}, "implausible in mm"),
        ({"toughness_table": CURVE, "toughness": 30}, "cannot go with"),
        ({"toughness": [30, 40], "stress": [1, 2, 3]}, "shapes do not go together"),
    ],
)
def test_tables_that_do_not_go_together_are_refused(arguments, message):
    with pytest.raises(ringfem.InputError, match=message):
        brittle(**arguments)


SPECIMEN = {"load": "16 kN", "width": 50, "thickness": 25, "yield_strength": 550}


def test_k_q_agrees_with_astm_e399():
    lengths = np.linspace(22.5, 27.5, 5)
    result = ringfem.bend_test(**SPECIMEN, crack_length=lengths)
    standard = standard_specimens.stress_intensity("seb", 16_000, lengths, 50, 25)
    # Two fits, each good to 0.5 %.
    assert result.k_q == pytest.approx(standard, rel=0.01)
    assert result.warnings == ()


def test_validity_ends_at_the_plane_strain_thickness():
    k_q = ringfem.bend_test(**SPECIMEN, crack_length=25).k_q
    limit = k_q * np.sqrt(2.5 / 0.025)
    strengths = {**SPECIMEN, "yield_strength": [1.001 * limit, 0.999 * limit]}
    result = ringfem.bend_test(**strengths, crack_length=25)
    assert result.valid.tolist() == [True, False]
    assert "not K_IC" in result.warnings[0]


def test_the_tip_opening_follows_from_similar_triangles():
    gauge = {"clip_opening": "370 um", "knife_edge": 2, "rotation_factor": 0.4}
    result = ringfem.bend_test(**SPECIMEN, crack_length=25, **gauge)
    assert result.tip_opening == pytest.approx(0.1)  # 10 mm from the hinge, the gauge 37 mm


def test_a_crack_beyond_the_formula():
    assert "beyond 0.6" in ringfem.bend_test(**SPECIMEN, crack_length=35).warnings[-1]
    with pytest.raises(ringfem.InputError, match="must be below `width`"):
        ringfem.bend_test(**SPECIMEN, crack_length=50)
