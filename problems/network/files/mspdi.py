"""Reads MS Project's XML, whose schema is called MSPDI."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from functools import cache

from problems.calendars.week import MINUTE, seconds_in, usual_shifts
from problems.core.errors import InputError, gathered, require_within
from problems.network.activities import LinkKind
from problems.network.files.documents import Node
from problems.network.files.mspdi_calendars import Calendars
from problems.network.files.mspdi_resources import is_work, resource_of, units_worked
from problems.network.files.plan import Plan, Predecessor, Task, told_apart
from problems.network.sheets.limits import Constraint
from problems.network.tables import MOST_ACTIVITIES

CONSTRAINTS = {
    "": Constraint.AS_SOON_AS_POSSIBLE,
    "0": Constraint.AS_SOON_AS_POSSIBLE,
    "1": Constraint.AS_LATE_AS_POSSIBLE,
    "2": Constraint.MUST_START_ON,
    "3": Constraint.MUST_FINISH_ON,
    "4": Constraint.START_NO_EARLIER_THAN,
    "5": Constraint.START_NO_LATER_THAN,
    "6": Constraint.FINISH_NO_EARLIER_THAN,
    "7": Constraint.FINISH_NO_LATER_THAN,
}
EDITED_CONTOUR = "8"

_KINDS: dict[str, LinkKind] = {"0": "FF", "1": "FS", "": "FS", "2": "SF", "3": "SS"}
_ESTIMATED = 32
"""This is added to the format of a duration that is an estimate."""
_ELAPSED_FORMATS, _PERCENT_FORMATS = (4, 6, 8, 10, 12, 20), (19, 20)
_HOURLY_FORMATS = (3, 4, 5, 6)
_DO_NOT_LEVEL = 1000
_FIXED_DURATION_OR_WORK = ("1", "2")
_BINDING_THE_REST = (Constraint.START_NO_EARLIER_THAN, Constraint.FINISH_NO_LATER_THAN)
_YEARS_AHEAD = 10
_LONGEST_LAG = 100 * 365 * 86_400


def read_mspdi(project: Node) -> Plan:
    return _Reader(project).plan()


def named_tasks(project: Node) -> dict[str, Node]:
    """The tasks by the names that they have as activities: their IDs, or else their UIDs."""
    nodes = [node for node in project.all("Tasks", "Task") if not node.flag("IsNull")]
    require_within(project.place, ("tasks", len(nodes), MOST_ACTIVITIES))
    for key in ("ID", "UID"):
        named = {node.text(key): node for node in nodes}
        if len(named) == len(nodes) and "" not in named:
            return named
    raise InputError(f"{project.place}: each task needs a UID of its own")


def calendars_of(project: Node, tasks: Sequence[Node]) -> tuple[datetime, Calendars]:
    """The project's start, and its calendars for the years around its tasks."""
    moments = [
        moment for node in tasks for name in ("Start", "Finish") if (moment := node.moment(name))
    ]
    start = project.moment("StartDate") or min(moments, default=None)
    if start is None:
        raise project.unexpected("StartDate", "a date")
    years = [moment.year for moment in (start, *moments)]
    first, last = date(min(years) - 1, 1, 1), date(max(years) + _YEARS_AHEAD, 12, 31)
    return start, Calendars(project, first, last)


