"""The positions of a roller pass, and of an inner ring's revolution. Angles are in radians."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ringfem._arrays import Floats, Indices, Mask
from ringfem._bearing.model import BearingModel
from ringfem._bearing.ring import Mouth
from ringfem._case.sections import Bearing

PHASES = 4
"""An inner ring's defect meets its rollers at other angles in each revolution. This many
revolutions, evenly staggered, stand for all."""
_ROUNDS = 6
_SMOOTH_GAIN, _SHARP_GAIN = 5e-4, 5e-3
"""An extreme is refined while a parabola, or a corner, promises this fraction of its signal."""

Signals = Callable[[Floats], Floats]
"""From readings to the quantities whose extremes matter, both indexed [position, ...]."""


@dataclass(frozen=True, eq=False)
class History:
    """Solved positions. Every array's first index is the position."""

    roller_angle: Floats
    """Of the nearest roller, from the defect."""
    defect_angle: Floats
    """From the load line."""
    passage: Indices
    """Which roller pass this is; pass 0 has its roller on the defect at the case's position."""
    readings: Floats
    loads: Floats
    forces: Floats
    mirrored: Mask
    """A position that is the mirror image of another has the loads and port forces of that one."""

    def twins(self) -> Indices:
        """In a symmetric history, the position that is the mirror image of each."""
        order = np.lexsort([self.roller_angle, self.passage])
        return order[::-1][np.argsort(order)]

    def take(self, index: Indices) -> "History":
        return History(*(getattr(self, field.name)[index] for field in fields(self)))


def passes_per_revolution(bearing: Bearing, ring: str) -> float:
    """Rollers that pass a point of this ring while the inner ring turns once, without slip."""
    ratio = bearing.roller_diameter / bearing.pitch_diameter
    return bearing.rollers * (1 + ratio if ring == "inner" else 1 - ratio) / 2


def load_history(model: BearingModel, signals: Signals, closing: bool = False) -> History:
    """One roller pass of an outer ring, or all passes of an inner ring's revolutions."""
    if model.case.defect.ring == "outer":
        return _Pass(model, 0, math.radians(model.case.defect.position), 0.0, closing).run(signals)

    turn = 2 * math.pi / passes_per_revolution(model.case.bearing, "inner")
    last = math.floor((math.pi + turn / 2) / (turn / PHASES))
    passes = [
        _Pass(model, k, k * turn / PHASES, -turn / model.pitch, closing).run(signals)
        for k in range(0 if model.symmetric else -last, last + 1)
    ]
    if model.symmetric:
        passes += [_mirrored(model, history) for history in passes[1:]]
    history = _joined(passes)
    return history.take(np.argsort(history.defect_angle, kind="stable"))


