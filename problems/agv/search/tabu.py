"""Tabu search with moves of the tasks on a critical path.

A task may be shifted past others on its own resource, which is estimated as in Balas and
Vazacopoulos, "Guided Local Search with Shifting Bottleneck for Job Shop Scheduling". A trip may be
reassigned to another vehicle, as in Mastrolilli and Gambardella, "Effective Neighbourhood Functions
for the Flexible Job Shop Problem", or exchange vehicles with another trip. Moves that could close a
cycle are left out.

Each step makes the best move that is not tabu, judged by its estimated longest path and a little by
the empty driving that it adds. For some steps afterwards, two tasks may not pass each other again
and a trip may not return to a vehicle that it left, unless that promises a new best makespan.
"""

from typing import NamedTuple

import numpy as np

from problems.agv.search.arrays import Shop
from problems.agv.search.graph import (
    Graph,
    Move,
    apply_move,
    drive,
    graph_of,
    start_behind,
    tail_ahead,
    update_times,
)
from problems.compiled.dtypes import HUGE, IndexArray, IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange, uniform
from problems.core.landscape import Genes
from problems.search.sequences import may_lead_to, start
from problems.search.tabu_list import SLOTS, forbid_shift_back, slot

MOST_PASSED = 30
_MOST_TRIPS_PASSED = 4

_TENURE = 6, 20  # the range of the tabu tenure, in steps
_NEARBY = 3  # how many positions per vehicle a trip looks along the order for another trip
_WORK_PER_TASK, _WORK_PER_CANDIDATE = 16, 45


class Candidate(NamedTuple):
    """A move, with an estimate of the longest path through the tasks that it changes."""

    move: Move
    path: int
    deadhead_time: int
    """The time that the move adds to the fleet's empty driving."""


@inline
def waits_for_resource(graph: Graph, task: int) -> bool:
    """Whether the task starts at the moment when its resource is ready for it."""
    before = graph.before[task]
    return bool(graph.end[before] + drive(graph, before, task) == start(graph, task))


@inline
def delays_next(graph: Graph, task: int) -> bool:
    """Whether the longest path from the task continues with the next task on its resource."""
    after = graph.after[task]
    onward = drive(graph, task, after) + graph.tail[after]
    return bool(after != graph.none and graph.tail[task] == graph.duration[task] + onward)


@inline
def can_pass(graph: Graph, task: int, other: int, later: bool, passed: int, is_trip: bool) -> bool:
    """Whether a task that has passed `passed` tasks on its resource can also pass `other`."""
    if other == graph.none or passed == (_MOST_TRIPS_PASSED if is_trip else MOST_PASSED):
        return False
    if later:
        in_block = waits_for_resource(graph, other)
        return (is_trip or in_block) and not may_lead_to(graph, graph.job_after[task], other)
    in_block = waits_for_resource(graph, graph.after[other])
    return (is_trip or in_block) and not may_lead_to(graph, other, graph.job_before[task])


@inline
def shift_move(
    graph: Graph, task: int, passed: IntArray, later: bool, starts: IntArray
) -> Candidate:
    """The move in which `task` passes the tasks `passed`, which are listed from the nearest."""
    count, last = len(passed), passed[-1]
    before = last if later else signed(graph.before[last])
    after = signed(graph.after[last]) if later else last
    other = signed(graph.before[task]) if later else before
    end = graph.end[other]
    for at in range(count + 1):
        current = _in_new_order(task, passed, later, at)
        starts[at] = start_behind(graph, current, other, end)
        other, end = current, starts[at] + graph.duration[current]
    other = after if later else signed(graph.after[task])
    tail, path = graph.tail[other], 0
    for at in range(count, -1, -1):
        current = _in_new_order(task, passed, later, at)
        other, tail = current, tail_ahead(graph, current, other, tail)
        path = max(path, starts[at] + tail)
    deadhead_time = _detour(graph, before, task, after) - _own_detour(graph, task)
    move = Move(task, signed(graph.resource[task]), before, after, graph.none)
    return Candidate(move, path, deadhead_time)


