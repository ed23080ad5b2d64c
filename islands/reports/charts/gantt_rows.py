"""Assigns a Gantt chart's tasks to rows, packing or merging them if there are too many."""

import heapq
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from problems.core.pictures import Gantt, Number, Task, Tasks, Tone

MOST_LANES = 80
_MOST_TASKS = 60_000
_COLUMNS = 1000  # tasks closer than the chart's width divided by this are merged


class Rows(NamedTuple):
    kinds: Sequence[Tasks]
    """The kinds of task, each of which has at least one task."""
    places: Mapping[str, int]
    """The row of each lane."""
    names: Sequence[str]
    """The names of the rows. It is empty if lanes share rows."""
    is_list: bool
    """Whether each lane holds one task and is named after it."""
    remark: str = ""

    @property
    def number(self) -> int:
        return max(self.places.values(), default=0) + 1


def fit_rows(gantt: Gantt, end: Number) -> Rows:
    kinds = [kind for kind in gantt.kinds if kind.tasks]
    work = [kind for kind in kinds if kind.tone not in (Tone.QUIET, Tone.BEFORE)]
    named = [task.name == task.lane for kind in work for task in kind.tasks]
    is_list = all(named) and len(named) == len(gantt.lanes)
    if is_list and len(gantt.lanes) > MOST_LANES:
        moved = {task.lane for kind in kinds if kind.tone is Tone.BEFORE for task in kind.tasks}
        rows = _packed(work, moved)
        hidden = "".join(f" No {each.name} is drawn." for each in kinds if each.tone is Tone.QUIET)
        return rows._replace(remark=rows.remark + hidden)
    places = {lane: place for place, lane in enumerate(gantt.lanes)}
    if (count := sum(len(kind.tasks) for kind in kinds)) <= _MOST_TASKS:
        return Rows(kinds, places, gantt.lanes, is_list)
    merged = [_merged(kind, float(end) / _COLUMNS) for kind in kinds]
    remark = f"Here its {count:,} bars are too many for that: those that nearly touch are merged."
    return Rows(merged, places, gantt.lanes, is_list, remark)


def _packed(kinds: Sequence[Tasks], moved: set[str]) -> Rows:
    """Put each task in the highest row that is free at its start."""
    tasks = sorted((task for kind in kinds for task in kind.tasks), key=lambda task: task[1:3])
    places: dict[str, int] = {}
    free, taken = list[int](), list[tuple[Number, int]]()
    for task in tasks:
        while taken and taken[0][0] <= task.start:
            heapq.heappush(free, heapq.heappop(taken)[1])
        places[task.lane] = heapq.heappop(free) if free else len(taken)
        heapq.heappush(taken, (task.end, places[task.lane]))
    stayed = (
        kind._replace(tasks=[task for task in kind.tasks if task.lane not in moved])
        for kind in kinds
    )
    shown = [*stayed, Tasks("moved", Tone.BEFORE, [task for task in tasks if task.lane in moved])]
    remark = f"The {len(tasks):,} bars share rows: zoom in for their names."
    return Rows([kind for kind in shown if kind.tasks], places, (), True, remark)


def _merged(kind: Tasks, gap: float) -> Tasks:
    stretches: list[Task] = []
    for task in sorted(kind.tasks):
        last = stretches[-1] if stretches else None
        if last and last.lane == task.lane and task.start - last.end < gap:
            stretches[-1] = last._replace(end=max(last.end, task.end))
        else:
            stretches.append(Task(task.lane, task.start, task.end, name=""))
    return kind._replace(tasks=stretches)
