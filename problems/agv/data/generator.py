"""Random shops, by default as in section 3.2.1 of Sivrikaya-Şerifoğlu's thesis.

The part pools, the durations, the speed and the handling time are those of the thesis. Its layouts
are figures that the text does not give, so places are drawn at random along a one-way loop or on a
grid of two-way aisles.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean
from typing import Literal

from problems.agv.data.instance import MOST_PLACES, MOST_VEHICLES, Fleet, Instance, Operation
from problems.core.errors import InputError
from problems.core.options import recipe_setting, setting

_POOLS = {
    "first": "423 314 243 213 3421 421 124 324 132 1234 431",
    "second": "34 1234 124 12 134 13 123 23 24 14 234",
}
_POOL_MACHINES = 4
_MINUTES = 3, 15
_RANDOM_ROUTE = 3, 6
_METRES_PER_MINUTE = 40
_HANDLING = Decimal(1)  # half a minute to load, and as much to unload
_STATION = "LU"

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "long-trips": {"routes": "random", "machines": 8, "ratio": 1.0},
    "balanced": {"routes": "random", "machines": 6, "vehicles": 3, "layout": "grid", "ratio": 0.3},
    "large-fleet": {
        "routes": "random",
        "machines": 12,
        "vehicles": 8,
        "layout": "grid",
        "ratio": 1.0,
    },
    "bottleneck": {"routes": "random", "machines": 8, "ratio": 0.3, "bottleneck": 3.0},
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal["standard", "long-trips", "balanced", "large-fleet", "bottleneck"] = (
        recipe_setting(_SHAPES, "a family of instances, which presets the other settings")
    )
    jobs: int = setting(20, "jobs", 1, 3000)
    routes: Literal["first", "second", "random"] = setting(
        "first", "one of the thesis's part pools, or 3 to 6 random machines"
    )
    machines: int = setting(_POOL_MACHINES, "machines of random routes", 1, MOST_PLACES - 1)
    vehicles: int = setting(2, "vehicles", 1, MOST_VEHICLES)
    layout: Literal["loop", "grid"] = setting("loop", "a one-way loop, or two-way aisles")
    ratio: float = setting(0.125, "mean travel time over mean duration", 0, 100)
    bottleneck: float = setting(1.0, "how many times as long the first machine takes", 1, 100)

    def __post_init__(self) -> None:
        if self.routes != "random" and self.machines != _POOL_MACHINES:
            raise InputError(f"the part pools visit {_POOL_MACHINES} machines: set routes=random")

    @property
    def fleet(self) -> Fleet:
        return Fleet(self.vehicles, _HANDLING)


def generate(options: GeneratorOptions, seed: int) -> Instance:
    rng = random.Random(seed)
    operations = tuple(
        operation for job in range(options.jobs) for operation in _job(f"J{job + 1}", options, rng)
    )
    places = [_STATION, *(f"M{number + 1}" for number in range(options.machines))]
    distances = _distances(options.layout, places, rng)
    mean_distance = fmean(length for length in distances.values() if length)
    mean_time = options.ratio * fmean(operation.duration for operation in operations)

    def minutes(origin: str, place: str) -> Decimal:
        metres = distances[origin, place] / mean_distance * mean_time * _METRES_PER_MINUTE
        return Decimal(round(metres)) / _METRES_PER_MINUTE

    travel = {origin: {place: minutes(origin, place) for place in places} for origin in places}
    return Instance(operations, travel)


def _job(name: str, options: GeneratorOptions, rng: random.Random) -> Iterator[Operation]:
    if options.routes == "random":
        length = min(rng.randint(*_RANDOM_ROUTE), options.machines)
        route = rng.sample(range(1, options.machines + 1), length)
    else:
        route = list(map(int, rng.choice(_POOLS[options.routes].split())))
    origin = _STATION
    for number, machine in enumerate(route, start=1):
        duration = round(rng.randint(*_MINUTES) * (options.bottleneck if machine == 1 else 1))
        yield Operation(name, number, origin, f"M{machine}", Decimal(duration))
        origin = f"M{machine}"


def _distances(layout: str, places: list[str], rng: random.Random) -> dict[tuple[str, str], int]:
    side = 4 * len(places)
    spots = dict(zip(places, rng.sample(range(side * side), len(places)), strict=True))

    def distance(origin: int, place: int) -> int:
        if layout == "loop":
            return (place - origin) % (side * side)
        return abs(place // side - origin // side) + abs(place % side - origin % side)

    return {(one, other): distance(spots[one], spots[other]) for one in spots for other in spots}
