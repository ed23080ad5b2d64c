"""A tabu list for moves in machine sequences: a hash table of the step up to which a pair is tabu.

A pair is one operation before another. It may also be an operation on a machine, which is then
given as a number beyond those of the operations. Pairs that share a slot are tabu together.
"""

from problems.compiled.dtypes import IndexArray, signed, unsigned
from problems.compiled.jit import inline
from problems.search.sequences import Sequenced, comes_later

SLOTS = 2**14
"""The length of a tabu list, which starts as zeros."""


@inline
def slot(first: int, second: int) -> int:
    return unsigned((signed(first) * 40503 + signed(second) * 7919) & (SLOTS - 1))


@inline
def is_shift_tabu(
    graph: Sequenced, until: IndexArray, operation: int, before: int, after: int, step: int
) -> bool:
    """Whether a shift to between two nodes of the same machine would bring back a tabu pair."""
    later, other, end = _passed(graph, operation, before, after)
    while other != end:
        if until[slot(other, operation) if later else slot(operation, other)] > step:
            return True
        other = graph.after[other]
    return False


@inline
def forbid_shift_back(
    graph: Sequenced, until: IndexArray, operation: int, before: int, after: int, step: int
) -> None:
    """Make the pairs that such a shift is about to reverse tabu up to a step."""
    later, other, end = _passed(graph, operation, before, after)
    while other != end:
        until[slot(operation, other) if later else slot(other, operation)] = step
        other = graph.after[other]


@inline
def _passed(graph: Sequenced, operation: int, before: int, after: int) -> tuple[bool, int, int]:
    """Whether a shift goes later, the first operation that it passes, and the node behind them."""
    if comes_later(graph, before, operation):
        return True, graph.after[operation], unsigned(after)
    return False, unsigned(after), unsigned(operation)
