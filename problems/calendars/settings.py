"""Makes a calendar from the user's settings, a file's own calendar, and the field's custom."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple, TypeVar

from problems.calendars.countries import public_holidays
from problems.calendars.week import (
    ALL_DAY,
    HOUR,
    MINUTE,
    Shifts,
    Week,
    hours_in,
    seconds_in,
    usual_shifts,
    weekdays_in,
)
from problems.core.errors import InputError, quoted
from problems.core.options import setting

Answer = TypeVar("Answer")

_YEARS_OF_HOLIDAYS = 50
_WEEKS_IN_A_MONTH = 4


@dataclass(frozen=True, kw_only=True)
class CalendarSettings:
    """The settings that a problem's own inherit. The reader obeys them, so no problem has to."""

    begin: str | None = setting(None, "the date, or the date and time, of time 0")
    workdays: str | None = setting(None, "the working days, such as Mon-Fri")
    hours: str | None = setting(None, "the working hours, such as 06:00-14:00,14:30-22:00")
    country: str | None = setting(None, "whose public holidays are days off, such as DE or US-TX")


class Custom(NamedTuple):
    """How a field keeps its time, unless the user or the file says otherwise."""

    week: Week
    unit: str
    """The unit of times that name none, if dates or other units have to be converted."""
    has_periods: bool
    """Whether the search counts whole periods, so that no time may be rounded."""


OFFICE = Custom((((8 * HOUR, 16 * HOUR),),) * 5 + ((), ()), "days", has_periods=True)
PLANT = Custom((ALL_DAY,) * 7, "hours", has_periods=False)


@dataclass(frozen=True)
class OwnCalendar:
    """What a planning tool's file says of its calendar."""

    begin: datetime | None = None
    week: Week | None = None
    exceptions: Mapping[date, Shifts] = field(default_factory=dict)
    lengths: Mapping[str, int] = field(default_factory=dict)
    """The working seconds that the tool means by 'days', 'weeks' and 'months'."""


def week_of(settings: CalendarSettings, custom: Custom, own: OwnCalendar) -> Week:
    week = own.week if own.week and any(own.week) else custom.week
    if settings.hours:
        hours = read_setting("hours", settings.hours, hours_in)
        if isinstance(hours, dict):
            week = tuple(hours.get(day, ()) for day in range(7))
        else:
            week = tuple(shifts and hours for shifts in week)
    if settings.workdays:
        days, usual = read_setting("workdays", settings.workdays, weekdays_in), usual_shifts(week)
        week = tuple((week[day] or usual) if day in days else () for day in range(7))
    return week


def lengths_of(settings: CalendarSettings, custom: Custom, own: OwnCalendar) -> dict[str, int]:
    """The working seconds in each unit. A day is the usual working day, and a week all of them."""
    week = week_of(settings, custom, own)
    lengths = {"seconds": 1, "minutes": MINUTE, "hours": HOUR}
    lengths |= {"days": seconds_in(usual_shifts(week)), "weeks": sum(map(seconds_in, week))}
    if custom.has_periods:
        lengths["months"] = _WEEKS_IN_A_MONTH * lengths["weeks"]
    overruled = lengths if settings.hours else ("weeks", "months") if settings.workdays else ()
    return lengths | {unit: size for unit, size in own.lengths.items() if unit not in overruled}


def holidays_of(settings: CalendarSettings, years: Collection[int]) -> dict[date, Shifts]:
    """The country's holidays, from before the years of an instance's dates until long after."""
    if not settings.country:
        return {}
    span = range(min(years) - 1, max(years) + _YEARS_OF_HOLIDAYS)
    days = read_setting("country", settings.country, lambda place: public_holidays(place, span))
    return dict.fromkeys(days, ())


def read_setting(name: str, text: str, read: Callable[[str], Answer]) -> Answer:
    try:
        return read(text.strip())
    except InputError as error:
        raise InputError(f"setting '{name}' cannot be {quoted(text)}: {error}") from None
