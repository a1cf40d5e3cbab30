"""The closed forms for surface cracks, against exact solutions and against each other."""

import numpy as np
import pytest
from scipy.special import ellipe

from ringfem._fracture import newman_raju, sqrt_area
from ringfem._fracture.newman_raju import DEEPEST, SURFACE

EDGE_CRACK = 1.1215  # K / (σ √(πa)) of an edge crack in a half plane


def test_shape_factor_follows_the_elliptic_integral_on_both_sides_of_a_circle():
    ratio = np.linspace(0.01, 1, 100)
    exact = ellipe(1 - ratio**2)
    for aspect in (ratio, 1 / ratio):
        # Newman and Raju state an error of 0.13 % in K, to two digits.
        assert np.sqrt(newman_raju.shape_factor(aspect)) == pytest.approx(exact, rel=0.00135)


@pytest.mark.parametrize("angle", [SURFACE, 30.0, DEEPEST])
def test_the_two_sets_of_equations_meet_at_the_semicircle(angle):
    depth = np.linspace(0, 0.8, 9)
    for factor in (newman_raju.boundary_factor, newman_raju.bending_factor):
        # The sets were fitted separately, with coefficients of two decimals.
        assert factor(1 + 1e-9, depth, angle) == pytest.approx(factor(1, depth, angle), abs=0.005)


def test_a_very_long_crack_in_a_thick_plate_is_an_edge_crack():
    k = newman_raju.stress_intensity(1.0, 1e6, DEEPEST, tension=100)
    assert k == pytest.approx(EDGE_CRACK * 100 * np.sqrt(np.pi * 1e-3), rel=0.01)


@pytest.mark.parametrize("aspect", [0.25, 2.0])
def test_k_along_the_front_follows_irwins_ellipse_times_the_surface_correction(aspect):
    deepest, surface = newman_raju.stress_intensity(aspect, 1.0, [DEEPEST, SURFACE], tension=1)
    assert surface / deepest == pytest.approx(1.1 * np.sqrt(aspect))


def test_bending_acts_as_tension_on_a_shallow_crack():
    bent = newman_raju.stress_intensity(1e-3, 2e-3, DEEPEST, tension=0, bending=50, thickness=10)
    assert bent == pytest.approx(newman_raju.stress_intensity(1e-3, 2e-3, 90, tension=50), rel=1e-3)


def test_width_factor_of_a_through_crack_is_the_secant_formula():
    assert newman_raju.width_factor([0, 0.5], 1.0) == pytest.approx([1, 2**0.25])


def test_range_of_the_equations():
    inside = newman_raju.in_range([1, 2.1, 1, 0.01, 1], [0.8, 0, 0.9, 0.79, 0], [0, 0, 0, 0, 0.5])
    assert inside.tolist() == [True, False, False, False, False]


def test_sqrt_area_of_a_semicircle():
    assert sqrt_area.of_semi_ellipse(0.1, 0.2) == pytest.approx(0.1 * np.sqrt(np.pi / 2))


def test_a_long_shallow_defect_tends_to_the_edge_crack():
    k = sqrt_area.stress_intensity(100, sqrt_area.of_semi_ellipse(1.0, 1e4))
    # Murakami's formula is good to 10 %.
    assert k == pytest.approx(EDGE_CRACK * 100 * np.sqrt(np.pi * 1e-3), rel=0.1)


def test_an_internal_circular_defect_is_nearly_sneddons_penny_crack():
    k = sqrt_area.stress_intensity(100, np.sqrt(np.pi), sqrt_area.INTERNAL)
    assert k == pytest.approx(2 / np.pi * 100 * np.sqrt(np.pi * 1e-3), rel=0.1)
