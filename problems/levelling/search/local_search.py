"""Local search: greedy descent for as long as it pays, and then simulated annealing.

In a large network only the activities of one period of time are annealed, so that each of them gets
enough moves to settle again. A longer search takes more activities.
"""

import numpy as np

from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import IntArray
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange, skewed_small
from problems.compiled.sorting import empty_sorter, radix_sort
from problems.core.landscape import COST, TIEBREAK, Genes, Scores
from problems.levelling.search.annealing import anneal_peaks, anneal_squares
from problems.levelling.search.arrays import Project
from problems.levelling.search.decoding import empty_load, repair, score, square_scale
from problems.levelling.search.moves import State, state_of
from problems.search.annealing import Cooling
from problems.search.search_slice import (
    WORK_PER_EFFORT,
    SearchSlice,
    as_whole_search,
    progress,
    shared_rng,
)

_TEMPERATURE = 1.8  # the highest first temperature, in typical squared demands
_MOST_DIVISOR = 24.0  # each anneal divides that temperature by 1 plus a random share of this
_MOVES_TO_SETTLE = 1200  # the moves that an anneal needs for each activity
_MOST_MOVES = 2000  # per activity and unit of effort; this limits the work on small networks
_SMALLEST_SUBSET = 30
_PEAK_SHARE = 0.85  # the share of the remaining work that goes into lowering peaks
_DIGIT_BITS = 12
_DESCENTS = 20  # a child's moves suffice for this many descents
_WORTHWHILE = 5e-4  # the share of the sum of squares that a descent has to gain


@kernel
def improve(
    project: Project, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    load, (by_squares, by_peaks) = empty_load(project), work_per_move(project)
    affordable, slowness = int(WORK_PER_EFFORT / by_squares), by_peaks / by_squares
    moves = search_slice.effort * min(affordable, _MOST_MOVES * len(project.movable))
    for row in range(len(genes)):
        starts = genes[row]
        repair(project, starts, randrange(rng, 2))
        score(project, starts, load, scores[row])
        if moves == 0:
            continue
        state, left = state_of(starts, load), moves
        if search_slice.done == 0:
            squares = scores[row, TIEBREAK if project.minimises_peak else COST]
            scaled_squares = squares * square_scale(project) / project.exact.grain
            left -= _descend(project, state, scaled_squares, moves, rng)
        if project.minimises_peak:
            smoothing = left // 4 * randrange(rng, 2)  # half of the children anneal squares first
            _anneal(project, state, smoothing, as_whole_search(search_slice), rng)
            subset, left = _by_start(project, state.starts), int(_PEAK_SHARE * left / slowness)
            anneal_peaks(project, state, subset, left, starts, rng)
        else:
            _anneal(project, state, left, search_slice, rng)
            copy_into(state.starts, starts)
        score(project, starts, load, scores[row])
    return len(genes) * max(moves, 1)


@inline
def work_per_move(project: Project) -> tuple[float, float]:
    """Estimate the nanoseconds of a move that is judged by squares, and of one judged by peaks."""
    activities, resources = project.demand.shape
    span, links = np.sum(project.duration) / activities, len(project.links.before)
    by_squares = 60.0 + resources * (5.0 + 0.3 * span) + 4.0 * links / activities
    return by_squares, by_squares + 3.0 * resources * span


@inline
def _descend(project: Project, state: State, squares: float, moves: int, rng: Rng) -> int:
    """Run greedy descents until one gains too little, and return the moves made."""
    made, each = 0, moves // _DESCENTS
    greedy = Cooling(float(each), 0.0, 0.0)
    for _ in range(_DESCENTS):
        made += each
        gain = -anneal_squares(project, state, project.movable, greedy, rng)
        if gain <= _WORTHWHILE * squares:
            break
    return made


@kernel
def _anneal(
    project: Project, state: State, moves: int, search_slice: SearchSlice, rng: Rng
) -> None:
    """Run one slice of an anneal of the squares, on activities that are adjacent in time."""
    movable, lasting_rng = _by_start(project, state.starts), shared_rng(search_slice, rng)
    size = max(search_slice.slices * moves // _MOVES_TO_SETTLE, _SMALLEST_SUBSET)
    first = randrange(lasting_rng, len(movable) + size) - size
    first = min(max(first, 0), max(len(movable) - size, 0))
    subset = movable[first : first + size]
    temperature = _TEMPERATURE * typical_square(project, subset)
    temperature /= 1.0 + _MOST_DIVISOR * skewed_small(lasting_rng)
    begins, ends = progress(search_slice, 0.0), progress(search_slice, 1.0)
    cooling = Cooling(float(moves), temperature * (1.0 - begins), temperature * (1.0 - ends))
    anneal_squares(project, state, subset, cooling, rng)


@kernel
def typical_square(project: Project, subset: IntArray) -> float:
    """The mean of the activities' squared demands, in which each weighs as much as its own.

    So a few giants among many small activities still get a temperature at which they move.
    """
    total, weighted = 0.0, 0.0
    for activity in subset:
        square = 0.0
        for demand in project.demand[activity]:
            square += demand * demand
        total, weighted = total + square, weighted + square * square
    return weighted / max(total, 1.0)


@kernel
def _by_start(project: Project, starts: Genes) -> IntArray:
    """The movable activities, sorted by their starts."""
    sorter, listed = empty_sorter(len(starts), _DIGIT_BITS), project.movable.copy()
    copy_into(starts, sorter.keys)
    radix_sort(sorter, listed, project.deadline)
    return listed