@inline
def reassign_move(graph: Graph, trip: int, other: int) -> tuple[bool, Candidate]:
    """Whether `trip` can go to the vehicle of `other`, on the far side of it, and that move."""
    later = graph.position[other] > graph.position[trip]
    before = other if later else signed(graph.before[other])
    after = signed(graph.after[other]) if later else other
    cycles = may_lead_to(graph, graph.job_after[trip], before)
    cycles = cycles or may_lead_to(graph, after, graph.job_before[trip])
    left, right = graph.before[trip], graph.after[trip]
    bypass = graph.end[left] + drive(graph, left, right) + graph.tail[right]
    return not cycles, Candidate(
        Move(trip, signed(graph.resource[other]), before, after, graph.none),
        max(_path_through(graph, before, trip, after), bypass),
        _detour(graph, before, trip, after) - _own_detour(graph, trip),
    )


@inline
def exchange_move(graph: Graph, trip: int, other: int) -> tuple[bool, Candidate]:
    """Whether two trips can exchange vehicles without a change to the order, and that move."""
    before, after = signed(graph.before[other]), signed(graph.after[other])
    left, right = signed(graph.before[trip]), signed(graph.after[trip])
    fits = _lies_between(graph, before, trip, after) and _lies_between(graph, left, other, right)
    deadhead_time = _detour(graph, before, trip, after) + _detour(graph, left, other, right)
    return fits, Candidate(
        Move(trip, signed(graph.resource[other]), before, after, other),
        max(_path_through(graph, before, trip, after), _path_through(graph, left, other, right)),
        deadhead_time - _own_detour(graph, trip) - _own_detour(graph, other),
    )


@inline
def _in_new_order(task: int, passed: IntArray, later: bool, at: int) -> int:
    index = at if later else len(passed) - at
    return task if index == len(passed) else int(passed[index])


@inline
def _lies_between(graph: Graph, before: int, task: int, after: int) -> bool:
    position = graph.position
    is_behind = before == graph.none or position[before] < position[task]
    return bool(is_behind and (after == graph.none or position[task] < position[after]))


@inline
def _path_through(graph: Graph, before: int, task: int, after: int) -> int:
    begins = start_behind(graph, task, before, graph.end[before])
    return begins + tail_ahead(graph, task, after, graph.tail[after])


@inline
def _detour(graph: Graph, before: int, task: int, after: int) -> int:
    return drive(graph, before, task) + drive(graph, task, after) - drive(graph, before, after)


@inline
def _own_detour(graph: Graph, task: int) -> int:
    return _detour(graph, graph.before[task], task, graph.after[task])


class _State(NamedTuple):
    until: IndexArray
    """The tabu list. A vehicle is given as its resource plus the number of tasks."""
    step: int
    best: int
    deadhead_weight: float
    """The weight of empty driving in a move's value."""
    passed: IntArray
    starts: IntArray
    """Scratch: the tasks that a move passes, and the starts that they would have."""


class _Choice(NamedTuple):
    move: Move
    rank: tuple[bool, float]
    candidates: int


@kernel
def tabu_search(shop: Shop, solution: Genes, bound: int, work: float, rng: Rng) -> int:
    """Leave the best solution found in `solution`, sorted by start. Returns the steps made."""
    graph, tasks, until = graph_of(shop, solution), len(shop.job), np.zeros(SLOTS, np.uint32)
    passed, starts = np.empty(MOST_PASSED, np.int64), np.empty(MOST_PASSED + 1, np.int64)
    tenure = _TENURE[0] + randrange(rng, _TENURE[1] - _TENURE[0])
    deadhead_weight, best, step = uniform(rng) / shop.vehicles, HUGE, 0
    while True:
        step += 1
        makespan = update_times(graph)
        if makespan <= best:
            best = makespan
            for at in range(tasks):
                solution[at], solution[tasks + at] = graph.order[at], graph.resource[at]
        if work <= 0 or best <= bound:
            return step
        state = _State(until, step, best, deadhead_weight, passed, starts)
        move, _, candidates = _choose(graph, makespan, state, rng)
        if move.task == graph.none:
            return step
        _forbid_return(graph, move, until, step + tenure + randrange(rng, tenure))
        apply_move(graph, move)
        work -= _WORK_PER_TASK * tasks + _WORK_PER_CANDIDATE * candidates


