"""Changes the modes of activities: at random, to repair the budgets, or greedily during a pass."""

import numpy as np

from problems.compiled.dtypes import signed, unsigned
from problems.compiled.jit import inline, noinline
from problems.compiled.rng import Rng, randrange, skewed_small, uniform
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.serial_sgs import book, first_fit, ready_time, release_all
from problems.project.search.workspace import Workspace, excess_use, switch_mode

_TRIES = 20  # the tries to repair the budgets, for each activity that has a choice of modes
_UPHILL_CHANCE = 0.01  # the chance of accepting a change that exceeds the budgets further


@inline
def other_mode(project: Project, workspace: Workspace, activity: int, rng: Rng) -> int:
    """Draw a mode other than the activity's present one, if it has another."""
    first = project.first_mode[activity]
    count = project.first_mode[activity + 1] - first
    return int(first + (workspace.mode[activity] - first + 1 + randrange(rng, count - 1)) % count)


@inline
def change_one(project: Project, workspace: Workspace, rng: Rng) -> None:
    activity = project.flexible[randrange(rng, len(project.flexible))]
    switch_mode(project, workspace, activity, other_mode(project, workspace, activity, rng))


@noinline
def repair_budgets(project: Project, workspace: Workspace, rng: Rng) -> None:
    """Reduce the excess over the budgets by random changes, with a rare step uphill when stuck."""
    excess = excess_use(project, workspace)
    for attempt in range(_TRIES * len(project.flexible)):
        if excess == 0.0:
            return
        activity = project.flexible[randrange(rng, len(project.flexible))]
        mode = other_mode(project, workspace, activity, rng)
        changed = excess_use(project, workspace, signed(workspace.mode[activity]), mode)
        is_stuck = attempt > len(project.flexible)
        if changed < excess or (is_stuck and (changed == excess or uniform(rng) < _UPHILL_CHANCE)):
            switch_mode(project, workspace, activity, mode)
            excess = changed


@noinline
def sgs_choosing_modes(
    project: Project, workspace: Workspace, order: Genes, direction: int, rng: Rng
) -> int:
    """Run the serial scheme, and let some activities take the affordable mode that ends first.

    A mode's burdens count as delays, with weights that are drawn anew for each pass.
    """
    share, makespan = skewed_small(rng), 0
    weights = uniform(rng), skewed_small(rng), uniform(rng)
    for position in range(len(order)):
        activity = unsigned(order[position])
        ready = ready_time(project, workspace, direction, activity)
        if uniform(rng) < share:
            best = _best_mode(project, workspace, activity, ready, weights)
            switch_mode(project, workspace, signed(activity), best)
        mode, duration = unsigned(workspace.mode[activity]), signed(workspace.duration[activity])
        start = first_fit(project, workspace, mode, ready, duration)
        book(project, workspace, mode, start, duration)
        workspace.end[activity] = start + duration
        makespan = max(makespan, start + duration)
    release_all(project, workspace, makespan)
    return makespan


@inline
def _best_mode(
    project: Project,
    workspace: Workspace,
    activity: int,
    ready: int,
    weights: tuple[float, float, float],
) -> int:
    best = old = signed(workspace.mode[activity])
    allowed, lowest = excess_use(project, workspace, old, old), np.inf
    for mode in range(project.first_mode[activity], project.first_mode[activity + 1]):
        if excess_use(project, workspace, old, mode) <= allowed:
            start = first_fit(project, workspace, unsigned(mode), ready, project.duration[mode])
            price = price_of_mode(project, mode, start, weights)
            if price < lowest:
                best, lowest = mode, price
    return best


@inline
def price_of_mode(
    project: Project, mode: int, start: int, weights: tuple[float, float, float]
) -> float:
    """A mode's end, with its burdens counted as delays."""
    price = float(start + project.duration[mode])
    for kind in range(len(weights)):
        price += weights[kind] * project.burden[mode, kind]
    return price
