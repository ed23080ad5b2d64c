"""Loads an instance or a schedule from a path or from memory, as clean tables.

This is the entry point for reading. `files` opens the sheets, `detection` finds the tables and
their columns in them, and `parsing` cleans the cells. The problem's `reshape` then brings the
tables to the one layout that the problem reads.
"""

import logging
import os
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from problems.core.errors import InputError, some, unknown
from problems.core.protocol import Problem
from problems.tables.detection.finding import Finder, Layouts
from problems.tables.detection.headers import ALL_UNREAD, Headers, headers_of
from problems.tables.detection.leftovers import (
    description_of,
    judge_columns,
    judge_entry,
    names_in,
    stray_rows,
)
from problems.tables.detection.region import locate
from problems.tables.files.foreign import refuse_foreign
from problems.tables.files.memory import IN_MEMORY, Memory, is_column
from problems.tables.files.packed import Unpacked, unpacked_folder
from problems.tables.files.sources import Entry, Opener, is_text
from problems.tables.files.text import decode, read_bytes
from problems.tables.holidays import HOLIDAYS
from problems.tables.inventory import Inventory, Item, TableInventory, Use
from problems.tables.names import key_of
from problems.tables.parsing.cleaning import clean
from problems.tables.parsing.dated_plans import follow_dates, with_dates
from problems.tables.raw import RawTables
from problems.tables.reading import DEFAULT_READING, Reading
from problems.tables.schema import SETTINGS, Schema, TableSchema
from problems.tables.table import Table, Tables
from problems.tables.verbatim import read_verbatim

log = logging.getLogger("islands")

Source = Path | Memory

_HEAD = 20_000


def instance_source(given: object) -> Source | None:
    """Interpret a caller's instance, which is a path, tables by their names, or a lone table."""
    if isinstance(given, Mapping) and not all(map(is_column, given.values())):
        return Memory({str(name): table for name, table in given.items()})
    return None if given is None else table_source(given)


def table_source(given: object) -> Source:
    return Path(given) if isinstance(given, str | os.PathLike) else Memory({"": given})


def origin_of(source: Source) -> str:
    """The absolute path of a source, or `IN_MEMORY`, as a run records it."""
    return str(source.absolute()) if isinstance(source, Path) else IN_MEMORY


def load_tables(
    kind: type[Problem],
    source: Source | None,
    reading: Reading = DEFAULT_READING,
    plan: Source | None = None,
    settings: Mapping[str, object] | None = None,
) -> Tables:
    """Read an instance, and warn of any part of it that is unread, or refuse it if strict.

    `plan` is a schedule that is read too, and so is not unread if it lies among the tables.
    `settings` are those that the user passed, of which the calendar's count here.
    """
    inventory = Inventory()
    tables = read_tables(kind, source, reading, inventory, plan, settings)
    inventory.announce(str(source), strict=reading.strict)
    return tables


def read_tables(
    kind: type[Problem],
    source: Source | None,
    reading: Reading,
    inventory: Inventory,
    plan: Source | None = None,
    settings: Mapping[str, object] | None = None,
) -> Tables:
    """Read a workbook, a folder of tables, a lone table, or one of the field's benchmark files.

    `inventory` is told what became of each column, sheet and file, even if they are refused.
    """
    schema = kind.schema
    specs = [*schema.tables, *[HOLIDAYS] * bool(schema.calendar), SETTINGS]
    _check_tables_named(reading, [*specs, schema.schedule])
    _check_presence(kind, source)
    if source is None:
        return Tables()
    wanted = [] if schema.is_verbatim else [headers_of(spec, reading.columns) for spec in specs]
    layouts = [headers for each in wanted for headers in each]
    opener = Opener(reading.encoding, _knows(layouts) if layouts else None)
    packed = _unpacked(schema, source, opener, reading, layouts)
    if not (schema.is_verbatim or packed) and (
        benchmark := _benchmark_file(kind, source, opener, layouts)
    ):
        path, content = benchmark
        if any(key_of(label.partition(".")[0]) != "schedule" for label in reading.columns):
            log.warning("%s: this is a benchmark file, to which --column does not apply", path)
        text = decode(content, str(path), reading.encoding)
        tables = _all_used(kind.parse(text, str(path), _chosen_instance(reading)), inventory)
        return _with_calendar(tables, schema, reading, settings)
    raw_tables = RawTables(str(source))
    if packed:
        entries, files = packed.entries, packed.others
        raw_tables.own_calendar, raw_tables.unread = packed.calendar, packed.unread
    else:
        entries = _entries(source, opener)
        files = opener.others(source) if isinstance(source, Path) and _is_folder(source) else []
    finder = Finder(entries, reading.sheets, str(source))
    if schema.is_verbatim:
        tables, finder.used = read_verbatim(specs, entries, reading, str(source))
        _all_used(tables, inventory)
    else:
        tables = _declared_tables(schema, wanted, finder, raw_tables, reading, inventory, settings)
    names, notes = names_in(raw_tables), []
    for entry in (each for each in (*entries, *files) if each not in finder.used):
        if _holds_plan(entry, schema.schedule, source, plan):
            inventory.others.append(Item(entry.label, Use.USED, "as schedule"))
            continue
        item, note = judge_entry(entry, names, reading.sheets, entry in finder.left_out)
        inventory.others += [item] if item else []
        notes += [note] if note else []
    _check_left_out(reading, specs, inventory, entries)
    return replace(
        tables,
        unread=inventory.unread,
        descriptions=[*tables.descriptions, *notes],
        attachments=packed.attachments if packed else {},
    )


