"""Draws the moves that annealing tries: a shift, a shift of a whole batch, or another machine."""

from problems.compiled.dtypes import IntArray, signed, unsigned
from problems.compiled.jit import inline, noinline
from problems.compiled.rng import Rng, randrange, uniform
from problems.jobshop.search.arrays import Shop
from problems.jobshop.search.graph import Graph, job_ready
from problems.search.sequences import is_operation

MOST_MOVES = 6
"""The most operations that one trial moves."""

_REASSIGNS, _EXCHANGES = 0.4, 0.3  # shares of the trials, and of those reassignments
_BY_FAMILY = 0.4  # the share of the shifts that join a batch, or move one
_GOES_ON = 0.5  # the chance that a shift passes one more operation
_FAMILY_REACH = 12


@noinline
def draw_moves(shop: Shop, graph: Graph, critical: int, moves: IntArray, rng: Rng) -> int:
    """Write a row for each move of a trial that may let an operation start or end sooner."""
    operation, modes = unsigned(critical), shop.modes
    if modes.end[operation] - modes.first[operation] > 1 and uniform(rng) < _REASSIGNS:
        return _reassign(shop, graph, operation, moves, rng)
    ahead = graph.before[operation]
    if not is_operation(graph, ahead):
        ahead, operation = operation, graph.after[operation]
        if not is_operation(graph, operation):
            return 0
    by_family = graph.has_changeovers and uniform(rng) < _BY_FAMILY
    later = randrange(rng, 2) == 0
    return _shift(graph, ahead if later else operation, later, by_family, moves, rng)


@inline
def _shift(
    graph: Graph, operation: int, later: bool, by_family: bool, moves: IntArray, rng: Rng
) -> int:
    """Pass some operations. By family, the operation stops at its own, and may take its batch."""
    onward, behind = (graph.after, graph.before) if later else (graph.before, graph.after)
    family, passed, steps = graph.column[operation], onward[operation], 1
    while is_operation(graph, onward[passed]):
        if by_family:
            is_inside_batch = graph.column[onward[passed]] == graph.column[passed]
            if graph.column[onward[passed]] == family or steps == _FAMILY_REACH:
                break
            if not is_inside_batch and uniform(rng) > _GOES_ON:
                break
        elif uniform(rng) > _GOES_ON:
            break
        passed, steps = onward[passed], steps + 1
    before, count = passed if later else graph.before[passed], 0
    takes_batch = by_family and randrange(rng, 2) == 0
    while count < MOST_MOVES:
        moves[count, 0], moves[count, 1], moves[count, 2] = operation, graph.mode[operation], before
        before, operation, count = before if later else operation, behind[operation], count + 1
        if not (takes_batch and is_operation(graph, operation)):
            break
        if graph.column[operation] != family:
            break
    return count


@inline
def _reassign(shop: Shop, graph: Graph, operation: int, moves: IntArray, rng: Rng) -> int:
    """Go to another machine at about the same time, perhaps in exchange for an operation there."""
    modes = shop.modes
    mode, rival = _other_mode(shop, graph, operation, rng), _other_mode(shop, graph, operation, rng)
    mode = rival if modes.duration[rival] < modes.duration[mode] else mode
    before = _last_before(graph, operation, unsigned(graph.operations + modes.machine[mode]))
    ready = job_ready(graph, operation)
    while is_operation(graph, before) and graph.end[before] > ready and uniform(rng) < _GOES_ON:
        before = graph.before[before]
    moves[0, 0], moves[0, 1], moves[0, 2] = operation, mode, before
    partner = graph.after[before]
    if is_operation(graph, partner) and uniform(rng) < _EXCHANGES:
        for other in range(modes.first[partner], modes.end[partner]):
            if graph.operations + modes.machine[other] == graph.machine[operation]:
                moves[1, 0], moves[1, 1], moves[1, 2] = partner, other, graph.before[operation]
                return 2
    return 1


@inline
def _other_mode(shop: Shop, graph: Graph, operation: int, rng: Rng) -> int:
    first = signed(shop.modes.first[operation])
    mode = first + randrange(rng, signed(shop.modes.end[operation]) - first - 1)
    return unsigned(mode + (mode >= graph.mode[operation]))


@inline
def _last_before(graph: Graph, operation: int, machine: int) -> int:
    """The last node of a machine that comes before an operation in the order."""
    if graph.position[graph.before[machine]] < graph.position[operation]:
        return unsigned(graph.before[machine])
    for position in range(signed(graph.position[operation]) - 1, -1, -1):
        if graph.machine[graph.order[unsigned(position)]] == machine:
            return unsigned(graph.order[unsigned(position)])
    return machine
