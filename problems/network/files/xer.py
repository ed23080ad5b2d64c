"""Reads one project of an XER file, which Primavera P6 exports."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache

from problems.calendars.week import MINUTE, seconds_in, usual_shifts
from problems.core.errors import InputError, require_within
from problems.formats.choice import choose
from problems.network.activities import LinkKind
from problems.network.files.fields import Fields
from problems.network.files.plan import (
    ALWAYS,
    STANDARD_WEEK,
    Plan,
    Predecessor,
    Resource,
    Supply,
    Task,
    WorkingTimes,
    told_apart,
)
from problems.network.files.xer_tables import working_times
from problems.network.sheets.limits import Constraint
from problems.network.tables import MOST_ACTIVITIES

_KINDS: dict[str, LinkKind] = {"PR_FS": "FS", "PR_SS": "SS", "PR_FF": "FF", "PR_SF": "SF"}
_KINDS |= {f"{name}1": kind for name, kind in _KINDS.items()}
_CONSTRAINTS = {
    "CS_ALAP": Constraint.AS_LATE_AS_POSSIBLE,
    "CS_MSO": Constraint.MUST_START_ON,
    "CS_MANDSTART": Constraint.MUST_START_ON,
    "CS_MSOA": Constraint.START_NO_EARLIER_THAN,
    "CS_MSOB": Constraint.START_NO_LATER_THAN,
    "CS_MEO": Constraint.MUST_FINISH_ON,
    "CS_MANDFIN": Constraint.MUST_FINISH_ON,
    "CS_MEOA": Constraint.FINISH_NO_EARLIER_THAN,
    "CS_MEOB": Constraint.FINISH_NO_LATER_THAN,
}
_SPANNING = ("TT_LOE", "TT_WBS")
"""Levels of effort and WBS summaries take their dates from other activities."""
_MILESTONES = ("TT_Mile", "TT_FinMile")
_MOST_HOURS = 100 * 365 * 24

Tables = Mapping[str, list[Fields]]


def read_xer(tables: Tables, source: str, chosen: str | None) -> Plan:
    """`chosen` is the short name of a project, which is needed if the file exports several."""
    projects = [each for each in tables["PROJECT"] if each.flag("export_flag", default=True)]
    if not (projects := projects or tables["PROJECT"]):
        raise InputError(f"{source}: the file holds no project")
    names = [each.text("proj_short_name") for each in projects]
    return _Reader(tables, projects[choose(names, chosen, source, "activities")]).plan()


class _Reader:
    def __init__(self, tables: Tables, project: Fields) -> None:
        self._tables, self._project = tables, project
        self._records = _by(self._own("TASK"), "task_id")
        require_within(project.place, ("activities", len(self._records), MOST_ACTIVITIES))
        self._calendars = {each.text("clndr_id"): each for each in reversed(tables["CALENDAR"])}
        self._times = cache(self._read_times)
        counts = Counter(record.text("clndr_id") for record in self._records.values())
        usual = max([project.text("clndr_id"), *counts], key=counts.__getitem__)
        start = project.moment("last_recalc_date") or project.moment("plan_start_date")
        if start is None:
            raise project.unexpected("plan_start_date", "a date")
        start = max(start, project.moment("plan_start_date") or start)
        times, name = self._times(usual), project.text("proj_short_name")
        self._plan = Plan(start, times, _lengths(self._calendars.get(usual), times), name)
        self._differs = cache(
            lambda key: (
                key in self._calendars and self._times(key).differs_from(times, start.date())
            )
        )
        self._tasks: dict[str, Task] = {}
        for key in (key for key in counts if not self._has_week(key)):
            cause = "the file has no working week for these, so we take Monday to Friday"
            self._plan.report("missing calendars", cause, key)

    def plan(self) -> Plan:
        self._plan.tasks = [*self._outline()]
        self._link()
        self._assign()
        self._limit_end()
        return self._plan

    def _own(self, table: str) -> list[Fields]:
        key = self._project.text("proj_id")
        return [each for each in self._tables[table] if each.text("proj_id") in (key, "")]

    def _has_week(self, key: str) -> bool:
        own = self._calendars.get(key)
        base = own and self._calendars.get(own.text("base_clndr_id"))
        return any("DaysOfWeek" in each.text("clndr_data") for each in (own, base) if each)

    def _read_times(self, key: str) -> WorkingTimes:
        if key not in self._calendars:
            return WorkingTimes(STANDARD_WEEK, {})
        base = self._calendars.get(self._calendars[key].text("base_clndr_id"))
        return working_times(self._calendars[key], working_times(base, None) if base else None)

    def _outline(self) -> Iterator[Task]:
        """Each element of the WBS that holds work, followed by its activities and its elements."""
        elements = _by(sorted(self._own("PROJWBS"), key=lambda e: e.number("seq_num")), "wbs_id")
        below: dict[str, list[str]] = defaultdict(list)
        for key, element in elements.items():
            parent = element.text("parent_wbs_id")
            below[parent if parent in elements else ""].append(key)
        codes = told_apart({key: each.text("task_code") for key, each in self._records.items()})
        work: dict[str, list[str]] = defaultdict(list)
        for key, record in self._records.items():
            if record.text("task_type") in _SPANNING:
                cause = "these follow other activities, and are left out with their resources"
                self._plan.report("levels of effort", cause, codes[key])
            else:
                work[record.text("wbs_id")].append(key)
        taken, headings = set(codes.values()), list[Task]()
        pending = [(key, "", 1) for key in reversed(below.pop("", []))]
        while pending:
            key, above, level = pending.pop()
            code = f"{above}.{elements[key].text('wbs_short_name')}".strip(".")[-200:]
            name = f"{code} #{key}" if code in taken or not code else code
            taken.add(name)
            headings = [each for each in headings if each.level < level]
            headings.append(Task(name, elements[key].text("wbs_name"), level))
            if key in work:
                yield from headings
                yield from (self._task(each, codes[each], level + 1) for each in work.pop(key))
                headings = []
            pending += [(each, code, level + 1) for each in reversed(below.pop(key, []))]
        yield from (self._task(key, codes[key], 1) for keys in work.values() for key in keys)

    def _task(self, key: str, code: str, level: int) -> Task:
        record, plan = self._records[key], self._plan
        task = self._tasks[key] = Task(code, record.text("task_name"), level)
        task.actual_start = record.moment("act_start_date")
        task.actual_finish = record.moment("act_end_date")
        if record.text("task_type") in _MILESTONES:
            task.actual_start = task.actual_finish = task.actual_finish or task.actual_start
        task.start = task.actual_start or _first(record, "early_start_date", "restart_date")
        task.finish = task.actual_finish or _first(record, "early_end_date", "reend_date")
        task.earliest = max(plan.start, record.moment("external_early_start_date") or plan.start)
        task.duration = _seconds(record, "remain_drtn_hr_cnt", "target_drtn_hr_cnt")
        for suffix in ("", "2"):
            if record.text(f"cstr_type{suffix}"):
                kind = record.choice(f"cstr_type{suffix}", _CONSTRAINTS)
                task.constraints.append((kind, record.moment(f"cstr_date{suffix}")))
        if not task.actual_finish and self._differs(record.text("clndr_id")):
            self._take_span(task, "activity calendars")
        if task.actual_start and task.finish:
            task.duration = max(plan.work_between(task.actual_start, task.finish), 0)
        elif task.actual_start:
            task.duration += max(plan.work_between(task.actual_start, plan.start), 0)
        return task

    def _take_span(self, task: Task, topic: str) -> None:
        cause = "each of these takes the working time that it spans now, wherever it moves"
        self._plan.report(topic, cause, task.activity)
        if task.start and task.finish and task.start <= task.finish:
            task.duration = self._plan.work_between(task.start, task.finish)

    def _limit_end(self) -> None:
        """The project's Must Finish By, which P6 lets a plan miss, with negative float."""
        plan, deadline = self._plan, self._project.moment("plan_end_date")
        finishes = [task.finish for task in self._tasks.values() if task.finish]
        is_missed = deadline and finishes and plan.work_between(deadline, max(finishes)) > 0
        if is_missed:
            cause = "the file's own dates are too late for the Must Finish By of"
            plan.report("missed limits", cause, plan.name)
        else:
            for task in (task for task in plan.tasks if task.level == 1):
                task.deadline = deadline

    def _link(self) -> None:
        plan, options = self._plan, self._own("SCHEDOPTIONS")
        rule = options[0].text("sched_calendar_on_relationship_lag") if options else ""
        for link in self._tables["TASKPRED"]:
            keys = link.text("pred_task_id"), link.text("task_id")
            earlier, later = map(self._tasks.get, keys)
            if not (earlier and later):
                if (own := earlier or later) and not all(key in self._records for key in keys):
                    cause = "these are linked to activities of other projects"
                    plan.report("external links", cause, own.activity)
                continue
            kind, lag = link.choice("pred_type", _KINDS), _seconds(link, "lag_hr_cnt", signed=True)
            if lag and not later.actual_start and (times := self._times_of_lag(rule, *keys)):
                cause = "each counts as the working time that it holds now, in the links to"
                plan.report("lag calendars", cause, later.activity)
                since = (earlier.finish if kind[0] == "F" else earlier.start) or plan.start
                lag = plan.work_between(since, _after(since, lag, times, link))
            later.predecessors.append(Predecessor(earlier.activity, kind, lag))

    def _times_of_lag(self, rule: str, earlier: str, later: str) -> WorkingTimes | None:
        """The calendar by which a lag counts, unless it is the usual one."""
        if rule == "rcal_24Hour":
            return None if self._plan.never_pauses else ALWAYS
        owners = {"rcal_Successor": self._records[later], "rcal_ProjDefault": self._project}
        key = owners.get(rule, self._records[earlier]).text("clndr_id")
        return self._times(key) if self._differs(key) else None

    def _assign(self) -> None:
        records = _by(self._tables["RSRC"], "rsrc_id")
        names = told_apart({key: each.text("rsrc_name") for key, each in records.items()})
        needed: dict[str, None] = {}
        for assignment in self._tables["TASKRSRC"]:
            task, key = self._tasks.get(assignment.text("task_id")), assignment.text("rsrc_id")
            if task is None or task.actual_finish:
                continue
            if key not in records:
                cause = "these need a role, or a resource that the file lacks"
                self._plan.report("roles", cause, task.activity)
            elif records[key].text("rsrc_type") != "RT_Mat":
                field = _filled(assignment, "remain_qty_per_hr", "target_qty_per_hr")
                task.assign(names[key], assignment.units(field))
                needed[key] = None
                kind = self._records[assignment.text("task_id")].text("task_type")
                if kind == "TT_Rsrc" and self._differs(records[key].text("clndr_id")):
                    self._take_span(task, "resource calendars")
        rates = defaultdict(list)
        for rate in self._tables["RSRCRATE"]:
            rates[rate.text("rsrc_id")].append(rate)
        self._plan.resources = [_resource(names[key], rates[key]) for key in needed]


