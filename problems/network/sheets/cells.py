"""Takes the habits of planning tools out of their sheets, so that the cells can be cleaned."""

import re

from problems.network.predecessors import amount_in
from problems.network.sheets import columns
from problems.network.sheets.outline import find_outline
from problems.network.sheets.rows import carry, texts_of
from problems.network.words import answer_in, date_in_cell, time_unit_in
from problems.tables.files.sheet import Value
from problems.tables.inventory import Use
from problems.tables.names import key_of
from problems.tables.raw import RawTable, UnmatchedColumn

_LENGTH = re.compile(r"([0-9]{1,15}(?:[.,][0-9]{1,15})?) ?([^\W\d_][^\d]{0,20})")
_NAME = re.compile(r"(?:task|activity|vorgangs)?name")
_OF_A_CRITICAL_PATH = re.compile(r"earliest(?:finish|end)|lateststart|ef|ls")


def prepare_activities(raw: RawTable) -> None:
    _drop_spacers(raw)
    _prefer_details(raw)
    _strip_dates(raw)
    _set_aside_computed_limits(raw)
    summaries = find_outline(raw)
    milestones = map(answer_in, texts_of(raw, columns.MILESTONE))
    _respell_durations(raw, [*map(any, zip(summaries, milestones, strict=True))])
    carry(raw, columns.MILESTONE)
    if (names := name_column(raw)) and names.cells and not raw.headers.is_left_out(names.heading):
        raw.settle(names, Use.CARRIED, "")


def prepare_resources(raw: RawTable) -> None:
    """MS Project exports its empty rows too, with an ID and no name."""
    if raw.get("type"):
        raw.take([row for row, name in enumerate(raw["resource"].texts) if name])


def name_column(raw: RawTable) -> UnmatchedColumn | None:
    """The column of names beside that of IDs."""
    return next((each for each in raw.unmatched if _NAME.fullmatch(key_of(each.heading))), None)


def _drop_spacers(raw: RawTable) -> None:
    """An empty row of MS Project keeps its ID."""
    if names := name_column(raw):
        links = raw.get(columns.PREDECESSORS.name) or raw[columns.SUCCESSORS.name]
        rows = zip(raw.cells_of(names), raw["duration"].texts, links.texts, strict=True)
        raw.take([row for row, cells in enumerate(rows) if any(cells)])


def _prefer_details(raw: RawTable) -> None:
    """P6 lists bare IDs under 'Predecessors', and the whole links under 'Predecessor Details'."""
    for unmatched in [*raw.unmatched]:
        links = raw.get(key_of(unmatched.heading).removesuffix("details") + "s")
        if links and links.column.lengths and key_of(unmatched.heading).endswith("details"):
            if not raw.headers.is_left_out(unmatched.heading):
                pairs = zip(raw.cells_of(unmatched), links.cells, strict=True)
                links.cells = [details or bare for details, bare in pairs]
                raw.settle(unmatched, Use.USED, f"as {links.name}")


def _strip_dates(raw: RawTable) -> None:
    """In P6, an 'A' behind a start or a finish says that it is the actual one."""
    for planned, actual in (
        (columns.START, columns.ACTUAL_START),
        (columns.FINISH, columns.ACTUAL_FINISH),
    ):
        marked = [text if text.endswith(" A") else "" for text in texts_of(raw, planned)]
        if any(marked) and not raw.get(actual.name):
            raw.put(actual, marked)
    for field in (field for field in raw.fields if field.column.moment):
        field.cells = [date_in_cell(c) if isinstance(c, str) else c for c in field.cells]
    if not any(texts_of(raw, columns.START)):
        raw.set_aside(columns.FINISH.name)


def _set_aside_computed_limits(raw: RawTable) -> None:
    """Beside an earliest finish, the earliest start and latest finish are results, not limits."""
    if any(_OF_A_CRITICAL_PATH.fullmatch(key_of(each.heading)) for each in raw.unmatched):
        for column in (columns.EARLIEST, columns.DEADLINE):
            field = raw.get(column.name)
            if field and not raw.headers.is_chosen(column):
                if re.fullmatch("earlieststart|latest(?:finish|end)", key_of(field.heading)):
                    raw.set_aside(field)


def _respell_durations(raw: RawTable, needs_none: list[bool]) -> None:
    """Give units their usual names, and note the elapsed ones. Summaries may lack a duration."""
    field = raw[columns.DURATION.name]
    cells: list[Value] = []
    elapsed = []
    for cell, may_be_empty in zip(field.cells, needs_none, strict=True):
        length = _LENGTH.fullmatch(cell) if isinstance(cell, str) else None
        unit = length and time_unit_in(length[2])
        if length and unit:
            cells.append(f"{length[1]} {unit.name}")
            elapsed.append(str(unit.elapsed_seconds(amount_in(length[1]))) * unit.is_elapsed)
        else:
            cells.append(0 if cell == "" and may_be_empty else cell)
            elapsed.append("")
    field.cells = cells
    if any(elapsed):
        raw.put(columns.ELAPSED, elapsed)
