"""A sheet or a file as rows of cells, before anything is known of the table in it."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from problems.core.errors import InputError
from problems.tables.table import Table, text_of

MOST_CELLS = 25_000_000
MOST_ROWS = 2**20

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its result."""

Value = str | int | Decimal
"""An empty cell is empty text. Numbers are those that the file itself stores as numbers."""

_ERROR = re.compile(r"#(N/[AD]|N[AV]|N/V|[A-ZÀ-Ý¡¿/0_]{3,14}[!?]|#{2,})|Err:5[0-9]{2}")
_INVISIBLE = str.maketrans("\xa0\u2007\u202f", "   ", "\u200b\u200e\u200f\u2060\ufeff")
_DAY_ZERO = datetime(1899, 12, 31)


class ZeroPadded(int):
    """A whole number that its cell shows with leading zeros. As a name, it keeps them."""

    _shown: str

    def __new__(cls, shown: str | int) -> "ZeroPadded":
        number = super().__new__(cls, shown)
        number._shown = str(shown)
        return number

    def __str__(self) -> str:
        return self._shown


class WithUnit(str):
    """A number that its cell's format shows with a unit. Where no unit counts, it is the number."""

    __slots__ = ()


class Midnight(str):
    """A date that is stored with the time 00:00, as many programs store any date."""

    __slots__ = ()


def without_unit(cell: Value) -> Value:
    return value_of(Decimal(cell.partition(" ")[0])) if isinstance(cell, WithUnit) else cell


@dataclass(frozen=True)
class Sheet:
    source: str
    rows: Sequence[Sequence[Value]]
    """The rows that hold anything. They may differ in length."""
    numbers: Sequence[int]
    """The number of each row, as a spreadsheet shows it."""
    separator: str = ""
    """The character between cells, if the sheet comes from a text file."""
    has_points: bool = False
    """Whether its kind of file has decimal points, unless its numbers show otherwise."""
    native: Table | None = None
    """The table that it was made of, if that knew the types of its cells."""

    @classmethod
    def of(cls, table: Table) -> "Sheet":
        below = table.row_numbers or range(2, len(table.rows) + 2)
        numbers = [min(below, default=2) - 1, *below]
        rows = ([*map(value_of, row)] for row in [table.header, *table.rows])
        kept = {number: row for number, row in zip(numbers, rows, strict=True) if is_filled(row)}
        return cls(table.source, [*kept.values()], [*kept], has_points=True, native=table)

    def table(self) -> Table:
        """The sheet as a table whose header is the first row."""
        if not self.rows:
            raise InputError(f"{self.source}: the file is empty")
        return Table([*map(text_of, self.rows[0])], self.rows[1:], self.source, self.numbers[1:])

    def follows_gap(self, index: int) -> bool:
        return index > 0 and self.numbers[index] > self.numbers[index - 1] + 1


def is_filled(row: Sequence[Value]) -> bool:
    return row.count("") < len(row)


def is_error(cell: Value) -> bool:
    """Whether a cell shows a spreadsheet's error, such as #N/A or #REF!."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def value_of(cell: object) -> Value:
    """Converts what a library returns for a cell. Dates become ISO text, and times h:mm:ss."""
    match cell:
        case None:
            return ""
        case str():
            plain = cell if cell.isascii() else unicodedata.normalize("NFC", cell)
            return plain.translate(_INVISIBLE).strip()
        case bool():
            return str(cell).upper()
        case int():
            return cell
        case float() | Decimal():
            return _number(cell)
        case datetime() if cell.year == 1900 and not cell.tzinfo:  # a time of over 24 hours
            leap_day = timedelta(days=cell.month > 2)  # Excel counts a 29 February 1900
            return _clock(cell - _DAY_ZERO + leap_day)
        case datetime():
            day, clock = cell.isoformat(" ", "seconds")[:19].removesuffix(":00").split()
            return Midnight(day) if clock == "00:00" else f"{day} {clock}"
        case date():
            return cell.isoformat()
        case time():
            return _clock(datetime.combine(_DAY_ZERO, cell, None) - _DAY_ZERO)
        case timedelta():
            return _clock(cell)
        case list():
            return "; ".join(text_of(value_of(each)) for each in cell)
        case bytes():
            return value_of(cell.decode(errors="replace"))
    return str(cell)


def _number(number: float | Decimal) -> Value:
    """A float has the 15 digits that a spreadsheet shows: the rest is the noise of binary."""
    if not math.isfinite(number):
        return "" if math.isnan(number) else str(number)
    if number == int(number) and abs(int(number)) < 2**63:
        return int(number)
    return Decimal(f"{number:.15g}") if isinstance(number, float) else number


def _clock(span: timedelta) -> str:
    minutes, milliseconds = divmod(round(abs(span).total_seconds() * 1000), 60_000)
    seconds = f"{milliseconds / 1000:06.3f}".removesuffix(".000")
    return f"{'-' * (span.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds}"
