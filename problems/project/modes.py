"""Finds the modes that a schedule can use, and refuses an instance that leaves an activity none."""

from decimal import Decimal

from problems.core.amounts import exactly, tidy
from problems.core.errors import InputError
from problems.network.activities import Mode
from problems.project.data.instance import Instance

Usable = list[dict[int, Mode]]
"""For each node of the graph, its usable modes by their numbers."""


@exactly
def usable_modes(instance: Instance) -> Usable:
    """The modes that fit each renewable capacity, and each budget if the others use least."""
    usable = [_fitting(instance, node) for node in range(len(instance.graph.nodes))]
    count = None
    while count != (count := sum(map(len, usable))):
        for resource in instance.resources(renewable=False):
            usable = _affordable(instance, usable, resource)
    return usable


def durations_of(usable: Usable) -> list[list[int]]:
    return [[mode.duration for mode in modes.values()] for modes in usable]


def shortest_durations(usable: Usable) -> list[int]:
    return [min(mode.duration for mode in modes.values()) for modes in usable]


def _fitting(instance: Instance, node: int) -> dict[int, Mode]:
    modes, resources = instance.graph.modes[node], instance.network.resources
    fitting, faults = {}, []
    for number, mode in modes.items():
        for resource, capacity, demand in zip(
            resources, instance.capacities, mode.demands, strict=True
        ):
            if demand > capacity and (mode.duration or not resource.renewable):
                subject = f"mode {number}" if len(modes) > 1 else "it"
                faults.append(
                    f"{subject} needs {tidy(demand)} of {resource.name}, "
                    f"whose capacity is {tidy(capacity)}"
                )
                break
        else:
            fitting[number] = mode
    if not fitting:
        raise InputError(f"activity {instance.graph.chain([node])} cannot run: {'; '.join(faults)}")
    return fitting


def _affordable(instance: Instance, usable: Usable, resource: int) -> Usable:
    least = [min(mode.demands[resource] for mode in modes.values()) for modes in usable]
    capacity, needed = instance.left_of(resource), sum(least, Decimal(0))
    if needed > capacity:
        has = "the work that has begun leaves" if instance.network.begun else "its capacity is"
        raise InputError(
            f"the activities need at least {tidy(needed)} of "
            f"{instance.network.resources[resource].name} in all, "
            f"and {has} {tidy(capacity)}"
        )
    return [
        {
            at: mode
            for at, mode in modes.items()
            if mode.demands[resource] - own <= capacity - needed
        }
        for modes, own in zip(usable, least, strict=True)
    ]
