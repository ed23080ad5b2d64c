"""The rows of `activities` while they are reshaped."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property

from problems.calendars.clock import Clock
from problems.core.errors import some
from problems.network.sheets.columns import DURATION, PARENT
from problems.tables.inventory import Item, Use
from problems.tables.raw import RawTable
from problems.tables.schema import Column

Times = list[Decimal | None]


class Rows:
    """An activity has a row for each of its modes. An absent column has only empty cells."""

    def __init__(self, raw: RawTable, clock: Clock) -> None:
        self.raw, self.clock = raw, clock
        self.names = raw["activity"].texts
        self.durations = raw[DURATION.name].amounts()
        self.parents = self.texts(PARENT)
        self.summaries = set(self.parents) - {""}

    @cached_property
    def by_name(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, name in enumerate(self.names):
            rows.setdefault(name, []).append(row)
        return rows

    @cached_property
    def day(self) -> Decimal:
        """How far a time may be off, since a date need not tell the hour."""
        return self.clock.length(1, "days") if self.clock.calendar else Decimal("1e-6")

    def first_row(self, name: str) -> int:
        return self.by_name[name][0]

    def has_modes(self, name: str) -> bool:
        return len(self.by_name[name]) > 1

    def texts(self, column: Column) -> list[str]:
        return texts_of(self.raw, column)

    def times(self, column: Column) -> Times:
        return [Decimal(text) if text else None for text in self.texts(column)]

    def put(self, column: Column, times: Sequence[Decimal | None]) -> None:
        if self.raw.get(column.name) or any(time is not None for time in times):
            self.raw.put(column, ["" if time is None else time for time in times])

    def report(self, topic: str, cause: str, rows: Iterable[int]) -> None:
        report(self.raw, topic, cause, [self.names[row] for row in rows])


def texts_of(raw: RawTable, column: Column) -> list[str]:
    field = raw.get(column.name)
    return field.texts if field else [""] * len(raw.numbers)


def carry(raw: RawTable, column: Column) -> None:
    """Take a column out of the model, and have it come back beside its rows in the schedule."""
    if field := raw.get(column.name):
        raw.set_aside(field)
        if any(field.texts):
            raw.settle(field, Use.CARRIED, "")


def report(raw: RawTable, topic: str, cause: str, names: Iterable[str]) -> None:
    """Record a rule that the model lacks as unread, if any activities or resources have it."""
    if named := [*dict.fromkeys(names)]:
        raw.report(Item(topic, Use.UNREAD, f"{cause}: {some(named)}"))
