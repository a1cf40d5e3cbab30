"""Roller loads between rigid rings with clearance."""

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._errors import SolveError

EXPONENT = 10 / 9
_TOLERANCE = 1e-11
_MAX_STEPS = 200


def roller_angles(count: int, first: ArrayLike = 0.0) -> Floats:
    """The angles in radians of evenly spaced rollers, along a new last axis."""
    return np.asarray(first, float)[..., None] + 2 * np.pi / count * np.arange(count)


def roller_load(compression: ArrayLike, length: float) -> Floats:
    """Q = 35948 L^(8/9) δ^(10/9) in N and mm (ISO/TS 16281); δ covers both contacts."""
    return 35948.0 * length ** (8 / 9) * np.maximum(compression, 0.0) ** EXPONENT


def roller_compression(load: ArrayLike, length: float) -> Floats:
    return (np.asarray(load, float) / roller_load(1.0, length)) ** (1 / EXPONENT)


def rigid_compressions(angles: Floats, load: float, length: float, clearance: float) -> Floats:
    """Each roller's compression δ, negative where it is free.

    `angles` are the rollers' angles from the load line in radians, indexed [position, roller].
    The inner ring moves along and across the load line until the forces balance in both.
    """
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    # Measure from where the ring rests on the two rollers beside the load line. That keeps its
    # precision under a load that is tiny beside the clearance.
    pitch = 2 * np.pi / angles.shape[1]
    behind = angles[:, :1] % pitch - pitch
    gaps = clearance / 2 * (1 - np.cos(angles - behind - pitch / 2) / np.cos(pitch / 2))
    gaps[gaps < 1e-12 * clearance] = 0.0
    scale = float(roller_compression(load, length))
    if scale == 0.0:
        return -gaps

    # Start with those two carrying all of it.
    pair = np.hstack([behind, behind + pitch])
    alone = (np.abs(np.sin(pair[:, ::-1])) / np.sin(pitch)) ** (1 / EXPONENT)
    shift = np.linalg.solve(np.stack([np.cos(pair), np.sin(pair)], axis=-1), alone[..., None])
    return scale * _balance(directions, gaps[..., None] / scale, shift)[..., 0]


def largest_rigid_load(load: float, rollers: int, length: float, clearance: float) -> float:
    """That of a roller on the load line."""
    compressions = rigid_compressions(roller_angles(rollers, [0.0]), load, length, clearance)
    return float(roller_load(compressions.max(), length))


def _balance(directions: Floats, gaps: Floats, shift: Floats) -> Floats:
    """Newton's method on the potential energy, for a unit load and a unit roller stiffness."""

    def energy(shift: Floats) -> Floats:
        stored = np.maximum(directions @ shift - gaps, 0) ** (EXPONENT + 1) / (EXPONENT + 1)
        return stored.sum(axis=1, keepdims=True) - shift[:, :1]

    transposed, level = directions.swapaxes(1, 2), energy(shift)
    for _ in range(_MAX_STEPS):
        compression = directions @ shift - gaps
        secant = np.maximum(compression, 0) ** (EXPONENT - 1)
        residual = transposed @ (secant * compression) - [[1.0], [0.0]]
        if np.abs(residual).max() < _TOLERANCE:
            return compression
        # One roller alone has no stiffness across its own line.
        tangent = transposed @ (EXPONENT * secant * directions) + 1e-6 * np.eye(2)
        step = np.linalg.solve(tangent, residual)
        for _ in range(60):
            lower = energy(shift - step)
            uphill = lower > level + 1e-14
            if not uphill.any():
                break
            step = np.where(uphill, step / 2, step)
        shift, level = shift - step, lower
    raise SolveError("The roller loads did not converge.")
