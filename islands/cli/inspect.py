"""`islands inspect`, which shows how an instance is read and searches nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from islands.cli import flags
from islands.cli.terminal import say, say_columns, say_json
from problems.core.errors import InputError, counted
from problems.tables.inventory import Inventory, Item, Use, reservation
from problems.tables.reading import Reading

if TYPE_CHECKING:
    from problems.calendars.calendar import Calendar
    from problems.tables.table import Table, Tables

_ROWS_SHOWN = 5
_COLUMNS_SHOWN = 12
_WIDEST_CELL = 40


@flags.with_groups(reading=flags.reading)
def inspect(
    problem: flags.ProblemName,
    instance: flags.InstancePath,
    assignments: flags.Assignments = None,
    *,
    reading: Reading,
    as_json: flags.Json = False,
) -> None:
    """Show how each sheet and column of an instance is read, without searching.

    It lists what is used, carried, left out and unread, the first rows as they were understood,
    and the options that would settle what is open.
    """
    inventory, understood, refusal = Inventory(), None, None
    try:
        understood = _read(problem, instance, flags.assigned(assignments), reading, inventory)
    except InputError as error:
        refusal = error
    tables = dict(understood.named) if understood else {}
    unit = understood.time_unit if understood else None
    calendar = understood.calendar if understood else None
    if as_json:
        errors = refusal.causes or [str(refusal)] if refusal else []
        content = {"problem": problem, "time_unit": unit} | _content(inventory, tables)
        say_json(content | {"calendar": calendar and calendar.summary(), "errors": errors})
    else:
        _show(inventory, tables, unit, calendar)
    if refusal:
        raise refusal
    if reading.strict and inventory.unread:
        raise InputError(f"{instance}: {reservation(inventory.unread)}")


def _read(
    name: str, path: Path | None, given: dict[str, object], reading: Reading, inventory: Inventory
) -> "Tables":
    """The instance as the problem understood it."""
    from islands.run.request import problem_of
    from problems.core import catalogue
    from problems.tables.loading import read_tables

    kind = catalogue.find(name)
    tables = read_tables(kind, path, reading, inventory, settings=given)
    if kind.schema.is_verbatim:  # a user's own problem takes its tables as they are
        return tables
    problem = problem_of(kind, tables, given)
    return replace(problem.tables(), time_unit=problem.time_unit, clock=tables.clock)


def _content(inventory: Inventory, tables: "dict[str, Table]") -> dict[str, Any]:
    def plain(item: Item) -> dict[str, Any]:
        return {"name": item.name, "use": item.use, "detail": item.detail, "options": item.options}

    return {
        "tables": [
            {"name": name, "source": source, "columns": [*map(plain, columns)], "absent": absent}
            for name, source, columns, absent in inventory.tables
        ],
        "others": [*map(plain, inventory.others)],
        "understood": {
            name: {"count": len(table.rows), "header": table.header, "rows": _first_rows(table)}
            for name, table in tables.items()
        },
        "unread": inventory.unread,
    }


def _show(
    inventory: Inventory,
    tables: "dict[str, Table]",
    time_unit: str | None,
    calendar: "Calendar | None",
) -> None:
    for name, source, columns, absent in inventory.tables:
        say(f"{name}, from {source}")
        say_columns([*_lines(columns)], indent="  ")
        if absent and any(column.use is Use.UNREAD for column in columns):
            say(f"  not found: {', '.join(absent)}. Name any with --column {name}.COLUMN=HEADER")
        say()
    if inventory.others:
        say("Other files, sheets and rows")
        say_columns([*_lines(inventory.others)], indent="  ")
        say()
    for name, table in tables.items():
        say(f"{name} as understood, {counted(len(table.rows), 'row')}")
        say_columns([*map(_shortened, [table.header, *_first_rows(table)])], indent="  ")
        say()
    if calendar:
        say("Calendar")
        say_columns([*calendar.summary().items()], indent="  ")
        say()
    if time_unit:
        say(f"Times are in {time_unit}.")
    if inventory.unread:
        say(f"Unread: {', '.join(inventory.unread)}")
        say('If none holds a rule, --column "TABLE.*=" and --sheet "*=" leave them all out.')
    elif tables:
        say("Nothing is unread.")


def _lines(items: Sequence[Item]) -> Iterator[tuple[str, ...]]:
    """Of the hundreds of columns that a matrix may have, only the first few that are used."""
    hidden = [item for item in items if item.use is Use.USED][_COLUMNS_SHOWN:]
    for item in items:
        if not (hidden and item.use is Use.USED and item in hidden):
            yield item.name, item.use, item.detail, " or ".join(item.options)
    if hidden:
        yield f"and {len(hidden):,} more", Use.USED, "", ""


def _first_rows(table: "Table") -> list[list[str]]:
    from problems.tables.table import text_of

    return [[*map(text_of, row)] for row in table.rows[:_ROWS_SHOWN]]


def _shortened(row: Sequence[str]) -> list[str]:
    cells = [cell[:_WIDEST_CELL] + "…" * (len(cell) > _WIDEST_CELL) for cell in row]
    return cells[:_COLUMNS_SHOWN] + ["…"] * (len(cells) > _COLUMNS_SHOWN)
