"""K of a semi-elliptical surface crack under any stress profile, as a weighted sum over depth.

The weight functions have Shen and Glinka's form. Their constants are fixed by the influence
coefficients G0 and G1 of ASME XI, Appendix A (2004), as transcribed in the ffseval package.
"""

import numpy as np

from ringfem._arrays import Floats
from ringfem._fracture import newman_raju
from ringfem._input.units import MM_PER_M

ASPECTS = (0.2, 0.4, 0.6, 0.8, 1.0)
RELATIVE_DEPTHS = (0.0, 0.1, 0.2, 0.4, 0.6, 0.8)
# Indexed [deepest or surface point, G0 or G1, a/c, a/t].
_G = np.array([
    [[[1.0949, 1.1152, 1.1744, 1.3840, 1.6372, 1.7899],
      [1.0856, 1.0947, 1.1210, 1.2135, 1.3216, 1.3761],
      [1.0727, 1.0779, 1.0928, 1.1448, 1.2039, 1.2285],
      [1.0564, 1.0609, 1.0739, 1.1190, 1.1699, 1.1902],
      [1.0366, 1.0396, 1.0482, 1.0772, 1.1058, 1.1045]],
     [[0.6635, 0.6700, 0.6891, 0.7584, 0.8488, 0.9288],
      [0.6826, 0.6855, 0.6939, 0.7249, 0.7671, 0.8063],
      [0.7019, 0.7031, 0.7067, 0.7209, 0.7441, 0.7753],
      [0.7214, 0.7221, 0.7243, 0.7338, 0.7520, 0.7822],
      [0.7411, 0.7418, 0.7420, 0.7511, 0.7631, 0.7792]]],
    [[[0.5450, 0.5610, 0.5900, 0.6949, 0.8859, 1.2144],
      [0.7492, 0.7636, 0.7908, 0.8881, 1.0560, 1.3208],
      [0.9024, 0.9144, 0.9385, 1.0250, 1.1701, 1.3871],
      [1.0297, 1.0391, 1.0596, 1.1347, 1.2585, 1.4361],
      [1.1406, 1.1473, 1.1641, 1.2278, 1.3315, 1.4753]],
     [[0.0725, 0.0771, 0.0852, 0.1141, 0.1689, 0.2714],
      [0.1038, 0.1119, 0.1227, 0.1544, 0.2041, 0.2824],
      [0.1280, 0.1387, 0.1515, 0.1839, 0.2280, 0.2887],
      [0.1484, 0.1615, 0.1757, 0.2081, 0.2466, 0.2931],
      [0.1665, 0.1816, 0.1971, 0.2289, 0.2620, 0.2965]]],
])  # fmt: skip

# With u = a sin²φ, both 1/√u and 1/√(a − u) become smooth.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)
_PHI = np.pi / 4 * (_NODES + 1)
FRACTIONS: Floats = np.sin(_PHI) ** 2
"""The depths u/a at which the weights want the stress."""
_STEPS = np.pi / 4 * _WEIGHTS * np.sin(2 * _PHI)

AREA_WEIGHTS: Floats = 4 / np.pi * np.sqrt(1 - FRACTIONS**2) * _STEPS
"""Weights of the mean over the ellipse's area."""


def weights(
    depth: float, half_length: float, thickness: float, half_width: float = np.inf
) -> Floats:
    """K_I in MPa√m per MPa at each of the FRACTIONS, for the deepest and the surface point."""
    aspect, relative = depth / half_length, depth / thickness
    targets = _coefficients(aspect, relative) * np.sqrt(np.pi / newman_raju.shape_factor(aspect))
    moments = np.array([np.ones_like(FRACTIONS), FRACTIONS])
    powers = np.array([-0.5, 0.0, 0.5, 1.0])[:, None]
    # m = 2 / √(2π(a − u)) (1 + M1 √v + 3v + M3 v^1.5), with v = 1 − u/a.
    deepest = np.sqrt(2 / np.pi) * (1 - FRACTIONS) ** powers * _STEPS
    # m = 2 / √(πu) (1 + M1 √v + M2 v + M3 v^1.5), with v = u/a and 1 + M1 + M2 + M3 = 0.
    surface = 2 / np.sqrt(np.pi) * FRACTIONS**powers * _STEPS
    rows = []
    for terms, target, constraint, value in (
        (deepest, targets[0], [0, 0, 1, 0], 3.0),
        (surface, targets[1], [1, 1, 1, 1], 0.0),
    ):
        conditions = np.vstack([moments @ terms.T, [1, 0, 0, 0], constraint])
        rows.append(np.linalg.solve(conditions, [*target, 1.0, value]) @ terms)
    width = newman_raju.width_factor(half_length / half_width, relative)
    return width * np.sqrt(depth / MM_PER_M) * np.array(rows)


def _coefficients(aspect: float, relative: float) -> Floats:
    """G0 and G1 at both points. Beyond the table they follow the trend of Newman and Raju's F."""
    inside = np.clip(aspect, ASPECTS[0], ASPECTS[-1]), min(relative, RELATIVE_DEPTHS[-1])
    across, down = (
        [np.interp(value, grid, hat) for hat in np.eye(len(grid))]
        for value, grid in zip(inside, (ASPECTS, RELATIVE_DEPTHS), strict=True)
    )
    points = [newman_raju.DEEPEST, newman_raju.SURFACE]
    trend = newman_raju.boundary_factor(aspect, relative, points)
    return (_G @ down @ across) * (trend / newman_raju.boundary_factor(*inside, points))[:, None]
