"""Freezes the outages that a plan has begun, by closing the windows of their units."""

from dataclasses import replace

from problems.core.errors import Faults, InputError, gathered, quoted
from problems.core.replanning import Plan
from problems.maintenance.check import reserves_and_faults, start_in
from problems.maintenance.data.calendar import Calendar
from problems.maintenance.data.instance import Instance, Unit
from problems.tables.parsing import dates
from problems.tables.table import Record, Table


def first_period_from(calendar: Calendar, text: str, name: str, order: str | None) -> int:
    """The first period that does not begin before a date, or the period that a text names."""
    if calendar.dates and text not in calendar.labels and not dates.noun_of(text):
        try:
            text = dates.iso_of(text, order) or text
        except dates.OrderUnknownError:
            raise InputError(f"{name}: {dates.ask_for_order(text)}") from None
    try:
        return calendar.periods_in(Record({"start": text}, name, 0), "start").start
    except InputError:
        example = f"a {calendar.noun} of the load, such as {calendar.label(1)}"
        raise InputError(f"{name}: expected {example}, found {quoted(text)}") from None


def frozen_instance(instance: Instance, past: Table, until: int) -> Instance:
    plan = Plan(past, "unit")
    begun = [unit for unit in instance.units if unit.duration and plan.row(unit.name).cells]
    periods = gathered(lambda unit: _start(instance, unit, plan.row(unit.name)), begun)
    starts = dict(zip(begun, periods, strict=True))
    with Faults() as faults:
        for cause in reserves_and_faults(instance, starts)[1]:
            faults.add(InputError(cause))
    units = gathered(lambda unit: _frozen(instance, unit, starts.get(unit), until), instance.units)
    return replace(instance, units=tuple(units))


def _start(instance: Instance, unit: Unit, row: Record) -> int:
    try:
        return start_in(instance, row)
    except InputError:
        raise InputError(
            f"unit {unit.name} starts on {row.text('start')}, which begins none of the load's "
            f"{instance.noun}s: if its outage is over, give it a duration of 0"
        ) from None


def _frozen(instance: Instance, unit: Unit, start: int | None, until: int) -> Unit:
    if start is not None:
        return replace(unit, earliest=start, latest=start)
    if not unit.duration:
        return unit
    if (last := instance.starts(unit)[-1]) < until:
        raise InputError(
            f"unit {unit.name} has not started in the plan, and has to by "
            f"{instance.calendar.name(last)}"
        )
    return replace(unit, earliest=max(unit.earliest, until))
