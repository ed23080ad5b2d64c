"""Random networks. Durations and demands are up to 10, except for those of giant activities."""

import math
import random
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from problems.core.options import recipe_setting, setting
from problems.network import tables
from problems.network.activities import Activity, Link, Mode, Network, Resource
from problems.network.generator import Precedence, predecessors_of
from problems.network.graph import graph_of
from problems.network.paths import Paths
from problems.network.planning import Rules, as_planned
from problems.tables.table import Table, Tables

_GIANT_DURATION, _GIANT_DEMAND = 3, 10  # how many times as large as those of other activities

_SHAPES: dict[str, dict[str, object]] = {
    "standard": {},
    "wide": {"width": 50},
    "chains": {"precedence": "chains", "width": 4, "allowance": 1.3},
    "stages": {"precedence": "stages", "allowance": 1.3},
    "loose": {"allowance": 3.0},
    "giants": {"giants": 0.1},
    "planned": {"rules": "planned", "allowance": 1.3},
}


@dataclass(frozen=True)
class GeneratorOptions:
    shape: Literal["standard", "wide", "chains", "stages", "loose", "giants", "planned"] = (
        recipe_setting(_SHAPES, "a family of instances, which presets the other settings")
    )
    activities: int = setting(100, "activities", 1, tables.MOST_ACTIVITIES)
    resources: int = setting(2, "resources", 1, 100)
    width: int = setting(10, "about how many activities precedence lets run side by side", 1)
    precedence: Precedence = setting("random", "how activities are linked")
    allowance: float = setting(1.0, "the deadline, in lengths of the critical path", 1, 100)
    giants: float = setting(0.0, "share of activities that are far longer and heavier", 0, 1)
    rules: Rules = setting("plain", "planned adds lags, limits and summaries")


def generate(options: GeneratorOptions, seed: int) -> Tables:
    rng = random.Random(seed)
    activities = tuple(
        Activity(
            f"A{at + 1}",
            (_mode(options, rng),),
            tuple(map(Link, predecessors_of(rng, at, options.width, options.precedence))),
        )
        for at in range(options.activities)
    )
    resources = tuple(Resource(f"R{at + 1}", None) for at in range(options.resources))
    network = Network(activities, resources)
    if options.rules == "planned":
        network = as_planned(network, [each.modes[0] for each in activities], rng)
    if options.allowance == 1:
        return tables.write(network)
    critical = Paths.of(graph_of(network)).length
    deadline = math.ceil(Decimal(repr(options.allowance)) * critical)
    terms = Table(("setting", "value"), [("deadline", deadline)])
    return Tables({**tables.write(network).named, "settings": terms})


def _mode(options: GeneratorOptions, rng: random.Random) -> Mode:
    is_giant = options.giants and rng.random() < options.giants
    longer, heavier = (_GIANT_DURATION, _GIANT_DEMAND) if is_giant else (1, 1)
    demands = tuple(Decimal(rng.randint(0, 10 * heavier)) for _ in range(options.resources))
    return Mode(rng.randint(1, 10 * longer), demands)
