"""Elasticity and condensation, against exact solutions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import vstack

from ringfem._errors import SolveError
from ringfem._fem.condensation import Body, ports_at, rigid_modes
from ringfem._fem.edges import edge_rule
from ringfem._fem.elasticity import Elasticity, nodal_stress, stiffness
from ringfem._mesh.specimens import notched_strip
from ringfem._verify.specimens import STEEL


@pytest.mark.parametrize("plane_stress", [False, True])
def test_a_uniform_stress_is_reproduced_on_curved_elements(plane_stress):
    mesh, material = notched_strip(4.0, 8.0, 1.0, 0.5), Elasticity(1000.0, 0.25, plane_stress)
    stress = np.array([[3.0, 1.0], [1.0, -2.0]])
    rule = edge_rule(mesh, mesh.boundary())
    moved = Body(mesh, material).solve(rule.integrate(rule.normals @ stress).ravel()).reshape(-1, 2)
    assert np.abs(nodal_stress(mesh, material, moved) - stress[..., None]).max() < 1e-8
    stretch = np.linalg.lstsq(np.c_[mesh.points, np.ones(len(moved))], moved[:, 0])[0][0]
    hooke = 3 + 0.25 * 2 if plane_stress else 3 + 0.25 * 2 - 0.25**2 * (3 - 2)
    assert stretch == pytest.approx(hooke / 1000)


def test_the_condensed_compliance_is_that_of_full_solves():
    mesh = notched_strip(4.0, 8.0, 1.0, 0.5)
    root, top = mesh.nodes("root"), mesh.nodes("top")
    # One node has two ports, and one port has two nodes.
    pair = ports_at(mesh, top[:1], np.array([1.0, 0.0])) - ports_at(mesh, top[1:2], np.ones(2))
    ports = vstack(
        [ports_at(mesh, root, mesh.points[root]), ports_at(mesh, root[:1], np.ones(2)), pair]
    )
    body = Body(mesh, STEEL, ports=ports)
    loads = np.linalg.pinv(rigid_modes(mesh.points)) @ ports.T.toarray()
    balanced = ports.T.toarray() - rigid_modes(mesh.points) @ loads
    direct = balanced.T @ np.linalg.pinv(stiffness(mesh, STEEL).toarray(), rtol=1e-12) @ balanced
    assert body.compliance == pytest.approx(direct, abs=1e-7 * np.abs(direct).max())


def test_a_folded_element_is_an_error():
    mesh = notched_strip(4.0, 8.0, 1.0, 0.5)
    points = mesh.points.copy()
    points[mesh.triangles[0, 0]] += 3.0
    with pytest.raises(SolveError, match="folded"):
        stiffness(replace(mesh, points=points), STEEL)
