"""Splits an XER file into its tables, and reads the text in which P6 keeps a calendar."""

import codecs
import re
from collections import defaultdict
from collections.abc import Mapping
from datetime import date, timedelta

from problems.calendars.week import HOUR, MINUTE, Shifts
from problems.core.errors import InputError
from problems.network.files.fields import Fields
from problems.network.files.plan import STANDARD_WEEK, WorkingTimes, shifts_of
from problems.tables.files.text import decode

_NEEDED = re.compile(
    rb"%T\t(?:PROJECT|SCHEDOPTIONS|CALENDAR|PROJWBS|TASK|TASKPRED|RSRC|RSRCRATE|TASKRSRC)\s*$"
)
_ITEM = re.compile(r"\(0\|\|([^()]*)\(([^()]*)\)")
_TIME = re.compile(r"([01]?[0-9]|2[0-4]):([0-5][0-9]) ?([AP]M)?", re.IGNORECASE)
_DAY_ZERO = date(1899, 12, 30)


class _Line(Fields):
    def __init__(self, texts: Mapping[str, str], place: str) -> None:
        self._texts, self.place = texts, place

    def text(self, name: str) -> str:
        return self._texts.get(name, "").strip().replace('""', '"')


def tables_in(content: bytes, source: str, encoding: str | None) -> Mapping[str, list[Fields]]:
    """The records of the tables that decide a schedule. A line break may lie within a field."""
    tables: dict[str, list[Fields]] = defaultdict(list)
    name, header = "", list[str]()
    text = decode(_needed_lines(content, source), source, encoding)
    number = 1
    for line in re.split(r"\n(?=%[TFRE](?:\t|\s*$))", text):
        mark, *cells = line.rstrip("\r\n").split("\t")
        if mark == "%T":
            name, header = cells[0].strip(), []
        elif mark == "%F":
            header = [cell.strip() for cell in cells]
        elif mark == "%R":
            texts = dict(zip(header, cells, strict=False))
            tables[name].append(_Line(texts, f"{source}, line {number}"))
        number += line.count("\n") + 1
    return tables


def working_times(calendar: Fields, base: WorkingTimes | None) -> WorkingTimes:
    """The text lists weekdays from 1 on Sunday, and then days by number, each before its shifts."""
    weekdays: dict[int, list[tuple[int, int]]] = {}
    days: dict[date, list[tuple[int, int]]] = {}
    section, spans = "", list[tuple[int, int]]()
    for name, attributes in _ITEM.findall(calendar.text("clndr_data")):
        parts = attributes.split("|")
        values = dict(zip(parts[::2], parts[1::2], strict=False))
        if not re.fullmatch("[0-9]{1,9}", name):
            section = name
        elif values.get("s") and values.get("f"):
            spans.append((_time(values["s"], calendar), _time(values["f"], calendar)))
        elif section == "DaysOfWeek" and not values:
            spans = weekdays[(int(name) - 2) % 7] = []
        elif section == "Exceptions" and re.fullmatch("[0-9]{1,5}", values.get("d", "")):
            spans = days[_DAY_ZERO + timedelta(int(values["d"]))] = []
    week = tuple(shifts_of(weekdays.get(day, ())) for day in range(7))
    exceptions: dict[date, Shifts] = {day: shifts_of(each) for day, each in days.items()}
    if base:
        return WorkingTimes(week if any(week) else base.week, {**base.exceptions, **exceptions})
    return WorkingTimes(week if any(week) else STANDARD_WEEK, exceptions)


def _needed_lines(content: bytes, source: str) -> bytes:
    """Empty the other tables' lines, so that their currency signs cannot sway the code page."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = decode(content, source).encode()
    lines, is_needed = content.replace(b"\0", b"").split(b"\n"), False
    if not any(line.strip() == b"%E" for line in reversed(lines)):
        raise InputError(f"{source}: the file is cut short: an XER file ends with a line '%E'")
    for at, line in enumerate(lines):
        if line.startswith(b"%T\t"):
            is_needed = bool(_NEEDED.match(line))
        if not is_needed:
            lines[at] = b""
    return b"\n".join(lines)


def _time(text: str, calendar: Fields) -> int:
    if not (parts := _TIME.fullmatch(text.strip())):
        raise calendar.unexpected("clndr_data", "working times such as 08:00")
    hour = int(parts[1]) % 12 + 12 * (parts[3].upper() == "PM") if parts[3] else int(parts[1]) % 24
    return hour * HOUR + int(parts[2]) * MINUTE
