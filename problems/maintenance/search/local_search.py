"""Simulated annealing, with moves that shift one outage or swap two.

The smallest reserve cannot guide a search, since most moves leave it as it is. So moves are judged
by the squared shortfall of the reserve below a target, which changes only in the periods that they
touch. The target is kept where that shortfall is in step with the temperature, so it closes in on
the weakest periods. The schedule with the highest smallest reserve on the way is kept.

Large units freeze long before small ones. So most moves repeat the unit and the kind of a recently
accepted move, which spends the time where something can still change.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import argmin, largest
from problems.compiled.dtypes import IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, random_sign, randrange, skewed_small, uniform_between
from problems.core.landscape import Genes, Scores
from problems.maintenance.search.arrays import Fleet
from problems.maintenance.search.decoding import (
    Outages,
    SearchData,
    empty_outages,
    group_overlap,
    put_back,
    score,
    take_out,
    violation,
)
from problems.maintenance.search.steering import highest_target, next_penalty
from problems.search.annealing import accepts, geometric
from problems.search.search_slice import SearchSlice, progress, shared_rng, work_of

KINDS = 8
_SHORT_SHIFT, _ANY_START, _SWAP_ANY = 3, 4, 7
"""The kinds of move are numbered.

Those below _SHORT_SHIFT shift by one period, and those above _ANY_START swap two units.
"""
_ALIKE = 16  # how far along `by_size` the partner of a swap may be

_FIRST_TEMPERATURE = 0.25  # in mean squared capacities
_LAST_TEMPERATURE = 0.1  # in squares of the smallest change in reserve that matters
_STEP = 0.1, 0.6  # that change is at most this share of the way from the best reserve to the bound
_SHORTFALL = 0.2, 0.6  # the squared shortfall of a mean period, in temperatures
_STEERING = 256  # the fewest moves between two changes of the target and the penalty
_MOST_SKIPPED = 0.8  # the largest share of the cooling schedule that a child may skip
_FRESH = 3  # one move in this many is drawn afresh instead of being repeated
_RECENT = 1024  # the number of accepted moves that are remembered


class Move(NamedTuple):
    """Moves `unit` to `start` and `other` to `other_start`. A shift names the same unit twice."""

    unit: int
    start: int
    other: int
    other_start: int


@inline
def draw_move(data: SearchData, starts: Genes, rank: int, kind: int, rng: Rng) -> Move:
    fleet, count = data.fleet, len(data.by_size)
    unit = other = data.by_size[rank]
    if kind < _ANY_START:
        distance = 1 if kind < _SHORT_SHIFT else 2 + randrange(rng, 3)
        start = other_start = starts[unit] + distance * random_sign(rng)
    elif kind == _ANY_START:
        first = fleet.first_start[unit]
        start = other_start = first + randrange(rng, fleet.last_start[unit] - first + 1)
    else:
        reach = count if kind == _SWAP_ANY else min(_ALIKE, count)
        other = data.by_size[(rank + 1 + randrange(rng, reach)) % count]
        # The two units trade their starts or their ends or, if they are adjacent, their order.
        longer = fleet.duration[other] - fleet.duration[unit]
        start = starts[other] + longer * randrange(rng, 2)
        other_start = starts[unit] - longer * randrange(rng, 2)
    return Move(unit, _in_window(fleet, unit, start), other, _in_window(fleet, other, other_start))


@inline
def _in_window(fleet: Fleet, unit: int, start: int) -> int:
    return int(min(max(start, fleet.first_start[unit]), fleet.last_start[unit]))


@inline
def delta_of(data: SearchData, outages: Outages, move: Move, target: int, penalty: float) -> float:
    """A move's change in the squared shortfall, plus `penalty` times its change in violations."""
    fleet, starts = data.fleet, outages.starts
    delta = _added_shortfall(fleet, starts, move, fleet.capacity, outages.reserve, target)
    broken = float(_added_overlap(fleet, starts, move))
    if fleet.has_crews:
        broken += _added_shortfall(fleet, starts, move, fleet.crew, outages.crew, 0)
    if data.squares:
        broken += _added_shortfall(fleet, starts, move, fleet.capacity, outages.reserve, 0)
    return delta + penalty * broken


