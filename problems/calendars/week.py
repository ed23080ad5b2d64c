"""A working week, and the words for it: `Mon-Fri` and `06:00-14:00,14:30-22:00`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from problems.core.errors import InputError, quoted

MINUTE, HOUR, DAY = 60, 3600, 86_400

Shifts = tuple[tuple[int, int], ...]
"""When work starts and stops, in seconds from one day's midnight. It may stop on the next day."""

Week = tuple[Shifts, ...]
"""The shifts that start on each day, from Monday to Sunday."""

ALL_DAY: Shifts = ((0, DAY),)

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MORNING, _LONGEST_BREAK = 8 * HOUR, 3 * HOUR
_DASH = re.compile(r"\s*(?:[-\u2010-\u2014−]|\bto\b)\s*")
_SEPARATOR = re.compile(r"(?:[\s,;&+/]|\band\b)+")
_TIME = re.compile(r"([0-9]{1,2})(?:[:.h]?([0-5][0-9]))?(?::([0-5][0-9]))?(?:([ap])m|h)?")
_LENGTH = re.compile(r"([0-9]{1,2}(?:[.,][0-9]{1,2})?) ?(?:h|hrs?|hours?)?")
_DAYS_AND_HOURS = re.compile(r"([a-z][^0-9]*)([0-9](?:[0-9]h|[0-9][ap]m|[^a-z])*)")


def weekdays_in(text: str) -> set[int]:
    """The days in a text such as 'Mon-Wed,Sat' or 'Sun-Thu'. Monday is 0."""
    days = set()
    for part in _parts(text):
        ends = [*map(_weekday, part.split("-", 1))]
        days |= {(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)}
    if not days:
        raise InputError("expected days such as Mon-Fri or Mon,Wed,Sat")
    return days


def shifts_in(text: str) -> Shifts:
    """The shifts of one day. A lone number is so many hours from 08:00."""
    if length := _LENGTH.fullmatch(text.strip().lower()):
        seconds = round(float(length[1].replace(",", ".")) * HOUR)
        if not 0 < seconds <= DAY:
            raise InputError("a working day has more than 0 hours, and at most 24")
        start = min(_MORNING, DAY - seconds)
        return ((start, start + seconds),)
    shifts: list[tuple[int, int]] = []
    for start, stop in map(_shift, _parts(text)):
        if shifts and start < shifts[0][0] and 0 <= start + DAY - shifts[-1][1] <= _LONGEST_BREAK:
            start, stop = start + DAY, stop + DAY  # the night shift goes on after a break
        shifts.append((start, stop))
    if not shifts:
        raise InputError("expected hours such as 06:00-14:00,14:30-22:00")
    shifts.sort()
    for (_, stop), (start, _) in pairwise([*shifts, (shifts[0][0] + DAY, 0)]):
        if start < stop:
            raise InputError(f"two shifts overlap at {_spelt_time(start % DAY)}")
    return tuple(shifts)


def hours_in(text: str) -> Shifts | dict[int, Shifts]:
    """The shifts of every working day, or of each day that the text names before its hours."""
    text = _tightened(text)
    if not text[:1].isalpha():
        return shifts_in(text)
    if not re.fullmatch(f"(?>{_DAYS_AND_HOURS.pattern})+", text):
        raise InputError("expected hours such as 08:00-16:00, or Mon-Thu 08:00-17:00,Fri 8-12")
    by_day: dict[int, Shifts] = {}
    for days, hours in _DAYS_AND_HOURS.findall(text):
        for day in weekdays_in(days.rstrip(" :=")):
            if day in by_day:
                raise InputError(f"{_DAYS[day].title()} is named twice")
            by_day[day] = shifts_in(hours.rstrip(" ,;"))
    return by_day


def seconds_in(shifts: Shifts) -> int:
    return sum(stop - start for start, stop in shifts)


def usual_shifts(week: Sequence[Shifts]) -> Shifts:
    """The shifts that most working days have. In a tie, the longest."""
    counts = Counter(filter(None, week))
    return max(counts, key=lambda shifts: (counts[shifts], seconds_in(shifts)), default=())


def spelt_shifts(shifts: Shifts) -> str:
    return ",".join(f"{_spelt_time(start)}-{_spelt_time(stop)}" for start, stop in shifts)


def spelt_week(week: Week) -> str:
    """The week as the setting `hours` takes it: 'Mon-Thu 08:00-17:00; Fri 08:00-12:00'."""
    parts = []
    for shifts, run in groupby(range(7), week.__getitem__):
        first, *others = (_DAYS[day][:3].title() for day in run)
        if shifts:
            parts.append(f"{'-'.join([first, *others[-1:]])} {spelt_shifts(shifts)}")
    return "; ".join(parts)


def _tightened(text: str) -> str:
    return re.sub(r"\s+(?=[ap]m\b)", "", _DASH.sub("-", text.strip().lower()))


def _parts(text: str) -> Iterator[str]:
    return filter(None, _SEPARATOR.split(_tightened(text)))


def _weekday(name: str) -> int:
    days = [day for day, full in enumerate(_DAYS) if full.startswith(name.rstrip("."))]
    if len(days) != 1:
        raise InputError(f"{quoted(name)} is no day: expected days such as Mon-Fri or Mon,Wed,Sat")
    return days[0]


def _shift(text: str) -> tuple[int, int]:
    times = [*map(_TIME.fullmatch, text.split("-"))]
    seconds = [_seconds(time) for time in times if time]
    if len(times) != 2 or len(seconds) != 2 or max(seconds) > DAY:
        raise InputError(f"{quoted(text)} is no shift: expected hours such as 06:00-14:00")
    start, stop = seconds[0] % DAY, seconds[1]
    if stop < start <= DAY // 2 and stop and not re.search(r"m|(?:^|-)0", text):
        raise InputError(
            f"{quoted(text)} would end on the next day: use the 24-hour clock, as in 09:00-17:00"
        )
    return start, stop if stop > start else stop + DAY


def _seconds(time: re.Match[str]) -> int:
    hour, minute, second = (int(part or 0) for part in time.groups()[:3])
    if time[4]:
        hour = hour % 12 + 12 * (time[4] == "p")
    return hour * HOUR + minute * MINUTE + second


def _spelt_time(seconds: int) -> str:
    minutes, second = divmod(seconds if seconds == DAY else seconds % DAY, MINUTE)
    return f"{minutes // 60:02}:{minutes % 60:02}" + f":{second:02}" * bool(second)
