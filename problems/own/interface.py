"""What a user subclasses. Both classes are public: `islands.Problem` and `islands.Space`."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, kw_only=True)
class Space:
    """The shape of a chromosome: an order of objects, followed by choices. Either may be absent."""

    order: int = 0
    """The first so many genes are the numbers from 0, each once."""
    predecessors: Sequence[Iterable[int]] | None = None
    """For each object, those that come before it in every order."""
    choices: Sequence[Iterable[int]] = ()
    """For each further gene, the whole numbers that it may take.

    After an order, each object has as many as every other: choice `c` of object `o` is gene
    `order + c * order + o`, wherever in the order that object stands.
    """


class Problem(ABC):
    """A problem of your own. It needs a `space` and `evaluate`; all else is optional.

    The parameters of `__init__` say what it reads. One without a default is a table of the
    instance, given as a dict of NumPy arrays. One with a default is a setting.
    """

    space: Space

    objective: str = "cost"
    """What the value is called."""
    maximise: bool = False
    bound: float | None = None
    """A value that no schedule beats. A run ends once it meets it."""
    layers: Sequence[Iterable[int]] | None = None
    """The genes in groups, for the multi-layered GA, which settles a group at a time.

    `evaluate` then also gets chromosomes whose later groups are still -1. Settling more genes may
    never better their value or their violation.
    """
    evaluation_time: float | None = None
    """Roughly the seconds that `evaluate` takes for a chromosome, if over 100 microseconds.

    It sizes the epochs. No clock may do that, or one seed would not give one answer.
    """

    @abstractmethod
    def evaluate(self, genes: NDArray[np.int64]) -> ArrayLike | tuple[ArrayLike, ArrayLike]:
        """The value of each row of `genes`; or the values and the violations.

        A violation is 0 if the row is feasible, and otherwise the larger, the further from it.
        """

    def schedule(self, genes: NDArray[np.int64]) -> Any:
        """The table that one chromosome stands for: a dict of columns, or a data frame."""
        return {"gene": range(len(genes)), "value": genes}

    def check(self, schedule: Mapping[str, NDArray[Any]]) -> float | tuple[float, Iterable[str]]:
        """The value of a schedule; or that, and a sentence for each rule that it breaks.

        Write it plainly, and share nothing with `evaluate`: no schedule is reported unless both
        agree. Without it, a result says that it was not checked.
        """
        raise NotImplementedError

    def improve(self, genes: NDArray[np.int64], rng: np.random.Generator) -> ArrayLike:
        """A local search for a row of each child, in place of the built-in annealing.

        It returns the rows, and draws only from `rng`.
        """
        raise NotImplementedError
