"""Reads and writes a network of activities."""

import logging
import re
from collections.abc import Sequence
from decimal import Decimal
from graphlib import CycleError

from problems.core.amounts import LARGEST_AMOUNT
from problems.core.errors import InputError, gathered, require_within
from problems.network.activities import Activity, Link, Mode, Network, Resource
from problems.network.predecessors import LinkParser
from problems.tables.table import Cell, Record, Table, Tables, by_name

log = logging.getLogger("islands")

MOST_ACTIVITIES = 50_000
MOST_MODES = 100
MOST_RESOURCES = 200

COLUMNS = ("activity", "mode", "duration", "predecessors")

_YES = "yes y true t 1 x ✓ ✔ on r renewable ja j wahr oui vrai si sí sì sim igen igaz tak ano да"
_NO = (
    "no n false f 0 off nonrenewable consumable nein falsch non faux falso não nem hamis nie ne нет"
)
_ANSWERS = dict.fromkeys(("", *_YES.split()), True) | dict.fromkeys(_NO.split(), False)


def read(tables: Tables, *, with_capacities: bool) -> Network:
    """Read a network. If capacities do not count, the table `resources` is optional."""
    table = tables.require("activities")
    table.records(("activity", "duration", "predecessors"), quiet=True)
    resources = _resources(tables, table, with_capacities)
    require_within(table.source, ("resources", len(resources), MOST_RESOURCES))
    columns = [_column_of(resource.name) for resource in resources]
    rows: dict[str, list[Record]] = {}
    for record in table.records(columns, COLUMNS):
        rows.setdefault(record.name("activity"), []).append(record)
    require_within(table.source, ("activities", len(rows), MOST_ACTIVITIES))
    lists = LinkParser(rows)

    def activity(name: str) -> Activity:
        modes = _modes(rows[name], columns)
        return Activity(name, modes, tuple(map(Link, _predecessors(rows[name], lists))))

    activities = tuple(gathered(activity, rows))
    total = sum(max(mode.duration for mode in activity.modes) for activity in activities)
    require_within(table.source, ("periods of work", total, LARGEST_AMOUNT))
    network = Network(activities, resources)
    try:
        _ = network.order
    except CycleError as error:
        cycle = network.chain(error.args[1])
        raise InputError(f"{table.source}: the predecessors form a cycle: {cycle}") from None
    return network


def write(network: Network) -> Tables:
    names = [activity.name for activity in network.activities]
    rows: list[Sequence[Cell]] = [
        (name, number, duration, "; ".join(names[at] for at in predecessors), *demands)
        for (name, modes, *_), predecessors in zip(network.activities, network.predecessors)
        for number, (duration, demands) in enumerate(modes, start=1)
    ]
    header = [*COLUMNS, *(resource.name for resource in network.resources)]
    if len(rows) == len(names):
        header, rows = [header[0], *header[2:]], [(row[0], *row[2:]) for row in rows]
    named = {"activities": Table(header, rows)}
    if network.resources:
        named["resources"] = Table(
            ("resource", "capacity", "renewable", "cost"),
            [
                (name, capacity, "yes" if renewable else "no", cost)
                for name, capacity, renewable, cost, _ in network.resources
            ],
        ).without_empty_columns()
    return Tables(named)


def _column_of(name: str) -> str:
    return Table([name], []).columns[0]


def _resources(tables: Tables, activities: Table, with_capacities: bool) -> tuple[Resource, ...]:
    headers = zip(activities.header, activities.columns, strict=True)
    demanded = [name.strip() for name, column in headers if column not in COLUMNS]
    if "resources" not in tables.named and not (with_capacities and demanded):
        if demanded and activities.headings:
            log.info("%s: the resources are %s", activities.source, ", ".join(demanded))
        return tuple(Resource(name, None) for name in demanded)
    table = tables.require("resources")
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
    answer = re.sub(r"[\s-]|\.0*$", "", record.text("renewable").lower())
    if answer not in _ANSWERS:
        raise record.unexpected("renewable", "yes or no")
    return Resource(
        record.name("resource"),
        record.amount("capacity") if with_capacity else None,
        _ANSWERS[answer],
        record.amount("cost") if record.text("cost") else None,
    )


def _modes(records: list[Record], columns: list[str]) -> tuple[Mode, ...]:
    name = records[0].name("activity")
    numbered: dict[int, Record] = {}
    for record in records:
        number = record.whole("mode", 1, MOST_MODES) if record.text("mode") else 1
        if number in numbered:
            cause = (
                f"'{name}' is already in row {numbered[number].row}: if both have to be done, name "
                "them apart. If they are two ways to do one activity, give each its own 'mode'"
            )
            raise record.fault("activity", cause)
        numbered[number] = record
    if missing := set(range(1, len(records) + 1)) - set(numbered):
        cause = f"'{name}' has a mode {max(numbered)} but no mode {min(missing)}"
        raise numbered[max(numbered)].fault("mode", cause)
    return tuple(
        Mode(
            record.whole("duration"),
            tuple(record.amount(at) if record.text(at) else Decimal(0) for at in columns),
        )
        for _, record in sorted(numbered.items())
    )


def _predecessors(records: list[Record], lists: LinkParser) -> tuple[int, ...]:
    """An activity's predecessors. Any of its rows may list them, and the lists have to agree."""
    agreed: set[int] = set()
    for record in records:
        listed = lists.places_in(record)
        if agreed and listed and listed != agreed:
            cause = f"the modes of '{record.name('activity')}' list different predecessors"
            raise record.fault("predecessors", cause)
        agreed |= listed
    return tuple(sorted(agreed))
