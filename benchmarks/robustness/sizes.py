"""The sizes of the instances. They override the settings of a shape."""

Recipe = dict[str, object]

MID_SIZED: dict[str, dict[str, Recipe]] = {
    "maintenance": {"standard": {"units": 15, "periods": 26}},
    "levelling": {
        "standard": {"activities": 17, "width": 5},
        "wide": {"activities": 11},
        "chains": {"activities": 9},
        "stages": {"activities": 8, "width": 2},
        "loose": {"activities": 6, "allowance": 1.5},
        "giants": {"activities": 10, "width": 4},
    },
    "agv": {
        "standard": {"jobs": 7},
        "long-trips": {"jobs": 3},
        "balanced": {"jobs": 5},
        "bottleneck": {"jobs": 5},
    },
    "assembly": {
        "standard": {"products": 3, "levels": 3, "components": 2, "route": 4, "machines": 6},
        "deep": {"products": 3},
        "flat": {"products": 3},
    },
    "jobshop": {
        "standard": {"jobs": 10, "centres": 10},
        "flow": {"jobs": 9, "centres": 6},
        "flexible": {"jobs": 8, "centres": 5},
        "changeovers": {"jobs": 7, "centres": 5},
        "due-dates": {"jobs": 9, "centres": 7},
        "bottleneck": {"jobs": 9, "centres": 6, "due": 1.3},
        "factory": {"jobs": 7, "centres": 5},
    },
    "parallel": {"standard": {"jobs": 8}, "many-machines": {"jobs": 8, "machines": 4}},
    "project": {"standard": {"activities": 30}},
    "nowait": {"standard": {"jobs": 7}},
}
"""Instances that CP-SAT can mostly prove in seconds. A shape without an entry takes the first."""

LARGE: dict[str, dict[str, Recipe]] = {
    "maintenance": {"standard": {"units": 200, "periods": 104}},
    "levelling": {"standard": {"activities": 300}},
    "agv": {"standard": {"jobs": 40}},
    "assembly": {"standard": {"products": 12}, "deep": {"products": 25}, "flat": {"products": 40}},
    "jobshop": {"standard": {"jobs": 30}},
    "parallel": {"standard": {"jobs": 120}},
    "project": {"standard": {"activities": 200}},
    "nowait": {"standard": {"jobs": 40}},
}
"""Instances on which a longer run can still gain."""


def recipe_of(sizes: dict[str, Recipe], shape: str) -> Recipe:
    return {"shape": shape} | sizes.get(shape, sizes["standard"])
