"""The mesh of a bearing ring with its defect.

The ring is centered on the origin with the defect at the bottom. The polar angle θ runs
counterclockwise from the defect. The *seat* is the surface that bears on the housing or shaft.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._mesh.crack import Crack, open_crack
from ringfem._mesh.grading import GROWTH, root_spots, tip_spot
from ringfem._mesh.mesh import Mesh, mirrored
from ringfem._mesh.sketch import Sketch, Spot, sketch

CONTACT_SIZE = 1 / 300
"""Element size under a roller at the mouth, over the roller's radius. A steel roller at 2 GPa
has a contact half-width of about six such elements."""
CONTACT_GROWTH = 0.14
_LONGEST_ARC = math.radians(6)


def outward(angle: ArrayLike) -> Floats:
    """Unit radial vectors at the polar angles θ, in radians."""
    return np.stack([np.sin(angle), -np.cos(angle)], axis=-1)


def polar_angle(points: Floats) -> Floats:
    return np.arctan2(points[..., 0], -points[..., 1])


def wrapped(angle: ArrayLike) -> Floats:
    """The same angle from −π to π."""
    return (np.asarray(angle) + np.pi) % (2 * np.pi) - np.pi


@dataclass(frozen=True)
class RingGeometry:
    """Everything that decides a ring's mesh. Lengths in mm, angles in radians."""

    raceway_radius: float
    seat_radius: float
    roller_radius: float
    depth: float = 0.0
    """Radial depth of a crack or slit; 0 for a whole ring."""
    inclination: float = 0.0
    """Lean of the defect from the radius, toward positive θ."""
    width: float = 0.0
    """Width of a slit; 0 for a line crack."""
    stress_size: float | None = None
    """In a whole ring, the element size at the raceway on the plane θ = 0."""
    seat_marks: tuple[float, ...] = ()
    """Angles at which the seat needs a node and a fine mesh: where its support ends."""
    refinement: float = 1.0
    is_shaft: bool = False
    """A shaft sits on nothing. Its "seat" is its free bore, of radius 0 if it is solid."""

    @property
    def radius(self) -> float:
        """The size with which a gap or a deflection is compared."""
        return self.raceway_radius if self.is_shaft else self.seat_radius

    @property
    def wall(self) -> float:
        return abs(self.seat_radius - self.raceway_radius)

    @property
    def side(self) -> float:
        """+1 for an outer ring, whose radius grows with depth; −1 for an inner ring."""
        return math.copysign(1.0, self.seat_radius - self.raceway_radius)

    @property
    def mouth(self) -> Floats:
        return np.array([0.0, -self.raceway_radius])

    @property
    def direction(self) -> Floats:
        return np.array([math.sin(self.inclination), -self.side * math.cos(self.inclination)])

    def depth_of(self, points: Floats) -> Floats:
        return self.side * (np.linalg.norm(points, axis=-1) - self.raceway_radius)

    def along_defect(self, depth: float, offset: float = 0.0) -> Floats:
        """The point at a radial depth on the defect's axis, or on a parallel `offset` from it."""
        start = self.mouth + offset * self.across
        radius = self.raceway_radius + self.side * depth
        reach = start @ self.direction
        root = math.sqrt(max(reach**2 + radius**2 - start @ start, 0.0))
        return start + (self.side * root - reach) * self.direction

    @property
    def across(self) -> Floats:
        """Unit normal of the defect's plane, toward positive θ."""
        return np.array([math.cos(self.inclination), self.side * math.sin(self.inclination)])

    @property
    def root_center(self) -> Floats:
        return self.along_defect(self.depth - self.width / 2)


def mesh_ring(ring: RingGeometry) -> tuple[Mesh, Crack | None]:
    """Groups: raceway, seat, and crack (both faces), root and walls (slit) or plane (whole ring).

    With an upright defect, half the ring is meshed and mirrored, which makes it exactly symmetric.
    """
    with sketch(ring.wall) as drawing:
        mesh = _draw_whole(drawing, ring) if ring.inclination else _draw_half(drawing, ring)
    if ring.depth and not ring.width:
        return open_crack(mesh, "crack", ring.along_defect(ring.depth))
    return mesh, None


def _draw_half(drawing: Sketch, ring: RingGeometry) -> Mesh:
    center = drawing.point((0, 0))
    seat = [center]
    if ring.seat_radius:
        seat = _on_circle(drawing, ring.seat_radius, _seat_angles(ring))
    if ring.width:
        bottom = drawing.point(ring.along_defect(ring.depth))
        mouth, defect = _slit_side(drawing, ring, bottom, 1.0)
        defect += drawing.lines([bottom, seat[0]])
    elif ring.depth:
        mouth, tip = drawing.point(ring.mouth), drawing.point(ring.along_defect(ring.depth))
        defect = drawing.lines([mouth, tip], "crack") + drawing.lines([tip, seat[0]])
    else:
        mouth = drawing.point(ring.mouth)
        defect = drawing.lines([mouth, seat[0]], "plane")
    raceway = [mouth, *_on_circle(drawing, ring.raceway_radius, [np.pi / 2, np.pi])]
    loop = [
        *defect,
        *drawing.arcs(seat, center, "seat" if ring.seat_radius else ""),
        *drawing.lines([seat[-1], raceway[-1]]),
        *drawing.arcs(raceway, center, "raceway"),
    ]
    return mirrored(drawing.mesh([loop], _far_size(ring), _spots(ring), ring.refinement))


