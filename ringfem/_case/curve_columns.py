"""The columns of the curves that both a case file and a closed-form command read."""

from ringfem._input.schema import Number
from ringfem._input.tables.columns import Column
from ringfem._input.units import M_PER_CYCLE, MM, MPA, MPA_SQRT_M

STRESS = Number(MPA, at_least=-1e4, at_most=1e4)
RATE = Number(M_PER_CYCLE, above=0, at_most=1)

# A bare depth in the hundreds is most likely in µm, and such a ΔK in MPa√mm.
DEPTH = Column(Number(MM, at_least=0, at_most=1e5), usual=(0, 100))

RESIDUAL_STRESS = {"depth": DEPTH, "stress": Column(STRESS, aliases=("residual_stress",))}
GROWTH_RATES = {
    "delta_k": Column(
        Number(MPA_SQRT_M, above=0, at_most=1e4), aliases=("dK", "delta_k_eff"), usual=(0, 300)
    ),
    "rate": Column(RATE, aliases=("da/dN", "growth_rate"), usual=(0, 1e-2)),
}
