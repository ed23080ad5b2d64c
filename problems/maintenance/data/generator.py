"""Random fleets. A schedule is drawn first, and the load and the limits are fitted to it."""

import math
import random
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate
from typing import Literal

from problems.core.options import recipe_setting, setting
from problems.maintenance.data.instance import MOST_PERIODS, MOST_UNITS, Instance, Period, Unit

_SIZES = (20, 30, 50, 60, 75, 100, 130, 150, 200, 220, 300, 400, 500)
_GIANT = 1500, 3000

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "seasonal": {"season": 0.25},
    "giants": {"giants": 0.05},
    "long-outages": {"length": 3.0, "season": 0.02, "load": 0.55},
    "windows": {"windows": 1.0, "groups": 1.0},
    "few-crews": {"crews": True, "even": True},
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal["standard", "seasonal", "giants", "long-outages", "windows", "few-crews"] = (
        recipe_setting(_SHAPES, "a family of instances, which presets the other settings")
    )
    units: int = setting(100, "generating units", 1, MOST_UNITS)
    periods: int = setting(52, "periods of load", 1, MOST_PERIODS)
    windows: float = setting(0.0, "share of units with a window for their start", 0, 1)
    groups: float = setting(0.0, "share of units that try to join a group", 0, 1)
    crews: bool = setting(False, "whether crews are limited")
    even: bool = setting(False, "whether the drawn schedule is even, which leaves few spare crews")
    load: float = setting(0.66, "mean load, as a share of the installed capacity", 0, 1)
    season: float = setting(0.07, "share by which the load swings up and down in a year", 0, 1)
    length: float = setting(1.0, "how many times as long outages are", 0, 100)
    giants: float = setting(0.0, "share of units that are about ten times as large", 0, 1)


def generate(options: GeneratorOptions, seed: int) -> Instance:
    rng = random.Random(seed)
    out, crews = [Decimal(0)] * options.periods, [Decimal(0)] * options.periods
    planted = []
    for number in range(options.units):
        unit, outage = _random_unit(options, f"G{number + 1}", crews if options.crews else out, rng)
        planted.append((unit, outage))
        for period in outage:
            out[period - 1] += unit.capacity
            crews[period - 1] += unit.crew
    units = _join_groups(planted, options.groups, rng)
    installed = sum(unit.capacity for unit in units)
    periods = []
    for period in range(options.periods):
        season = options.load + options.season * math.cos(2 * math.pi * period / options.periods)
        load = Decimal(round(float(installed) * max(season + rng.uniform(-0.015, 0.015), 0)))
        crew = max(crews) if options.crews else None
        periods.append(Period(min(load, installed - out[period]), crew))
    return Instance(tuple(units), tuple(periods))


def _random_unit(
    options: GeneratorOptions, name: str, used: list[Decimal], rng: random.Random
) -> tuple[Unit, range]:
    """Draw a unit and its outage. `used` is the profile that an even schedule keeps level."""
    capacity = rng.choice(_SIZES) + rng.randrange(10)
    weeks = rng.uniform(1.5, 5) + capacity / 100
    if options.giants and rng.random() < options.giants:
        capacity = rng.randint(*_GIANT)
    duration = min(max(round(options.length * weeks * options.periods / 52), 1), options.periods)
    start = rng.randint(1, options.periods - duration + 1)
    if options.even:
        start = _quietest_start(used, duration)
    unit = Unit(name, Decimal(capacity), duration)
    if options.crews:
        unit = replace(unit, crew=Decimal(2 + capacity // 50))
    if rng.random() < options.windows:
        slack = options.periods // 4
        earliest, latest = start - rng.randint(0, slack), start + rng.randint(0, slack)
        unit = replace(unit, earliest=max(earliest, 1), latest=min(latest, options.periods))
    return unit, range(start, start + duration)


def _quietest_start(used: list[Decimal], duration: int) -> int:
    totals = [Decimal(0), *accumulate(used)]
    met = [end - start for start, end in zip(totals, totals[duration:], strict=False)]
    return 1 + met.index(min(met))


def _join_groups(planted: list[tuple[Unit, range]], share: float, rng: random.Random) -> list[Unit]:
    """Add units to a group in turn. A unit whose outage overlaps a member's starts a new group."""
    units, group, busy = [], 1, set[int]()
    for unit, outage in planted:
        if rng.random() < share:
            if busy.intersection(outage):
                group, busy = group + 1, set()
            busy.update(outage)
            unit = replace(unit, group=f"station {group}")
        units.append(unit)
    return units
