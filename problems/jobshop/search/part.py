"""The operations at some positions of an order, as a small job shop of their own.

The work before them becomes their releases, and the work after them their tails. A tail is measured
from the latest start that delays neither the makespan, nor a fixed start, nor a job that would then
be late. So a part whose makespan does not grow does no harm to the work that follows it. The late
jobs that wait for the part count as one more job, which ends with the part's makespan.
"""

import numpy as np

from problems.compiled.dtypes import HUGE, IntArray, signed, unsigned
from problems.compiled.jit import kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.core.landscape import Genes
from problems.jobshop.search.arrays import NOT_FIXED, Rest, Sentinels, Shop, indices, routes_of
from problems.jobshop.search.decoding import before_downtime, last_to_end, time_all
from problems.jobshop.search.graph import (
    Graph,
    critical_predecessor,
    done,
    graph_of,
    job_tail,
    machine_tail,
)
from problems.search.sequences import start


class Part:
    """`slack` has the shares of their slack that the work before and the work after may use up."""

    def __init__(
        self, whole: Shop, genes: Genes, positions: range, slack: tuple[float, float] = (0, 0)
    ) -> None:
        count, order = whole.operations, genes[positions.start : positions.stop]
        self._whole, self._positions, self._operations = whole, positions, np.sort(order)
        operations, number = self._operations, np.full(count + len(whole.sentinels.end), -1)
        number[operations] = np.arange(len(operations))
        opens = np.flatnonzero(number[whole.routes.before[operations]] < 0)
        first = np.append(opens, len(operations))
        firsts, lasts = operations[opens], operations[first[1:] - 1]
        successors = number[whole.routes.after[lasts]]
        parents = np.where(successors < 0, -1, np.searchsorted(opens, successors))
        jobs = np.searchsorted(whole.routes.first, lasts, side="right") - 1
        ends_here = whole.routes.first[jobs + 1] == lasts + 1
        limits = positions.start, positions.stop
        modes, fixed = whole.modes, whole.fixed[operations]
        sentinels, rest = _surroundings(whole, genes, limits, slack, firsts, lasts)
        self.shop = whole._replace(
            modes=modes._replace(first=modes.first[operations], end=modes.end[operations]),
            routes=routes_of(first, parents, whole.machines),
            sentinels=sentinels,
            fixed=fixed,
            fixed_operations=indices(np.flatnonzero(fixed != NOT_FIXED)),
            due=np.where(ends_here, whole.due[jobs], HUGE),
            weight=whole.weight[jobs] * ends_here,
            rest=rest,
        )
        choices = genes[count + operations] if whole.is_flexible else genes[:0]
        self.genes: Genes = np.concatenate([number[order], choices]).astype(np.int32)

    def write_back(self, genes: Genes) -> None:
        order, choices = np.split(self.genes, [len(self._operations)])
        genes[self._positions.start : self._positions.stop] = self._operations[order]
        if self._whole.is_flexible:
            genes[self._whole.operations + self._operations] = choices


@kernel
def _surroundings(
    shop: Shop,
    genes: Genes,
    limits: tuple[int, int],
    slack: tuple[float, float],
    firsts: Genes,
    lasts: Genes,
) -> tuple[Sentinels, Rest]:
    """What lies around a part, which its jobs enter at `firsts` and leave at `lasts`."""
    held, count, machines = graph_of(shop, genes), len(shop.fixed), shop.machines
    data, graph = by_reference(shop), by_reference(held)
    time_all(data, graph)
    last, horizon = last_to_end(data, graph)
    rest = _rest(data, graph, limits, last, horizon)
    _time_tails(data, graph, horizon)

    end, tail, size = graph.end, graph.tail, machines + len(firsts)
    around = Sentinels(
        np.zeros(size, np.int64),
        np.zeros(size, np.int64),
        np.zeros(size, np.uint32),
        np.zeros(size, np.uint32),
    )
    for machine in range(machines):
        around.end[machine], around.row[machine] = end[count + machine], graph.row[count + machine]
        around.tail[machine] = tail[count + machine]
        around.column[machine] = graph.column[count + machine]
    for operation in graph.order[: limits[0]]:
        end[operation] += int(slack[0] * (horizon - start(graph, operation) - tail[operation]))
        machine = graph.machine[operation] - count
        around.end[machine], around.row[machine] = end[operation], graph.row[operation]
    for position in range(count - 1, limits[1] - 1, -1):
        operation = graph.order[position]
        tail[operation] += int(slack[1] * (horizon - start(graph, operation) - tail[operation]))
        machine = graph.machine[operation] - count
        around.tail[machine], around.column[machine] = tail[operation], graph.column[operation]
    for job in range(len(firsts)):
        before, after = graph.job_before[firsts[job]], graph.job_after[lasts[job]]
        while before != count:
            if before >= count or graph.position[before] < limits[0]:
                around.end[machines + job] = max(around.end[machines + job], done(graph, before))
            before = graph.sibling[before]
        is_inside = after < count and graph.position[after] < limits[1]
        around.tail[machines + job] = 0 if is_inside else tail[after]
    keep_alive(held)
    return around, rest


@noinline
def _time_tails(shop: Shop, graph: Graph, horizon: int) -> None:
    """Set each tail to the time from the operation's latest harmless start to the horizon."""
    graph.tail[: graph.operations] = 0
    for job in range(len(shop.due)):
        if shop.weight[job]:
            last = unsigned(shop.routes.first[job + 1] - 1)
            deadline = max(shop.due[job], done(graph, last))
            graph.tail[last] = max(horizon - deadline, 0) + graph.transfer[last]
    for position in range(graph.operations - 1, -1, -1):
        operation = graph.order[unsigned(position)]
        onward = max(job_tail(graph, operation), machine_tail(graph, operation))
        end, duration = horizon - max(onward, graph.tail[operation]), graph.duration[operation]
        if shop.fixed[operation] != NOT_FIXED:
            end = graph.end[operation]
        elif len(shop.downtime.end):
            machine = unsigned(graph.machine[operation] - graph.operations)
            end = before_downtime(shop.downtime, machine, end, duration)
        graph.tail[operation] = horizon - end + duration


@kernel
def _rest(shop: Shop, graph: Graph, limits: tuple[int, int], last: int, horizon: int) -> Rest:
    """Sum the weights of the late jobs after a part whose critical paths pass through it."""
    if not shop.minimises_tardiness:
        return shop.rest
    waiting: IntArray = np.zeros(len(graph.end), np.int64)
    waiting[last] = shop.rest.weight * (horizon > shop.rest.due)
    for job in range(len(shop.due)):
        final = unsigned(shop.routes.first[job + 1] - 1)
        if graph.position[final] >= limits[1] and done(graph, final) > shop.due[job]:
            waiting[final] += shop.weight[job]
    for position in range(graph.operations - 1, limits[1] - 1, -1):
        operation = graph.order[unsigned(position)]
        if shop.fixed[operation] == NOT_FIXED:
            waiting[critical_predecessor(graph, operation)] += waiting[operation]
    weight = signed(0)
    for operation in graph.order[limits[0] : limits[1]]:
        weight += waiting[operation]
    is_last = limits[1] == graph.operations and not shop.rest.weight
    least = 0 if is_last else int(shop.mean_weight) + 1
    return Rest(0, weight) if weight else Rest(horizon, least)
