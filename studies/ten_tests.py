"""The ten NU206 tests of Watanuki (2021) as cases. As a script, it assesses them."""

import csv
from pathlib import Path
from typing import NamedTuple

import ringfem

HERE = Path(__file__).parent
# Depth and gap in mm. The first six defects are semicircular, the others run across the raceway.
DEPTHS = (0.05, 0.05, 0.10, 0.10, 0.15, 0.15, 1.0, 1.0, 1.8, 1.8)
GAPS = (0.5, 1.0, 0.5, 1.0, 0.5, 1.0, 0.2, 0.5, 0.2, 0.5)


class RingTest(NamedTuple):
    case: ringfem.Case
    k_max: float
    k_min: float
    outcome: str


def ten_tests() -> dict[int, RingTest]:
    lines = (HERE / "data" / "ring_tests.csv").read_text("utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    tests = {}
    for (number, k_max, k_min, outcome), depth, gap in zip(rows, DEPTHS, GAPS, strict=True):
        shape = "semi-elliptical" if int(number) <= 6 else "through"
        values = {"defect.shape": shape, "defect.depth": depth, "housing.gap": gap}
        case = ringfem.load_case(HERE / "nu206.toml", values)
        tests[int(number)] = RingTest(case, float(k_max), float(k_min), outcome)
    return tests


if __name__ == "__main__":
    print("Test  Mode I  Shear  Verdict  Assessment  Governed by  Outcome")
    for number, test in ten_tests().items():
        r = ringfem.analyze(test.case)
        shear = next(c.utilization for c in r.criteria if c.name == "shear")
        print(
            f"{number:4}  {r.utilization:6.2f}  {shear:5.2f}  {r.verdict:7}  {r.assessment:10}"
            f"  {r.governing:11}  {test.outcome}"
        )
