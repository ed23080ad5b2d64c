"""The instance of `project`: a network with capacities, and the terms on which it is paid."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from problems.core.amounts import EXACT_BELOW, LARGEST_AMOUNT, exactly, scale_of
from problems.core.errors import InputError, require_within
from problems.network import tables as network_tables
from problems.network.activities import Assignment, Mode, Network
from problems.network.graph import Graph, graph_of
from problems.project.supply import Supply
from problems.tables.table import Tables

_POWERS = Context(prec=34, Emax=MAX_EMAX, Emin=MIN_EMIN)
_DECIMALS = 9


class Terms(NamedTuple):
    """The due date and the cash flows. `payment` is None if the objective is the makespan."""

    due: int | None
    """In periods. The rate and the cost are those of the user's unit of time."""
    payment: Decimal | None
    rate: Decimal
    cost: Decimal


@dataclass(frozen=True)
class Instance:
    network: Network
    terms: Terms

    @cached_property
    def graph(self) -> Graph:
        return graph_of(self.network)

    @cached_property
    def is_plain(self) -> bool:
        """Whether the project has no lags, limits or work that has begun, and steady capacities."""
        return self.graph.is_plain and not any(map(self.is_short, self.supplies))

    @cached_property
    def capacities(self) -> list[Decimal]:
        """Each resource's highest capacity."""
        return [max(most for _, most in each.capacities()) for each in self.network.resources]

    @exactly
    def left_of(self, resource: int) -> Decimal:
        """The highest capacity or, of a budget, what the work that has begun leaves of it."""
        if self.network.resources[resource].renewable:
            return self.capacities[resource]
        used = sum(each.mode.demands[resource] for each in self.network.begun.values())
        return max(self.capacities[resource] - used, Decimal(0))

    @cached_property
    def reserved(self) -> dict[int, Assignment]:
        """The nodes with one mode and a fixed start, whose resources are set aside beforehand."""
        activities, modes = self.network.activities, self.graph.modes
        return {
            node: Assignment(start, *modes[node].values())
            for index, node in self.graph.work.items()
            if (start := activities[index].fixed) is not None and len(modes[node]) == 1
        }

    @cached_property
    def supplies(self) -> dict[int, Supply]:
        """What each renewable resource has free for the work that can move."""
        movable = (node for node in self.graph.work.values() if node not in self.reserved)
        first = min((self.graph.nodes[node].earliest for node in movable), default=0)
        return {
            resource: self.left_by_begun_work(resource)
            .less(self.uses(self.reserved.values(), resource))
            .from_time(first)
            for resource in self.resources(renewable=True)
        }

    @exactly
    def is_short(self, resource: int) -> bool:
        """Whether a renewable resource ever has less free than its highest capacity."""
        return min(self.supplies[resource].free) < self.capacities[resource] * self.scale(resource)

    @exactly
    def left_by_begun_work(self, resource: int) -> Supply:
        times, capacities = zip(*self.network.resources[resource].capacities(), strict=True)
        supply = Supply([*times], [int(each * self.scale(resource)) for each in capacities])
        return supply.less(self.uses(self.network.begun.values(), resource))

    @exactly
    def uses(self, work: Iterable[Assignment], resource: int) -> list[tuple[int, int, int]]:
        scale = self.scale(resource)
        return [(each.start, each.end, int(each.mode.demands[resource] * scale)) for each in work]

    @cached_property
    def longest_run(self) -> int:
        """The time for one activity after another, each in its slowest mode, and for all lags."""
        slowest = [max(mode.duration for mode in own.values()) for own in self.graph.modes]
        links = (link for node in self.graph.nodes for link in node.links)
        return sum(slowest) + sum(
            max(link.lag, link.lag_after(slowest[link.predecessor]), 0) for link in links
        )

    @cached_property
    def horizon(self) -> int:
        """A makespan that no schedule needs to pass: the longest run after the last date."""
        floors = (floor.time for node in self.graph.nodes for floor in node.floors)
        changes = (supply.times[-1] for supply in self.supplies.values())
        return max(self.graph.begun_until, 0, *floors, *changes) + self.longest_run

    def resources(self, *, renewable: bool) -> list[int]:
        resources = enumerate(self.network.resources)
        return [index for index, resource in resources if resource.renewable == renewable]

    def scale(self, resource: int) -> int:
        """The power of ten that makes a resource's capacities and demands whole numbers."""
        return self._scales[resource]

    @cached_property
    def _scales(self) -> list[int]:
        modes = [mode for activity in self.network.activities for mode in activity.modes]
        return [
            scale_of({*dict(each.capacities()).values(), *(mode.demands[at] for mode in modes)})
            for at, each in enumerate(self.network.resources)
        ]

    @cached_property
    @exactly
    def spent_on_begun_work(self) -> Decimal:
        """Its present value. Spending before time 0 counts as at that time."""
        spends = (
            self.spend(mode) * self.discount(max(start, 0))
            for start, mode in self.network.begun.values()
        )
        return sum(spends, Decimal(0))

    @exactly
    def spend(self, mode: Mode) -> Decimal:
        rates = (
            demand * (self.terms.cost if resource.cost is None else resource.cost)
            for resource, demand in zip(self.network.resources, mode.demands, strict=True)
            if resource.renewable
        )
        return self.network.time(mode.duration) * sum(rates, Decimal(0))

    def discount(self, periods: int) -> Decimal:
        """The value at time 0 of a payment of 1 that is made after `periods`."""
        return _discount(self.terms.rate, self.network.time(periods))


@exactly
def read(tables: Tables, terms: Terms, due: float | None) -> Instance:
    network = network_tables.read(tables, with_capacities=True)
    if due is not None:
        terms = terms._replace(due=math.floor(network.periods(due)))
    instance = Instance(replace(network, calendar=tables.calendar), terms)
    source = tables.require("activities").source
    require_within(source, ("periods of dates, work and lags", instance.horizon, LARGEST_AMOUNT))
    for resource in instance.resources(renewable=False):
        modes = (own.values() for own in instance.graph.modes)
        most = sum(max(mode.demands[resource] for mode in own) for own in modes)
        if most * instance.scale(resource) >= EXACT_BELOW:
            raise InputError(
                f"{source}: the total demand for "
                f"'{instance.network.resources[resource].name}' has over 15 digits: "
                "use a larger unit"
            )
    return instance


@lru_cache(maxsize=65_536)
def _discount(rate: Decimal, time: int | Decimal) -> Decimal:
    return _POWERS.power(_POWERS.add(1, rate), -time)


@exactly
def reported(value: Decimal) -> Decimal:
    """Round a present value to nine decimals, since its digits seldom end."""
    return round(value, _DECIMALS) + 0  # adding 0 turns −0 into 0
