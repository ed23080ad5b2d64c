"""Anneals a chromosome towards that of a plan, without giving up its cost.

This is path relinking (Glover, Laguna and Martí, "Fundamentals of Scatter Search and Path
Relinking"), made into an anneal so that it can leave the direct path. Its energy is the distance to
the plan, plus a growing charge for any excess over the cost. It knows a problem only by its space
and its scores.
"""

from typing import Any, NamedTuple

import numpy as np

from problems.compiled.array_ops import copy_into, index_of, move, swap
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.rng import Rng, randrange, uniform
from problems.core.landscape import (
    COST,
    MISSES_THRESHOLD,
    SCORE_COLUMNS,
    VIOLATION,
    Genes,
    Scorer,
    Scores,
    Space,
)
from problems.search.annealing import geometric, max_delta
from problems.search.precedence import precedes
from problems.search.search_slice import SearchSlice

_SCORES = len(SCORE_COLUMNS)
_PLACES_PER_CHOICE = 16.0  # another machine or mode is as far off as this many places in the order
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.3, 0.02  # in changed choices
_ROUNDING = 1e-12


class Aim(NamedTuple):
    """The plan to approach, and the score to keep."""

    plan: Genes
    place: Genes
    """The position of each object in the plan's order."""
    score: Scores


class Charges(NamedTuple):
    """The distance that one unit of excess is worth, at the start and at the end of an anneal."""

    first: float
    last: float


@kernel
def relink(
    evaluate: Scorer,
    data: Any,
    space: Space,
    aim: Aim,
    genes: Genes,
    charges: Charges,
    moves: int,
    rng: Rng,
) -> float:
    """Replace `genes` by the nearest chromosome seen that keeps the score, and return its distance.

    The distance is infinite if none does.
    """
    current, batch, scores = (
        genes.copy(),
        np.empty((1, len(genes)), np.int32),
        np.empty((1, _SCORES)),
    )
    trial, chosen, nearest = batch[0], np.zeros(space.objects, np.bool_), np.inf
    distance, over = np.inf, 0.0
    for step in range(moves):
        charge = geometric(charges.first, charges.last, step / moves)
        temperature = geometric(_FIRST_TEMPERATURE, _LAST_TEMPERATURE, step / moves)
        limit = distance + charge * over + max_delta(rng, temperature)
        copy_into(current, trial)
        if step:
            _change(space, aim, trial, chosen, rng)
        if distance_of(space, aim, trial) > limit:
            continue
        evaluate(data, batch, scores, SearchSlice(0, 0, 1, 0, np.inf), rng)
        new_distance, new_over = distance_of(space, aim, trial), excess(aim, scores[0])
        if not new_over and new_distance < nearest:
            nearest = new_distance
            copy_into(trial, genes)
        if new_distance + charge * new_over <= limit:
            distance, over = new_distance, new_over
            copy_into(trial, current)
    return nearest


@inline
def excess(aim: Aim, score: Scores) -> float:
    """By how much a score is worse than the aim's, apart from its tiebreak."""
    over = score[COST] - aim.score[COST]
    over = over if over > _ROUNDING * abs(aim.score[COST]) else 0.0
    missed = max(score[MISSES_THRESHOLD] - aim.score[MISSES_THRESHOLD], 0.0)
    return float(over + missed + score[VIOLATION])


@noinline
def distance_of(space: Space, aim: Aim, genes: Genes) -> float:
    """The number of changed choices, and a little for their size and for displaced objects."""
    places, choices, steps = 0, 0, 0
    for position in range(space.objects):
        places += abs(aim.place[genes[position]] - position)
    for gene in range(space.objects, len(genes)):
        choices += genes[gene] != aim.plan[gene]
        steps += abs(genes[gene] - aim.plan[gene])
    return choices + steps / (len(space.values) + 1) + places / _PLACES_PER_CHOICE


@noinline
def _change(space: Space, aim: Aim, genes: Genes, chosen: Any, rng: Rng) -> None:
    objects, choices, kind = space.objects, len(genes) - space.objects, uniform(rng)
    if kind < 0.2:
        _restore_stretch(space, aim, genes, chosen, rng)
    elif objects and (kind < 0.7 or len(space.values) == choices):
        _reposition(space, aim, genes, randrange(rng, objects), rng)
    elif choices:
        _choose(space, aim, genes, rng)


@inline
def _restore_stretch(space: Space, aim: Aim, genes: Genes, chosen: Any, rng: Rng) -> None:
    """Give a stretch of the order the plan's sequence and choices, or a stretch of the choices.

    Both orders keep the precedences, and so the result does too.
    """
    objects = space.objects
    size = objects or len(genes)
    length = min(int(geometric(2.0, size + 2.0, uniform(rng) * uniform(rng))), size)
    first = randrange(rng, size - length + 1)
    if not objects:
        copy_into(aim.plan[first : first + length], genes[first:])
        return
    layers = space.per_object * randrange(rng, 2)
    for item in genes[first : first + length]:
        chosen[item] = True
        for layer in range(1, layers + 1):
            genes[layer * objects + item] = aim.plan[layer * objects + item]
    for item in aim.plan[:objects]:
        if chosen[item]:
            genes[first], chosen[item] = item, False
            first += 1


@inline
def _reposition(space: Space, aim: Aim, genes: Genes, origin: int, rng: Rng) -> None:
    """Move an object to its place in the plan, or at random, as far as precedence allows."""
    item, reach = genes[origin], int(geometric(1.0, space.objects + 1.0, uniform(rng)))
    wish = int(aim.place[item])
    if wish == origin or randrange(rng, 2):
        wish = min(max(origin + reach * (2 * randrange(rng, 2) - 1), 0), space.objects - 1)
    position = origin
    while position < wish and not precedes(space.precedences, item, genes[position + 1]):
        position += 1
    while position > wish and not precedes(space.precedences, genes[position - 1], item):
        position -= 1
    move(genes, origin, position)


@inline
def _choose(space: Space, aim: Aim, genes: Genes, rng: Rng) -> None:
    """Draw a choice anew, or restore one. Its value may go to another, or to all that had the
    plan's, which undoes an exchange of two like units, machines or vehicles.
    """
    choices, planned = genes[space.objects :], aim.plan[space.objects :]
    choice, kind = randrange(rng, len(choices)), uniform(rng)
    if kind > 0.3:
        for _ in range(len(choices)):
            if choices[choice] == planned[choice]:
                choice = (choice + 1) % len(choices)
    old, new = choices[choice], planned[choice]
    if old == new or kind < 0.45:
        allowed = space.values[space.offsets[choice] : space.offsets[choice + 1]]
        choices[choice] = allowed[randrange(rng, len(allowed))]
        if choice < space.objects and randrange(rng, 2):
            _reposition(space, aim, genes, index_of(genes, choice), rng)
    elif kind < 0.7:
        choices[choice] = new
    elif kind < 0.95:
        first = randrange(rng, len(choices))
        for turn in range(len(choices)):
            other = (first + turn) % len(choices)
            if choices[other] == new and _allows(space, other, old):
                swap(choices, choice, other)
                break
    else:
        for other in range(len(choices)):
            value = old + new - choices[other]
            if value in (old, new) and _allows(space, other, value):
                choices[other] = value


@inline
def _allows(space: Space, choice: int, value: int) -> bool:
    allowed = space.values[space.offsets[choice] : space.offsets[choice + 1]]
    return index_of(allowed, value) < len(allowed)
