"""The failure map's rule, against the formulas of Watanuki (2021), chapter 4."""

import pytest

from ringfem._case.material import Material
from ringfem._fatigue.failure_map import assess


@pytest.mark.parametrize(("ratio", "limit"), [(0.8, 13.0), (0.0, 4.43), (-5.0, 3.58), (-50.0, 2.6)])
def test_the_verdict_changes_at_the_limit_line(ratio, limit):
    for factor, verdict in ((0.999, "arrest"), (1.001, "growth")):
        point = assess(factor * limit, factor * limit * ratio, Material())
        assert (point.verdict, point.utilization) == (verdict, pytest.approx(factor))
