"""Reads a user's plan, which may no longer fit the instance, for `--start` and for reports.

Nothing is refused here. A row that is unknown, repeated or senseless counts as missing.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import compress

import numpy as np

from problems.core.checking import LARGEST_TIME
from problems.core.errors import InputError
from problems.core.landscape import Genes
from problems.search.precedence import Precedences, topological_order
from problems.tables.table import Cell, Record, Table

Key = tuple[str, int]
"""A name, and a position in its route. The position is 1 for things that have no route."""

_NO_ROW = Record({}, "", 0)


class Plan:
    """Looks up the rows of a schedule by the name, and the position, of what they schedule."""

    def __init__(self, schedule: Table, subject: str) -> None:
        self._rows: dict[Key, Record] = {}
        for record in schedule.records((subject,), quiet=True):
            position = _number(record, "operation") if "operation" in record.cells else 1
            self._rows.setdefault((record.text(subject), int(position or 0)), record)

    def row(self, name: str, position: int = 1) -> Record:
        return self._rows.get((name, position), _NO_ROW)

    def number(self, column: str, name: str, position: int = 1) -> Decimal | None:
        return _number(self.row(name, position), column)


def rows_where(plan: Table, is_kept: Callable[[Sequence[Cell]], bool]) -> Table:
    """Some rows of a plan, which keep their numbers for messages."""
    numbers, kept = plan.row_numbers or range(2, len(plan.rows) + 2), [*map(is_kept, plan.rows)]
    return replace(plan, rows=[*compress(plan.rows, kept)], row_numbers=[*compress(numbers, kept)])


def order_by(times: Sequence[Decimal | None], precedences: Precedences) -> list[int]:
    """Sort the objects by their times, as far as precedence allows.

    An object without a time comes just in time for its successors, or else last.
    """
    first, successors = precedences.first.tolist(), precedences.successors.tolist()
    keys = [math.inf if time is None else float(time) for time in times]
    for item in reversed(topological_order(precedences, keys)):
        if times[item] is None:
            following = successors[first[item] : first[item + 1]]
            keys[item] = min((keys[later] for later in following), default=math.inf)
    return topological_order(precedences, keys)


def chromosome(*parts: Sequence[int]) -> Genes:
    return np.array([gene for part in parts for gene in part], np.int32)


def _number(record: Record, column: str) -> Decimal | None:
    with suppress(InputError):
        return record.amount(column, -LARGEST_TIME, LARGEST_TIME)
    return None