def load_schedule(
    kind: type[Problem], source: Source, instance: Tables, reading: Reading = DEFAULT_READING
) -> Table:
    """Read a schedule from any kind of file, in the names, units and dates of its `instance`.

    A cell that makes no sense is left as it is, for `Problem.check` to report with all the rest.
    """
    spec = kind.schema.schedule
    if kind.schema.is_verbatim:
        entries = _entries(source, Opener(reading.encoding))
        return read_verbatim([spec], entries, reading, str(source))[0].named["schedule"]
    headers = Headers(with_dates(spec) if kind.schema.calendar else spec, reading.columns)
    opener = Opener(reading.encoding, headers.knows)
    if packed := _unpacked(kind.schema, source, opener, reading):
        entries = [Entry(str(source), (), packed.schedule)]
    else:
        entries = _entries(source, opener)
    sheets = {name: label for name, label in reading.sheets.items() if key_of(name) == spec.name}
    if len(entries) == 1 and not sheets:
        entries = [Entry(entries[0].label, ("schedule",), entries[0].open)]
    raw_tables = RawTables(str(source))
    found = Finder(entries, sheets, str(source)).find([[headers]])
    clean(found, raw_tables, reading, instance)
    follow_dates(raw_tables["schedule"], raw_tables.clock)
    return raw_tables["schedule"].table()


def load_table(path: Path) -> Table:
    """Read the first sheet of a file without cleaning it, as suits a schedule that a run wrote."""
    for entry in Opener(None).in_file(path, read_bytes(path)):
        return entry.open().table()
    raise InputError(f"{path}: the file is empty")


def _declared_tables(
    schema: Schema,
    wanted: Sequence[Layouts],
    finder: Finder,
    raw_tables: RawTables,
    reading: Reading,
    inventory: Inventory,
    settings: Mapping[str, object] | None,
) -> Tables:
    """Find the tables, clean their cells, and bring them to the layout that the problem reads."""
    as_typed, names = {}, set()
    try:
        order = clean(
            finder.find(wanted), raw_tables, reading, custom=schema.calendar, settings=settings
        )
        as_typed, names = {raw: raw.copy() for raw in raw_tables}, names_in(raw_tables)
        if schema.reshape and all(each.numbers or each.spec.optional for each in raw_tables):
            schema.reshape(raw_tables)
    finally:
        for raw in raw_tables:
            for item in (item for item in raw_tables.unread if item.table == raw.spec.name):
                raw.report(item)
            inventory.tables.append(judge_columns(raw, names or names_in(raw_tables)))
            inventory.others += stray_rows(raw, reading.sheets)
    descriptions = [description_of(raw, as_typed[raw]) for raw in raw_tables]
    kept = [*filter(None, descriptions)]
    return Tables(
        raw_tables.tables(),
        raw_tables.source,
        raw_tables.time_unit,
        order,
        descriptions=kept,
        clock=raw_tables.clock,
    )


def _with_calendar(
    tables: Tables, schema: Schema, reading: Reading, settings: Mapping[str, object] | None
) -> Tables:
    """A benchmark file has neither dates nor units, so only the user can give it a calendar."""
    empty = RawTables(tables.source)
    clean([], empty, reading, custom=schema.calendar, settings=settings)
    if empty.clock.calendar is None:
        return tables
    return replace(tables, time_unit=empty.time_unit, dates=reading.dates, clock=empty.clock)


def _all_used(tables: Tables, inventory: Inventory) -> Tables:
    for name, table in tables.named.items():
        columns = [Item(header, Use.USED, table=name) for header in table.header]
        inventory.tables.append(TableInventory(name, table.source, columns))
    return tables


