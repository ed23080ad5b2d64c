"""From a champion to a schedule that the checker has passed."""

import math
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from islands.coordinator.course import GIVEN, Champion
from islands.errors import ScheduleRejectedError
from islands.search import Search
from problems.amounts import tidy
from problems.catalogue import is_own
from problems.own.columns import exact
from problems.protocol import Problem
from problems.tables.table import Table
from problems.verdict import Figures, Verdict


class Answer(NamedTuple):
    schedule: Table
    value: Decimal
    figures: Figures


def checked(search: Search, champion: Champion) -> Answer:
    problem, start = search.problem, search.start if champion.epoch == GIVEN else None
    schedule = start.schedule() if start else problem.schedule(champion.genes)
    claimed = problem.objective.signed(champion.cost)
    verdict = problem.check(schedule) if problem.has_checker else Verdict((), exact(claimed))
    if fault := _fault(problem, verdict, claimed):
        culprit = f"in {problem.name}" if is_own(problem.name) else "in Islands"
        raise ScheduleRejectedError(
            f"the checker rejected the search's schedule, which is a fault {culprit}: {fault}"
        )
    assert verdict.value is not None
    return Answer(schedule, verdict.value, verdict.figures)


def _fault(problem: Problem, verdict: Verdict, claimed: float) -> str | None:
    """A user's code may compute in single precision."""
    value, bound, objective = verdict.value, problem.bound(), problem.objective
    if verdict.violations or value is None:
        return "; ".join(verdict.violations[:3]) or "it has no value"
    is_close = partial(math.isclose, rel_tol=1e-9 if problem.is_compiled else 1e-5, abs_tol=1e-6)
    if not is_close(value, claimed):
        return f"its {objective.name} is {value}, not {claimed}"
    if bound is not None and not is_close(value, bound):
        if objective.signed(float(value)) < objective.signed(float(bound)):
            return f"its {objective.name} of {value} beats the bound of {tidy(bound)}"
    return None
