"""Decodes a chromosome into times, either optimally or by one of four published timing rules.

The rules are from section 5 of Sivrikaya-Şerifoğlu's thesis, which `presets.py` cites. A chromosome
is an order of the jobs, followed by the machine of each job. Under the rule `gene`, a bit for each
job says whether it waits for its due date. A machine takes its jobs in the chromosome's order.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import fill
from problems.compiled.dtypes import IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng
from problems.core.landscape import Genes, Scores, hash_term, write_score
from problems.parallel.search.arrays import NO_JOB, Plant, setup_of
from problems.parallel.search.curves import Curve, append, best_end, clear, size_for
from problems.search.search_slice import SearchSlice


class Timing(IntEnum):
    EXACT = 0
    NON_DELAY = 1
    FORWARD = 2
    BACKWARD_FORWARD = 3
    GENE = 4


EXACT = signed(Timing.EXACT)
"""The same as a plain number. A literal would make numba compile `time_jobs` twice."""


class SearchData(NamedTuple):
    plant: Plant
    timing: int


class Timetable(NamedTuple):
    end: IntArray
    """The end of each job."""
    gap: IntArray
    """Each job's setup plus its duration: the least time from the previous end to its own."""
    sequences: IntArray
    """The jobs that hold a machine, machine by machine."""
    first: IntArray
    """Machine `m` has `sequences[first[m] : first[m + 1]]`."""
    curve: Curve


def work_to_evaluate(plant: Plant) -> float:
    return 25.0 * len(plant.due) + 5.0 * len(plant.kind)


@kernel
def evaluate(
    data: SearchData, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    table = empty_timetable(data.plant)
    for row in range(len(genes)):
        score(data, genes[row], table, scores[row])
    return len(genes)


@kernel
def empty_timetable(plant: Plant) -> Timetable:
    jobs = len(plant.due)
    return Timetable(
        end=np.empty(jobs, np.int64),
        gap=np.empty(jobs, np.int64),
        sequences=np.empty(jobs, np.int64),
        first=np.empty(len(plant.kind) + 2, np.int64),
        curve=np.empty(size_for(jobs), np.int64),
    )


@kernel
def score(data: SearchData, genes: Genes, table: Timetable, result: Scores) -> None:
    plant, jobs, fingerprint = data.plant, len(data.plant.due), np.uint64(0)
    cost = time_jobs(plant, data.timing, genes, table)
    for job in range(jobs):
        fingerprint += hash_term(job + jobs * plant.kind[genes[jobs + job]], table.end[job])
    write_score(result, 0.0, cost / (plant.time_scale * plant.weight_scale), 0.0, fingerprint)


@kernel
def time_jobs(plant: Plant, timing: int, genes: Genes, table: Timetable) -> int:
    """Fill in the timetable, and return the penalty."""
    jobs, cost = len(plant.due), 0
    _group_by_machine(plant, genes, table)
    for machine in range(len(plant.kind)):
        kind = plant.kind[machine]
        sequence = table.sequences[table.first[machine] : table.first[machine + 1]]
        before = NO_JOB
        for job in sequence:
            table.gap[job] = setup_of(plant, kind, before, job) + plant.duration[kind, job]
            before = job
        _time_machine(plant, timing, kind, sequence, genes[2 * jobs :], table)
    for job in range(jobs):
        if plant.machineless[job]:
            table.end[job] = max(plant.ready[job], plant.due[job])
        cost += penalty_of(plant, job, table.end[job])
    return cost


@inline
def penalty_of(plant: Plant, job: int, end: int) -> int:
    late = end - plant.due[job]
    return int(max(late * plant.tardiness[job], -late * plant.earliness[job]))


@inline
def _group_by_machine(plant: Plant, genes: Genes, table: Timetable) -> None:
    """Fill in the machines' sequences by a counting sort."""
    jobs, first = len(plant.due), table.first
    fill(first, 0)
    for job in range(jobs):
        first[genes[jobs + job] + 2] += not plant.machineless[job]
    for machine in range(2, len(first)):
        first[machine] += first[machine - 1]
    for job in genes[:jobs]:
        if not plant.machineless[job]:
            table.sequences[first[genes[jobs + job] + 1]] = job
            first[genes[jobs + job] + 1] += 1


@inline
def _time_machine(
    plant: Plant, timing: int, kind: int, sequence: IntArray, waits: Genes, table: Timetable
) -> None:
    """Time one machine.

    Every rule gives each job a preferred end, and then makes these feasible.
    """
    end = table.end
    clear(table.curve, 0)
    for job in sequence:
        if timing == Timing.EXACT:
            duration = plant.duration[kind, job]
            append(plant, table.curve, job, table.gap[job] - duration, duration)
            end[job] = best_end(table.curve)
        elif timing == Timing.NON_DELAY or (timing == Timing.GENE and not waits[job]):
            end[job] = 0
        else:
            end[job] = plant.due[job]
    if timing == Timing.EXACT or timing == Timing.BACKWARD_FORWARD:
        for at in range(len(sequence) - 1, 0, -1):
            job, after = sequence[at - 1], sequence[at]
            end[job] = min(end[job], end[after] - table.gap[after])
    free = 0
    for job in sequence:
        free = max(end[job], free + table.gap[job], plant.ready[job] + plant.duration[kind, job])
        end[job] = free
    if timing == Timing.GENE:  # early jobs move into the idle time before the next job
        for at in range(1, len(sequence)):
            job, after = sequence[at - 1], sequence[at]
            end[job] = max(end[job], min(plant.due[job], end[after] - table.gap[after]))
