"""Subproblems that are a stretch of time on a group of machines.

The jobs of a subproblem stay on its machines and between the jobs before and after it. Those others
may still be shifted in time, so the gains of neighbouring stretches add up only nearly.
"""

from random import Random

import numpy as np

from problems.compiled.dtypes import BoolArray, IntArray
from problems.compiled.rng import Rng
from problems.core.decomposition import Cut, Decomposition, Effort, stretches
from problems.core.landscape import Genes
from problems.core.once import once
from problems.parallel.search.arrays import Plant
from problems.parallel.search.decoding import EXACT, empty_timetable, time_jobs
from problems.parallel.search.dispatch import first_schedule
from problems.parallel.search.focus import Scope
from problems.parallel.search.local_search import local_search_for
from problems.parallel.search.v_shapes import have_common_due_date

_LARGE = 300  # jobs; a smaller plant is better left to populations
_FEWEST_JOBS = 30  # in a subproblem
_FEWEST_MACHINES = 3  # in a group
_JOBS_PER_MACHINE = 5, 15  # groups are made smaller until a subproblem has a number in this range
_NO_MACHINE = -1


class MachineStretches(Decomposition):
    """A subproblem's limits are a range of positions in the order, followed by its machines."""

    growth = 0.004

    def __init__(self, plant: Plant) -> None:
        self._plant, self._jobs = plant, len(plant.due)
        self.most_subproblems = self._jobs // _FEWEST_JOBS
        self.is_worthwhile = self._jobs >= _LARGE and not have_common_due_date(plant)

    @once
    def initial(self) -> Genes:
        return first_schedule(self._plant)

    def cut(self, genes: Genes, count: int, draw: Random) -> Cut:
        genes, table = genes.copy(), empty_timetable(self._plant)
        time_jobs(self._plant, EXACT, genes, table)
        order = genes[: self._jobs]
        order[:] = order[np.argsort(table.end[order], kind="stable")]

        machines = sorted(range(len(self._plant.kind)), key=lambda _: draw.random())
        wanted = draw.uniform(*_JOBS_PER_MACHINE) * len(machines) * count / self._jobs
        groups = max(min(round(wanted), len(machines) // _FEWEST_MACHINES, count), 1)
        machines += [_NO_MACHINE] * (-len(machines) % groups)
        limits = [
            [*stretch, *machines[group::groups]]
            for group in range(groups)
            for stretch in stretches(self._jobs, (count + group) // groups, draw)
        ]
        return Cut(genes, np.array(limits, np.int64))

    def improve(self, genes: Genes, limits: IntArray, effort: Effort, rng: Rng) -> int:
        """Search with the subproblem's jobs side by side, and put them back in their places."""
        first, end, machines = limits[0], limits[1], limits[2:]
        is_own, stretch = self._is_own(genes, limits), genes[first:end].copy()
        begins = end - np.count_nonzero(is_own)
        if begins == end:
            return 0
        genes[first:begins], genes[begins:end] = stretch[~is_own], stretch[is_own]
        scope = Scope(int(begins), int(end), machines[machines != _NO_MACHINE])
        search, table = local_search_for(self._plant).search, empty_timetable(self._plant)
        evaluations = search(self._plant, genes, table, scope, effort.work, rng)
        stretch[is_own] = genes[begins:end]
        genes[first:end] = stretch
        return evaluations

    def transplant(self, cut: Cut, subproblem: int, source: Genes, target: Genes) -> None:
        """Copy the subproblem's jobs. Where machines exchanged all later jobs, do so as well."""
        limits, jobs = cut.limits[subproblem], self._jobs
        positions = limits[0] + np.flatnonzero(self._is_own(cut.genes, limits))
        own, later = jobs + source[positions], jobs + cut.genes[limits[1] : jobs]
        target[positions], target[own] = source[positions], source[own]
        successor = np.arange(len(self._plant.kind))
        successor[cut.genes[later]] = source[later]
        target[later] = successor[target[later]]

    def _is_own(self, genes: Genes, limits: IntArray) -> BoolArray:
        """Mark the positions of a stretch whose jobs are on the subproblem's machines."""
        return np.isin(genes[self._jobs + genes[limits[0] : limits[1]]], limits[2:])
