"""Builds an activity list, or a part of one, with the parallel schedule generation scheme.

The scheme is described in Kolisch, "Serial and Parallel Resource-Constrained Project Scheduling
Methods Revisited". At each decision time, this version solves a small knapsack problem to start the
activities that fill the resources best. That is short-sighted, but a large project always has many
activities to choose from, and there the scheme wastes less capacity than a GA can win back. In any
project, it gives crossover stretches that are densely packed.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import copy_into, index_of, largest, move
from problems.compiled.dtypes import HUGE, FloatArray, IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange, shuffle, uniform, uniform_between
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.workspace import Workspace

MOST_CANDIDATES = 160  # a step chooses among this many activities, those that waited longest
_PACKED, _MOST_SPARE = (8, 42), 50  # the activities that are packed, and others to choose from
_TRIALS = 32  # the random subsets that a step compares


class PriorityWeights(NamedTuple):
    """The weights of the priority rule. They are drawn at random, as no rule suits all projects."""

    squarings: int
    """How many times a resource's share of the remaining work is squared to give its weight."""
    size_bonus: float
    """The bonus for large demands, which are the hardest to place later."""
    urgency: float
    """The bonus for each period of the longest path that follows an activity."""


class Part(NamedTuple):
    """A range of positions in a list, from which the scheme starts at least `packed` activities."""

    first: int
    end: int
    packed: int


class State(NamedTuple):
    """The partial schedule at the current decision time."""

    direction: int
    in_degree: Genes
    """For each activity, the number of its predecessors that have not ended."""
    residual: IntArray
    work: FloatArray
    """For each resource, the periods that it needs for all activities that have not started."""
    priority: FloatArray
    """For each candidate activity, the value of starting it now."""
    weight: FloatArray
    trial_residual: IntArray
    """Scratch: the weight of each resource, and its free capacity during a trial."""


@kernel
def parallel_sgs(
    project: Project, workspace: Workspace, whole: Genes, direction: int, part: Part, rng: Rng
) -> None:
    """Rewrite a part of a list. Its activities that are not packed follow in their old order.

    Unless the part begins the list, that has to be scheduled and sorted by start. While it is being
    packed, the part holds the started activities and then a queue of eligible ones.
    """
    rule, order = draw_weights(project, direction, rng), whole[part.first : part.end]
    state, listed = initial_state(project, workspace, direction, whole[part.end :]), order.copy()
    candidates, running, chosen = whole.copy(), whole.copy(), order.copy()
    started, eligible, busy = 0, 0, 0
    now = signed(start_of(workspace, order[0]) if part.first else 0)
    for activity in whole[: part.first]:
        start_at(project, workspace, state, activity, start_of(workspace, activity))
        if workspace.end[activity] > now:
            running[busy], busy = activity, busy + 1
        else:  # the queue is made below, in the part's old order, so this one is thrown away
            free_resources(project, workspace, state, activity)
            queue_successors(project, state, activity, candidates)
    for activity in listed:
        order[eligible] = activity
        eligible += state.in_degree[activity] == 0
    while started < part.packed:
        weigh_resources(state, rule)
        count = 0
        for activity in order[started : min(eligible, started + MOST_CANDIDATES)]:
            if fits(project.demand[workspace.mode[activity]], state.residual):
                state.priority[activity] = priority_of(project, workspace, state, rule, activity)
                candidates[count], count = activity, count + 1
        size = choose_subset(project, workspace, state, candidates[:count], chosen, rng)
        for activity in chosen[:size]:
            start_at(project, workspace, state, activity, now)
            move(order, started + index_of(order[started:], activity), started)
            running[busy], busy, started = activity, busy + 1, started + 1
        now = HUGE
        for activity in running[:busy]:
            now = min(now, workspace.end[activity])
        for slot in range(busy - 1, -1, -1):
            if workspace.end[running[slot]] == now:
                free_resources(project, workspace, state, running[slot])
                eligible += queue_successors(project, state, running[slot], order[eligible:])
                running[slot], busy = running[busy - 1], busy - 1
    append_unpacked(state, order, started, listed)


@inline
def append_unpacked(state: State, order: Genes, started: int, listed: Genes) -> None:
    """Follow the started activities with the others, in their old order."""
    for activity in order[:started]:
        state.in_degree[activity] = -1
    for activity in listed:
        if state.in_degree[activity] >= 0:
            order[started], started = activity, started + 1


@inline
def start_of(workspace: Workspace, activity: int) -> int:
    return signed(workspace.end[activity] - workspace.duration[activity])


