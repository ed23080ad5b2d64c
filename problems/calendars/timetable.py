"""Counts working seconds in a week that repeats for ever, apart from some exceptional days.

An instant is a number of seconds on the wall clock since Monday, 1 January of the year 1. The work
before an instant is that of the whole weeks before it, plus a part of one week, plus what the
exceptions before it have added or taken away. So neither direction has to walk through the days.
"""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from itertools import accumulate

from problems.calendars.week import DAY, Shifts, Week

_WEEK = 7 * DAY


class _Spans:
    """The working time within one day or one week."""

    def __init__(self, spans: Iterable[tuple[int, int]]) -> None:
        merged: list[tuple[int, int]] = []
        for start, stop in sorted(span for span in spans if span[0] < span[1]):
            if merged and start <= merged[-1][1]:
                merged[-1] = merged[-1][0], max(merged[-1][1], stop)
            else:
                merged.append((start, stop))
        self.spans: Shifts = tuple(merged)
        self._starts = [start for start, _ in merged]
        self._before = [*accumulate((stop - start for start, stop in merged), initial=0)]
        self.total = self._before[-1]

    def work_before(self, offset: int) -> int:
        at = bisect_right(self._starts, offset)
        return at and min(self._before[at - 1] + offset - self._starts[at - 1], self._before[at])

    def offset_of(self, work: int) -> int:
        at = bisect_right(self._before, work) - 1
        return self._starts[at] + work - self._before[at]


class Timetable:
    """Days count from 0. An exception replaces the shifts that start on its day."""

    def __init__(self, week: Week, exceptions: Mapping[int, Shifts]) -> None:
        def shifts(day: int) -> Shifts:
            return exceptions.get(day, week[day % 7])

        self._weekdays = [_within_a_day(week[day - 1], week[day]) for day in range(7)]
        self._week = _Spans(
            (day * DAY + start, day * DAY + stop)
            for day, each in enumerate(self._weekdays)
            for start, stop in each.spans
        )
        self._days = sorted({day + later for day in exceptions for later in (0, 1)})
        self._unusual = {day: _within_a_day(shifts(day - 1), shifts(day)) for day in self._days}
        gains = (self._unusual[day].total - self._weekdays[day % 7].total for day in self._days)
        self._gained = [*accumulate(gains, initial=0)]
        self._work_until = [
            self._usual_work_before(day * DAY) + gained
            for day, gained in zip(self._days, self._gained, strict=False)
        ]

    def work_before(self, instant: int) -> int:
        day, second = divmod(instant, DAY)
        passed = bisect_right(self._days, day)
        if day in self._unusual:
            return self._work_until[passed - 1] + self._unusual[day].work_before(second)
        return self._usual_work_before(instant) + self._gained[passed]

    def instant_of(self, work: int) -> int:
        """When the working second starts that has so many before it."""
        passed = bisect_right(self._work_until, work)
        if passed:
            day, rest = self._days[passed - 1], work - self._work_until[passed - 1]
            if rest < self._unusual[day].total:
                return day * DAY + self._unusual[day].offset_of(rest)
        weeks, rest = divmod(work - self._gained[passed], self._week.total)
        return weeks * _WEEK + self._week.offset_of(rest)

    def spans_on(self, day: int) -> Shifts:
        """The working time between one midnight and the next."""
        return self._unusual.get(day, self._weekdays[day % 7]).spans

    def _usual_work_before(self, instant: int) -> int:
        weeks, rest = divmod(instant, _WEEK)
        return weeks * self._week.total + self._week.work_before(rest)


def _within_a_day(yesterday: Shifts, today: Shifts) -> _Spans:
    night = ((max(start - DAY, 0), stop - DAY) for start, stop in yesterday)
    return _Spans([*night, *((start, min(stop, DAY)) for start, stop in today)])