@dataclass(frozen=True)
class _Pass:
    """One roller goes by. The defect's angle is `center` + `turning` × the roller's angle."""

    model: BearingModel
    number: int
    center: float
    turning: float
    closing: bool

    def run(self, signals: Signals) -> History:
        symmetric = self.model.symmetric and self.number == 0
        angles = self._half_grid()
        solved = self._solve(angles if symmetric else np.concatenate([-angles[:0:-1], angles]))
        for remaining in range(_ROUNDS, -1, -1):
            whole = solved
            if symmetric:
                twins = solved.take(np.flatnonzero(solved.roller_angle > 0))
                whole = _joined([solved, _mirrored(self.model, twins)])
            whole = whole.take(np.argsort(whole.roller_angle))
            angles = _promising(whole.roller_angle, signals(whole.readings), symmetric)
            if not (remaining and angles.size):
                break
            nearest = np.abs(solved.roller_angle - angles[:, None]).argmin(axis=1)
            solved = _joined([solved, self._solve(angles, solved.forces[nearest])])
        return whole

    def _solve(self, angles: Floats, start: Floats | None = None) -> History:
        seated, defect_angle = self.model.seated, self.center + self.turning * angles
        positions = self.model.positions(angles, defect_angle, self.closing)
        forces = seated.solve(positions, self.closing, start)
        number = np.full(len(angles), self.number)
        return History(
            angles,
            defect_angle,
            number,
            seated.readings(forces),
            positions.loads,
            forces,
            np.zeros(len(angles), dtype=bool),
        )

    def _half_grid(self) -> Floats:
        """Angles from 0 to half the pitch, crowded where the roller's patch crosses the mouth."""
        model, half = self.model, self.model.pitch / 2
        if self.turning:
            probes = np.array([-half, 0, half]) / 2
            at = model.positions(probes, self.center + self.turning * probes, self.closing)
            if not at.loads[:, 0].any():
                return np.linspace(0, half, 4)
        width = float(model.seated.hertz.half_width(model.largest_line_load))
        mouth: Mouth = model.ring.mouth
        scale, edge = mouth.finest_arc(width, model.case.defect.depth), mouth.half_angle
        dense = scale * np.sinh(np.linspace(0, math.asinh((half - edge) / scale), 200))
        steps = np.arcsinh(dense / scale) / 0.55 + 5 * dense / half
        outside = np.interp(np.linspace(0, steps[-1], math.ceil(steps[-1]) + 1), steps, dense)
        outside[-1] = half - edge
        inside = np.linspace(0, edge, 4 if edge else 0, endpoint=False)
        return np.concatenate([inside, edge + outside])


def _promising(angles: Floats, signals: Floats, symmetric: bool) -> Floats:
    """Angles at which a signal may well exceed its extreme so far."""
    values = np.hstack([signals, -signals])
    size = np.abs(values).max(axis=0)
    slopes = np.diff(values, axis=0) / np.diff(angles)[:, None]
    smooth, sharp = (peaks(angles[:, None], values, slopes) for peaks in (_parabolas, _tents))
    places = np.vstack([smooth[0], sharp[0]])
    heights = np.vstack([smooth[1] - _SMOOTH_GAIN * size, sharp[1] - _SHARP_GAIN * size])
    worthwhile = heights.max(axis=0) > values.max(axis=0) + 1e-7 * size.max()
    found = places[heights.argmax(axis=0), range(values.shape[1])][worthwhile]
    found = np.sort(np.abs(found) if symmetric else found)
    apart = 1e-6 * angles[-1]
    fresh = np.abs(found[:, None] - angles).min(axis=1) > apart
    return found[fresh & (np.diff(found, prepend=-np.inf) > apart)]


def _parabolas(x: Floats, y: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """Place and height of the top of the parabola through each three neighbors."""
    left, middle, right = x[:-2], x[1:-1], x[2:]
    bend = np.minimum(np.diff(slopes, axis=0) / (right - left), -1e-200)
    place = np.clip((left + middle) / 2 - slopes[:-1] / (2 * bend), left, right)
    height = y[:-2] + (place - left) * (slopes[:-1] + bend * (place - middle))
    return place, np.where((left < place) & (place < right), height, -np.inf)


def _tents(x: Floats, y: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """The same where the secants on both sides of a step meet. K_II peaks in such a corner, as
    the roller leaves one edge of the mouth."""
    rising, own, falling = slopes[:-2], slopes[1:-1], slopes[2:]
    concave = (rising > own) & (own > falling)
    reach = (x[2:-1] - x[1:-2]) * (own - falling) / np.where(concave, rising - falling, 1.0)
    return x[1:-2] + reach, np.where(concave, y[1:-2] + reach * rising, -np.inf)


def _mirrored(model: BearingModel, history: History) -> History:
    turning = model.case.defect.ring == "inner"
    return replace(
        history,
        roller_angle=-history.roller_angle,
        defect_angle=-history.defect_angle if turning else history.defect_angle,
        passage=-history.passage,
        mirrored=~history.mirrored,
        readings=model.ring.mirrored(history.readings),
    )


def _joined(histories: Sequence[History]) -> History:
    names = [field.name for field in fields(History)]
    return History(*(np.concatenate([getattr(h, name) for h in histories]) for name in names))
