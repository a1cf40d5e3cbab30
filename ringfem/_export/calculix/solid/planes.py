"""The angles at which a solid deck's elements meet."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._mesh.ring import RingGeometry, wrapped

_GROWTH = 0.9
"""Of the elements' length, per unit distance from a place where they are short."""
_LOADED, _AT_RELIEF = 0.8, 1 / 6
"""That length under the rolling elements, and at the edge of a relief, over the wall."""
_NEAR, _WHEN_NEAR = 0.5, 1 / 3
"""Under a load within this fraction of the wall from the crack, the length over that distance."""
_WIDEST = math.radians(18)


def plane_angles(ring: RingGeometry, first: float, loaded: Floats) -> Floats:
    """From 0 to 2π. The elements beside the crack are about `first` long, and the rolling elements
    press at the angles `loaded`. A relief ends on planes."""
    radius, scale = ring.raceway_radius, math.sqrt(ring.refinement)
    growth, wall = _GROWTH / scale, ring.wall / radius
    at_crack = growth * first / radius / math.expm1(growth)
    near = wrapped(loaded)[np.abs(wrapped(loaded)) < _NEAR * wall]
    under_near = np.maximum(_WHEN_NEAR * np.abs(near) / scale, at_crack)

    def steps(at: Floats) -> Floats:
        def grown(spots: ArrayLike, size: Floats | float, reach: float = 0.0) -> Floats:
            beyond = np.maximum(np.abs(wrapped(at[:, None] - np.asarray(spots))) - reach, 0)
            return (size + growth * beyond).min(axis=1, initial=_WIDEST / scale)

        return np.minimum.reduce([
            grown([0.0], at_crack),
            grown(near, under_near),
            grown(ring.seat_marks, _AT_RELIEF * wall / scale),
            grown(loaded, _LOADED * wall / scale, reach=wall),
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
