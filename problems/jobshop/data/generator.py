"""Random shops, from the classical one to a factory with changeovers, due dates and downtime.

With the defaults, each job visits each machine once in a random order, as in Taillard, "Benchmarks
for Basic Scheduling Problems".
"""

import random
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from problems.core.options import recipe_setting, setting
from problems.jobshop.data.instance import (
    EVERY_MACHINE,
    MOST_JOBS,
    Alternative,
    Instance,
    Interval,
    Job,
    Operation,
)

_SLOWEST = 1.5  # the most by which another machine of a work centre is slower
_WEIGHTS = 1, 2, 2, 2, 4
_STOPS = 3  # on each machine

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "flow": {"flow": 1.0},
    "flexible": {"machines": 5},
    "changeovers": {"families": 6, "setup": 150},
    "due-dates": {"due": 1.5},
    "bottleneck": {"bottleneck": 3.0, "due": 2.0, "releases": 0.5},
    "factory": {
        "machines": 3,
        "visits": 0.6,
        "families": 6,
        "due": 1.5,
        "releases": 0.7,
        "downtime": 0.08,
    },
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal[
        "standard", "flow", "flexible", "changeovers", "due-dates", "bottleneck", "factory"
    ] = recipe_setting(_SHAPES, "a family of instances, which presets the other settings")
    jobs: int = setting(20, "jobs", 1, MOST_JOBS)
    centres: int = setting(10, "work centres", 1, 1000)
    machines: int = setting(1, "most machines in a work centre, each of its own speed", 1, 20)
    visits: float = setting(1.0, "share of the work centres that a job visits", 0, 1)
    flow: float = setting(0.0, "share of the jobs that visit them in one common order", 0, 1)
    longest: int = setting(99, "longest duration of an operation on its fastest machine", 1)
    families: int = setting(0, "families, between which machines change over; 0 is none", 0, 1000)
    setup: int = setting(50, "longest changeover", 1)
    due: float = setting(0.0, "a job is due after this multiple of its work; 0 is never", 0, 1000)
    releases: float = setting(0.0, "share of the busiest centre's load in which jobs arrive", 0, 10)
    downtime: float = setting(0.0, "share of that load for which each machine is down", 0, 1)
    bottleneck: float = setting(1.0, "how many times as long the middle centre takes", 1, 100)


def generate(options: GeneratorOptions, seed: int) -> Instance:
    rng = random.Random(seed)
    sizes = [rng.randint(1, options.machines) for _ in range(options.centres)]
    centres = [
        [f"M{number + 1}" + chr(ord("a") + at) * (size > 1) for at in range(size)]
        for number, size in enumerate(sizes)
    ]
    families = [f"F{number + 1}" for number in range(options.families)]
    jobs = [
        Job(f"J{number + 1}", _route(options, centres, rng.choice(families or [""]), rng))
        for number in range(options.jobs)
    ]
    load = options.jobs * max(options.visits, 1 / options.centres) * (options.longest + 1) / 2
    load /= 1 if options.machines == 1 else 1.5
    load *= options.bottleneck
    times = {
        (before, after): Decimal(rng.randint((options.setup + 3) // 4, options.setup))
        for before in families
        for after in families
        if before != after
    }
    machines = {machine: 1 for centre in centres for machine in centre}
    length = round(options.downtime * load / _STOPS)
    return Instance(
        tuple(_with_dates(job, options, load, rng) for job in jobs),
        machines,
        {EVERY_MACHINE: times} if times else {},
        {machine: _stops(length, load, rng) for machine in machines if length},
    )


def _route(
    options: GeneratorOptions, centres: list[list[str]], family: str, rng: random.Random
) -> tuple[Operation, ...]:
    """Work at a centre of several machines takes longer, so that all are about equally busy."""
    visited = rng.sample(range(len(centres)), max(round(options.visits * len(centres)), 1))
    route = []
    for number in sorted(visited) if rng.random() < options.flow else visited:
        centre = centres[number]
        time = rng.randint(1, options.longest) * (1 if options.machines == 1 else len(centre) / 1.5)
        time *= options.bottleneck if number == len(centres) // 2 else 1
        speeds = [1.0, *(rng.uniform(1, _SLOWEST) for _ in centre[1:])]
        rng.shuffle(speeds)
        alternatives = (
            Alternative(machine, Decimal(max(round(time * speed), 1)), family)
            for machine, speed in zip(centre, speeds, strict=True)
        )
        route.append(Operation(tuple(alternatives)))
    return tuple(route)


def _with_dates(job: Job, options: GeneratorOptions, load: float, rng: random.Random) -> Job:
    job = replace(job, release=Decimal(round(rng.uniform(0, options.releases * load))))
    if not options.due:
        return job
    due = job.release + round(options.due * float(sum(step.shortest for step in job.route)))
    return replace(job, due=due, weight=Decimal(rng.choice(_WEIGHTS)))


def _stops(length: int, load: float, rng: random.Random) -> tuple[Interval, ...]:
    starts = (round((number + rng.random()) * load / _STOPS) for number in range(_STOPS))
    return tuple((Decimal(start), Decimal(start + length)) for start in starts)
