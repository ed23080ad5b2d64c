"""The weights of the constraints, which rise while a constraint is broken and slowly fall back.

The weights of a resource are in inverse proportion to its typical demand, so that the unit in which
it is measured does not matter.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import FloatArray, IntArray
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.vectors import Int32Array
from problems.project.search.arrays import Project
from problems.search.precedence import FORWARD, linked

# What one raise adds to the price: of a typical demand in a period, of a period by which a link is
# broken, and of a typical use of a budget.
_LOAD_RAISE, LINK_RAISE, _BUDGET_RAISE = 256, 2700, 700
_LEAST_LOAD, _LEAST_LINK, _LEAST_BUDGET = 4, 2.5, 4  # the least weights, in raises
_SURCHARGE = 2.0  # in typical demands


class Weights(NamedTuple):
    load: Int32Array
    """For each resource and period."""
    link: Int32Array
    """For each earlier and later activity."""
    budget: FloatArray
    load_raise: IntArray
    budget_raise: FloatArray
    surcharge: IntArray
    """The demand that is added to an overload which is the first in its period."""


@kernel
def least_weights(project: Project, periods: int) -> Weights:
    resources, budgets, count = len(project.capacity), len(project.budget), len(project.first_mode)
    weights = Weights(
        load=np.zeros((resources, periods), np.int32),
        link=np.zeros((count, count), np.int32),
        budget=np.zeros(budgets),
        load_raise=np.empty(resources, np.int64),
        budget_raise=np.empty(budgets),
        surcharge=np.empty(resources, np.int64),
    )
    for resource in range(resources):
        typical = _typical(project.demand, resource)
        weights.load_raise[resource] = max(_LOAD_RAISE / typical, 1.0)
        weights.surcharge[resource] = _SURCHARGE * typical
    for resource in range(budgets):
        weights.budget_raise[resource] = _BUDGET_RAISE / _typical(project.use, resource)
    fade(project, weights, 0.0)
    return weights


@inline
def _typical(amounts: IntArray, resource: int) -> float:
    """The mean of the amounts that are not zero."""
    total, users = 0.0, 0
    for mode in range(len(amounts)):
        total, users = total + amounts[mode, resource], users + (amounts[mode, resource] > 0)
    return total / users if users else 1.0


@noinline
def fade(project: Project, weights: Weights, kept: float) -> None:
    """Keep a share of what each weight has above its least."""
    for resource in range(len(weights.load)):
        row, least = weights.load[resource], _LEAST_LOAD * weights.load_raise[resource]
        for time in range(len(row)):
            row[time] = least + int(kept * (row[time] - least))
    for later in range(len(project.first_mode) - 1):
        for link in linked(project.links, FORWARD, later):
            earlier, least = project.links.before[link], int(_LEAST_LINK * LINK_RAISE)
            above = weights.link[earlier, later] - least
            weights.link[earlier, later] = least + int(kept * above)
    for resource in range(len(weights.budget)):
        lowest = _LEAST_BUDGET * weights.budget_raise[resource]
        weights.budget[resource] = lowest + kept * (weights.budget[resource] - lowest)
