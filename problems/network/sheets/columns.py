"""The columns of `activities`, with the headers that planners, MS Project and P6 give them."""

import re
from collections.abc import Callable
from dataclasses import replace

from problems.calendars.moments import numbered_day
from problems.network.predecessors import lags_in
from problems.network.words import answer_in, date_in_cell
from problems.tables.detection.content import NOTHING, holds_numbers, holds_times, is_date
from problems.tables.parsing.numerals import numeral_of
from problems.tables.schema import Cells, Column, Kind, Moment

_MODE_OF_TASK = re.compile(r"auto.*|manu.*", re.IGNORECASE)


def _each(test: Callable[[str], object]) -> Callable[[Cells], bool]:
    return lambda cells: all(
        test(cell) for cell in set(cells) if cell and not NOTHING.fullmatch(cell)
    )


def _are_times(cells: Cells) -> bool:
    filled = [*filter(None, map(date_in_cell, set(cells)))]
    return not filled or holds_times(filled)


def _are_dates(cells: Cells) -> bool:
    texts = filter(None, map(date_in_cell, set(cells)))
    return all(is_date(text) or numbered_day(text) for text in texts)


def _optional(name: str, synonyms: str, fits: Callable[[Cells], bool] = lambda _: True) -> Column:
    return Column(name, Kind.TEXT, synonyms, optional=True, fits=fits)


def _moment(name: str, synonyms: str, moment: Moment) -> Column:
    column = _optional(name, synonyms, _are_times)
    return replace(column, kind=Kind.AMOUNT, signed=True, measure="time", moment=moment)


_are_flags = _each(lambda cell: answer_in(cell) is not None)

ACTIVITY = Column("activity", Kind.NAME, "id, no, task, job, name; nr, wbs")
MODE = Column("mode", Kind.WHOLE, "mode no, mode number", optional=True)
DURATION = Column(
    "duration",
    Kind.AMOUNT,
    "dur, length, days, weeks, periods, time; original duration; planned duration; "
    "at completion duration; dauer, durée, duración, duração",
    measure="time",
)
PREDECESSORS = Column(
    "predecessors",
    Kind.TEXT,
    "preds, immediate predecessors, depends on, dependencies, preceded by, after; "
    "predecessor details, vorgänger, prédécesseurs, predecesoras, predecessoras",
    blanks=True,
    refers=("activities", "activity"),
    lengths=lags_in,
)
SUCCESSORS = replace(
    PREDECESSORS,
    name="successors",
    synonyms="succs, immediate successors, followed by, precedes; successor details",
)
DEMAND = Column("demand", Kind.AMOUNT, optional=True, refers=("resources", "resource"))
RESOURCES = _optional(
    "resources",
    "resource names, assigned resources, ressourcennamen, noms ressources, "
    "nombres de los recursos, nomes dos recursos",
    lambda cells: not holds_numbers(cells),
)

EARLIEST = _moment(
    "earliest",
    "earliest start, earliest start date, start no earlier than, not before, release, release date",
    Moment.RELEASE,
)
DEADLINE = _moment(
    "deadline", "deadline date, finish no later than, latest end, latest finish", Moment.DUE
)
FIXED = _moment("fixed", "fixed start, fixed start date, must start on", Moment.START)
CONSTRAINTS = (
    (
        _optional("constraint type", "primary constraint, constraint"),
        _moment("constraint date", "primary constraint date", Moment.EITHER),
    ),
    (
        _optional("secondary constraint", ""),
        _moment("secondary constraint date", "", Moment.EITHER),
    ),
)

ACTUAL_START = _moment("actual start", "actual start date, started on, begun", Moment.START)
ACTUAL_FINISH = _moment("actual finish", "actual finish date, actual end, finished on", Moment.DUE)
COMPLETE = _optional(
    "complete",
    "percent complete, pct complete, share complete, activity complete, completion, progress",
    _each(numeral_of),
)

START = replace(
    _moment("start", "start date, planned start, scheduled start, anfang, début", Moment.START),
    fits=_are_dates,
)
FINISH = replace(
    _moment(
        "finish",
        "finish date, end, end date, planned finish, scheduled finish, ende, fin",
        Moment.DUE,
    ),
    fits=_are_dates,
)
TASK_MODE = _optional("task mode", "vorgangsmodus", _each(_MODE_OF_TASK.fullmatch))
ACTIVE = _optional("active", "aktiv", _are_flags)

PARENT = _optional("parent", "parent id, parent task")
LEVEL = _optional(
    "outline level",
    "wbs level, indent level, gliederungsebene, niveau hiérarchique, nivel de esquema",
    lambda cells: holds_numbers(cells) or not any(cells),
)
WBS = _optional("wbs", "outline number, wbs code, wbs number")
SUMMARY = _optional("summary", "is summary, summary task", _are_flags)
MILESTONE = _optional("milestone", "is milestone", _are_flags)

OPTIONAL = (
    RESOURCES,
    *(EARLIEST, DEADLINE, FIXED, *CONSTRAINTS[0], *CONSTRAINTS[1]),
    *(ACTUAL_START, ACTUAL_FINISH, COMPLETE),
    *(START, FINISH, TASK_MODE, ACTIVE),
    *(PARENT, LEVEL, WBS, SUMMARY, MILESTONE),
)

ELAPSED = Column("elapsed", Kind.TEXT, optional=True)
"""Not a user's column: the seconds of each duration that runs through nights and days off."""
