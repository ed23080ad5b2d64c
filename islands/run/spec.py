"""Specifies a run. `SearchConfig` decides every epoch, and `RunSpec` adds the budget and input."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, cast

from islands.run.budget import Budget
from islands.run.warm_start import WarmStart
from islands.settings import Settings
from problems.core import options
from problems.core.decomposition import Decomposition
from problems.core.landscape import Intensification
from problems.core.protocol import BeamSearch, Layering, Problem
from problems.tables.reading import DEFAULT_READING, Reading


@dataclass(frozen=True)
class SearchConfig:
    """The problem, the settings and the seed, which together decide every epoch.

    No setting is left on "auto", so that a later release resumes the run in the same way.
    """

    problem: Problem
    preset: str
    settings: Settings
    seed: int
    start: WarmStart | None = None

    @property
    def stated(self) -> Problem:
        """The problem as the user stated it. The one that is searched may have a frozen past."""
        return self.start.stated if self.start else self.problem

    @property
    def tiebreak_bound(self) -> float | None:
        """The bound of a second objective. With a plan, it is the fewest moves that break ties."""
        return None if self.start else self.problem.tiebreak_bound()

    @property
    def islands(self) -> int:
        return cast(int, self.settings.islands)

    @property
    def epoch_generations(self) -> int:
        return cast(int, self.settings.epoch_generations)

    @property
    def lag(self) -> int:
        return cast(int, self.settings.lag)

    @property
    def layers(self) -> int:
        """The number of layers, which is 0 in a run without layers."""
        return self.settings.layers if isinstance(self.settings.layers, int) else 0

    @property
    def attempts(self) -> int:
        return cast(int, self.settings.attempts)

    @property
    def subproblems(self) -> int:
        """The most subproblems in a round, which is 0 in a run without decomposition."""
        return self.settings.subproblems if isinstance(self.settings.subproblems, int) else 0

    def decomposition(self) -> Decomposition | None:
        return self.problem.decomposition() if self.subproblems else None

    def layering(self) -> Layering | None:
        return self.problem.layering(self.layers) if self.layers else None

    def intensification(self) -> Intensification | None:
        return self.problem.landscape().intensification if self.settings.local_search else None

    def beam_search(self) -> BeamSearch | None:
        return self.problem.beam_search() if self.layers else None

    def every_setting(self) -> dict[str, Any]:
        """Return the problem's settings and the search's. The problem's wins a clash of names."""
        own = options.plain(self.problem.options)
        return own | options.plain(self.settings) | own


@dataclass(frozen=True)
class RunSpec:
    """A search, together with its budget and the origin of its input."""

    search: SearchConfig
    budget: Budget
    instance: str | None
    """The instance's absolute path, or `IN_MEMORY`, or None if the problem reads no tables."""
    given: Mapping[str, str]
    """The settings that the user passed, as they would type them."""
    reading: Reading = DEFAULT_READING
    """How the instance was read. Only the command that repeats the run needs it."""

    def with_search(self, **changes: Any) -> "RunSpec":
        """Return a copy in which some fields of the search are replaced."""
        return replace(self, search=replace(self.search, **changes))