@inline
def draw_weights(project: Project, direction: int, rng: Rng) -> PriorityWeights:
    urgency = uniform(rng) / (largest(project.tails[direction]) + 1)
    squarings = 1 + randrange(rng, 5)
    return PriorityWeights(squarings, 2.0 * uniform(rng), urgency)


@kernel
def initial_state(project: Project, workspace: Workspace, direction: int, left_out: Genes) -> State:
    count, first = len(workspace.mode), project.links.first[1 - direction]
    in_degree, work = np.zeros(count + 1, np.int32), np.zeros(len(project.capacity))
    for later in project.links.before[first[0] : first[count]]:
        in_degree[later] += 1
    in_degree[count] = -1  # the padding never becomes eligible, and nor does what is left out
    for activity in left_out:
        in_degree[activity] = -1
    for mode in workspace.mode:
        for resource in range(len(work)):
            work[resource] += project.duration[mode] * _share(project, mode, resource)
    residual = project.capacity.copy()
    priority = np.zeros(count)
    return State(direction, in_degree, residual, work, priority, work.copy(), residual.copy())


@inline
def _share(project: Project, mode: int, resource: int) -> float:
    return float(project.demand[mode, resource] / project.capacity[resource])


@inline
def weigh_resources(state: State, rule: PriorityWeights) -> None:
    work, weights, most = state.work, state.weight, 1e-9
    for resource in range(len(work)):
        most = max(most, work[resource])
    for resource in range(len(work)):
        weights[resource] = max(work[resource], 0.0) / most
        for _ in range(rule.squarings):
            weights[resource] *= weights[resource]


@inline
def priority_of(
    project: Project, workspace: Workspace, state: State, rule: PriorityWeights, activity: int
) -> float:
    weights, priority = state.weight, 1e-6  # even an activity with no demand is worth starting
    for resource in range(len(weights)):
        share = _share(project, workspace.mode[activity], resource)
        priority += weights[resource] * share * (1.0 + rule.size_bonus * share)
    return float(priority * (1.0 + rule.urgency * project.tails[state.direction, activity]))


@inline
def choose_subset(
    project: Project,
    workspace: Workspace,
    state: State,
    candidates: Genes,
    chosen: Genes,
    rng: Rng,
) -> int:
    """Fill the resources greedily in some random orders, and write the best subset to `chosen`.

    Returns the size of that subset.
    """
    residual, best, size = state.trial_residual, 0.0, 0
    for _ in range(min(len(candidates) ** 2, _TRIALS)):
        shuffle(rng, candidates)
        copy_into(state.residual, residual)
        value, taken = 0.0, 0
        for slot in range(len(candidates)):
            activity = candidates[slot]
            demand = project.demand[workspace.mode[activity]]
            if fits(demand, residual):
                for resource in range(len(residual)):
                    residual[resource] -= demand[resource]
                candidates[slot], candidates[taken] = candidates[taken], activity
                value, taken = value + state.priority[activity], taken + 1
        if value > best:
            best, size = value, taken
            copy_into(candidates[:taken], chosen)
    return size


@inline
def fits(demand: IntArray, residual: IntArray) -> bool:
    for resource in range(len(residual)):
        if demand[resource] > residual[resource]:
            return False
    return True


@inline
def start_at(project: Project, workspace: Workspace, state: State, activity: int, now: int) -> None:
    mode = workspace.mode[activity]
    workspace.end[activity] = now + project.duration[mode]
    for resource in range(len(state.residual)):
        state.residual[resource] -= project.demand[mode, resource]
        state.work[resource] -= project.duration[mode] * _share(project, mode, resource)


@inline
def free_resources(project: Project, workspace: Workspace, state: State, activity: int) -> None:
    for resource in range(len(state.residual)):
        state.residual[resource] += project.demand[workspace.mode[activity], resource]


@inline
def queue_successors(project: Project, state: State, activity: int, queue: Genes) -> int:
    """Write the activities that wait only for this one to `queue`, and count them."""
    first, count = project.links.first[1 - state.direction], 0
    for later in project.links.before[first[activity] : first[activity + 1]]:
        state.in_degree[later] -= 1
        if state.in_degree[later] == 0:
            queue[count], count = later, count + 1
    return count


@inline
def draw_part(count: int, rng: Rng) -> Part:
    """Draw a stretch of a list to pack anew."""
    packed = min(int(uniform_between(rng, _PACKED)), count)
    first = max(randrange(rng, count - packed // 2) - packed // 2, 0)
    return Part(first, min(first + packed + randrange(rng, _MOST_SPARE), count), packed)
