"""A run's charter: its search and its budget, and where they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from islands.budget import Budget
from islands.defaults import SECONDS
from islands.search import Search
from problems.tables.reading import UNAIDED, Reading


@dataclass(frozen=True)
class Charter:
    search: Search
    budget: Budget
    instance: str | None
    """The absolute path that the instance was read from, or `IN_MEMORY`; None if there is none."""
    given: Mapping[str, str]
    """The settings that the user passed, as they would type them."""
    reading: Reading = UNAIDED
    """How the instance was read. Only the command that repeats the run needs it."""


def with_an_end(budget: Budget, search: Search) -> Budget:
    """The budget, with the default end if it has none."""
    generations, settings = search.problem.preset(search.preset).generations, search.settings
    if not budget.is_endless:
        return budget
    if generations is None:
        return replace(budget, seconds=SECONDS)
    if search.layering():  # enough for one attempt to reach the last layer
        each = settings.layer_generations + search.lag * search.epoch_generations
        generations = max(generations, search.layers * each)
    return replace(budget, generations=generations)
