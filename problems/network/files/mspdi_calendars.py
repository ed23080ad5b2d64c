"""The calendars in MS Project's XML, with their recurring exceptions and their other work weeks."""

import re
from collections.abc import Callable, Iterator
from datetime import date, timedelta

from problems.calendars.week import HOUR, MINUTE, Shifts
from problems.core.errors import InputError, require_within
from problems.network.files.documents import Node
from problems.network.files.plan import STANDARD_DAY, STANDARD_WEEK, WorkingTimes, shifts_of

_STANDARD = WorkingTimes(STANDARD_WEEK, {})
_MOST_DAYS = 5_000_000
_MOST_BASES = 20
_LAST = 4
"""The `MonthPosition` that follows first, second, third and fourth."""
_MONTH_ITEMS = {
    "0": range(7),
    "": range(7),
    "1": range(5),
    "2": range(5, 7),
} | {str(item): range((item - 4) % 7, (item - 4) % 7 + 1) for item in range(3, 10)}
"""The weekdays that count: every day, Monday to Friday, the weekend, and Sunday to Saturday."""


class Calendars:
    """Reads each calendar when it is first needed. Exceptions count from `first` to `last`."""

    def __init__(self, project: Node, first: date, last: date) -> None:
        self._nodes = {node.text("UID"): node for node in project.all("Calendars", "Calendar")}
        self._first, self._last, self._source = first, last, project.place
        self._read: dict[str, WorkingTimes] = {}
        self._days_tried = 0
        bases = (uid for uid, node in self._nodes.items() if node.flag("IsBaseCalendar"))
        uid = project.text("CalendarUID")
        uid = uid if uid in self._nodes else next(bases, "")
        self.node = self._nodes.get(uid)
        """The element of the project's own calendar."""
        self.usual = self._times(uid)

    def get(self, uid: str) -> WorkingTimes:
        return self._times(uid) if uid in self._nodes else self.usual

    def _times(self, uid: str, depth: int = 0) -> WorkingTimes:
        if uid not in self._nodes:
            return _STANDARD
        if uid not in self._read:
            node = self._nodes[uid]
            if depth > _MOST_BASES:
                raise InputError(f"{node.place}: this calendar is based on itself")
            base_uid = "" if node.flag("IsBaseCalendar") else node.text("BaseCalendarUID")
            base = self._times(base_uid, depth + 1) if base_uid != uid else _STANDARD
            own = _weekdays(node)
            week = tuple(own.get(day, shifts) for day, shifts in enumerate(base.week))
            weeks, exceptions = dict(self._work_weeks(node)), dict(self._exceptions(node))
            days = {**weeks, **base.exceptions, **exceptions} if weeks or exceptions else None
            self._read[uid] = WorkingTimes(week, days or base.exceptions)
        return self._read[uid]

    def _work_weeks(self, calendar: Node) -> Iterator[tuple[date, Shifts]]:
        for week in calendar.all("WorkWeeks", "WorkWeek"):
            shifts = _weekdays(week)
            for day in self._days(*_period(week)):
                if day.weekday() in shifts:
                    yield day, shifts[day.weekday()]

    def _exceptions(self, calendar: Node) -> Iterator[tuple[date, Shifts]]:
        """Old files have them among the weekdays. An exception for given days beats a series."""
        exceptions = calendar.all("Exceptions", "Exception") or [
            day for day in calendar.all("WeekDays", "WeekDay") if day.text("DayType") == "0"
        ]
        for exception in sorted(exceptions, key=lambda each: each.text("Type") in ("", "1")):
            first, last = _period(exception)
            shifts, recurs = _shifts(exception), _recurrence(exception, first)
            yield from ((day, shifts) for day in self._days(first, last) if recurs(day))

    def _days(self, first: date, last: date) -> Iterator[date]:
        days = range(max(first, self._first).toordinal(), min(last, self._last).toordinal() + 1)
        self._days_tried += len(days)
        require_within(self._source, ("days of exceptions", self._days_tried, _MOST_DAYS))
        return map(date.fromordinal, days)


def _weekdays(node: Node) -> dict[int, Shifts]:
    """The shifts of the days that it lists. MS Project counts from 1 on Sunday."""
    days = (*node.all("WeekDays", "WeekDay"), *node.all("WeekDay"))
    return {(day.whole("DayType") - 2) % 7: _shifts(day) for day in days if day.whole("DayType")}


def _shifts(day: Node) -> Shifts:
    spans = [
        (_time_of_day(each, "FromTime"), _time_of_day(each, "ToTime"))
        for each in day.all("WorkingTimes", "WorkingTime")
        if each.text("FromTime") or each.text("ToTime")
    ]
    if not day.flag("DayWorking", default=bool(spans)):
        return ()
    return shifts_of(spans) or STANDARD_DAY


def _time_of_day(node: Node, name: str) -> int:
    if not (parts := re.match(r"([01]?[0-9]|2[0-4]):([0-5][0-9])", node.text(name))):
        raise node.unexpected(name, "a time such as 08:00:00")
    return int(parts[1]) % 24 * HOUR + int(parts[2]) * MINUTE


def _period(node: Node) -> tuple[date, date]:
    period = next(iter(node.all("TimePeriod")), node)
    first, last = period.moment("FromDate"), period.moment("ToDate")
    if first is None:
        raise period.unexpected("FromDate", "a date")
    return first.date(), (last or first).date()


def _recurrence(exception: Node, first: date) -> Callable[[date], bool]:
    """Whether an exception falls on a day within its period."""
    kind, every = exception.whole("Type", 1), max(exception.whole("Period"), 1)
    if kind in (2, 3, 4, 5):
        is_due = _day_of_month(exception) if kind in (2, 4) else _position_in_month(exception)
        month, every = (exception.whole("Month") + 1, 12) if kind < 4 else (first.month, every)
        months = 12 * first.year + month
        return lambda day: (12 * day.year + day.month - months) % every == 0 and is_due(day)
    if kind == 6:
        sunday, mask = first - timedelta(first.isoweekday() % 7), exception.whole("DaysOfWeek")
        return lambda day: (
            (day - sunday).days // 7 % every == 0 and bool(mask >> day.isoweekday() % 7 & 1)
        )
    if kind == 8:
        return lambda day: day.weekday() < 5
    return lambda day: kind != 7 or (day - first).days % every == 0


def _day_of_month(exception: Node) -> Callable[[date], bool]:
    number = exception.whole("MonthDay", 1)
    return lambda day: day.day == number or (day.day < number and (day + timedelta(1)).day == 1)


def _position_in_month(exception: Node) -> Callable[[date], bool]:
    weekdays, position = (
        exception.choice("MonthItem", _MONTH_ITEMS),
        exception.whole("MonthPosition"),
    )

    def is_due(day: date) -> bool:
        if day.weekday() not in weekdays:
            return False
        month = (day.replace(day=1) + timedelta(offset) for offset in range(31))
        alike = [each for each in month if each.month == day.month and each.weekday() in weekdays]
        return alike.index(day) == (len(alike) - 1 if position == _LAST else position)

    return is_due
