"""The files of a sweep folder, and the columns of its table."""

from ringfem._input.units import MPA_SQRT_M, NO_UNIT

STUDY, TABLE, CURVES, CASES = "study.json", "table.csv", "curves.csv", "cases.sqlite"

VALUES = {
    "k_max": MPA_SQRT_M,
    "k_min": MPA_SQRT_M,
    "delta_k": MPA_SQRT_M,
    "stress_ratio": NO_UNIT,
    "delta_k_ii": MPA_SQRT_M,
    "utilization": NO_UNIT,
}
"""The numeric results with their units. They follow the swept keys, and the TEXTS follow them."""
JUDGED = ("assessment", "governing")
"""A folder of ringfem 0.1.0 lacks these columns."""
TEXTS = ("verdict", "status", "warnings", *JUDGED)
OK, NOT_SOLVED = "ok", "not solved"
SEPARATOR = " | "
"""Between the warnings of one case."""
