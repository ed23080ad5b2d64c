"""The arrays in which one schedule is built, and the bookkeeping of its modes and budgets."""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import IntArray, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.sorting import Sorter, empty_sorter
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.profiles import ByteProfile, StepProfile, empty_periods, empty_steps

_DIGIT_BITS = 12  # with this many bits, most schedules are sorted in one pass


class Workspace(NamedTuple):
    mode: Genes
    duration: Genes
    end: Genes
    """Each activity's end, in the direction of the last pass.

    An extra 0 serves the links' padding.
    """
    left: IntArray
    """The amount of each budget that the modes leave unused."""
    periods: ByteProfile
    steps: StepProfile
    """The resource profile, in whichever form suits the project. It is empty between two passes."""
    sorter: Sorter
    window: Genes
    trial: Genes
    """Scratch: two more activity lists."""


@kernel
def empty_workspace(project: Project) -> Workspace:
    count, periods = len(project.first_mode) - 1, project.horizon if project.fits_bytes else 0
    return Workspace(
        mode=np.empty(count, np.int32),
        duration=np.empty(count, np.int32),
        end=np.zeros(count + 1, np.int32),
        left=np.zeros(len(project.budget), np.int64),
        periods=empty_periods(project.small_demand, project.small_residual, periods),
        steps=empty_steps(project.capacity, 2 if project.fits_bytes else project.most_steps),
        sorter=empty_sorter(count, _DIGIT_BITS),
        window=np.empty(count, np.int32),
        trial=np.empty(count, np.int32),
    )


@noinline
def load_modes(project: Project, workspace: Workspace, modes: Genes) -> None:
    for activity in range(len(modes)):
        mode = unsigned(modes[activity])
        workspace.mode[activity], workspace.duration[activity] = mode, project.duration[mode]
    for resource in range(len(workspace.left)):
        left = project.budget[resource]
        for mode in modes:
            left -= project.use[mode, resource]
        workspace.left[resource] = left


@noinline
def switch_mode(project: Project, workspace: Workspace, activity: int, mode: int) -> None:
    old = workspace.mode[activity]
    for resource in range(len(workspace.left)):
        workspace.left[resource] += project.use[old, resource] - project.use[mode, resource]
    workspace.mode[activity], workspace.duration[activity] = mode, project.duration[mode]


@inline
def excess_use(project: Project, workspace: Workspace, old: int = 0, new: int = 0) -> float:
    """The sum of the shares by which the budgets are exceeded, if mode `new` replaces `old`."""
    total = 0.0
    for resource in range(len(workspace.left)):
        left = workspace.left[resource] + project.use[old, resource] - project.use[new, resource]
        total += max(-left, 0) / project.budget[resource]
    return total
