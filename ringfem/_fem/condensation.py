"""A linear body, factored once and condensed to the places where it can be touched."""

import numpy as np
from scipy.sparse import csr_array

from ringfem._arrays import Floats, Indices, Mask, Sparse
from ringfem._fem.elasticity import Elasticity, stiffness
from ringfem._fem.factorization import Factorization, fill_reducing_order
from ringfem._mesh.mesh import Mesh

_SECTORS = 4


def ports_at(mesh: Mesh, nodes: Indices, directions: Floats) -> Sparse:
    """Rows that read each node's displacement along its direction.

    Their transpose applies forces there.
    """
    columns = (2 * nodes[:, None] + [0, 1]).ravel()
    entries = np.broadcast_to(directions, (len(nodes), 2)).ravel()
    starts = np.arange(0, columns.size + 1, 2)
    return csr_array((entries, columns, starts), shape=(len(nodes), mesh.unknowns))


def rigid_modes(points: Floats) -> Floats:
    """Columns: translation in x, in y, and rotation about the origin."""
    modes = np.zeros((len(points), 2, 3))
    modes[:, 0, 0] = modes[:, 1, 1] = 1.0
    modes[:, :, 2] = points[:, ::-1] * [-1, 1]
    return modes.reshape(-1, 3)


class Body:
    """A mesh with its factored stiffness.

    Either the unknowns `fixed` are held, or the body floats. On a floating body, whatever a load
    leaves unbalanced is spread over the nodes in proportion to `weights`, as inertia would be.
    `compliance[i, j]` is the displacement of port i under a unit force on port j.
    """

    def __init__(
        self,
        mesh: Mesh,
        elasticity: Elasticity,
        *,
        fixed: Indices | None = None,
        weights: Floats | None = None,
        ports: Sparse = None,
    ) -> None:
        self.mesh, self.elasticity = mesh, elasticity
        self.stiffness = stiffness(mesh, elasticity)
        self.ports = csr_array((0, mesh.unknowns)) if ports is None else csr_array(ports)
        touched = np.bincount(self.ports.indices // 2, minlength=len(mesh.points)) > 0
        self._modes: Floats = np.zeros((mesh.unknowns, 0))
        self._relief = self._modes
        if fixed is None:
            fixed = _determinate_supports(mesh, touched)
            self._modes = rigid_modes(mesh.points - mesh.points.mean(axis=0))
            spread = self._modes * (1 if weights is None else np.repeat(weights, 2)[:, None])
            self._relief = spread @ np.linalg.inv(self._modes.T @ spread)

        order, sector = fill_reducing_order(mesh.triangles), _sectors(mesh, touched)
        order = order[~np.isin(order, fixed)]
        self._order = order = order[np.argsort(sector[order // 2], kind="stable")]
        self._factor = Factorization(self.stiffness[order].tocsc()[:, order], self.ports[:, order])
        self.compliance = self._condense(np.flatnonzero(np.diff(sector[order // 2])) + 1)

    def balanced(self, loads: Floats) -> Floats:
        """The nodal loads with the relief that a floating body adds."""
        return loads - self._relief @ (self._modes.T @ loads)

    def solve(self, loads: Floats) -> Floats:
        """Displacements under nodal loads: one vector, or one in each column."""
        displacement = self._supported(self.balanced(loads))
        return displacement - self._modes @ (self._relief.T @ displacement)

    def _supported(self, loads: Floats) -> Floats:
        displacement = np.zeros(loads.shape)
        displacement[self._order] = self._factor.solve(loads[self._order])
        return displacement

    def _condense(self, cuts: Indices) -> Floats:
        compliance = self._factor.last_block_of_inverse(cuts.tolist())
        if compliance.size and self._modes.size:
            # Exchange the temporary supports for the relief, on the load's and the reading's side.
            modes, relieved = self.ports @ self._modes, self._supported(self._relief)
            moved = self.ports @ relieved - modes @ (self._relief.T @ relieved) / 2
            compliance -= np.hstack([moved, modes]) @ np.hstack([modes, moved]).T
        return compliance


def _sectors(mesh: Mesh, touched: Mask) -> Indices:
    """Each node's sector around the origin, and a higher number for the nodes between sectors.

    The sectors have equally many ports. With the nodes between them eliminated last, a force on a
    port fills only its own sector's part of the factor, which halves the work of condensing.
    """
    if not touched.any():
        return np.zeros(len(mesh.points), dtype=int)
    # From the bottom, so that the fine mesh around a ring's defect lies inside one sector.
    angle = np.arctan2(mesh.points[:, 0], -mesh.points[:, 1])
    bounds = np.quantile(angle[touched], (np.arange(_SECTORS) + 0.5) / _SECTORS)
    of_triangle = np.searchsorted(bounds, angle[mesh.triangles[:, 3]])[:, None] % _SECTORS
    sector = np.zeros(len(mesh.points), dtype=int)
    sector[mesh.triangles] = of_triangle
    sector[mesh.triangles[sector[mesh.triangles] != of_triangle]] = _SECTORS
    return sector


def _determinate_supports(mesh: Mesh, touched: Mask) -> Indices:
    """Three unknowns, far apart and not ports, that stop rigid motion and carry no load."""
    free = np.flatnonzero(~touched)
    axis = int(np.ptp(mesh.points, axis=0).argmax())
    first, last = free[np.argsort(mesh.points[free, axis], kind="stable")[[0, -1]]]
    return np.array([2 * first, 2 * first + 1, 2 * last + 1 - axis])
