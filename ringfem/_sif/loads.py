"""A model's loads, put on its mesh."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError
from ringfem._fem.edges import EdgeRule, edge_rule
from ringfem._mesh.crack import Crack
from ringfem._mesh.mesh import Mesh
from ringfem._mesh.specimens import pin_pressure
from ringfem._sif.imported import Imported, seams
from ringfem._sif.model import Load, SifModel
from ringfem._sif.places import hole_around, nodes_at
from ringfem._sif.supports import Supports
from ringfem._sif.triangulate import place

_AT_NODE = 1e-3
"""How far a force may be moved to reach a node, over the size of the mesh."""


@dataclass(frozen=True, eq=False)
class Loads:
    """One row for each node. Stresses on an edge, in MPa, are stored at its middle node."""

    traction: Floats
    pressure: Floats
    point_forces: Floats
    """In N per mm of thickness."""

    @classmethod
    def none(cls, mesh: Mesh) -> "Loads":
        count = len(mesh.points)
        return cls(np.zeros((count, 2)), np.zeros(count), np.zeros((count, 2)))

    def __add__(self, other: "Loads") -> "Loads":
        return Loads(
            self.traction + other.traction,
            self.pressure + other.pressure,
            self.point_forces + other.point_forces,
        )

    def on(self, edges: Indices, rule: EdgeRule) -> Floats:
        """The traction at the points of a rule on these edges."""
        middle = np.repeat(edges[:, 2], len(rule.points) // len(edges))
        return self.traction[middle] - self.pressure[middle, None] * rule.normals

    def nodal_forces(self, mesh: Mesh) -> Floats:
        boundary = mesh.boundary()
        rule = edge_rule(mesh, boundary)
        return (rule.integrate(self.on(boundary, rule)) + self.point_forces).ravel()

    def inherited(self, parent: Indices) -> "Loads":
        """On a mesh with further nodes, each loaded as the edge whose middle is its `parent`."""
        count = len(self.pressure)
        # Index −1, for new nodes without a parent, finds an added row without load.
        like = np.append(np.arange(count), parent[count:])
        return Loads(
            np.pad(self.traction, ((0, 1), (0, 0)))[like],
            np.pad(self.pressure, (0, 1))[like],
            np.pad(self.point_forces, ((0, len(parent) - count), (0, 0))),
        )

    def with_image(self, mirror: Floats) -> "Loads":
        traction, forces = (np.vstack([v, v @ mirror]) for v in (self.traction, self.point_forces))
        return Loads(traction, np.tile(self.pressure, 2), forces)


def loads_on(
    imported: Imported, model: SifModel, supports: Supports, snug: bool = False
) -> tuple[Loads, list[str]]:
    """With `snug`, pins fit their holes without clearance."""
    mesh = imported.mesh.scaled(model.mm_per_unit)
    total, warnings = Loads.none(mesh), []
    for number, load in enumerate(model.loads, 1):
        alone = _one_load(imported, mesh, load, number, model.thickness, snug)
        forces = np.abs(alone.nodal_forces(mesh))
        if forces[supports.fixed].sum() > 0.999 * forces.sum():
            name = f"The load on '{load.group}'" if load.group else f"Load {number}"
            warnings.append(f"{name} goes straight into a support there.")
        total += alone
    return total, warnings


def _one_load(
    imported: Imported, in_mm: Mesh, load: Load, number: int, thickness: float | None, snug: bool
) -> Loads:
    mesh, loads = imported.mesh, Loads.none(in_mm)
    key = f"loads.{load._place} (entry {number})"
    force = np.array(load.force) / thickness if load.force and thickness else np.zeros(2)
    if load.pin:
        if force.any():
            rim = hole_around(mesh, key, np.array(load.pin), force / np.linalg.norm(force))
            loads.pressure[rim[:, 2]] = pin_pressure(in_mm, rim, force, snug)
        return loads
    if load.point:
        reach = _AT_NODE * np.ptp(mesh.points, axis=0).max()
        loads.point_forces[_only(mesh, key, nodes_at(mesh, key, np.array(load.point), reach))] = (
            force
        )
        return loads

    chosen, boundary = imported.choose(key, load), mesh.boundary()
    if load.force and not len(chosen.edges):
        loads.point_forces[_only(mesh, f"{key} = '{load.group}'", chosen.points)] = force
        return loads
    edges = boundary[np.isin(boundary[:, 2], chosen.edges[:, 2])]
    if len(stray := np.setdiff1d(chosen.nodes, edges)):
        raise InputError(
            f"{key} = '{load.group}' must be edges on the boundary or on the crack's faces, "
            f"but at {place(mesh.points[stray[0]])} it is a single point or inside the material."
        )
    loads.traction[edges[:, 2]] = load.traction or force / edge_rule(in_mm, edges).weights.sum()
    loads.pressure[edges[:, 2]] = load.pressure or 0.0
    return loads


def _only(mesh: Mesh, given: str, nodes: Indices) -> int:
    if len(nodes) == 1:
        return int(nodes[0])
    if np.allclose(mesh.points[nodes], mesh.points[nodes[0]]):
        raise InputError(
            f"{given} is on both faces of the crack at {place(mesh.points[nodes[0]])}. Choose a "
            "point beside the crack, or a group that holds the node of one face."
        )
    raise InputError(
        f"{given} has {len(nodes)} separate points, and the force could be meant for each or for "
        "all together. Give each point its own [[loads]]."
    )


def face_warnings(mesh: Mesh, crack: Crack, loads: Loads) -> Iterator[str]:
    """Loads on a crack that are seldom meant as they are given."""
    one, other = (edges[:, 2] for edges in seams(mesh))
    uneven = one[~np.isclose(loads.pressure[one], loads.pressure[other])]
    same_way = (np.sum(loads.traction[one] * loads.traction[other], axis=1) > 0).any()
    if not crack.is_half and not np.isin(crack.upper[:, 2], one).all():
        # The faces of a slit need not have their nodes opposite each other.
        upper, lower = crack.upper[:, 2], crack.lower[:, 2]
        if not np.isclose(*(np.abs(loads.pressure[face]).max() for face in (upper, lower))):
            uneven = np.array([crack.tip])
        same_way |= loads.traction[upper].sum(axis=0) @ loads.traction[lower].sum(axis=0) > 0
    if len(uneven):
        yield (
            f"The pressure differs between the two faces of the crack at "
            f"{place(mesh.points[uneven[0]])}. Does its group hold only one face?"
        )
    if same_way:
        yield (
            "A traction pulls both faces of the crack the same way, which does not open it. "
            "To push the faces apart, give a pressure."
        )
