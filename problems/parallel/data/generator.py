"""Random instances, by default as in section 5.3.1 of Sivrikaya-Şerifoğlu's thesis.

Half the machines are new and half are old, and the old ones are slower at both work and setups.
Times are rounded to integers, and a machine's first setup is drawn like any other.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import fmean
from typing import Literal

from problems.core.amounts import MOST_DECIMALS
from problems.core.options import recipe_setting, setting
from problems.parallel.data.instance import FIRST, MOST_MACHINES, Instance, Job, Weights

_SHORTEST = 0.2  # of the longest duration
_SLOWER_WORK = 1.1, 1.2
_SLOWER_SETUP = 1.2, 1.4
_USED_SETUP = 0.2  # about how long the setups of a good sequence are, in longest setups
_SPREAD = 0.5, 1.5  # in mean due dates
_HEAVIEST = 9

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "one-machine": {
        "machines": 1,
        "longest": 150,
        "setup": 150,
        "due": "spread",
        "earliness": 0.0,
        "weighted": True,
    },
    "common-due": {"machines": 1, "setup": 0, "due": "common", "earliness": 0.5, "weighted": True},
    "many-machines": {"jobs": 120, "machines": 24, "due": "spread", "weighted": True},
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal["standard", "one-machine", "common-due", "many-machines"] = recipe_setting(
        _SHAPES, "a family of instances, which presets the other settings"
    )
    jobs: int = setting(40, "jobs", 1, 4000)
    machines: int = setting(4, "machines, half of them old", 1, MOST_MACHINES)
    longest: int = setting(20, "longest duration on a new machine", 1, 10_000)
    setup: int = setting(8, "longest setup on a new machine (A_max); 0 is none", 0, 10_000)
    due: Literal["after-ready", "spread", "common"] = setting(
        "after-ready", "due dates; unless they follow ready times, all jobs are ready at 0"
    )
    allowance: float = setting(0.5, "mean spread or common due date, in machine loads", 0, 100)
    earliness: float = setting(0.25, "weight of earliness; tardiness weighs the rest of 1", 0, 1)
    weighted: bool = setting(False, "whether each job multiplies each weight by 0 to 9")

    @property
    def weights(self) -> Weights:
        earliness = round(Decimal(repr(self.earliness)), MOST_DECIMALS)
        return Weights(earliness, 1 - earliness)


def generate(options: GeneratorOptions, seed: int) -> Instance:
    rng = random.Random(seed)
    names = [f"J{number + 1}" for number in range(options.jobs)]
    machines = {
        f"M{number + 1}": "new" if 2 * number < options.machines else "old"
        for number in range(options.machines)
    }
    types = list(dict.fromkeys(machines.values()))
    shortest = max(round(_SHORTEST * options.longest), 1)
    times = {"new": [rng.randint(shortest, options.longest) for _ in names]}
    times["old"] = [round(time * rng.uniform(*_SLOWER_WORK)) for time in times["new"]]
    setups = _setups(options, rng)

    if options.due == "after-ready":
        dates = _dates_after_ready(options, times["old"], setups["old"], rng)
    else:
        dates = _dates_by_load(options, times["new"], rng)
    jobs = [
        Job(name, Decimal(ready), Decimal(due), {kind: Decimal(times[kind][at]) for kind in types})
        for at, (name, (ready, due)) in enumerate(zip(names, dates, strict=True))
    ]
    if options.weighted:
        jobs = [_weighted(job, options.weights, rng) for job in jobs]

    amounts = [Decimal(time) for time in range(2 * options.setup + 1)]
    rows = {
        (kind, before): tuple(amounts[time] for time in row)
        for kind in (types if options.setup else ())
        for before, row in zip([FIRST, *names], setups[kind], strict=True)
    }
    return Instance(tuple(jobs), machines, rows)


def _setups(options: GeneratorOptions, rng: random.Random) -> dict[str, list[list[int]]]:
    """For each type, the first setups and then a row for each job before."""
    lengths = range(min(options.setup, 1), options.setup + 1)
    new = [rng.choices(lengths, k=options.jobs) for _ in range(options.jobs + 1)]
    for index in range(options.jobs):
        new[index + 1][index] = 0
    old = [[round(time * rng.uniform(*_SLOWER_SETUP)) for time in row] for row in new]
    return {"new": new, "old": old}


def _dates_after_ready(
    options: GeneratorOptions, durations: list[int], setups: list[list[int]], rng: random.Random
) -> Iterator[tuple[int, int]]:
    """Jobs arrive about as fast as they can be done, and each is due soon after it arrives."""
    slack = fmean(durations) + sum(map(sum, setups)) / options.jobs**2
    latest_ready = max(int(slack * (options.jobs / options.machines - 1)), 0)
    for duration, column in zip(durations, zip(*setups, strict=True), strict=True):
        ready = rng.randint(0, latest_ready)
        yield ready, ready + max(column) + duration + round(slack)


def _dates_by_load(
    options: GeneratorOptions, durations: list[int], rng: random.Random
) -> Iterator[tuple[int, int]]:
    load = (sum(durations) + _USED_SETUP * options.setup * options.jobs) / options.machines
    for _ in durations:
        factor = rng.uniform(*_SPREAD) if options.due == "spread" else 1
        yield 0, round(factor * options.allowance * load)


def _weighted(job: Job, common: Weights, rng: random.Random) -> Job:
    earliness, tardiness = (weight * rng.randint(0, _HEAVIEST) for weight in common)
    return replace(job, earliness=earliness, tardiness=tardiness)
