"""Turns the pictures that a problem describes into charts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from islands.reports.charts.axes import TimeAxis
from islands.reports.charts.bars import bars_chart
from islands.reports.charts.chart import Chart
from islands.reports.charts.gantt import gantt_chart
from islands.reports.charts.profiles import profiles_chart
from islands.wall.dates import DateScale, scale_for
from problems.calendars.calendar import Calendar
from problems.core.pictures import Bars, Gantt, Number, Picture, Profiles, Task, Timeline, Tone


def charts_of(
    pictures: Sequence[Picture],
    time_unit: str | None = None,
    calendar: Calendar | None = None,
    frozen_until: Number | None = None,
) -> Iterator[Chart]:
    """Yield a chart for each picture. The Gantt charts share their end and their colours."""
    if calendar:
        pictures = [_within_dates(each, DateScale(calendar.unit, calendar)) for each in pictures]
    gantts = [picture for picture in pictures if isinstance(picture, Gantt)]
    tasks = [task for gantt in gantts for kind in gantt.kinds for task in kind.tasks]
    ends = [gantt.deadline or len(gantt.timeline.labels) for gantt in gantts]
    end = max([0, *ends, *(task.end for task in tasks)])
    names = dict.fromkeys(task.family for task in tasks if task.family)
    families = {name: place for place, name in enumerate(names)}
    times = [0, end, *(time for task in tasks for time in (task.start, task.end))]

    def time_axis(timeline: Timeline) -> TimeAxis:
        return TimeAxis(timeline, scale_for(timeline, time_unit, calendar, times), frozen_until)

    for picture in pictures:
        match picture:
            case Gantt():
                yield gantt_chart(picture, time_axis(picture.timeline), end, families)
            case Profiles():
                yield profiles_chart(picture, time_axis(picture.timeline))
            case Bars():
                yield bars_chart(picture, time_unit)


def _within_dates(picture: Picture, scale: DateScale) -> Picture:
    """Leave out the positions in an old plan that are too far off to have a date."""
    if not isinstance(picture, Gantt):
        return picture
    kinds = [
        kind._replace(tasks=[task for task in kind.tasks if scale.can_show(task.end)])
        if kind.tone is Tone.BEFORE
        else kind
        for kind in picture.kinds
    ]
    return replace(picture, kinds=kinds)


def with_names(picture: Picture, noun: str, names: Mapping[str, str]) -> Picture:
    """Add the user's names to the keys of a Gantt chart's lanes, or else to its tooltips."""
    if not names or not isinstance(picture, Gantt):
        return picture

    def titled(key: str) -> str:
        return f"{key} {names[key]}" if key in names and picture.noun == noun else key

    def named(task: Task) -> Task:
        if picture.noun == noun:
            return task._replace(lane=titled(task.lane), name=titled(task.name))
        return task._replace(note=", ".join(filter(None, [names.get(task.name), task.note])))

    kinds = [kind._replace(tasks=[*map(named, kind.tasks)]) for kind in picture.kinds]
    return replace(picture, lanes=[*map(titled, picture.lanes)], kinds=kinds)
