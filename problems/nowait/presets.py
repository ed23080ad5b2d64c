"""The default preset, and the published GA.

`hga` is from Bożejko and Makuchowski, "Solving the No-Wait Job-Shop Problem by Using Genetic
Algorithm with Automatic Adjustment".
"""

from problems.core.protocol import MEMETIC, Preset
from problems.nowait.search.gaps import MOST_JOBS

_POOL_GENES, _LARGEST_POOL = 8_000_000, 400_000
_EVOLVED_UP_TO = 150  # in a shop with more jobs, a population adds nothing to the beams

PRESETS = {
    "auto": Preset(
        "ever wider beams in layers, and between them a few schedules whose ends are regrown",
        MEMETIC
        | {
            "population": 4,
            "local_search": 10,
            "epoch_generations": 1,
            "settle_after": 0,  # the beams start afresh, and need the best schedule
            "layers": "auto",
            "attempts": "auto",
        },
    ),
    "hga": Preset(
        "the self-adjusting GA, which mutates only clones",
        {
            "population": 20,
            "elite": 0,
            "selection": "roulette",
            "scaling": "linear",
            "pressure": 5,
            "crossover": "lx",
            "mutation": "swap",
            "duplicates": "blind",
        },
        generations=10_000,
    ),
}


def sized(name: str, jobs: int) -> Preset:
    """Fit a preset to the instance. The pool of `auto` is as large as a message can afford."""
    if name != "auto":
        return PRESETS[name]
    preset = PRESETS[name].but(pool_size=min(_POOL_GENES // jobs, _LARGEST_POOL))
    if jobs <= MOST_JOBS:  # iterated greedy search needs long walks
        return preset.but(local_search=60)
    return preset if jobs <= _EVOLVED_UP_TO else preset.but(attempts=2)
