"""The default preset, and two published GAs.

Both are from Sivrikaya-Şerifoğlu's thesis, "A New Uniform Order-Based Crossover Operator for
Genetic Algorithm Applications to Multi-Component Combinatorial Optimization Problems", section 5.
"""

from dataclasses import replace

from problems.core.protocol import MEMETIC, Preset
from problems.parallel.search.arrays import Plant
from problems.parallel.search.focus import MOST_MACHINES

_THESIS = {
    "timing": "by-weights",
    "selection": "roulette",
    "scaling": "window",
    "mutation": "swap",
    "mutations_per_child": 0.6,
    "redraw_rate": 0.01,
}
_MCUOX = _THESIS | {"crossover": "mcuox"}

_LEAST_PATIENCE, _SQUARED_JOBS_PER_GENERATION = 8, 400
_CROSSED_UP_TO = 100  # jobs

PRESETS = {
    "auto": Preset(
        "a small population whose every child is improved, a stretch of time after another",
        MEMETIC
        | {
            "population": 2,
            "local_search": 40,
            "stints": 2,
            "tournament": 4,
            "subproblems": "auto",
        },
    ),
    "mcuox": Preset(
        "the thesis's GA",
        _MCUOX
        | {"population": 90, "elite": 0.1, "crossover_rate": 0.65, "mutations_per_child": 0.4},
        generations=380,
    ),
    "mutation-only": Preset(
        "the thesis's baseline, with no crossover",
        _THESIS | {"population": 110, "elite": 0.082},
        generations=400,
    ),
}

BACKWARD_FORWARD = {
    "mcuox": replace(
        PRESETS["mcuox"],
        settings=_MCUOX | {"population": 100, "elite": 0.08, "crossover_rate": 0.4},
        generations=400,
    ),
    "mutation-only": replace(
        PRESETS["mutation-only"], settings=_THESIS | {"population": 100, "elite": 0.09}
    ),
}
"""The thesis's settings for plants in which tardiness weighs more than earliness."""


def sized_auto(plant: Plant) -> Preset:
    """Fit `auto` to the instance. With more jobs, an island takes longer to try all windows.

    Crossover pays where a short search can mend the whole of a child.
    """
    jobs = len(plant.due)
    if plant.earliness_is_free and jobs <= _CROSSED_UP_TO and len(plant.kind) <= MOST_MACHINES:
        return PRESETS["auto"].but(
            population=8,
            selection="uniform",
            crossover="lrx",
            local_search=2,
            stints=1,
            settle_after=200,
        )
    patience = max(jobs**2 // _SQUARED_JOBS_PER_GENERATION, _LEAST_PATIENCE)
    return PRESETS["auto"].but(settle_after=patience)