@inline
def _added_shortfall(
    fleet: Fleet, starts: Genes, move: Move, use: IntArray, profile: IntArray, target: int
) -> float:
    """The change in the squared shortfall of `profile` below `target`, over the periods touched."""
    unit, start, other, other_start = move
    was, other_was = starts[unit], starts[other]
    length, other_length = fleet.duration[unit], fleet.duration[other]
    amount, other_amount = use[unit], use[other] * (other != unit)
    added = 0.0
    for first, end in _touched(fleet, starts, move):
        for period in range(first, end):
            more = amount * (_within(period, start, length) - _within(period, was, length))
            is_in = _within(period, other_start, other_length)
            more += other_amount * (is_in - _within(period, other_was, other_length))
            short = target - profile[np.uint64(period)]
            before, after = float(max(short, 0)), float(max(short + more, 0))
            added += (after - before) * (after + before)
    return added


@inline
def _touched(fleet: Fleet, starts: Genes, move: Move) -> tuple[tuple[int, int], tuple[int, int]]:
    """Two disjoint ranges of periods, around the outage that `unit` leaves and the one it takes."""
    unit, start, other, other_start = move
    was, other_was = starts[unit], starts[other]
    length, other_length = fleet.duration[unit], fleet.duration[other]
    left, left_end = was, was + length
    taken, taken_end = start, start + length
    if other != unit:
        left, left_end = min(left, other_start), max(left_end, other_start + other_length)
        taken, taken_end = min(taken, other_was), max(taken_end, other_was + other_length)
    if other == unit and abs(start - was) < length:  # only the two ends of the outage change
        left, left_end = min(was, start), max(was, start)
        taken, taken_end = left + length, left_end + length
    elif left < taken_end and taken < left_end:
        left, left_end, taken_end = min(left, taken), max(left_end, taken_end), taken
    return (left, left_end), (taken, taken_end)


@inline
def _within(period: int, start: int, length: int) -> int:
    return signed(np.uint64(period - start) < np.uint64(length))


@inline
def _added_overlap(fleet: Fleet, starts: Genes, move: Move) -> int:
    unit, start, other, other_start = move
    if fleet.next_in_group[unit] == unit and fleet.next_in_group[other] == other:
        return 0
    was = starts[unit]
    added = group_overlap(fleet, starts, unit, start)
    added -= group_overlap(fleet, starts, unit, was)
    if other != unit:
        starts[unit] = start
        added += group_overlap(fleet, starts, other, other_start)
        added -= group_overlap(fleet, starts, other, starts[other])
        starts[unit] = was
    return added


@inline
def apply_move(fleet: Fleet, outages: Outages, move: Move) -> None:
    for unit, start in ((move.other, move.other_start), (move.unit, move.start)):
        put_back(fleet, outages, unit)
        take_out(fleet, outages, unit, start)


class _Parameters(NamedTuple):
    """The cooling schedule of one child's anneal, and what steers it."""

    shortfall: float
    """The squared shortfall below the target that is aimed at, in temperatures."""
    hottest: float
    coldest: float
    """The first and the last temperature."""
    penalty: float
    """The first cost of each unit by which a rule is broken."""


