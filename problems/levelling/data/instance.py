"""The instance of `levelling`: a network with one mode for each activity, and a deadline."""

from dataclasses import dataclass
from functools import cached_property

from problems.core.amounts import EXACT_BELOW, exactly, scale_of
from problems.core.errors import InputError
from problems.network import tables as network_tables
from problems.network.activities import Mode, Network
from problems.tables.table import Tables

MOST_CELLS = 2_000_000
MOST_STARTS = 100_000_000


@dataclass(frozen=True)
class Instance:
    network: Network
    deadline: int

    @cached_property
    def modes(self) -> list[Mode]:
        return [activity.modes[0] for activity in self.network.activities]

    @cached_property
    def durations(self) -> list[int]:
        return [mode.duration for mode in self.modes]

    @cached_property
    def earliest(self) -> list[int]:
        return self.network.heads(self.durations)

    @cached_property
    def latest(self) -> list[int]:
        tails = zip(self.network.tails(self.durations), self.durations, strict=True)
        return [self.deadline - tail - duration for tail, duration in tails]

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
def read(tables: Tables, deadline: int | None) -> Instance:
    network = network_tables.read(tables, with_capacities=False)
    source = tables.require("activities").source
    for name, modes, *_ in network.activities:
        if len(modes) > 1:
            raise InputError(
                f"{source}: activity {name} has {len(modes)} modes, and levelling takes one"
            )
    if deadline is None:
        deadline = network.length([activity.modes[0].duration for activity in network.activities])
    instance = Instance(network, deadline)
    if not instance.levelled:
        raise InputError(
            f"{source}: nothing to level: no column has a renewable resource's demands"
        )
    _check_size(instance, source)
    return instance


def _check_size(instance: Instance, source: str) -> None:
    for noun, count, limit in (
        ("periods of all resources", instance.deadline * len(instance.levelled), MOST_CELLS),
        ("periods of float", sum(instance.latest) - sum(instance.earliest), MOST_STARTS),
    ):
        if count > limit:
            raise InputError(
                f"{source}: {count:,} {noun} pass the limit of {limit:,}: use longer periods"
            )
    for resource in instance.levelled:
        work = sum(mode.duration * mode.demands[resource] for mode in instance.modes)
        if work * instance.scale >= EXACT_BELOW:
            raise InputError(
                f"{source}: the total work on '{instance.network.resources[resource].name}' "
                "has over 15 digits: round off decimals, or use a larger unit"
            )
