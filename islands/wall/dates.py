"""Shows working time as dates, on an axis that gives little room to time off."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import count, pairwise

import numpy as np

from islands.wall.scales import MONTHS, Division, PeriodScale, Scale, Span, month_of, spelt
from problems.calendars.calendar import Calendar
from problems.core.pictures import Number, Timeline
from problems.tables.table import Cell

_EPOCH, _DAY, _HOUR = datetime(1970, 1, 1), timedelta(days=1), timedelta(hours=1)
_MINUTES = (1, 5, 10, 15, 30, 60, 120, 240, 360, 720)
_NIGHTS_UP_TO, _WEEKENDS_UP_TO, _HOLIDAYS_UP_TO = 45, 400, 4000  # days on the axis
_LONG_BREAK = 4 * _DAY
_FAR = 1e7  # days, which is beyond any date
_ALL_TIME = datetime.min, datetime.max
_LAST_YEAR = 9000  # which leaves an axis room to run on to a round date

Names = Callable[[datetime], tuple[str, str]]


@dataclass(frozen=True)
class DateScale(Scale):
    """A place on the axis counts the days since 1970, apart from the pauses that are shortened."""

    calendar: Calendar
    has_hours: bool = True
    """Whether dates are given with their time of day."""
    knots: tuple[Sequence[float], Sequence[float]] = ((-_FAR, _FAR), (-_FAR, _FAR))
    """Some days since 1970, and their places. The axis is linear between them."""

    @property
    def fills_days(self) -> bool:
        """Whether a day's working hours are stretched over it, so that a day's work fills a day."""
        return self.calendar.unit in ("days", "weeks", "months")

    def place(self, time: Number, *, end: bool = False) -> float:
        calendar = self.calendar
        return self._place_of_work(calendar.end_date(time) if end else calendar.start_date(time))

    def span(self, start: Number, end: Number) -> Span:
        left, right = map(self._place_of_work, self.calendar.span(start, end))
        return left, right

    def can_show(self, time: Number) -> bool:
        try:
            self.calendar.span(time, time)
        except OverflowError:
            return False
        return True

    def cells(self, start: Number, end: Number) -> tuple[Cell, Cell]:
        first, last = self.calendar.span(start, end)
        if self.has_hours:
            return first, last
        is_at_end = last == self.calendar.end_date(end)
        last_day = (last - timedelta(seconds=is_at_end)).date()  # midnight ends the day before
        return min(first.date(), last_day), last_day

    def words(self, start: Number, end: Number) -> str:
        return " to ".join(dict.fromkeys(map(spelt, self.cells(start, end))))

    def divisions(self, left: float, right: float, most: int) -> list[Division]:
        first, last = self._moment(left), self._moment(right)
        midnight = datetime(first.year, first.month, first.day)
        for step in () if self.fills_days else (timedelta(minutes=each) for each in _MINUTES):
            if (right - left) * _DAY / step <= most:
                origin = first - (first - midnight) % step
                form = _minute_names if step < _HOUR else _hour_names
                found = self._divided((origin + at * step for at in count()), last, form)
                if len(found := self._pauses_joined(found)) <= most:
                    return found
        for step, origin in ((_DAY, midnight), (7 * _DAY, midnight - first.weekday() * _DAY)):
            if (last - origin) / step <= most:
                edges = (origin + at * step for at in count())
                return self._divided(edges, last, lambda at: (str(at.day), month_of(at)))
        needed = (last - first).days / 30 / (most - 1)
        months = next((each for each in (1, 3) if each >= needed), 12 * math.ceil(needed / 12))
        numbers = count((12 * first.year + first.month - 1) // months * months, months)
        starts = (datetime(at // 12, at % 12 + 1, 1) for at in numbers)
        if months >= 12:
            return self._divided(starts, last, lambda at: (str(at.year), ""))
        return self._divided(starts, last, lambda at: (MONTHS[at.month - 1], str(at.year)))

    def pauses(self, left: float, right: float) -> list[Span]:
        """A longer axis leaves out first the nights and then the weekends, which would blur."""
        first, last = self._moment(left), self._moment(right)
        if (days := (last - first).days) > _HOLIDAYS_UP_TO:
            return []
        has_nights = days <= _NIGHTS_UP_TO and not self.fills_days
        found = (self.calendar.pauses if has_nights else self.calendar.days_off)(first, last)
        shortest = _LONG_BREAK if days > _WEEKENDS_UP_TO else timedelta()
        return [(self._place(a), self._place(b)) for a, b in found if b - a >= shortest]

    def with_short_pauses(self, first: datetime, last: datetime) -> "DateScale":
        """A copy on which a night takes no more than an hour, and a day off no more than two."""
        days, places, saved = [-_FAR], [-_FAR], timedelta()
        for start, end in self.calendar.pauses(first, last):
            days += [(moment - _EPOCH) / _DAY for moment in (start, end)]
            places.append((start - saved - _EPOCH) / _DAY)
            saved += max(end - start - _HOUR * (1 + (end - start > _DAY)), timedelta())
            places.append((end - saved - _EPOCH) / _DAY)
        return replace(self, knots=([*days, _FAR], [*places, _FAR - saved / _DAY]))

    def _place_of_work(self, moment: datetime) -> float:
        if not self.fills_days:
            return self._place(moment)
        until = self.calendar.seconds_until
        first, last = until(moment.date()), until(moment.date(), end=True)
        return round((moment - _EPOCH).days + (until(moment) - first) / (last - first or 1), 6)

    def _place(self, moment: datetime) -> float:
        return round(float(np.interp((moment - _EPOCH) / _DAY, *self.knots)), 6)

    def _moment(self, place: float) -> datetime:
        minutes = np.interp(place, *self.knots[::-1]) * 24 * 60
        return _EPOCH + timedelta(minutes=round(minutes))

    def _divided(self, edges: Iterable[datetime], last: datetime, names: Names) -> list[Division]:
        divisions = []
        for start, end in pairwise(edges):
            divisions.append(Division(self._place(start), self._place(end), *names(start)))
            if end >= last:
                break
        return divisions

    def _pauses_joined(self, divisions: Sequence[Division]) -> list[Division]:
        """Make one division, without a label, of all that lie within a pause."""
        pauses, joined = self.pauses(divisions[0].left, divisions[-1].right), list[Division]()
        for each in divisions:
            if not any(left <= each.left and each.right <= right for left, right in pauses):
                joined.append(each)
            elif joined and not joined[-1].label:
                joined[-1] = joined[-1]._replace(right=each.right)
            else:
                joined.append(each._replace(label="", heading=(joined or [each])[-1].heading))
        return joined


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
    try:
        first, last = calendar.span(min(times), max(times)) if calendar else _ALL_TIME
    except OverflowError:
        first, last = _ALL_TIME
    if not calendar or last.year > _LAST_YEAR:
        return Scale(unit or "")
    scale = DateScale(calendar.unit, calendar)
    if scale.fills_days:
        return replace(scale, has_hours=any(scale.place(time) % 1 for time in {*times}))
    return scale.with_short_pauses(first, last) if (last - first).days < _NIGHTS_UP_TO else scale


def _minute_names(moment: datetime) -> tuple[str, str]:
    return f"{moment:%H:%M}", spelt(moment.date())


def _hour_names(moment: datetime) -> tuple[str, str]:
    return f"{moment:%H}", spelt(moment.date())
