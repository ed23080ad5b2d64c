"""Places a schedule's times on an axis, and names them: as numbers, as periods or as dates."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import count, pairwise
from typing import NamedTuple

from problems.calendars.calendar import Calendar
from problems.core.pictures import Number, Timeline
from problems.tables.table import Cell, text_of

Span = tuple[float, float]

_EPOCH, _DAY = datetime(1970, 1, 1), timedelta(days=1)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_NIGHTS_UP_TO, _WEEKENDS_UP_TO, _HOLIDAYS_UP_TO = 45, 400, 4000  # days on the axis
_LONG_BREAK = 4 * _DAY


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
            names = (str(day.day), _month(day)) if day else (labels[at], noun)
            if day and noun == "month":
                names = _MONTHS[day.month - 1], str(day.year)
            found.append(Division(at, at + step, *names))
        return found

    def _periods(self, start: Number, end: Number) -> list[int]:
        last = len(self.timeline.labels) - 1
        return [min(int(time), last) for time in (start, max(end - 1, start))]


@dataclass(frozen=True)
class DateScale(Scale):
    """Working time as dates. A place on the axis counts the days since 1970."""

    calendar: Calendar
    has_hours: bool = True
    """Whether dates are given with their time of day."""

    @property
    def fills_days(self) -> bool:
        """Whether a day's working hours are stretched over it, so that a day's work fills a day."""
        return self.calendar.unit in ("days", "weeks", "months")

    def place(self, time: Number, *, end: bool = False) -> float:
        calendar = self.calendar
        moment = calendar.end_date(time) if end else calendar.start_date(time)
        day = moment.date()
        if self.fills_days:
            first, last = calendar.seconds_until(day), calendar.seconds_until(day, end=True)
            share = (calendar.seconds_until(moment) - first) / (last - first or 1)
            return round((day - _EPOCH.date()).days + share, 6)
        return _place(moment)

    def cells(self, start: Number, end: Number) -> tuple[Cell, Cell]:
        first, last = self.calendar.span(start, end)
        if self.has_hours:
            return first, last
        last_day = (last - timedelta(seconds=bool(end))).date()  # midnight ends the day before
        return min(first.date(), last_day), last_day

    def words(self, start: Number, end: Number) -> str:
        return _joined(map(spelt, self.cells(start, end)))

    def divisions(self, left: float, right: float, most: int) -> list[Division]:
        first = _moment(left)
        for minutes in () if self.fills_days else (5, 15, 30, 60, 120, 240, 360, 720):
            if _cuts(left, right, step := minutes / 1440) <= most:
                origin = _moment(math.floor(left / step) * step)
                edges = (origin + timedelta(minutes=minutes * at) for at in count())
                form = "%H:%M" if minutes < 60 else "%H"
                return _divided(edges, right, lambda at: (at.strftime(form), spelt(at.date())))  # noqa: B023
        midnight = datetime(first.year, first.month, first.day)
        for days, origin in ((1, midnight), (7, midnight - first.weekday() * _DAY)):
            if (right - _place(origin)) / days <= most:
                edges = (origin + days * at * _DAY for at in count())
                return _divided(edges, right, lambda at: (str(at.day), _month(at)))
        needed = (right - left) / 30 / (most - 1)
        months = next((each for each in (1, 3) if each >= needed), 12 * math.ceil(needed / 12))
        numbers = count((12 * first.year + first.month - 1) // months * months, months)
        edges = (datetime(min(at // 12, 9999), at % 12 + 1, 1) for at in numbers)
        if months >= 12:
            return _divided(edges, right, lambda at: (str(at.year), ""))
        return _divided(edges, right, lambda at: (_MONTHS[at.month - 1], str(at.year)))

    def pauses(self, left: float, right: float) -> list[Span]:
        """A longer axis leaves out first the nights and then the weekends, which would blur."""
        first, last, days = _moment(left), _moment(right), right - left
        if days > _HOLIDAYS_UP_TO:
            return []
        has_nights = days <= _NIGHTS_UP_TO and not self.fills_days
        found = (self.calendar.pauses if has_nights else self.calendar.days_off)(first, last)
        shortest = _LONG_BREAK if days > _WEEKENDS_UP_TO else timedelta()
        return [(_place(start), _place(end)) for start, end in found if end - start >= shortest]


def scale_for(
    timeline: Timeline,
    unit: str | None,
    calendar: Calendar | None,
    times: Sequence[Number],
    days: Sequence[tuple[date, date]] = (),
) -> Scale:
    """The scale that suits some times. Those beyond any calendar stay numbers."""
    if timeline.labels:
        return PeriodScale(f"{timeline.noun}s", timeline, days)
    with suppress(OverflowError):
        if calendar:
            dated = DateScale(calendar.unit, calendar)
            dated.place(min(times, default=0))
            _moment(dated.place(max(times, default=0)) * 1.2 + 400)  # it runs on to a round date
            has_hours = not dated.fills_days or any(dated.place(time) % 1 for time in {*times})
            return DateScale(calendar.unit, calendar, has_hours)
    return Scale(unit or "")


def spelt(cell: Cell) -> str:
    """A date as in 'Mon 1 Mar 2027', with any time of day, or else the cell's text."""
    if not isinstance(cell, date):
        return text_of(cell)
    hours = f" {cell:%H:%M}" if isinstance(cell, datetime) else ""
    return f"{_WEEKDAYS[cell.weekday()]} {cell.day} {_month(cell)}{hours}"


def _month(day: date) -> str:
    return f"{_MONTHS[day.month - 1]} {day.year}"


def _joined(ends: Iterable[str]) -> str:
    return " to ".join(dict.fromkeys(ends))


def _cuts(left: float, right: float, step: float) -> int:
    return max(math.ceil(round(right / step, 6)) - math.floor(left / step), 1)


def _place(moment: datetime) -> float:
    return round((moment - _EPOCH) / _DAY, 6)


def _moment(place: float) -> datetime:
    return _EPOCH + timedelta(seconds=round(place * 86_400))


def _divided(
    edges: Iterable[datetime], right: float, names: Callable[[datetime], tuple[str, str]]
) -> list[Division]:
    divisions = []
    for start, end in pairwise(edges):
        divisions.append(Division(_place(start), _place(end), *names(start)))
        if _place(end) >= right:
            break
    return divisions
