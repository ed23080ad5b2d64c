"""Converts a chromosome to a schedule in the user's terms, and a user's plan to a chromosome."""

from contextlib import suppress

from problems.core.errors import InputError
from problems.core.landscape import Genes
from problems.core.replanning import Plan, chromosome
from problems.maintenance.data.calendar import Calendar
from problems.maintenance.data.instance import Instance, Unit
from problems.maintenance.search.arrays import UNSET, Fleet
from problems.maintenance.search.decoding import complete, hardest_first
from problems.tables.table import Cell, Record, Table


def schedule_of(instance: Instance, genes: Genes) -> Table:
    """A unit without an outage gets no start. Dated periods also give each outage's last day."""
    calendar, rows = instance.calendar, list[tuple[Cell, ...]]()
    for unit, before in zip(instance.units, genes.tolist(), strict=True):
        first, last = before + 1, before + unit.duration
        span = (calendar.label(first), calendar.label(last)) if unit.duration else (None, None)
        last_day = [calendar.last_day(last) if unit.duration else None] if calendar.dates else []
        rows.append((unit.name, *span, unit.capacity, *last_day))
    return Table(("unit", "start", "last", "capacity", *["last_day"] * bool(calendar.dates)), rows)


def encode(instance: Instance, fleet: Fleet, schedule: Table) -> Genes:
    """Keep a plan's outages where they still fit, and put the others where there is most room."""
    starts = planned_starts(instance, schedule)
    reserve, crew = fleet.gross_reserve.copy(), fleet.crew_available.copy()
    held: dict[object, set[int]] = {}
    for index in hardest_first(fleet).tolist():  # so that it is the small ones that have to move
        unit, start = instance.units[index], int(starts[index])
        if start == UNSET:
            continue
        periods = [*range(start, start + unit.duration)]
        group = held.setdefault(unit.group or index, set())
        is_spared = (reserve[periods] >= fleet.capacity[index]).all()
        if is_spared and (crew[periods] >= fleet.crew[index]).all() and group.isdisjoint(periods):
            reserve[periods] -= fleet.capacity[index]
            crew[periods] -= fleet.crew[index]
            group.update(periods)
        else:
            starts[index] = UNSET
    return complete(fleet, starts)


def planned_starts(instance: Instance, schedule: Table) -> Genes:
    """A plan's start of each unit, or `UNSET` if it has none within the unit's window."""
    plan = Plan(schedule, "unit")
    return chromosome([_start(instance, plan, unit) for unit in instance.units])


def normalise(instance: Instance, plan: Table) -> Table:
    """Spell each start of a plan as the load does. A start that names no period stays as it is."""
    calendar, rows = instance.calendar, []
    idle = {unit.name for unit in instance.units if not unit.duration}
    for record in plan.records(("unit", "start"), quiet=True):
        period = _period(calendar, record)
        start = calendar.label(period) if period else record.text("start")
        rows.append((record.text("unit"), None if record.text("unit") in idle else start))
    return Table(("unit", "start"), rows)


def _start(instance: Instance, plan: Plan, unit: Unit) -> int:
    period = _period(instance.calendar, plan.row(unit.name))
    return period - 1 if period and period in instance.starts(unit) else UNSET


def _period(calendar: Calendar, record: Record) -> int | None:
    with suppress(InputError):
        periods = calendar.periods_in(record, "start")
        if len(periods) == 1 and 1 <= periods[0] <= (len(calendar.dates) or periods[0]):
            return periods[0]
    return None
