"""The partial schedules of the beam search, and the capacity that they leave free.

No activity starts before the previous one in the list. So all that matters about a partial schedule
is which activities it has started, and which of them still run.

After the latest start, the load can only fall. So the first time at which an activity fits is a
time at which another ends, and it then fits for its whole duration.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import FloatArray, IntArray, WordArray, signed
from problems.compiled.jit import inline, kernel
from problems.core.landscape import Genes, hash_term
from problems.project.search.beam_heuristic import BeamHeuristic
from problems.search.precedence import Links, linked

NOW, RUNNING, ELIGIBLE = range(3)


class FixedModes(NamedTuple):
    """A project in which a mode has been chosen for each activity."""

    links: Links
    duration: IntArray
    demand: IntArray
    capacity: IntArray


class Beam(NamedTuple):
    """The partial schedules, one in each row."""

    counts: IntArray
    """The latest start (NOW), and the numbers of RUNNING and of ELIGIBLE activities."""
    running: Genes
    ends: Genes
    """The activities that end after the latest start, and their ends, sorted by end."""
    eligible: Genes
    started: WordArray
    """A bit set of the activities that have started."""
    started_hash: WordArray
    """A hash of that set."""
    credit: FloatArray


@kernel
def empty_beam(rows: int, activities: int) -> Beam:
    return Beam(
        counts=np.zeros((rows, 3), np.int64),
        running=np.empty((rows, activities), np.int32),
        ends=np.empty((rows, activities), np.int32),
        eligible=np.empty((rows, activities), np.int32),
        started=np.zeros((rows, activities // 64 + 1), np.uint64),
        started_hash=np.zeros(rows, np.uint64),
        credit=np.zeros(rows),
    )


@inline
def copy_member(beam: Beam, member: int, children: Beam, place: int) -> None:
    counts = beam.counts[member]
    copy_into(counts, children.counts[place])
    copy_into(beam.running[member, : counts[RUNNING]], children.running[place])
    copy_into(beam.ends[member, : counts[RUNNING]], children.ends[place])
    copy_into(beam.eligible[member, : counts[ELIGIBLE]], children.eligible[place])
    copy_into(beam.started[member], children.started[place])
    children.started_hash[place] = beam.started_hash[member]
    children.credit[place] = beam.credit[member]


@inline
def start_eligible(
    fixed: FixedModes,
    heuristic: BeamHeuristic,
    lingering: IntArray | None,
    beam: Beam,
    member: int,
    slot: int,
    start: int,
) -> None:
    """Start the eligible activity at index `slot`, and make its successors eligible.

    An activity stays among the running ones for its `lingering`, which is its longest lag.
    """
    counts, eligible = beam.counts[member], beam.eligible[member]
    activity = signed(eligible[slot])
    copy_into(eligible[slot + 1 : counts[ELIGIBLE]], eligible[slot:])
    counts[NOW], counts[ELIGIBLE] = start, counts[ELIGIBLE] - 1
    _run(beam, lingering, member, activity, start + fixed.duration[activity])
    beam.started[member, activity >> 6] |= np.uint64(1) << np.uint64(activity & 63)
    beam.started_hash[member] += hash_term(0, activity)
    beam.credit[member] += heuristic.credit[activity]
    for link in linked(fixed.links, 1 - heuristic.direction, activity):
        add_if_eligible(fixed, heuristic.direction, beam, member, signed(fixed.links.before[link]))


@inline
def _run(beam: Beam, lingering: IntArray | None, member: int, activity: int, end: int) -> None:
    """Remove the activities that have ended from the running ones, and insert the new activity."""
    running, ends, count = beam.running[member], beam.ends[member], 0
    for slot in range(beam.counts[member, RUNNING]):
        running[count], ends[count] = running[slot], ends[slot]
        longer = 0 if lingering is None else lingering[running[slot]]
        count += ends[slot] + longer > beam.counts[member, NOW]
    beam.counts[member, RUNNING] = count + 1
    while count and ends[count - 1] > end:
        running[count], ends[count], count = running[count - 1], ends[count - 1], count - 1
    running[count], ends[count] = activity, end


@inline
def add_if_eligible(
    fixed: FixedModes, direction: int, beam: Beam, member: int, activity: int
) -> None:
    """Add an activity to the eligible ones if all its predecessors have started."""
    for link in linked(fixed.links, direction, activity):
        other = fixed.links.before[link]
        if not beam.started[member, other >> 6] >> np.uint64(other & 63) & np.uint64(1):
            return
    beam.eligible[member, beam.counts[member, ELIGIBLE]] = activity
    beam.counts[member, ELIGIBLE] += 1


class FreeCapacity(NamedTuple):
    """The future of one partial schedule if nothing more is started.

    There is a row for the latest start, and one for each end after it. A row has the time, the free
    capacity from then on, and the heuristic's cost of starting an activity then.
    """

    time: IntArray
    residual: IntArray
    cost: FloatArray
    end_of: IntArray
    """The end of each activity that is running, and 0 for all others."""


@kernel
def empty_free_capacity(fixed: FixedModes) -> FreeCapacity:
    rows = len(fixed.duration) + 1
    residual = np.empty((rows, len(fixed.capacity)), np.int64)
    time, end_of = np.empty(rows, np.int64), np.zeros(rows, np.int64)
    return FreeCapacity(time, residual, np.empty(rows), end_of)


@inline
def find_free_capacity(
    fixed: FixedModes, heuristic: BeamHeuristic, beam: Beam, member: int, free: FreeCapacity
) -> int:
    """Fill in `free`, and return the end of the longest path from the running activities."""
    count, finish, rate, pending = beam.counts[member, RUNNING], 0, 0.0, 0.0
    free.time[0] = beam.counts[member, NOW]
    for slot in range(count):
        free.time[slot + 1] = max(beam.ends[member, slot], free.time[0])
    copy_into(fixed.capacity, free.residual[count])
    free.cost[count] = free.time[count] - beam.credit[member]
    for row in range(count - 1, -1, -1):
        activity, end = beam.running[member, row], beam.ends[member, row]
        for resource in range(len(fixed.capacity)):
            demand = fixed.demand[activity, resource]
            free.residual[row, resource] = free.residual[row + 1, resource] - demand
        rate += heuristic.pending[activity]
        pending += rate * (free.time[row + 1] - free.time[row])
        free.cost[row] = free.time[row] + pending - beam.credit[member]
        free.end_of[activity] = end
        finish = max(finish, end - fixed.duration[activity] + heuristic.tails[activity])
    return finish


@inline
def clear_ends(beam: Beam, member: int, free: FreeCapacity) -> None:
    for slot in range(beam.counts[member, RUNNING]):
        free.end_of[beam.running[member, slot]] = 0


@inline
def first_row(fixed: FixedModes, direction: int, free: FreeCapacity, activity: int) -> int:
    """The first row of `free` at which an eligible activity can start."""
    ready, row, demand = 0, 0, fixed.demand[activity]
    for link in linked(fixed.links, direction, activity):
        ready = max(ready, free.end_of[fixed.links.before[link]])
    while free.time[row] < ready:
        row += 1
    for resource in range(len(demand)):
        while demand[resource] > free.residual[row, resource]:
            row += 1
    return row
