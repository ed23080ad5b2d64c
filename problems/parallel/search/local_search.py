"""Chooses the local search that suits a plant. Only that one is compiled."""

from collections.abc import Callable
from typing import NamedTuple

from problems.parallel.search import annealing, tardiness
from problems.parallel.search.arrays import Plant


class LocalSearch(NamedTuple):
    improve: Callable[..., int]
    """Improves and scores whole chromosomes."""
    search: Callable[..., int]
    """Improves one chromosome within a scope."""


def local_search_for(plant: Plant) -> LocalSearch:
    method = tardiness if plant.earliness_is_free else annealing
    return LocalSearch(method.improve, method.search)
