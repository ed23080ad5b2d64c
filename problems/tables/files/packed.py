"""A planning tool's file, which holds several tables and a calendar in a format of its own."""

import logging
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from problems.calendars.calendar import Calendar
from problems.calendars.settings import OwnCalendar
from problems.core.errors import InputError, some
from problems.tables.detection.headers import Headers
from problems.tables.detection.region import locate
from problems.tables.files.sheet import Sheet
from problems.tables.files.sources import Entry, Opener
from problems.tables.files.text import read_bytes
from problems.tables.inventory import Item
from problems.tables.reading import Reading
from problems.tables.table import Table

log = logging.getLogger("islands")

_SUFFIXES = (".xml", ".xer")


class Unpacked(NamedTuple):
    entries: Sequence[Entry]
    schedule: Callable[[], Sheet]
    """The schedule that the tool has made."""
    calendar: OwnCalendar
    unread: Sequence[Item]
    """The rules that the sheets cannot hold, each with the table that it belongs to."""
    attachments: Mapping[str, bytes]
    others: Sequence[Entry] = ()
    """What its folder holds beside it and beside tables."""


Unpack = Callable[[Path, bytes, Reading], Unpacked | None]
Repack = Callable[[Mapping[str, bytes], Table, Calendar], bytes]


def unpacked_folder(
    folder: Path, unpack: Unpack, opener: Opener, reading: Reading, required: Sequence[Headers]
) -> Unpacked | None:
    """The tool's file in a folder that lacks the `required` tables.

    Other tables beside it add to its own, or take their place.
    """
    tables, others = opener.entries(folder), opener.others(folder)
    left_out = [name for name, sheet in reading.sheets.items() if not sheet.strip()]
    files = {
        each: path
        for each in others
        if (path := folder / each.label).suffix.lower() in _SUFFIXES and path.is_file()
        if not any(map(each.is_called, left_out))
    }
    if not files or any(_holds(entry, headers) for entry in tables for headers in required):
        return None
    plans = {each: unpack(path, read_bytes(path), reading) for each, path in files.items()}
    found = {each: plan for each, plan in plans.items() if plan}
    if not found:
        return None
    (file, plan), *rivals = found.items()
    if rivals:
        names = some([each.label for each in found])
        raise InputError(f"{folder}: it holds several plans, {names}: give one of them")
    own = []
    for entry in plan.entries:
        if rival := next((each for each in tables if each.is_called(entry.label)), None):
            log.info("%s: %s replaces the %s of %s", folder, rival.label, entry.label, file.label)
        else:
            own.append(entry)
    return plan._replace(entries=[*own, *tables], others=[e for e in others if e is not file])


def _holds(entry: Entry, headers: Headers) -> bool:
    try:
        return entry.is_called(headers.spec.name) or bool(locate(entry.open(), headers))
    except InputError:
        return False
