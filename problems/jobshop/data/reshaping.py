"""Brings a shop's tables to the one layout that `instance.read` takes."""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from problems.core.amounts import exactly, tidy
from problems.core.errors import Faults, gathered, quoted, require_within, some, suggestion
from problems.jobshop.data.alternatives import add_alternatives
from problems.jobshop.data.family_setups import tell_of_missing, to_pairs
from problems.jobshop.data.instance import EVERY_MACHINE, MOST_CHANGEOVERS, interval_in
from problems.jobshop.data.layouts import to_list
from problems.jobshop.data.machines import Machines
from problems.tables.changeovers import (
    FIRST,
    Changeover,
    changeovers_in,
    families_of,
    tell_of_gaps,
    tell_use,
    time_between,
    times_of,
)
from problems.tables.detection.content import words_of
from problems.tables.inventory import Use
from problems.tables.names import Names
from problems.tables.raw import RawColumn, RawTable, RawTables
from problems.tables.routes import follow_orders, to_whole_times
from problems.tables.schema import Column, Kind
from problems.tables.table import Table

log = logging.getLogger("islands")

_OF_A_JOB = ("release", "due", "weight", "parent")
_NAMING = ("job", "product", "family")
_FAMILY = Column("family", Kind.NAME, optional=True)
_PRODUCT = Column("product", Kind.NAME, optional=True)
_MASS = re.compile(r"[\W_](?:k?g|t|tonnes?|tons?|lbs?)\b", re.IGNORECASE)

Details = dict[str, dict[str, str]]
"""For each job, the cells of its columns."""


def reshape(raw_tables: RawTables) -> None:
    operations, listed = raw_tables["operations"], raw_tables.get("machines")
    sequences = listed if listed and listed.spec.wide else None
    to_list(operations, sequences)
    add_alternatives(operations)
    _doubt_flags(operations)
    for name in ("transfer", "family"):
        _share_among_alternatives(operations, name)
    orders = _follow(operations, raw_tables.get("jobs"))
    to_whole_times(operations)
    machines = Machines(operations, listed if listed and listed.numbers and not sequences else None)
    machines.expand(operations)
    raw_tables.derived["downtime"] = _downtime(raw_tables, machines)
    raw_tables.derived["setups"] = _changeovers(raw_tables, orders, machines)
    raw_tables.derived["jobs"] = _jobs(operations, orders)
    raw_tables.derived["machines"] = machines.table()


def _doubt_flags(operations: RawTable) -> None:
    """Beside a column of starts, 0 and 1 under 'fixed' say no and yes, and are no times."""
    fixed = operations.get("fixed")
    if not fixed or operations.headers.is_chosen(fixed.column) or {*fixed.texts} - {"", "0", "1"}:
        return
    if any("start" in words_of(each.heading) for each in operations.unmatched):
        operations.pop("fixed")
        cause = "it says yes or no: put the start itself here, in the rows that are fixed"
        operations.settle(fixed, Use.UNREAD, cause)


def _share_among_alternatives(operations: RawTable, name: str) -> None:
    """A value that only the first row of a step has holds for its other rows too."""
    if field := operations.get(name):
        steps = [*zip(operations["job"].texts, operations["operation"].texts, strict=True)]
        given: dict[tuple[str, str], list[str]] = {}
        for step, cell in zip(steps, field.texts, strict=True):
            given.setdefault(step, []).append(cell)
        shared = {step: first for step, (first, *others) in given.items() if not any(others)}
        field.cells = [
            shared.get(step, cell) for step, cell in zip(steps, field.texts, strict=True)
        ]


def _follow(operations: RawTable, orders: RawTable | None) -> RawTable | None:
    """The table of jobs, if it is one. An order that gets a name of its own keeps its product's."""
    if orders is None:
        return None
    _require_routes(operations, orders)
    typed = orders["job"].texts
    if not follow_orders(operations, orders):
        return None
    if not orders.get("product") and len({*typed}) < len(typed):
        orders.put(_PRODUCT, typed)
    return orders


def _require_routes(operations: RawTable, orders: RawTable) -> None:
    """Most orders name a route, as a job or as a product. Then the others are misspelt."""
    routes = dict.fromkeys(operations["job"].texts)
    known, keys = Names(routes), filter(None, (orders["job"], orders.get("product")))
    lacking, key = min(
        (([at for at, name in enumerate(key.texts) if not known.find(name)], key) for key in keys),
        key=lambda pair: len(pair[0]),
    )
    with Faults() as faults:
        for index in lacking if len(lacking) < len(orders.numbers) else ():
            name = key.texts[index]
            cause = f"{quoted(name)} has no operations in {operations.label}"
            faults.add(orders.fault(key, index, cause + suggestion(name, routes)))


