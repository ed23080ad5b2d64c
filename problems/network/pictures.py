"""The charts that `project` and `levelling` share: activities, and their demand for a resource."""

from collections.abc import Mapping, Sequence

from problems.core.amounts import tidy
from problems.core.pictures import Curve, Number, Task, Tone, steps
from problems.core.replanning import Plan
from problems.network.activities import Assignment, Network, Resource
from problems.tables.table import Table

Assignments = Mapping[int, Assignment]
"""The start and mode of each activity, by its index."""

Steps = tuple[Sequence[Number], Sequence[Number]]
"""The periods in which a level changes, and the levels between them."""

_MOST_NOTED = 6


def assignments_in(network: Network, schedule: Table | None) -> Assignments:
    """The start and mode of each activity whose row in the schedule makes sense."""
    if schedule is None:
        return {}
    plan, assignments = Plan(schedule, "activity"), {}
    for index, (name, modes, *_) in enumerate(network.activities):
        start, mode = plan.number("start", name), plan.number("mode", name) if modes[1:] else 1
        if modes and start is not None and mode is not None and 1 <= mode <= len(modes):
            assignments[index] = Assignment(int(network.periods(start)), modes[int(mode) - 1])
    return assignments


def tasks_of(network: Network, assignments: Assignments) -> list[Task]:
    tasks = []
    for index, assignment in assignments.items():
        name, modes, *_ = network.activities[index]
        notes = [f"mode {modes.index(assignment.mode) + 1}"] if modes[1:] else []
        demands = zip(network.resources, assignment.mode.demands, strict=True)
        notes += [f"{resource.name} {tidy(demand)}" for resource, demand in demands if demand]
        note = ", ".join(notes[:_MOST_NOTED]) + ", …" * (len(notes) > _MOST_NOTED)
        start, end = network.time(assignment.start), network.time(assignment.end)
        tasks.append(Task(name, start, end, name, note))
    return tasks


def demand(assignments: Assignments, resource: int, end: int) -> Steps:
    uses = ((each.start, each.end, each.mode.demands[resource]) for each in assignments.values())
    return steps(uses, end)


def capacity(resource: Resource, end: int) -> Steps:
    changes = [change for change in resource.capacities() if change[0] < end or not change[0]]
    return [*(time for time, _ in changes), end], [level for _, level in changes]


def curve(network: Network, name: str, tone: Tone, periods: Steps) -> Curve:
    """A curve in the user's unit of time, from one in periods."""
    times, levels = periods
    return Curve(name, tone, [network.time(int(time)) for time in times], levels)
