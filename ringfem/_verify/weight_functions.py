"""The weight function against values that did not go into it."""

import math

from ringfem._fracture import newman_raju, weight_function
from ringfem._input.units import MM_PER_M
from ringfem._verify.record import Benchmark, within_percent

# G2 and G3 at the deepest point, by a/c and a/t.
_ASME = {
    (0.2, 0.2): (0.5202, 0.4317),
    (0.2, 0.6): (0.6027, 0.4829),
    (0.6, 0.4): (0.5627, 0.4763),
    (1.0, 0.1): (0.6085, 0.5290),
    (1.0, 0.8): (0.6351, 0.5487),
}
# Newman and Raju's H F at the deepest and the surface point.
_BENDING = {
    (0.2, 0.2): (0.8983, 0.5446),
    (0.4, 0.4): (0.6356, 0.7632),
    (0.6, 0.4): (0.5702, 0.8700),
    (1.0, 0.2): (0.7658, 1.0623),
}


def weight_functions() -> list[Benchmark]:
    records, u = [], weight_function.FRACTIONS
    for table in (_ASME, _BENDING):
        for (aspect, relative), references in table.items():
            unit = math.sqrt(math.pi / MM_PER_M / newman_raju.shape_factor(aspect))
            weights = weight_function.weights(1.0, 1 / aspect, 1 / relative) / unit
            if table is _ASME:
                computed = {"G2": weights[0] @ u**2, "G3": weights[0] @ u**3}
                percent, source = 3, "ASME XI Appendix A, as transcribed in ffseval"
            else:
                deepest, surface = weights @ (1 - 2 * relative * u)
                computed = {"bending, deepest": deepest, "bending, surface": surface}
                percent, source = 5, "Newman and Raju (1984)"
            for (what, value), reference in zip(computed.items(), references, strict=True):
                name = f"Weight function, a/c = {aspect}, a/t = {relative}: {what}"
                records.append(within_percent(name, reference, value, percent, source))
    return records
