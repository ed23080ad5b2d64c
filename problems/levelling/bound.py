"""Lower bounds by water-filling, for each resource alone.

In each period the load is at least the demand of the activities that run then wherever they start,
and at most the demand of all that could run then. The flattest profile between these limits has the
lowest peak and the least sum of squares.
"""

from bisect import bisect_left
from collections import Counter
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from problems.core.amounts import exactly
from problems.levelling.data.instance import Instance


class Bounds(NamedTuple):
    """The bounds for one resource, with its demands scaled to integers."""

    squares: int
    peak: int


@exactly
def least_value(instance: Instance, objective: str) -> Decimal:
    instance.paths.require_limits()
    instance.paths.require_end_by(instance.deadline, "the deadline")
    bounds = [bounds_of(instance, resource) for resource in instance.levelled]
    if objective == "peak":
        return Decimal(sum(least.peak for least in bounds)) / instance.scale
    return Decimal(instance.network.time(sum(each.squares for each in bounds))) / instance.scale**2


def bounds_of(instance: Instance, resource: int) -> Bounds:
    demands = instance.whole_demands(resource)
    blocks = [pair for pair in zip(instance.durations, demands, strict=True) if all(pair)]
    work, limits = (
        sum(duration * demand for duration, demand in blocks),
        _demand_limits(instance, demands),
    )

    def filled(level: int, power: int = 1) -> int:
        depths = ((min(max(level, low), high), periods) for (low, high), periods in limits.items())
        return sum(int(depth**power) * periods for depth, periods in depths)

    level = bisect_left(range(sum(demands) + 1), work, key=filled)
    excess = filled(level) - work  # this many periods stay one below the level
    alone = sum(duration * demand * demand for duration, demand in blocks)
    return Bounds(
        squares=max(filled(level, 2) - excess * (2 * level - 1), alone),
        peak=max([level, *(low for low, _ in limits), *(demand for _, demand in blocks)]),
    )


def _demand_limits(instance: Instance, demands: list[int]) -> Counter[tuple[int, int]]:
    """Count the periods that have each pair of least and greatest load."""
    lows, highs = Counter[int](), Counter[int]()
    for earliest, latest, duration, demand in zip(
        instance.earliest, instance.latest_of_any, instance.durations, demands, strict=True
    ):
        for changes, start, end in (
            (lows, latest, earliest + duration),
            (highs, earliest, latest + duration),
        ):
            if duration and start < end:
                changes[start] += demand
                changes[end] -= demand
    limits, low, high = Counter[tuple[int, int]](), 0, 0
    for start, end in pairwise(sorted({*lows, *highs})):
        low, high = low + lows[start], high + highs[start]
        limits[low, high] += end - start
    return limits
