"""The record of one benchmark."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Benchmark:
    """A computed value beside its reference from outside ringfem.

    `tolerance` is absolute, in the unit of the reference. `source` names the reference.
    """

    name: str
    reference: float
    computed: float
    tolerance: float
    source: str
    passed: bool = field(init=False)

    def __post_init__(self) -> None:
        within = abs(self.computed - self.reference) <= self.tolerance
        object.__setattr__(self, "passed", bool(within))


def within_percent(
    name: str, reference: float, computed: float, percent: float, source: str
) -> Benchmark:
    tolerance = abs(reference) * percent / 100
    return Benchmark(name, float(reference), float(computed), float(tolerance), source)