def _unpacked(
    schema: Schema, source: Source, opener: Opener, reading: Reading, wanted: Sequence[Headers] = ()
) -> Unpacked | None:
    """A planning tool's file. In a folder it counts only if the `wanted` tables are not there."""
    if schema.unpack is None or isinstance(source, Memory):
        return None
    if not _is_folder(source):
        return schema.unpack(source, read_bytes(source), reading)
    required = [headers for headers in wanted if not headers.spec.optional]
    return unpacked_folder(source, schema.unpack, opener, reading, required) if required else None


def _benchmark_file(
    kind: type[Problem], source: Source, opener: Opener, layouts: Sequence[Headers]
) -> tuple[Path, bytes] | None:
    """The file and its content, if it is text but no table. It may be a folder's only file."""
    if isinstance(source, Memory):
        return None
    if _is_folder(source):
        files = [each.label for each in (*opener.entries(source), *opener.others(source))]
        if len(files) != 1 or not (source / files[0]).is_file() or files[0].endswith(".csv"):
            return None
        source /= files[0]
    content = read_bytes(source)
    refuse_foreign(source, content, kind.name)
    return (
        (source, content) if is_text(content) and not _starts_as_table(content, layouts) else None
    )


def _knows(layouts: Sequence[Headers]) -> Callable[[str], bool]:
    return lambda text: any(headers.knows(text) for headers in layouts)


def _holds_plan(entry: Entry, spec: TableSchema, source: Source, plan: Source | None) -> bool:
    """Whether this is the plan's own file, or the sheet in it that holds a schedule."""
    if not (isinstance(source, Path) and isinstance(plan, Path)):
        return False
    with suppress(OSError, InputError):
        if _is_folder(source):
            return plan.samefile(source / entry.label.partition(":")[0])
        return plan.samefile(source) and bool(locate(entry.open(), Headers(spec, {})))
    return False


def _check_left_out(
    reading: Reading, specs: Sequence[TableSchema], inventory: Inventory, entries: Sequence[Entry]
) -> None:
    """A misspelt table in `--sheet TABLE=` must not pass for a sheet that is left out."""
    known = [*(spec.name for spec in specs), "schedule", *(item.name for item in inventory.others)]
    for name in reading.sheets:
        if name.strip() != ALL_UNREAD and key_of(name) not in map(key_of, known):
            if not any(entry.is_called(name) for entry in entries):
                raise unknown("table", name, known)


def _entries(source: Source, opener: Opener) -> list[Entry]:
    return source.entries(opener) if isinstance(source, Memory) else opener.entries(source)


def _chosen_instance(reading: Reading) -> str | None:
    """A benchmark file holds all the tables, so `--sheet` may name its instance under any."""
    said = [name for table, name in reading.sheets.items() if key_of(table) != "schedule"]
    names = [*dict.fromkeys(filter(None, map(str.strip, said)))]
    if len(names) > 1:
        raise InputError(f"a benchmark file gives one instance, but --sheet names {some(names)}")
    return names[0] if names else None


def _is_folder(path: Path) -> bool:
    with suppress(OSError):
        return path.is_dir()
    return False


def _check_presence(kind: type[Problem], source: Source | None) -> None:
    needed = [f"'{spec.name}'" for spec in kind.schema.tables if not spec.optional]
    if source is None and needed:
        raise InputError(f"{kind.name} needs an instance that holds {' and '.join(needed)}")
    if source is not None and not needed:
        raise InputError(f"{kind.name} reads no tables, so it takes no instance: found {source}")


def _check_tables_named(reading: Reading, specs: Sequence[TableSchema]) -> None:
    names = [spec.name for spec in specs]
    for label in reading.columns:
        if "." not in label:
            raise InputError(f"--column takes TABLE.COLUMN=HEADER, but '{label}' names no table")
    chosen = (table for table, name in reading.sheets.items() if name.strip())
    for name in (*chosen, *(label.partition(".")[0] for label in reading.columns)):
        if key_of(name) not in map(key_of, names):
            raise unknown("table", name, names)


def _starts_as_table(content: bytes, wanted: Sequence[Headers]) -> bool:
    """Whether one of the file's first lines looks like the header of one of the tables."""
    head = content[:_HEAD].replace(b"\0", b"").decode(errors="ignore")
    lines = [re.split(r"[,;\t|]", line) for line in head.splitlines()[:40] if line[:1] != "#"]
    return any(
        headers.count([cell.strip(' "') for cell in cells])
        >= (1 if headers.spec.fits and len(cells) > 2 else 2)
        for headers in wanted
        if not headers.spec.optional
        for cells in lines
    )
