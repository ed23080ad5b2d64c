"""Turns resources that are assigned by name into a column of demands for each."""

import logging
from collections import defaultdict
from contextlib import suppress
from decimal import Decimal

from problems.calendars.clock import Clock
from problems.core.errors import InputError, gathered, quoted, require_within, some, suggestion
from problems.network.sheets import columns
from problems.network.sheets.assignments import assigned_rows
from problems.network.sheets.resource_lists import ResourceLists, units_in
from problems.network.sheets.rows import Rows, report
from problems.network.tables import COLUMNS, MOST_RESOURCES
from problems.tables.detection.advice import column_option
from problems.tables.detection.content import refers
from problems.tables.inventory import Use
from problems.tables.names import Names, key_of, loose
from problems.tables.parsing.numerals import numeral_of
from problems.tables.raw import RawColumn, RawTable, RawTables
from problems.tables.table import Table, text_of

log = logging.getLogger("islands")

CONSUMED = ("material", "cost")
"""The types of resource that planning tools count but never level."""
_OPTIONAL = ("renewable", "cost")
_ROUNDING = Decimal("0.02")


def read_demands(rows: Rows, raw_tables: RawTables, *, with_capacities: bool) -> None:
    activities, resources = rows.raw, raw_tables.get("resources")
    demands = _Demands(rows, resources)
    if listed := activities.pop(columns.RESOURCES.name):
        demands.read_lists(listed)
    if assignments := raw_tables.get("assignments"):
        demands.read_assignments(assignments)
        if with_capacities:
            demands.limit_to_capacities(raw_tables.get("availability"))
    if resources:
        _require_listed(activities, resources)
        if not with_capacities and (capacity := resources.get("capacity")):
            resources.settle(capacity, Use.UNREAD, "levelling takes no account of capacities")
    elif with_capacities:
        for field in activities.wide:
            activities.set_aside(field)
            cause = "if it is a resource's demand, add a table of resources with its capacity"
            activities.settle(field, Use.UNREAD, cause)
    if listed or assignments or (resources and resources.get("type") and not activities.wide):
        demands.write_columns()
        raw_tables.derived["resources"] = demands.resources(with_capacities=with_capacities)
    elif resources:
        _require_columns_of_demand(activities, resources)
        resources.set_aside("type")
    _read_availability(raw_tables, demands, with_capacities=with_capacities)


class _Demands:
    def __init__(self, rows: Rows, resources: RawTable | None) -> None:
        self._rows, self._resources = rows, resources
        self._listed = resources["resource"].texts if resources else []
        self._known = Names(self._listed)
        self._unlisted: dict[str, str] = {}
        """The first spelling of each name that the table of resources lacks."""
        types = resources and resources.get("type")
        kinds = zip(self._listed, types.texts, strict=True) if types else ()
        self._consumed = {name for name, kind in kinds if kind.lower() in CONSUMED}
        self._units: dict[str, dict[int, Decimal]] = defaultdict(dict)
        self._measured: list[str] = []

    def find(self, text: str) -> str | None:
        return self._known.find(text) or self._unlisted.get(loose(text))

    def read_lists(self, field: RawColumn) -> None:
        raw, cells = self._rows.raw, field.texts
        lists = ResourceLists(self._known, cells)

        def read(row: int) -> None:
            try:
                entries = lists.entries_in(cells[row])
            except InputError as error:
                raise raw.fault(field, row, str(error)) from None
            for text, units in entries:
                self._add(row, self._name(text), units)

        gathered(read, (row for row, cell in enumerate(cells) if cell))
        cause = "each of these counts as one resource, but may be several, or hold a number"
        report(raw, "resource names", cause, lists.doubtful)

    def read_assignments(self, assignments: RawTable) -> None:
        """If the activities list their resources too, this table repeats them."""
        listed = {name: set(units) for name, units in self._units.items()}
        names = [self._name(text) for text in assignments["resource"].texts]
        field = assignments.get("units")
        units = [units_in(text or "1") for text in (field.texts if field else [""] * len(names))]
        works, uneven = _works(assignments, self._rows.clock), []
        for at, rows in assigned_rows(self._rows, assignments, names, listed):
            for row in rows:
                self._add(row, names[at], units[at])
                planned = self._rows.durations[row] * (units[at] or 0)
                if planned and works[at] and abs(works[at] / planned - 1) > _ROUNDING:
                    uneven.append(row)
        cause = "these take their units for their whole duration, though their work is another"
        self._rows.report("assigned work", cause, uneven)

    def limit_to_capacities(self, availability: RawTable | None) -> None:
        """Tools let a task ask for more than there is, and pass over it when they level."""
        highest: dict[str, Decimal] = {}
        for table in filter(None, (self._resources, availability)):
            for text, most in zip(
                table["resource"].texts, table["capacity"].amounts(1), strict=True
            ):
                name = self.find(text) or text
                highest[name] = max(most, highest.get(name, most))
        greedy = set()
        for name, units in self._units.items():
            most = highest.get(name, Decimal(1))
            for row in [row for row, amount in units.items() if amount > most]:
                units[row] = most
                greedy.add(row)
        cause = "these ask for more of a resource than there ever is, and take all of it"
        self._rows.report("overallocations", cause, sorted(greedy))

    def write_columns(self) -> None:
        raw = self._rows.raw
        require_within(raw.source, ("resources", len(self._units), MOST_RESOURCES))
        cause = "their amounts are no units, so they count as materials without a limit"
        report(raw, "materials", cause, self._measured)
        wide = {field.name: field for field in raw.wide}
        for name, units in self._units.items():
            if name not in wide:
                wide[name] = RawColumn(name, columns.DEMAND, name, [""] * len(raw.numbers))
                raw.fields.append(wide[name])
            cells = wide[name].cells = [*wide[name].cells]
            for row, amount in units.items():
                cells[row] = max(amount, Decimal(cells[row] or 0))

    def resources(self, *, with_capacities: bool) -> Table:
        """The resources that some activity needs. One without a capacity has 1."""
        raw, resources = self._rows.raw, self._resources
        needed = [field.name for field in raw.wide]
        given = resources.table() if resources else Table([], [], raw.source, [])
        numbered = [
            (number, dict(zip(given.header, row, strict=True)))
            for number, name, row in zip(
                given.row_numbers or (), self._listed, given.rows, strict=True
            )
            if name in needed
        ]
        unlisted = [name for name in needed if name not in self._listed]
        numbered += [(1, {"resource": name}) for name in unlisted]
        if unlisted and with_capacities:
            self._tell_unlisted(unlisted)
        rows = [
            (each["resource"], text_of(each.get("capacity")) or 1, *map(each.get, _OPTIONAL))
            for _, each in numbered
        ]
        header, numbers = ("resource", "capacity", *_OPTIONAL), [number for number, _ in numbered]
        return Table(header, rows, given.source, numbers, given.headings)

    def _name(self, text: str) -> str:
        return self._known.find(text) or self._unlisted.setdefault(loose(text), text)

    def _add(self, row: int, name: str, units: Decimal | None) -> None:
        if name in self._consumed:
            return
        if units is None:
            self._measured.append(name)
        elif units:
            self._units[name][row] = self._units[name].get(row, 0) + units

    def _tell_unlisted(self, names: list[str]) -> None:
        if self._resources:
            hint = suggestion(names[0], self._listed)
            note = "%s: this table lacks %s, so we take a capacity of 1%s"
            log.warning(note, self._resources.source, some(names), hint)
        else:
            note = "%s: no table gives capacities, so there is one each of %s"
            log.info(note, self._rows.raw.source, some(names))


