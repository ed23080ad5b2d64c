"""Converts periods as people write them to ISO form: 2027-03-01, 2027-W09, 2027-03 or a number."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

_MONTHS = "january february march april may june july august september october november december"
_NOUNS = {"w": "week", "c": "week", "k": "week", "d": "day", "m": "month"}
SERIALS = range(36_526, 73_051)
"""The numbers by which spreadsheets store the days of this century."""
_WEEK = r"(?:w|wk|week|cw|kw)\.? ?"
_YEAR = r"(?P<year>[0-9]{4})"
_ANY_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_NAME = r"(?P<name>[a-z]{3,9})\.?"
_SLASHED = rf"(?P<one>[0-9]{{1,2}})[/-](?P<other>[0-9]{{1,2}})[/-]{_ANY_YEAR}"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_YEAR}[-/.] ?(?P<month>[0-9]{{1,2}})[-/.] ?{_DAY}\.?",
        r"(?P<year>(?:19|20)[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
        rf"{_DAY}\. ?(?P<month>[0-9]{{1,2}})\. ?{_ANY_YEAR}",
        _SLASHED,
        rf"{_DAY}\.?[ -]{_NAME},?[ -]{_ANY_YEAR}",
        rf"{_NAME} {_DAY},? {_YEAR}",
        rf"{_YEAR}[ -]{_NAME}[ -]{_DAY}",
        rf"{_YEAR}[-/ ]?{_WEEK}(?P<week>[0-9]{{1,2}})(?:-(?P<weekday>[1-7]))?",
        rf"{_WEEK}(?P<week>[0-9]{{1,2}})[-/,. ]+{_ANY_YEAR}",
        rf"{_NAME}[ -]{_ANY_YEAR}",
        rf"{_YEAR}[-/](?P<part>[0-9]{{1,2}})",
        rf"(?P<part>[0-9]{{1,2}})[-/]{_YEAR}",
        rf"(?P<noun>{_WEEK}|(?:period|day|month|[pdm]) ?)?(?P<number>-?[0-9]{{1,18}})(?:[.,]0*)?",
        _NAME,
    )
]
_WEEKDAY = re.compile(
    r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? (?=.*[0-9]{2}.|[0-9]/[0-9]/[0-9]{2})"
)
_FOREIGN_WEEKDAY = re.compile(
    r"(?:mo|di|mi|do|fr|sa|so|lun|mar|mer|mié|jeu|jue|gio|ven|vie|s[aá][mb]|d[io]m)\.?,? "
    r"(?=[0-9]{1,2}[./][0-9]{1,2}[./][0-9]{2})"
)
_TIME = re.compile(
    r"[ t]([0-9]{1,2}):([0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)? ?([ap]m)?"
    r"(?:z|[+-][0-9]{2}:?[0-9]{2}|utc|gmt|bst|[a-z]{1,2}[sde]t)?$"
)
_OPENING_DATE = re.compile(r"(?:[^\W\d]+\W+)?[0-9]{1,2}[^\w.][0-9]{1,2}[^\w.][0-9]{2,4}(?![0-9])")
_END_OF_INTERVAL = re.compile(r"(?<=[0-9]:[0-9]{2}) - (?:[0-9./-]+ )?[0-9]{1,2}:[0-9]{2}$")


class OrderUnknownError(Exception):
    """A date makes sense with the day first and with the month first."""


def iso_of(text: str, order: str | None = None, *, weekly: bool = False) -> str | None:
    """The ISO form of a period, or None if the text is none. `weekly` reads 2027-09 as a week."""
    fields, clock = _fields(text)
    with suppress(ValueError, LookupError):
        if int(fields.get("number", 0)) in SERIALS:
            return spelt(datetime(1899, 12, 30) + timedelta(days=int(fields["number"])))
        if "number" in fields:
            return str(int(fields["number"]))
        if "year" not in fields:
            return str(_month(fields["name"]))
        year = int(fields["year"]) + 2000 * (len(fields["year"]) == 2)
        if not 1901 <= year <= 2999:
            return None
        if "week" in fields or (weekly and "part" in fields):
            week = int(fields.get("week") or fields["part"])
            first = date.fromisocalendar(year, week, int(fields.get("weekday", 1)))
            return first.isoformat() if "weekday" in fields else f"{year}-W{week:02}"
        if "one" in fields:
            fields |= _day_and_month(fields["one"], fields["other"], order)
        month = int(fields.get("month") or fields.get("part") or _month(fields["name"]))
        day = int(fields.get("day", 1))
        moment = (
            datetime(year, month, day, *clock) if clock != (24, 0) else _after(year, month, day)
        )
        return spelt(moment) if "day" in fields else f"{moment:%Y-%m}"
    return None


def noun_of(text: str) -> str | None:
    """What a period without a year counts, if it says so: 'week' for W9, and 'month' for March."""
    fields, _ = _fields(text)
    if "name" in fields and "year" not in fields:
        return "month" if is_period(text) else None
    return _NOUNS.get(fields.get("noun", " ")[0])


def is_period(text: str) -> bool:
    return bool(iso_of(text, "dmy") or iso_of(text, "mdy", weekly=True))


def order_shown(texts: Iterable[str]) -> str | None:
    """'dmy' or 'mdy', if dates such as 13/01/2027 or Mon 3/1/27 prove one of them."""
    days = {found[0] for found in map(_OPENING_DATE.match, texts) if found}
    shown = {order for day in days for order in _orders_shown(day)}
    return shown.pop() if len(shown) == 1 else None


def ask_for_order(text: str) -> str:
    return f"'{text}' may have its day or its month first: give --dates dmy or --dates mdy"


def shows_weeks(texts: Iterable[str]) -> bool:
    """Whether some of the periods can only be ISO weeks, as 2027-W09 and 2027-13 can."""
    found = (fields for fields, _ in map(_fields, texts))
    return any("week" in fields or int(fields.get("part", 0)) > 12 for fields in found)


def span_of(iso: str) -> tuple[datetime, datetime] | None:
    """When a day, a week or a month in ISO form begins and ends. Other text gives None."""
    if "-" not in iso[1:] or iso_of(iso) != iso:
        return None
    if len(iso) == len("2027-03"):
        first = datetime.fromisoformat(f"{iso}-01")
        return first, (first + timedelta(days=31)).replace(day=1)
    first = datetime.fromisoformat(iso)
    return first, first + timedelta(minutes=1 if ":" in iso else 1440 * (7 if "W" in iso else 1))


def spelt(moment: datetime) -> str:
    return moment.isoformat(" ", "minutes").removesuffix(" 00:00")


def _orders_shown(text: str) -> list[str]:
    fields, _ = _fields(text)
    if "one" not in fields:
        return []
    orders = [order for order, at in (("dmy", "one"), ("mdy", "other")) if int(fields[at]) > 12]
    if not orders and _WEEKDAY.match(text.lower()):
        readings = {order: iso_of(text, order) for order in ("dmy", "mdy")}
        days = {order: date.fromisoformat(iso) for order, iso in readings.items() if iso}
        orders = [order for order, day in days.items() if day.ctime()[:3] == text[:3].title()]
    return orders if len(orders) == 1 else []


def _after(year: int, month: int, day: int) -> datetime:
    return datetime(year, month, day) + timedelta(days=1)


def _fields(text: str) -> tuple[dict[str, str], tuple[int, int]]:
    """The parts of a period by name, and its hour and minute."""
    text, clock = " ".join(re.sub("[\u2010-\u2014−]", "-", text[:60].lower()).split()), (0, 0)
    text = _END_OF_INTERVAL.sub("", text)
    if weekday := _WEEKDAY.match(text) or _FOREIGN_WEEKDAY.match(text):
        text = text[weekday.end() :]
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[3] == "pm") if time[3] else int(time[1])
        text, clock = text[: time.start()], (hour, int(time[2]))
    for form in _FORMS:
        if found := form.fullmatch(text):
            return {name: part for name, part in found.groupdict().items() if part}, clock
    return {}, clock


def _day_and_month(one: str, other: str, order: str | None) -> dict[str, str]:
    if order is None and int(one) != int(other) and max(int(one), int(other)) <= 12:
        raise OrderUnknownError
    is_day_first = order == "dmy" if order else int(one) > 12
    return {"day": one, "month": other} if is_day_first else {"day": other, "month": one}


def _month(name: str) -> int:
    (number,) = (at for at, month in enumerate(_MONTHS.split(), 1) if month.startswith(name))
    return number
