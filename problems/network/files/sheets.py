"""Lays a tool's plan out as the sheets that a planner might have typed, to be read like those."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal

from problems.calendars.calendar import spelt
from problems.calendars.week import HOUR, MINUTE
from problems.core.amounts import tidy, to_places
from problems.network.files.plan import Plan, Predecessor, Task
from problems.network.sheets import columns
from problems.network.sheets.limits import Constraint
from problems.tables.files.sheet import Sheet, value_of

_STEPS = 10**5
_NO_EARLIER = {
    Constraint.MUST_START_ON: Constraint.START_NO_EARLIER_THAN,
    Constraint.MUST_FINISH_ON: Constraint.FINISH_NO_EARLIER_THAN,
}
_NO_LATER = (Constraint.START_NO_LATER_THAN, Constraint.FINISH_NO_LATER_THAN)

Row = Mapping[str, object]


def begin_of(plan: Plan) -> datetime:
    """Time 0 is the project's start or data date, unless some work lies before it."""
    firsts = (task.actual_start or task.earliest for task in plan.tasks if task.is_active)
    return min([plan.start, *filter(None, firsts)])


def sheets_of(plan: Plan, source: str) -> dict[str, Sheet]:
    _drop_missed_limits(plan)
    begin = begin_of(plan)
    tables: dict[str, list[Row]] = {
        "activities": [_activity(task, plan, begin) for task in plan.tasks],
        "resources": [
            {"resource": each.name, "capacity": to_places(each.capacity)} for each in plan.resources
        ],
        "assignments": [
            {"activity": task.activity, "resource": name, "units": Decimal(units) / 10**6}
            for task in plan.tasks
            for name, units in task.units.items()
        ],
        "availability": [
            {"resource": each.name, "from": since, "to": until, "capacity": to_places(capacity)}
            for each in plan.resources
            for since, until, capacity in each.supplies
        ],
    }
    return {
        name: _sheet(rows, source if name == "activities" else f"{source}, {name}")
        for name, rows in tables.items()
        if rows
    }


def schedule_of(plan: Plan, source: str) -> Sheet:
    """The dates that the tool has given its tasks, as a plan to start from or to check."""
    tasks = [task for task in plan.tasks if task.is_active and task.start]
    return _sheet([{"activity": task.activity, "start": task.start} for task in tasks], source)


def _sheet(rows: Sequence[Row], source: str) -> Sheet:
    """Empty columns are left out, except those that a table cannot do without."""
    header = [
        name
        for name in (rows[0] if rows else ())
        if name in ("predecessors", "from", "to") or any(row[name] is not None for row in rows)
    ]
    cells = [[value_of(row[name]) for name in header] for row in rows]
    return Sheet(source, [header, *cells], range(len(rows) + 1), has_points=True)


def _activity(task: Task, plan: Plan, begin: datetime) -> Row:
    is_held = (
        task.earliest and not task.actual_start and plan.work_between(begin, task.earliest) > 0
    )
    row: dict[str, object] = {
        columns.ACTIVITY.name: task.activity,
        "name": task.name,
        columns.DURATION.name: _length(task.duration, plan, is_hourly=task.is_hourly),
        columns.PREDECESSORS.name: "; ".join(_link(link, plan) for link in task.predecessors),
        columns.LEVEL.name: task.level,
        columns.EARLIEST.name: _moment(task.earliest) if is_held else None,
        columns.DEADLINE.name: _moment(task.deadline),
        columns.ACTUAL_START.name: _moment(task.actual_start),
        columns.ACTUAL_FINISH.name: _moment(task.actual_finish),
        columns.START.name: _moment(task.start),
        columns.FINISH.name: _moment(task.finish),
        columns.TASK_MODE.name: "manual" if task.is_manual else None,
        columns.ACTIVE.name: None if task.is_active else "no",
    }
    constraints = iter(() if task.actual_start and task.duration else task.constraints)
    for kinds, dates in columns.CONSTRAINTS:
        kind, when = next(constraints, (None, None))
        row |= {kinds.name: kind and kind.name.replace("_", " ").lower(), dates.name: _moment(when)}
    return row


def _moment(moment: datetime | None) -> str | None:
    """Midnight is spelt out, since a date alone may stand for the end of its day."""
    return spelt(moment) if moment else None


def _length(seconds: int, plan: Plan, *, is_hourly: bool) -> str:
    """In the longest unit in which it is exact."""
    days = [] if is_hourly else [("days", plan.lengths["days"])]
    for unit, size in (*days, ("hours", HOUR)):
        if seconds * _STEPS % size == 0:
            return f"{tidy(Decimal(seconds) / size)} {unit}"
    return f"{seconds // MINUTE} minutes"


def _link(link: Predecessor, plan: Plan) -> str:
    length = _length(abs(link.lag), plan, is_hourly=link.is_hourly)
    lag = f"{tidy(abs(link.percentage))}%" if link.percentage else length
    return f"{link.activity} {link.kind}{'-' if (link.percentage or link.lag) < 0 else '+'}{lag}"


def _drop_missed_limits(plan: Plan) -> None:
    """A tool shows a limit that its links do not keep as negative float, and goes on. So do we."""
    for task in plan.tasks:
        constraints = [*_kept_constraints(task, plan)]
        is_late = _is_later(task.finish, task.deadline, plan)
        if (is_late or constraints != task.constraints) and not task.actual_finish:
            cause = "the file's own dates are too late for the deadlines or constraints of"
            plan.report("missed limits", cause, task.activity)
        task.constraints, task.deadline = constraints, None if is_late else task.deadline


def _kept_constraints(task: Task, plan: Plan) -> Iterator[tuple[Constraint, datetime | None]]:
    for kind, when in task.constraints:
        is_late = _is_later(task.finish if kind.is_on_finish else task.start, when, plan)
        if is_late and kind in _NO_EARLIER:
            yield _NO_EARLIER[kind], when
        elif not (is_late and kind in _NO_LATER):
            yield kind, when


def _is_later(moment: datetime | None, limit: datetime | None, plan: Plan) -> bool:
    return bool(moment and limit and plan.work_between(limit, moment) > 0)
