"""From a path to the clean tables of an instance or a schedule."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from problems.errors import InputError, unknown
from problems.protocol import Problem
from problems.tables.cleaning import clean
from problems.tables.finding import find
from problems.tables.headers import Headers
from problems.tables.names import key_of
from problems.tables.reading import UNAIDED, Reading
from problems.tables.schema import SETTINGS, Form
from problems.tables.sources import Entry, Opener, is_text
from problems.tables.table import Table, Tables
from problems.tables.text import decode, read_bytes

_HEAD = 20_000


def load_tables(kind: type[Problem], path: Path, reading: Reading = UNAIDED) -> Tables:
    """A workbook, a folder of tables, a lone table, or one of the field's benchmark files."""
    schema = kind.schema
    forms = [*schema.tables, SETTINGS]
    _check_tables_named(reading, [*forms, schema.schedule])
    wanted = [Headers(form, reading.columns) for form in forms]
    opener = Opener(reading.encoding, lambda text: any(each.knows(text) for each in wanted))
    if _is_folder(path):
        entries = opener.entries(path)
    else:
        content = read_bytes(path)
        if is_text(content) and not _starts_as_table(content, wanted):
            return kind.parse(decode(content, str(path), reading.encoding), str(path))
        entries = opener.in_file(path, content)
    return clean(find(wanted, entries, reading.sheets, str(path)), str(path), reading)


def load_schedule(
    kind: type[Problem], path: Path, instance: Tables, reading: Reading = UNAIDED
) -> Table:
    """A schedule in any kind of file, in the names, units and dates of its `instance`.

    A cell that makes no sense is left as it is, for `Problem.check` to report with all the rest.
    """
    headers = Headers(kind.schema.schedule, reading.columns)
    entries = Opener(reading.encoding, headers.knows).entries(path)
    if len(entries) == 1 and "schedule" not in map(key_of, reading.sheets):
        entries = [Entry(entries[0].label, ("schedule",), entries[0].open)]
    found = find([headers], entries, reading.sheets, str(path))
    return clean(found, str(path), reading, instance).named["schedule"]


def load_table(path: Path) -> Table:
    """The first sheet of a file as it stands, such as a schedule that a run wrote."""
    for entry in Opener(None).in_file(path, read_bytes(path)):
        return entry.open().table()
    raise InputError(f"{path}: the file is empty")


def _is_folder(path: Path) -> bool:
    with suppress(OSError):
        return path.is_dir()
    return False


def _check_tables_named(reading: Reading, forms: Sequence[Form]) -> None:
    names = [form.name for form in forms]
    for label in reading.columns:
        if "." not in label:
            raise InputError(f"--column takes TABLE.COLUMN=HEADER, but '{label}' names no table")
    for name in (*reading.sheets, *(label.partition(".")[0] for label in reading.columns)):
        if key_of(name) not in names:
            raise unknown("table", name, names)


def _starts_as_table(content: bytes, wanted: Sequence[Headers]) -> bool:
    """Whether one of the first lines is a header with two of a table's columns."""
    head = content[:_HEAD].replace(b"\0", b"").decode(errors="ignore")
    lines = [re.split(r"[,;\t|]", line) for line in head.splitlines()[:40] if line[:1] != "#"]
    return any(
        headers.count([cell.strip(' "') for cell in cells]) >= 2
        for headers in wanted
        if not headers.form.optional
        for cells in lines
    )
