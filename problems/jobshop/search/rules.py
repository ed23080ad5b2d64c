"""The priority rules that dispatch the first schedules, and keep room for fixed starts."""

from collections import defaultdict
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, FloatArray, IntArray
from problems.core.landscape import Genes
from problems.jobshop.search.arrays import NOT_FIXED, Shop, downtime_of, in_route_order
from problems.jobshop.search.decoding import Value, starts_of, value_of_genes
from problems.jobshop.search.dispatch import Priorities, dispatch
from problems.search.annealing import geometric

_MOST_TRIALS, _DISPATCHED = 200, 600_000  # rules, and operations over all of them
_MOST_REPAIRS = 20  # passes
_STEP = 2.5  # the largest factor by which one variation changes a parameter
_TRIALS_PER_JOB = 60  # of a job's own priority
_DUE_STEP = 5.0  # the most by which one trial moves a job's due date, in mean durations


class Rule(NamedTuple):
    """The parameters of a rule. `Priorities` explains the last three."""

    haste: float
    """How much an operation's own duration puts it back."""
    lead: float
    """An operation is due this multiple of the work that follows it before its job is."""
    brevity: float
    """Among late jobs, how much the work that follows an operation puts it back."""
    fairness: float
    """The share of the mean weight that is added to every job's."""
    patience: float
    thrift: float
    affinity: float


_USUAL = Rule(
    haste=1.0, lead=1.5, brevity=0.3, fairness=0.2, patience=6.0, thrift=4.0, affinity=2.0
)


def _varied(rule: Rule, draw: Random) -> Rule:
    factors = (geometric(1 / _STEP, _STEP, draw.random()) for _ in rule)
    pairs = zip(rule, factors, strict=True)
    return Rule(*(each * factor if draw.random() < 0.5 else each for each, factor in pairs))


