"""Random projects like those of PSPLIB: a slower mode demands less, and capacity is scarce."""

import random
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from problems.core.options import recipe_setting, setting
from problems.network import tables
from problems.network.activities import Activity, Link, Mode, Network, Resource
from problems.network.generator import Precedence, predecessors_of
from problems.network.planning import Rules, as_planned
from problems.tables.table import Table, Tables

_MOST = 10  # the largest duration or demand

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "wide": {"width": 60},
    "chains": {"precedence": "chains", "width": 6},
    "stages": {"precedence": "stages"},
    "bottleneck": {"capacity": 45, "bottleneck": 0.3},
    "modes": {"modes": 3, "resources": 2, "budgets": 2},
    "planned": {"rules": "planned"},
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal["standard", "wide", "chains", "stages", "bottleneck", "modes", "planned"] = (
        recipe_setting(_SHAPES, "a family of instances, which presets the other settings")
    )
    activities: int = setting(60, "activities", 1, tables.MOST_ACTIVITIES)
    modes: int = setting(1, "modes of each activity", 1, _MOST)
    resources: int = setting(4, "renewable resources", 1, 100)
    budgets: int = setting(0, "non-renewable resources", 0, 100)
    width: int = setting(10, "about how many activities precedence lets run side by side", 1)
    capacity: int = setting(20, "mean capacity of a renewable resource; demands reach 10", _MOST)
    precedence: Precedence = setting("random", "how activities are linked")
    bottleneck: float = setting(1.0, "share of its capacity that the first resource keeps", 0, 1)
    rules: Rules = setting("plain", "planned adds lags, limits, summaries and absences")


def generate(options: GeneratorOptions, seed: int) -> Tables:
    """Each budget is what one random choice of modes uses.

    The payment is three times their cost.
    """
    rng = random.Random(seed)
    activities = tuple(
        Activity(
            f"A{at + 1}",
            _modes(rng, options),
            tuple(map(Link, predecessors_of(rng, at, options.width, options.precedence))),
        )
        for at in range(options.activities)
    )
    feasible_modes = [max(rng.choices(activity.modes, k=2)) for activity in activities]
    spread = min(options.capacity // 5, options.capacity - _MOST)
    capacities = [options.capacity + rng.randint(-spread, spread) for _ in range(options.resources)]
    capacities[0] = max(round(options.bottleneck * capacities[0]), _MOST)
    renewables = [Resource(f"R{at + 1}", Decimal(most)) for at, most in enumerate(capacities)]
    budgets = [
        Resource(
            f"N{at + 1}",
            Decimal(sum(mode.demands[options.resources + at] for mode in feasible_modes)),
            False,
        )
        for at in range(options.budgets)
    ]
    network = Network(activities, (*renewables, *budgets))
    if options.rules == "planned":
        network = as_planned(network, feasible_modes, rng)
    spend = sum(mode.duration * sum(mode.demands[: options.resources]) for mode in feasible_modes)
    terms = Table(("setting", "value"), [("payment", 3 * spend)])
    return Tables({**tables.write(network).named, "settings": terms})


def _modes(rng: random.Random, options: GeneratorOptions) -> tuple[Mode, ...]:
    def demands() -> list[int]:
        is_used = rng.random() < 0.75
        return sorted((is_used * rng.randint(1, _MOST) for _ in range(options.modes)), reverse=True)

    durations = sorted(rng.randint(1, _MOST) for _ in range(options.modes))
    columns = [demands() for _ in range(options.resources + options.budgets)]
    return tuple(
        Mode(duration, tuple(map(Decimal, row)))
        for duration, *row in zip(durations, *columns, strict=True)
    )
