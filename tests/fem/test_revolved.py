"""Bodies of revolution by harmonics, against dense algebra and the thin ring."""

import numpy as np
import pytest
from scipy.sparse import diags_array

from ringfem._bearing.solid_body import Pressures, SolidBody
from ringfem._fem.banded import BandFactor, to_band
from ringfem._fem.elasticity import Elasticity
from ringfem._fem.series import Arcs, Series
from ringfem._mesh.cracked_section import mesh_section
from ringfem._mesh.section import Section


@pytest.mark.parametrize("count", [40, 43])
def test_the_work_of_many_loads_is_that_of_a_dense_solve(count):
    random = np.random.default_rng(0)
    lower = diags_array([random.random(count - k) for k in range(6)], offsets=-np.arange(6))
    matrix = lower + lower.T + 12 * diags_array(np.ones(count))
    loads = random.normal(size=(count, 4)) * (np.arange(count)[:, None] >= [0, 20, 7, 38])
    work = BandFactor(to_band(matrix, 5)).work(loads)
    assert work == pytest.approx(loads.T @ np.linalg.solve(matrix.toarray(), loads))


def test_a_series_is_summed_from_a_few_of_its_terms():
    series = Series(10, 1e5)
    assert len(series.orders) < 30
    # 1 / b² + Σ 1 / (n² + b²), with harmonic 0 counted twice, has a closed form.
    b = 300.0
    exact = 1.5 / b**2 + np.pi / (2 * b) / np.tanh(np.pi * b)
    assert series.total(1 / (series.orders**2 + b**2)) == pytest.approx(np.pi * exact, rel=5e-4)


@pytest.mark.parametrize("half", [True, False])
def test_a_thin_ring_between_two_forces(half):
    """Its diameter changes by (π/4 − 2/π) P R³ / EI (Timoshenko)."""
    mesh = mesh_section(Section(1.0, 1.0, 1.0), None, half=half)
    even = Pressures("raceway", lambda points: np.ones((len(points), 1)))
    body = SolidBody(mesh, 99.5, 1.0, Elasticity(200_000.0, 0.3), [even])
    arcs = Arcs(np.array([0.0, np.pi]), np.full(2, 1e-3))
    spread = body.series.compliance(arcs, arcs, body.compliances).sum()
    assert spread == pytest.approx((np.pi / 4 - 2 / np.pi) * 100**3 * 12 / 200_000, rel=2e-3)
