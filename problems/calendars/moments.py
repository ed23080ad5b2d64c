"""Reads a date, with or without a time of day, as people and spreadsheets write it."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal

from problems.calendars.calendar import Calendar
from problems.core.amounts import LARGEST_AMOUNT
from problems.core.errors import InputError, quoted
from problems.tables.parsing import dates
from problems.tables.parsing.numerals import numeral_of

ASK_FOR_BEGIN = "dates need the setting 'begin', the date of time 0: give --set begin=YYYY-MM-DD"

_ISO = re.compile(r"(?:19[1-9]|2[0-9]{2})[0-9]-[0-9]{2}-[0-9]{2}([ T][0-9]{2}(?::[0-9]{2}){1,2})?")
_TIME_OF_DAY = re.compile(r"[0-9]:[0-9]{2}(?::([0-5][0-9]))?")
_SPREADSHEET_ZERO = datetime(1899, 12, 30)


def moment_in(text: str, order: str | None, *, end: bool = False) -> date | None:
    """The date in a text, as a `datetime` if it has a time of day. A number is no date.

    A week such as 2027-W09 is its first day, or for an `end` its last. An `InputError` asks for
    the `order` of day and month if it matters.
    """
    if iso := _ISO.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text) if iso[1] else date.fromisoformat(text)
    if numeral_of(text):
        return None
    try:
        period = dates.iso_of(text, order) or ""
    except dates.OrderUnknownError:
        raise InputError(dates.ask_for_order(text)) from None
    if len(period) <= len("2027-03") or not (span := dates.span_of(period)):
        return None  # nor is a month: 'Mar 27' may be a day without its year
    first, after = span
    if clock := _TIME_OF_DAY.search(text):
        return first.replace(second=int(clock[1] or 0))
    return (after - timedelta(days=1) if end else first).date()


def numbered_day(text: str) -> date | None:
    """The date that a number stands for: a spreadsheet's 46448 or 46448.5, or else 20270302."""
    numeral = numeral_of(text)
    for number in numeral[:2] if numeral and not numeral.unit else ():
        if number and int(number) in dates.SERIALS:
            moment = _SPREADSHEET_ZERO + timedelta(minutes=round(number * 24 * 60))
            return moment if number % 1 else moment.date()
    if re.fullmatch("20[0-9]{6}", text):
        with suppress(ValueError):
            return date.fromisoformat(text)
    return None


def date_in(text: str, order: str | None, *, end: bool = False) -> date:
    """Read a text that can only be a date, and so may be a date's number."""
    if when := moment_in(text, order, end=end) or numbered_day(text):
        return when
    found = quoted(text) if text else "an empty cell"
    raise InputError(f"expected a date such as 2027-03-01, found {found}")


def as_datetime(when: date) -> datetime:
    return when if isinstance(when, datetime) else datetime(when.year, when.month, when.day)


def time_given(
    text: str, name: str, calendar: Calendar | None, *, end: bool = False, order: str | None = None
) -> Decimal:
    """The time that the option `name` gives, as a number or as a date."""
    try:
        if when := moment_in(text.strip(), order, end=end):
            if calendar is None:
                raise InputError(ASK_FOR_BEGIN)
            return calendar.time_of(when, end=end)
        with suppress(ArithmeticError):
            if abs(number := Decimal(text)) <= LARGEST_AMOUNT:
                return number
        raise InputError(f"expected a time, or a date such as 2027-03-01, found {quoted(text)}")
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
