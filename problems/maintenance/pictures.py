"""Charts the outages, and what they leave of the reserve and of the crews."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import accumulate

from problems.core.amounts import tidy
from problems.core.errors import InputError, counted
from problems.core.outline import Line, Outline, Use
from problems.core.pictures import (
    Curve,
    Gantt,
    Panel,
    Picture,
    Profiles,
    Task,
    Tasks,
    Timeline,
    Tone,
    by_start,
    moved,
)
from problems.core.replanning import Plan
from problems.maintenance.data.instance import Instance, Unit
from problems.tables.table import Table

Starts = Mapping[Unit, int]
"""The period in which each unit's outage starts, counted from 0."""


def pictures(instance: Instance, schedule: Table, before: Table | None) -> Iterator[Picture]:
    timeline = _timeline(instance)
    starts, old = _starts(instance, schedule), _starts(instance, before) if before else {}
    outages = _outages(instance, starts)
    kinds = [
        Tasks("window", Tone.QUIET, list(_windows(instance))),
        Tasks("outage", Tone.ALERT, outages),
        moved(_outages(instance, old), outages),
    ]
    caption = f"When each of {counted(len(starts), 'unit')} is out."
    if idle := len(instance.units) - len(starts):
        caption += f" Another {idle:,} {'has' if idle == 1 else 'have'} no outage."
    yield Gantt("Outages", caption, "unit", by_start(outages), kinds, timeline=timeline)
    old = old if len(old) == len(starts) else {}  # the curves of a part would mislead
    yield _reserve(instance, starts, old, timeline)
    if any(unit.crew for unit in instance.units):
        yield _crews(instance, starts, old, timeline)


def outline(instance: Instance, schedule: Table) -> Outline:
    """The outages in the order of their starts. A unit's group stands for who does the work."""
    calendar, windows = instance.calendar, {task.name: task[1:3] for task in _windows(instance)}
    lines = [
        Line(
            unit.name,
            start,
            start + unit.duration,
            uses=[Use(unit.group)] if unit.group else [],
            window=windows.get(unit.name),
            remarks=[
                f"capacity {tidy(unit.capacity)}",
                *[f"crew {tidy(unit.crew)}"] * bool(unit.crew),
            ],
        )
        for unit, start in _starts(instance, schedule).items()
    ]
    lines.sort(key=lambda line: (line.start, line.end))
    days = [(first.date(), calendar.last_day(at + 1)) for at, first in enumerate(calendar.starts)]
    has_days = len(dict(days)) == len(days)  # hours and shifts keep their own names
    return Outline("unit", "group", lines, timeline=_timeline(instance), days=days * has_days)


def _timeline(instance: Instance) -> Timeline:
    calendar, periods = instance.calendar, range(1, len(instance.periods) + 1)
    return Timeline(calendar.noun, [str(calendar.label(period)) for period in periods])


def _starts(instance: Instance, schedule: Table) -> Starts:
    plan, starts = Plan(schedule, "unit"), {}
    for unit in (unit for unit in instance.units if unit.duration):
        with suppress(InputError):
            periods = instance.calendar.periods_in(plan.row(unit.name), "start")
            if len(periods) == 1 and 1 <= periods[0] <= len(instance.periods) + 1:
                starts[unit] = periods[0] - 1
    return starts


def _outages(instance: Instance, starts: Starts) -> list[Task]:
    last = len(instance.periods)
    return [
        Task(unit.name, start, min(start + unit.duration, last), unit.name, _note(instance, unit))
        for unit, start in starts.items()
    ]


def _note(instance: Instance, unit: Unit) -> str:
    label, starts = instance.calendar.label, _window(instance, unit)
    notes = (
        f"capacity {tidy(unit.capacity)}",
        f"crew {tidy(unit.crew)}" if unit.crew else "",
        f"group {unit.group}" if unit.group else "",
        f"may start from {label(starts[0])} to {label(starts[-1])}" if starts else "",
    )
    return ", ".join(filter(None, notes))


def _window(instance: Instance, unit: Unit) -> range:
    """The periods in which a unit may start. The range is empty if the user gave it no window."""
    return instance.starts(unit) if unit.earliest > 1 or unit.latest is not None else range(0)


def _windows(instance: Instance) -> Iterator[Task]:
    for unit in instance.units:
        if unit.duration and (starts := _window(instance, unit)):
            yield Task(unit.name, starts[0] - 1, starts[-1] - 1 + unit.duration, unit.name)


def _taken(instance: Instance, starts: Starts, amount: Callable[[Unit], Decimal]) -> list[Decimal]:
    """For each period, the sum over the units that are out."""
    last = len(instance.periods)
    changes = [Decimal(0)] * (last + 1)
    for unit, start in starts.items():
        changes[start] += amount(unit)
        changes[min(start + unit.duration, last)] -= amount(unit)
    return list(accumulate(changes[:last]))


def _reserve(instance: Instance, starts: Starts, old: Starts, timeline: Timeline) -> Profiles:
    times, installed = range(len(instance.periods) + 1), instance.installed
    loads = [period.load for period in instance.periods]

    def net(starts: Starts) -> list[Decimal]:
        outs = _taken(instance, starts, lambda unit: unit.capacity)
        return [installed - load - out for load, out in zip(loads, outs, strict=True)]

    reserves = net(starts)
    least = min(reserves)
    reserve = Curve("net reserve", Tone.MAIN, times, reserves)
    out = Curve("out", Tone.ALERT, times, _taken(instance, starts, lambda unit: unit.capacity))
    close_up = [reserve, Curve("least reserve", Tone.LIMIT, (0, times[-1]), [least])]
    if old:
        close_up.append(Curve("in the old plan", Tone.BEFORE, times, net(old)))
    tightest = instance.calendar.name(reserves.index(least) + 1)
    return Profiles(
        "Reserve against load",
        f"Of {installed.normalize():,f} installed, at least {least.normalize():,f} is in reserve. "
        f"It is that low {'first ' * (reserves.count(least) > 1)}in {tightest}.",
        [
            Panel("installed capacity", [Curve("load", Tone.QUIET, times, loads), reserve, out]),
            Panel("net reserve, close up", close_up, is_close_up=True),
        ],
        timeline,
    )


def _crews(instance: Instance, starts: Starts, old: Starts, timeline: Timeline) -> Profiles:
    times = range(len(instance.periods) + 1)
    needed = _taken(instance, starts, lambda unit: unit.crew)
    curves = [Curve("needed", Tone.MAIN, times, needed)]
    limits = [period.crew for period in instance.periods]
    if any(limit is not None for limit in limits):
        curves.append(Curve("available", Tone.LIMIT, times, limits))
    if old:
        was = _taken(instance, old, lambda unit: unit.crew)
        curves.append(Curve("in the old plan", Tone.BEFORE, times, was))
    caption = f"The outages need at most {tidy(max(needed))} at a time."
    return Profiles("Crews", caption, [Panel("crew", curves)], timeline)
