"""Writes a schedule back into the MS Project XML that its plan came from.

All that the file holds is kept. Each task that has yet to begin gets its new dates, and the
constraint 'start no earlier than', without which MS Project would move it back.
"""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from xml.etree.ElementTree import tostring

from problems.calendars.calendar import Calendar, Interval
from problems.calendars.week import MINUTE
from problems.core.errors import InputError
from problems.network.files.documents import Node, parse_document, without_collection
from problems.network.files.editing import put, update
from problems.network.files.mspdi import CONSTRAINTS, EDITED_CONTOUR, calendars_of, named_tasks
from problems.network.files.mspdi_calendar_export import update_calendar
from problems.network.files.mspdi_resources import is_work
from problems.network.files.unpacking import ATTACHMENT
from problems.network.sheets.limits import Constraint
from problems.tables.table import Table

_OUTDATED = ("LateStart", "LateFinish", "FreeSlack", "TotalSlack", "StartSlack", "FinishSlack")
_REMAINING_WORK = "1"
_HOLDING = "4"
_WORKS = ("Work", "RegularWork", "RemainingWork")
_NAMESPACE = "http://schemas.microsoft.com/project"


@without_collection()
def repack(attachments: Mapping[str, bytes], schedule: Table, calendar: Calendar) -> bytes:
    project = parse_document(attachments[ATTACHMENT], ATTACHMENT)
    root, space = project.element, project.space
    for element in root.iter():
        element.tag = element.tag.removeprefix(space)
    root.set("xmlns", space[1:-1] or _NAMESPACE)
    _Writer(Node(root, ATTACHMENT), calendar).write(schedule)
    declaration = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    text = tostring(root, "unicode").replace("\r", "&#13;")  # A parser would drop a bare one.
    return declaration + text.encode() + b"\n"


class _Writer:
    def __init__(self, project: Node, calendar: Calendar) -> None:
        self._project, self._calendar, self._tasks = project, calendar, named_tasks(project)
        self._start, self._calendars = calendars_of(project, [*self._tasks.values()])
        self._old = self._calendars.usual.calendar(self._start)
        day = MINUTE * project.whole("MinutesPerDay")
        self._has_other_days = day > 0 and day != calendar.lengths["days"]
        resources = project.all("Resources", "Resource")
        self._consumed = {node.text("UID") for node in resources if not is_work(node)}
        self._assignments: dict[str, list[Node]] = {}
        for node in project.all("Assignments", "Assignment"):
            self._assignments.setdefault(node.text("TaskUID"), []).append(node)

    def write(self, schedule: Table) -> None:
        places = [schedule.columns.index(name) for name in ("activity", "start", "end")]
        rows = ([str(row[at]) for at in places] for row in schedule.rows)
        times = {name: (Decimal(start), Decimal(end)) for name, start, end in rows}
        starts, ends = zip(*times.values(), strict=True)
        nodes, whole = [*self._tasks.values()], (min(starts), max(ends))
        old_begin = min([self._start, *filter(None, (node.moment("Start") for node in nodes))])
        for (name, node), following in zip(self._tasks.items(), [*nodes[1:], None], strict=True):
            level = node.whole("OutlineLevel")
            if following and following.whole("OutlineLevel") > level:
                if name in times or level == 0:
                    self._put_dates(node, *times.get(name, whole), is_summary=True)
            elif name in times and not (
                node.moment("ActualStart") or node.number("PercentComplete")
            ):
                self._move(node, *times[name])
        span = self._calendar.span(*whole)
        update(self._project.element, FinishDate=span[1], ScheduleFromStart=1)
        if span[0] < old_begin:
            update(self._project.element, StartDate=span[0])
        update_calendar(self._project, self._calendars, self._calendar, span)

    def _move(self, task: Node, start: Decimal, end: Decimal) -> None:
        old_start, old_finish = task.moment("Start"), task.moment("Finish")
        if self._has_other_days and (old_length := task.seconds("Duration")):
            self._stretch_work(task, self._calendar.seconds(end - start) / old_length)
        span = self._put_dates(task, start, end, is_summary=False)
        update(task.element, LevelingDelay=0, Stop=None, Resume=None)
        self._hold(task, span[0], self._calendar.seconds(end - start))
        if span != (old_start, old_finish):
            for assignment in self._assignments.get(task.text("UID"), ()):
                self._move_assignment(assignment, old_start, span)

    def _stretch_work(self, task: Node, factor: float) -> None:
        """Longer days hold more work. MS Project would else shorten the task to its old work."""
        assignments = self._assignments.get(task.text("UID"), ())
        working = (each for each in assignments if each.text("ResourceUID") not in self._consumed)
        for node in (task, *working):
            for name in _WORKS:
                with suppress(InputError):  # What we cannot read stays as it is.
                    work = timedelta(seconds=factor * (node.seconds(name) or 0))
                    update(node.element, **{name: work})

    def _put_dates(self, task: Node, start: Decimal, end: Decimal, *, is_summary: bool) -> Interval:
        calendar = self._calendar
        first, last = calendar.span(start, end)
        for name, moment in (("Start", first), ("Finish", last)):
            put(task.element, name, moment)
            update(task.element, **{f"Early{name}": moment, f"Manual{name}": moment})
        update(task.element, **dict.fromkeys(_OUTDATED))
        if is_summary or self._has_other_days:
            length = timedelta(seconds=calendar.seconds(end - start))
            update(task.element, Duration=length, ManualDuration=length)
            if not task.text("ActualStart"):
                update(task.element, RemainingDuration=length)
        return first, last

    def _hold(self, task: Node, start: datetime, seconds: int) -> None:
        """A task has one constraint. One that says 'no later than' lives on as its deadline."""
        kind, when = task.choice("ConstraintType", CONSTRAINTS), task.moment("ConstraintDate")
        edge = self._calendar.seconds_until(start) + seconds * kind.is_on_finish
        if when and kind in (Constraint.MUST_START_ON, Constraint.MUST_FINISH_ON):
            if self._calendar.seconds_until(when) == edge:
                return
        if when and kind is Constraint.START_NO_LATER_THAN:
            when = self._calendar.end_date(self._time(self._calendar.seconds_until(when) + seconds))
        if when and kind in (Constraint.START_NO_LATER_THAN, Constraint.FINISH_NO_LATER_THAN):
            put(task.element, "Deadline", min(when, task.moment("Deadline") or when))
        put(task.element, "ConstraintType", _HOLDING)
        put(task.element, "ConstraintDate", start)

    def _move_assignment(
        self, assignment: Node, old_start: datetime | None, span: Interval
    ) -> None:
        """Work that was spread over days by hand moves along. MS Project spreads the rest anew."""

        def moved(node: Node) -> Interval:
            first, last = node.moment("Start"), node.moment("Finish")
            if not (old_start and first and last):
                return span
            shift = self._calendar.seconds_until(span[0]) - self._old.seconds_until(old_start)
            times = (self._time(self._old.seconds_until(each) + shift) for each in (first, last))
            first, last = (min(max(each, span[0]), span[1]) for each in self._calendar.span(*times))
            return first, last

        first, last = span if self._has_other_days else moved(assignment)
        update(assignment.element, Start=first, Finish=last, Stop=None, Resume=None)
        for part in assignment.all("TimephasedData"):
            if part.text("Type") == _REMAINING_WORK:
                if assignment.text("WorkContour") == EDITED_CONTOUR:
                    update(part.element, **dict(zip(("Start", "Finish"), moved(part), strict=True)))
                else:
                    assignment.element.remove(part.element)

    def _time(self, seconds: int) -> Decimal:
        return self._calendar.length(seconds, "seconds")
