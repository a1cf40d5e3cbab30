"""The crack-tip integrals, against exact solutions."""

import math

import numpy as np
import pytest

from ringfem._fem.condensation import rigid_modes
from ringfem._fracture.integrals import TipIntegrals
from ringfem._fracture.kink import kink
from ringfem._mesh.specimens import edge_cracked_strip
from ringfem._verify.specimens import STEEL, williams_disk


def test_the_disk_converges_at_least_linearly():
    """A quarter-point tip leaves an error of the first order in its size."""
    errors = [abs(williams_disk(10.0, 0.0, level).k_i.mean() - 10) for level in (0.5, 1, 2)]
    assert errors[0] > 2 * errors[1] > 4 * errors[2]


def test_k_has_a_sign_and_j_has_none():
    opened, closed = williams_disk(3.0, 4.0, 0.5), williams_disk(-3.0, 4.0, 0.5)
    assert closed.k_i == pytest.approx([-3] * 3, rel=2e-3)
    assert closed.k_ii == pytest.approx([4] * 3, rel=2e-3)
    assert closed.j == pytest.approx(opened.j, rel=1e-3)


def test_rigid_motion_has_no_k_and_no_j():
    mesh, crack = edge_cracked_strip(1.0, 2.0, 0.4, slant=0.5, refinement=0.5)
    tip = TipIntegrals(mesh, crack, STEEL, 0.3).evaluate(rigid_modes(mesh.points) @ [1, 2, 0.01])
    assert np.abs([tip.k_i, tip.k_ii, tip.j]).max() < 1e-4


@pytest.mark.parametrize(
    ("k_i", "k_ii", "angle", "equivalent"),
    [
        (2, 0, 0, 2),
        (0, 1, -math.degrees(math.acos(1 / 3)), 2 / math.sqrt(3)),
        (1, -1, math.degrees(math.atan(4 / 3)), 4 / math.sqrt(5)),
        (0, 0, 0, 0),
    ],
)
def test_kink_by_the_greatest_hoop_stress(k_i, k_ii, angle, equivalent):
    assert kink(k_i, k_ii) == pytest.approx((angle, equivalent), abs=1e-3)
