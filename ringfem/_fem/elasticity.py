"""Linear plane elasticity per unit thickness, on scikit-fem's quadratic triangles."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from skfem import BilinearForm, CellBasis, ElementTriP2, MeshTri2

from ringfem._arrays import Floats, Indices, Sparse
from ringfem._errors import SolveError
from ringfem._mesh.mesh import Mesh

INNER = np.array([[1, 4, 1], [1, 1, 4]]) / 6
"""The points of the reference triangle at which stress is sampled."""


@dataclass(frozen=True)
class Elasticity:
    youngs_modulus: float
    poissons_ratio: float
    plane_stress: bool = False

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poissons_ratio))

    @property
    def kolosov(self) -> float:
        """κ, which holds all the difference between plane strain and plane stress."""
        nu = self.poissons_ratio
        return (3 - nu) / (1 + nu) if self.plane_stress else 3 - 4 * nu

    @property
    def lame(self) -> float:
        return self.shear_modulus * (3 - self.kolosov) / (self.kolosov - 1)

    @property
    def plane_modulus(self) -> float:
        """E′: E in plane stress and E / (1 − ν²) in plane strain."""
        return 8 * self.shear_modulus / (self.kolosov + 1)

    def stress(self, gradient: Floats) -> Floats:
        """Hooke's law on displacement gradients ∂u_i/∂x_j, indexed [i, j, ...]."""
        stress = self.shear_modulus * (gradient + gradient.swapaxes(0, 1))
        dilatation = gradient[0, 0] + gradient[1, 1]
        stress[0, 0] += self.lame * dilatation
        stress[1, 1] += self.lame * dilatation
        return stress


@dataclass(frozen=True, eq=False)
class Shapes:
    """Shape functions of some triangles at some points, indexed [..., triangle, point]."""

    nodes: Indices
    """Shape (6, triangles)."""
    values: Floats
    """Shape (6, points)."""
    gradients: Floats
    """Shape (6, 2, triangles, points)."""
    weights: Floats

    def interpolate(self, nodal: Floats) -> Floats:
        """Values of a nodal field of shape (nodes, components), indexed [component, ...]."""
        return np.einsum("aec,aq->ceq", nodal[self.nodes], self.values)

    def gradient(self, nodal: Floats) -> Floats:
        """Its gradient, indexed [component, direction, ...]."""
        return np.einsum("aec,ajeq->cjeq", nodal[self.nodes], self.gradients)


def shapes(mesh: Mesh, triangles: Indices, order: int = 4, points: Floats | None = None) -> Shapes:
    """Evaluate at the quadrature points of that order, or at given reference `points`."""
    rule = None if points is None else (points, np.ones(points.shape[1]))
    basis = _basis(mesh.points, triangles, order, rule)
    return Shapes(
        nodes=triangles.T,
        values=np.array([np.asarray(shape)[0] for (shape,) in basis.basis]),
        gradients=np.array([shape.grad for (shape,) in basis.basis]),
        weights=basis.dx,
    )


def stiffness(mesh: Mesh, elasticity: Elasticity, triangles: Indices | None = None) -> Sparse:
    """The stiffness matrix of the mesh, or of some of its triangles.

    K[ai, bj] = ∫ λ ∂_i N_a ∂_j N_b + μ ∂_j N_a ∂_i N_b + μ δ_ij ∇N_a · ∇N_b. Assembling it from
    three scalar integrals is several times faster than with a vector element.
    """
    triangles = mesh.triangles if triangles is None else triangles
    basis = _basis(mesh.points, triangles, order=4)
    _check_orientation(basis, mesh, triangles)
    xx, xy, yy = (_gradient_product(i, j).elemental(basis) for i, j in ((0, 0), (0, 1), (1, 1)))
    node = np.zeros(basis.N, dtype=np.int32)
    node[basis.element_dofs] = triangles.T
    rows, columns = 2 * node[xx.indices]
    lam, mu = elasticity.lame, elasticity.shear_modulus
    yx = xy.data.reshape(6, 6, -1).swapaxes(0, 1).ravel()
    blocks = {
        (0, 0): (lam + 2 * mu) * xx.data + mu * yy.data,
        (0, 1): lam * xy.data + mu * yx,
        (1, 0): lam * yx + mu * xy.data,
        (1, 1): (lam + 2 * mu) * yy.data + mu * xx.data,
    }
    where = np.hstack([(rows + i, columns + j) for i, j in blocks])
    entries = np.concatenate(list(blocks.values()))
    return coo_array((entries, tuple(where)), shape=(mesh.unknowns,) * 2).tocsr()


def nodal_stress(mesh: Mesh, elasticity: Elasticity, displacement: Floats) -> Floats:
    """Stress tensors at the nodes, indexed [i, j, node], for pictures."""
    sampled = elasticity.stress(shapes(mesh, mesh.triangles, points=INNER).gradient(displacement))
    return (sampled.reshape(4, -1) @ to_nodes(mesh).T).reshape(2, 2, -1)


def to_nodes(mesh: Mesh) -> Sparse:
    """From values at the `INNER` points of each triangle in turn to values at the nodes.

    Each triangle's values are extrapolated linearly, which keeps a stress finite at a crack tip,
    and then averaged with its neighbors'.
    """
    corners = 2 * np.eye(3) - 1 / 3
    own = np.vstack([corners, (corners + np.roll(corners, -1, axis=0)) / 2])
    values = own / np.bincount(mesh.triangles.ravel())[mesh.triangles, None]
    points = np.arange(3 * len(values)).reshape(-1, 1, 3)
    where = np.broadcast_arrays(mesh.triangles[..., None], points)
    return coo_array((values.ravel(), (where[0].ravel(), where[1].ravel()))).tocsr()


def nodal_areas(mesh: Mesh) -> Floats:
    """∫ N_a dA: the nodal forces of a unit body force."""
    whole = shapes(mesh, mesh.triangles)
    areas = np.zeros(len(mesh.points))
    np.add.at(areas, whole.nodes, whole.values @ whole.weights.T)
    return areas


def _gradient_product(i: int, j: int) -> Any:
    return BilinearForm(lambda u, v, _: v.grad[i] * u.grad[j])


def _basis(points: Floats, triangles: Indices, order: int, rule: Any = None) -> Any:
    # Only these triangles' nodes go in: scikit-fem expects every node to be used.
    used, local = np.unique(triangles, return_inverse=True)
    connectivity = np.ascontiguousarray(local.reshape(-1, 6).T)
    mesh = MeshTri2(np.ascontiguousarray(points[used].T), connectivity)
    return CellBasis(mesh, ElementTriP2(), intorder=order, quadrature=rule, disable_doflocs=True)


def _check_orientation(basis: Any, mesh: Mesh, triangles: Indices) -> None:
    """scikit-fem integrates with |det J|, so a folded element would pass unnoticed."""
    folded = (basis.mapping.detDF(basis.X) <= 0).any(axis=1)
    if folded.any():
        x, y = mesh.points[triangles[folded][0]].mean(axis=0)
        raise SolveError(f"The mesh has a folded element near ({x:.6g}, {y:.6g}); refine it there.")
