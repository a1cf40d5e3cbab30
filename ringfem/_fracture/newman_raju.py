"""A semi-elliptical surface crack in a plate (Newman and Raju, NASA TM 85793, 1984).

K = (σ_t + H σ_b) √(πa/Q) F, for a crack of depth a and half length c in a plate of thickness t
and half width b. `aspect` is a/c and `relative_depth` is a/t. `angle` is the parametric angle φ
of the ellipse in degrees. The equations follow finite elements within 5 % up to a/t = 0.8.
"""

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats, Mask
from ringfem._input.units import MM_PER_M

DEEPEST, SURFACE = 90.0, 0.0
"""The parametric angles of the two points that decide."""

MAX_ASPECT = 2.0
MAX_RELATIVE_DEPTH = 0.8
MAX_RELATIVE_LENGTH = 0.5


def _axis_ratio(aspect: ArrayLike) -> tuple[Floats, Mask]:
    """The minor axis over the major one, and whether the depth is the minor axis."""
    a_over_c = np.asarray(aspect, float)
    shallow = a_over_c <= 1.0
    return np.where(shallow, a_over_c, 1.0 / np.maximum(a_over_c, 1.0)), shallow


def shape_factor(aspect: ArrayLike) -> Floats:
    """Q, the square of the ellipse's complete elliptic integral of the second kind."""
    r, _ = _axis_ratio(aspect)
    return 1.0 + 1.464 * r**1.65


def boundary_factor(aspect: ArrayLike, relative_depth: ArrayLike, angle: ArrayLike) -> Floats:
    """F of an infinitely wide plate: (M1 + M2 s² + M3 s⁴) g f_φ, with s = a/t."""
    r, shallow = _axis_ratio(aspect)
    s = np.asarray(relative_depth, float)
    sin, cos = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    m1 = np.where(shallow, 1.13 - 0.09 * r, np.sqrt(r) * (1.0 + 0.04 * r))
    m2 = np.where(shallow, -0.54 + 0.89 / (0.2 + r), 0.2 * r**4)
    m3 = np.where(shallow, 0.5 - 1.0 / (0.65 + r) + 14.0 * (1.0 - r) ** 24, -0.11 * r**4)
    g = 1.0 + (0.1 + 0.35 * np.where(shallow, 1.0, r) * s**2) * (1.0 - sin) ** 2
    f_phi = np.where(shallow, (r * cos) ** 2 + sin**2, (r * sin) ** 2 + cos**2) ** 0.25
    return (m1 + m2 * s**2 + m3 * s**4) * g * f_phi


def bending_factor(aspect: ArrayLike, relative_depth: ArrayLike, angle: ArrayLike) -> Floats:
    """H = H1 + (H2 − H1) sin^p φ, the K of bending over that of an equal tension."""
    r, shallow = _axis_ratio(aspect)
    s = np.asarray(relative_depth, float)
    g11 = np.where(shallow, -0.34 - 0.11 * r, -0.04 - 0.41 * r)
    g12 = np.where(shallow, 0.0, 0.55 - 1.93 * r**0.75 + 1.38 * r**1.5)
    g21 = np.where(shallow, -1.22 - 0.12 * r, -2.11 + 0.77 * r)
    g22 = 0.55 + np.where(shallow, -1.05 * r**0.75 + 0.47 * r**1.5, -0.72 * r**0.75 + 0.14 * r**1.5)
    h1, h2 = 1.0 + g11 * s + g12 * s**2, 1.0 + g21 * s + g22 * s**2
    return h1 + (h2 - h1) * np.abs(np.sin(np.radians(angle))) ** (0.2 + r + 0.6 * s)


def width_factor(relative_length: ArrayLike, relative_depth: ArrayLike) -> Floats:
    """f_w = √sec(π c/(2b) √(a/t)), for `relative_length` c/b. It needs c/b √(a/t) < 1."""
    argument = np.pi / 2 * np.asarray(relative_length, float) * np.sqrt(relative_depth)
    return np.cos(argument) ** -0.5


def stress_intensity(
    depth: ArrayLike,
    half_length: ArrayLike,
    angle: ArrayLike,
    *,
    tension: ArrayLike,
    bending: ArrayLike = 0.0,
    thickness: ArrayLike = np.inf,
    half_width: ArrayLike = np.inf,
) -> Floats:
    """K_I in MPa√m, from lengths in mm and the membrane and outer-fiber stresses in MPa."""
    a, c = np.asarray(depth, float), np.asarray(half_length, float)
    aspect, s = a / c, a / np.asarray(thickness, float)
    stress = np.asarray(tension, float) + bending_factor(aspect, s, angle) * np.asarray(bending)
    f = boundary_factor(aspect, s, angle) * width_factor(c / np.asarray(half_width, float), s)
    return stress * np.sqrt(np.pi * a / MM_PER_M / shape_factor(aspect)) * f


def max_relative_depth(aspect: ArrayLike) -> Floats:
    """The largest a/t at which the equations hold their stated accuracy."""
    return np.minimum(MAX_RELATIVE_DEPTH, 1.25 * (np.asarray(aspect, float) + 0.6))


def in_range(aspect: ArrayLike, relative_depth: ArrayLike, relative_length: ArrayLike = 0) -> Mask:
    """Whether a/c, a/t and c/b lie where the equations hold their stated accuracy."""
    a_over_c, s = np.asarray(aspect, float), np.asarray(relative_depth, float)
    narrow = np.asarray(relative_length, float) < MAX_RELATIVE_LENGTH
    return (a_over_c <= MAX_ASPECT) & (s <= max_relative_depth(aspect)) & narrow
