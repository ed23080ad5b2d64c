"""Random plants for capital goods: components have long routes, assemblies short ones."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from problems.assembly.data.instance import Instance, Operation, Part
from problems.core.options import recipe_setting, setting

_SUBASSEMBLY_SHARE = 0.7

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "deep": {"levels": 6, "components": 2, "route": 2, "machines": 6},
    "flat": {"products": 20, "levels": 2, "components": 5, "route": 3, "machines": 6},
    "bottleneck": {"bottleneck": 0.3},
    "tight": {"slack": 0.3},
    "loose": {"slack": 3.0},
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal["standard", "deep", "flat", "bottleneck", "tight", "loose"] = recipe_setting(
        _SHAPES, "a family of instances, which presets the other settings"
    )
    products: int = setting(5, "products", 1, 2000)
    machines: int = setting(12, "machines", 1, 1000)
    levels: int = setting(4, "most levels in a product's structure", 1, 6)
    components: int = setting(3, "most parts that go into one part", 1, 5)
    route: int = setting(10, "most operations on a part that has no components", 1, 20)
    slack: float = setting(1.0, "latest due date, in loads of the busiest machine", 0, 100)
    bottleneck: float = setting(0.0, "share of the operations moved to the first machine", 0, 1)


def generate(options: GeneratorOptions, seed: int) -> Instance:
    rng = random.Random(seed)

    def operation() -> Operation:
        times = rng.randint(1, 6), rng.randint(6, 60), rng.randint(0, 6)
        is_moved = options.bottleneck and rng.random() < options.bottleneck
        machine = 1 if is_moved else rng.randint(1, options.machines)
        return Operation(f"M{machine}", *(Decimal(10 * t) for t in times))

    def grow(name: str, parent: str | None, levels: int) -> Iterator[Part]:
        is_assembly = levels > 1 and (parent is None or rng.random() < _SUBASSEMBLY_SHARE)
        length = rng.randint(1, min(2, options.route) if is_assembly else options.route)
        yield Part(name, parent, None, tuple(operation() for _ in range(length)))
        for number in range(rng.randint(1, options.components) if is_assembly else 0):
            yield from grow(f"{name}.{number + 1}", name, levels - 1)

    products = [f"P{number + 1}" for number in range(options.products)]
    parts = [part for name in products for part in grow(name, None, options.levels)]
    loads: Counter[str] = Counter()
    for step in (step for part in parts for step in part.route):
        loads[step.machine] += int(step.hold)
    latest = options.slack * max(loads.values())
    dues = {name: Decimal(10 * round(latest * rng.uniform(0.4, 1) / 10)) for name in products}
    dated = tuple(replace(part, due=dues.get(part.name)) for part in parts)
    return Instance(dated, dict.fromkeys(loads, Decimal(0)))
