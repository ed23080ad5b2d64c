"""Decodes the incumbent into a schedule, and has the problem's checker verify it."""

import math
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from islands.coordinator.state import FROM_PLAN, Incumbent
from islands.errors import ScheduleRejectedError
from islands.replanning.movement import Movement, changes_table, movement_of
from islands.run.spec import SearchConfig
from problems.calendars.schedules import dated
from problems.core.amounts import tidy
from problems.core.catalogue import is_own
from problems.core.checking import CheckResult, Figures
from problems.core.descriptions import described
from problems.core.landscape import COST, VIOLATION
from problems.core.protocol import Problem
from problems.own.columns import exact
from problems.tables.table import Table


class CheckedSchedule(NamedTuple):
    schedule: Table
    value: Decimal
    figures: Figures
    changes: Table | None
    """The differences from the plan that the run started from, if there is one."""
    movement: Movement | None


def check_incumbent(search: SearchConfig, incumbent: Incumbent) -> CheckedSchedule:
    """Return the incumbent's schedule, or raise `ScheduleRejectedError` if the checker objects."""
    problem, start = search.problem, search.start if incumbent.epoch == FROM_PLAN else None
    schedule = start.schedule() if start else problem.schedule(incumbent.genes)
    return check_schedule(search, schedule, incumbent)


def check_schedule(
    search: SearchConfig, schedule: Table, incumbent: Incumbent, *, or_better: bool = False
) -> CheckedSchedule:
    """Verify that a schedule keeps all rules and any frozen past, and has the incumbent's value."""
    problem, start, signed = search.problem, search.start, search.problem.objective.signed
    check = search.stated.check(schedule) if problem.has_checker else _rescored(problem, incumbent)
    changes, cost = start and start.changes(schedule), incumbent.cost
    if start and start.freeze and changes:
        check = replace(
            check, violations=(*check.violations, *start.freeze.violations(problem, changes))
        )
    if or_better and check.value is not None:
        cost = min(cost, signed(float(check.value)))
    if fault := _discrepancy(problem, check, signed(cost)):
        culprit = f"in {problem.name}" if is_own(problem.name) else "in Islands"
        raise ScheduleRejectedError(
            f"the checker rejected the search's schedule, which is a fault {culprit}: {fault}"
        )
    assert check.value is not None
    schedule = described(dated(schedule, problem.calendar), problem.descriptions)
    table = changes_table(changes, problem.calendar) if changes else None
    movement = movement_of(problem, changes) if changes else None
    return CheckedSchedule(schedule, check.value, check.figures, table, movement)


def _is_close(problem: Problem, value: float | Decimal, other: float | Decimal) -> bool:
    """Compare two values.

    A user's code may use single precision, which is exact only for small whole numbers.
    """
    are_whole = all(each == int(each) and abs(float(each)) < 2**24 for each in (value, other))
    tolerance = 1e-9 if are_whole or not is_own(problem.name) else 1e-5
    return math.isclose(value, other, rel_tol=tolerance, abs_tol=1e-6)


def keeps_its_value(problem: Problem, incumbent: Incumbent) -> bool:
    """Return whether a user's code still gives a stored incumbent the same value."""
    check, claimed = _rescored(problem, incumbent), problem.objective.signed(incumbent.cost)
    return check.feasible and _is_close(problem, check.value or 0, claimed)


def _rescored(problem: Problem, incumbent: Incumbent) -> CheckResult:
    """Evaluate the chromosome again on its own, for a problem that has no checker."""
    score = problem.landscape().score_of(incumbent.genes)
    violations = ("it is infeasible",) if score[VIOLATION] else ()
    return CheckResult(violations, exact(problem.objective.signed(score[COST])))


def _discrepancy(problem: Problem, check: CheckResult, claimed: float) -> str | None:
    value, bound, objective = check.value, problem.bound(), problem.objective
    if check.violations or value is None:
        return "; ".join(check.violations[:3]) or "it has no value"
    if not _is_close(problem, value, claimed):
        return f"its {objective.name} is {value}, not {claimed}"
    if bound is not None and not _is_close(problem, value, bound):
        if objective.signed(float(value)) < objective.signed(float(bound)):
            return f"its {objective.name} of {value} beats the bound of {tidy(bound)}"
    return None
