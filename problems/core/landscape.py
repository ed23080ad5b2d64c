"""The interface between a problem and the GA: how chromosomes are encoded and scored."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from problems.compiled.jit import inline
from problems.compiled.rng import Rng, derive_rng, mix64
from problems.search.precedence import Precedences, precedences_of
from problems.search.search_slice import WORK_PER_EFFORT, SearchSlice

Genes = NDArray[np.int32]
"""One chromosome, or a matrix with one chromosome in each row."""

Scores = NDArray[np.float64]
"""One score, or a matrix with one score in each row. Its columns are listed below."""

# Scores are ranked by the columns before FINGERPRINT, in this order, and lower is better.
# 0 if the schedule may enter a layer's pool or, in a run without layers, meets the user's goal.
# Otherwise 1.
MISSES_THRESHOLD = 0
VIOLATION = 1  # 0 if the schedule is feasible, else the amount by which it breaks the rules
COST = 2  # the objective in the user's units, negated if it is maximised
TIEBREAK = 3  # ranks schedules of equal cost, the more promising one first
FINGERPRINT = 4  # equal for chromosomes that decode to the same schedule
SCORE_COLUMNS = ("unworthy", "violation", "cost", "tiebreak", "fingerprint")

Scorer = Callable[[Any, Genes, Scores, SearchSlice, Rng], int]
"""A function of `(data, genes, scores, search_slice, rng)`.

It fills in `scores`, and returns the number of evaluations that it made.
"""

_WORK_PER_GENE = 10.0


class Space(NamedTuple):
    """The encoding of a chromosome: an order of `objects` objects, followed by choices.

    Either part may be empty. Choice `k` takes one of `values[offsets[k] : offsets[k + 1]]`. The
    first choices belong to the objects, `per_object` to each, wherever in the order the object
    stands: choice `c` of object `o` is gene `objects + c * objects + o`.
    """

    objects: int
    offsets: NDArray[np.int64]
    values: NDArray[np.int32]
    per_object: int
    precedences: Precedences

    @property
    def width(self) -> int:
        """The number of genes in a chromosome."""
        return self.objects + len(self.offsets) - 1


def space_of(
    objects: int = 0,
    choices: Sequence[ArrayLike] = (),
    *,
    predecessors: Sequence[Iterable[int]] | None = None,
    per_object: int = 0,
) -> Space:
    """Make the space of an order of `objects` objects and one gene for each list of choices.

    `predecessors[o]` lists the objects that come before `o` in every order.
    """
    allowed = [np.asarray(values, dtype=np.int32) for values in choices]
    if not all(map(len, allowed)):
        raise ValueError("every choice needs an allowed value")
    if not 0 <= per_object * objects <= len(allowed):
        raise ValueError(f"{len(allowed)} choices cannot give {objects} objects {per_object} each")
    offsets = np.cumsum([0, *map(len, allowed)], dtype=np.int64)
    values = np.concatenate([np.empty(0, np.int32), *allowed])
    return Space(objects, offsets, values, per_object, precedences_of(objects, predecessors))


class Intensification(NamedTuple):
    """A search that is too long to give to every child.

    With local search, an island gives it to one of its best members after each epoch. It gets as
    much work as the island has spent since it last improved, within the two limits.
    """

    search: Callable[[Genes, float, Rng], int]
    """Rewrites a chromosome with a given amount of work, and returns its evaluations."""
    least_work: float
    most_work: float


@dataclass(frozen=True)
class Landscape:
    """A fitness landscape: a space of chromosomes, and the kernels that score them.

    `evaluate` changes genes only to repair them, and would not change a repaired chromosome again.
    `improve` is the local search. It rewrites the genes, works in proportion to the slice's effort,
    and writes the scores that `evaluate` would give to its result.

    `work_to_evaluate` and `work_per_effort` set the size of an epoch. Like all figures of work they
    are estimated nanoseconds, here for one individual. They are computed from the instance alone,
    because a measurement would differ from run to run.
    """

    space: Space
    data: Any
    evaluate: Scorer
    improve: Scorer
    work_to_evaluate: float
    work_per_effort: float = WORK_PER_EFFORT
    first_guess: Callable[[], Genes] | None = None
    """Builds a fair chromosome quickly. With local search, every first population includes it."""
    random_guess: Callable[[Random], Genes] | None = None
    """Builds the others of such a population, where local search cannot mend a random one soon."""
    intensification: Intensification | None = None

    @classmethod
    def without_local_search(cls, space: Space, data: Any, evaluate: Scorer) -> "Landscape":
        """A landscape of one kernel, whose work is taken to grow with the chromosome's length."""
        return cls(space, data, evaluate, evaluate, _WORK_PER_GENE * space.width)

    def score_of(self, genes: Genes) -> Scores:
        """The score of one chromosome."""
        scores = np.empty((1, len(SCORE_COLUMNS)))
        self.evaluate(self.data, np.array([genes], np.int32), scores, SearchSlice(0), derive_rng())
        return scores.ravel()


@inline
def hash_term(kind: int, value: int) -> np.uint64:
    """Hash one decision. A schedule's fingerprint is the sum of such terms, in any order."""
    return mix64(mix64(np.uint64(kind + 1)) + np.uint64(value))


@inline
def fingerprint_of(values: NDArray[Any]) -> np.uint64:
    """The fingerprint of a schedule that has one value, such as a start, for each object."""
    fingerprint = np.uint64(0)
    for at in range(len(values)):
        fingerprint += hash_term(at, values[at])
    return fingerprint


@inline
def write_score(
    score: Scores, violation: float, cost: float, tiebreak: float, fingerprint: np.uint64
) -> None:
    """Fill in one score. It is marked as unworthy of the pool, which the caller may change."""
    score[MISSES_THRESHOLD] = 1.0
    score[VIOLATION] = violation
    score[COST] = cost
    score[TIEBREAK] = tiebreak
    score[FINGERPRINT] = fingerprint >> np.uint64(11)  # a float holds 53 bits exactly
