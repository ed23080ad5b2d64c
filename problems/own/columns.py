"""A table as a user's code sees it: a NumPy array for each column."""

import logging
import re
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from problems.errors import InputError, quoted, suggestion
from problems.tables.names import key_of
from problems.tables.table import Table, text_of

log = logging.getLogger("islands")

_WHOLE = re.compile(r"-?(0|[1-9][0-9]{0,17})")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.[0-9]+)?")
_MOSTLY = 0.7


class Columns(dict[str, NDArray[Any]]):
    """Whole numbers are int64, other numbers float64 with NaN for a blank, and the rest text."""

    def __init__(self, table: Table) -> None:
        texts = {
            name: [text_of(row[at]) for row in table.rows] for at, name in enumerate(table.header)
        }
        super().__init__({name: _array(cells) for name, cells in texts.items()})
        numbers = table.row_numbers or range(2, len(table.rows) + 2)
        self._source = table.source
        self._oddities = {
            name: f"{table.source}, row {numbers[odd]}, column {quoted(name)}: "
            + (f"{quoted(cells[odd])} makes the column text" if cells[odd] else "a blank is NaN")
            for name, cells in texts.items()
            if (odd := _odd_one_out(cells)) is not None
        }

    def __getitem__(self, name: str) -> NDArray[Any]:
        """Letter case and spacing do not count. A stray cell is told of once its column is used."""
        alike = (own for own in self if key_of(own) == key_of(str(name)))
        if (found := name if name in self else next(alike, None)) is None:
            advice = suggestion(str(name), self) or f": found {', '.join(self)}"
            raise InputError(f"{self._source}: the column '{name}' is missing{advice}")
        if oddity := self._oddities.pop(found, None):
            log.warning("%s", oddity)
        return super().__getitem__(found)


def exact(number: Any) -> Decimal:
    """Without the noise that sums of binary fractions have."""
    return Decimal(int(number)) if number == int(number) else Decimal(f"{float(number):.14g}")


def _array(cells: list[str]) -> NDArray[Any]:
    if all(map(_WHOLE.fullmatch, cells)):
        return np.array([*map(int, cells)], np.int64)
    if any(cells) and all(map(_NUMBER.fullmatch, filter(None, cells))):
        return np.array([float(cell or "nan") for cell in cells])
    return np.array(cells, str)


def _odd_one_out(cells: list[str]) -> int | None:
    """In a column of mostly numbers: the first text, or else the first blank."""
    others = [at for at, cell in enumerate(cells) if not _NUMBER.fullmatch(cell)]
    if not others or len(others) > max((1 - _MOSTLY) * len(cells), len(cells) > 2):
        return None
    return next((at for at in others if cells[at]), others[0])
