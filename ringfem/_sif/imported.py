"""A user's mesh made ready to solve: one body with its crack open, and its groups by name."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import KDTree

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError, listed, suggestion
from ringfem._input.units import normalize
from ringfem._mesh.crack import split
from ringfem._mesh.mesh import Mesh, components
from ringfem._sif.formats.source import Group, Source
from ringfem._sif.model import Line, Placed
from ringfem._sif.places import boundary_on_circle, boundary_on_line, edges_to_open, nodes_at
from ringfem._sif.triangulate import place, triangulate

_NO_GROUPS = "It has no groups; give a point, a line or a circle by its coordinates instead."


@dataclass(frozen=True, eq=False)
class Selection:
    """What a group covers in the mesh. An inner edge appears in both directions."""

    edges: Indices
    points: Indices = field(default_factory=lambda: np.zeros(0, int))
    """Its nodes that are on none of its edges."""

    @property
    def nodes(self) -> Indices:
        return np.union1d(self.edges, self.points)


@dataclass(frozen=True, eq=False)
class Imported:
    """Lengths are in the file's unit, so that messages name places as the user knows them."""

    source: Source
    mesh: Mesh
    origin: Indices
    """The file's node behind each node; negative for a new one. Copies on a crack share theirs."""
    stand_in: Indices
    """For each of the file's nodes, the one that it was merged into."""
    warnings: tuple[str, ...]

    def select(self, key: str, name: str) -> Selection:
        """The group `name`, which the model gives as `key`."""
        group = find_group(self.source, key, name)
        nodes = self.stand_in[group.nodes]
        if len(loose := nodes[~np.isin(nodes, self.origin)]):
            raise InputError(
                f"{key} = '{name}' has a node at {place(self.source.points[loose[0]])} that "
                "belongs to no plane element. In Gmsh, embed the point or curve in the surface, "
                "and put every surface in a Physical Surface."
            )
        members = np.flatnonzero(np.isin(self.origin, nodes))
        if group.is_node_set:
            edges = self._edges_between(members)
        else:
            edges = self._edges_along(self.stand_in[group.edges], f"{key} = '{name}'")
        # Where a group ends at the crack's mouth, the copy across the crack is not part of it.
        return Selection(edges, members[~np.isin(self.origin[members], self.origin[edges])])

    def choose(self, key: str, where: Placed) -> Selection:
        """The place of a support or a load, which the model gives as `key`."""
        if where.point:
            return Selection(np.zeros((0, 3), int), nodes_at(self.mesh, key, np.array(where.point)))
        if where.line:
            return Selection(boundary_on_line(self.mesh, key, where.line))
        if where.circle:
            return Selection(boundary_on_circle(self.mesh, key, where.circle))
        return self.select(key, where.group or "")

    def _edges_between(self, members: Indices) -> Indices:
        edges, boundary = self.mesh.edges(), self.mesh.boundary()
        edges = edges[np.isin(edges[:, :2], members).all(axis=1)]
        if (listed_middle := np.isin(edges[:, 2], members)).any():
            return edges[listed_middle]
        # An inner edge between two boundary nodes only cuts across a corner.
        shortcut = np.isin(edges[:, :2], boundary).all(axis=1) & ~np.isin(edges[:, 2], boundary)
        return edges[~shortcut]

    def _edges_along(self, ends: Indices, given: str) -> Indices:
        edges = self.mesh.edges()
        ends = ends[ends[:, 0] != ends[:, 1]]
        have, wanted = (
            np.sort(pairs, axis=1) @ [len(self.source.points), 1]
            for pairs in (self.origin[edges[:, :2]], ends)
        )
        if len(stray := ends[~np.isin(wanted, have)]):
            where = place(self.source.points[stray[0]].mean(axis=0))
            raise InputError(f"{given} does not follow the elements' edges near {where}.")
        return edges[np.isin(have, wanted)]

    def _cut(self, line: Indices) -> "Imported":
        mesh = split(self.mesh, line)[0]
        origin = np.zeros(len(mesh.points), int)
        origin[mesh.triangles] = self.origin[self.mesh.triangles]
        return replace(self, mesh=mesh, origin=origin)


def find_group(source: Source, key: str, name: str) -> Group:
    """Letter case and spaces are ignored, as in Abaqus, unless they tell two groups apart."""
    known = {**source.aliases, **{group: group for group in source.groups}}
    alike = {real for alias, real in known.items() if _folded(alias) == _folded(name)}
    found = [known[name]] if name in known else list(alike)
    if len(found) != 1:
        # Abaqus/CAE starts the names of its own helper sets with an underscore.
        names = sorted(source.groups, key=lambda group: (group.startswith("_"), group.lower()))
        choice = f"Its groups are: {listed(names, 40)}." if names else _NO_GROUPS
        raise InputError(
            f"{key} = '{name}' is not a group of points or edges in the mesh."
            f"{suggestion(name, names)} {choice} {source.advice}".rstrip()
        )
    if not len(source.groups[found[0]].nodes):
        raise InputError(f"{key} = '{name}' is an empty group.")
    return source.groups[found[0]]


def import_mesh(source: Source, tip: Floats, line: str | Line | None) -> Imported:
    """Convert the mesh, and open the `line` wherever it is not a seam already."""
    mesh, origin, stand_in, duplicates = triangulate(source, tip)
    warnings = list(source.warnings)
    if duplicates:
        warnings.append(f"The mesh repeats {duplicates} of its elements; each is counted once.")
    imported = Imported(source, mesh, origin, stand_in, ())
    if isinstance(line, tuple):
        imported = imported._cut(edges_to_open(mesh, line))
    elif line is not None:
        selection = imported.select("crack.line", line)
        if len(selection.points):
            raise InputError(
                f"crack.line = '{line}' is not a line of element edges: its node at "
                f"{place(mesh.points[selection.points[0]])} stands alone."
            )
        imported = imported._cut(selection.edges)

    # A single node carries load in a mesh but none in a solid, so it must not hold a crack shut.
    boundary = imported.mesh.boundary()
    if len(pinched := np.flatnonzero(np.bincount(boundary[:, 0]) > 1)):
        warnings.append(
            f"Two free faces shared a single node at {place(imported.mesh.points[pinched[0]])}, "
            "as Gmsh's Crack plugin leaves a mouth; they were separated."
        )
        imported = imported._cut(boundary[np.isin(boundary[:, 0], pinched)])
    _check_one_body(imported.mesh)
    return replace(imported, warnings=tuple(warnings))


def seams(mesh: Mesh) -> tuple[Indices, Indices]:
    """The boundary edges that lie on another one, and for each that other one."""
    boundary = mesh.boundary()
    ends = mesh.points[boundary[:, :2]]
    centers, lengths = ends.mean(axis=1), np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    distance, nearest = KDTree(centers).query(centers, k=2)
    other = nearest.sum(axis=1) - np.arange(len(boundary))
    paired = distance[:, 1] < 1e-3 * lengths
    return boundary[paired], boundary[other[paired]]


def _check_one_body(mesh: Mesh) -> None:
    body = components(len(mesh.points), mesh.triangles[:, :-1], mesh.triangles[:, 1:])
    if body.max():
        smallest = mesh.points[body == np.bincount(body).argmin()]
        raise InputError(
            f"The mesh falls into {body.max() + 1} unconnected parts; the smallest lies around "
            f"{place(smallest.mean(axis=0))}. Merge the nodes where parts meet, and check that "
            "the crack does not cut right through."
        )


def _folded(name: str) -> str:
    return "".join(normalize(name).casefold().split())
