"""The first schedule, from which the exact solvers start."""

from typing import Any

import numpy as np

from benchmarks.peers.keys import decode
from problems.compiled.rng import derive_rng
from problems.core.errors import InputError
from problems.core.landscape import COST, SCORE_COLUMNS, VIOLATION, Genes
from problems.core.protocol import Problem
from problems.project.bound import critical_paths
from problems.project.modes import usable_modes
from problems.project.problem import ResourceConstrained
from problems.project.search.plain import by_latest_start
from problems.search.search_slice import SearchSlice
from problems.tables.table import Table

_DRAWS = 100
_EFFORTS = [4**power for power in range(6)]


def first_schedule(problem: Problem, seed: int) -> Table:
    """A feasible schedule, which local search has touched only if it was infeasible without."""
    landscape, rng = problem.landscape(), derive_rng(seed)
    genes = np.array(_candidates(problem, seed), np.int32, ndmin=2)
    scores = np.empty((len(genes), len(SCORE_COLUMNS)))
    landscape.evaluate(landscape.data, genes, scores, SearchSlice(0), rng)
    best = np.lexsort((scores[:, COST], scores[:, VIOLATION]))[:1]
    genes, scores = genes[best], scores[best]
    for effort in _EFFORTS:
        if scores[0, VIOLATION] > 0:
            landscape.improve(landscape.data, genes, scores, SearchSlice(effort), rng)
    if scores[0, VIOLATION] > 0:
        raise InputError(f"{problem.name}: there is no feasible schedule to start from")
    return problem.schedule(genes[0])


def rows_by(schedule: Table, *key: str) -> dict[Any, dict[str, Any]]:
    """The schedule's rows, by their cell in one column or their cells in several."""
    rows = (dict(zip(schedule.header, row, strict=True)) for row in schedule.rows)
    return {row[key[0]] if len(key) == 1 else tuple(map(row.get, key)): row for row in rows}


def _candidates(problem: Problem, seed: int) -> Genes:
    """The problem's greedy chromosome or, if it has no greedy rule, a random population.

    A project's also has the list of the latest start time rule.
    """
    landscape = problem.landscape()
    if landscape.first_guess:
        return landscape.first_guess()
    if layering := problem.layering(None):
        return layering.complete(layering.empty()[0])
    keys = np.random.default_rng(seed).random((_DRAWS, landscape.space.width))
    drawn = decode(landscape.space, keys)
    if isinstance(problem, ResourceConstrained):
        paths = critical_paths(problem.instance, usable_modes(problem.instance))
        return np.vstack([drawn, by_latest_start(paths, landscape.space)])
    return drawn
