"""Reads the lists of predecessors and successors, and brings their lags to working time."""

from collections.abc import Collection, Iterator
from decimal import Decimal

from problems.calendars.clock import Clock
from problems.calendars.week import DAY
from problems.core.errors import InputError, gathered, quoted
from problems.network.predecessors import LinkParser, NamedLink, spelt_links
from problems.network.sheets.columns import PREDECESSORS, SUCCESSORS
from problems.network.sheets.rows import Rows
from problems.tables.detection.advice import column_option
from problems.tables.inventory import Use
from problems.tables.raw import RawColumn, RawTable
from problems.tables.table import Record

Links = list[list[NamedLink]]
"""For each row, the links from its predecessors."""


def read_links(rows: Rows) -> Links:
    """The links of both columns, with plain lags. Only a predecessor with modes keeps a share."""
    raw = rows.raw
    _require_one_kind_of_name(raw)
    predecessors = raw.get(PREDECESSORS.name)
    links = _listed(rows, predecessors) if predecessors else [[] for _ in rows.names]
    if successors := raw.pop(SUCCESSORS.name):
        try:
            links = _with_successors(rows, links, _listed(rows, successors))
        except InputError as error:
            if predecessors is None:
                raise
            raw.settle(successors, Use.UNREAD, str(error))
    _report_unmodelled(rows, links)
    return [[_in_working_time(link, rows) for link in listed] for listed in links]


def write_links(rows: Rows, links: Links) -> None:
    rows.raw.put(PREDECESSORS, [*map(spelt_links, links)])


def bypassed(rows: Rows, links: Links, inactive: Collection[str]) -> Links:
    """Links without the inactive activities, whose successors follow their predecessors instead."""

    def active(listed: list[NamedLink]) -> Iterator[NamedLink]:
        pending, seen = listed[::-1], set()
        while pending:
            link = pending.pop()
            if link.name not in inactive:
                yield link
            elif link.kind == "FS" and link.name not in seen:
                seen.add(link.name)
                before = links[rows.first_row(link.name)]
                pending += [NamedLink(each.name) for each in before if each.kind == "FS"]

    return [[*active(listed)] for listed in links]


def working_time(seconds: int, clock: Clock) -> Decimal:
    """The most working time that so much elapsed time can hold.

    Work that waits this long never starts too soon, unless it runs into a holiday.
    """
    day, week = clock.lengths["days"], clock.lengths["weeks"]
    weeks, rest = divmod(seconds, 7 * DAY)
    days, rest = divmod(rest, DAY)
    return clock.length(weeks * week + min(days * day + min(rest, day), week), "seconds")


def never_pauses(clock: Clock) -> bool:
    has_holidays = clock.calendar and clock.calendar.exceptions
    return clock.lengths.get("weeks") == 7 * DAY and not has_holidays


def _listed(rows: Rows, column: RawColumn) -> Links:
    lists, headings = LinkParser(rows.names, column.name), {column.name: column.heading}
    records = (
        Record({"activity": name, column.name: cell}, rows.raw.source, number, headings)
        for number, name, cell in zip(rows.raw.numbers, rows.names, column.texts, strict=True)
    )
    return gathered(lists.links_in, records)


def _with_successors(rows: Rows, links: Links, successors: Links) -> Links:
    """Turn the successors round. A bare name adds nothing to a link that the other column has."""
    before = {
        name: [link for at in ats for link in links[at]] for name, ats in rows.by_name.items()
    }
    known = {(link.name, name) for name, listed in before.items() for link in listed}
    for name, listed in zip(rows.names, successors, strict=True):
        for link in listed:
            if link != NamedLink(link.name) or (name, link.name) not in known:
                before[link.name].append(link._replace(name=name))
    return [before[name] for name in rows.names]


def _report_unmodelled(rows: Rows, links: Links) -> None:
    each = [(row, link) for row, listed in enumerate(links) for link in listed]
    rows.report(
        "maximum lags",
        "only the minimum counts in the links to",
        (row for row, link in each if link.has_maximum),
    )
    rows.report(
        "shares of summaries",
        "a summary has no duration for a lag to be a share of, in the links to",
        (
            row
            for row, link in each
            if link.is_share and link.name in rows.summaries
            if not rows.durations[rows.first_row(link.name)]
        ),
    )
    if not never_pauses(rows.clock):
        rows.report(
            "elapsed lags",
            "they count as the most working time that they can hold, in the links to",
            (row for row, link in each if link.unit and link.unit.is_elapsed and link.lag),
        )


def _in_working_time(link: NamedLink, rows: Rows) -> NamedLink:
    lag, unit, clock = link.lag, link.unit, rows.clock
    if link.is_share and rows.has_modes(link.name):
        return NamedLink(link.name, link.kind, lag, is_share=True)
    if link.is_share:
        lag = clock.length(lag * rows.durations[rows.first_row(link.name)], clock.unit)
    elif lag and unit and unit.is_elapsed:
        lag = working_time(unit.elapsed_seconds(lag), clock)
    elif lag:
        lag = clock.length(lag, unit.name if unit else None)
    return NamedLink(link.name, link.kind, lag)


def _require_one_kind_of_name(activities: RawTable) -> None:
    """A sheet may have both IDs and names, and its links may use the column that was not taken."""
    links = activities.get(PREDECESSORS.name) or activities[SUCCESSORS.name]
    cells = {cell for cell in links.texts if cell not in ("", "0", "-", "–")}
    names = set(activities["activity"].texts)
    if not cells or any(map(LinkParser(names).reads, cells)):
        return
    for unmatched in activities.unmatched:
        others = set(unmatched.cells.values())
        if len(others) == len(names) and all(map(LinkParser(others).reads, cells)):
            taken = quoted(activities["activity"].heading)
            raise InputError(
                f"{activities.source}: the column {quoted(links.heading)} names activities as "
                f"{quoted(unmatched.heading)} does, and not as {taken}: "
                f"give {column_option('activities', 'activity', unmatched.heading)}"
            )
