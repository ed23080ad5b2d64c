"""Anneals towards a plan, for a schedule of a given value that moves the fewest outages.

The energy is the number of moved outages, plus a growing charge for all that is missing: reserve,
crews, and room within groups. Unlike the smallest reserve itself, that sum shows each step of a
repair that takes several moves, and a move changes it only in the periods that it touches.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, random_sign, randrange, uniform_between
from problems.core.landscape import Genes
from problems.maintenance.search.arrays import UNSET, Fleet
from problems.maintenance.search.decoding import Outages, group_overlap, put_back, take_out
from problems.search.annealing import geometric, max_delta

_WORK, _WORK_PER_PERIOD = 1.5e9, 12.0  # nanoseconds in all, and in a move for each period out
_MOVES_PER_START, _MOST_ANNEALS = 300, 40
_TEMPERATURES = 0.15, 0.5  # in moved outages
_FIRST_CHARGE, _LAST_CHARGE = 0.5, 60.0  # moved outages, for a mean unit missing in one period


class Goal(NamedTuple):
    planned: Genes
    """The plan's start of each unit, or `UNSET`."""
    reserve: int
    squares: float
    """The least reserve and the largest sum of squares that will do, in the fleet's steps."""


class _Tally(NamedTuple):
    missing: int
    squares: float


def fewest_moves(fleet: Fleet, goal: Goal, best: Genes, rng: Rng) -> Genes:
    """Anneal in turn from the plan and from the nearest schedule so far, which is first `best`."""
    moves = int(_WORK / (_WORK_PER_PERIOD * (float(fleet.duration.mean()) + 2)))
    length = min(moves, _MOVES_PER_START * int((fleet.last_start - fleet.first_start + 1).sum()))
    best, least = best.copy(), (goal.planned == UNSET).sum()
    for number in range(min(moves // length, _MOST_ANNEALS)):
        if (best != goal.planned).sum() == least:
            break
        starts = best.copy() if number % 2 else np.where(goal.planned == UNSET, best, goal.planned)
        outages = Outages(starts, fleet.gross_reserve.copy(), fleet.crew_available.copy())
        _anneal(fleet, goal, outages, best, length, rng)
    return best


@kernel
def _anneal(fleet: Fleet, goal: Goal, outages: Outages, best: Genes, moves: int, rng: Rng) -> None:
    """Replace `best` by each schedule on the way that meets the goal and moves less."""
    starts, units, size = outages.starts.copy(), len(best), 1.0
    missing, squares, moved, fewest = 0, 0.0, 0, 0
    for reserve in outages.reserve:
        missing, squares = (
            missing + max(goal.reserve - reserve, 0),
            squares + float(reserve) * reserve,
        )
    for unit in range(units):
        outages.starts[unit], size = UNSET, size + fleet.capacity[unit] / units
    for unit in range(units):
        change = _place(fleet, goal, outages, unit, signed(starts[unit]), size)
        missing, squares = missing + change.missing, squares + change.squares
        moved += starts[unit] != goal.planned[unit]
        fewest += best[unit] != goal.planned[unit]
    starts, temperature = outages.starts, uniform_between(rng, _TEMPERATURES)
    for made in range(moves):
        one, start, other, others_start = _drawn(fleet, goal, starts, rng)
        old, others_old = signed(starts[one]), signed(starts[other])
        more = int(start != goal.planned[one]) - int(old != goal.planned[one])
        if other != one:
            more += int(others_start != goal.planned[other]) - int(
                others_old != goal.planned[other]
            )
        charge = geometric(_FIRST_CHARGE, _LAST_CHARGE, made / moves) / size
        excess = missing + max(squares - goal.squares, 0.0) / size
        limit = charge * excess + max_delta(rng, temperature) - more
        if limit < 0:
            continue
        first = _shift(fleet, goal, outages, one, start, size)
        second = (
            _shift(fleet, goal, outages, other, others_start, size)
            if other != one
            else _Tally(0, 0.0)
        )
        new_missing = missing + first.missing + second.missing
        new_squares = squares + first.squares + second.squares
        excess = new_missing + max(new_squares - goal.squares, 0.0) / size
        if charge * excess > limit:
            for unit, before in ((other, others_old), (one, old)):
                put_back(fleet, outages, unit)
                take_out(fleet, outages, unit, before)
            continue
        missing, squares, moved = new_missing, new_squares, moved + more
        if not excess and moved < fewest:
            fewest = moved
            copy_into(starts, best)


@inline
def _drawn(fleet: Fleet, goal: Goal, starts: Genes, rng: Rng) -> tuple[int, int, int, int]:
    """Two units with their new starts. The second is the first again if only that one moves.

    A unit goes back to the plan, by one period, or anywhere, or it changes places with another.
    """
    one, kind = randrange(rng, len(starts)), randrange(rng, 8)
    for _ in range(3):  # those that have moved already are the cheapest to move
        one = one if starts[one] != goal.planned[one] else randrange(rng, len(starts))
    other, others_start = one, signed(starts[one])
    if kind == 0:
        start = signed(goal.planned[one])
    elif kind == 1:
        start = signed(starts[one]) + random_sign(rng)
    elif kind < 4:
        start = fleet.first_start[one] + randrange(
            rng, fleet.last_start[one] - fleet.first_start[one] + 1
        )
    else:
        other = randrange(rng, len(starts))
        longer = (fleet.duration[one] - fleet.duration[other]) * randrange(rng, 2)
        start, others_start = starts[other] - longer, others_start + longer * randrange(rng, 2)
    return one, _within(fleet, one, start), other, _within(fleet, other, others_start)


@inline
def _within(fleet: Fleet, unit: int, start: int) -> int:
    return int(min(max(start, fleet.first_start[unit]), fleet.last_start[unit]))


@inline
def _shift(
    fleet: Fleet, goal: Goal, outages: Outages, unit: int, start: int, size: float
) -> _Tally:
    old = signed(outages.starts[unit])
    put_back(fleet, outages, unit)
    before, after = (
        _cost(fleet, goal, outages, unit, old, size),
        _place(fleet, goal, outages, unit, start, size),
    )
    return _Tally(after.missing - before.missing, after.squares - before.squares)


@inline
def _place(
    fleet: Fleet, goal: Goal, outages: Outages, unit: int, start: int, size: float
) -> _Tally:
    cost = _cost(fleet, goal, outages, unit, start, size)
    take_out(fleet, outages, unit, start)
    return cost


@inline
def _cost(fleet: Fleet, goal: Goal, outages: Outages, unit: int, start: int, size: float) -> _Tally:
    """What an outage would add. A missing worker, or a clash in a group, counts as a mean unit."""
    end, capacity = start + fleet.duration[unit], fleet.capacity[unit]
    clashes, squares = group_overlap(fleet, outages.starts, unit, start), 0.0
    if fleet.has_crews:
        clashes += _lacking(outages.crew[start:end], fleet.crew[unit], 0)
    for reserve in outages.reserve[start:end]:
        squares += float(capacity) * float(capacity - 2 * reserve)
    return _Tally(
        _lacking(outages.reserve[start:end], capacity, goal.reserve) + clashes * int(size), squares
    )


@inline
def _lacking(levels: IntArray, amount: int, least: int) -> int:
    """How much more would be missing below `least`, if each level were lower by an amount."""
    total = 0
    for level in levels:
        total += min(max(least - level + amount, 0), amount)
    return total
