"""A CP-SAT model, with the functions that translate between its solutions and schedules."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar

from problems.tables.table import Table

Decisions = Iterator[tuple[IntVar, int | Decimal]]


class Formulation(NamedTuple):
    model: CpModel
    """A model whose objective is minimised."""
    unit: Decimal
    """The cost that one unit of the model's integer objective stands for."""
    schedule: Callable[[CpSolver], Table]
    decisions: Callable[[Table], Decisions]
    """The values that a schedule gives to enough variables for all others to follow."""


def routes_along(arcs: list[tuple[int, int, object]], solver: CpSolver) -> list[list[int]]:
    """The nodes of each route that leaves node 0, in order."""
    taken = [(tail, head) for tail, head, is_taken in arcs if solver.value(is_taken)]
    following, routes = dict(taken), [[head] for tail, head in taken if tail == 0]
    for route in routes:
        while following[route[-1]]:
            route.append(following[route[-1]])
    return routes


def arcs_along(arcs: list[tuple[int, int, IntVar]], routes: Iterable[list[int]]) -> Decisions:
    """Whether each arc between two nodes is taken by these routes from and to node 0."""
    taken = {pair for route in routes for pair in pairwise([0, *route, 0])}
    return ((is_taken, (tail, head) in taken) for tail, head, is_taken in arcs if tail != head)
