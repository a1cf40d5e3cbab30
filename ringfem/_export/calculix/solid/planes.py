"""The angles at which a solid deck's elements meet."""

import math
from itertools import pairwise

import numpy as np

from ringfem._arrays import Floats
from ringfem._mesh.ring import RingGeometry, wrapped

_GROWTH = 0.9
"""Of the elements' length, per unit distance from a place where they are short."""
_LOADED, _AT_RELIEF = 0.8, 1 / 6
"""That length under the rolling elements, and at the edge of a relief, over the wall."""
_WIDEST = math.radians(18)


def plane_angles(ring: RingGeometry, first: float, loaded: Floats) -> Floats:
    """From 0 to 2π. The elements beside the crack are about `first` long, and the rolling elements
    press at the angles `loaded`. A relief ends on planes."""
    radius, scale = ring.raceway_radius, math.sqrt(ring.refinement)
    growth, wall = _GROWTH / scale, ring.wall / radius

    def steps(at: Floats) -> Floats:
        def distance(spots: Floats) -> Floats:
            return np.abs(wrapped(at[:, None] - spots)).min(axis=1, initial=np.inf)

        return np.minimum.reduce([
            growth * (first / radius / math.expm1(growth) + distance(np.zeros(1))),
            _AT_RELIEF * wall / scale + growth * distance(np.array(ring.seat_marks)),
            _LOADED * wall / scale + growth * np.maximum(distance(loaded) - wall, 0),
            np.full_like(at, _WIDEST / scale),
        ])  # fmt: skip

    marks = np.round(np.append(0, ring.seat_marks) % (2 * np.pi), 9) % np.round(2 * np.pi, 9)
    angles = [np.zeros(1)]
    for start, stop in pairwise(np.append(np.unique(marks), 2 * np.pi)):
        fine = start + (stop - start) * np.sin(np.linspace(0, np.pi / 2, 8001)) ** 2
        count = np.append(0, np.cumsum(np.diff(fine) / steps((fine[1:] + fine[:-1]) / 2)))
        angles.append(
            np.interp(np.linspace(0, count[-1], math.ceil(count[-1]) + 1), count, fine)[1:]
        )
    return np.concatenate(angles)
