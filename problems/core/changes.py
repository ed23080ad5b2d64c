"""Lists the differences between two schedules, for `changes.csv`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from problems.core.checking import LARGEST_TIME
from problems.tables.schema import Column, Kind, TableSchema
from problems.tables.table import Cell, Table, text_of

Cells = tuple[Cell, ...]


@dataclass(frozen=True)
class Changes:
    subjects: list[str]
    """The columns that say what is scheduled."""
    decided: list[str]
    """The columns that say when and how it is scheduled."""
    rows: list[tuple[Cells, Cells | None, Cells | None]]
    """For each subject that differs, its decisions before and after."""
    kept: int
    """The number of subjects that do not differ."""

    @classmethod
    def between(cls, spec: TableSchema, before: Table, after: Table) -> "Changes":
        shared = set(before.columns) & set(after.columns)
        first, *others = (
            each.name for each in spec.columns if each.decides and each.name in shared
        )
        subjects = [first, *(name for name in others if name == "operation")]
        decided = [name for name in others if name not in subjects]
        old, new = (
            _decisions(checked_columns(spec, each), subjects, decided) for each in (before, after)
        )
        optional = {each.name for each in spec.columns if each.optional}
        for key in old.keys() & new.keys():  # an optional cell that is empty decides nothing
            cells = zip(decided, old[key], new[key], strict=True)
            old[key] = tuple(
                now if was is None and name in optional else was for name, was, now in cells
            )
        rows = [(key, old.get(key), new.get(key)) for key in new | old]
        changed = [row for row in rows if row[1] != row[2]]
        return cls(subjects, decided, changed, len(rows) - len(changed))

    def table(self) -> Table:
        header = *self.subjects, "change", *(f"old {name}" for name in self.decided), *self.decided
        blank = (None,) * len(self.decided)
        return Table(
            header,
            [
                (*key, _verb(old, new), *(old or blank), *(new or blank))
                for key, old, new in self.rows
            ],
        )

    def in_words(self) -> Iterator[str]:
        """Describe each change, as in 'unit G7, start 3 to 5'."""
        for key, old, new in self.rows:
            subject = " ".join(map("{} {}".format, self.subjects, map(text_of, key)))
            moves = [
                f"{name} {text_of(was) or 'none'} to {text_of(now) or 'none'}"
                for name, was, now in zip(self.decided, old or (), new or (), strict=False)
                if was != now
            ]
            yield f"{subject}, {' and '.join(moves) or _verb(old, new)}"


def checked_columns(spec: TableSchema, schedule: Table) -> Table:
    """Keep only the columns that a checker reads, and convert their numbers from text."""
    given = schedule.columns
    columns = {given.index(each.name): each for each in spec.columns if each.name in given}
    rows = [[_typed(each, row[at]) for at, each in columns.items()] for row in schedule.rows]
    return Table([each.name for each in columns.values()], rows)


def _typed(column: Column, cell: Cell) -> Cell:
    text = text_of(cell).strip()
    with suppress(InvalidOperation):
        if column.is_numeric and Decimal(text).copy_abs() <= LARGEST_TIME:
            return Decimal(text)
    return cell if column.kind is Kind.PERIOD else text or None


def _decisions(schedule: Table, subjects: list[str], decided: list[str]) -> dict[Cells, Cells]:
    """The decisions for each subject. If a subject has several rows, the first one counts."""
    decisions: dict[Cells, Cells] = {}
    for row in schedule.rows:
        cells = dict(zip(schedule.header, row, strict=True))
        decisions.setdefault(tuple(map(cells.get, subjects)), tuple(map(cells.get, decided)))
    return decisions


def _verb(old: Cells | None, new: Cells | None) -> str:
    return "added" if old is None else "dropped" if new is None else "moved"
