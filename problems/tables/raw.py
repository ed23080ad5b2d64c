"""Tables as they were cut out of their sheets, still in the user's layout."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from problems.calendars.clock import Clock
from problems.calendars.settings import OwnCalendar
from problems.core.amounts import exactly, tidy
from problems.core.errors import InputError, quoted
from problems.tables.detection.headers import Headers
from problems.tables.files.sheet import Sheet, Value
from problems.tables.inventory import Item, Use
from problems.tables.parsing.units import Unit
from problems.tables.schema import Column, TableSchema
from problems.tables.table import Table, text_of


@dataclass
class RawColumn:
    """A column that is part of the model, with a cell for each item."""

    name: str
    column: Column
    heading: str
    cells: Sequence[Value]
    unit: Unit | None = None
    place: int | None = None
    """Which of the user's columns it is; None if it was derived."""

    @property
    def texts(self) -> list[str]:
        return [*map(text_of, self.cells)]

    def respell(self, spellings: Mapping[Value, str]) -> None:
        self.cells = [*map(spellings.__getitem__, self.cells)]

    def amounts(self, blank: int = 0) -> list[Decimal]:
        """The figures of a column that has been cleaned."""
        return [Decimal(cell or blank) for cell in self.texts]


@dataclass(eq=False)
class UnmatchedColumn:
    """A column of the user's that is none of the table's."""

    heading: str
    place: int
    cells: Mapping[int, str]
    """Those that are filled, by the numbers of their rows."""


