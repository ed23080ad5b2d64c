"""Where a run stands."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Progress:
    """Given to the `progress` callback after each epoch. Counts are totals for the run."""

    objective: str
    best: float | None
    """The best feasible value so far, not yet checked."""
    bound: float | None
    epochs: int
    evaluations: int
    seconds: float
    seconds_left: float | None
    layer: int | None
    """From 1; None in a flat run, as are `layers` and `threshold`."""
    layers: int | None
    threshold: float | None
    workers: int
    workers_lost: int

    @property
    def gap(self) -> float | None:
        return gap_between(self.best, self.bound)


def asks_to_stop(answer: object) -> bool:
    """Only True does, or NumPy's: a callback may return a count or a file by the way."""
    return type(answer).__name__ == "bool" and bool(answer)


def gap_between(value: float | None, bound: float | None) -> float | None:
    """The distance to the bound, as a share of the larger of the two."""
    if value is None or bound is None:
        return None
    return 0.0 if value == bound else abs(value - bound) / max(abs(value), abs(bound))
