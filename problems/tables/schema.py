"""How a problem describes its tables, so that the reader can find them in a planner's files."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from problems.tables.names import key_of

if TYPE_CHECKING:
    from problems.calendars.settings import Custom
    from problems.tables.files.packed import Repack, Unpack
    from problems.tables.raw import RawTable, RawTables

ColumnRef = tuple[str, str]
"""A table, and one of its columns."""

Cells = Sequence[str]
"""The cells of a column, as the user typed them."""

FALLBACK = 1000
"""From this rank on, a header is taken only if the table has no surer one."""

_NAME_ENDINGS = ("uid", "id", "no", "nr", "number", "code", "name")


class Kind(Enum):
    NAME = auto()
    TEXT = auto()
    AMOUNT = auto()
    WHOLE = auto()
    PERIOD = auto()
    """A number, a date, an ISO week or a month."""
    SETTING = auto()
    """A number or a word."""


class Moment(Enum):
    """What a date means in a column of points in time."""

    RELEASE = auto()
    """The start of its day, or time 0 if that is past. The earliest is the default `begin`."""
    START = auto()
    """The same, except that it may be past only in a `signed` column, and is then negative."""
    DUE = auto()
    """The end of its day."""
    FROM = auto()
    """The start of its day, or time 0 if that is past."""
    UNTIL = auto()
    """The end of its day, or time 0 if that is past."""
    EITHER = auto()
    """That depends on its row, so the cell stays as it is, for `Clock.time` to convert."""

    @property
    def is_end(self) -> bool:
        return self in (Moment.DUE, Moment.UNTIL)


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Kind
    synonyms: str = ""
    """Other headers, between commas. Those after a semicolon count only if no earlier one is there.
    """
    optional: bool = field(default=False, kw_only=True)
    blanks: bool = field(default=False, kw_only=True)
    """Whether cells may be empty even though the column is not optional."""
    signed: bool = field(default=False, kw_only=True)
    decides: bool = field(default=True, kw_only=True)
    """For a schedule's column: whether a change in it means that something has moved."""
    measure: str = field(default="", kw_only=True)
    """Either 'time' or 'power'. All columns of one measure are converted to one unit."""
    refers: ColumnRef | None = field(default=None, kw_only=True)
    """The column that defines the names that this one holds."""
    echo: str = field(default="", kw_only=True)
    """If set, the cells are also kept as they were typed, in a column of this name."""
    written_as: str = field(default="", kw_only=True)
    """The header that it has in the problem's own tables, if that is not its name."""
    moment: Moment | None = field(default=None, kw_only=True)
    """If set, it holds points in time, which a planner may have given as dates."""
    lengths: Callable[[str], Iterable[tuple[Decimal, str | None]]] | None = field(
        default=None, kw_only=True
    )
    """For a column of text: the times in one cell, such as lags, each with the name of its unit."""
    fits: Callable[[Cells], bool] | None = field(default=None, kw_only=True)
    """For an optional column whose headers may mean other things too: a test of its cells.

    A column that fails the test is not refused. It is carried or unread, like any unknown one.
    """

    @property
    def is_numeric(self) -> bool:
        return self.kind in (Kind.AMOUNT, Kind.WHOLE)

    @property
    def is_filled(self) -> bool:
        return not (self.optional or self.blanks)

    @cached_property
    def ranks(self) -> dict[str, int]:
        """The rank of each header that may mean this column, by its key. A lower rank is surer."""
        ranks: dict[str, int] = {}
        for tier, words in enumerate(f"{self.name},{self.synonyms}".split(";")):
            for word in filter(None, map(key_of, words.split(","))):
                keys = [word, word.removesuffix("s") if word.endswith("s") else f"{word}s"]
                keys += [word + ending for ending in _NAME_ENDINGS if self.kind is Kind.NAME]
                for key in keys:
                    ranks.setdefault(key, tier * FALLBACK + len(ranks))
        return ranks


class Parts(NamedTuple):
    """The places of the user's columns that make up one of ours."""

    places: Sequence[int]
    is_peak: bool = False
    """Whether the largest of their figures counts. Otherwise their sum does."""


Inference = Callable[[Sequence[tuple[str, Cells]], Mapping[str, Parts]], Mapping[str, Parts]]
"""Takes each header with its cells, and the columns that the user named, and finds more columns."""


@dataclass(frozen=True, eq=False)
class TableSchema:
    """One table, in one layout."""

    name: str
    synonyms: str
    columns: Sequence[Column]
    optional: bool = False
    wide: Column | None = None
    """Describes the wide columns: one for each name in the column that this `refers` to."""
    wide_names: Sequence[ColumnRef] = ()
    """Other columns whose names may head wide columns too."""
    open_ended: Callable[[str, Cells], bool] | None = None
    """If no table defines such names, this tells by header and cells whether a column is a wide
    one.
    """
    subject: str = ""
    """The column that says which rows of a schedule a row of this table describes."""
    is_route: bool = False
    """Whether the rows of one subject are its operations, in their order."""
    layouts: Sequence["TableSchema"] = ()
    """Other layouts in which people keep the same table."""
    fits: Callable[[Sequence[tuple[str, Cells]]], bool] | None = None
    """For a layout that asks little of its headers: a test of all headers with their cells."""
    belongs_with: str = ""
    """For an optional table: the other tables, with one of which it has to share names."""
    telling: str = ""
    """For such a table: columns that mark it, whatever its sheet is called.

    For a layout of a table that `repeats`: words, one of which its name or its headers must have.
    """
    unlike: str = ""
    """Words in a sheet's name or title which show that it holds something else in the same layout.
    """
    repeats: bool = False
    """Whether several sheets may each hold a part of the table."""
    adds_up: bool = False
    """Whether further sheets add their rows, if their names or titles mark them as this table."""
    needs_name: bool = False
    """Whether only a sheet with its name or a synonym holds it, since its columns are common."""
    infer: Inference | None = None
    """Finds the columns that no single header gives away, such as a date in three parts."""
    prepare: Callable[["RawTable"], None] | None = None
    """Takes the habits of other programs out of the table, before its cells are cleaned."""

    @property
    def required(self) -> list[Column]:
        return [column for column in self.columns if not column.optional]

    @property
    def is_matrix(self) -> bool:
        """Whether its rows and its columns have the same names."""
        return bool(self.wide and self.wide.refers == (self.name, self.columns[0].name))


@dataclass(frozen=True)
class Schema:
    tables: Sequence[TableSchema]
    """A table comes after those that it refers to."""
    schedule: TableSchema
    is_verbatim: bool = False
    """Whether the tables declare no columns and are taken as they stand, as in a user's own
    problem.
    """
    reshape: Callable[["RawTables"], None] | None = None
    """Brings tables in any of their layouts to the one layout that the problem reads."""
    calendar: "Custom | None" = None
    """How its field keeps time, if the problem takes dates and the settings of a calendar."""
    unpack: "Unpack | None" = None
    """Turns a file of the field's planning tools into sheets. Any other file gives None."""
    repack: "Repack | None" = None
    """Writes a schedule back into the attachments that `unpack` has kept."""


SETTINGS = TableSchema(
    "settings",
    "",
    (
        Column("setting", Kind.NAME, "parameter, option, name, key"),
        Column("value", Kind.SETTING, blanks=True, measure="time"),
    ),
    optional=True,
)


def schedule_schema(*columns: Column) -> TableSchema:
    return TableSchema("schedule", "plan, result, solution", columns)
