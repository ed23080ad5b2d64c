"""Ends a run that started from a plan with the schedule that moves least from it."""

from islands.coordinator.state import FROM_PLAN, Incumbent
from islands.replanning.nearest import relinked
from islands.run.spec import SearchConfig
from islands.run.verification import CheckedSchedule, check_schedule
from islands.run.warm_start import WarmStart
from problems.core.catalogue import is_own
from problems.core.landscape import COST, VIOLATION, Genes

_FINALISTS, _MANY_GENES = 4, 5000


def settled(search: SearchConfig, incumbent: Incumbent, best: CheckedSchedule) -> CheckedSchedule:
    """Return `best`, or a schedule of no worse value that moves less.

    A user's own problem is scored in Python, and may be far too slow for this.
    """
    start, problem = search.start, search.problem
    if start is None or incumbent.epoch == FROM_PLAN or is_own(problem.name):
        return best
    candidates = [best]
    for genes in _finalists(search, start, incumbent):
        schedule = problem.held(problem.schedule(genes), start.normalised)
        candidates.append(check_schedule(search, schedule, incumbent, or_better=True))
    return min(candidates, key=lambda each: each.movement or ())


def _finalists(search: SearchConfig, start: WarmStart, incumbent: Incumbent) -> list[Genes]:
    """The distance between chromosomes only estimates what moves, so the nearest few are timed."""
    problem, landscape = search.problem, search.problem.landscape()
    in_time_order = problem.encode(problem.schedule(incumbent.genes))
    score = landscape.score_of(in_time_order)
    is_as_good = not score[VIOLATION] and score[COST] <= incumbent.cost
    genes = in_time_order if is_as_good else incumbent.genes
    count = 1 if len(genes) > _MANY_GENES else _FINALISTS
    return [incumbent.genes, *relinked(landscape, genes, start.genes, search.seed)][-count:]