class _Reader:
    def __init__(self, project: Node) -> None:
        self._project, self._nodes = project, named_tasks(project)
        start, self._calendars = calendars_of(project, [*self._nodes.values()])
        times = self._calendars.usual
        if not any(times.week):
            raise InputError(f"{project.place}: the project's calendar has no working day")
        day = MINUTE * project.whole("MinutesPerDay")
        day = day if day > 0 else seconds_in(usual_shifts(times.week))
        week = MINUTE * max(project.whole("MinutesPerWeek"), 0) or 5 * day
        month = day * (max(project.whole("DaysPerMonth"), 0) or 20)
        self._plan = Plan(start, times, {"days": day, "weeks": week, "months": month})
        self._differs = cache(
            lambda uid: self._calendars.get(uid).differs_from(times, start.date())
        )
        resources = {node.text("UID"): node for node in project.all("Resources", "Resource")}
        self._resources = {uid: node for uid, node in resources.items() if is_work(node)}
        self._names = told_apart({uid: node.text("Name") for uid, node in self._resources.items()})
        self._assignments: dict[str, list[Node]] = defaultdict(list)
        for node in project.all("Assignments", "Assignment"):
            self._assignments[node.text("TaskUID")].append(node)

    def plan(self) -> Plan:
        plan, nodes = self._plan, self._nodes
        tasks = gathered(self._task, nodes)
        by_uid = {nodes[task.activity].text("UID"): task for task in tasks}
        for task, following in zip(tasks, [*tasks[1:], None], strict=False):
            node = nodes[task.activity]
            for link in node.all("PredecessorLink"):
                self._link(task, link, by_uid.get(link.text("PredecessorUID")))
            self._assign(task, node)
            if following and following.level > task.level:
                _make_summary(task)
            elif task.is_active:
                self._fit_duration(task, node)
                self._report_settings(task, node)
        is_whole = tasks and tasks[0].level == 0 and nodes[tasks[0].activity].text("UID") == "0"
        if is_whole and all(task.level for task in tasks[1:]) and not tasks[0].deadline:
            del tasks[0]  # MS Project adds a summary of the whole project, which it hides.
        needed = {name for task in tasks for name in task.units}
        plan.tasks = tasks
        plan.resources = [
            resource_of(self._resources[uid], name)
            for uid, name in self._names.items()
            if name in needed
        ]
        return plan

    def _task(self, activity: str) -> Task:
        node, project_start = self._nodes[activity], self._plan.start
        start, finish = node.moment("Start"), node.moment("Finish")
        duration = node.seconds("Duration")
        if duration is None:
            duration = max(self._plan.work_between(start, finish), 0) if start and finish else 0
        has_begun = node.number("PercentComplete") > 0
        is_over = node.number("PercentComplete") >= 100
        constraint = node.choice("ConstraintType", CONSTRAINTS), node.moment("ConstraintDate")
        return Task(
            activity,
            node.text("Name"),
            max(node.whole("OutlineLevel", node.text("OutlineNumber").count(".") + 1), 0),
            duration,
            start,
            finish,
            actual_start=node.moment("ActualStart") or (start if has_begun else None),
            actual_finish=node.moment("ActualFinish") or (finish if is_over else None),
            earliest=min(project_start, start or project_start),
            deadline=node.moment("Deadline"),
            constraints=[constraint] * (constraint[0] is not Constraint.AS_SOON_AS_POSSIBLE),
            is_manual=node.flag("Manual") or node.flag("ExternalTask"),
            is_active=node.flag("Active", default=True),
            is_hourly=node.whole("DurationFormat") % _ESTIMATED in _HOURLY_FORMATS,
        )

    def _link(self, task: Task, link: Node, earlier: Task | None) -> None:
        if earlier is None:
            self._plan.report("external links", "their predecessors are not here", task.activity)
            return
        kind, amount = link.choice("Type", _KINDS), link.number("LinkLag")
        form = link.whole("LagFormat") % _ESTIMATED
        lag = MINUTE * round(amount / 10)  # MS Project counts tenths of a minute.
        if abs(lag) > _LONGEST_LAG:
            raise link.unexpected("LinkLag", "a lag of under 100 years")
        if lag and form in _ELAPSED_FORMATS and not self._plan.never_pauses:
            cause = "each counts as the working time that it holds now, in the links to"
            self._plan.report("elapsed lags", cause, task.activity)
            since = (earlier.finish if kind[0] == "F" else earlier.start) or self._plan.start
            lag = self._plan.work_between(since, since + timedelta(seconds=lag))
        if form in _PERCENT_FORMATS:
            task.predecessors.append(Predecessor(earlier.activity, kind, percentage=amount))
        else:
            is_hourly = form in _HOURLY_FORMATS
            task.predecessors.append(Predecessor(earlier.activity, kind, lag, is_hourly=is_hourly))

    def _assign(self, task: Task, node: Node) -> None:
        """Work and time tell the units only where the project's calendar alone counts."""
        if not (assignments := self._assignments[node.text("UID")]):
            return
        is_plain = not (task.actual_start or self._irregularities(node, is_longer=False))
        goes_by_work = task.is_manual or node.text("Type") in _FIXED_DURATION_OR_WORK
        for assignment in assignments:
            name = self._names.get(assignment.text("ResourceUID"))
            if not (name and (units := assignment.units("Units"))):
                continue
            first, last = assignment.moment("Start"), assignment.moment("Finish")
            seconds = self._plan.work_between(first, last) if first and last else task.duration
            if is_plain and task.is_active and 0 < seconds < task.duration:
                cause = "these keep each resource to their end, though it works only for a part"
                self._plan.report("short assignments", cause, task.activity)
            task.assign(
                name, units_worked(assignment, seconds) if is_plain and goes_by_work else units
            )

    def _fit_duration(self, task: Task, node: Node) -> None:
        """A task that does not just work through the project's calendar keeps its present span."""
        plan, first = self._plan, task.actual_start or task.start
        last = task.actual_finish or task.finish
        span = plan.work_between(first, last) if first and last and first <= last else None
        is_longer = span is not None and span > task.duration
        causes = [] if task.actual_finish else self._irregularities(node, is_longer=is_longer)
        for topic in causes if task.duration else ():
            cause = "each of these takes the working time that it spans now, wherever it moves"
            plan.report(topic, cause, task.activity)
        if span is not None and (task.actual_start or (causes and task.duration)):
            task.duration = span

    def _irregularities(self, node: Node, *, is_longer: bool) -> list[str]:
        assignments = self._assignments[node.text("UID")]
        resources = (self._resources.get(each.text("ResourceUID")) for each in assignments)
        stop, resume = node.moment("Stop"), node.moment("Resume")
        is_elapsed = node.whole("DurationFormat") % _ESTIMATED in _ELAPSED_FORMATS
        is_split = (stop and resume and self._plan.work_between(stop, resume) > 0) or any(
            each.text("WorkContour") == EDITED_CONTOUR for each in assignments
        )
        found = {
            "elapsed durations": is_elapsed and not self._plan.never_pauses,
            "task calendars": self._differs(node.text("CalendarUID")),
            "resource calendars": not node.flag("IgnoreResourceCalendar")
            and any(each and self._differs(each.text("CalendarUID")) for each in resources),
            "splits": is_longer and is_split,
            "delayed assignments": is_longer
            and any(each.number("Delay") or each.number("LevelingDelay") for each in assignments),
        }
        return [topic for topic, holds in found.items() if holds]

    def _report_settings(self, task: Task, node: Node) -> None:
        if task.actual_start:
            return
        if node.number("LevelingDelay"):
            cause = "an earlier levelling has delayed these, and they may now start sooner"
            self._plan.report("levelling delays", cause, task.activity)
        if node.number("Priority") >= _DO_NOT_LEVEL and task.units:
            cause = "MS Project does not level these, but here they may be delayed"
            self._plan.report("priorities", cause, task.activity)
        is_inserted = node.flag("IsSubproject")
        if is_inserted or node.flag("ExternalTask"):
            cause = "these stand for work in other files, whose rules are not here"
            self._plan.report("other projects", cause, task.activity)


def _make_summary(task: Task) -> None:
    """A summary that has begun has its start, but its other limits still bind the rest of it."""
    task.earliest = task.start if task.is_manual and task.is_active else None
    if task.actual_start:
        task.actual_start = None
        task.constraints = [each for each in task.constraints if each[0] in _BINDING_THE_REST]
