"""Recognises the files of planning tools, and gives their sheets to the reader of tables."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from problems.calendars.settings import OwnCalendar
from problems.core.errors import InputError, some
from problems.network.files.documents import parse_document, without_collection
from problems.network.files.mspdi import read_mspdi
from problems.network.files.plan import Plan
from problems.network.files.sheets import begin_of, schedule_of, sheets_of
from problems.network.files.xer import read_xer
from problems.network.files.xer_tables import tables_in
from problems.tables.files.foreign import MSPDI, XER, format_of
from problems.tables.files.packed import Unpacked
from problems.tables.files.sheet import Sheet
from problems.tables.files.sources import Entry
from problems.tables.inventory import Item, Use
from problems.tables.names import key_of
from problems.tables.reading import Reading

ATTACHMENT = "plan.xml"

_OF_RESOURCES = ("resources", "assignments", "availability")


@without_collection()
def unpack(path: Path, content: bytes, reading: Reading) -> Unpacked | None:
    """The sheets of an MS Project XML file or of an XER file, or None for any other file."""
    source, said = str(path), {key_of(name): each.strip() for name, each in reading.sheets.items()}
    attachments, kind = {}, format_of(content)
    if kind is MSPDI:
        plan, attachments = read_mspdi(parse_document(content, source)), {ATTACHMENT: content}
    elif kind is XER:
        tables = tables_in(content, source, reading.encoding)
        plan = read_xer(tables, source, said.get("activities") or None)
    else:
        return None
    if not plan.tasks:
        raise InputError(f"{source}: the plan has no tasks")
    sheets = sheets_of(plan, source)
    if "" in (said.get("resources"), said.get("assignments")):
        sheets = {n: each for n, each in sheets.items() if n not in _OF_RESOURCES or n in said}
    return Unpacked(
        [_entry(name, sheet, said) for name, sheet in sheets.items()],
        partial(schedule_of, plan, source),
        OwnCalendar(begin_of(plan), plan.times.week, plan.times.exceptions, plan.lengths),
        _unread(plan),
        attachments,
    )


def _entry(name: str, sheet: Sheet, said: Mapping[str, str]) -> Entry:
    """`--sheet activities=NAME` chooses a project, so its sheet has to answer to that name."""
    names = (name, said.get(name, name)) if name == "activities" else (name,)
    return Entry(name, names, lambda: sheet)


def _unread(plan: Plan) -> list[Item]:
    return [
        Item(topic, Use.UNREAD, f"{cause}: {some([*dict.fromkeys(names)])}", table="activities")
        for (topic, cause), names in plan.unread.items()
    ]