@exactly
def _downtime(raw_tables: RawTables, machines: Machines) -> Table:
    """Join the rows of all its sheets, each with one machine, a start and an end."""
    header, rows = ("machine", "from", "to"), list[tuple[str, Decimal, Decimal]]()
    for raw in (raw for raw in raw_tables if raw.spec.name == "downtime"):
        if length := raw.get("duration"):
            starts = [*map(raw_tables.clock.time, raw["from"].texts)]
            ends = [*map(Decimal.__add__, starts, length.amounts())]
            length.name = "to"
            for field, times in ((raw["from"], starts), (length, ends)):
                field.cells = [tidy(max(time, Decimal(0))) for time in times]
        machines.expand(raw)
        intervals = gathered(interval_in, raw.table().records(header))
        rows += [(name, *each) for name, each in zip(raw["machine"].texts, intervals, strict=True)]
    return Table(header, rows)


def _jobs(operations: RawTable, orders: RawTable | None) -> Table:
    """A job's own columns may stand in the table of jobs, or in the rows of its operations."""
    details: Details = {job: {} for job in operations["job"].texts}
    tables = [raw for raw in (orders, operations) if raw]
    headings = dict[str, str]()
    for raw, name in ((raw, name) for raw in tables for name in _OF_A_JOB):
        field = raw.get(name)
        if field and name == "weight" and _is_mass(raw, field):
            raw.set_aside(field)
        elif field and raw.pop(name):
            cells = _parents(raw, field, orders, details) if name == "parent" else field.texts
            if _is_of_jobs(raw, field) and _merge(details, raw, field, cells):
                headings.setdefault(name, field.heading)
    has_parents = [raw for raw in tables if any(i.read_as == "parent" for i in raw.uses.values())]
    raw = next(iter(has_parents), tables[0])
    numbers = dict(zip(raw["job"].texts[::-1], raw.numbers[::-1], strict=True))
    rows = [(job, *(cells.get(name, "") for name in _OF_A_JOB)) for job, cells in details.items()]
    row_numbers = [numbers.get(job, 0) for job in details]
    return Table(("job", *_OF_A_JOB), rows, raw.source, row_numbers, headings)


def _parents(raw: RawTable, field: RawColumn, orders: RawTable | None, jobs: Details) -> list[str]:
    """A parent is a job, or else a product that only one order is for."""
    ordered: dict[str, list[str]] = defaultdict(list)
    if orders and (products := orders.get("product")):
        for product, job in zip(products.texts, orders["job"].texts, strict=True):
            ordered[product].append(job)
    names, known, parents = Names(jobs), Names(ordered), []
    for index, cell in enumerate(field.texts):
        named = names.find(cell)
        meant = [named] if named else ordered.get(known.find(cell) or "", [cell])
        if len(meant) > 1:
            cause = f"{quoted(cell)} is ordered as {some(meant)}: give each order its parent's name"
            raise raw.fault(field, index, cause)
        parents += meant
    return parents


def _is_of_jobs(raw: RawTable, field: RawColumn) -> bool:
    """A release or a due date that only some step within a route has is that step's. It is unread.

    A job's own stands in its first step, or if it is a due date, perhaps in its last.
    """
    if field.name not in ("release", "due") or not (positions := raw.get("operation")):
        return True
    rows = [*zip(raw["job"].texts, positions.texts, field.texts, strict=True)]
    last = {job: position for job, position, _ in rows if field.name == "due"}
    own = {job for job, position, cell in rows if cell and position in ("1", last.get(job))}
    for number, (job, _, cell) in zip(raw.numbers, rows, strict=True):
        if cell and job not in own:
            cause = f"row {number} gives it to one step of {quoted(job)}, but only a job has one"
            raw.settle(field, Use.UNREAD, cause)
            return False
    return True


def _is_mass(raw: RawTable, weight: RawColumn) -> bool:
    return bool(_MASS.search(weight.heading)) and not raw.headers.is_chosen(weight.column)


