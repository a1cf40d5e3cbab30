"""Cases that several test files share."""

from pathlib import Path

import ringfem

ROOT = Path(__file__).parents[1]
NU206 = ROOT / "studies" / "nu206.toml"


def case(**values):
    """Test 10 with some keys changed: case(housing__gap=0.2)."""
    return ringfem.load_case(NU206, {key.replace("__", "."): v for key, v in values.items()})


def inner_ring(interference, **values):
    """The NU206 with a 1 mm crack in its inner ring."""
    own = {"defect__ring": "inner", "defect__depth": 1.0, "housing": None}
    return case(**own | values, shaft__interference=interference)


def gearbox(**values):
    """An NJ2326 with a 2 mm crack in its inner ring."""
    diameters = {"bore": 130, "inner_raceway_diameter": 167, "outer_raceway_diameter": 247}
    rollers = {"rollers": 14, "roller_length": 62, "clearance": 0.07}
    tables = {
        "bearing": {**diameters, "outside_diameter": 280, **rollers},
        "load": {"radial": 100_000, "speed": 1500},
        "shaft": {"interference": 0.04},
        "defect": {"ring": "inner", "depth": 2},
        "growth": {"coefficient": 1e-11, "exponent": 3},
    }
    return ringfem.load_case(tables, {key.replace("__", "."): v for key, v in values.items()})


def solve(**values):
    return ringfem.analyze(case(**values))


def warns(result, words):
    return any(words in warning for warning in result.warnings)
