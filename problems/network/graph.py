"""The graph that the searches and the bounds work on: the work that is left, without an outline.

Work that has begun is no node. A link from it is a limit on its successor. Nor is a summary a node.
Its limits pass to the work in it, and its links meet that work in junctions, which are nodes that
take no time. So m links to a summary of n activities take m + n links here, and not m times n.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import groupby
from typing import Literal, NamedTuple

from problems.core.errors import InputError
from problems.network.activities import Link, Mode, Network


class Limit(NamedTuple):
    """A time before which, or after which, a node may not start or may not end."""

    time: int
    on_end: bool
    kind: Literal["earliest start", "fixed start", "deadline", "begun"]
    owner: int
    """The activity that has the limit, or that has begun."""

    def start_for(self, duration: int) -> int:
        return self.time - duration * self.on_end


class Node(NamedTuple):
    activity: int
    """The work that the node is, or the summary whose junction it is."""
    is_work: bool
    links: list[Link]
    """Their predecessors are nodes."""
    floors: list[Limit]
    ceilings: list[Limit]
    awaits_one: bool = False
    """Whether one link is enough. That is so for a summary's start, which is its first work's."""

    @property
    def earliest(self) -> int:
        """The earliest start that its own limits allow in any mode."""
        return max([0, *(floor.time for floor in self.floors if not floor.on_end)])


@dataclass(frozen=True)
class Graph:
    network: Network
    nodes: Sequence[Node]

    @cached_property
    def predecessors(self) -> list[list[int]]:
        return [[*dict.fromkeys(link.predecessor for link in node.links)] for node in self.nodes]

    @cached_property
    def order(self) -> list[int]:
        """The nodes, each after its predecessors. A cycle raises `graphlib.CycleError`."""
        return list(TopologicalSorter(dict(enumerate(self.predecessors))).static_order())

    @cached_property
    def work(self) -> dict[int, int]:
        """The node of each activity that has one of its own."""
        return {node.activity: at for at, node in enumerate(self.nodes) if node.is_work}

    @cached_property
    def modes(self) -> list[dict[int, Mode]]:
        """The modes that each node may run in, by their numbers."""
        activities = self.network.activities
        idle = {1: Mode(0, (Decimal(0),) * len(self.network.resources))}
        return [
            activities[each.activity].allowed_modes if each.is_work else idle for each in self.nodes
        ]

    @cached_property
    def begun_until(self) -> int:
        """The last end of the work that has begun."""
        return max([0, *(assignment.end for assignment in self.network.begun.values())])

    @cached_property
    def is_plain(self) -> bool:
        """Whether the only rule of time is that work starts after its predecessors have ended."""
        return not self.network.begun and all(
            node.is_work
            and not (node.floors or node.ceilings)
            and all(link == Link(link.predecessor) for link in node.links)
            for node in self.nodes
        )

    def tied(self, heads: Sequence[int]) -> "Graph":
        """The graph in which each summary starts with the work in it that can start first.

        There every link has to hold, as the searches need. Its schedules are among this graph's.
        """
        if not any(node.awaits_one for node in self.nodes):
            return self

        def tie(node: Node) -> Node:
            first = min(node.links, key=lambda link: heads[link.predecessor])
            return node._replace(links=[first], awaits_one=False)

        return replace(self, nodes=[tie(node) if node.awaits_one else node for node in self.nodes])

    def chain(self, path: Sequence[int]) -> str:
        activities = groupby(self.nodes[node].activity for node in path)
        return self.network.chain([activity for activity, _ in activities])


def graph_of(network: Network) -> Graph:
    return Graph(network, _Builder(network).nodes)


def require_acyclic(network: Network, source: str) -> None:
    """Refuse links that form a cycle, be it through summaries or through work that has begun."""
    activities = tuple(each._replace(begun=None) for each in network.activities)
    graph = graph_of(replace(network, activities=activities))
    try:
        _ = graph.order
    except CycleError as error:
        path = error.args[1]
        cycle = graph.chain(path)
        if " -> " not in cycle:
            cycle = f"{cycle} -> {cycle}"
        has_outline = any(each.parent is not None for each in network.activities)
        hint = " (the links of a summary bind all work in it)" if has_outline else ""
        raise InputError(f"{source}: the predecessors form a cycle: {cycle}{hint}") from None


class _Builder:
    """Makes a node for all work that has not begun, and the junctions that links call for."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.nodes: list[Node] = []
        self._left: dict[int, list[int]] = defaultdict(list)
        self._begun: dict[int, list[int]] = defaultdict(list)
        """For each activity, the nodes in it and the begun activities in it, at any depth."""
        self._entries: dict[tuple[int, bool], int] = {}
        self._exits: dict[tuple[int, bool], int] = {}
        for index, activity in enumerate(network.activities):
            if activity.modes:
                self._add_work(index)
        for index, activity in enumerate(network.activities):
            if self._left[index]:
                for link in activity.links:
                    self._add_link(link, self._entry(index, link.to_end))
                if activity.fixed is not None and not self._begun[index]:
                    limit = Limit(activity.fixed, False, "fixed start", index)
                    self.nodes[self._exit(index, at_end=False)].ceilings.append(limit)
        if not self.nodes:  # a search needs something to place
            self._add_node(Node(0, False, [], [], []))

    def _add_node(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _add_work(self, index: int) -> None:
        network, owners = self._network, [index, *self._network.summaries_over(index)]
        if index in network.begun:
            for owner in owners:
                self._begun[owner].append(index)
            return
        node = Node(index, True, [], [], [])
        for owner in owners:
            activity = network.activities[owner]
            self._left[owner].append(len(self.nodes))
            if activity.earliest is not None:
                node.floors.append(Limit(activity.earliest, False, "earliest start", owner))
            if activity.fixed is not None:
                node.floors.append(Limit(activity.fixed, False, "fixed start", owner))
            if activity.deadline is not None:
                node.ceilings.append(Limit(activity.deadline, True, "deadline", owner))
        self._add_node(node)

    def _add_link(self, link: Link, successor: int) -> None:
        node, before = self.nodes[successor], link.predecessor
        if begun := self._begun[before]:
            runs = self._network.begun
            if link.from_end:
                index = max(begun, key=lambda index: runs[index].end)
            else:
                index = min(begun, key=lambda index: runs[index].start)
            time = runs[index].start + link.reach(runs[index].mode.duration)
            node.floors.append(Limit(time, link.to_end, "begun", index))
        if self._left[before] and (link.from_end or not begun):
            node.links.append(link._replace(predecessor=self._exit(before, link.from_end)))

    def _entry(self, index: int, at_end: bool) -> int:
        """The node that holds back the start, or the end, of all work in an activity."""
        left, key = self._left[index], (index, at_end)
        if len(left) > 1 and key not in self._entries:
            members = left if at_end else self._firsts(left)
            self._entries[key] = members[0]
            if len(members) > 1:
                junction = self._entries[key] = self._add_node(Node(index, False, [], [], []))
                for node in members:
                    self.nodes[node].links.append(Link(junction, "FF" if at_end else "FS"))
        return self._entries.get(key, left[0])

    def _exit(self, index: int, at_end: bool) -> int:
        """The node that starts with the first work in an activity, or ends with the last."""
        left, key = self._left[index], (index, at_end)
        if len(left) > 1 and key not in self._exits:
            members = self._lasts(left) if at_end else self._firsts(left)
            links = [Link(node, "FS" if at_end else "SS") for node in members]
            junction = Node(index, False, links, [], [], awaits_one=not at_end)
            self._exits[key] = members[0] if len(members) == 1 else self._add_node(junction)
        return self._exits.get(key, left[0])

    def _firsts(self, nodes: list[int]) -> list[int]:
        """The nodes that need not start after another of them. In a cycle, all may have to."""
        later = {node for node, link in self._links_among(nodes) if not link.to_end}
        return [node for node in nodes if node not in later] or nodes

    def _lasts(self, nodes: list[int]) -> list[int]:
        earlier = {link.predecessor for _, link in self._links_among(nodes) if link.from_end}
        return [node for node in nodes if node not in earlier] or nodes

    def _links_among(self, nodes: list[int]) -> Iterator[tuple[int, Link]]:
        """The user's links among some nodes that have no negative lag, with their successors."""
        members = {self.nodes[node].activity: node for node in nodes}
        for index, node in members.items():
            for link in self._network.activities[index].links:
                if link.predecessor in members and link.lag >= 0 and link.share >= 0:
                    yield node, link._replace(predecessor=members[link.predecessor])