def _merge(details: Details, raw: RawTable, field: RawColumn, cells: Sequence[str]) -> bool:
    """Take in a column, unless it gives some job two values. Then it is unread."""
    found: dict[str, str] = {}
    for index, (job, cell) in enumerate(zip(raw["job"].texts, cells, strict=True)):
        if cell and cell != (other := found.setdefault(job, details[job].get(field.name, cell))):
            cause = f"{quoted(job)} has {cell} in row {raw.numbers[index]}, and elsewhere {other}"
            raw.settle(field, Use.UNREAD, cause)
            return False
    for job, cell in found.items():
        details[job][field.name] = cell
    return True


@exactly
def _changeovers(raw_tables: RawTables, orders: RawTable | None, machines: Machines) -> Table:
    """List the changeovers between the families that are on order, and give each row its family."""
    operations, header = raw_tables["operations"], ("machine", "from", "to", "duration")
    tables = [raw for raw in raw_tables if raw.spec.name == "setups"]
    by_family = [raw for raw in tables if raw.get("family")]
    for raw in by_family:
        to_pairs(raw)
    given = [each for raw in tables for each in changeovers_in(raw, machines.names)]
    if not given:
        for raw in filter(None, (operations, orders)):
            raw.set_aside("family")
        return Table(header, [])
    named = Names(name for each in given for name in (each.before, each.after))
    owner = max(filter(None, (operations, orders)), key=lambda raw: _matches(raw, named))
    if (product := owner.get("product")) and not owner.get("family"):
        owner.put(_FAMILY, product.cells)
    families = families_of(owner, given)
    if owner is not operations:
        by_job = dict(zip(owner["job"].texts, families, strict=True))
        families = [by_job.get(job, "") for job in operations["job"].texts]
    for raw in (raw for raw in (operations, orders) if raw and raw is not owner):
        raw.set_aside("family")
    operations.put(_FAMILY, families)

    used, given = [*filter(None, dict.fromkeys(families))], [*_by_machine(given, machines)]
    scopes = {each.scope: None for each in given if each.scope}
    times = times_of(given, {*used}, [EVERY_MACHINE, *scopes], machines.itself)
    _tell_of_work_without_family(operations, {each.scope for each in given})
    for raw in tables:
        tell_use(raw, machines.names, {*used}, is_alone=len(tables) == 1)
    if by_family:
        tell_of_missing(by_family[0], {each.after for each in given}, used)
    if lists := [raw for raw in tables if raw.get("to")]:
        tell_of_gaps(lists[0].source, times, used)
    count = (1 + len(scopes)) * len(used) ** 2
    require_within(tables[0].source, ("changeovers", count, MOST_CHANGEOVERS))
    rows = [
        (machine, before, after, time)
        for machine in (EVERY_MACHINE, *scopes)
        for before in (FIRST, *used)
        for after in used
        if (time := time_between(times, machine, before, after)) is not None
        and (not machine or time != time_between(times, EVERY_MACHINE, before, after))
    ]
    return Table(header, rows, tables[0].source)


def _by_machine(given: Sequence[Changeover], machines: Machines) -> Iterator[Changeover]:
    """A copy of each row for each of its machines. A machine's own row goes before its centre's."""
    meanings = {scope: machines.meaning(scope) or [scope] for scope in {e.scope for e in given}}
    own = {
        (meanings[each.scope][0], each.before, each.after)
        for each in given
        if each.time and len(meanings[each.scope]) == 1
    }
    for each in given:
        for machine in (meant := meanings[each.scope]):
            if len(meant) == 1 or (machine, each.before, each.after) not in own:
                yield each._replace(scope=machine)


def _tell_of_work_without_family(operations: RawTable, scopes: set[str]) -> None:
    """Between two families, such work would save their changeover."""
    rows = [*zip(operations["machine"].texts, operations["family"].texts, strict=True)]
    changing = {machine for machine, family in rows if family and {machine, EVERY_MACHINE} & scopes}
    for index, (machine, family) in enumerate(rows):
        if machine in changing and not family:
            note = "%s, row %s: %s has no family on %s, so no changeover comes before or after it"
            job, number = operations["job"].texts[index], operations.numbers[index]
            log.warning(note, operations.source, number, quoted(job), quoted(machine))
            return


def _matches(raw: RawTable, named: Names) -> tuple[float, bool]:
    """The largest share of any column's values that the changeovers name, and if it is `family`."""
    columns = [(each.texts, each.name == "family") for each in raw.fields if each.name in _NAMING]
    columns += [(raw.cells_of(each), False) for each in raw.unmatched]
    values = [({*cells} - {""}, is_family) for cells, is_family in columns]
    return max(
        (sum(bool(named.find(cell)) for cell in cells) / max(len(cells), 1), is_family)
        for cells, is_family in values
    )
