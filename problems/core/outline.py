"""A schedule as a planner lists it: a line for each piece of work, under its summaries.

Like a picture it is plain data. The report and the workbook draw it.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from problems.core.amounts import exactly
from problems.core.checking import LARGEST_TIME, start_of
from problems.core.pictures import NUMBERS, Number, Timeline
from problems.tables.table import Record, Table


class Use(NamedTuple):
    """So much of a resource, or a machine."""

    name: str
    amount: Number = 1


class Arrow(NamedTuple):
    """A link from the line whose key is `source`."""

    source: str
    kind: str = "FS"
    lag: Number = 0


class Line(NamedTuple):
    key: str
    """The name in the schedule's first column."""
    start: Number
    end: Number
    operation: int | None = None
    level: int = 0
    """The number of summaries over it. A summary is followed by all that it holds."""
    is_summary: bool = False
    uses: Sequence[Use] = ()
    arrows: Sequence[Arrow] = ()
    earliest: Number | None = None
    due: Number | None = None
    window: tuple[Number, Number] | None = None
    """The span within which it could lie."""
    remarks: Sequence[str] = ()
    """Words such as `BEGUN` and 'mode 2'."""

    @property
    def lateness(self) -> Number:
        return 0 if self.due is None else max(self.end - self.due, 0)


BEGUN, FIXED, CRITICAL = "begun", "fixed", "critical"


@dataclass(frozen=True)
class Outline:
    noun: str
    """What a key names, such as 'activity' or 'job'."""
    doer: str
    """What a `Use` names, such as 'resource' or 'machine'."""
    lines: Sequence[Line]
    deadline: Number | None = None
    timeline: Timeline = NUMBERS
    days: Sequence[tuple[date, date]] = ()
    """The first and the last day of each of the timeline's periods, if they are dated."""
    is_main: bool = False
    """Whether it is the first thing to see of a schedule, as it is for a project."""


class Delivery(NamedTuple):
    due: Number | None
    transfer: Number = 0
    """The time from the end of the last operation until the job is complete."""


@exactly
def shop_outline(schedule: Table, deliveries: Mapping[str, Delivery]) -> Outline | None:
    """The jobs in the order of their starts, each over its operations if it has several."""
    if not {"start", "end", "machine"} <= {*schedule.columns}:
        return None
    noun, routes = schedule.columns[0], defaultdict(list)
    for record in schedule.records((noun,), quiet=True):
        routes[record.text(noun)].append(_operation(record.text(noun), record))
    jobs = []
    for name, route in routes.items():
        route.sort(key=lambda line: line.operation or 0)
        due, transfer = deliveries.get(name, Delivery(None))
        if len(route) == 1 and not transfer:
            jobs.append([route[0]._replace(level=0, due=due)])
        else:
            job = Line(name, route[0].start, route[-1].end + transfer, is_summary=True, due=due)
            jobs.append([job, *route])
    jobs.sort(key=lambda lines: (lines[0].start, lines[0].end))
    return Outline(noun, "machine", [line for lines in jobs for line in lines])


def _operation(name: str, record: Record) -> Line:
    end: Decimal = record.amount("end", -LARGEST_TIME, LARGEST_TIME)
    station = f" ({record.text('station')})" if record.text("station") else ""
    position = record.whole("operation") if record.text("operation") else None
    return Line(
        name, start_of(record), end, position, 1, uses=[Use(record.text("machine") + station)]
    )
