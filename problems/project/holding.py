"""Holds activities at the starts of a plan, where that makes the schedule no worse.

It is a right justification (Valls, Ballestín and Quintanilla, "Justification and RCPSP: A Technique
That Pays") that stops at each planned start. What the plan does not have is moved out of the way
for it, and then brought back as early as it fits.
"""

from bisect import bisect_left, bisect_right

from problems.core.holding import with_column
from problems.network.activities import Assignment, Link
from problems.network.pictures import Assignments, assignments_in
from problems.network.schedule import assignments_of, rows_with_summaries
from problems.project.data.instance import Instance
from problems.project.supply import Supply
from problems.search.precedence import precedences_of, topological_order
from problems.tables.table import Table


def held(instance: Instance, schedule: Table, plan: Table) -> Table:
    network = instance.network
    timing = _Timing(instance, assignments_in(network, schedule), assignments_in(network, plan))
    timing.delay(with_new_work=False)
    timing.delay(with_new_work=True)
    timing.advance_new_work()
    timing.delay(with_new_work=False)
    assignments = assignments_of(instance.graph, [*map(Assignment, timing.starts, timing.modes)])
    _, _, starts, ends = zip(*rows_with_summaries(network, assignments), strict=True)
    return with_column(with_column(schedule, "start", starts), "end", ends)


class _Timing:
    """The start of each node of the graph. Every step leaves a feasible schedule."""

    def __init__(self, instance: Instance, now: Assignments, plan: Assignments) -> None:
        graph, self._instance = instance.graph, instance
        self.starts, self.modes = (
            [0] * len(graph.nodes),
            [next(iter(each.values())) for each in graph.modes],
        )
        for at in graph.order:
            if (node := graph.nodes[at]).is_work:
                self.starts[at], self.modes[at] = now[node.activity]
            else:
                times = [self.starts[link.predecessor] + self._lag(link, at) for link in node.links]
                floors = [floor.time for floor in node.floors]
                self.starts[at] = min(times) if node.awaits_one else max([0, *times, *floors])
        self._graph, self._earliest = graph.tied(self.starts), self.starts.copy()
        self._planned = {at: plan[index].start for index, at in graph.work.items() if index in plan}
        self._makespan = max(each.end for each in now.values())
        self._demands: list[list[tuple[Supply, int]]] = [[] for _ in graph.nodes]
        for resource in instance.resources(renewable=True):
            supply, scale = instance.left_by_begun_work(resource), instance.scale(resource)
            for demands, mode in zip(self._demands, self.modes, strict=True):
                if mode.duration and mode.demands[resource]:
                    demands.append((supply, int(mode.demands[resource] * scale)))
        for at in range(len(graph.nodes)):
            self._book(at, 1)

    def delay(self, *, with_new_work: bool) -> None:
        """Take the nodes from the last to the first, and move each towards its planned start."""
        nodes, limits = self._graph.nodes, [*map(self._own_limit, range(len(self.starts)))]
        for at in reversed(self._order()):
            is_free = with_new_work or not nodes[at].is_work
            aim = min(self._planned.get(at, limits[at] if is_free else 0), limits[at])
            if aim > self.starts[at]:
                self._book(at, -1)
                self.starts[at] = self._last_fit(at, aim)
                self._book(at, 1)
            for link in nodes[at].links:
                before = link.predecessor
                limits[before] = min(limits[before], self.starts[at] - self._lag(link, at))

    def advance_new_work(self) -> None:
        for at in self._order():
            if at not in self._planned:
                links = self._graph.nodes[at].links
                times = (self.starts[link.predecessor] + self._lag(link, at) for link in links)
                start, last = max([self._earliest[at], *times]), -1
                self._book(at, -1)
                while last != start and start < self.starts[at]:
                    last = start
                    for supply, demand in self._demands[at]:
                        start = supply.first_fit(start, self.modes[at].duration, demand)
                self.starts[at] = min(start, self.starts[at])
                self._book(at, 1)

    def _order(self) -> list[int]:
        keys = [max(start, self._planned.get(at, 0)) for at, start in enumerate(self.starts)]
        return topological_order(precedences_of(len(keys), self._graph.predecessors), keys)

    def _lag(self, link: Link, node: int) -> int:
        """The least time from the start of a link's predecessor to that of its successor."""
        return (
            link.reach(self.modes[link.predecessor].duration)
            - self.modes[node].duration * link.to_end
        )

    def _own_limit(self, node: int) -> int:
        """The latest start by the node's limits and the makespan. Income does not wait."""
        mode, instance = self.modes[node], self._instance
        if instance.terms.payment is not None and instance.spend(mode) < 0:
            return self.starts[node]
        ceilings = (each.start_for(mode.duration) for each in self._graph.nodes[node].ceilings)
        return min([self._makespan - mode.duration, *ceilings])

    def _last_fit(self, node: int, start: int) -> int:
        """The last start up to this one at which a node fits, and at worst its present one."""
        duration, last = self.modes[node].duration, -1
        while last != start and start > self.starts[node]:
            last = start
            for (times, free), demand in self._demands[node]:
                steps = range(
                    max(bisect_right(times, start) - 1, 0), bisect_left(times, start + duration)
                )
                start = next((times[at] - duration for at in steps if free[at] < demand), start)
        return max(start, self.starts[node])

    def _book(self, node: int, sign: int) -> None:
        """Take a node's demands from the supplies or, with a sign of -1, give them back."""
        start = self.starts[node]
        for supply, demand in self._demands[node]:
            first, end = (_cut(supply, time) for time in (start, start + self.modes[node].duration))
            supply.free[first:end] = [free - sign * demand for free in supply.free[first:end]]


def _cut(supply: Supply, time: int) -> int:
    """The step that begins at a time. If there is none, the step that holds then is split."""
    step = bisect_left(supply.times, time)
    if supply.times[step : step + 1] != [time]:
        supply.times.insert(step, time)
        supply.free.insert(step, supply.free[step - 1])
    return step
