"""Simulated annealing of one window of the schedule after another, with exact timing.

Penalties have no common scale, so each anneal first calibrates its temperature until a given share
of the moves is accepted uphill, and then cools from there. The largest acceptable delta is drawn
before a move is evaluated, so that a quick lower bound rejects most moves.
"""

import numpy as np

from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import IndexArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, skewed_small, uniform
from problems.core.landscape import Genes, Scores
from problems.parallel.search.arrays import Plant
from problems.parallel.search.decoding import (
    EXACT,
    SearchData,
    Timetable,
    empty_timetable,
    score,
    time_jobs,
)
from problems.parallel.search.focus import (
    MOST_MACHINES,
    Scope,
    draw_focus,
    next_work,
    useful_work,
    work_to_focus,
)
from problems.parallel.search.moves import (
    Edit,
    apply,
    cost_bound,
    cost_of,
    draw_pattern,
    extend,
    fits,
    move_at,
)
from problems.parallel.search.window import (
    MOST_JOBS,
    Rows,
    Window,
    empty_rows,
    empty_window,
    extract,
    write_back,
)
from problems.search.annealing import max_delta
from problems.search.search_slice import SearchSlice, work_of

_FEWEST_JOBS = 20
_LEAST_WORK_PER_JOB = 20_000.0

_UPHILL = 0.005, 0.08
"""The range of the share of uphill moves.

Plants differ, so it is drawn, mostly from the low end.
"""
_CALIBRATION = 0.1  # the share of the work that calibrates the temperature
_FIRST_TEMPERATURE = 0.1  # in units of `_typical_cost`
_RESPONSE = 0.03  # how strongly each move changes the temperature during the calibration
_COOLING = 0.7  # the share that the square root of the temperature loses in a whole anneal
_MOST_DELTA = 1e18  # above any penalty, but below the cost of an ineligible machine

# The nanoseconds to draw a pattern, to bound a move, to evaluate one job, and to refresh one job.
_DRAWING, _BOUNDING, _EVALUATING, _REFRESHING = 50, 80, 20, 40


@kernel
def improve(
    data: SearchData, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    plant, table, evaluations = data.plant, empty_timetable(data.plant), len(genes)
    whole = Scope(signed(0), len(plant.due), np.arange(len(plant.kind)))
    work = useful_work(plant, work_of(search_slice))
    for row in range(len(genes)):
        evaluations += search(plant, genes[row], table, whole, work, rng)
        score(data, genes[row], table, scores[row])
    return evaluations


@kernel
def search(
    plant: Plant, genes: Genes, table: Timetable, scope: Scope, work: float, rng: Rng
) -> int:
    """Anneal windows within `scope`, and return the number of moves tried."""
    machines = min(len(scope.machines), MOST_MACHINES)
    window, best = empty_window(), empty_rows()
    work_per_job, evaluations = _LEAST_WORK_PER_JOB, 0
    cost, kept = time_jobs(plant, EXACT, genes, table), genes.copy()
    while work > 0 and cost:
        size = _FEWEST_JOBS + int((MOST_JOBS - _FEWEST_JOBS) * skewed_small(rng))
        size = min(size, scope.end - scope.first)
        focus = draw_focus(plant, genes, table, scope, size, rng)
        span = focus.first, focus.end
        copy_into(focus.machines, window.machine)
        extract(plant, table, focus.rank, span, window, machines)
        budget = min(work_per_job * size, work)
        saving, moves = anneal(plant, window, machines, best, budget, rng)
        copy_into(genes, kept)
        write_back(plant, window, best, machines, span, genes)
        # The window's curves may have left out breakpoints that mattered.
        if time_jobs(plant, EXACT, genes, table) > cost:
            copy_into(kept, genes)
        cost = time_jobs(plant, EXACT, genes, table)
        work_per_job = next_work(work_per_job, _LEAST_WORK_PER_JOB, saving > 0)
        work -= budget + work_to_focus(plant)
        evaluations += moves
    return evaluations


@kernel
def anneal(
    plant: Plant, window: Window, machines: int, best: Rows, work: float, rng: Rng
) -> tuple[int, int]:
    """Anneal a window, and leave its best rows in `best`.

    Returns their saving and the moves tried.
    """
    rows, runs = window.rows, np.empty((2, MOST_JOBS + 3), np.uint32)
    temperature = _FIRST_TEMPERATURE * _typical_cost(plant, window, machines)
    share = _UPHILL[0] + (_UPHILL[1] - _UPHILL[0]) * uniform(rng) * uniform(rng)
    _remember(rows, best, machines)
    cost = best_cost = moves = spent = 0
    while spent < work:
        progress = (spent / work - _CALIBRATION) / (1.0 - _CALIBRATION)
        response, root = (_RESPONSE, 1.0) if progress < 0 else (0.0, 1.0 - _COOLING * progress)
        pattern, cut = draw_pattern(window, machines, rng), 0
        sides = 1 if pattern.row == pattern.other else 2
        while fits(rows, pattern, cut):
            edits = move_at(window, pattern, cut, runs)
            before = window.cost[pattern.row] + (sides - 1) * window.cost[pattern.other]
            limit = before + int(min(max_delta(rng, temperature * root * root), _MOST_DELTA))
            after, effort = _evaluate_move(plant, window, edits, runs, sides, limit)
            temperature *= 1.0 + response * (share - (before < after <= limit))
            if after <= limit:
                apply(plant, window, edits, runs, sides)
                effort += _REFRESHING * (rows.size[pattern.row] + rows.size[pattern.other])
                cost += after - before
                if cost <= best_cost:
                    best_cost = cost
                    _remember(rows, best, machines)
            cut, moves, spent = cut + 1, moves + 1, spent + effort
        spent += _DRAWING
    return -best_cost, moves


@inline
def _evaluate_move(
    plant: Plant, window: Window, edits: tuple[Edit, Edit], runs: IndexArray, sides: int, limit: int
) -> tuple[int, int]:
    """The penalty of the edited rows, which is exact only up to `limit`, and the work done."""
    first, effort = cost_bound(plant, window, edits[0], runs[0]), _BOUNDING + 4 * edits[0].length
    second = cost_bound(plant, window, edits[1], runs[1]) if sides == 2 and first <= limit else 0
    total = first + second
    for side in range(sides):
        if total > limit:
            break
        total -= second if side else first
        total += cost_of(plant, window, edits[side], runs[side], limit - total)
        effort += _EVALUATING * (edits[side].length + 2)
    return total, effort


@inline
def _typical_cost(plant: Plant, window: Window, machines: int) -> float:
    """The typical penalty of missing a due date by the length of one job."""
    total, count = 0.0, 0
    for row in range(machines):
        for job in window.rows.jobs[row, 1 : window.rows.size[row] + 1]:
            weight = plant.earliness[job] + plant.tardiness[job]
            total += (weight + 1.0) * (plant.duration[window.kind[row], job] + 1.0)
            count += 1
    return total / max(count, 1)


@inline
def _remember(rows: Rows, best: Rows, machines: int) -> None:
    for row in range(machines):
        best.size[row], best.tail[row] = rows.size[row], rows.tail[row]
        extend(best.jobs[row], 1, rows.jobs[row], 0, rows.size[row])
