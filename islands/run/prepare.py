"""Assembles a run from a request. Both `solve` and campaigns build their runs here."""

from dataclasses import replace

from islands.defaults import SECONDS
from islands.replanning.freeze import freeze_of
from islands.run.auto_settings import resolve_settings
from islands.run.budget import Budget
from islands.run.request import Request
from islands.run.spec import RunSpec, SearchConfig
from islands.run.warm_start import WarmStart
from problems.core.errors import InputError
from problems.core.protocol import Problem
from problems.tables.loading import load_schedule, origin_of

_MOST_GENES = 200_000_000


def prepare_run(
    request: Request, budget: Budget, seed: int, default_islands: int, freeze_until: object = None
) -> RunSpec:
    """Resolve every automatic setting, read the user's plan, and give the budget a limit."""
    start, preset, settings = _warm_start(request, freeze_until), request.preset, request.settings
    problem = start.problem if start else request.problem
    if settings.islands == "auto":
        settings = replace(settings, islands=default_islands)
    search = SearchConfig(problem, preset, resolve_settings(settings, problem, preset), seed, start)
    _check_size(search)
    if start:
        start.announce()
    origin = origin_of(request.instance) if request.instance else None
    budget = with_default_limit(budget, search)
    return RunSpec(search, budget, origin, request.given, request.reading)


def _warm_start(request: Request, freeze_until: object) -> WarmStart | None:
    problem, order = request.problem, request.reading.dates or request.tables.dates
    freeze = None if freeze_until is None else freeze_of(problem, freeze_until, order)
    if request.plan is None:
        if freeze:
            raise InputError("--freeze-until needs the plan to freeze: give it with --start")
        return None
    plan = load_schedule(type(problem), request.plan, request.tables, request.reading)
    return WarmStart(problem, plan, origin_of(request.plan), freeze)


def require_solvable(problem: Problem, prefix: str = "") -> None:
    """Refuse an instance that its bound proves impossible."""
    try:
        problem.bound()
    except InputError as error:
        raise InputError(f"{prefix}there is no schedule: {error}") from None


def _check_size(search: SearchConfig) -> None:
    genes = search.islands * search.settings.population * search.problem.landscape().space.width
    if genes > _MOST_GENES:
        raise InputError(
            f"{search.islands:,} islands of {search.settings.population:,} individuals would hold "
            f"{genes:,} genes, over the limit of {_MOST_GENES:,}: lower 'islands' or 'population'"
        )


def with_default_limit(budget: Budget, search: SearchConfig) -> Budget:
    """Return the budget, with the preset's generations or the default time if it has no limit."""
    generations, settings = search.problem.preset(search.preset).generations, search.settings
    if not budget.is_unlimited:
        return budget
    if generations is None:
        return replace(budget, seconds=SECONDS)
    if search.layering():  # allow enough generations for one attempt to reach the last layer
        each = settings.layer_generations + search.lag * search.epoch_generations
        generations = max(generations, search.layers * each)
    return replace(budget, generations=generations)
