"""The instance as arrays. The usable modes of all activities are numbered in one sequence."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problems.compiled.dtypes import FloatArray, IntArray
from problems.compiled.jit import inline
from problems.core.amounts import exactly
from problems.core.landscape import Genes
from problems.network.paths import Paths
from problems.project.data.instance import Instance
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
        np.array([float(instance.discount(time)) for time in range(1 << shift)]),
        np.array([float(instance.discount(time)) for time in range(0, last + 1, 1 << shift)]),
        shift,
        postpones=bool(rate) and not delays,
    )


def spend_in_periods(instance: Instance, cash: Cash) -> FloatArray:
    """For each mode, how many periods of waiting for the payment cost as much as its spending."""
    return cash.spend / max(
        cash.payment * float(instance.terms.rate * instance.network.period), 1e-6
    )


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
    most_steps: int
    """The periods, or the steps, that the resource profile needs room for."""
    due: int
    periods_per_unit: float
    fits_bytes: bool
    cash: Cash
    counts_cash: bool
    delays: bool
    """Whether the net present value is that of the published, delaying scheduler's schedule."""


@exactly
def project_of(
    instance: Instance, usable: Usable, paths: Paths, bound: int, *, delays: bool
) -> Project:
    horizon, due = instance.horizon, instance.terms.due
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
        links=links_of(paths.graph.predecessors, padding=4),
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
        tails=np.array([paths.tails, paths.heads], np.int64) + shortest,
        horizon=horizon,
        most_steps=2 * len(usable) + 2,
        due=horizon if due is None else due,
        periods_per_unit=float(instance.network.periods(1)),
        fits_bytes=fits_bytes,
        cash=cash,
        counts_cash=instance.terms.payment is not None,
        delays=delays and instance.terms.payment is not None,
    )


def scarce(instance: Instance, usable: Usable, *, renewable: bool) -> dict[int, int]:
    """The resources of one kind that can run short, each with the common divisor of its demands."""
    units = {}
    for resource in instance.resources(renewable=renewable):
        demands = _demands(instance, usable, resource)
        least = min(instance.supplies[resource].free) if renewable else _most(instance, resource)
        if sum(map(max, demands)) > least:
            units[resource] = math.gcd(*(demand for own in demands for demand in own))
    return units


def _amounts(instance: Instance, usable: Usable, *, renewable: bool) -> tuple[IntArray, IntArray]:
    """The modes' demands and the capacities, for the scarce resources of one kind."""
    columns, capacities = [], []
    for resource, unit in scarce(instance, usable, renewable=renewable).items():
        demands = _demands(instance, usable, resource)
        columns.append([demand // unit for own in demands for demand in own])
        capacities.append(_most(instance, resource) // unit)
    by_resource = np.array(columns, np.int64).reshape(len(columns), sum(map(len, usable)))
    return by_resource.T.copy(), np.array(capacities, np.int64)


def _demands(instance: Instance, usable: Usable, resource: int) -> list[list[int]]:
    """The whole demand of each node's modes. Reserved work is already out of the supplies."""
    scale, is_budget = instance.scale(resource), not instance.network.resources[resource].renewable
    return [
        [
            int(mode.demands[resource] * scale)
            if is_budget or (mode.duration and node not in instance.reserved)
            else 0
            for mode in modes.values()
        ]
        for node, modes in enumerate(usable)
    ]


def _most(instance: Instance, resource: int) -> int:
    return int(instance.left_of(resource) * instance.scale(resource))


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
