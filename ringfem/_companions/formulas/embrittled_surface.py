"""The depth at which a surface crack in an embrittled layer starts a brittle fracture.

Masaoka, Takase, Ikeda and Sasaki (1976), with Newman and Raju's K in place of their charts.
Lengths are in mm, stresses in MPa and K in MPa√m.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats, Mask
from ringfem._fracture import newman_raju, weight_function


def stress_intensity(
    stress: ArrayLike,
    depth: ArrayLike,
    aspect: ArrayLike,
    angle: ArrayLike,
    *,
    yield_strength: ArrayLike = np.inf,
    thickness: ArrayLike = np.inf,
) -> Floats:
    """K_I with Irwin's plastic zone: Q is reduced by 0.212 (σ/σ_y)², at most by 0.212."""
    half_length = np.asarray(depth, float) / np.maximum(aspect, 1e-12)  # 0 is an edge crack
    elastic = newman_raju.stress_intensity(
        depth, half_length, angle, tension=stress, thickness=thickness
    )
    q = newman_raju.shape_factor(aspect)
    yielding = np.clip(np.asarray(stress, float) / np.asarray(yield_strength, float), 0, 1)
    return elastic * np.sqrt(q / (q - 0.212 * yielding**2))


def equivalent_stress(
    profile: Callable[[Floats], Floats],
    depth: Floats,
    aspect: float,
    angle: float,
    thickness: float,
) -> Floats:
    """The uniform stress that gives the same K as `profile` at the deepest or the surface point."""
    tabulated = weight_function.RELATIVE_DEPTHS
    weights = _relative_weights(aspect)[:, 0 if angle == newman_raju.DEEPEST else 1]
    means = profile(np.asarray(depth)[..., None] * weight_function.FRACTIONS) @ weights.T
    shares = [np.interp(depth / thickness, tabulated, hat) for hat in np.eye(len(tabulated))]
    return (means * np.stack(shares, axis=-1)).sum(axis=-1)


@lru_cache(maxsize=8)
def _relative_weights(aspect: float) -> Floats:
    """Weights that sum to one, indexed [a/t, deepest or surface point, u/a]."""
    half_length = 1 / np.clip(aspect, weight_function.ASPECTS[0], weight_function.ASPECTS[-1])
    walls = [1 / relative if relative else np.inf for relative in weight_function.RELATIVE_DEPTHS]
    weights = np.array([weight_function.weights(1.0, half_length, wall) for wall in walls])
    return weights / weights.sum(axis=-1, keepdims=True)


def least_depth(breaks: Callable[[Floats], Mask], depths: Floats) -> Floats:
    """The least depth at which a crack `breaks`, or infinity if it does at none of `depths`.

    K and K_IC may cross several times, so the ascending `depths` are scanned before one interval
    is bisected. They lie along the first axis; `breaks` may broadcast them along others.
    """
    broken = breaks(depths)
    first = broken.argmax(axis=0)
    steps = np.concatenate([[0.0], depths.ravel()])
    low, high = steps[first], steps[first + 1]
    for _ in range(45):
        middle = (low + high) / 2
        inside = breaks(middle)
        low, high = np.where(inside, low, middle), np.where(inside, middle, high)
    return np.where(broken.any(axis=0), high, np.inf)
