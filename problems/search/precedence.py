"""Precedence constraints as arrays, and a topological sort.

`Precedences` lists each object's successors, which is what the GA's operators need. `Links` lists
both predecessors and successors, for decoders that run in either direction of time.
"""

import heapq
from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problems.compiled.dtypes import IndexArray, IntArray
from problems.compiled.jit import inline

FORWARD, BACKWARD = 0, 1
"""The two directions of time. Going backward, an activity's successors come before it."""


class Precedences(NamedTuple):
    """Object `o` comes before each of `successors[first[o] : first[o + 1]]`."""

    first: NDArray[np.int64]
    successors: NDArray[np.int32]
    in_degree: NDArray[np.int32]
    """The number of predecessors of each object."""


def precedences_of(objects: int, predecessors: Sequence[Iterable[int]] | None) -> Precedences:
    """Build the arrays from each object's predecessors. Bad precedences raise a `ValueError`."""
    graph = dict(enumerate(map(set, () if predecessors is None else predecessors)))
    arcs = sorted((before, after) for after in graph for before in graph[after])
    if not all(0 <= end < objects for arc in arcs for end in arc):
        raise ValueError(f"precedences may only name the objects 0 to {objects - 1}")
    TopologicalSorter(graph).prepare()  # raises a ValueError that lists a cycle
    before, after = np.array(arcs, np.int32).reshape(-1, 2).T.copy()
    first = np.searchsorted(before, np.arange(objects + 1)).astype(np.int64)
    return Precedences(first, after, np.bincount(after, minlength=objects).astype(np.int32))


@inline
def precedes(precedences: Precedences, item: int, other: int) -> bool:
    """Whether `other` is a direct successor of `item`."""
    for arc in range(precedences.first[item], precedences.first[item + 1]):
        if precedences.successors[arc] == other:
            return True
    return False


def topological_order(precedences: Precedences, keys: Sequence[float]) -> list[int]:
    """Sort topologically, always taking the eligible object with the lowest key.

    The method is from Kahn, "Topological Sorting of Large Networks".
    """
    first, successors, in_degree = (array.tolist() for array in precedences)
    eligible = sorted((key, item) for item, key in enumerate(keys) if not in_degree[item])
    order = []
    while eligible:
        order.append(item := heapq.heappop(eligible)[1])
        for successor in successors[first[item] : first[item + 1]]:
            in_degree[successor] -= 1
            if not in_degree[successor]:
                heapq.heappush(eligible, (keys[successor], successor))
    return order


class Links(NamedTuple):
    """Going in direction `d`, activity `a` follows `before[first[d, a] : first[d, a + 1]]`."""

    first: IndexArray
    before: IndexArray


@inline
def linked(links: Links, direction: int, activity: int) -> range:
    """The range of `links.before` that lists the activities before this one, in a direction."""
    return range(links.first[direction, activity], links.first[direction, activity + 1])


def reversed_arcs(linked: Sequence[Iterable[int]]) -> list[list[int]]:
    """Turn each object's predecessors into each object's successors, or the other way round."""
    reversed_lists: list[list[int]] = [[] for _ in linked]
    for item, others in enumerate(linked):
        for other in others:
            reversed_lists[other].append(item)
    return reversed_lists


def links_of(predecessors: Sequence[Sequence[int]], padding: int = 0) -> Links:
    """Build the links from each activity's predecessors.

    With a `padding`, each list is filled up to a multiple of that length, and has at least one
    filler. The filler is the number of activities.
    """
    count = len(predecessors)
    lists = [
        [*linked, *[count] * (padding and padding - len(linked) % padding)]
        for linked in (*predecessors, *reversed_arcs(predecessors))
    ]
    first = [0, *accumulate(map(len, lists))]
    return Links(
        np.array([first[: count + 1], first[count:]], np.uint32),
        np.array([other for linked in lists for other in linked], np.uint32),
    )


def links_of_arcs(count: int, before: IntArray, after: IntArray) -> tuple[Links, IntArray]:
    """Build the links from the two ends of each arc. Also returns the arc of each link."""
    forward, backward = np.argsort(after, kind="stable"), np.argsort(before, kind="stable")
    owners = np.concatenate([after[forward], count + before[backward]])
    first = np.searchsorted(owners, np.arange(2 * count + 1))
    links = Links(
        np.array([first[: count + 1], first[count:]], np.uint32),
        np.concatenate([before[forward], after[backward]]).astype(np.uint32),
    )
    return links, np.concatenate([forward, backward])


def links_among(links: Links, activities: NDArray[np.int32]) -> Links:
    """The links, which have no padding, among some activities. Each is numbered by its position."""
    number = np.full(links.first.shape[1], -1)
    number[activities] = np.arange(len(activities))
    firsts, ends = links.first[:, activities].ravel(), links.first[:, activities + 1].ravel()
    counts = (ends - firsts).astype(np.int64)
    offsets = np.concatenate([[0], np.cumsum(counts)])
    others = number[links.before[np.repeat(firsts - offsets[:-1], counts) + np.arange(offsets[-1])]]
    first = np.concatenate([[0], np.cumsum(others >= 0)])[offsets]
    halves = first[: len(activities) + 1], first[len(activities) :]
    return Links(np.array(halves, np.uint32), others[others >= 0].astype(np.uint32))
