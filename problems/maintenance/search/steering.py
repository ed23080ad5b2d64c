"""Fits an anneal's target reserve and its penalty for broken rules to the schedule at hand.

Neither can be told from the instance. The bound may be far out of reach, and a target near it
levels all periods at the expense of the weakest. A penalty that is too low never gives a feasible
schedule, and one that is too high walls the search in.
"""

from problems.compiled.dtypes import IntArray
from problems.compiled.jit import inline

_RISE, _FALL = 1.2, 0.98
_RANGE = 1e4  # the factor by which the penalty may leave its first value
_SETTLING = 0.8  # after this share of an anneal, the penalty no longer falls


@inline
def highest_target(reserves: IntArray, shortfall: float, low: int, high: int) -> int:
    """The highest target up to `high` whose squared shortfall is within the limit, or `low`."""
    while low < high:
        middle, total = (low + high + 1) // 2, 0.0
        for reserve in reserves:
            missing = float(max(middle - reserve, 0))
            total += missing * missing
        if total <= shortfall:
            low = middle
        else:
            high = middle - 1
    return low


@inline
def next_penalty(penalty: float, first: float, is_broken: bool, progress: float) -> float:
    """Raise the penalty quickly while a rule is broken, and lower it slowly while none is."""
    if is_broken:
        return min(penalty * _RISE, first * _RANGE)
    return max(penalty * _FALL, first / _RANGE) if progress < _SETTLING else penalty
