"""Holds the starts and finishes in a planner's sheet against the rules that were read.

These dates are the old schedule, and no rule. But an export often leaves out the constraints and
holidays that shaped them, and then they are all that shows that something is missing.
"""

import logging
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import takewhile

from problems.network.sheets import columns
from problems.network.sheets.limits import Limits
from problems.network.sheets.links import Links
from problems.network.sheets.rows import Rows, Times

log = logging.getLogger("islands")

_MOST_LEVELS = 100
_MOST_COMPARED = 500


class OwnDates:
    """`begin` is where the old schedule began, if its file says so."""

    def __init__(
        self, rows: Rows, links: Links, limits: Limits, begun: Times, begin: date | None
    ) -> None:
        self._rows, self._links, self._limits = rows, links, limits
        self._starts, self._finishes = rows.times(columns.START), rows.times(columns.FINISH)
        self._open = {
            row: start
            for row, start in enumerate(self._starts)
            if start is not None and begun[row] is None and rows.names[row] not in rows.summaries
        }
        """The start of each piece of work that has yet to begin."""
        starts = [start for start in self._starts if start is not None]
        calendar = rows.clock.calendar
        self._begin = (
            calendar.time_of(begin) if calendar and begin else min(starts, default=Decimal(0))
        )

    def hold_manual_tasks(self) -> None:
        """A task that is scheduled by hand may only be delayed, as in MS Project's levelling."""
        rows, modes = self._rows, self._rows.texts(columns.TASK_MODE)
        manual = {
            row: at for row, at in self._open.items() if modes[row].lower().startswith("manu")
        }
        rows.report(
            "manual starts",
            "these are scheduled by hand before their links allow, and start later",
            (
                row
                for row, start in manual.items()
                if rows.durations[row] and self._earliest(row, at_least=True) - start >= rows.day
            ),
        )
        rows.report(
            "manual summaries",
            "these end after their last work, and their successors wait only for that",
            self._overlong_summaries(),
        )
        for row, start in manual.items():
            self._limits.start_from(row, start)
        if manual:
            note = "%s: a task that is scheduled by hand starts no earlier than it does now"
            log.info(note, rows.raw.source)

    def report_unexplained(self) -> None:
        rows = self._rows
        rows.report(
            "start dates",
            "these start later than their links and limits ask, perhaps by a constraint, a "
            "calendar or an earlier levelling, and may now start sooner",
            (row for row, start in self._open.items() if start - self._earliest(row) >= rows.day),
        )
        rows.report(
            "finish dates",
            "these do not take their duration, perhaps because of other working days or a split",
            (
                row
                for row, start in self._open.items()
                if (finish := self._finishes[row]) is not None and rows.durations[row]
                if abs(finish - start - rows.durations[row]) >= rows.day
            ),
        )
        if not (rows.summaries or rows.raw.get(columns.SUMMARY.name)):
            rows.report(
                "summaries",
                "no column gives the outline, so these count as work, though each spans the rows "
                "below it",
                filter(self._spans_next_rows, self._open),
            )

    def _overlong_summaries(self) -> Iterator[int]:
        rows, ends = self._rows, defaultdict(list)
        for parent, finish in zip(rows.parents, self._finishes, strict=True):
            if parent in rows.by_name and finish is not None:
                ends[parent].append(finish)
        awaited = {link.name for listed in self._links for link in listed if link.kind[0] == "F"}
        for name in (name for name in ends if name in awaited):
            finish = self._finishes[rows.first_row(name)]
            if finish is not None and finish - max(ends[name]) >= rows.day:
                yield rows.first_row(name)

    def _earliest(self, row: int, *, at_least: bool = False) -> Decimal:
        """The start that the limits ask, and the links from the predecessors' own dates.

        A finish without an hour is the end of its day, unless we ask how late it is `at_least`.
        """
        limits, duration = self._limits, self._rows.durations[row]
        asked = [self._begin]
        for each in self._lineage(row):
            asked += [time for time in (limits.earliest[each], limits.fixed[each]) if time]
            for link in self._links[each]:
                if (time := self._edge(link.name, link.kind[0], at_least)) is not None:
                    asked.append(time + link.lag - duration * (link.kind[1] == "F"))
        return max(asked)

    def _edge(self, name: str, edge: str, at_least: bool) -> Decimal | None:
        """An activity's start or finish. P6 gives a milestone only one of them."""
        row = self._rows.first_row(name)
        start, finish = self._starts[row], self._finishes[row]
        if edge == "S":
            return finish if start is None else start
        if start is None or not (finish is None or at_least):
            return finish
        return start + self._rows.durations[row]

    def _lineage(self, row: int) -> Iterator[int]:
        rows = self._rows
        for _ in range(_MOST_LEVELS):
            yield row
            if rows.parents[row] not in rows.by_name:
                return
            row = rows.first_row(rows.parents[row])

    def _spans_next_rows(self, row: int) -> bool:
        """Whether it reaches just from the first start to the last finish of the rows below."""
        start, finish = self._open[row], self._finishes[row]
        if finish is None:
            return False
        below = slice(row + 1, row + _MOST_COMPARED)
        spans = (
            (first, last)
            for first, last in zip(self._starts[below], self._finishes[below], strict=True)
            if first is not None and last is not None
        )
        inside = [*takewhile(lambda span: start <= span[0] and span[1] <= finish, spans)]
        firsts, lasts = zip(*inside, strict=True) if inside else ((), ())
        return start in firsts and finish in lasts and inside[0] != (start, finish)
