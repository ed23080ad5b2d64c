"""The table type, and typed access to its cells with errors that name the place."""

import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from itertools import compress
from typing import TYPE_CHECKING

from problems.core.amounts import LARGEST_AMOUNT, MOST_DECIMALS, tidy
from problems.core.errors import Faults, InputError, nearest, quoted

if TYPE_CHECKING:
    from problems.calendars.calendar import Calendar
    from problems.calendars.clock import Clock

log = logging.getLogger("islands")

Cell = str | int | Decimal | date | None

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")


def text_of(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return tidy(cell)
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    return "" if cell is None else str(cell)


@dataclass(frozen=True)
class Table:
    """A header and rows. A table that was read knows its `source` and each row's number there."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    source: str = "the table"
    row_numbers: Sequence[int] | None = None
    headings: Mapping[str, str] = field(default_factory=dict)
    """The user's own header for each column that was renamed."""

    @property
    def columns(self) -> list[str]:
        """The header as it is matched, in lower case and with single spaces."""
        return [" ".join(name.lower().split()) for name in self.header]

    def without_empty_columns(self) -> "Table":
        used = [any(row[at] is not None for row in self.rows) for at in range(len(self.header))]
        return Table([*compress(self.header, used)], [[*compress(row, used)] for row in self.rows])

    def records(
        self, required: Sequence[str], optional: Sequence[str] = (), *, quiet: bool = False
    ) -> list["Record"]:
        """Each row as a record. Unknown columns are ignored, with a warning unless `quiet`."""
        columns, known = self.columns, [*required, *optional]
        others = [name for name in columns if name and name not in known]
        for name in known:
            if columns.count(name) > 1:
                raise InputError(f"{self.source}: the column '{name}' appears twice")
            if name in required and name not in columns:
                guess = nearest(name, others)
                hint = f"is '{guess}' meant?" if guess else f"found {', '.join(self.header)}"
                raise InputError(f"{self.source}: the column '{name}' is missing: {hint}")
        for name in () if quiet else others:
            guess = nearest(name, set(optional) - set(columns), likeness=0.75)
            hint = f": did you mean '{guess}'?" if guess else ""
            log.warning("%s: ignoring the column '%s'%s", self.source, name, hint)
        numbers = self.row_numbers or range(2, len(self.rows) + 2)
        return [
            Record(
                dict(zip(columns, map(text_of, row), strict=False)),
                self.source,
                number,
                self.headings,
            )
            for row, number in zip(self.rows, numbers, strict=True)
        ]


@dataclass(frozen=True)
class Record:
    """One row of a table."""

    cells: Mapping[str, str]
    source: str
    row: int
    headings: Mapping[str, str] = field(default_factory=dict)

    def fault(self, column: str, cause: str) -> InputError:
        heading = self.headings.get(column, column)
        return InputError(f"{self.source}, row {self.row}, column '{heading}': {cause}")

    def text(self, column: str) -> str:
        """The cell without surrounding spaces; empty if the column is absent."""
        return self.cells.get(column, "").strip()

    def name(self, column: str) -> str:
        if not self.text(column):
            raise self.unexpected(column, "a name")
        return self.text(column)

    def whole(self, column: str, low: int = 0, high: int = LARGEST_AMOUNT) -> int:
        number = self._number(column, "a whole number", low, high)
        if number != int(number):
            raise self.unexpected(column, "a whole number")
        return int(number)

    def amount(self, column: str, low: int = 0, high: int = LARGEST_AMOUNT) -> Decimal:
        number = self._number(column, "a number", low, high)
        rounded = round(number, MOST_DECIMALS)
        if rounded != number:
            cause = f"{self.text(column)} is read as {tidy(rounded)}, to {MOST_DECIMALS} decimals"
            log.warning("%s", self.fault(column, cause))
        return Decimal(tidy(rounded)) if rounded else Decimal(0)  # no trailing zeros, and no −0

    def _number(self, column: str, expected: str, low: int, high: int) -> Decimal:
        if not _NUMBER.fullmatch(self.text(column)):
            raise self.unexpected(column, expected)
        number = Decimal(self.text(column))
        if not low <= number <= high:
            raise self.unexpected(column, f"{expected} from {low:,} to {high:,}")
        return number

    def unexpected(self, column: str, expected: str) -> InputError:
        text = self.text(column)
        found = quoted(text) if text else "an empty cell"
        return self.fault(column, f"expected {expected}, found {found}")


def by_name(records: Iterable[Record], column: str) -> dict[str, Record]:
    """Index records by the name in `column`, which may not repeat."""
    found: dict[str, Record] = {}
    with Faults() as faults:
        for record in records:
            first = found.setdefault(name := record.name(column), record)
            if first is not record:
                faults.add(record.fault(column, f"'{name}' is already in row {first.row}"))
    return found


@dataclass(frozen=True)
class Description:
    """The columns of a user's table that only describe its rows, or a sheet of notes."""

    name: str
    keys: int
    """So many of the first columns say what a row describes. They have our own headers."""
    table: Table


@dataclass(frozen=True)
class Tables:
    """The named tables of one instance."""

    named: Mapping[str, Table] = field(default_factory=dict)
    source: str = "the instance"
    time_unit: str | None = None
    """The unit of all times, such as 'minutes' or 'weeks', if the user named one."""
    dates: str | None = None
    """'dmy' or 'mdy', if the user's dates showed their order."""
    unread: Sequence[str] = ()
    """The columns, as 'table.column', and the files and sheets that may hold an unknown rule."""
    descriptions: Sequence[Description] = ()
    clock: "Clock | None" = field(default=None, kw_only=True)
    """What the times were converted by, so that a schedule and the settings are read alike."""
    attachments: Mapping[str, bytes] = field(default_factory=dict, kw_only=True)
    """The user's files that a schedule is written back into, by the names that a run gives them."""

    @property
    def calendar(self) -> "Calendar | None":
        return self.clock.calendar if self.clock else None

    def require(self, name: str) -> Table:
        """A table that has to exist and to hold a row."""
        if name not in self.named:
            raise InputError(f"{self.source}: the table '{name}' is missing")
        table = self.named[name]
        if not table.rows:
            raise InputError(f"{table.source}: there are no rows under the header")
        return table
