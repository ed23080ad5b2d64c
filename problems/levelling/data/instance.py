"""The instance of `levelling`: a network with one mode for each activity, and a deadline."""

import logging
import math
from dataclasses import dataclass, replace
from functools import cached_property

from problems.core.amounts import EXACT_BELOW, LARGEST_AMOUNT, exactly, scale_of
from problems.core.errors import InputError, require_within
from problems.network import tables as network_tables
from problems.network.activities import Assignment, Mode, Network
from problems.network.graph import graph_of
from problems.network.paths import Paths
from problems.tables.table import Tables

log = logging.getLogger("islands")


@dataclass(frozen=True)
class Instance:
    network: Network
    deadline: int
    """In periods, as all times here are."""

    @cached_property
    def paths(self) -> Paths:
        return Paths.of(graph_of(self.network))

    @cached_property
    def tied_paths(self) -> Paths:
        """The paths that the search keeps to, on which a summary starts with one given activity."""
        return self.paths.tied()

    @cached_property
    def _begun(self) -> list[Assignment]:
        """The work that has begun, without what it did before time 0."""
        return [
            Assignment(max(start, 0), Mode(duration + min(start, 0), demands))
            for start, (duration, demands) in self.network.begun.values()
            if start + duration > 0
        ]

    @cached_property
    def modes(self) -> list[Mode]:
        """The mode of each node of the graph, and then of the work that has begun."""
        return [*(modes[1] for modes in self.paths.graph.modes), *(at.mode for at in self._begun)]

    @cached_property
    def durations(self) -> list[int]:
        return [mode.duration for mode in self.modes]

    @cached_property
    def earliest(self) -> list[int]:
        return self.paths.heads + [each.start for each in self._begun]

    @cached_property
    def latest(self) -> list[int]:
        return self.tied_paths.latest(self.deadline) + [each.start for each in self._begun]

    @cached_property
    def latest_of_any(self) -> list[int]:
        """The latest starts, whichever activity a summary starts with. They serve the bounds."""
        if self.tied_paths is self.paths:
            return self.latest
        return self.paths.latest(self.deadline) + [each.start for each in self._begun]

    @cached_property
    def floats(self) -> dict[int, tuple[int, int]]:
        """The earliest and the latest start of all work, by the index of its activity."""
        nodes = self.paths.graph.work.items()
        floats = {index: (self.earliest[node], self.latest[node]) for index, node in nodes}
        floats |= {index: (each.start, each.start) for index, each in self.network.begun.items()}
        return dict(sorted(floats.items()))

    @cached_property
    def at_earliest(self) -> dict[int, Assignment]:
        activities = self.network.activities
        floats = self.floats.items()
        return {at: Assignment(start, activities[at].modes[0]) for at, (start, _) in floats}

    @cached_property
    def levelled(self) -> list[int]:
        """The resources that have a demand in each period: the renewable ones."""
        return [at for at, resource in enumerate(self.network.resources) if resource.renewable]

    @cached_property
    def scale(self) -> int:
        return scale_of({mode.demands[at] for mode in self.modes for at in self.levelled})

    def whole_demands(self, resource: int) -> list[int]:
        """Each activity's demand for a resource, multiplied by `scale` to be a whole number."""
        return [int(mode.demands[resource] * self.scale) for mode in self.modes]


@exactly
def read(tables: Tables, deadline: float | None) -> Instance:
    network = replace(network_tables.read(tables, with_capacities=False), calendar=tables.calendar)
    source = tables.require("activities").source
    for name, modes, *_ in network.activities:
        if len(modes) > 1:
            raise InputError(
                f"{source}: activity {name} has {len(modes)} modes, and levelling takes one"
            )
    if deadline is None:
        instance = Instance(network, Paths.of(graph_of(network)).length)
    else:
        instance = Instance(network, math.floor(network.periods(deadline)))
    require_within(source, ("periods", instance.deadline, LARGEST_AMOUNT))
    if not instance.levelled:
        cause = "no column has a renewable resource's demands, so all starts as early as it can"
        log.warning("%s: nothing to level: %s", source, cause)
    _check_work(instance, source)
    return instance


def _check_work(instance: Instance, source: str) -> None:
    for resource in instance.levelled:
        work = sum(mode.duration * mode.demands[resource] for mode in instance.modes)
        if work * instance.scale >= EXACT_BELOW:
            raise InputError(
                f"{source}: the total work on '{instance.network.resources[resource].name}' "
                "has over 15 digits: round off decimals, or use a larger unit"
            )
