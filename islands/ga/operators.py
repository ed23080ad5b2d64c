"""The names of the GA's interchangeable operators."""

from enum import IntEnum, auto
from typing import NamedTuple


class Selection(IntEnum):
    SUS = auto()
    ROULETTE = auto()
    TOURNAMENT = auto()
    UNIFORM = auto()
    NONE = auto()


class Scaling(IntEnum):
    NONE = auto()
    SQUARED = auto()
    WINDOW = auto()
    LINEAR = auto()
    RANK = auto()


class Crossover(IntEnum):
    NONE = auto()
    ONE_POINT = auto()
    TWO_POINT = auto()
    UNIFORM = auto()
    LX = auto()
    RX = auto()
    LRX = auto()
    MX = auto()
    MCUOX = auto()
    PMX = auto()
    OX = auto()
    CX = auto()
    PBX = auto()
    MPX = auto()
    EERX = auto()
    MIXED = auto()
    RELINK = auto()


KEEP_PRECEDENCE = tuple(
    int(each)
    for each in (Crossover.LX, Crossover.RX, Crossover.LRX, Crossover.MCUOX, Crossover.RELINK)
)
"""The crossovers whose children need no repair, because they keep what both parents keep."""


class Mutation(IntEnum):
    NONE = auto()
    REDRAW = auto()
    STEP = auto()
    SHIFT = auto()
    ADJACENT_SWAP = auto()
    SWAP = auto()
    INSERT = auto()
    INVERT = auto()
    ADJACENT_TRIPLE = auto()
    TRIPLE = auto()
    ENHANCED_SWAP = auto()
    CENTRE_INVERT = auto()
    REPOSITION = auto()
    MIXED = auto()  # a random one from ADJACENT_SWAP to CENTRE_INVERT


class Repair(IntEnum):
    DELAY = auto()
    EXCHANGE = auto()
    EXCHANGE_NEAR = auto()


class Survival(IntEnum):
    GENERATIONAL = auto()
    BEST = auto()
    DIVERSE = auto()


class BestReplaces(IntEnum):
    NOBODY = auto()
    BEST = auto()
    WORST = auto()
    RANDOM = auto()


class Duplicates(IntEnum):
    KEEP = auto()
    DISCARD = auto()
    RANDOM = auto()
    FULL = auto()
    SINGLE = auto()
    BLIND = auto()


CHOICE_CROSSOVERS = (Crossover.ONE_POINT, Crossover.TWO_POINT, Crossover.UNIFORM)
CHOICE_MUTATIONS = (Mutation.REDRAW, Mutation.STEP, Mutation.SHIFT)
"""These operators are for spaces without an order. All the others are for spaces with one."""


class Operators(NamedTuple):
    """The settings that kernels read, as plain numbers. `Settings` explains each of them."""

    selection: int
    tournament: int
    scaling: int
    pressure: float
    gamma: float
    mates: int
    crossover: int
    crossover_rate: float
    pairs: int
    mutation: int
    mutation_rate: float
    mutations_per_child: float
    redraw_rate: float
    repair: int
    survival: int
    children: int
    best_replaces: int
    duplicates: int
    local_search: int
    pool_size: int
    uniform_after: float
    maximised: bool