@dataclass(eq=False)
class RawTable:
    """One table. A problem's `reshape` rearranges it, and says what it made of each column."""

    headers: Headers
    sheet: Sheet
    label: str
    """The name of its sheet or file."""
    numbers: Sequence[int]
    """The number in the sheet of each item's row. Reshaping may repeat and reorder them."""
    fields: list[RawColumn]
    unmatched: list[UnmatchedColumn]
    uses: dict[int, Item]
    """What each of the user's columns was taken for, by its place, as far as that is settled."""
    strays: Sequence[int] = ()
    """The numbers of the rows above and below the table that hold figures."""
    remarks: dict[str, Sequence[str]] = field(default_factory=dict)
    """Columns that reshaping adds for the schedule, such as the order that a lot belongs to."""

    @property
    def spec(self) -> TableSchema:
        return self.headers.spec

    @property
    def source(self) -> str:
        return self.sheet.source

    @property
    def wide(self) -> list[RawColumn]:
        """The columns that are headed by the user's own names."""
        return [each for each in self.fields if each.column is self.spec.wide]

    def copy(self) -> "RawTable":
        """Its rows and fields as they are now. What becomes of its columns is still shared."""
        return replace(self, fields=[*map(replace, self.fields)], remarks={})

    def get(self, name: str) -> RawColumn | None:
        fixed = (each for each in self.fields if each.column is not self.spec.wide)
        return next((each for each in fixed if each.name == name), None)

    def __getitem__(self, name: str) -> RawColumn:
        if found := self.get(name):
            return found
        raise KeyError(name)

    def pop(self, name: str) -> RawColumn | None:
        """Take out a column whose meaning goes into other columns."""
        found = self.get(name)
        self.fields = [each for each in self.fields if each is not found]
        return found

    def put(self, column: Column, cells: Sequence[Value]) -> None:
        if known := self.get(column.name):
            known.cells = cells
        else:
            self.fields.insert(0, RawColumn(column.name, column, column.name, cells))

    def take(self, indices: Sequence[int]) -> None:
        """Keep the rows at these indices, in this order and as often as they are listed."""
        self.numbers = [self.numbers[at] for at in indices]
        for each in self.fields:
            each.cells = [each.cells[at] for at in indices]
        for name, cells in self.remarks.items():
            self.remarks[name] = [cells[at] for at in indices]

    def cells_of(self, unmatched: UnmatchedColumn) -> list[str]:
        return [unmatched.cells.get(number, "") for number in self.numbers]

    def settle(
        self, column: RawColumn | UnmatchedColumn, use: Use, detail: str, read_as: str = ""
    ) -> None:
        """Record what became of one of the user's columns."""
        if column.place is not None:
            self.uses[column.place] = Item(
                column.heading, use, detail, table=self.spec.name, read_as=read_as
            )

    def report(self, item: Item) -> None:
        """Record what became of something that is only a part of the columns, after them all."""
        places = (*self.uses, *(each.place for each in self.unmatched))
        self.uses[max(places, default=0) + 1] = item._replace(table=self.spec.name)

    def set_aside(self, column: RawColumn | str) -> None:
        """Treat a column as one whose header is unknown, since it turns out not to be needed."""
        found = self.get(column) if isinstance(column, str) else column
        self.fields = [each for each in self.fields if each is not found]
        if found and found.place is not None:
            cells = {n: text for n, text in zip(self.numbers, found.texts, strict=True) if text}
            self.unmatched.append(UnmatchedColumn(found.heading, found.place, cells))
            del self.uses[found.place]

    def location(self, column: RawColumn, index: int) -> str:
        return f"{self.source}, row {self.numbers[index]}, column {quoted(column.heading)}"

    def fault(self, column: RawColumn, index: int, cause: str) -> InputError:
        return InputError(f"{self.location(column, index)}: {cause}")

    def parts(self) -> dict[str, list[RawColumn]]:
        """The columns that several of the user's make up. Two with one header are no such parts."""
        alike = defaultdict(list)
        for each in self.fields:
            if each.column is not self.spec.wide or self.headers.is_sum(each.name):
                alike[each.name, each.column].append(each)
        return {name: fields for (name, _), fields in alike.items() if len(fields) > 1}

    @exactly
    def combine(self, parts: Sequence[RawColumn], *, is_peak: bool) -> None:
        """Replace cleaned columns by their sum, or by the largest figure in each row.

        Where a figure is required, a sum that lacks one of its parts is empty.
        """
        first, *others = parts
        sums = []
        for row in zip(*(part.texts for part in parts), strict=True):
            figures = [Decimal(cell) for cell in row if cell]
            is_known = figures and (is_peak or first.column.optional or all(row))
            sums.append(
                tidy(max(figures) if is_peak else sum(figures, Decimal(0))) if is_known else ""
            )
        first.cells = sums
        first.heading, first.place = "+".join(part.heading for part in parts), None
        self.fields = [each for each in self.fields if not any(each is other for other in others)]

    def table(self) -> Table:
        rows = [*zip(*(each.cells for each in self.fields), strict=True)]
        headings = {each.name: each.heading for each in reversed(self.fields)}
        header = [each.name for each in self.fields]
        return Table(header, rows, self.source, self.numbers, headings)


@dataclass
class RawTables:
    """The tables of one instance."""

    source: str
    all: list[RawTable] = field(default_factory=list)
    time_unit: str | None = None
    derived: dict[str, Table] = field(default_factory=dict)
    """Tables that reshaping has built anew. They replace the raw tables of the same names."""
    own_calendar: OwnCalendar = field(default_factory=OwnCalendar)
    """What a planning tool's file says of its calendar. Cleaning needs it."""
    unread: Sequence[Item] = ()
    """The rules in such a file that its tables cannot hold."""
    clock: Clock = field(default_factory=lambda: Clock(None, None, {}))
    """What cleaning has converted the times by, for those that reshaping finds in other cells."""

    def __iter__(self) -> Iterator[RawTable]:
        return iter(self.all)

    def get(self, name: str) -> RawTable | None:
        return next((raw for raw in self.all if raw.spec.name == name), None)

    def __getitem__(self, name: str) -> RawTable:
        if found := self.get(name):
            return found
        raise KeyError(name)

    def tables(self) -> dict[str, Table]:
        kept = (raw for raw in self.all if raw.spec.name not in self.derived)
        return {raw.spec.name: raw.table() for raw in kept} | self.derived
