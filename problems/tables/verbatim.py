"""Tables whose columns nobody has declared: the first row is the header, and all others count."""

import logging
import re
from collections.abc import Mapping, Sequence

from problems.errors import InputError, quoted
from problems.tables.names import key_of
from problems.tables.numerals import Numeral, numeral_of
from problems.tables.reading import Reading
from problems.tables.schema import Form
from problems.tables.sheet import Sheet, Value, is_error, is_filled
from problems.tables.sources import Entry
from problems.tables.table import Table, Tables, text_of

log = logging.getLogger("islands")

_CODE = re.compile(r"0[0-9]+|.*[^0-9.,'eE+−\s-].*")
"""What is more likely a name than a number, though it could be read as one: 007, 5 m, (3)."""


def read_verbatim(
    forms: Sequence[Form], entries: Sequence[Entry], reading: Reading, source: str
) -> Tables:
    """A column that holds only numbers, however they were typed, comes out as plain ones."""
    said = {key_of(table): name for table, name in reading.sheets.items()}
    found = {form: _called(said.get(key_of(form.name), form.name), entries) for form in forms}
    unused = [each for each in entries if each.is_visible and each not in found.values()]
    missing = [form for form, entry in found.items() if entry is None and not form.optional]
    if len(missing) == len(unused) == 1 and key_of(missing[0].name) not in said:
        found[missing.pop()] = unused[0]
    if missing:
        name, labels = missing[0].name, ", ".join(quoted(each.label) for each in entries[:20])
        raise InputError(
            f"{source}: the table '{name}' is missing: found {labels or 'no table'}. "
            f"Give a sheet or a file that name, or give --sheet {name}=NAME"
        )
    named = {
        form.name: _table(entry.open(), _renaming(form, reading), reading.decimal)
        for form, entry in found.items()
        if entry
    }
    return Tables(named, source)


def _called(name: str, entries: Sequence[Entry]) -> Entry | None:
    named = [each for each in entries if each.label == name]
    named = named or [each for each in entries if key_of(name) in map(key_of, each.names)]
    if len(named) > 1:
        raise InputError(
            f"both {quoted(named[0].label)} and {quoted(named[1].label)} may hold '{name}': "
            f"choose one with --sheet {name}=NAME"
        )
    return named[0] if name and named else None


def _renaming(form: Form, reading: Reading) -> dict[str, str]:
    """The name that `--column` gives to each header."""
    labels = {header: label.partition(".") for label, header in reading.columns.items()}
    return {
        header: name
        for header, (table, _, name) in labels.items()
        if key_of(table) == key_of(form.name)
    }


def _table(sheet: Sheet, renaming: Mapping[str, str], decimal: str | None) -> Table:
    typed = sheet.table()
    for header in renaming.keys() - {"", *typed.header}:
        raise InputError(f"{sheet.source}: --column names {quoted(header)}, which is not there")
    columns = {}
    for heading, cells in _columns(sheet):
        if (name := renaming.get(heading, heading)) in columns:
            raise InputError(f"{sheet.source}: the column {quoted(name)} appears twice: rename one")
        columns[name] = cells
    numeric = {name: each for name, cells in columns.items() if (each := _numerals(cells))}
    marks = {numeral.mark for each in numeric.values() for numeral in each.values()} - {None}
    mark = decimal or (marks.pop() if len(marks) == 1 else None)
    for name, numerals in numeric.items():
        plain = {cell: _plain(cell, numeral, mark, sheet) for cell, numeral in numerals.items()}
        for number, cell in zip(sheet.numbers[1:], columns[name], strict=True):
            if plain.get(cell, "") is None:
                raise InputError(
                    f"{sheet.source}, row {number}, column {quoted(name)}: {quoted(str(cell))} "
                    "can be read in two ways: give --decimal point or --decimal comma"
                )
        columns[name] = [plain.get(cell) or "" for cell in columns[name]]
    rows = [*zip(*([*map(text_of, cells)] for cells in columns.values()), strict=True)]
    return Table([*columns], rows, sheet.source, sheet.numbers[1:])


def _columns(sheet: Sheet) -> list[tuple[str, list[Value]]]:
    """Those that have a header or hold anything."""
    header, *rows = sheet.rows
    for number, row in zip(sheet.numbers[1:], rows, strict=True):
        place = f"{sheet.source}, row {number}"
        if is_filled(row[len(header) :]):
            raise InputError(f"{place}: {len(row)} cells under a header of {len(header)}")
        for heading, cell in zip(header, row, strict=False):
            if is_error(cell):
                raise InputError(f"{place}, column {quoted(str(heading))}: found the error {cell}")
    columns = (
        (text_of(heading), [row[at] if at < len(row) else "" for row in rows])
        for at, heading in enumerate(header)
    )
    return [
        (heading or f"column {number}", cells)
        for number, (heading, cells) in enumerate(columns, start=1)
        if heading or is_filled(cells)
    ]


def _numerals(cells: Sequence[Value]) -> dict[Value, Numeral]:
    """Empty unless every filled cell is a number."""
    numerals = {}
    for cell in set(cells) - {""}:
        if (isinstance(cell, str) and _CODE.fullmatch(cell)) or not (numeral := numeral_of(cell)):
            return {}
        numerals[cell] = numeral
    return numerals


def _plain(cell: Value, numeral: Numeral, mark: str | None, sheet: Sheet) -> str | None:
    is_usual = sheet.has_points and "," not in str(cell)
    value = numeral.value(mark or ("point" if is_usual else None))
    return None if value is None else f"{value:f}"
