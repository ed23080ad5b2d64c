"""The charts that `project` and `levelling` share: activities, and their demand for a resource."""

from collections.abc import Mapping

from problems.core.amounts import tidy
from problems.core.pictures import Curve, Task, Tone, steps
from problems.core.replanning import Plan
from problems.network.activities import Assignment, Network
from problems.tables.table import Table

Assignments = Mapping[int, Assignment]
"""The start and mode of each activity, by its index."""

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
        tasks.append(Task(name, assignment.start, assignment.end, name, note))
    return tasks


def demand(name: str, tone: Tone, assignments: Assignments, resource: int, end: int) -> Curve:
    uses = ((each.start, each.end, each.mode.demands[resource]) for each in assignments.values())
    return Curve(name, tone, *steps(uses, end))
