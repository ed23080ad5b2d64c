"""Simulated annealing of the machines' sequences, judged by the latest starts.

A move takes one operation past a few others on its machine. It is mostly tried where it can help:
on a path that makes a product late, or at a part that waits. Its effect on tardiness is first
estimated from the operations that it passes, so most bad moves need no update of the schedule.

Lost slack is much harder to win back than a wait is to close. So at high temperatures, tardiness is
given more than its true weight.
"""

from typing import NamedTuple

from problems.assembly.search.arrays import Plant
from problems.assembly.search.sequences import (
    Sequences,
    Windows,
    deadline_of,
    invalidate,
    release_of,
    restore,
    sequences_of,
    update_earliest,
    update_latest,
    windows_of,
)
from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import signed, unsigned
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange, uniform
from problems.core.landscape import Genes
from problems.search.annealing import Cooling, linear, max_delta
from problems.search.sequences import relocate

_TARDINESS_FACTOR = 5.0
"""At the highest temperature, tardiness weighs at least this many times as much as earliness."""
_TEMPERATURE = 0.35  # in costs of being late by a mean holding time
_HELD_UP_CHANCE, _FREE_CHANCE = 0.2, 0.02
"""The chances of trying an operation that causes no cost, if its machine delays it and if not."""
_FURTHER = 0.75  # the chance that a move passes one more operation
_WORK_TO_DRAW, _WORK_TO_ESTIMATE, _WORK_TO_SWAP, _WORK_TO_UPDATE = 22.0, 25.0, 100.0, 19.0


class _Move(NamedTuple):
    """On one machine, `first` goes after `last` if `later`.

    Otherwise `last` goes before `first`.
    """

    first: int
    last: int
    steps: int
    later: bool


class _AcceptanceTest(NamedTuple):
    """The weight of tardiness and the limits by which one move is judged."""

    tardiness: float
    limit: float
    """The largest increase in cost that is accepted."""
    gain: float
    """The cost of earliness that the move might save."""


@kernel
def anneal_sequences(
    plant: Plant, genes: Genes, stretch: tuple[int, int], cooling: Cooling, rng: Rng
) -> int:
    """Anneal a range of positions in `genes`, and return the number of moves evaluated."""
    sequences = sequences_of(plant, genes)
    windows = windows_of(plant, sequences)
    hot_rate = max(float(plant.tardiness), _TARDINESS_FACTOR * plant.earliness)
    spent, moves = 0.0, 0
    while spent < cooling.work:
        spent += _WORK_TO_DRAW
        move, wait = _draw(plant, sequences, windows, stretch, rng)
        if move.steps == 0:
            continue
        temperature = linear(cooling, spent)
        test = _AcceptanceTest(
            tardiness=plant.tardiness + (hot_rate - plant.tardiness) * temperature,
            limit=max_delta(rng, _TEMPERATURE * hot_rate * plant.mean_hold * temperature),
            gain=float(plant.earliness) * wait,
        )
        spent += _WORK_TO_ESTIMATE * (move.steps + 2)
        if test.tardiness * _estimate(plant, sequences, windows, move) <= test.limit + test.gain:
            spent += _attempt(plant, sequences, windows, move, test)
            moves += 1
    copy_into(sequences.order, genes)
    return moves


@inline
def _draw(
    plant: Plant, sequences: Sequences, windows: Windows, stretch: tuple[int, int], rng: Rng
) -> tuple[_Move, int]:
    """Draw a move, which may have no steps, and return it with the wait that it might close."""
    earliest, latest, (opens, closes) = windows.earliest.times, windows.latest.times, stretch
    first = signed(sequences.order[opens + randrange(rng, closes - opens)])
    last, start = signed(sequences.after[first]), latest[first]
    held_up = deadline_of(plant, windows, first) - start
    wait = held_up if plant.waits[first] or plant.due[first] > start else 0
    is_critical = earliest[first] == start == latest[last] - plant.hold[first]
    chance = 1.0 if wait or is_critical else _HELD_UP_CHANCE if held_up else _FREE_CHANCE
    if sequences.position[last] >= closes or uniform(rng) >= chance:
        return _Move(first, last, 0, False), wait
    steps, later = 1, randrange(rng, 2) == 0
    while uniform(rng) < _FURTHER:
        further = signed(sequences.after[last] if later else sequences.before[first])
        if not opens <= sequences.position[further] < closes:
            break
        first, last = (first, further) if later else (further, last)
        steps += 1
    return _Move(first, last, steps, later), wait


@inline
def _estimate(plant: Plant, sequences: Sequences, windows: Windows, move: _Move) -> int:
    """The most by which the move delays a product, minus the most by which it may advance one."""
    earliest, latest = windows.earliest.times, windows.latest.times
    previous, following = sequences.before[move.first], sequences.after[move.last]
    free, delay, advance = earliest[previous] + plant.hold[previous], 0, 0
    passed = sequences.after[move.first] if move.later else move.first
    for step in range(move.steps + 1):
        if step == (move.steps if move.later else 0):
            operation = move.first if move.later else move.last
        else:
            operation, passed = passed, sequences.after[passed]
        start = max(free, release_of(plant, earliest, operation))
        limit = deadline_of(plant, windows, operation)
        delay = max(delay, start - limit)
        if limit == earliest[operation]:
            advance = max(advance, limit - start)
        free = start + plant.hold[operation]
    if earliest[following] == latest[following]:
        start = max(free, release_of(plant, earliest, following))
        advance = max(advance, earliest[following] - start)
    return int(max(delay, free - latest[following]) - advance)


@inline
def _attempt(
    plant: Plant, sequences: Sequences, windows: Windows, move: _Move, test: _AcceptanceTest
) -> float:
    """Make a move, and undo it if the cost rises by too much. Returns the work done."""
    previous, following = sequences.before[move.first], sequences.after[move.last]
    moved = move.first if move.later else move.last
    left, right = sequences.before[moved], sequences.after[moved]
    before = unsigned(move.last) if move.later else previous
    after = following if move.later else unsigned(move.first)
    forward = backward = 0
    if relocate(sequences, moved, before, after)[0] >= 0:
        _invalidate_move(sequences, windows, move, following)
        forward, late = update_earliest(plant, sequences, windows)
        if test.tardiness * late <= test.limit + test.gain:
            _invalidate_move(sequences, windows, move, previous)
            backward, early = update_latest(plant, sequences, windows, forward)
            if test.tardiness * late + float(plant.earliness) * early <= test.limit:
                return _WORK_TO_SWAP * move.steps + _WORK_TO_UPDATE * (forward + backward)
        restore(windows.earliest, forward)
        restore(windows.latest, backward)
        relocate(sequences, moved, left, right)
    return 2 * _WORK_TO_SWAP * move.steps + _WORK_TO_UPDATE * (forward + backward)


@inline
def _invalidate_move(sequences: Sequences, windows: Windows, move: _Move, neighbour: int) -> None:
    """Mark as stale the operations of a move that has been made, and one neighbour."""
    invalidate(sequences, windows, neighbour)
    operation = move.first if move.later else move.last
    for _ in range(move.steps + 1):
        invalidate(sequences, windows, operation)
        operation = sequences.before[operation] if move.later else sequences.after[operation]
