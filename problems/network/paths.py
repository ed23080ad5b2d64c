"""The critical path method, for all kinds of link and limit, and for a choice of durations.

With one duration for each node, the earliest starts are a schedule. With several they are bounds,
since each link may count on another mode of its predecessor.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from operator import add

from problems.core.errors import Faults, InputError
from problems.network.activities import Link
from problems.network.graph import Graph, Limit

NEVER = 2**61

Fit = Callable[[int, int, int], int]
"""The first start from a time on that resources allow, or NEVER, by node, mode and time."""


class Paths:
    def __init__(
        self, graph: Graph, durations: Sequence[Sequence[int]], fit: Fit | None = None
    ) -> None:
        self.graph, self.durations, self._fit = graph, durations, fit
        self.starts: list[list[int]] = [[] for _ in graph.nodes]
        """The earliest start of each node in each mode."""
        for node in graph.order:
            for mode, duration in enumerate(durations[node]):
                ready = self._ready(node, duration)
                self.starts[node].append(fit(node, mode, ready) if fit else ready)

    @classmethod
    def of(cls, graph: Graph) -> "Paths":
        """The paths if every mode may be used, and resources are no limit."""
        return cls(graph, [[mode.duration for mode in own.values()] for own in graph.modes])

    @cached_property
    def heads(self) -> list[int]:
        """Each node's earliest start."""
        return [min(starts) for starts in self.starts]

    @cached_property
    def quickest(self) -> list[int]:
        """For each node, the mode in which it can end first."""
        return [
            min(range(len(starts)), key=lambda mode: starts[mode] + durations[mode])
            for starts, durations in zip(self.starts, self.durations, strict=True)
        ]

    @cached_property
    def ends(self) -> list[int]:
        """Each node's earliest end."""
        chosen = enumerate(self.quickest)
        return [self.starts[node][mode] + self.durations[node][mode] for node, mode in chosen]

    @cached_property
    def length(self) -> int:
        """The length of the critical path."""
        return max(self.graph.begun_until, *self.ends)

    @cached_property
    def tails(self) -> list[int]:
        """The least time from each node's end to the project's."""
        latest = self._latest_by_mode(0, with_limits=False)
        return [-end for end in _last_ends(latest, self.durations)]

    @cached_property
    def limited_ends(self) -> list[tuple[int, int]]:
        """The latest end of each node that has one, be it through a successor. Earliest first."""
        if not any(node.ceilings for node in self.graph.nodes):
            return []
        ends = _last_ends(self._latest_by_mode(NEVER), self.durations)
        return sorted((end, node) for node, end in enumerate(ends) if end < NEVER // 2)

    def latest(self, end: int, reserve: int = 0) -> list[int]:
        """Each node's latest start, if all has to end by `end` and to keep its limits.

        A `reserve` is kept before each successor.
        """
        return [max(starts) for starts in self._latest_by_mode(end, reserve=reserve)]

    def tied(self) -> "Paths":
        """The paths on which each summary starts with the work in it that can start first."""
        graph = self.graph.tied(self.heads)
        return self if graph is self.graph else Paths(graph, self.durations, self._fit)

    def require_limits(self) -> None:
        """Refuse the limits that no schedule can meet, and name the chain that breaks each."""
        with Faults() as faults:
            for message in self._broken_limits():
                faults.add(InputError(message))

    def require_end_by(self, time: int, called: str) -> None:
        if time >= self.length:
            return
        network = self.graph.network
        length = network.how_long(self.length)
        if network.calendar:
            length += f", up to {network.when(self.length, end=True)}"
        if self.length in self.ends:
            node = self.ends.index(self.length)
            cause = self._cause(node, self.quickest[node])
        else:
            last = max(network.begun, key=lambda index: network.begun[index].end)
            cause = f"{network.activities[last].name}, which has begun"
        limit = f"{called} {network.when(time, end=True)}"
        raise InputError(f"{limit} is shorter than the critical path of {length}: {cause}")

    def _ready(self, node: int, duration: int) -> int:
        own = self.graph.nodes[node]
        times = [min(self._allowed(link)) - duration * link.to_end for link in own.links]
        if own.awaits_one:
            return min(times)
        return max([0, *times, *(floor.start_for(duration) for floor in own.floors)])

    def _allowed(self, link: Link) -> list[int]:
        """The earliest moment that a link allows, for each mode of its predecessor."""
        modes = zip(self.starts[link.predecessor], self.durations[link.predecessor], strict=True)
        return [start + link.reach(duration) for start, duration in modes]

    def _latest_by_mode(
        self, end: int, *, with_limits: bool = True, reserve: int = 0
    ) -> list[list[int]]:
        latest = [[end - duration for duration in durations] for durations in self.durations]
        for node in reversed(self.graph.order):
            own, starts, durations = self.graph.nodes[node], latest[node], self.durations[node]
            for ceiling in own.ceilings if with_limits else ():
                starts[:] = map(min, starts, map(ceiling.start_for, durations))
            last_start, last_end = max(starts), max(map(add, starts, durations))
            for link in () if own.awaits_one else own.links:
                allowed = (last_end if link.to_end else last_start) - reserve
                before = latest[link.predecessor]
                for mode, duration in enumerate(self.durations[link.predecessor]):
                    before[mode] = min(before[mode], allowed - link.reach(duration))
        return latest

    def _broken_limits(self) -> Iterator[str]:
        """A message for each such limit, about the node that misses it by most."""
        worst: dict[Limit, tuple[int, int, int]] = {}
        for node, own in enumerate(self.graph.nodes):
            for limit in own.ceilings:
                mode = self.quickest[node] if limit.on_end else self._first_mode(node)
                time = self.starts[node][mode] + self.durations[node][mode] * limit.on_end
                if time > worst.get(limit, (limit.time,))[0]:
                    worst[limit] = time, node, mode
        network = self.graph.network
        for limit, (time, node, mode) in worst.items():
            wanted, possible = (network.when(each, end=limit.on_end) for each in (limit.time, time))
            yield (
                f"the {limit.kind} {wanted} of {network.activities[limit.owner].name} cannot be "
                f"met: it cannot {'end' if limit.on_end else 'start'} before {possible}, "
                f"because of {self._cause(node, mode)}"
            )

    def _first_mode(self, node: int) -> int:
        return self.starts[node].index(self.heads[node])

    def _cause(self, node: int, mode: int) -> str:
        """The chain of links that sets a node's earliest start, and what else does."""
        path, notes = [node], []
        while True:
            own, duration = self.graph.nodes[node], self.durations[node][mode]
            ready = self._ready(node, duration)
            if ready < self.starts[node][mode]:
                waits = (
                    f"waits for resources until {self.graph.network.when(self.starts[node][mode])}"
                )
                notes.append(f"{self.graph.chain([node])} {waits}")
            links = (each for each in own.links if self._sets(each, duration, ready))
            if (link := next(links, None)) is None:
                break
            node, allowed = link.predecessor, self._allowed(link)
            mode = allowed.index(min(allowed))
            path.append(node)
        floors = [floor for floor in own.floors if floor.start_for(duration) == ready]
        notes += [self._in_words(floor, node) for floor in floors[:1]]
        where = f", where {' and '.join(notes[::-1][:3])}" if notes else ""
        return self.graph.chain(path[::-1]) + where

    def _sets(self, link: Link, duration: int, ready: int) -> bool:
        return min(self._allowed(link)) - duration * link.to_end == ready

    def _in_words(self, floor: Limit, node: int) -> str:
        network = self.graph.network
        owner, time = network.activities[floor.owner].name, network.when(floor.time)
        if floor.kind == "begun":
            began = network.when(network.begun[floor.owner].start)
            return f"{self.graph.chain([node])} waits for {owner}, which began at {began}"
        return f"{owner} has the {floor.kind} {time}"


def _last_ends(starts: Sequence[Sequence[int]], durations: Sequence[Sequence[int]]) -> list[int]:
    """For each node, the last end of any of its modes."""
    return [max(map(add, *node)) for node in zip(starts, durations, strict=True)]
