"""Places a schedule's times on an axis, and names them: as numbers, or as periods."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import count, pairwise
from typing import NamedTuple

from problems.core.pictures import Number, Timeline
from problems.tables.table import Cell, text_of

Span = tuple[float, float]

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Division(NamedTuple):
    """A stretch of an axis, such as a day, and the heading that it shares with its neighbours."""

    left: float
    right: float
    label: str
    heading: str


@dataclass(frozen=True)
class Scale:
    """Times as plain numbers."""

    unit: str
    """What a length of time counts, such as 'days'. It may be empty."""

    def place(self, time: Number, *, end: bool = False) -> float:
        return float(time)

    def span(self, start: Number, end: Number) -> Span:
        right = self.place(end, end=True)
        return min(self.place(start), right), right

    def can_show(self, time: Number) -> bool:
        return True

    def cells(self, start: Number, end: Number) -> tuple[Cell, Cell]:
        """When some work starts and ends, in the user's terms."""
        return start, end

    def words(self, start: Number, end: Number) -> str:
        """Describe an interval, as in '120 to 135 minutes'."""
        return f"{_joined(map(text_of, (start, end)))} {self.unit}".strip()

    def divisions(self, left: float, right: float, most: int) -> list[Division]:
        """Divide a span of the axis into at most so many round stretches."""
        lowest = 0 if right - left >= 3 else math.floor(math.log10((right - left or most) / most))
        steps = (each * 10.0**power for power in count(lowest) for each in (1, 2, 5))
        step = next(step for step in steps if _cuts(left, right, step) <= most)
        first = math.floor(left / step)
        edges = [round((first + at) * step, 9) for at in range(_cuts(left, right, step) + 1)]
        return [Division(*ends, f"{ends[0]:,.15g}", self.unit) for ends in pairwise(edges)]

    def pauses(self, left: float, right: float) -> list[Span]:
        """The spans to shade, in which no work goes on."""
        return []


@dataclass(frozen=True)
class PeriodScale(Scale):
    """Times as periods with names. Work ends in its last period."""

    timeline: Timeline
    days: Sequence[tuple[date, date]] = ()

    def cells(self, start: Number, end: Number) -> tuple[Cell, Cell]:
        first, last = self._periods(start, end)
        if self.days:
            return self.days[first][0], self.days[last][1]
        return self.timeline.labels[first], self.timeline.labels[last]

    def words(self, start: Number, end: Number) -> str:
        noun, labels = self.timeline
        periods = _joined(labels[at] for at in self._periods(start, end))
        return periods if periods.lower().startswith(noun) else f"{noun} {periods}"

    def divisions(self, left: float, right: float, most: int) -> list[Division]:
        noun, labels = self.timeline
        step, found = math.ceil(len(labels) / most), []
        for at in range(0, len(labels), step):
            day = self.days[at][0] if self.days else None
            names = (str(day.day), month_of(day)) if day else (labels[at], noun)
            if day and noun == "month":
                names = MONTHS[day.month - 1], str(day.year)
            found.append(Division(at, at + step, *names))
        return found

    def _periods(self, start: Number, end: Number) -> list[int]:
        last = len(self.timeline.labels) - 1
        return [min(int(time), last) for time in (start, max(end - 1, start))]


def spelt(cell: Cell) -> str:
    """A date as in 'Mon 1 Mar 2027', with any time of day, or else the cell's text."""
    if not isinstance(cell, date):
        return text_of(cell)
    hours = f" {cell:%H:%M}" if isinstance(cell, datetime) else ""
    return f"{_WEEKDAYS[cell.weekday()]} {cell.day} {month_of(cell)}{hours}"


def month_of(day: date) -> str:
    return f"{MONTHS[day.month - 1]} {day.year}"


def _joined(ends: Iterable[str]) -> str:
    return " to ".join(dict.fromkeys(ends))


def _cuts(left: float, right: float, step: float) -> int:
    return max(math.ceil(round(right / step, 6)) - math.floor(left / step), 1)