class Rules:
    """Dispatches by most work remaining for the makespan, and by due dates for the tardiness."""

    def __init__(self, shop: Shop) -> None:
        self._whole, self._shop, modes = shop, _with_reservations(shop), shop.modes
        self._duration = np.minimum.reduceat(modes.duration + modes.transfer, modes.first)
        self._job = np.repeat(np.arange(len(shop.due)), np.diff(shop.routes.first))
        self._remaining, self._due, self._weight, self._latest = self._backward_pass()

    def at_random(self, draw: Random) -> Genes:
        """Dispatch by a rule near the tuned one, with a random bias for each job."""
        rule, biases = _varied(self._tuned, draw), [draw.random() for _ in self._shop.due]
        spread = draw.uniform(0, 2) * self._duration.mean()
        return self._dispatched(rule, np.array(biases)[self._job] * spread)

    def tuned(self) -> Genes:
        """Dispatch by the tuned rule and, for the tardiness, with each job's priority tuned too."""
        priorities = self._priorities(self._tuned)
        if self._shop.minimises_tardiness:
            priorities = self._tuned_by_job(priorities)
        return dispatch(self._shop, priorities)

    def repaired(self, genes: Genes) -> Genes:
        """Put the work that delays a fixed start behind it, and the work that leads to it ahead."""
        genes, count, fixed = genes.copy(), self._shop.operations, self._shop.fixed_operations
        for _ in range(_MOST_REPAIRS):
            if not value_of_genes(self._whole, genes).violation:
                break
            if self._shop.is_flexible:
                genes[count + fixed] = self._shop.modes.first[fixed]
            order, starts = genes[:count], np.minimum(starts_of(self._shop, genes), self._latest)
            order[:] = order[np.argsort(starts[order], kind="stable")]
        return genes

    @cached_property
    def _tuned(self) -> Rule:
        """Climb from the usual rule, for as many dispatches as the shop's size allows."""

        def value(rule: Rule) -> Value:
            return value_of_genes(self._whole, self._dispatched(rule))

        best, draw = (value(_USUAL), _USUAL), Random(0)
        for _ in range(min(_DISPATCHED // self._shop.operations, _MOST_TRIALS)):
            rule = _varied(best[1], draw)
            best = min(best, (value(rule), rule))
        return best[1]

    def _tuned_by_job(self, priorities: Priorities) -> Priorities:
        """Climb by changing one job's weight or due date, with the dispatches that are left.

        In a crowded shop, it matters most which jobs are put off. Annealing can change that only
        on one machine at a time, which gains nothing until it is done on all.
        """
        shop, draw, jobs = self._shop, Random(0), len(self._shop.due)
        best, step = value_of_genes(self._whole, dispatch(shop, priorities)), self._duration.mean()
        for _ in range(min(_DISPATCHED // shop.operations - _MOST_TRIALS, _TRIALS_PER_JOB * jobs)):
            is_own = self._job == int(draw.random() * jobs)
            if draw.random() < 0.5:
                factors = np.where(is_own, geometric(1 / _STEP, _STEP, draw.random()), 1.0)
                trial = priorities._replace(scale=priorities.scale * factors)
            else:
                delay = step * draw.uniform(-_DUE_STEP, _DUE_STEP)
                trial = priorities._replace(due=priorities.due + is_own * delay)
            if (value := value_of_genes(self._whole, dispatch(shop, trial))) <= best:
                best, priorities = value, trial
        return priorities

    def _dispatched(self, rule: Rule, bias: FloatArray | float = 0.0) -> Genes:
        return dispatch(self._shop, self._priorities(rule, bias))

    def _priorities(self, rule: Rule, bias: FloatArray | float = 0.0) -> Priorities:
        own, remaining = rule.haste * self._duration, self._remaining
        if self._shop.minimises_tardiness:
            due, floor = self._due - rule.lead * remaining, own + rule.brevity * remaining
            scale = 1 / (self._weight + rule.fairness * self._shop.mean_weight)
        else:
            due, floor, scale = own - remaining, np.full(len(own), -np.inf), np.ones(len(own))
        is_pressing = self._latest < HUGE
        return Priorities(
            np.where(is_pressing, self._latest - float(2**53), due + bias),
            np.where(is_pressing, -np.inf, floor),
            np.where(is_pressing, 1.0, scale),
            rule.patience,
            rule.thrift,
            rule.affinity,
        )

    def _backward_pass(self) -> tuple[FloatArray, FloatArray, FloatArray, IntArray]:
        """For each operation: the work that follows it, the due date and the weight of that work,
        and the latest start that the fixed starts after it allow.
        """
        shop, count = self._shop, len(self._job)
        lasts, after = shop.routes.first[1:] - 1, shop.routes.after.tolist()
        nodes, duration = count + len(shop.sentinels.end), self._duration.tolist()
        horizon = int(self._duration.sum() + shop.due[shop.due < HUGE].max(initial=0))
        own_due, own_weight = np.full(nodes, horizon), np.zeros(nodes, np.int64)
        own_due[lasts] = np.where(shop.weight > 0, shop.due, horizon)
        own_weight[lasts] = shop.weight
        work, due, weight = [0] * nodes, own_due.tolist(), own_weight.tolist()
        latest = [HUGE if start == NOT_FIXED else start for start in shop.fixed.tolist()]
        latest += [HUGE] * (nodes - count)
        for operation in reversed(in_route_order(shop.routes)):
            following = after[operation]
            work[operation] = duration[operation] + work[following]
            due[operation] = min(due[operation], due[following])
            weight[operation] += weight[following]
            if latest[following] < HUGE:
                latest[operation] = min(latest[operation], latest[following] - duration[operation])
        weights = np.maximum(weight[:count], 0.1)
        remaining = np.array(work[:count], float) - self._duration
        return remaining, np.array(due[:count], float), weights, np.array(latest[:count])


def _with_reservations(shop: Shop) -> Shop:
    """Give each fixed operation a free machine, which is down for all others at that time."""
    if not len(shop.fixed_operations):
        return shop
    modes, downtime = shop.modes, shop.downtime
    first, end = modes.first.copy(), modes.end.copy()
    stops = np.column_stack([downtime.start, downtime.end])
    intervals = [each.tolist() for each in np.split(stops, downtime.first[1:-1])]
    free, margin = defaultdict[int, int](int), int(shop.changeovers.max())
    for operation in sorted(shop.fixed_operations.tolist(), key=shop.fixed.__getitem__):
        start = int(shop.fixed[operation])
        _, _, mode = min(
            (max(free[modes.machine[each]] + margin, start), modes.duration[each], each)
            for each in range(first[operation], end[operation])
        )
        first[operation], end[operation], machine = mode, mode + 1, modes.machine[mode]
        free[machine] = start + int(modes.duration[mode])
        intervals[machine].append([start - margin, free[machine]])
    pinned = modes._replace(first=first, end=end)
    return shop._replace(modes=pinned, downtime=downtime_of(intervals))
