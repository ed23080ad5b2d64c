"""A window: a period of time on a few machines, whose jobs can be rearranged on their own.

Each machine of the window has a row. The jobs before and after the period, the row's head and tail,
keep their order but not their times. A row has a forward and a backward curve at each cut between
two jobs, so that any change to it can be evaluated exactly.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, IndexArray, IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.core.landscape import Genes
from problems.parallel.search.arrays import NO_JOB, Plant, setup_of
from problems.parallel.search.curves import (
    EARLIEST,
    Curve,
    append,
    best_end,
    clear,
    copy,
    join,
    prepend,
    size_for,
)
from problems.parallel.search.decoding import Timetable
from problems.parallel.search.focus import MOST_MACHINES

MOST_JOBS = 140
_OUTER_BREAKS = 48
"""The breakpoints kept of a head's or a tail's curve. Others matter only if it moves very far."""
MOST_BREAKS = _OUTER_BREAKS + 2 * MOST_JOBS


class Rows(NamedTuple):
    """The sequence of jobs in each row."""

    size: IntArray
    jobs: IndexArray
    """A row's jobs, from index 1.

    They stand between the last of its head and the first of its tail.
    """
    tail: IntArray
    """For each row, the row to which its present tail first belonged."""


class Window(NamedTuple):
    machine: IntArray
    kind: IndexArray
    rows: Rows
    cost: IntArray
    middle: IntArray
    """The approximate time at which each job of a row is half done."""
    forward: IntArray
    """`forward[row, k]` is the curve of the row's head and its first `k` jobs."""
    backward: IntArray
    """`backward[row, k]` is the curve of the row's last `k` jobs and its tail."""
    trial: Curve
    floor: IntArray
    """Holds one time, before which no job of the window or of a tail can start."""


@kernel
def empty_rows() -> Rows:
    return Rows(
        size=np.empty(MOST_MACHINES, np.int64),
        jobs=np.empty((MOST_MACHINES, MOST_JOBS + 2), np.uint32),
        tail=np.empty(MOST_MACHINES, np.int64),
    )


@kernel
def empty_window() -> Window:
    size = size_for(MOST_BREAKS)
    return Window(
        machine=np.empty(MOST_MACHINES, np.int64),
        kind=np.empty(MOST_MACHINES, np.uint32),
        rows=empty_rows(),
        cost=np.empty(MOST_MACHINES, np.int64),
        middle=np.empty((MOST_MACHINES, MOST_JOBS + 2), np.int64),
        forward=np.empty((MOST_MACHINES, MOST_JOBS + 1, size), np.int64),
        backward=np.empty((MOST_MACHINES, MOST_JOBS + 1, size), np.int64),
        trial=np.empty(size, np.int64),
        floor=np.empty(1, np.int64),
    )


@kernel
def extract(
    plant: Plant,
    table: Timetable,
    rank: IntArray,
    span: tuple[int, int],
    window: Window,
    machines: int,
) -> None:
    """Fill the first `machines` rows with their machines' jobs whose `rank` lies within `span`."""
    rows, curve = window.rows, table.curve
    window.floor[0] = HUGE
    for row in range(machines):  # first the heads and the jobs, which give the floor
        machine = window.machine[row]
        kind, before, count = plant.kind[machine], NO_JOB, 0
        clear(curve, 0)
        for job in table.sequences[table.first[machine] : table.first[machine + 1]]:
            if rank[job] < span[0]:
                setup = setup_of(plant, kind, before, job)
                append(plant, curve, job, setup, plant.duration[kind, job])
                before = job
            elif rank[job] < span[1]:
                count += 1
                rows.jobs[row, count] = job
        copy(curve, window.forward[row, 0], _OUTER_BREAKS)
        window.kind[row], window.floor[0] = kind, min(window.floor[0], curve[EARLIEST])
        rows.jobs[row, 0], rows.size[row], rows.tail[row] = before, count, row
    for row in range(machines):  # then the tails, which need the floor
        machine, kind, after = window.machine[row], window.kind[row], NO_JOB
        clear(curve, -HUGE)
        for at in range(table.first[machine + 1] - 1, table.first[machine] - 1, -1):
            job = table.sequences[at]
            if rank[job] >= span[1]:
                setup = setup_before(plant, kind, job, after)
                prepend(plant, curve, job, plant.duration[kind, job], setup, window.floor[0])
                after = job
        copy(curve, window.backward[row, 0], _OUTER_BREAKS)
        rows.jobs[row, rows.size[row] + 1] = after
        refresh(plant, window, row, signed(0), rows.size[row])


@kernel
def write_back(
    plant: Plant, window: Window, rows: Rows, machines: int, span: tuple[int, int], genes: Genes
) -> None:
    """Write `rows` into the chromosome, at the positions `span` from which the window was taken."""
    jobs, position = len(plant.due), span[0]
    owner = np.full(len(plant.kind), -1, np.int64)  # the machine that now has each machine's tail
    for row in range(machines):
        owner[window.machine[rows.tail[row]]] = window.machine[row]
    for row in range(machines):
        for job in rows.jobs[row, 1 : rows.size[row] + 1]:
            while owner[genes[jobs + genes[position]]] < 0 or plant.machineless[genes[position]]:
                position += 1
            genes[position], genes[jobs + job] = job, window.machine[row]
            position += 1
    for job in genes[span[1] : jobs]:
        if owner[genes[jobs + job]] >= 0:
            genes[jobs + job] = owner[genes[jobs + job]]


@kernel
def refresh(plant: Plant, window: Window, row: int, cut: int, resume: int) -> None:
    """Update a row's curves and cost after a change to its jobs between two cuts."""
    kind, count, jobs = window.kind[row], window.rows.size[row], window.rows.jobs[row]
    forward, backward = window.forward[row], window.backward[row]
    for at in range(cut + 1, count + 1):
        job, duration = jobs[at], plant.duration[kind, jobs[at]]
        copy(forward[at - 1], forward[at], MOST_BREAKS)
        append(plant, forward[at], job, setup_of(plant, kind, jobs[at - 1], job), duration)
        window.middle[row, at] = best_end(forward[at]) - duration // 2
    for at in range(resume, 0, -1):
        job, curve = jobs[at], backward[count - at + 1]
        setup = setup_before(plant, kind, job, jobs[at + 1])
        copy(backward[count - at], curve, MOST_BREAKS)
        prepend(plant, curve, job, plant.duration[kind, job], setup, window.floor[0])
    setup = setup_before(plant, kind, jobs[count], jobs[count + 1])
    window.cost[row] = join(forward[count], setup, backward[0])


@inline
def setup_before(plant: Plant, kind: int, before: int, job: int) -> int:
    """The setup time before a job. It is 0 if the job is NO_JOB, as after a machine's last job."""
    return 0 if job == NO_JOB else setup_of(plant, kind, before, job)
