"""Ends a run that started from a plan with the schedule that moves least from it."""

from islands.coordinator.state import FROM_PLAN, Incumbent
from islands.replanning.nearest import relinked
from islands.run.spec import SearchConfig
from islands.run.verification import CheckedSchedule, check_schedule
from islands.run.warm_start import WarmStart
from problems.compiled.rng import derive_rng
from problems.core.catalogue import is_own
from problems.core.landscape import COST, VIOLATION, Genes

_FINALISTS, _MANY_GENES = 4, 5000


def settled(
    search: SearchConfig, incumbent: Incumbent, best: CheckedSchedule, target: float | None = None
) -> CheckedSchedule:
    """Return `best`, or a schedule that moves less and is as good, or meets the `target`.

    A user's own problem is scored in Python, and may be far too slow for this.
    """
    start, problem = search.start, search.problem
    if start is None or incumbent.epoch == FROM_PLAN or is_own(problem.name):
        return best
    if target is not None:
        incumbent = incumbent._replace(cost=max(incumbent.cost, problem.objective.signed(target)))
    candidates = [best]
    for genes in _finalists(search, start, incumbent):
        schedule = problem.held(problem.schedule(genes), start.normalised)
        candidates.append(check_schedule(search, schedule, incumbent, or_better=True))
    return min(candidates, key=lambda each: each.movement or ())


def _finalists(search: SearchConfig, start: WarmStart, incumbent: Incumbent) -> list[Genes]:
    """The distance between chromosomes only estimates what moves, so the nearest few are timed."""
    problem, landscape = search.problem, search.problem.landscape()
    needed = landscape.score_of(incumbent.genes)
    needed[COST] = incumbent.cost
    in_time_order = problem.encode(problem.schedule(incumbent.genes))
    score = landscape.score_of(in_time_order)
    genes = incumbent.genes if score[VIOLATION] or score[COST] > needed[COST] else in_time_order
    rng = derive_rng(search.seed, "fewest moves")
    genes = problem.nearer(genes, start.normalised, incumbent.cost, rng)
    found = [genes, *relinked(landscape, genes, start.genes, needed, search.seed)]
    return found[-1:] if len(genes) > _MANY_GENES else found[-_FINALISTS:]
