"""Joins a problem's outline with the user's names, the calendar and the plan that it replaces."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from islands.formatting import format_exact
from islands.run.warm_start import WarmStart
from islands.wall.dates import scale_for
from islands.wall.names import names_in, owners_in
from islands.wall.scales import Scale, Span
from problems.core.catalogue import is_own
from problems.core.errors import InputError
from problems.core.outline import BEGUN, CRITICAL, Line, Outline, Use
from problems.core.pictures import Number, by_number
from problems.core.protocol import Problem
from problems.core.replanning import Plan
from problems.tables.table import Cell, Table

FROZEN, NEW = "frozen", "new"

_MOST_ROWS = 10_000  # nobody prints more, and they would hold up the end of a run


class Row(NamedTuple):
    line: Line
    name: str
    uses: Sequence[Use]
    remarks: Sequence[str]
    shift: Number
    """How much later it starts than in the old plan."""

    @property
    def label(self) -> str:
        """Its key, or its position if it stands under its job."""
        line = self.line
        return f"operation {line.operation}" if line.operation and line.level else line.key

    @property
    def who(self) -> str:
        return ", ".join(
            name if amount == 1 else f"{name} ×{format_exact(amount)}" for name, amount in self.uses
        )

    @property
    def kind(self) -> str:
        """What its bar shows: one of `KINDS`."""
        if self.line.lateness:
            return "late"
        if self.line.is_summary:
            return "summary"
        if FROZEN in self.remarks or BEGUN in self.remarks:
            return "past"
        return "critical" if CRITICAL in self.remarks else "work"


class Kind(NamedTuple):
    words: str
    colour: str


KINDS = {
    "summary": Kind("summary", "#1d2a36"),
    "work": Kind("work", "#2379b8"),
    "critical": Kind("no float", "#eda32b"),
    "past": Kind("begun or frozen", "#7d8b99"),
    "late": Kind("late", "#c5281c"),
}


@dataclass(frozen=True)
class WallChart:
    outline: Outline
    rows: Sequence[Row]
    scale: Scale
    frozen_until: Number | None

    @cached_property
    def extent(self) -> Span:
        """The span of the axis that holds all work and any deadline."""
        first = min(row.line.start for row in self.rows)
        last = max(self.outline.deadline or first, *(row.line.end for row in self.rows))
        return self.scale.span(first, last)

    @cached_property
    def names(self) -> dict[str, str]:
        """The user's name for each key that has one."""
        return {
            row.line.key: row.name for row in self.rows if row.name and row.label == row.line.key
        }

    @property
    def late(self) -> list[Row]:
        """The late work, with the latest first."""
        return sorted(
            (row for row in self.rows if row.line.lateness), key=lambda row: -row.line.lateness
        )

    def due(self, row: Row) -> Cell:
        due = row.line.due
        return None if due is None else self.scale.cells(due, due)[1]

    def by_doer(self) -> Iterator[tuple[Use, Row]]:
        """Yield the work of each machine, resource or owner, in the order of time."""
        pairs = [(use, row) for row in self.rows for use in row.uses]
        ranks = {
            name: at for at, name in enumerate(by_number(sorted(use.name for use, _ in pairs)))
        }
        yield from sorted(pairs, key=lambda pair: (ranks[pair[0].name], pair[1].line[1:3]))


def wall_chart(problem: Problem, schedule: Table, start: WarmStart | None) -> WallChart | None:
    """Return the chart of a feasible schedule, or None if it has no outline or is too long."""
    if is_own(problem.name) or len(schedule.rows) > _MOST_ROWS:
        return None
    outline = problem.outline(schedule)
    if outline is None or not outline.lines:
        return None
    times = [time for line in outline.lines for time in (line.start, line.end)]
    times += [outline.deadline] if outline.deadline else []
    scale = scale_for(outline.timeline, problem.time_unit, problem.calendar, times, outline.days)
    names = names_in(problem.descriptions, outline.noun)
    owners = owners_in(problem.descriptions, outline.noun)
    new, old = Plan(schedule, outline.noun), start and Plan(start.normalised, outline.noun)
    until, rows = start.freeze.until if start and start.freeze else None, []
    for line in (_within_dates(each, scale) for each in outline.lines):
        remarks, shift = [*line.remarks], Decimal(0)
        if old and not line.is_summary:
            now, was = (_start(problem, plan, line) for plan in (new, old))
            shift = now - was if now is not None and was is not None else shift
            remarks += [NEW] * (was is None)
            remarks += [FROZEN] * (until is not None and was is not None and was < until)
        owner = [Use(owners[line.key])] if line.key in owners and not line.is_summary else []
        name = names.get(line.key, "") if not (line.operation and line.level) else ""
        rows.append(Row(line, name, line.uses or owner, remarks, shift))
    if until is not None and outline.timeline.labels:
        until -= 1  # period 1 starts at time 0
    return WallChart(
        outline, rows, scale, None if until is None else min(max(until, min(times)), max(times))
    )


def _within_dates(line: Line, scale: Scale) -> Line:
    """Leave out a limit that is too far off to have a date, which is a way to write 'never'."""
    earliest, due = (
        time if time is not None and scale.can_show(time) else None
        for time in (line.earliest, line.due)
    )
    return line._replace(earliest=earliest, due=due)


def _start(problem: Problem, plan: Plan, line: Line) -> Decimal | None:
    with suppress(InputError):
        return problem.time_of(plan.row(line.key, line.operation or 1).text("start"), "start")
    return None