def _by(records: Sequence[Fields], key: str) -> dict[str, Fields]:
    found: dict[str, Fields] = {}
    for record in records:
        if not record.text(key) or found.setdefault(record.text(key), record) is not record:
            raise record.unexpected(key, "a key of its own")
    return found


def _first(record: Fields, *names: str) -> datetime | None:
    return next(filter(None, map(record.moment, names)), None)


def _filled(record: Fields, *names: str) -> str:
    return next(filter(record.text, names), names[0])


def _seconds(record: Fields, *names: str, signed: bool = False) -> int:
    """The hours in the first of these fields that is filled, to the minute."""
    name = _filled(record, *names)
    if not -_MOST_HOURS * signed <= (hours := record.number(name)) <= _MOST_HOURS:
        raise record.unexpected(name, f"hours from {-_MOST_HOURS * signed:,} to {_MOST_HOURS:,}")
    return MINUTE * round(60 * hours)


def _after(since: datetime, lag: int, times: WorkingTimes, link: Fields) -> datetime:
    try:
        return times.calendar(since).end_date(lag)
    except OverflowError:
        raise link.unexpected("lag_hr_cnt", "a lag that ends before the year 9999") from None


def _lengths(calendar: Fields | None, times: WorkingTimes) -> dict[str, int]:
    day, week = seconds_in(usual_shifts(times.week)), sum(map(seconds_in, times.week))
    usual = {"days": day, "weeks": week, "months": 4 * week}
    return {
        unit: (calendar and _seconds(calendar, f"{unit[:-1]}_hr_cnt")) or seconds
        for unit, seconds in usual.items()
    }


def _resource(name: str, rates: Sequence[Fields]) -> Resource:
    """Each limit holds from its date until the next. The first one holds before its date too."""
    steps = sorted(
        (rate.moment("start_date") or datetime.min, rate.units("max_qty_per_hr")) for rate in rates
    )
    first = steps[0][1] if steps else Decimal(1)
    untils = [*(since for since, _ in steps[1:]), None]
    supplies = (
        Supply(since, until, most) for (since, most), until in zip(steps, untils, strict=False)
    )
    return Resource(name, first, tuple(each for each in supplies if each.capacity != first))
