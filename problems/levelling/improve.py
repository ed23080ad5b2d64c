"""Local search: a child is flattened greedily while that pays, and then annealed.

In a large network only the activities of one stretch of time are annealed, so that each gets
enough moves to settle again. A longer search takes a longer stretch.
"""

import numpy as np

from problems.dtypes import Floats, Wholes
from problems.indices import copy_into
from problems.jit import inline, kernel
from problems.landscape import COST, TIEBREAK, WORK_PER_EFFORT, Genes, Scores
from problems.levelling.arrays import Project
from problems.levelling.kernels import empty_load, repair, score
from problems.levelling.moves import Draft, draft_of
from problems.levelling.peaks import lower_peaks
from problems.levelling.squares import flatten
from problems.sorting import empty_sorter, sort
from problems.stint import Stint, alone, lasting_draws, progress
from problems.stream import Stream, below, uniform

_HOTTEST, _HEAT_RANGE = 2.5, 24.0  # in mean squared demands, and down to what part of that
_MOVES_TO_SETTLE = 1200  # for each activity
_MOST_MOVES = 2000  # for each activity and step of effort: a small network is soon settled
_SMALLEST_FOCUS = 30
_PRESSING = 0.85  # the share of the work left that goes into lowering peaks
_DIGIT_BITS = 12
_DESCENTS = 20  # the moves of a child last for so many
_WORTHWHILE = 5e-4  # the share of the sum of squares that a descent has to gain


@kernel
def improve(project: Project, genes: Genes, scores: Scores, stint: Stint, stream: Stream) -> int:
    load, (work_to_flatten, work_to_press) = empty_load(project), _work_per_move(project)
    affordable, slowness = int(WORK_PER_EFFORT / work_to_flatten), work_to_press / work_to_flatten
    moves = stint.effort * min(affordable, _MOST_MOVES * len(project.movable))
    for row in range(len(genes)):
        starts = genes[row]
        repair(project, starts, below(stream, 2))
        score(project, starts, load, scores[row])
        if moves == 0:
            continue
        draft, left = draft_of(starts), moves
        if stint.done == 0:
            squares = scores[row, TIEBREAK if project.minimises_peak else COST]
            whole_squares = squares * project.scale * project.scale
            left -= _descend(project, draft, load, whole_squares, moves, stream)
        if project.minimises_peak:
            smoothing = left // 4 * below(stream, 2)  # for half of the children
            _anneal(project, draft, load, smoothing, alone(stint), stream)
            focus, left = _by_start(project, draft.starts), int(_PRESSING * left / slowness)
            lower_peaks(project, draft, load, focus, left, starts, stream)
        else:
            _anneal(project, draft, load, left, stint, stream)
            copy_into(draft.starts, starts)
        score(project, starts, load, scores[row])
    return len(genes) * max(moves, 1)


@inline
def _work_per_move(project: Project) -> tuple[float, float]:
    """Nanoseconds for a move that is judged by squares, and for one that is judged by peaks."""
    activities, resources = project.demand.shape
    span, links = np.sum(project.duration) / activities, len(project.links.before)
    by_squares = 60.0 + resources * (5.0 + 0.3 * span) + 4.0 * links / activities
    return by_squares, by_squares + 3.0 * resources * span


@inline
def _descend(
    project: Project, draft: Draft, load: Floats, squares: float, moves: int, stream: Stream
) -> int:
    """Returns the moves made."""
    made, each = 0, moves // _DESCENTS
    for _ in range(_DESCENTS):
        made += each
        gain = -flatten(project, draft, load, project.movable, each, (0.0, 0.0), stream)
        if gain <= _WORTHWHILE * squares:
            break
    return made


@kernel
def _anneal(
    project: Project, draft: Draft, load: Floats, moves: int, stint: Stint, stream: Stream
) -> None:
    everyone, draws = _by_start(project, draft.starts), lasting_draws(stint, stream)
    size = max(stint.parts * moves // _MOVES_TO_SETTLE, _SMALLEST_FOCUS)
    first = min(max(below(draws, len(everyone) + size) - size, 0), max(len(everyone) - size, 0))
    focus, nudge = everyone[first : first + size], 0.0
    for activity in focus:
        for demand in project.demand[activity]:
            nudge += demand * demand / len(focus)
    heat = _HOTTEST * nudge / (1.0 + _HEAT_RANGE * uniform(draws) * uniform(draws))
    heats = heat * (1.0 - progress(stint, 0.0)), heat * (1.0 - progress(stint, 1.0))
    flatten(project, draft, load, focus, moves, heats, stream)


@kernel
def _by_start(project: Project, starts: Genes) -> Wholes:
    """The movable activities."""
    sorter, listed = empty_sorter(len(starts), _DIGIT_BITS), project.movable.copy()
    copy_into(starts, sorter.keys)
    sort(sorter, listed, project.deadline)
    return listed
