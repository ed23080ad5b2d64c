"""A campaign's statistics."""

from dataclasses import dataclass
from itertools import groupby

from islands.campaigns.comparison import Comparison, compare
from islands.campaigns.figures import Figures, figures_of
from islands.campaigns.goals import goals_of
from islands.campaigns.journal import Run
from islands.campaigns.manifest import Manifest, budget_in
from islands.campaigns.ranking import Ranking, rank


@dataclass(frozen=True)
class Summary:
    problem: str
    objective: str | None
    maximised: bool
    test: str
    """The one that was asked for."""
    cells: list[Figures]
    comparisons: list[Comparison]
    ranking: Ranking | None
    failures: dict[str, int]
    """How many runs failed, by cause."""
    budgets: dict[str, list[str]]
    """The configurations by their budget, where they differ in it on some instance."""


def summarise(manifest: Manifest, runs: list[Run], test: str) -> Summary:
    """Each cell's `runs` stand together."""
    cells, samples, failures = [], dict[str, dict[str, list[float]]](), dict[str, int]()
    for (instance, config), group in groupby(runs, lambda run: (run.instance, run.config)):
        own, goals = list(group), goals_of(manifest, instance, config)
        cells.append(figures_of(own, goals))
        if costs := [goals.cost(run.value) for run in own if not run.error]:
            samples.setdefault(instance, {})[config] = costs
        for cause in filter(None, (run.error for run in own)):
            failures[cause] = failures.get(cause, 0) + 1
    return Summary(
        manifest.problem,
        manifest.objective,
        manifest.maximised,
        test,
        cells,
        compare(samples, test),
        rank(samples),
        failures,
        _unequal_budgets(manifest, cells),
    )


def _unequal_budgets(manifest: Manifest, cells: list[Figures]) -> dict[str, list[str]]:
    for _, group in groupby(cells, lambda cell: cell.instance):
        budgets: dict[str, list[str]] = {}
        for cell in group:
            if terms := manifest.terms(cell.instance, cell.config):
                budgets.setdefault(budget_in(terms), []).append(cell.config)
        if len(budgets) > 1:
            return budgets
    return {}
