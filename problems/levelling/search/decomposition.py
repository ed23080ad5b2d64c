"""Subproblems that are a few stretches of time each, for the sum of squares.

The activities that lie wholly within a subproblem's stretches may move within and between them, and
all others stay where they are. So no two subproblems change the load of the same period, and their
gains add up exactly. Stretches that lie far apart let work move from a busy month to a quiet one.
"""

import math
from random import Random

import numpy as np

from problems.compiled.dtypes import IntArray
from problems.compiled.rng import Rng, derive_rng
from problems.core.decomposition import Cut, Decomposition, Effort, stretches
from problems.core.landscape import Genes
from problems.core.once import once
from problems.levelling.search.annealing import anneal_squares
from problems.levelling.search.arrays import Project, with_open_periods
from problems.levelling.search.decoding import empty_load, repair
from problems.levelling.search.local_search import typical_square, work_per_move
from problems.levelling.search.moves import state_of
from problems.levelling.search.spreading import spread
from problems.search.annealing import Cooling
from problems.search.precedence import BACKWARD, FORWARD

_LARGE, _LONG = 500, 4  # the fewest movable activities and stretches that make cuts worthwhile
_SHORTEST_STRETCH = 12  # in mean durations of an activity
_FEWEST_ACTIVITIES = 60  # in a subproblem
_FIRST_WORK = 1e8  # the nanoseconds for which the initial schedule is annealed
_PAIRED = 0.2  # the share of the rounds in which a subproblem has two stretches, each half as long
_HOTTEST = 0.5  # in typical squared demands
_COLDEST = 0.05  # in mean squared demands


class Stretches(Decomposition):
    """A subproblem's limits are the first time and the end of each of its stretches."""

    anneals = True

    def __init__(self, project: Project) -> None:
        self._project, movable = project, len(project.movable)
        shortest = _SHORTEST_STRETCH * max(project.duration.mean(), 1.0)
        self.most_subproblems = min(int(project.deadline / shortest), movable // _FEWEST_ACTIVITIES)
        self.is_worthwhile = movable >= _LARGE and self.most_subproblems >= _LONG
        squares = np.square(project.demand[project.movable]).ravel().tolist()
        self._hottest = _HOTTEST * max(typical_square(project, project.movable), 1.0)
        self._coldest = _COLDEST * max(math.fsum(squares) / max(movable, 1), 1.0)
        first, before = project.links
        after = np.arange(len(project.order)).repeat(np.diff(first[FORWARD]))
        self._arcs = before[: len(after)], after, project.offset[: len(after)]

    @once
    def initial(self) -> Genes:
        """Spread the work and anneal it briefly, since no stretch can move work along its chain."""
        genes = spread(self._project)
        self.improve(
            genes, np.array([0, self._project.deadline]), Effort(_FIRST_WORK), derive_rng()
        )
        return genes

    def cut(self, genes: Genes, count: int, draw: Random) -> Cut:
        """Cut time into stretches with equally many activities, and deal them out at random."""
        project, each = self._project, 1 + (draw.random() < _PAIRED)
        middles = np.sort((genes + project.duration // 2)[project.movable])
        times = np.concatenate([[0], middles[1:], [project.deadline]])
        pieces = times[stretches(len(middles), count * each, draw)]
        dealt = sorted(range(len(pieces)), key=lambda _: draw.random())
        return Cut(genes, pieces[dealt].reshape(count, -1))

    def improve(self, genes: Genes, limits: IntArray, effort: Effort, rng: Rng) -> int:
        project = self.confined(genes, limits)
        if not len(project.movable):
            return 0
        moves = int(effort.work / work_per_move(project)[0])
        first, last = effort.temperatures(self._hottest, self._coldest)
        by_start = project.movable[np.argsort(genes[project.movable], kind="stable")]
        state = state_of(genes, empty_load(project))
        anneal_squares(project, state, by_start, Cooling(float(moves), first, last), rng)
        genes[:] = state.starts
        return moves

    def confined(self, starts: Genes, limits: IntArray) -> Project:
        """The project in which only a subproblem's activities may move, and only in its periods.

        Two linked activities may belong to different subproblems. Each then gets half of the float
        between them.
        """
        project, (before, after, offset) = self._project, self._arcs
        is_open, ends = np.zeros(max(project.deadline, 1), np.bool_), starts + project.duration
        for opens, closes in limits.reshape(-1, 2):
            is_open[opens:closes] = True
        project = with_open_periods(project, is_open)
        open_length = project.open_before[ends] - project.open_before[starts]
        # Work that takes no time belongs to the period in which it starts, or to the last one.
        is_own = (open_length == project.duration) & is_open.take(starts, mode="clip")
        earliest = np.where(is_own, project.earliest, starts)
        latest = np.where(is_own, project.latest, starts)
        crossing = np.flatnonzero(is_own[before] != is_own[after])
        before, after, offset = before[crossing], after[crossing], offset[crossing]
        halfway = (starts[before] + offset + starts[after]) // 2
        np.maximum.at(earliest, after, halfway)
        np.minimum.at(latest, before, halfway - offset)
        earliest, latest = earliest.astype(np.int32), latest.astype(np.int32)
        repair(project, earliest, FORWARD)
        repair(project, latest, BACKWARD)
        return project._replace(
            earliest=earliest.astype(np.int64),
            latest=latest.astype(np.int64),
            movable=np.flatnonzero(earliest < latest),
        )
