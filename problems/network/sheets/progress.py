"""Work that has begun, which stays where it is."""

from decimal import Decimal

from problems.network.sheets import columns
from problems.network.sheets.links import Links
from problems.network.sheets.rows import Rows, Times
from problems.tables.inventory import Use
from problems.tables.parsing.numerals import numeral_of


def read_progress(rows: Rows, links: Links) -> Times:
    """Each row's actual start. Its duration then reaches to its actual or expected finish."""
    begun, ended = rows.times(columns.ACTUAL_START), rows.times(columns.ACTUAL_FINISH)
    starts, finishes, shares = rows.times(columns.START), rows.times(columns.FINISH), _shares(rows)
    unplaced = []
    for row, name in enumerate(rows.names):
        start, end = begun[row], ended[row]
        if start is None and (shares[row] or end is not None):
            start = starts[row] if end is None else end - rows.durations[row]
            unplaced += [row] * (start is None and name not in rows.summaries)
        begun[row] = None if name in rows.summaries else start
        end = finishes[row] if end is None else end
        if start is not None and end is not None and rows.durations[row]:
            if end < start and ended[row] is not None:
                field = rows.raw[columns.ACTUAL_FINISH.name]
                raise rows.raw.fault(field, row, "this is before the actual start")
            if end >= start and abs(end - start - rows.durations[row]) >= rows.day:
                rows.durations[row] = end - start
    if unplaced:
        cause = "it says that work has begun, but no start or actual start says when"
        rows.raw.settle(rows.raw[columns.COMPLETE.name], Use.UNREAD, cause)
    is_over = [end is not None or share >= 1 for end, share in zip(ended, shares, strict=True)]
    _report_open_links(rows, links, begun, is_over)
    return begun


def _shares(rows: Rows) -> list[Decimal]:
    """The shares complete. Plain numbers are percentages if any of them is over 1."""
    texts = rows.texts(columns.COMPLETE)
    shares = [
        (numeral and numeral.value("point")) or Decimal(0) for numeral in map(numeral_of, texts)
    ]
    return [share / 100 for share in shares] if max(shares) > 1 else shares


def _report_open_links(rows: Rows, links: Links, begun: Times, is_over: list[bool]) -> None:
    """Work under way cannot move, so its rest does not wait for a predecessor that still can."""
    movable = {
        name for name, start in zip(rows.names, begun, strict=True) if start is None
    } - rows.summaries
    for name in [*movable]:
        while (name := rows.parents[rows.first_row(name)]) in rows.by_name and name not in movable:
            movable.add(name)
    rows.report(
        "links into work under way",
        "these have begun, and their ends do not wait for predecessors that have not",
        (
            row
            for row, listed in enumerate(links)
            if begun[row] is not None and not is_over[row]
            if any(
                link.name in movable and (link.kind[0] == "F" or link.name not in rows.summaries)
                for link in listed
            )
        ),
    )
