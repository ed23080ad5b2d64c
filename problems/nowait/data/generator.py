"""Random shops.

With the defaults, each job visits each machine once in a random order, as in Taillard, "Benchmarks
for Basic Scheduling Problems".
"""

import random
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from problems.core.options import recipe_setting, setting
from problems.nowait.data.instance import MOST_JOBS, Instance, Job, Operation

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "flow": {"flow": 1.0},
    "sparse": {"visits": 0.3},
    "bottleneck": {"bottleneck": 4.0},
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal["standard", "flow", "sparse", "bottleneck"] = recipe_setting(
        _SHAPES, "a family of instances, which presets the other settings"
    )
    jobs: int = setting(20, "jobs", 1, MOST_JOBS)
    machines: int = setting(10, "machines", 1, 100)
    longest: int = setting(99, "longest duration of an operation", 1)
    visits: float = setting(1.0, "share of the machines that a job visits", 0, 1)
    flow: float = setting(0.0, "share of the jobs that visit them in one common order", 0, 1)
    bottleneck: float = setting(1.0, "how many times as long the middle machine takes", 1, 100)


def generate(options: GeneratorOptions, seed: int) -> Instance:
    rng = random.Random(seed)

    def operation(machine: int) -> Operation:
        slower = options.bottleneck if machine == options.machines // 2 else 1
        duration = round(slower * rng.randint(1, options.longest))
        return Operation(f"M{machine + 1}", Decimal(duration))

    def route() -> tuple[Operation, ...]:
        length = max(round(options.visits * options.machines), 1)
        machines = rng.sample(range(options.machines), length)
        if options.flow and rng.random() < options.flow:
            machines.sort()
        return tuple(map(operation, machines))

    return Instance(tuple(Job(f"J{number + 1}", route()) for number in range(options.jobs)))
