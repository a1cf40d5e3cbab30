"""Seeded, realistic bearings of every kind, for the benchmark and for the property tests."""

import math

import numpy as np

SHAPES = ("through", "semi-elliptical", "through", "slit", "through")


def random_bearings(count=100, seed=2021, largest_bore=1000.0):
    """Cases as dictionaries. Rings, distributions, defects and fits take turns."""
    random = np.random.default_rng(seed)
    return [_case(random, number, largest_bore) for number in range(count)]


def _case(random, number, largest_bore):
    def between(low, high):
        return math.exp(random.uniform(math.log(low), math.log(high)))

    bearing = _bearing(random, between(20, largest_bore), thin=number % 25 >= 21)
    bore, inner, outer, outside = list(bearing.values())[:4]
    roller = (outer - inner) / 2
    # The static load rating of ISO 76.
    rating = 44 * (1 - 2 * roller / (outer + inner)) * bearing["rollers"] * roller
    load = {"radial": round(between(0.03, 0.3) * rating * bearing["roller_length"])}
    if number // 2 % 2:
        load["distribution"] = "flexible-ring"
    if random.random() < 0.2:
        load["roller"] = "elastic"

    ring, loose = ("inner", "outer")[number % 2], random.random() < (0.25, 0.7)[number % 2]
    shaft = {"interference": round(bore * between(2e-4, 1e-3) * (-1 if loose else 1), 4)}
    housing = {"gap": round(outside * (between(1e-4, 2e-3) if loose else -between(3e-5, 2e-4)), 4)}
    if random.random() < 0.2:
        shaft["bore"] = round(0.6 * bore, 1)
        housing |= {"outside_diameter": round(1.4 * outside), "youngs_modulus": 110_000}
    seats = {"shaft": shaft} if ring == "inner" else {"housing": housing}
    if "distribution" in load and random.random() < 0.2:
        seats = {"shaft": shaft | {"interference": abs(shaft["interference"])}, "housing": housing}

    wall = (inner - bore if ring == "inner" else outside - outer) / 2
    defect = {
        "ring": ring,
        "shape": SHAPES[number // 4 % 5],
        "depth": round(wall * between(0.02, 0.5), 3),
    }
    if defect["shape"] == "slit":
        defect["width"] = round(min(defect["depth"] / 2, roller / 8), 3)
    if defect["shape"] == "semi-elliptical":
        defect["length"] = round(
            min(defect["depth"] * between(2, 6), bearing["roller_length"] / 2), 3
        )
        defect["method"] = str(random.choice(["sqrt-area", "weight-function"]))
    elif random.random() < 0.2:
        defect["inclination"] = round(random.uniform(-45, 45))
    if defect["shape"] == "through" and random.random() < 0.3:
        defect["faces"] = "contact"
    return {"bearing": bearing, "load": load, **seats, "defect": defect}


def _bearing(random, bore, thin):
    """The proportions of the catalog series, or of a large thin-section bearing."""
    if thin:
        section, share = bore * random.uniform(0.02, 0.09) + 2, random.uniform(0.3, 0.5)
    else:
        section, share = bore**0.87 * random.uniform(0.55, 1.1), random.uniform(0.48, 0.56)
    roller, wall = round(share * section, 1), round((1 - share) * section / 2, 1)
    bore = round(bore)
    pitch = bore + 2 * wall + roller
    return {
        "bore": bore,
        "inner_raceway_diameter": round(pitch - roller, 2),
        "outer_raceway_diameter": round(pitch + roller, 2),
        "outside_diameter": round(pitch + roller + 2 * wall, 2),
        "rollers": int(np.clip(random.uniform(0.75, 0.9) * math.pi * pitch / roller, 10, 200)),
        "roller_length": round(roller * random.uniform(1, 1.6), 1),
        "clearance": round(min((0.01 + 4e-4 * bore) * random.uniform(0.3, 1.2), roller / 20), 3),
    }
