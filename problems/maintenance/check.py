"""Checks a schedule of outages against windows, reserve, crews and groups."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from problems.core.amounts import exactly, tidy
from problems.core.checking import CheckResult, match_rows
from problems.maintenance.data.instance import Instance, Unit
from problems.tables.table import Record, Table


@exactly
def check(instance: Instance, objective: str, schedule: Table) -> CheckResult:
    """Judge a schedule. A unit without an outage needs no start, and so needs no row."""
    records = schedule.records(("unit", "start"), quiet=True)
    started = {record.text("unit") for record in records if record.text("start")}
    idle = {unit.name for unit in instance.units if not unit.duration} - started
    rows, violations = match_rows(
        (record for record in records if record.text("unit") not in idle),
        key=lambda record: record.name("unit"),
        expected=(unit.name for unit in instance.units if unit.name not in idle),
        describe=lambda name: f"unit {name}",
        read=lambda record: start_in(instance, record),
    )
    starts = {
        unit: start_in(instance, rows[unit.name]) for unit in instance.units if unit.name in rows
    }
    reserves, broken = reserves_and_faults(instance, starts)
    violations += broken
    if len(rows) + len(idle) < len(instance.units):
        return CheckResult(tuple(violations), None)
    squares = sum((reserve * reserve for reserve in reserves), Decimal(0))
    return CheckResult(tuple(violations), min(reserves) if objective == "reserve" else squares)


@exactly
def reserves_and_faults(
    instance: Instance, starts: Mapping[Unit, int]
) -> tuple[list[Decimal], list[str]]:
    """The reserve that some outages leave in each period, and the rules that they break."""
    violations: list[str] = []
    out: list[list[Unit]] = [[] for _ in instance.periods]
    for unit, start in starts.items():
        violations += _outside_window(instance, unit, start)
        for number in range(max(start, 1), min(start + unit.duration, len(out) + 1)):
            out[number - 1].append(unit)

    installed, reserves = instance.installed, []
    for number, (period, units) in enumerate(zip(instance.periods, out, strict=True), start=1):
        reserves.append(installed - period.load - sum(unit.capacity for unit in units))
        broken = _broken_limits(units, reserves[-1], period.crew)
        violations += [f"{instance.calendar.name(number)}: {rule}" for rule in broken]
    return reserves, violations


def start_in(instance: Instance, record: Record) -> int:
    calendar = instance.calendar
    periods = calendar.periods_in(record, "start")
    if len(periods) != 1 or (calendar.dates and not 1 <= periods[0] <= len(instance.periods)):
        first, last = calendar.label(1), calendar.label(len(instance.periods))
        raise record.unexpected(
            "start", f"one of the load's {calendar.noun}s, from {first} to {last}"
        )
    return periods[0]


def _outside_window(instance: Instance, unit: Unit, start: int) -> Iterator[str]:
    name, last = instance.calendar.name, len(instance.periods)
    starts = f"unit {unit.name} starts in {name(start)}"
    if start < unit.earliest:
        yield f"{starts}, before its earliest start in {name(unit.earliest)}"
    if unit.latest is not None and start > unit.latest:
        yield f"{starts}, after its latest start in {name(unit.latest)}"
    if start + unit.duration - 1 > last:
        yield f"{starts} and is still out when the load ends, after {name(last)}"


def _broken_limits(out: list[Unit], reserve: Decimal, crew: Decimal | None) -> Iterator[str]:
    if reserve < 0:
        yield f"the net reserve is {tidy(reserve)}, with {_names(out) or 'no unit'} out"
    needed = sum((unit.crew for unit in out), Decimal(0))
    if crew is not None and needed > crew:
        staffed = _names([unit for unit in out if unit.crew])
        yield f"a crew of {tidy(needed)} is needed for {staffed}, but {tidy(crew)} is available"
    groups = defaultdict(list)
    for unit in out:
        groups[unit.group].append(unit)
    for group, members in groups.items():
        if group and len(members) > 1:
            yield f"{_names(members)} of group {group} are out together"


def _names(units: list[Unit]) -> str:
    return ", ".join(unit.name for unit in units)
