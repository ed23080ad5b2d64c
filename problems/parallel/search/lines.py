"""Machines that never wait on purpose, and the price of exchanging two runs of their jobs.

If earliness is free, each job starts as soon as it can. A move then splices pieces of the present
sequences together, and a piece costs a convex function of its delay. The tangent to that function
bounds the cost in constant time, however long the piece is, and that rejects nearly all moves. The
moves are those of Xu, Lü and Cheng, "Iterated Local Search for Single-Machine Scheduling with
Sequence-Dependent Setup Times to Minimize Total Weighted Tardiness".

Each machine has a line of consecutive slots. The first holds no job, and a cut lies after a slot.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.parallel.search.arrays import INELIGIBLE, NO_JOB, Plant, setup_of

_NO_GAP = 2**31


class Lines(NamedTuple):
    kind: IndexArray
    first: IntArray
    last: IntArray
    """The type of each line's machine, and the first and the last slot that it uses."""
    low: IntArray
    high: IntArray
    """The first and the last cut of each line that a move may use."""

    line: IndexArray
    job: IndexArray
    end: IntArray
    cost: IntArray
    slope: IntArray
    """For each slot, the sums over the line so far of the penalties, and of the late weights."""
    busy_until: IndexArray
    """The slot after which the machine next waits for a job to be ready."""

    slot: IndexArray
    """The slot of each job, or 0 if it is in no line."""
    saved_last: IntArray
    saved_job: IndexArray
    """What `save` has kept of `last` and `job`."""
    spliced: IndexArray
    """Scratch: the jobs that a move rewrites."""


class Run(NamedTuple):
    """The jobs between two cuts of one line."""

    cut: int
    resume: int


class _Walk(NamedTuple):
    """A machine that has run some jobs of a new sequence."""

    job: int
    end: int
    cost: int


@kernel
def empty_lines(machines: int, jobs: int) -> Lines:
    slots = machines * (jobs + 2)
    return Lines(
        kind=np.empty(machines, np.uint32),
        first=np.arange(machines) * (jobs + 2),
        last=np.empty(machines, np.int64),
        low=np.empty(machines, np.int64),
        high=np.empty(machines, np.int64),
        line=np.empty(slots, np.uint32),
        job=np.empty(slots, np.uint32),
        end=np.empty(slots, np.int64),
        cost=np.empty(slots, np.int64),
        slope=np.empty(slots, np.int64),
        busy_until=np.empty(slots, np.uint32),
        slot=np.zeros(jobs, np.uint32),
        saved_last=np.empty(machines, np.int64),
        saved_job=np.empty(slots, np.uint32),
        spliced=np.empty(jobs, np.uint32),
    )


@noinline
def load(plant: Plant, lines: Lines, line: int, kind: int, sequence: IntArray) -> None:
    """Fill a line with a machine's jobs, all of which may move."""
    first = lines.first[line]
    lines.kind[line], lines.line[first], lines.job[first] = kind, line, NO_JOB
    lines.end[first] = lines.cost[first] = lines.slope[first] = 0
    for at in range(len(sequence)):
        lines.job[first + 1 + at] = sequence[at]
    lines.low[line] = first
    lines.high[line] = lines.last[line] = first + len(sequence)
    _refresh(plant, lines, line, first)


@inline
def delta_of(plant: Plant, lines: Lines, one: Run, other: Run, is_exact: bool) -> int:
    """The change in penalty if two runs change places, or else a lower bound on it.

    Either run may be empty, and `one` has to end before `other` begins. The result is over HUGE / 2
    if a job would go to a machine that cannot run it.
    """
    line, rival = lines.line[unsigned(one.cut)], lines.line[unsigned(other.cut)]
    kind, last, walk = lines.kind[line], lines.last[line], _walk_to(lines, one.cut)
    walk = _continue(plant, lines, kind, walk, other, is_exact)
    if rival == line:
        walk = _continue(plant, lines, kind, walk, Run(one.resume, other.cut), is_exact)
    else:
        walk = _continue(plant, lines, kind, walk, Run(one.resume, last), is_exact)
        delta = walk.cost - lines.cost[unsigned(last)]
        kind, last, walk = lines.kind[rival], lines.last[rival], _walk_to(lines, other.cut)
        walk = _Walk(walk.job, walk.end, walk.cost + delta)
    walk = _continue(plant, lines, kind, walk, one, is_exact)
    walk = _continue(plant, lines, kind, walk, Run(other.resume, last), is_exact)
    return int(walk.cost - lines.cost[unsigned(last)])


@noinline
def exchange(plant: Plant, lines: Lines, one: Run, other: Run) -> int:
    """Let two runs change places, as in `delta_of`. Returns the number of jobs timed anew."""
    line, rival = signed(lines.line[one.cut]), signed(lines.line[other.cut])
    count = _collect(lines, signed(0), other)
    if line == rival:
        count = _collect(lines, _collect(lines, count, Run(one.resume, other.cut)), one)
        _write(lines, one.cut, lines.spliced[:count])
        return _refresh(plant, lines, line, one.cut)
    split = _collect(lines, count, Run(one.resume, lines.last[line]))
    count = _collect(lines, _collect(lines, split, one), Run(other.resume, lines.last[rival]))
    _write(lines, one.cut, lines.spliced[:split])
    _write(lines, other.cut, lines.spliced[split:count])
    gained = (other.resume - other.cut) - (one.resume - one.cut)
    lines.last[line], lines.high[line] = lines.last[line] + gained, lines.high[line] + gained
    lines.last[rival], lines.high[rival] = lines.last[rival] - gained, lines.high[rival] - gained
    return _refresh(plant, lines, line, one.cut) + _refresh(plant, lines, rival, other.cut)


