"""Builds a schedule for jobs that are all due at about the same time.

With one due date and no setups, a machine's best sequence is V-shaped: on either side of the due
date, the jobs with the most weight for their duration are nearest to it. See Biskup and Feldmann,
"Benchmarks for Scheduling on a Single Machine against Restrictive and Unrestrictive Common Due
Dates". So it is enough to give each job a side of a machine. Two jobs on one side cost the cheaper
of their two orders, and simulated annealing minimises the sum of those costs.

Here a job's mean setup counts as part of its duration, and all are due at the median due date. The
local search then deals with whatever that leaves out.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, BoolArray, FloatArray, IntArray, signed
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng, randrange
from problems.core.landscape import Genes
from problems.parallel.search.arrays import INELIGIBLE, NO_JOB, Plant
from problems.search.annealing import accepts, geometric

_SPREAD = 0.25  # the most that due dates and ready times may differ, in loads of a machine
_MOST_CELLS = 4_000_000  # sides times jobs
_WORK_PER_JOB, _MOST_WORK = 100e3, 2e8
_WORK_PER_TRIAL, _WORK_PER_UPDATE = 25.0, 0.4
_HOTTEST, _COLDEST = 2.0, 0.01  # in mean products of a duration and a weight
_EARLY, _LATE = 0, 1


class _Sides(NamedTuple):
    """Machine `m` has the early side `2 m` and the late side `2 m + 1`."""

    duration: FloatArray
    weight: FloatArray
    is_barred: BoolArray
    price: FloatArray
    """For each side and job, what the job adds there, given the other jobs on that side."""
    length: FloatArray
    total_weight: FloatArray
    side: IntArray
    due: float
    density: float
    """The most weight, early plus late, that a job has for each step of its duration."""


def have_common_due_date(plant: Plant) -> bool:
    shortest = np.where(plant.duration == INELIGIBLE, HUGE, plant.duration).min(axis=0)
    spread = max(np.ptp(plant.due), np.ptp(plant.ready))
    is_near = spread <= _SPREAD * shortest.sum() / len(plant.kind)
    fits = 2 * len(plant.kind) * len(plant.due) <= _MOST_CELLS
    return bool(is_near and fits and not plant.earliness_is_free)


def v_shaped(plant: Plant, rng: Rng) -> Genes:
    sides, jobs = _empty_sides(plant), np.arange(len(plant.due))
    durations = plant.duration[plant.duration != INELIGIBLE]
    unit = float((1 + durations.mean()) * (plant.earliness + plant.tardiness).mean() / 2)
    _anneal(sides, unit, min(_WORK_PER_JOB * len(jobs), _MOST_WORK), rng)
    duration, weight = sides.duration[sides.side, jobs], sides.weight[sides.side, jobs]
    nearness = weight / np.maximum(duration, 1e-9)
    late = sides.side % 2 == _LATE
    order = np.lexsort((np.where(late, -nearness, nearness), late))
    return np.concatenate([order, sides.side // 2]).astype(np.int32)


def _empty_sides(plant: Plant) -> _Sides:
    jobs, machines = len(plant.due), len(plant.kind)
    rows = plant.setup_row[:, [*range(jobs), NO_JOB]]
    setups = [np.bincount(each, minlength=len(plant.setups)) @ plant.setups for each in rows]
    kinds = plant.kind.repeat(2)
    duration = (plant.duration + np.array(setups) / (jobs + 1))[kinds]
    weight = np.tile([plant.earliness, plant.tardiness], (machines, 1)).astype(float)
    is_barred, price = plant.duration[kinds] == INELIGIBLE, np.zeros_like(weight)
    price[_LATE::2] = (duration * weight)[_LATE::2]
    density = float(
        ((plant.earliness + plant.tardiness) / np.maximum(duration, 1))[~is_barred].max()
    )
    due = float(np.median(plant.due) - np.median(plant.ready))
    (length, total_weight), side = np.zeros((2, 2 * machines)), np.zeros(jobs, np.int64)
    return _Sides(duration, weight, is_barred, price, length, total_weight, side, due, density)


@kernel
def _anneal(given: _Sides, unit: float, work: float, rng: Rng) -> None:
    """Put each job on its cheapest side, and then move single jobs and exchange pairs."""
    sides, (count, jobs), spent = by_reference(given), given.price.shape, 0.0
    for job in range(jobs):
        side, lowest = 0, np.inf
        for other in range(count):
            if not sides.is_barred[other, job] and sides.price[other, job] < lowest:
                side, lowest = other, sides.price[other, job]
        _add(sides, signed(side), job, 1.0)
    while spent < work:
        spent += _WORK_PER_TRIAL
        job, partner = randrange(rng, jobs), randrange(rng, 2 * jobs)
        source = sides.side[job]
        target = sides.side[partner] if partner < jobs else randrange(rng, count)
        if source == target:
            continue
        delta = _delta(sides, job, source, target, partner)
        if accepts(rng, delta, unit * geometric(_HOTTEST, _COLDEST, min(spent / work, 1.0))):
            for moved, old, new in ((job, source, target), (partner, target, source)):
                if moved < jobs:
                    _add(sides, old, moved, -1.0)
                    _add(sides, new, moved, 1.0)
                    spent += 2 * _WORK_PER_UPDATE * jobs
    keep_alive(given)


@inline
def _delta(sides: _Sides, job: int, source: int, target: int, partner: int) -> float:
    """The change in cost if a job changes sides, in exchange for a partner if that is a job."""
    has_partner = partner < len(sides.side)
    if sides.is_barred[target, job] or (has_partner and sides.is_barred[source, partner]):
        return np.inf
    delta = sides.price[target, job] - sides.price[source, job]
    if has_partner:
        delta += sides.price[source, partner] - sides.price[target, partner]
        delta -= _pair(sides, source, job, partner) + _pair(sides, target, job, partner)
    changes = (job, source, -1), (job, target, 1), (partner, target, -1), (partner, source, 1)
    for machine in (source >> 1, target >> 1):
        early, late = 2 * machine + _EARLY, 2 * machine + _LATE
        length, excess = sides.length[early], sides.total_weight[late] - sides.total_weight[early]
        delta -= _shift_cost(sides, length, excess)
        for moved, side, sign in changes:
            if moved < len(sides.side) and side >> 1 == machine:
                length += sign * sides.duration[side, moved] * (side == early)
                excess += sign * sides.weight[side, moved] * (1 if side == late else -1)
        delta += _shift_cost(sides, length, excess)
        if source >> 1 == target >> 1:
            break
    return float(delta)


@inline
def _shift_cost(sides: _Sides, length: float, excess: float) -> float:
    """At most what a machine's jobs cost more if they are shifted off the due date.

    They must go later if the early side is too long. If there is room, and the late side has an
    `excess` of weight, they gain by going earlier.
    """
    shift = max(length - sides.due, -max(excess, 0.0) / sides.density)
    return shift * (max(excess, 0.0) + sides.density * shift / 2)


@inline
def _pair(sides: _Sides, side: int, job: int, other: int) -> float:
    duration, weight = sides.duration[side], sides.weight[side]
    return float(min(duration[job] * weight[other], duration[other] * weight[job]))


@noinline
def _add(sides: _Sides, side: int, job: int, sign: float) -> None:
    """Add a job to a side, or with the sign −1 take it away."""
    price, duration, weight = sides.price[side], sides.duration[side], sides.weight[side]
    own_price, own_duration, own_weight = price[job], duration[job], weight[job]
    for other in range(len(price)):
        price[other] += sign * min(own_duration * weight[other], duration[other] * own_weight)
    price[job], sides.side[job] = own_price, side
    sides.length[side] += sign * own_duration
    sides.total_weight[side] += sign * own_weight
