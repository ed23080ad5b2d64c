"""Networks as planners keep them, brought to the tables that `tables.read` takes."""

import logging
from decimal import Decimal

from problems.core.errors import InputError, some
from problems.network.sheets import columns
from problems.network.sheets.demands import read_demands
from problems.network.sheets.extras import carry_harmless_columns
from problems.network.sheets.limits import Limits
from problems.network.sheets.links import (
    bypassed,
    never_pauses,
    read_links,
    working_time,
    write_links,
)
from problems.network.sheets.own_dates import OwnDates
from problems.network.sheets.progress import read_progress
from problems.network.sheets.rows import Rows
from problems.network.tables import COLUMNS, PLANNED
from problems.network.words import answer_in
from problems.tables.detection.advice import column_option
from problems.tables.raw import RawTable, RawTables

log = logging.getLogger("islands")


def reshape(raw_tables: RawTables, *, with_capacities: bool) -> None:
    raw = raw_tables["activities"]
    rows = Rows(raw, raw_tables.clock)
    _convert_elapsed_durations(rows)
    links, inactive = read_links(rows), _inactive(rows)
    read_demands(rows, raw_tables, with_capacities=with_capacities)
    begun, limits = read_progress(rows, links), Limits(rows)
    own_dates = OwnDates(rows, links, limits, begun, raw_tables.own_calendar.begin)
    own_dates.hold_manual_tasks()
    if not _has_new_calendar(raw_tables):
        own_dates.report_unexplained()
    _take_work_from_summaries(rows)

    write_links(rows, bypassed(rows, links, inactive))
    limits.write()
    rows.put(columns.ACTUAL_START, begun)
    rows.put(columns.DURATION, rows.durations)
    raw.take([row for row, name in enumerate(rows.names) if name not in inactive])
    kept = (*COLUMNS, *PLANNED)
    raw.fields = [each for each in raw.fields if each.column is columns.DEMAND or each.name in kept]
    carry_harmless_columns(raw_tables)
    if with_capacities and raw.wide:
        _tell_of_deadlines(raw)


def _tell_of_deadlines(raw: RawTable) -> None:
    """A planning tool levels past a deadline, so its users do not expect one to rule a plan out."""
    if (field := raw.get(columns.DEADLINE.name)) and field.place is not None and any(field.texts):
        note = "%s: deadlines are kept as rules. If no schedule keeps them, leave them out with %s"
        log.info(note, raw.source, column_option(raw.spec.name, field.name, ""))


def _has_new_calendar(raw_tables: RawTables) -> bool:
    """Whether the user has changed a file's own calendar, by which alone its dates make sense."""
    own, calendar = raw_tables.own_calendar, raw_tables.clock.calendar
    if own.week is None or calendar is None:
        return False
    return (calendar.week, calendar.exceptions) != (own.week, own.exceptions)


def _convert_elapsed_durations(rows: Rows) -> None:
    elapsed = {row: int(text) for row, text in enumerate(rows.texts(columns.ELAPSED)) if text}
    for row, seconds in elapsed.items():
        rows.durations[row] = working_time(seconds, rows.clock)
    if not never_pauses(rows.clock):
        cause = "each counts as the most working time that it can hold"
        rows.report("elapsed durations", cause, filter(elapsed.get, elapsed))


def _inactive(rows: Rows) -> set[str]:
    """The activities that are switched off, with all that lies within them."""
    inactive: dict[str, None] = {}
    for name, parent, flag in zip(
        rows.names, rows.parents, rows.texts(columns.ACTIVE), strict=True
    ):
        if answer_in(flag) is False or parent in inactive:
            inactive[name] = None
    if len(inactive) == len(rows.by_name):
        raise InputError(f"{rows.raw.source}: none of the activities is active")
    if inactive:
        log.warning(
            "%s: leaving out the inactive activities %s", rows.raw.source, some([*inactive])
        )
    return set(inactive)


def _take_work_from_summaries(rows: Rows) -> None:
    """A summary has neither a duration nor demands, unless it stands for rows that are hidden."""
    summaries = [row for row, name in enumerate(rows.names) if name in rows.summaries]
    flagged = {row for row, flag in enumerate(rows.texts(columns.SUMMARY)) if answer_in(flag)}
    hollow = (row for row in sorted(flagged.difference(summaries)) if rows.durations[row])
    rows.report("empty summaries", "no row lies within these, so they count as work", hollow)
    staffed = set()
    for field in rows.raw.wide:
        cells = field.cells = [*field.cells]
        for row in summaries:
            staffed |= {row} if Decimal(cells[row] or 0) else set()
            cells[row] = ""
    for row in summaries:
        rows.durations[row] = Decimal(0)
    rows.report("resources of summaries", "a summary is no work, and needs none", sorted(staffed))
