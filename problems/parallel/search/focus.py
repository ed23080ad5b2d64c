"""Draws the part of a schedule that is searched next: some machines, around a penalty."""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import fill
from problems.compiled.dtypes import IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange
from problems.compiled.sorting import insertion_sort
from problems.core.landscape import Genes
from problems.parallel.search.arrays import Plant
from problems.parallel.search.decoding import Timetable, penalty_of

MOST_MACHINES = 8
_MOST_WORK_PER_CUBED_JOB = 10_000.0
_WORK, _WORK_PER_JOB = 5000.0, 60.0


class Scope(NamedTuple):
    """A range of positions in the order, whose jobs a search may rearrange on some machines."""

    first: int
    end: int
    machines: IntArray


class Focus(NamedTuple):
    """The same for the part of it that is searched next."""

    first: int
    end: int
    machines: IntArray
    rank: IntArray
    """The position of each job in the order."""


@inline
def useful_work(plant: Plant, work: float) -> float:
    """Limit the work on a tiny instance."""
    jobs = len(plant.due)
    return min(work, _MOST_WORK_PER_CUBED_JOB * jobs * jobs * jobs)


@inline
def next_work(work: float, least: float, has_saved: bool) -> float:
    """Halve the work for a focus after one that saved something, and otherwise double it.

    Short searches do most for a rough schedule, and only long ones help a good one.
    """
    return max(work / 2, least) if has_saved else 2 * work


@inline
def work_to_focus(plant: Plant) -> float:
    """The work to draw a part, to load it, and to time the whole plant afterwards."""
    return _WORK + _WORK_PER_JOB * len(plant.due)


@kernel
def draw_focus(
    plant: Plant, genes: Genes, table: Timetable, scope: Scope, size: int, rng: Rng
) -> Focus:
    """Sort the scope by end, and draw a range of it that has `size` jobs of the drawn machines."""
    jobs, free = len(plant.due), genes[scope.first : scope.end]
    rank, is_drawn = np.empty(jobs, np.int64), np.empty(len(plant.kind), np.int64)
    machines = np.empty(min(len(scope.machines), MOST_MACHINES), np.int64)
    insertion_sort(free, table.end, 1)  # a stable sort keeps the machines' sequences
    for position in range(jobs):
        rank[genes[position]] = position
    job = _draw_penalised(plant, free, table.end, rng)
    _draw_machines(genes[jobs + job], scope.machines, machines, is_drawn, rng)
    first, end = _span_around(genes, jobs, scope, rank[job], size, is_drawn)
    return Focus(first, end, machines, rank)


@inline
def _draw_penalised(plant: Plant, jobs: Genes, end: IntArray, rng: Rng) -> int:
    """Draw a job that has a penalty, or any job if as many tries as there are jobs find none."""
    job = 0
    for _ in range(len(jobs)):
        job = signed(jobs[randrange(rng, len(jobs))])
        if penalty_of(plant, job, end[job]):
            break
    return job


@inline
def _draw_machines(
    machine: int, allowed: IntArray, drawn: IntArray, is_drawn: IntArray, rng: Rng
) -> None:
    """Fill `drawn` with `machine` and with other `allowed` ones, and mark them in `is_drawn`."""
    fill(is_drawn, 0)
    for row in range(len(drawn)):
        while is_drawn[machine]:
            machine = allowed[randrange(rng, len(allowed))]
        drawn[row], is_drawn[machine] = machine, 1


@inline
def _span_around(
    genes: Genes, jobs: int, scope: Scope, position: int, size: int, is_drawn: IntArray
) -> tuple[int, int]:
    """The range of positions around `position` that holds `size` jobs of the drawn machines."""
    low = high = position
    while size and high - low < scope.end - scope.first:
        goes_up = high < scope.end and (low == scope.first or high - position <= position - low)
        low, high = (low, high + 1) if goes_up else (low - 1, high)
        size -= is_drawn[genes[jobs + genes[high - 1 if goes_up else low]]]
    return low, high
