"""The default preset, and two published GAs.

Both are from Sivrikaya-Şerifoğlu's thesis, "A New Uniform Order-Based Crossover Operator for
Genetic Algorithm Applications to Multi-Component Combinatorial Optimization Problems", section 4.
"""

from problems.core.protocol import Preset
from problems.project.search.niches import VARIED_UP_TO

_FLAT_UP_TO = 100  # projects with up to this many activities are searched without layers

_THESIS = {
    "population": 140,
    "elite": 0.136,  # 19 of 140
    "selection": "roulette",
    "scaling": "window",
    "crossover_rate": 0.65,
    "mutation": "reposition",
    "mutations_per_child": 0.5,
    "redraw_rate": 0.05,
    "scheduler": "delaying",
}

PRESETS = {
    "auto": Preset(
        "a varied population whose every child is improved forward and backward",
        {
            "population": 200,
            "survival": "best",
            "offspring": 50,
            "selection": "uniform",
            "duplicates": "discard",
            "crossover": "lrx",
            "local_search": 1,
            "mutation": "reposition",
            "mutations_per_child": 1,
            "migrants": 30,
            "leavers": "random",
            "restart_after": 200,
        },
    ),
    "mcuox": Preset(
        "the thesis's GA, whose crossover keeps precedence",
        _THESIS | {"crossover": "mcuox"},
        generations=240,
    ),
    "pmx": Preset(
        "its baseline: the same GA with PMX and repair",
        _THESIS | {"crossover": "pmx"},
        generations=240,
    ),
}


def sized(name: str, activities: int) -> Preset:
    """Fit `auto` to the instance.

    Larger projects use layers, and the largest a small population.
    """
    if name != "auto" or activities <= _FLAT_UP_TO:
        return PRESETS[name]
    if activities <= VARIED_UP_TO:  # the GA gets most of the time, and the beam the rest
        return PRESETS[name].but(
            layers="auto",
            attempts="auto",
            pool_size=4000,
            epoch_generations=70,
            migrants=60,
            restart_after=400,
        )
    population = max(200 * VARIED_UP_TO // activities, 4)
    return PRESETS[name].but(
        population=population,
        offspring=population // 4,
        migrants=population // 7 + 1,
        selection="tournament",
        restart_after=0,
        subproblems="auto",
        layers="auto",
        attempts="auto",
        pool_size=8_000_000 // activities,
    )
