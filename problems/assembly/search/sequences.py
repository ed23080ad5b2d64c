"""The machines' sequences, and the time windows that they leave to the operations.

The sequences are kept together with a topological order of all operations. A time window runs from
an operation's earliest start to its latest, at which no product is later than it has to be. The
latest starts are a schedule, and nearly the cheapest, because parts that wait are as late as they
can be.

After a move, only the operations whose neighbours have changed are updated. A bit set of their
positions gives them in topological order.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from problems.assembly.search.arrays import Plant
from problems.compiled.array_ops import fill
from problems.compiled.dtypes import HUGE, IndexArray, IntArray, WordArray, signed
from problems.compiled.jit import inline, kernel
from problems.core.landscape import Genes
from problems.search.precedence import FORWARD, linked
from problems.search.sequences import relocate

_ONE = np.uint64(1)


class Sequences(NamedTuple):
    """It is `Sequenced`, with one dummy."""

    order: IndexArray
    position: IndexArray
    job_after: IndexArray
    before: IndexArray
    after: IndexArray
    dragged: IndexArray
    stamps: IntArray


@kernel
def sequences_of(plant: Plant, genes: Genes) -> Sequences:
    none = len(plant.machine)
    rows, stamps = np.zeros((6, none + 1), np.uint32), np.zeros(none + 2, np.int64)
    order, position, before, after = rows[0], rows[1], rows[2], rows[3]
    dragged, last = rows[4], rows[5]
    fill(after, none)
    fill(last, none)  # the last operation so far on each machine
    for at in range(none):
        operation, machine = genes[at], plant.machine[genes[at]]
        order[at], position[operation] = operation, at
        before[operation], after[last[machine]], last[machine] = last[machine], operation, operation
    before[none] = after[none] = none
    position[none] = none + 64  # this puts it into the last word of `Windows.stale`
    return Sequences(order[:none], position, plant.successor, before, after, dragged, stamps)


@inline
def shift(sequences: Sequences, operation: int, steps: int) -> int:
    """Move an operation `steps` places on its machine. Returns how far the routes let it go."""
    none, before, after = len(sequences.order), sequences.before, sequences.after
    for step in range(abs(steps)):
        first = operation if steps > 0 else signed(before[operation])
        is_pair = first != none and after[first] != none
        if not is_pair or relocate(sequences, after[first], before[first], first)[0] < 0:
            return step if steps > 0 else -step
    return steps


class Starts(NamedTuple):
    times: IntArray
    changed: IndexArray
    former: IntArray
    """The operations that the last update changed, and the times that they had."""


class Windows(NamedTuple):
    earliest: Starts
    latest: Starts
    stale: WordArray
    """A bit for each position that needs an update. The last word takes marks for no operation."""


@kernel
def windows_of(plant: Plant, sequences: Sequences) -> Windows:
    none = len(plant.machine)
    times, changed = np.zeros((4, none + 1), np.int64), np.zeros((2, none + 1), np.uint32)
    earliest, latest = times[0], times[1]
    windows = Windows(
        Starts(earliest, changed[0], times[2]),
        Starts(latest, changed[1], times[3]),
        np.zeros(none // 64 + 2, np.uint64),
    )
    latest[none] = HUGE
    for at in range(none):
        operation = sequences.order[at]
        earliest[operation] = earliest_start(plant, sequences, earliest, operation)
    for at in range(none - 1, -1, -1):
        operation = sequences.order[at]
        latest[operation] = _latest_start(plant, sequences, windows, operation)
    return windows


@inline
def release_of(plant: Plant, earliest: IntArray, operation: int) -> int:
    """The earliest start that an operation would have if its machine had no other work."""
    start = plant.ready[operation]
    for index in linked(plant.links, FORWARD, operation):
        predecessor = plant.links.before[index]
        start = max(start, earliest[predecessor] + plant.span[predecessor])
    return int(start)


@inline
def deadline_of(plant: Plant, windows: Windows, operation: int) -> int:
    """The latest start that an operation would have if its machine had no other work."""
    successor = plant.successor[operation]
    if successor == len(plant.machine):
        return int(max(plant.due[operation], windows.earliest.times[operation]))
    return int(windows.latest.times[successor] - plant.span[operation])


@inline
def earliest_start(plant: Plant, sequences: Sequences, earliest: IntArray, operation: int) -> int:
    before = sequences.before[operation]
    return int(max(release_of(plant, earliest, operation), earliest[before] + plant.hold[before]))


@inline
def _latest_start(plant: Plant, sequences: Sequences, windows: Windows, operation: int) -> int:
    vacated = windows.latest.times[sequences.after[operation]] - plant.hold[operation]
    return int(min(deadline_of(plant, windows, operation), vacated))


@inline
def invalidate(sequences: Sequences, windows: Windows, operation: int) -> None:
    """Mark an operation as stale, so that the next update recomputes it."""
    position = np.uint64(sequences.position[operation])
    windows.stale[position >> np.uint64(6)] |= _ONE << (position & np.uint64(63))


@inline
def update_earliest(plant: Plant, sequences: Sequences, windows: Windows) -> tuple[int, int]:
    """Update the stale earliest starts. Returns how many changed, and the change in tardiness."""
    (earliest, changed, former), stale = windows.earliest, windows.stale
    count, delta = 0, 0
    for word in range(len(stale) - 1):
        while stale[word]:
            operation = sequences.order[np.uint64(64 * word) + trailing_zeros(stale[word])]
            stale[word] &= stale[word] - _ONE
            old = earliest[operation]
            new = earliest_start(plant, sequences, earliest, operation)
            if new != old:
                earliest[operation], changed[count], former[count] = new, operation, old
                count += 1
                invalidate(sequences, windows, sequences.after[operation])
                invalidate(sequences, windows, plant.successor[operation])
                if plant.successor[operation] == len(plant.machine):
                    delta += max(new, plant.due[operation]) - max(old, plant.due[operation])
    return count, delta


@inline
def update_latest(
    plant: Plant, sequences: Sequences, windows: Windows, earliest_changes: int
) -> tuple[int, int]:
    """Update the stale latest starts. Returns how many changed, and the change in earliness."""
    (latest, changed, former), stale = windows.latest, windows.stale
    for index in range(earliest_changes):
        if plant.successor[windows.earliest.changed[index]] == len(plant.machine):
            invalidate(sequences, windows, windows.earliest.changed[index])
    count, delta = 0, 0
    for word in range(len(stale) - 2, -1, -1):
        while stale[word]:
            bit = np.uint64(63) - leading_zeros(stale[word])
            operation = sequences.order[np.uint64(64 * word) + bit]
            stale[word] ^= _ONE << bit
            old, due = latest[operation], plant.due[operation]
            new = _latest_start(plant, sequences, windows, operation)
            if new != old:
                latest[operation], changed[count], former[count] = new, operation, old
                count += 1
                delta += plant.slope[operation] * (new - old) + min(old, due) - min(new, due)
                invalidate(sequences, windows, sequences.before[operation])
                for index in linked(plant.links, FORWARD, operation):
                    invalidate(sequences, windows, plant.links.before[index])
    return count, delta


@inline
def restore(starts: Starts, count: int) -> None:
    """Undo the last update, which changed `count` starts."""
    for index in range(count):
        starts.times[starts.changed[index]] = starts.former[index]
