"""Adds the working hours and holidays that the user has given to a calendar of MS Project."""

from datetime import date, datetime, timedelta
from xml.etree.ElementTree import Element, SubElement

from problems.calendars.calendar import Calendar, Interval
from problems.calendars.week import DAY, MINUTE, Shifts, Week
from problems.network.files.documents import Node
from problems.network.files.editing import child_of, put, update
from problems.network.files.mspdi_calendars import Calendars


def update_calendar(project: Node, own: Calendars, calendar: Calendar, span: Interval) -> None:
    """Make the project's calendar agree with the run's, for the `span` of the schedule."""
    if own.node is None:
        return
    element, exceptions = own.node.element, own.usual.exceptions
    if calendar.week != own.usual.week:
        _put_week(child_of(element, "WeekDays"), calendar.week)
        day, week = (calendar.lengths[unit] // MINUTE for unit in ("days", "weeks"))
        update(project.element, MinutesPerDay=day, MinutesPerWeek=week)
    is_old_style = bool(exceptions) and not own.node.all("Exceptions", "Exception")
    for when, shifts in sorted(calendar.exceptions.items()):
        is_new = shifts != exceptions.get(when, calendar.week[when.weekday()])
        if is_new and span[0].date() <= when <= span[1].date():
            exception = _exception(when, _within_day((), shifts), is_old_style=is_old_style)
            child_of(element, "WeekDays" if is_old_style else "Exceptions").append(exception)


def _put_week(days: Element, week: Week) -> None:
    days[:] = [each for each in days if each.findtext("DayType") == "0"]
    for number in range(7, 0, -1):  # MS Project counts from 1 on Sunday.
        days.insert(0, day := Element("WeekDay"))
        put(day, "DayType", number)
        _put_shifts(day, _within_day(week[(number - 3) % 7], week[(number - 2) % 7]))


def _exception(day: date, shifts: Shifts, *, is_old_style: bool) -> Element:
    exception = Element("WeekDay" if is_old_style else "Exception")
    if is_old_style:
        put(exception, "DayType", 0)
        put(exception, "DayWorking", int(bool(shifts)))
    else:
        put(exception, "EnteredByOccurrences", 0)
    period = child_of(exception, "TimePeriod")
    put(period, "FromDate", f"{day}T00:00:00")
    put(period, "ToDate", f"{day}T23:59:00")
    if not is_old_style:
        put(exception, "Occurrences", 1)
        put(exception, "Type", 1)
    _put_shifts(exception, shifts)
    return exception


def _within_day(yesterday: Shifts, today: Shifts) -> Shifts:
    """MS Project has no shift that passes midnight."""
    late = ((max(start - DAY, 0), stop - DAY) for start, stop in yesterday if stop > DAY)
    return (*late, *((start, min(stop, DAY)) for start, stop in today if start < DAY))


def _put_shifts(day: Element, shifts: Shifts) -> None:
    put(day, "DayWorking", int(bool(shifts)))
    for shift in shifts:
        element = SubElement(child_of(day, "WorkingTimes"), "WorkingTime")
        for name, seconds in zip(("FromTime", "ToTime"), shift, strict=True):
            put(element, name, (datetime.min + timedelta(seconds=seconds)).time())
