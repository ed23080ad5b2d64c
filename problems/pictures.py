"""What a problem shows of a schedule, as plain data. How it looks is left to the report.

All text is shown as it stands, so users' names need no care here.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from itertools import accumulate
from string import digits
from typing import NamedTuple

Number = Decimal | int


class Tone(Enum):
    MAIN = auto()
    SOFT = auto()
    """A lesser kind of the main thing."""
    ALERT = auto()
    QUIET = auto()
    """The background: a window, a setup, the load."""
    BEFORE = auto()
    """What the schedule is compared with."""
    LIMIT = auto()


class Timeline(NamedTuple):
    """What times mean. By default they are numbers, in the unit of the instance."""

    noun: str = ""
    labels: Sequence[str] = ()
    """If periods have names: that of the one from time 0 to 1, of the next, and so on."""


NUMBERS, PERIODS = Timeline(), Timeline("period")


class Task(NamedTuple):
    lane: str
    start: Number
    end: Number
    name: str
    note: str = ""
    family: str = ""
    """Tasks of one family, such as a job's operations, share a colour."""


class Tasks(NamedTuple):
    name: str
    tone: Tone
    tasks: Sequence[Task]


class Curve(NamedTuple):
    """Each level holds from one time to the next, so there is one time more than levels.

    A line is broken off where its level is None.
    """

    name: str
    tone: Tone
    times: Sequence[Number]
    levels: Sequence[Number | None]


class Panel(NamedTuple):
    """Curves are stacked as areas, but those of a `LIMIT` or of `BEFORE` are lines.

    The stacked ones have the same times.
    """

    name: str
    curves: Sequence[Curve]
    is_close_up: bool = False
    """If so, its scale need not reach zero."""


class Series(NamedTuple):
    name: str
    tone: Tone
    values: Sequence[Number]


@dataclass(frozen=True)
class Gantt:
    title: str
    caption: str
    noun: str
    """What a lane is: 'machine'."""
    lanes: Sequence[str]
    """From the top."""
    kinds: Sequence[Tasks]
    """Later ones are drawn over earlier ones."""
    deadline: Number | None = None
    timeline: Timeline = NUMBERS


@dataclass(frozen=True)
class Profiles:
    """Amounts over time, in panels one above the other."""

    title: str
    caption: str
    panels: Sequence[Panel]
    timeline: Timeline = NUMBERS


@dataclass(frozen=True)
class Bars:
    """A bar for each name, in which the series are stacked."""

    title: str
    caption: str
    names: Sequence[str]
    series: Sequence[Series]
    quantity: str = ""
    """What the values count, if it is not time."""


Picture = Gantt | Profiles | Bars


def moved(before: Iterable[Task], after: Iterable[Task]) -> Tasks:
    """Where the tasks that have moved were in the plan that a run started from."""
    kept = {task[:4] for task in after}
    return Tasks("in the old plan", Tone.BEFORE, [task for task in before if task[:4] not in kept])


def by_start(tasks: Iterable[Task]) -> list[str]:
    """The lanes, in the order in which their work begins."""
    ordered = sorted(tasks, key=lambda task: (task.start, task.end))
    return list(dict.fromkeys(task.lane for task in ordered))


def by_number(names: Iterable[str]) -> list[str]:
    """Each once: M1, M2, M10 if they differ only in a number, and else as they come."""
    unique = list(dict.fromkeys(names))
    is_numbered = len({name.rstrip(digits) for name in unique}) == 1
    return sorted(unique, key=lambda name: (len(name), name)) if is_numbered else unique


def steps(
    uses: Iterable[tuple[Number, Number, Decimal]], end: Number
) -> tuple[list[Number], list[Decimal]]:
    """The times and levels of a curve from 0 to `end`, which sums amounts from starts to ends."""
    changes: dict[Number, Decimal] = defaultdict(Decimal, {0: Decimal(0), end: Decimal(0)})
    for first, last, amount in uses:
        if amount:
            changes[first] += amount
            changes[last] -= amount
    times = sorted(changes)
    return times, list(accumulate(changes[time] for time in times[:-1]))


def use_of_time(title: str, lanes: Sequence[str], kinds: Sequence[Tasks], end: Number = 0) -> Bars:
    """The share of its time that each lane spends on each kind, up to `end` or the last task's."""
    length = max([end, *(task.end for kind in kinds for task in kind.tasks)]) or 1
    series = []
    for name, tone, tasks in kinds:
        busy = dict.fromkeys(lanes, Decimal(0))
        for task in tasks:
            busy[task.lane] += task.end - task.start
        series.append(Series(name, tone, [round(100 * time / length, 2) for time in busy.values()]))
    return Bars(title, "The rest of the time is idle.", lanes, series, "% of the time")


def lateness(title: str, caption: str, delays: Iterable[tuple[str, Decimal]]) -> Bars:
    """A bar for each name: below zero if it is early, above if it is late.

    A count of each kind completes the caption.
    """
    names, amounts = zip(*delays, strict=True)
    early = Series("early", Tone.SOFT, [min(amount, 0) for amount in amounts])
    late = Series("late", Tone.ALERT, [max(amount, 0) for amount in amounts])
    counts = Counter("late" if each > 0 else "early" if each else "on time" for each in amounts)
    tally = ", ".join(f"{count:,} {word}" for word, count in sorted(counts.items()))
    return Bars(title, f"{caption}: {tally}.", names, [early, late])
