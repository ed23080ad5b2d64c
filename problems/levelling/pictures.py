"""Charts the activities within their float, and each resource's demand before and after."""

from collections.abc import Iterator

from problems.core.pictures import (
    PERIODS,
    Gantt,
    Panel,
    Picture,
    Profiles,
    Task,
    Tasks,
    Tone,
    by_start,
    moved,
)
from problems.levelling.data.instance import Instance
from problems.network.pictures import assignments_in, curve, demand, tasks_of
from problems.tables.table import Table


def pictures(instance: Instance, schedule: Table, before: Table | None) -> Iterator[Picture]:
    network, deadline = instance.network, instance.deadline
    assignments, old = assignments_in(network, schedule), assignments_in(network, before)
    tasks = tasks_of(network, assignments)
    windows = {
        name: Task(name, network.time(earliest), network.time(latest + modes[0].duration), name)
        for index, (earliest, latest) in instance.floats.items()
        for name, modes, *_ in [network.activities[index]]
        if earliest < latest
    }
    kinds = [
        Tasks("float", Tone.QUIET, list(windows.values())),
        Tasks("activity", Tone.MAIN, [task for task in tasks if task.lane in windows]),
        Tasks("critical", Tone.ALERT, [task for task in tasks if task.lane not in windows]),
        moved(tasks_of(network, old), tasks),
    ]
    caption = "Critical ones have no float, so they cannot move."
    yield Gantt(
        "Activities", caption, "activity", by_start(tasks), kinds, network.time(deadline), PERIODS
    )

    if not instance.levelled:
        return
    earliest = instance.at_earliest
    is_whole = len(old) == len(assignments)  # the curve of a part would mislead
    called, compared = ("in the old plan", old) if is_whole else ("at earliest starts", earliest)
    panels = [
        Panel(
            network.resources[resource].name,
            [
                curve(network, "levelled", Tone.MAIN, demand(assignments, resource, deadline)),
                curve(network, called, Tone.BEFORE, demand(compared, resource, deadline)),
            ],
        )
        for resource in instance.levelled
    ]
    caption = f"The demand in each period, against what it would be {called}."
    yield Profiles("Resources, before and after", caption, panels, PERIODS)
