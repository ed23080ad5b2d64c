"""The moves of the annealing. They keep precedence by pushing along any activity in their way.

In a closely linked network, most far moves push dozens of activities, which is slow to evaluate and
is hardly ever accepted. So a far move is usually given up as soon as it has moved more than a few.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import index_of
from problems.compiled.dtypes import FloatArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, random_sign, randrange, skewed_small, uniform
from problems.core.landscape import Genes
from problems.levelling.search.arrays import Project
from problems.levelling.search.decoding import after_predecessors, before_successors
from problems.search.precedence import BACKWARD, FORWARD, linked

_EXCHANGE, _WITHIN_FREE_FLOAT, _ANYWHERE = 0.5, 0.65, 0.72
"""The cumulative probabilities of three kinds of move. All other moves are short shifts."""
_MOST_MOVED = 32
_MOST_MOVED_FAR = 3
_UNLIMITED = 64  # one far move in this many may move as many activities as a short shift
_MOST_PUSHES = 4 * _MOST_MOVED
_NEARBY = 24  # how far along the subset the partner of an exchange may be


class State(NamedTuple):
    """A schedule, and a move that is being considered."""

    starts: Genes
    trial: Genes
    """The starts after the move. They differ from `starts` only for the activities in `moved`."""
    moved: IntArray
    queue: IntArray
    """Scratch: the activities that may still push others."""
    load: FloatArray
    """Scratch: the demand in each period and on each resource."""


@kernel
def state_of(starts: Genes, load: FloatArray) -> State:
    moved, queue = np.empty(_MOST_MOVED, np.int64), np.empty(_MOST_PUSHES, np.int64)
    return State(starts.copy(), starts.copy(), moved, queue, load)


@inline
def propose(project: Project, state: State, subset: IntArray, rng: Rng) -> int:
    """Make a trial move within `subset`, which is sorted by start. Returns the activities moved."""
    rank, kind = randrange(rng, len(subset)), uniform(rng)
    activity = other = subset[rank]
    start = other_start = signed(state.starts[activity])
    if kind < _EXCHANGE:
        other = subset[(rank + 1 + randrange(rng, _NEARBY)) % len(subset)]
        start, other_start = _exchanged(project, state.starts, activity, other, randrange(rng, 4))
        if not (_may_start(project, activity, start) and _may_start(project, other, other_start)):
            return 0
    elif kind < _WITHIN_FREE_FLOAT:
        first = after_predecessors(project, state.starts, activity, project.earliest[activity])
        last = before_successors(project, state.starts, activity, project.latest[activity])
        start = first + randrange(rng, last - first + 1)
    elif kind < _ANYWHERE:
        first = project.open_before[project.earliest[activity]]
        end = project.open_before[project.latest[activity] + 1]
        start = project.open_periods[first + randrange(rng, end - first)]
    else:
        distance = 1 + int(skewed_small(rng) * project.duration[activity])
        start += distance * random_sign(rng)
        start = min(max(start, project.earliest[activity]), project.latest[activity])
    most = _MOST_MOVED_FAR if kind < _ANYWHERE and randrange(rng, _UNLIMITED) else _MOST_MOVED
    count = _push(project, state, activity, start, 0, most)
    if count and other != activity:
        return _push(project, state, other, other_start, count, most)
    return count


@inline
def is_open(project: Project, state: State, count: int) -> bool:
    """Whether the trial move leaves all its activities in open periods."""
    for slot in range(count):
        activity = unsigned(state.moved[slot])
        start, duration = signed(state.trial[activity]), project.duration[activity]
        if (
            project.open_before[unsigned(start + duration)] - project.open_before[unsigned(start)]
            < duration
        ):
            return False
    return True


@inline
def accept(state: State, count: int) -> None:
    for slot in range(count):
        state.starts[state.moved[slot]] = state.trial[state.moved[slot]]


@inline
def reject(state: State, count: int) -> None:
    for slot in range(count):
        state.trial[state.moved[slot]] = state.starts[state.moved[slot]]


@inline
def _exchanged(
    project: Project, starts: Genes, one: int, other: int, edges: int
) -> tuple[int, int]:
    """The starts with which two activities swap places.

    `edges` aligns their starts or their ends.
    """
    longer = project.duration[other] - project.duration[one]
    return starts[other] + longer * (edges & 1), starts[one] - longer * (edges >> 1)


@inline
def _may_start(project: Project, activity: int, start: int) -> bool:
    return bool(project.earliest[activity] <= start <= project.latest[activity])


@inline
def _push(project: Project, state: State, activity: int, start: int, count: int, most: int) -> int:
    """Add a shift, and all that it pushes, to a move of `count` activities.

    Returns the new count. A move of over `most` activities is rejected, and the count is then 0.
    """
    trial, is_later = state.trial, start > state.trial[activity]
    if start == trial[activity]:
        return count
    ahead, done, pushes = BACKWARD if is_later else FORWARD, 0, 1
    count = _shift(state, activity, start, count, most)
    state.queue[0] = activity
    while count and done < pushes:
        pusher, done = state.queue[done], done + 1
        for link in linked(project.links, ahead, pusher):
            other = signed(project.links.before[link])
            clear = trial[pusher] + (project.offset[link] if is_later else -project.offset[link])
            if trial[other] < clear if is_later else trial[other] > clear:
                count = _shift(state, other, clear, count, most)
                if count == 0 or pushes == _MOST_PUSHES:
                    reject(state, count)
                    return 0
                state.queue[pushes], pushes = other, pushes + 1
    return count


@inline
def _shift(state: State, activity: int, start: int, count: int, most: int) -> int:
    slot = index_of(state.moved[:count], activity)
    if slot == most:
        reject(state, count)
        return 0
    state.moved[slot], state.trial[activity] = activity, start
    return max(count, slot + 1)
