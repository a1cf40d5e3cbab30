"""K of a semi-elliptical defect, from the stress that the whole ring has on the defect's plane."""

import numpy as np
from scipy.interpolate import CubicSpline

from ringfem._arrays import Floats
from ringfem._bearing.gauges import PlaneGauge
from ringfem._bearing.model import LoadedRing
from ringfem._bearing.plane_ring import PlaneRing
from ringfem._fracture import sqrt_area, weight_function


class SurfaceCrack:
    """Turns a plane gauge's readings into K, for a defect of any size."""

    def __init__(self, model: LoadedRing[PlaneRing]) -> None:
        gauge = model.ring.gauge
        assert isinstance(gauge, PlaneGauge)
        self._model, self.depth = model, gauge.depth
        self._spline = CubicSpline(gauge.depth, np.eye(len(gauge.depth)))

    def hoop_stress(self, readings: Floats) -> Floats:
        """With the residual stress, indexed [position, depth]."""
        return readings[:, : len(self.depth)] + self._residual(self.depth)

    def k(self, readings: Floats, depth: float, length: float, method: str) -> Floats:
        """Columns: K_I at the deepest point, K_I at the surface point, and K_II."""
        case, depths = self._model.case, depth * weight_function.FRACTIONS
        wall, width = self._model.ring.geometry.wall, case.bearing.roller_length
        weights = weight_function.weights(depth, length / 2, wall, width / 2)
        # An estimate for the deepest point. K_II per shear over K_I per tension is 1 for a long
        # crack, and 2 / (2 − ν) for a penny-shaped one.
        nu = case.material.poissons_ratio
        sliding = weights[0] * (1 + min(2 * depth / length, 1) * nu / (2 - nu))
        if method == "sqrt-area":
            size = sqrt_area.of_semi_ellipse(depth, length)
            weights[:] = sqrt_area.stress_intensity(weight_function.AREA_WEIGHTS, size)
        hoop, shear = np.hsplit(readings, 2)
        sample = self._spline(depths).T
        opening = hoop @ (sample @ weights.T) + weights @ self._residual(depths)
        return np.column_stack([opening, shear @ (sample @ sliding)])

    def _residual(self, depths: Floats) -> Floats:
        profile = self._model.seated.residual_stress
        return np.zeros_like(depths) if profile is None else profile(depths)
