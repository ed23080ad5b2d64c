"""Finds the cheapest other start and mode for an activity, by pricing 32 starts at once.

The price is the weighted sum of what the activity breaks there. It also pays a little for the
capacity that it takes without an overload, which draws work away from the contested periods.
Extreme weights may make a price wrap around, which costs no more than a poor move.
"""

from typing import NamedTuple

from problems.compiled.dtypes import HUGE, signed, unsigned
from problems.compiled.jit import inline
from problems.compiled.vectors import (
    WIDTH,
    Int32Array,
    Vector,
    at_least,
    at_most,
    counting_from,
    filled_with,
    least,
    load,
    running_sums,
    store,
)
from problems.project.search.arrays import Project
from problems.project.search.squeeze.draft import Draft
from problems.project.search.squeeze.weights import Weights
from problems.search.precedence import BACKWARD, FORWARD, linked

_OVERLOAD = 8  # the price of an overload, relative to that of capacity which is free
_LINK_SURCHARGE = 3  # the periods that are added to those by which a link is broken
_MOST_OVERLAP = 3  # the periods by which a move may break a link
_WORK_PER_VECTOR, _WORK_PER_RESOURCE, _WORK_PER_LINK = 24, 6, 4
_BARRED = 2**31 // WIDTH - 1
"""The price of a start that may not be taken. A lane has room for its number beside this."""


class Move(NamedTuple):
    delta: int
    """The change in price, which is HUGE if the activity has nowhere to go."""
    activity: int
    mode: int
    start: int
    work: int
    """What it took to find the move."""


class Pricing(NamedTuple):
    draft: Draft
    weights: Weights
    sums: Int32Array
    prices: Int32Array
    """Scratch: the running sums of the periods' prices, from 0 on, and the starts' prices."""


@inline
def cheapest_move(
    project: Project, pricing: Pricing, activity: int, deadline: int, chance: int
) -> Move:
    """Ties are broken by `chance`, a random number below twice the `WIDTH`."""
    draft, sums = pricing.draft, pricing.sums
    first, end = _reach(project, draft, activity, deadline)
    present_mode, present_start = signed(draft.mode[activity]), signed(draft.start[activity])
    lowest, best_mode, best_start, present = _BARRED, -1, 0, 0
    for mode in range(project.first_mode[activity], project.first_mode[activity + 1]):
        duration, time = project.duration[unsigned(mode)], first
        if first + duration > end:
            continue
        _sum_periods(project, pricing, activity, unsigned(mode), first, end)
        budgets = _price_of_budgets(project, pricing, draft.mode[activity], unsigned(mode))
        while time + duration <= end:
            starts = counting_from(time)
            prices = load(sums, time - first + duration) - load(sums, time - first) + budgets
            prices = prices + _price_of_links(project, pricing, activity, starts, duration)
            is_barred = starts >= end - duration + 1
            if mode == present_mode:
                store(pricing.prices, time - first, prices)
                is_barred = is_barred | _within(starts, present_start, present_start + 1)
            price, lane = _cheapest_lane(at_least(prices, is_barred & _BARRED), chance)
            if price < lowest or (price == lowest < _BARRED and chance >= WIDTH):
                lowest, best_mode, best_start = price, mode, time + lane
            time += WIDTH
        if mode == present_mode:
            present = signed(pricing.prices[unsigned(present_start - first)])
    delta = HUGE if best_mode < 0 else lowest - present
    return Move(
        delta, signed(activity), best_mode, best_start, _work(project, activity, end - first)
    )


@inline
def _within(numbers: Vector, first: int, end: int) -> Vector:
    return (numbers >= first) & (numbers < end)


@inline
def _cheapest_lane(prices: Vector, chance: int) -> tuple[int, int]:
    """The lowest price and its lane. Among equals, `chance` rotates which comes first."""
    ranks = counting_from(chance) & WIDTH - 1
    price, rank = divmod(least(at_most(prices, _BARRED) * WIDTH + ranks), WIDTH)
    return price, (rank - chance) % WIDTH


@inline
def _work(project: Project, activity: int, periods: int) -> int:
    modes = project.first_mode[activity + 1] - project.first_mode[activity]
    links = len(linked(project.links, FORWARD, activity))
    links += len(linked(project.links, BACKWARD, activity))
    each = _WORK_PER_VECTOR + _WORK_PER_RESOURCE * len(project.capacity) + links
    return int(_WORK_PER_LINK * links + each * modes * (periods // WIDTH + 1))


@inline
def _reach(project: Project, draft: Draft, activity: int, deadline: int) -> tuple[int, int]:
    """The range of time within which an activity may move."""
    ready, due = 0, deadline
    for link in linked(project.links, FORWARD, activity):
        ready = max(ready, draft.end[project.links.before[link]])
    for link in linked(project.links, BACKWARD, activity):
        due = min(due, draft.start[project.links.before[link]])
    first = max(min(ready - _MOST_OVERLAP, draft.start[activity]), draft.margin[FORWARD, activity])
    end = max(due + _MOST_OVERLAP, draft.end[activity])
    return first, min(end, deadline - draft.margin[BACKWARD, activity])


@inline
def _sum_periods(
    project: Project, pricing: Pricing, activity: int, mode: int, first: int, end: int
) -> None:
    """Let `sums[k]` be what a mode pays for its resources in the `k` periods from `first` on."""
    draft, weights, sums, time = pricing.draft, pricing.weights, pricing.sums, first
    while time < end:
        periods, prices = counting_from(time), filled_with(0)
        is_held = _within(periods, signed(draft.start[activity]), signed(draft.end[activity]))
        for resource in range(len(project.capacity)):
            cell, demand = resource * draft.free.shape[1] + time, project.demand[mode, resource]
            own = is_held & project.demand[draft.mode[activity], resource]
            free = load(draft.free, cell) + own
            overload = at_most(at_least(filled_with(demand) - free, 0), demand)
            overload = overload + (_within(free, signed(0), demand) & weights.surcharge[resource])
            prices = prices + load(weights.load, cell) * (overload * _OVERLOAD + demand)
        store(sums, time - first + 1, running_sums(prices) + sums[unsigned(time - first)])
        time += WIDTH


@inline
def _price_of_links(
    project: Project, pricing: Pricing, activity: int, starts: Vector, duration: int
) -> Vector:
    draft, weight, prices = pricing.draft, pricing.weights.link, filled_with(0)
    for link in linked(project.links, FORWARD, activity):
        earlier = project.links.before[link]
        if earlier == len(draft.mode):
            break
        overlap = filled_with(draft.end[earlier]) - starts
        prices = prices + ((overlap >= 1) & (overlap + _LINK_SURCHARGE) * weight[earlier, activity])
    for link in linked(project.links, BACKWARD, activity):
        later = project.links.before[link]
        if later == len(draft.mode):
            break
        overlap = starts + (duration - draft.start[later])
        prices = prices + ((overlap >= 1) & (overlap + _LINK_SURCHARGE) * weight[activity, later])
    return prices


@inline
def _price_of_budgets(project: Project, pricing: Pricing, old: int, new: int) -> int:
    price, left = 0.0, pricing.draft.left
    for resource in range(len(left)):
        excess = project.use[new, resource] - project.use[old, resource] - left[resource]
        price += max(excess, 0) * pricing.weights.budget[resource]
    return int(min(price, _BARRED))