@inline
def cuts_near(lines: Lines, line: int, cut: int, reach: int) -> tuple[int, int]:
    """The first and the last usable cut of a line within `reach` of the time of another cut."""
    middle, size = lines.low[line], lines.high[line] - lines.low[line] + 1
    if lines.line[unsigned(cut)] == line:
        middle, size = cut, 1
    while size > 1:
        half = size >> 1
        middle += half if lines.end[unsigned(middle + half - 1)] < lines.end[unsigned(cut)] else 0
        size -= half
    return max(middle - reach, lines.low[line]), min(middle + reach, lines.high[line])


@inline
def total_cost(lines: Lines) -> int:
    total = 0
    for last in lines.last:
        total += lines.cost[last]
    return total


@noinline
def save(lines: Lines) -> None:
    for line in range(len(lines.kind)):
        lines.saved_last[line] = lines.last[line]
        for slot in range(lines.low[line] + 1, lines.last[line] + 1):
            lines.saved_job[unsigned(slot)] = lines.job[unsigned(slot)]


@noinline
def restore(plant: Plant, lines: Lines) -> None:
    """Go back to the sequences that were saved last."""
    for line in range(len(lines.kind)):
        cut, last = lines.low[line], lines.saved_last[line]
        while cut < min(last, lines.last[line]) and lines.job[cut + 1] == lines.saved_job[cut + 1]:
            cut += 1
        lines.high[line], lines.last[line] = lines.high[line] + last - lines.last[line], last
        _write(lines, cut, lines.saved_job[cut + 1 : last + 1])
        _refresh(plant, lines, line, cut)


@inline
def _walk_to(lines: Lines, cut: int) -> _Walk:
    slot = unsigned(cut)
    return _Walk(lines.job[slot], lines.end[slot], lines.cost[slot])


@inline
def _continue(
    plant: Plant, lines: Lines, kind: int, walk: _Walk, run: Run, is_exact: bool
) -> _Walk:
    """Add a run of jobs, one by one until the tangent is exact or a bound will do."""
    before, end, cost = walk
    is_native = lines.kind[lines.line[unsigned(run.cut)]] == kind
    for at in range(run.cut + 1, run.resume + 1):
        slot = unsigned(at)
        job = lines.job[slot]
        if plant.duration[kind, job] == INELIGIBLE:
            return _Walk(before, end, HUGE)
        end = max(end + setup_of(plant, kind, before, job), plant.ready[job])
        end, before = end + plant.duration[kind, job], job
        cost += plant.tardiness[job] * max(end - plant.due[job], 0)
        delay = end - lines.end[slot]
        if is_native and not (is_exact and delay):
            last = unsigned(run.resume)
            reach = min(lines.busy_until[slot], last)
            rest = lines.cost[last] - lines.cost[slot]
            rest += delay * (lines.slope[reach] - lines.slope[slot])
            end = lines.end[last] + (delay if reach == last else 0)
            return _Walk(lines.job[last], end, cost + max(rest, 0))
    return _Walk(before, end, cost)


@inline
def _collect(lines: Lines, count: int, run: Run) -> int:
    for slot in range(run.cut + 1, run.resume + 1):
        lines.spliced[unsigned(count)], count = lines.job[unsigned(slot)], count + 1
    return count


@inline
def _write(lines: Lines, cut: int, jobs: IndexArray) -> None:
    for at in range(len(jobs)):
        lines.job[unsigned(cut + 1 + at)] = jobs[at]


@noinline
def _refresh(plant: Plant, lines: Lines, line: int, cut: int) -> int:
    """Time the jobs after a cut, and return their number."""
    kind, last, (before, end, cost) = lines.kind[line], lines.last[line], _walk_to(lines, cut)
    slope, unmarked = lines.slope[cut], cut
    while unmarked > lines.first[line] and lines.busy_until[unsigned(unmarked - 1)] >= cut:
        unmarked -= 1
    for at in range(cut + 1, last + 1):
        slot = unsigned(at)
        job = lines.job[slot]
        end += setup_of(plant, kind, before, job)
        if plant.ready[job] > end:
            for earlier in range(unmarked, at):
                lines.busy_until[unsigned(earlier)] = at - 1
            end, unmarked = plant.ready[job], at
        end, before = end + plant.duration[kind, job], job
        weight = plant.tardiness[job] * (end > plant.due[job])
        cost, slope = cost + weight * (end - plant.due[job]), slope + weight
        lines.end[slot], lines.cost[slot], lines.slope[slot] = end, cost, slope
        lines.line[slot], lines.slot[job] = line, slot
    for earlier in range(unmarked, last + 1):
        lines.busy_until[unsigned(earlier)] = _NO_GAP
    return int(last - cut)