@inline
def _choose(graph: Graph, makespan: int, state: _State, rng: Rng) -> _Choice:
    """Choose a move by walking back along a critical path, a random one if there are several."""
    choice = _Choice(Move(graph.none, 0, 0, 0, 0), (True, np.inf), 0)
    task, ties = graph.none, 0
    for other in range(graph.none):
        if graph.end[other] == makespan:
            ties += 1
            task = other if randrange(rng, ties) == 0 else task
    while task != graph.none:
        is_trip = graph.resource[task] >= len(graph.travel)
        waits, delays = waits_for_resource(graph, task), delays_next(graph, task)
        is_inside = waits and delays and not is_trip
        for later in (False, True):
            if delays if later else waits:
                choice = _try_shifts(graph, task, later, is_inside, state, choice, rng)
        if is_trip and (waits or delays):
            choice = _try_vehicles(graph, task, state, choice, rng)
        earlier = signed(graph.job_before[task])
        waits_for_job = earlier != graph.none and graph.end[earlier] == start(graph, task)
        follows_job = waits_for_job and not (waits and randrange(rng, 2))
        task = earlier if follows_job else signed(graph.before[task])
    return choice


@inline
def _try_shifts(
    graph: Graph, task: int, later: bool, is_inside: bool, state: _State, choice: _Choice, rng: Rng
) -> _Choice:
    """Consider the shifts of a task in one direction.

    An operation inside a critical block can only gain by going to an end of the block.
    """
    onward, passed, count = graph.after if later else graph.before, state.passed, 0
    other, is_trip = signed(onward[task]), graph.resource[task] >= len(graph.travel)
    is_tabu = False
    while can_pass(graph, task, other, later, count, is_trip):
        passed[count], count = other, count + 1
        is_tabu |= state.until[slot(other, task) if later else slot(task, other)] > state.step
        goes_on = delays_next(graph, other) if later else waits_for_resource(graph, other)
        if not (is_inside and goes_on):
            candidate = shift_move(graph, task, passed[:count], later, state.starts)
            choice = _consider(candidate, is_tabu, state, choice, rng)
        other = signed(onward[other])
    return choice


@inline
def _try_vehicles(graph: Graph, trip: int, state: _State, choice: _Choice, rng: Rng) -> _Choice:
    places, position = len(graph.travel), signed(graph.position[trip])
    reach, vehicle = _NEARBY * (len(graph.latest) - places), graph.resource[trip]
    for other in graph.order[max(position - reach, 0) : position + reach + 1]:
        if graph.resource[other] < places or graph.resource[other] == vehicle:
            continue
        is_tabu = state.until[slot(trip, graph.none + graph.resource[other])] > state.step
        possible, candidate = reassign_move(graph, trip, signed(other))
        if possible:
            choice = _consider(candidate, is_tabu, state, choice, rng)
        possible, candidate = exchange_move(graph, trip, signed(other))
        if possible:
            is_tabu |= state.until[slot(other, graph.none + vehicle)] > state.step
            choice = _consider(candidate, is_tabu, state, choice, rng)
    return choice


@inline
def _consider(
    candidate: Candidate, is_tabu: bool, state: _State, choice: _Choice, rng: Rng
) -> _Choice:
    noise = 0.5 * uniform(rng)  # breaks ties
    value = candidate.path + state.deadhead_weight * candidate.deadhead_time + noise
    is_tabu = is_tabu and candidate.path >= state.best
    rank = is_tabu, uniform(rng) if is_tabu else value
    if rank < choice.rank:
        return _Choice(candidate.move, rank, choice.candidates + 1)
    return _Choice(choice.move, choice.rank, choice.candidates + 1)


@inline
def _forbid_return(graph: Graph, move: Move, until: IndexArray, step: int) -> None:
    task, resource, before, after, partner = move
    if resource != graph.resource[task]:
        until[slot(task, graph.none + graph.resource[task])] = step
        until[slot(partner, graph.none + resource)] = step
    else:
        forbid_shift_back(graph, until, task, before, after, step)
