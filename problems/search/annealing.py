"""The cooling schedules and the acceptance rule that all annealing loops share.

The method is simulated annealing (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated
Annealing"). Each problem has its own loop, because its moves have to be compiled into it.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.jit import inline
from problems.compiled.rng import Rng, exponential, uniform


class Cooling(NamedTuple):
    """A linear cooling schedule."""

    work: float
    """The length of the schedule, in moves or in estimated nanoseconds."""
    first: float
    last: float
    """The temperatures at the start and at the end."""


@inline
def max_delta(rng: Rng, temperature: float) -> float:
    """Draw the largest increase in cost that the Metropolis criterion accepts for one move.

    A search that draws this limit first can stop evaluating a move as soon as it exceeds it.
    """
    return temperature * exponential(rng)


@inline
def accepts(rng: Rng, delta: float, temperature: float) -> bool:
    """Accept a change in cost with a probability of about `exp(-delta / temperature)`."""
    return delta <= temperature * exponential(rng)


@inline
def linear(cooling: Cooling, spent: float) -> float:
    """The temperature after `spent` of the schedule's work."""
    return cooling.first + (cooling.last - cooling.first) * min(spent / cooling.work, 1.0)


@inline
def geometric(first: float, last: float, share: float) -> float:
    """The temperature after `share` of a geometric cooling schedule.

    This is `first * (last / first) ** share` within 6%, for positive numbers. It interpolates the
    bits of the two floats, which are nearly their logarithms. Unlike the system's maths library,
    that gives the same result on every node.
    """
    start, end = np.float64(first).view(np.int64), np.float64(last).view(np.int64)
    return float(np.int64(start + np.int64((end - start) * share)).view(np.float64))


@inline
def log_uniform(rng: Rng, limits: tuple[float, float]) -> float:
    """Draw a number between two positive limits, about as often from each order of magnitude."""
    return geometric(limits[0], limits[1], uniform(rng))