@kernel
def improve(
    data: SearchData, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    outages, lasting_rng = empty_outages(data.fleet), shared_rng(search_slice, rng)
    moves = int(work_of(search_slice) / _work_per_move(data))
    for row in range(len(genes)):
        score(data, genes[row], outages, scores[row])
        parameters = _draw_parameters(data, outages, search_slice, lasting_rng)
        _anneal(data, genes[row], outages, moves, parameters, search_slice, rng)
        score(data, genes[row], outages, scores[row])
    return len(genes) * max(moves, 1)


@kernel
def _anneal(
    data: SearchData,
    genes: Genes,
    outages: Outages,
    moves: int,
    parameters: _Parameters,
    search_slice: SearchSlice,
    rng: Rng,
) -> None:
    """Leave the last schedule in `genes`, unless an earlier one had a higher smallest reserve."""
    fleet, reserve = data.fleet, outages.reserve
    shortfall, hottest, coldest, penalty = parameters
    # The sum of the reserves is fixed, so the shortfall below a target above all of them ranks
    # schedules as their squares do.
    target = largest(fleet.gross_reserve)
    next_steering = 0
    weakest = argmin(reserve)
    first = best = reserve[weakest] if violation(data, outages) == 0.0 else -1
    recent, accepted = np.empty(_RECENT, np.int64), 0
    for made in range(moves):
        share = progress(search_slice, made / moves)
        temperature = geometric(hottest, coldest, share)
        if made == next_steering:
            next_steering += _STEERING + 2 * len(reserve) + len(data.units)
            penalty = next_penalty(penalty, parameters.penalty, violation(data, outages) > 0, share)
            if not data.squares:
                limit = shortfall * temperature
                target = highest_target(reserve, limit, best + 1, data.reserve_bound)
        is_fresh = accepted == 0 or randrange(rng, _FRESH) == 0
        if is_fresh:
            choice = randrange(rng, KINDS * len(data.by_size))
        else:
            choice = recent[randrange(rng, min(accepted, _RECENT))]
        move = draw_move(data, outages.starts, choice // KINDS, choice % KINDS, rng)
        if move.start == outages.starts[move.unit]:
            continue
        delta = delta_of(data, outages, move, target, penalty)
        if accepts(rng, delta, temperature):
            apply_move(fleet, outages, move)
            if is_fresh and delta != 0.0:
                recent[accepted % _RECENT], accepted = choice, accepted + 1
            if not data.squares and reserve[weakest] > best:
                weakest = argmin(reserve)
                if reserve[weakest] > best and violation(data, outages) == 0.0:
                    best = reserve[weakest]
                    _write(data, outages, genes)
    if best == first or (reserve[argmin(reserve)] == best and not violation(data, outages)):
        _write(data, outages, genes)


@inline
def _draw_parameters(
    data: SearchData, outages: Outages, search_slice: SearchSlice, lasting_rng: Rng
) -> _Parameters:
    smallest, biggest, squares = np.inf, 1.0, 0.0
    for unit in data.units:
        capacity = max(float(data.fleet.capacity[unit]), 1.0)
        smallest, biggest = min(smallest, capacity), max(biggest, capacity)
        squares += capacity * capacity / len(data.units)
    if not data.squares:
        best = float(max(outages.reserve[argmin(outages.reserve)], 0))
        if search_slice.best_cost < np.inf:
            best = -search_slice.best_cost * data.fleet.scale
        step = uniform_between(lasting_rng, _STEP) * (data.reserve_bound - best)
        smallest = min(smallest, max(step, 0.0) + 1.0)
    coldest = _LAST_TEMPERATURE * smallest * smallest
    skipped = _MOST_SKIPPED * skewed_small(lasting_rng)
    hottest = geometric(_FIRST_TEMPERATURE * squares, coldest, skipped)
    shortfall = uniform_between(lasting_rng, _SHORTFALL) * len(outages.reserve)
    return _Parameters(shortfall, hottest, coldest, biggest * biggest)


@inline
def _work_per_move(data: SearchData) -> float:
    """Estimate the nanoseconds of one move, which grow with the mean duration."""
    total = 0.0
    for unit in data.units:
        total += data.fleet.duration[unit]
    return 70.0 + 1.5 * (total / len(data.units))


@inline
def _write(data: SearchData, outages: Outages, genes: Genes) -> None:
    for gene in range(len(data.units)):
        genes[gene] = outages.starts[data.units[gene]]
