"""What is read off a ring: K at a crack tip, stress on a plane, or stress along a slit's root.

Each reading is linear in the displacements, so it is a row, and the ring solves for it only once.
"""

from typing import Protocol

import numpy as np
from scipy.interpolate import BSpline
from scipy.sparse import csr_array

from ringfem._arrays import Floats, Indices
from ringfem._bearing.ring import Profile
from ringfem._fem.edges import EdgeRule, edge_rule
from ringfem._fem.elasticity import Elasticity, stiffness
from ringfem._fracture.integrals import TipIntegrals
from ringfem._fracture.notch import RootStress
from ringfem._mesh.crack import Crack
from ringfem._mesh.mesh import Mesh
from ringfem._mesh.ring import RingGeometry


class Gauge(Protocol):
    rows: Floats

    def mirrored(self, readings: Floats) -> Floats:
        """The readings, indexed [position, reading], under the mirror image of the load."""

    def released(self, profile: Profile) -> tuple[Floats, Floats]:
        """Nodal loads that free the defect's surface of a residual stress, and what that stress
        adds to the readings beyond the displacements of those loads."""


class TipGauge:
    """K_I on each domain, then K_II on each. For K_II's sign, x2 points toward positive θ."""

    def __init__(self, ring: RingGeometry, mesh: Mesh, crack: Crack, material: Elasticity) -> None:
        self._ring = ring
        self.integrals = TipIntegrals(
            mesh, crack, material, min(ring.depth, ring.wall - ring.depth)
        )
        signs = np.array([1.0, ring.side])[:, None, None]
        self.rows = (signs * self.integrals.rows).reshape(-1, mesh.unknowns)
        self._face_rows = (signs[..., None] * self.integrals.face_rows).reshape(len(self.rows), -1)
        self._signs = signs

        def from_tip(face: Indices) -> Indices:
            nodes = np.unique(face)
            return nodes[np.argsort(-mesh.points[nodes] @ crack.direction)]

        self.upper, self.lower = from_tip(crack.upper), from_tip(crack.lower)
        """The faces' nodes in pairs, from the tip to the mouth."""

    @staticmethod
    def modes(readings: Floats) -> Floats:
        """The same readings, indexed [mode, position, domain]."""
        return np.moveaxis(readings.reshape(len(readings), 2, -1), 1, 0)

    def mirrored(self, readings: Floats) -> Floats:
        return readings * np.repeat([1, -1], len(self.rows) // 2)

    def released(self, profile: Profile) -> tuple[Floats, Floats]:
        traction = self.residual_traction(profile)
        return self.integrals.faces.integrate(traction).ravel(), self._face_rows @ traction.ravel()

    def residual_traction(self, profile: Profile) -> Floats:
        return _releasing(self._ring, self.integrals.faces, profile)

    def contact_traction(self) -> Floats:
        """The face traction of a unit force between each pair, indexed [point, component, pair]."""
        faces = self.integrals.faces
        basis = (faces.values[:, self.upper] + faces.values[:, self.lower]).toarray()
        # A force between the faces at the tip does nothing, so it cannot be known. Take the
        # pressure there to be that of the next pair. The tip is on both faces, and counted twice.
        basis[:, 1] += basis[:, 0] / 2
        pressure = basis[:, 1:] @ np.linalg.inv(faces.integrate(basis[:, 1:])[self.upper[1:]])
        return -faces.normals[:, :, None] * pressure[:, None, :]

    def of_contact(self) -> Floats:
        """The face term of a unit force between each pair, indexed [reading, pair]."""
        return self._face_rows @ self.contact_traction().reshape(-1, len(self.upper) - 1)

    def of_body_force(self) -> Floats:
        """The term of an even force per volume, indexed [reading, axis]."""
        return (self._signs * self.integrals.body_rows).reshape(-1, 2)


class PlaneGauge:
    """Hoop stress at the nodes of the plane θ = 0 of a whole ring, then the shear stress.

    Both come from the forces that hold the two sides together. These are in exact equilibrium
    with the loads, and converge faster than the elements' own stresses.
    """

    def __init__(self, ring: RingGeometry, mesh: Mesh, material: Elasticity) -> None:
        nodes = mesh.nodes("plane")
        nodes = nodes[np.argsort(ring.depth_of(mesh.points[nodes]))]
        self.depth = np.maximum(ring.depth_of(mesh.points[nodes]), 0.0)
        beside = mesh.triangles[np.isin(mesh.triangles, nodes).any(axis=1)]
        right = mesh.points[beside, 0].mean(axis=1) > 0
        cut = stiffness(mesh, material, beside[~right]) - stiffness(mesh, material, beside[right])
        # Find the stress among smooth quadratic splines; node by node it would ripple.
        knots = np.pad(self.depth[::2], 2, mode="edge")
        splines = BSpline.design_matrix(self.depth, knots, 2).toarray()
        tests = splines.T.copy()
        if not ring.seat_radius:
            # The force at a solid shaft's center is partly that of the plane beyond it.
            tests[:, -1] = 0.0
        mass = tests @ edge_rule(mesh, mesh.groups["plane"]).mass(nodes) @ splines
        to_stress = splines @ np.linalg.solve(mass, tests) / 2
        hoop, shear = (to_stress @ csr_array(cut)[2 * nodes + axis] for axis in (0, 1))
        self.rows = np.vstack([hoop, -ring.side * shear])

    def mirrored(self, readings: Floats) -> Floats:
        return readings * np.repeat([1, -1], len(self.depth))

    def released(self, profile: Profile) -> tuple[Floats, Floats]:
        # Nothing is cut open. The profile joins the stress later, at its own resolution.
        return np.zeros(self.rows.shape[1]), np.zeros(len(self.rows))


class RootGauge:
    """Tangential stress along a slit's root, at `angle` from its bottom toward positive θ."""

    def __init__(self, ring: RingGeometry, mesh: Mesh, material: Elasticity) -> None:
        self._ring, self._root = ring, RootStress(mesh, mesh.groups["root"], material)
        offset = self._root.rule.points - ring.root_center
        angle = np.arctan2(offset @ ring.across, offset @ ring.direction)
        self._order = np.argsort(angle)
        self.angle = angle[self._order]
        self.rows = self._root.rows.toarray()[self._order]
        surface = [edges for name, edges in mesh.groups.items() if name in ("root", "walls")]
        self._surface = edge_rule(mesh, np.vstack(surface))

    def mirrored(self, readings: Floats) -> Floats:
        return readings[:, ::-1]

    def released(self, profile: Profile) -> tuple[Floats, Floats]:
        loads = self._surface.integrate(_releasing(self._ring, self._surface, profile))
        initial = _hoop_tensor(self._ring, self._root.rule.points, profile)
        return loads.ravel(), self._root.of_initial_stress(initial)[self._order]


def _hoop_tensor(ring: RingGeometry, points: Floats, profile: Profile) -> Floats:
    hoop = points[:, ::-1] * [-1, 1] / np.linalg.norm(points, axis=1, keepdims=True)
    return np.einsum("p,pi,pj->pij", profile(ring.depth_of(points)), hoop, hoop)


def _releasing(ring: RingGeometry, surface: EdgeRule, profile: Profile) -> Floats:
    """The traction that cancels the one a residual stress had on a surface before it was cut."""
    return -np.einsum("pij,pj->pi", _hoop_tensor(ring, surface.points, profile), surface.normals)
