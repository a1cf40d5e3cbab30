"""Finding a crack tip in a user's mesh, and the room that the integrals have around it."""

from dataclasses import dataclass

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError, listed
from ringfem._mesh.crack import Crack, with_quarter_points
from ringfem._mesh.mesh import Mesh, components
from ringfem._sif.imported import seams
from ringfem._sif.triangulate import place

STRAIGHT = 0.005
"""How far a face may stray from the crack's line, in radians as seen from the tip."""
_MOST_TIPS = 20


@dataclass(frozen=True, eq=False)
class Tip:
    mesh: Mesh
    """With quarter points."""
    crack: Crack
    size: float
    """The longest element edge at the tip."""
    room: float
    """Distance to the nearest other boundary or bend, or half that to the crack's other tip."""
    obstacle: str
    warnings: tuple[str, ...]


def find_tip(mesh: Mesh, point: Floats) -> Tip:
    """The tip at `point`: a boundary node with material all the way around it."""
    boundary, angles = mesh.boundary(), _angles(mesh)
    distance = np.linalg.norm(mesh.points - point, axis=1)
    tips = boundary[angles[boundary[:, 0]] > 2 * np.pi - 2 * STRAIGHT, 0]
    tips = tips[np.argsort(distance[tips])]
    if not len(tips):
        raise _no_tip(mesh, point, tips, angles)
    pointed = mesh
    for node in tips[:_MOST_TIPS][::-1]:
        pointed = with_quarter_points(pointed, node)
    tip, edges = int(tips[0]), mesh.edges()
    reach = np.linalg.norm(mesh.points - mesh.points[tip], axis=1)
    size = float(reach[edges[edges[:, 0] == tip, 1]].max())
    crack = _straight_faces(pointed, boundary, tip, size)

    others = boundary[~np.isin(boundary[:, 2], crack.faces[:, 2])].ravel()
    wall = others[reach[others].argmin()]
    limits = [(reach[wall], f"the boundary or bend at {place(mesh.points[wall])}")]
    limits += [(reach[t] / 2, f"the tip at {place(mesh.points[t])}") for t in tips[1:_MOST_TIPS]]
    room, obstacle = min(limits)
    if distance[tip] > 0.02 * room:
        raise _no_tip(mesh, point, tips, angles)
    warnings = (*_other_cracks(mesh, crack, tips), *_shut_mouths(mesh, boundary, tips))
    return Tip(pointed, crack, size, float(room), obstacle, warnings)


def _angles(mesh: Mesh) -> Floats:
    """The angle that the material fills around each corner node."""
    corners = (mesh.points @ [1, 1j])[mesh.triangles[:, :3]]
    inner = np.angle((np.roll(corners, 1, axis=1) - corners) / (np.roll(corners, -1, 1) - corners))
    total = np.zeros(len(mesh.points))
    np.add.at(total, mesh.triangles[:, :3], inner)
    return total


def _straight_faces(mesh: Mesh, boundary: Indices, tip: int, size: float) -> Crack:
    """Follow both faces back from the tip for as long as they are straight."""
    offset = mesh.points - mesh.points[tip]
    # Abaqus/CAE and many VTU files round coordinates to single precision.
    rounding = min(2e-7 * np.abs(mesh.points).max(), 0.05 * size)
    at_tip = (boundary[:, :2] == tip).any(axis=1)
    faces = boundary[at_tip]
    for _ in range(3):  # Each longer stretch gives the direction more exactly.
        direction = -offset[faces].sum(axis=(0, 1))
        direction /= np.linalg.norm(direction)
        behind, aside = (
            -offset[boundary] @ direction,
            offset[boundary] @ (direction[::-1] * [-1, 1]),
        )
        faces = boundary[(np.abs(aside) <= STRAIGHT * behind + rounding).all(axis=1) | at_tip]
        run = components(len(offset), faces[:, 0], faces[:, 1])
        faces = faces[run[faces[:, 0]] == run[tip]]
    # Material lies to an edge's left, so the upper face runs toward the tip.
    upper = (offset[faces[:, 1]] - offset[faces[:, 0]]) @ direction > 0
    return Crack(tip, direction, faces[upper], faces[~upper])


def _other_cracks(mesh: Mesh, crack: Crack, tips: Indices) -> tuple[str, ...]:
    """Nodes that were never merged, and hanging nodes, make cracks that nobody meant."""
    seam = seams(mesh)[0]
    edges = np.vstack([seam, crack.faces])
    run = components(len(mesh.points), edges[:, 0], edges[:, 1])
    suspects = np.concatenate([tips, seam[:, 0]])
    if not len(suspects := suspects[run[suspects] != run[crack.tip]]):
        return ()
    return (
        f"The mesh has another crack or seam at {place(mesh.points[suspects[0]])}, and is solved "
        "with it open. If it is not meant, merge the nodes there.",
    )


def _shut_mouths(mesh: Mesh, boundary: Indices, tips: Indices) -> tuple[str, ...]:
    """A line that stops just short of the boundary is an inner crack, with a far smaller K."""
    loop = components(len(mesh.points), boundary[:, 0], boundary[:, 1])
    for other in tips[1:_MOST_TIPS]:
        around = mesh.triangles[(mesh.triangles == other).any(axis=1)]
        if (loop[np.intersect1d(around, boundary[:, 0])] != loop[other]).any():
            return (
                f"A crack ends at {place(mesh.points[other])}, one element short of a boundary, "
                "and is closed there. If that is its mouth, make it a point of the boundary.",
            )
    return ()


def _no_tip(mesh: Mesh, point: Floats, tips: Indices, angles: Floats) -> InputError:
    start = f"The mesh has no crack tip at {place(point)}."
    if len(tips):
        places = listed([place(mesh.points[tip]) for tip in tips])
        return InputError(f"{start} It has tips at {places}, in the mesh's own unit.")
    corners = np.unique(mesh.triangles[:, :3])
    node = corners[np.linalg.norm(mesh.points[corners] - point, axis=1).argmin()]
    if node in mesh.boundary():
        return InputError(
            f"{start} The nearest node is on a boundary with {np.degrees(angles[node]):.1f}° of "
            "material around it, and a tip has 360°. Model both faces of a sharp crack: "
            "a symmetric half or a notch cannot be solved."
        )
    return InputError(
        f"{start} The material there is whole: give the mesh a seam, or name the line to open "
        "as crack.line."
    )
