"""Reads and writes a network of activities.

The tables have times in the user's unit. The network counts in the longest period that all of
them are multiples of.
"""

import logging
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from problems.core.amounts import LARGEST_AMOUNT, period_of
from problems.core.errors import InputError, gathered, quoted, require_within, suggestion
from problems.network.activities import Activity, Availability, Link, Mode, Network, Resource
from problems.network.graph import require_acyclic
from problems.network.predecessors import LinkParser, NamedLink, spelt_links
from problems.network.words import answer_in
from problems.tables.grid import Grid
from problems.tables.table import Cell, Record, Table, Tables, by_name

log = logging.getLogger("islands")

MOST_ACTIVITIES = 50_000
MOST_MODES = 100
MOST_RESOURCES = 200

COLUMNS = ("activity", "mode", "duration", "predecessors")
_LIMITS = ("earliest", "deadline", "fixed", "actual start")
PLANNED = (*_LIMITS, "parent")
"""The optional columns. A resource may have one of these names, and its column is then the last."""

_AVAILABILITY = ("resource", "from", "to", "capacity")
_NONE = Decimal(0)

Row = tuple[Record, list[Decimal | None]]
"""A row of `activities`, with its demand for each resource."""


def read(tables: Tables, *, with_capacities: bool) -> Network:
    """Read a network. If capacities do not count, the table `resources` is optional."""
    table = tables.require("activities")
    resources = _resources(tables, table, with_capacities)
    require_within(table.source, ("resources", len(resources), MOST_RESOURCES))
    rows = _rows(table, [resource.name for resource in resources])
    require_within(table.source, ("activities", len(rows), MOST_ACTIVITIES))
    spans = tables.named.get("availability") if with_capacities else None
    reader = _Reader(rows, spans.records(_AVAILABILITY) if spans else [])
    activities = tuple(gathered(reader.activity, rows))
    total = sum(max((mode.duration for mode in each.modes), default=0) for each in activities)
    if total > LARGEST_AMOUNT and reader.period < 1:
        raise InputError(
            f"{table.source}: the times are whole multiples only of {reader.period:f}, which is "
            "too fine to count in: round them, or give them in a smaller unit"
        )
    require_within(table.source, ("periods of work", total, LARGEST_AMOUNT))
    network = Network(activities, reader.with_availability(resources), reader.period)
    _require_outline(network, table.source)
    require_acyclic(network, table.source)
    return network


def write(network: Network) -> Tables:
    named = {"activities": _activities_table(network)}
    if network.resources:
        named["resources"] = Table(
            ("resource", "capacity", "renewable", "cost"),
            [
                (each.name, each.capacity, "yes" if each.renewable else "no", each.cost)
                for each in network.resources
            ],
        ).without_empty_columns()
    if spans := [
        (resource.name, _time(network, start), _time(network, end), capacity)
        for resource in network.resources
        for start, end, capacity in resource.availability
    ]:
        named["availability"] = Table(_AVAILABILITY, spans)
    return Tables(named)


