"""How a problem describes its tables, so that the reader can find them in a planner's files."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from problems.tables.names import key_of

Source = tuple[str, str]
"""A table, and one of its columns."""

_NAME_ENDINGS = ("id", "no", "nr", "number", "code", "name")


class Kind(Enum):
    NAME = auto()
    TEXT = auto()
    AMOUNT = auto()
    WHOLE = auto()
    PERIOD = auto()
    """A number, a date, an ISO week or a month."""
    SETTING = auto()
    """A number or a word."""


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Kind
    synonyms: str = ""
    """Other headers, between commas. Where a table has several, the first of them counts."""
    optional: bool = field(default=False, kw_only=True)
    blanks: bool = field(default=False, kw_only=True)
    """Whether cells may be empty even though the column is not optional."""
    signed: bool = field(default=False, kw_only=True)
    decides: bool = field(default=True, kw_only=True)
    """In a schedule: whether a change in it means that something has moved."""
    measure: str = field(default="", kw_only=True)
    """'time' or 'power'. All columns of one measure are brought to one unit."""
    refers: Source | None = field(default=None, kw_only=True)
    """Where the names in it are defined."""
    echo: str = field(default="", kw_only=True)
    """The name of a further column, which keeps these cells as they were typed."""

    @property
    def is_numeric(self) -> bool:
        return self.kind in (Kind.AMOUNT, Kind.WHOLE)

    @property
    def is_filled(self) -> bool:
        return not (self.optional or self.blanks)

    @cached_property
    def ranks(self) -> dict[str, int]:
        """The key of each header that may mean this column. The lower, the surer."""
        keys = []
        for word in filter(None, map(key_of, [self.name, *self.synonyms.split(",")])):
            keys += [word, word.removesuffix("s") if word.endswith("s") else f"{word}s"]
            keys += [word + ending for ending in _NAME_ENDINGS if self.kind is Kind.NAME]
        return {key: rank for rank, key in enumerate(dict.fromkeys(keys))}


@dataclass(frozen=True)
class Form:
    """One table."""

    name: str
    synonyms: str
    columns: Sequence[Column]
    optional: bool = False
    further: Column | None = None
    """What the columns hold that are headed by the names which it `refers` to."""
    open_ended: bool = False
    """Whether any other column of figures is such a further column, too."""
    route: str = ""
    """The column within whose names the order of rows counts."""

    @property
    def required(self) -> list[Column]:
        return [column for column in self.columns if not column.optional]

    @property
    def is_matrix(self) -> bool:
        """Whether its rows and its columns have the same names."""
        return bool(self.further and self.further.refers == (self.name, self.columns[0].name))


@dataclass(frozen=True)
class Schema:
    tables: Sequence[Form]
    """A table comes after those that it refers to."""
    schedule: Form
    is_verbatim: bool = False
    """Whether its forms declare no columns, so that tables are taken as they stand."""


SETTINGS = Form(
    "settings",
    "",
    (
        Column("setting", Kind.NAME, "parameter, option, name, key"),
        Column("value", Kind.SETTING, blanks=True, measure="time"),
    ),
    optional=True,
)


def schedule_form(*columns: Column) -> Form:
    return Form("schedule", "plan, result, solution", columns)