def _works(assignments: RawTable, clock: Clock) -> list[Decimal]:
    """The work of each assignment, or 0 if no time with a unit gives it."""

    def work_in(text: str) -> Decimal:
        with suppress(InputError):
            if (numeral := numeral_of(text)) and numeral.unit:
                return clock.time(text)
        return Decimal(0)

    column = next((each for each in assignments.unmatched if key_of(each.heading) == "work"), None)
    texts = assignments.cells_of(column) if column else [""] * len(assignments.numbers)
    return [*map(work_in, texts)]


def _read_availability(raw_tables: RawTables, demands: _Demands, *, with_capacities: bool) -> None:
    """Keep the rows of the resources that some activity needs."""
    if (raw := raw_tables.get("availability")) is None:
        return
    if not with_capacities:
        raw.settle(raw["capacity"], Use.UNREAD, "levelling takes no account of capacities")
        return
    needed = {field.name for field in raw_tables["activities"].wide}
    names = [demands.find(text) or text for text in raw["resource"].texts]
    raw["resource"].cells = names
    raw.take([row for row, name in enumerate(names) if name in needed or not demands.find(name)])


def _require_listed(activities: RawTable, resources: RawTable) -> None:
    demanded = {field.name for field in activities.wide}
    for name in sorted(demanded.difference(resources["resource"].texts))[:1]:
        raise InputError(f"{resources.source}: --column names {quoted(name)}, which is not there")


def _require_columns_of_demand(activities: RawTable, resources: RawTable) -> None:
    """Without names to go by, each resource needs a column."""
    demanded = {field.name for field in activities.wide}
    absent = [name for name in resources["resource"].texts if name not in demanded]
    absent = [name for name in absent if name.lower() not in COLUMNS]  # those get their own error
    for unmatched in activities.unmatched if absent else ():
        cells = {cell.partition("[")[0] for cell in unmatched.cells.values()}
        if any(refers(cell, set(map(loose, absent))) for cell in cells):
            raise InputError(
                f"{activities.source}: if the column {quoted(unmatched.heading)} assigns resources "
                f"by name, give {column_option('activities', 'resources', unmatched.heading)}"
            )
    for name in absent[:1]:
        raise InputError(
            f"{activities.source}: the resource {quoted(name)} has no column of demands: name it "
            f"with {column_option('activities', name, 'HEADER')}. If no activity needs it, take it "
            f"out of {resources.label}"
        )