class _Reader:
    """Reads the rows of `activities` by their names, and the `spans` of `availability`."""

    def __init__(self, rows: Mapping[str, list[Row]], spans: Sequence[Record]) -> None:
        self._rows, self._spans = rows, spans
        self._places = {name: place for place, name in enumerate(rows)}
        self._summaries = {record.text("parent") for record in self._records()}
        self._times: dict[str, Decimal] = {}
        lists = LinkParser(rows)
        links = gathered(lambda name: _agreed_links(rows[name], lists), rows)
        self._links = dict(zip(rows, links, strict=True))
        lags = (link.lag for each in links for link in each if not link.is_share)
        self.period = period_of([*self._all_times(), *lags])

    def activity(self, name: str) -> Activity:
        rows, modes = self._rows[name], _by_mode(self._rows[name])
        limits = (self._agreed(rows, column) for column in _LIMITS)
        earliest, deadline, fixed, begun = map(self._periods, limits, _LIMITS)
        return Activity(
            name,
            () if name in self._summaries else tuple(map(self._mode, modes)),
            tuple(sorted(self._link(link, rows[0][0]) for link in self._links[name])),
            earliest,
            deadline,
            fixed,
            begun,
            self._parent(self._agreed(rows, "parent")),
        )

    def with_availability(self, resources: Sequence[Resource]) -> tuple[Resource, ...]:
        named = {resource.name: resource for resource in resources}
        spans: dict[str, list[tuple[Availability, Record]]] = {name: [] for name in named}
        for record in self._spans:
            if (name := record.name("resource")) not in named:
                cause = f"unknown resource {quoted(name)}{suggestion(name, named)}"
                raise record.fault("resource", cause)
            if not named[name].renewable:
                raise record.fault("resource", f"{quoted(name)} is a budget for the whole project")
            start, end = self._periods(record, "from") or 0, self._periods(record, "to")
            if end is not None and end < start:
                raise record.fault("to", "this is before the start")
            if end != start:
                spans[name].append((Availability(start, end, record.amount("capacity")), record))
        return tuple(each._replace(availability=_apart(spans[each.name])) for each in resources)

    def _records(self) -> Iterator[Record]:
        return (record for rows in self._rows.values() for record, _ in rows)

    def _all_times(self) -> list[Decimal]:
        """Parse each spelling of a time once."""
        cells = [
            *((record, at) for record in self._records() for at in ("duration", *_LIMITS)),
            *((record, at) for record in self._spans for at in ("from", "to")),
        ]
        firsts = {record.text(at): (record, at) for record, at in reversed(cells)}
        firsts.pop("", None)
        times = gathered(lambda cell: cell[0].amount(cell[1], -LARGEST_AMOUNT), firsts.values())
        self._times = dict(zip(firsts, times, strict=True))
        return times

    def _periods(self, record: Record | None, column: str) -> int | None:
        if record is None or not (text := record.text(column)):
            return None
        return self._in_periods(self._times[text], record, column)

    def _in_periods(self, time: Decimal, record: Record, column: str) -> int:
        if abs(periods := int(time / self.period)) > LARGEST_AMOUNT:
            raise record.fault(column, f"this is too long to count in periods of {self.period:f}")
        return periods

    def _mode(self, row: Row) -> Mode:
        record, demands = row
        if (duration := self._periods(record, "duration")) is None or duration < 0:
            raise record.unexpected("duration", "a number from 0")
        return Mode(duration, tuple([demand or _NONE for demand in demands]))

    def _link(self, link: NamedLink, record: Record) -> Link:
        if link.unit or link.has_maximum or (link.is_share and link.name in self._summaries):
            raise record.unexpected("predecessors", "lags that are plain numbers")
        if link.is_share:
            return Link(self._places[link.name], link.kind, share=link.lag)
        lag = self._in_periods(link.lag, record, "predecessors") if link.lag else 0
        return Link(self._places[link.name], link.kind, lag)

    def _parent(self, record: Record | None) -> int | None:
        if record and (name := record.text("parent")) not in self._places:
            cause = f"unknown activity {quoted(name)}{suggestion(name, self._places)}"
            raise record.fault("parent", cause)
        return self._places[record.text("parent")] if record else None

    @staticmethod
    def _agreed(rows: Sequence[Row], column: str) -> Record | None:
        """Any of an activity's rows may fill a column, and those that do have to agree."""
        filled = [record for record, _ in rows if record.text(column)]
        for other in filled[1:]:
            if other.text(column) != filled[0].text(column):
                raise other.fault(column, f"the modes of '{other.name('activity')}' differ here")
        return filled[0] if filled else None


def _rows(table: Table, resources: Sequence[str]) -> dict[str, list[Row]]:
    grid = Grid(table, resources, ("activity", "duration", "predecessors"), ("mode", *PLANNED))
    for name in (name for name in resources if name not in grid):
        raise InputError(f"{table.source}: the column '{name}' is missing")
    rows: dict[str, list[Row]] = {}
    for row in grid.rows(resources):
        rows.setdefault(row[0].name("activity"), []).append(row)
    return rows


def _column_of(name: str) -> str:
    return Table([name], []).columns[0]