def _draw_whole(drawing: Sketch, ring: RingGeometry) -> Mesh:
    center = drawing.point((0, 0))
    half = _seat_angles(ring)
    angles = [*half, *(-angle for angle in half[-2:0:-1])] if ring.seat_radius else []
    seat = _on_circle(drawing, ring.seat_radius, angles)
    around = _on_circle(drawing, ring.raceway_radius, [np.pi / 2, np.pi, -np.pi / 2])
    crack: list[int] = []
    if ring.width:
        bottom = drawing.point(ring.root_center + ring.width / 2 * ring.direction)
        (right, first), (left, second) = (_slit_side(drawing, ring, bottom, s) for s in (1.0, -1.0))
        raceway = first + second + drawing.arcs([right, *around, left], center, "raceway")
    else:
        mouth, tip = drawing.point(ring.mouth), drawing.point(ring.along_defect(ring.depth))
        crack = drawing.lines([mouth, tip], "crack")
        raceway = drawing.arcs([mouth, *around, mouth], center, "raceway")
    loops = [raceway]
    if seat:
        loops = [drawing.arcs([*seat, seat[0]], center, "seat"), raceway][:: int(ring.side)]
    return drawing.mesh(loops, _far_size(ring), _spots(ring), ring.refinement, embedded=crack)


def _slit_side(
    drawing: Sketch, ring: RingGeometry, bottom: int, sign: float
) -> tuple[int, list[int]]:
    """Draw one side of a slit from its bottom; return its corner on the raceway, and its curves."""
    center = drawing.point(ring.root_center)
    corner_point, has_wall = _slit_corner(ring, sign)
    corner = drawing.point(corner_point)
    if not has_wall:
        return corner, drawing.arcs([bottom, corner], center, "root")
    shoulder = drawing.point(ring.root_center + sign * ring.width / 2 * ring.across)
    root = drawing.arcs([bottom, shoulder], center, "root")
    return corner, root + drawing.lines([shoulder, corner], "walls")


def _slit_corner(ring: RingGeometry, sign: float) -> tuple[Floats, bool]:
    """Where a side meets the raceway, and whether a straight wall leads there from the root."""
    radius, center = ring.width / 2, ring.root_center
    corner = ring.along_defect(0.0, sign * radius)
    if (center - corner) @ ring.direction > 0.02 * radius:
        return corner, True
    distance, raceway = np.linalg.norm(center), ring.raceway_radius
    opening = math.acos((distance**2 + raceway**2 - radius**2) / (2 * distance * raceway))
    return raceway * outward(polar_angle(center) + sign * opening), False


def _on_circle(drawing: Sketch, radius: float, angles: list[float]) -> list[int]:
    return [drawing.point(radius * outward(angle)) for angle in angles]


def _seat_angles(ring: RingGeometry) -> list[float]:
    """Angles from 0 to π at which the seat has a node. Marks too close to tell apart merge."""
    angles = [0.0, np.pi]
    for angle in (*(abs(float(wrapped(mark))) for mark in ring.seat_marks), np.pi / 2):
        if min(abs(angle - other) for other in angles) * ring.seat_radius > 0.002 * ring.wall:
            angles.append(angle)
    return sorted(angles)


def _far_size(ring: RingGeometry) -> float:
    """Two elements through the wall, but from 1° to 6° of the circumference."""
    outer = max(ring.seat_radius, ring.raceway_radius)
    return min(max(ring.wall / 2, math.radians(1) * outer), _LONGEST_ARC * outer)


def _spots(ring: RingGeometry) -> list[Spot]:
    # The seat carries each roller on a patch of about the wall's size, and K feels the nearest.
    spots = [Spot(0.0, -ring.seat_radius, ring.wall / 6, 0.03)]
    inner = min(ring.seat_radius, ring.raceway_radius)
    if 0 < _LONGEST_ARC * inner < _far_size(ring):
        spots.append(Spot(0.0, 0.0, _LONGEST_ARC * inner, 0.1, radius=inner))
    for mark in ring.seat_marks:
        for angle in (mark, -mark):
            x, y = ring.seat_radius * outward(angle)
            spots.append(Spot(x, y, ring.wall / 40, GROWTH))
    if not ring.depth:
        if ring.stress_size is not None:
            spots.append(Spot(0.0, -ring.raceway_radius, ring.stress_size, 0.2))
        return spots

    contact = CONTACT_SIZE * ring.roller_radius
    corners = [_slit_corner(ring, sign)[0] for sign in (1, -1)] if ring.width else [ring.mouth]
    size = min(contact, ring.depth / 6)
    for x, y in corners:
        spots += [Spot(x, y, contact, GROWTH, CONTACT_GROWTH), Spot(x, y, size, GROWTH)]
    clearance = min(ring.depth, ring.wall - ring.depth)
    if ring.width:
        x, y = ring.along_defect(ring.depth)
        spots.append(Spot(x, y, clearance / 4, GROWTH))
        return spots + root_spots(ring.root_center, ring.width / 2, ring.direction)
    return [*spots, tip_spot(ring.along_defect(ring.depth), clearance)]
