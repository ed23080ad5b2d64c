"""The calendar of an instance: when time 0 is, and when work goes on."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from problems.calendars.timetable import Timetable
from problems.calendars.week import DAY, HOUR, Shifts, Week, spelt_shifts, spelt_week
from problems.core.amounts import tidy, to_places
from problems.core.once import underived

Time = int | float | Decimal
"""Working time since the calendar's `begin`, in its unit."""

Interval = tuple[datetime, datetime]

_SHOWN = 12


@dataclass(frozen=True)
class Calendar:
    """Dates are those of the plant's wall clock, so every day has 24 hours."""

    begin: datetime
    week: Week
    exceptions: Mapping[date, Shifts]
    """The days that have other shifts than their weekday. A holiday has none."""
    unit: str
    lengths: Mapping[str, int]
    """The working seconds in each unit of time, such as 28,800 in 'days'."""
    mornings: frozenset[Time] = frozenset()
    """The times at which a milestone lies after a pause, since it may not come before that day."""

    def __getstate__(self) -> dict[str, Any]:
        return underived(self)

    def time_of(self, when: date, *, end: bool = False) -> Decimal:
        """The working time until then. A date without a time is its start, or else its `end`."""
        return self.length(self.seconds_until(when, end=end), "seconds")

    def seconds_until(self, when: date, *, end: bool = False) -> int:
        instant = _instant(when) + DAY * (end and not isinstance(when, datetime))
        return self._timetable.work_before(instant) - self._origin

    def start_date(self, time: Time) -> datetime:
        """When work starts at this time, which is after any pause.

        Like `end_date`, it raises an `OverflowError` beyond the year 9999.
        """
        return _moment(self._timetable.instant_of(self._origin + self.seconds(time)))

    def end_date(self, time: Time) -> datetime:
        """When work ends at this time, which is before any pause."""
        return _moment(self._timetable.instant_of(self._origin + self.seconds(time) - 1) + 1)

    def span(self, start: Time, end: Time) -> Interval:
        """When some work starts and ends. A milestone lies where any work before it ends."""
        is_morning = start == end and (not start or start in self.mornings)
        last = self.start_date(start) if is_morning else self.end_date(end)
        return min(self.start_date(start), last), last

    def seconds(self, time: Time) -> int:
        return round(time * self.lengths[self.unit])

    def length(self, amount: int | Decimal, unit: str) -> Decimal:
        """An amount of another unit in this calendar's, to six decimals."""
        return to_places(Decimal(amount) * self.lengths[unit] / self.lengths[self.unit])

    def pauses(self, first: datetime, last: datetime) -> list[Interval]:
        """All spans between two moments in which no work goes on."""
        edges = [_instant(first)]
        for day in _days(first, last):
            edges += [day * DAY + edge for span in self._timetable.spans_on(day) for edge in span]
        edges.append(_instant(last))
        return _joined(zip(edges[::2], edges[1::2], strict=True), first, last)

    def days_off(self, first: datetime, last: datetime) -> list[Interval]:
        """The runs of whole days between two moments in which no work goes on."""
        days = (day for day in _days(first, last) if not self._timetable.spans_on(day))
        return _joined(((day * DAY, (day + 1) * DAY) for day in days), first, last)

    def summary(self) -> dict[str, str]:
        """The calendar in words, with its first exceptions."""
        coming = sorted(day for day in self.exceptions if day >= self.begin.date())
        off = [str(day) for day in coming if self.week[day.weekday()] and not self.exceptions[day]]
        other = [
            f"{day} {spelt_shifts(self.exceptions[day])}" for day in coming if self.exceptions[day]
        ]
        day, week = (tidy(to_places(Decimal(self.lengths[u]) / HOUR)) for u in ("days", "weeks"))
        words = {
            "begin": spelt(self.start_date(0)),
            "hours": spelt_week(self.week),
            "lengths": f"a day is {day} hours of work, and a week is {week}",
            "holidays": _first_of(off, ", ") or "none",
            "other hours": _first_of(other, "; "),
        }
        return {name: text for name, text in words.items() if text}

    def plain(self) -> dict[str, Any]:
        """Convert it to JSON values, which `from_plain` reads back."""
        exceptions = [(day.isoformat(), self.exceptions[day]) for day in sorted(self.exceptions)]
        return {
            "begin": self.begin.isoformat(" "),
            "unit": self.unit,
            "lengths": dict(self.lengths),
            "week": [[*map(list, shifts)] for shifts in self.week],
            "holidays": " ".join(day for day, shifts in exceptions if not shifts),
            "exceptions": {day: [*map(list, shifts)] for day, shifts in exceptions if shifts},
        }

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> "Calendar":
        def shifts(pairs: Iterable[list[int]]) -> Shifts:
            return tuple((start, stop) for start, stop in pairs)

        by_day = {day: [] for day in plain["holidays"].split()} | plain["exceptions"]
        return cls(
            datetime.fromisoformat(plain["begin"]),
            tuple(map(shifts, plain["week"])),
            {date.fromisoformat(day): shifts(pairs) for day, pairs in by_day.items()},
            plain["unit"],
            plain["lengths"],
        )

    @cached_property
    def _timetable(self) -> Timetable:
        exceptions = {_instant(day) // DAY: shifts for day, shifts in self.exceptions.items()}
        return Timetable(self.week, exceptions)

    @cached_property
    def _origin(self) -> int:
        return self._timetable.work_before(_instant(self.begin))


def spelt(moment: datetime) -> str:
    """The ISO form with a space, which spreadsheets read. Seconds show only if there are any."""
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def in_words(time: int | Decimal, calendar: Calendar | None, *, end: bool = False) -> str:
    """A time for a message: '12', or '12 (2027-03-17 08:00)' if there is a calendar."""
    number = tidy(Decimal(time))
    with suppress(OverflowError):
        if calendar:
            moment = calendar.end_date(time) if end else calendar.start_date(time)
            return f"{number} ({spelt(moment)})"
    return number


def _first_of(texts: Sequence[str], separator: str) -> str:
    return separator.join([*texts[:_SHOWN], *["…"] * (len(texts) > _SHOWN)])


def _instant(when: date) -> int:
    midnight = (when.toordinal() - 1) * DAY
    if isinstance(when, datetime):
        return midnight + (when.hour * 60 + when.minute) * 60 + when.second
    return midnight


def _moment(instant: int) -> datetime:
    return datetime.min + timedelta(seconds=instant)


def _days(first: datetime, last: datetime) -> range:
    return range(first.toordinal() - 1, last.toordinal())


def _joined(spans: Iterable[tuple[int, int]], first: datetime, last: datetime) -> list[Interval]:
    """Cut spans of instants to the time between two moments, and join those that touch."""
    low, high = _instant(first), _instant(last)
    joined: list[tuple[int, int]] = []
    for start, stop in ((max(start, low), min(stop, high)) for start, stop in spans):
        if start < stop:
            touches = joined and joined[-1][1] == start
            joined.append((joined.pop()[0] if touches else start, stop))
    return [(_moment(start), _moment(stop)) for start, stop in joined]