def _resources(tables: Tables, activities: Table, with_capacities: bool) -> tuple[Resource, ...]:
    headers = zip(activities.header, activities.columns, strict=True)
    demanded = [name.strip() for name, column in headers if column not in (*COLUMNS, *PLANNED)]
    table = tables.named.get("resources")
    if table is None and not (with_capacities and demanded):
        if demanded and activities.headings:
            log.info("%s: the resources are %s", activities.source, ", ".join(demanded))
        return tuple(Resource(name, None) for name in demanded)
    table = tables.require("resources") if demanded or table is None else table
    required = ("resource", "capacity") if with_capacities else ("resource",)
    listed: dict[str, Resource] = {}
    records = table.records(required, ("capacity", "renewable", "cost"))
    for name, record in by_name(records, "resource").items():
        if _column_of(name) in (*COLUMNS, *listed):
            raise record.fault("resource", f"'{name}' already names another column: rename it")
        listed[_column_of(name)] = _resource(record, with_capacities)
    blank = [record for record in records if not record.text("renewable")]
    if len(blank) < len(records) and all(resource.renewable for resource in listed.values()):
        for record in blank:  # among cells that say yes, it may have been meant as no
            log.warning("%s", record.fault("renewable", "an empty cell means yes"))
    return tuple(listed.values())


def _resource(record: Record, with_capacity: bool) -> Resource:
    text = record.text("renewable")
    if (is_renewable := answer_in(text) if text.strip("-") else True) is None:
        raise record.unexpected("renewable", "yes or no")
    return Resource(
        record.name("resource"),
        record.amount("capacity") if with_capacity else None,
        is_renewable,
        record.amount("cost") if record.text("cost") else None,
    )


def _apart(spans: list[tuple[Availability, Record]]) -> tuple[Availability, ...]:
    spans.sort(key=lambda each: each[0].start)
    for (earlier, first), (later, second) in pairwise(spans):
        if earlier.end is None or later.start < earlier.end:
            raise second.fault("from", f"this overlaps the time in row {first.row}")
    return tuple(span for span, _ in spans)


def _by_mode(rows: Sequence[Row]) -> list[Row]:
    name = rows[0][0].name("activity")
    numbered: dict[int, Row] = {}
    for row in rows:
        record = row[0]
        number = record.whole("mode", 1, MOST_MODES) if record.text("mode") else 1
        if number in numbered:
            cause = (
                f"'{name}' is already in row {numbered[number][0].row}: if both have to be done, "
                "name them apart. If they are two ways to do one activity, give each its own 'mode'"
            )
            raise record.fault("activity", cause)
        numbered[number] = row
    if missing := set(range(1, len(rows) + 1)) - set(numbered):
        cause = f"'{name}' has a mode {max(numbered)} but no mode {min(missing)}"
        raise numbered[max(numbered)][0].fault("mode", cause)
    return [numbered[number] for number in sorted(numbered)]


def _agreed_links(rows: Sequence[Row], lists: LinkParser) -> set[NamedLink]:
    """An activity's links. Any of its rows may list them, and the lists have to agree."""
    agreed: set[NamedLink] = set()
    for record, _ in rows:
        listed = set(lists.links_in(record))
        if agreed and listed and listed != agreed:
            cause = f"the modes of '{record.name('activity')}' list different predecessors"
            raise record.fault("predecessors", cause)
        agreed |= listed
    return agreed


def _require_outline(network: Network, source: str) -> None:
    children = {index: each for index, each in enumerate(network.children) if each}
    try:
        TopologicalSorter(children).prepare()
    except CycleError as error:
        cycle = network.chain(error.args[1])
        raise InputError(f"{source}: a summary lies within itself: {cycle}") from None


def _time(network: Network, periods: int | None) -> Cell:
    return periods if periods is None or network.period == 1 else periods * network.period


def _activities_table(network: Network) -> Table:
    names = [activity.name for activity in network.activities]

    def named(link: Link) -> NamedLink:
        lag = link.share or link.lag * network.period
        return NamedLink(names[link.predecessor], link.kind, lag, is_share=bool(link.share))

    fixed: list[Sequence[Cell]] = []
    demands: list[Sequence[Cell]] = []
    for each in network.activities:
        limits = (each.earliest, each.deadline, each.fixed, each.begun)
        shared = [spelt_links(map(named, each.links)), *(_time(network, at) for at in limits)]
        shared.append(None if each.parent is None else names[each.parent])
        modes = each.modes or [Mode(0, (_NONE,) * len(network.resources))]
        for number, mode in enumerate(modes, start=1):
            fixed.append((each.name, number, _time(network, mode.duration), *shared))
            demands.append(mode.demands)
    if len(fixed) == len(names):
        fixed = [(name, None, *others) for name, _, *others in fixed]
    table = Table((*COLUMNS, *PLANNED), fixed).without_empty_columns()
    header = [*table.header, *(resource.name for resource in network.resources)]
    return Table(header, [(*row, *more) for row, more in zip(table.rows, demands, strict=True)])
