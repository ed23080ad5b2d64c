"""Converts between the problems' tables and Arrow tables."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

import pyarrow as pa

from problems.tables.table import Cell, Table, text_of


def text_arrow(table: Table) -> pa.Table:
    """Convert every cell to text, which loses nothing."""
    columns = [pa.array(map(text_of, cells), pa.string()) for cells in _columns(table)]
    return pa.Table.from_arrays(columns, names=list(table.header))


def from_text_arrow(table: pa.Table, source: str) -> Table:
    rows = zip(*(cells.to_pylist() for cells in table.columns), strict=True)
    return Table(table.column_names, list(rows), source)


def typed_arrow(table: Table) -> pa.Table:
    """Convert names to text, and numbers to integers or, in a column with decimals, to floats."""
    return pa.Table.from_arrays([*map(_typed, _columns(table))], names=list(table.header))


def _columns(table: Table) -> list[list[Cell]]:
    return [[row[at] for row in table.rows] for at in range(len(table.header))]


def _typed(cells: Sequence[Cell]) -> pa.Array:
    if any(isinstance(cell, date) for cell in cells) and not any(
        isinstance(cell, str) for cell in cells
    ):
        has_times = any(isinstance(cell, datetime) for cell in cells)
        return pa.array(cells, pa.timestamp("s") if has_times else pa.date32())
    numbers = [cell for cell in cells if isinstance(cell, int | Decimal)]
    if any(isinstance(cell, str) for cell in cells):
        return pa.array([None if cell is None else text_of(cell) for cell in cells], pa.string())
    if numbers and all(isinstance(number, bool) for number in numbers):
        return pa.array(cells, pa.bool_())
    are_whole = all(-(2**63) < number < 2**63 and number == int(number) for number in numbers)
    kind, arrow = (int, pa.int64()) if are_whole else (float, pa.float64())
    return pa.array(
        [kind(cell) if isinstance(cell, int | Decimal) else None for cell in cells], arrow
    )
