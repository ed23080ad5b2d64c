"""A schedule in the making."""

from typing import NamedTuple

import numpy as np

from problems.jit import inline, kernel, routine
from problems.landscape import Genes
from problems.network.links import Wholes
from problems.network.wholes import unsigned
from problems.project.arrays import Project
from problems.project.lists import Sorter, empty_sorter
from problems.project.periods import Periods, empty_periods
from problems.project.steps import Steps, empty_steps


class Board(NamedTuple):
    mode: Genes
    duration: Genes
    end: Genes
    """By activity, in the direction of the last pass. One more end, always 0, is for padding."""
    left: Wholes
    """What the modes leave of each budget."""
    periods: Periods
    steps: Steps
    """The load, in whichever form suits the project. Between two passes it is empty."""
    sorter: Sorter
    window: Genes
    trial: Genes
    """Room for two more lists."""


@kernel
def empty_board(project: Project) -> Board:
    count = len(project.first_mode) - 1
    return Board(
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.zeros(count + 1, np.int32),
        np.zeros(len(project.budget), np.int64),
        empty_periods(project.small_demand, project.small_room, project.horizon),
        empty_steps(project.capacity, 0 if project.fits_bytes else count),
        empty_sorter(count),
        np.empty(count, np.int32),
        np.empty(count, np.int32),
    )


@routine
def load_modes(project: Project, board: Board, modes: Genes) -> None:
    for activity in range(len(modes)):
        mode = unsigned(modes[activity])
        board.mode[activity], board.duration[activity] = mode, project.duration[mode]
    for resource in range(len(board.left)):
        left = project.budget[resource]
        for mode in modes:
            left -= project.use[mode, resource]
        board.left[resource] = left


@routine
def switch_mode(project: Project, board: Board, activity: int, mode: int) -> None:
    old = board.mode[activity]
    for resource in range(len(board.left)):
        board.left[resource] += project.use[old, resource] - project.use[mode, resource]
    board.mode[activity], board.duration[activity] = mode, project.duration[mode]


@inline
def overdraft(project: Project, board: Board, old: int, new: int) -> float:
    """By what shares the budgets would be overdrawn, with the mode `new` in place of `old`."""
    total = 0.0
    for resource in range(len(board.left)):
        left = board.left[resource] + project.use[old, resource] - project.use[new, resource]
        total += max(-left, 0) / project.budget[resource]
    return total
