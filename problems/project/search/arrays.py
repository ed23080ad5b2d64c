"""The instance as arrays. The usable modes of all activities are numbered in one sequence."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problems.compiled.dtypes import FloatArray, IntArray
from problems.compiled.jit import inline
from problems.core.amounts import exactly
from problems.core.landscape import Genes
from problems.project.data.instance import Instance, discount
from problems.project.modes import Usable, shortest_durations
from problems.project.search.niches import VARIED_UP_TO, Niches, niches_of
from problems.search.precedence import Links, links_of

RESOURCES_AT_ONCE = 4
"""Resources and links are padded to multiples of four, so most loops take one unrolled pass."""

_MOST_LOCAL_SHARE = 2.0
_LONGEST_MEAN_DURATION, _MOST_BYTES = 128, 50_000_000
"""Beyond these limits, the resource profile is a step function and not a byte for each period."""


class Cash(NamedTuple):
    """The cash flows, and the factors that discount them."""

    payment: float
    spend: FloatArray
    """The money that each mode spends."""
    near: FloatArray
    far: FloatArray
    shift: int
    """Time `t` is discounted by `far[t >> shift] * near[t % 2**shift]`."""
    postpones: bool
    """Whether a project that makes a loss is postponed to its due date."""


def cash_of(instance: Instance, usable: Usable, delays: bool) -> Cash:
    due, payment, rate, _ = instance.terms
    if payment is None:
        return Cash(0.0, np.zeros(sum(map(len, usable))), np.empty(0), np.empty(0), 0, False)
    last = max(instance.horizon, due or 0)
    shift = (last.bit_length() + 1) // 2
    return Cash(
        float(payment),
        np.array([float(instance.spend(mode)) for modes in usable for mode in modes.values()]),
        np.array([float(discount(rate, time)) for time in range(1 << shift)]),
        np.array([float(discount(rate, time)) for time in range(0, last + 1, 1 << shift)]),
        shift,
        postpones=bool(rate) and not delays,
    )


def spend_in_periods(instance: Instance, cash: Cash) -> FloatArray:
    """For each mode, how many periods of waiting for the payment cost as much as its spending."""
    return cash.spend / max(cash.payment * float(instance.terms.rate), 1e-6)


@inline
def npv(cash: Cash, mode: Genes, end: Genes, makespan: int) -> float:
    """The net present value of a backward schedule, whose `end` counts back from the makespan."""
    spent = 0.0
    for activity in range(len(mode)):
        spent += cash.spend[mode[activity]] * discount_at(cash, makespan - end[activity])
    return cash.payment * discount_at(cash, makespan) - spent


@inline
def discount_at(cash: Cash, time: int) -> float:
    return float(cash.far[time >> cash.shift] * cash.near[time & ((1 << cash.shift) - 1)])


class Project(NamedTuple):
    links: Links
    first_mode: IntArray
    duration: IntArray
    demand: IntArray
    capacity: IntArray
    """The renewable resources.

    `demand[mode, resource]` is an integer in the resource's own unit.
    """
    use: IntArray
    budget: IntArray
    """The non-renewable resources, in the same form."""
    small_demand: NDArray[np.uint8]
    small_residual: NDArray[np.uint8]
    """The demands, and the capacities minus them, as padded bytes.

    They are empty unless they fit.
    """
    flexible: IntArray
    """The activities that have a choice of modes."""
    load: FloatArray
    """The periods for which each mode would fill each renewable resource."""
    burden: FloatArray
    """What each mode takes of the renewables, the budgets and the money, in periods."""
    niches: Niches
    local_share: float
    """The work that local search spends on windows, for each unit of work on whole passes."""
    tails: IntArray
    """For each direction and activity, the least time from its start to the project's end."""
    horizon: int
    due: int
    fits_bytes: bool
    cash: Cash
    counts_cash: bool
    delays: bool
    """Whether the net present value is that of the published, delaying scheduler's schedule."""


@exactly
def project_of(instance: Instance, usable: Usable, bound: int, *, delays: bool) -> Project:
    network, horizon, due = instance.network, instance.horizon, instance.terms.due
    counts = [len(modes) for modes in usable]
    shortest = shortest_durations(usable)
    demand, capacity = _amounts(instance, usable, renewable=True)
    use, budget = _amounts(instance, usable, renewable=False)
    fits_bytes = bool(
        capacity.max(initial=0) <= np.iinfo(np.uint8).max
        and horizon <= _LONGEST_MEAN_DURATION * len(usable)
        and horizon * len(capacity) <= _MOST_BYTES
    )
    duration = np.array([mode.duration for modes in usable for mode in modes.values()], np.int64)
    cash = cash_of(instance, usable, delays)
    work = duration[:, np.newaxis] * demand / capacity
    burdens = _row_means(work), _row_means(use / budget) * horizon, spend_in_periods(instance, cash)
    return Project(
        links=links_of(network.predecessors, padding=4),
        first_mode=np.cumsum([0, *counts], dtype=np.int64),
        duration=duration,
        demand=demand,
        capacity=capacity,
        use=use,
        budget=budget,
        small_demand=_as_bytes(demand, fits_bytes),
        small_residual=_as_bytes(capacity - demand, fits_bytes),
        flexible=np.flatnonzero(np.array(counts) > 1).astype(np.int64),
        load=work,
        burden=np.stack(burdens, axis=1),
        niches=niches_of(len(usable), bound),
        local_share=_MOST_LOCAL_SHARE * max(1.0 - VARIED_UP_TO / len(usable), 0.0),
        tails=np.array([network.tails(shortest), network.heads(shortest)], np.int64) + shortest,
        horizon=horizon,
        due=horizon if due is None else due,
        fits_bytes=fits_bytes,
        cash=cash,
        counts_cash=instance.terms.payment is not None,
        delays=delays and instance.terms.payment is not None,
    )


def _amounts(instance: Instance, usable: Usable, *, renewable: bool) -> tuple[IntArray, IntArray]:
    """The modes' demands and the capacities, for the resources of one kind that can run short."""
    columns, capacities = [], []
    for resource in instance.resources(renewable=renewable):
        scale = instance.scale(resource)
        demands = [
            [
                int(mode.demands[resource] * scale) if mode.duration or not renewable else 0
                for mode in modes.values()
            ]
            for modes in usable
        ]
        capacity = int(instance.capacities[resource] * scale)
        if sum(map(max, demands)) > capacity:
            column = [demand for own in demands for demand in own]
            unit = math.gcd(*column)
            columns.append([demand // unit for demand in column])
            capacities.append(capacity // unit)
    by_resource = np.array(columns, np.int64).reshape(len(columns), sum(map(len, usable)))
    return by_resource.T.copy(), np.array(capacities, np.int64)


def _row_means(shares: FloatArray) -> FloatArray:
    """The mean of each row.

    It is summed by columns, as NumPy's order may differ between machines.
    """
    return sum(shares.T, np.zeros(len(shares))) / max(shares.shape[1], 1)


def _as_bytes(amounts: IntArray, fits: bool) -> NDArray[np.uint8]:
    modes, resources = amounts.shape
    if not fits:
        return np.empty((modes, 0), np.uint8)
    padding = -resources % RESOURCES_AT_ONCE if resources else RESOURCES_AT_ONCE
    return np.pad(amounts, ((0, 0), (0, padding))).astype(np.uint8)
