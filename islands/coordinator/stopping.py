"""Decides whether the next epoch is run."""

import math

from islands.coordinator.state import Snapshot
from islands.island.messages import EpochTask
from islands.run.budget import RemainingBudget
from islands.run.spec import RunSpec


class StoppingRule:
    """Ends a run at its budget, its target or its bound."""

    def __init__(self, spec: RunSpec) -> None:
        signed, bound = spec.search.problem.objective.signed, spec.search.problem.bound()
        self.budget = budget = spec.budget
        self.last_epoch = budget.last_epoch(spec.search.epoch_generations)
        self.bound_cost = -math.inf if bound is None else signed(float(bound))
        self._breaks_ties = spec.search.tiebreak_bound is not None
        self.target_cost = -math.inf if budget.target is None else signed(budget.target)

    def reason(self, task: EpochTask, seconds: float) -> str | None:
        """Return why the run ends before `task`, which would start after `seconds`, or None."""
        if task.outcome:
            return task.outcome
        if task.best_cost <= self.bound_cost and not self._breaks_ties:
            return "bound"
        if task.best_cost <= self.target_cost:
            return "target"
        if task.epoch >= self.last_epoch:
            return "epochs" if self.last_epoch == self.budget.epochs else "generations"
        if self.budget.seconds is not None and seconds >= self.budget.seconds and task.epoch > 0:
            return "time"
        return None

    def work_left(self, start: Snapshot) -> RemainingBudget:
        """Return the most work that remains after the snapshot `start`."""
        if self.reason(start.state.tasks[0], start.seconds):
            return RemainingBudget(0, 0)
        seconds = self.budget.seconds or math.inf
        return RemainingBudget(seconds - start.seconds, self.last_epoch - start.state.epoch)

    def seconds_left(self, epoch: int, seconds: float, pace: float | None) -> float | None:
        """Estimate the time left. `pace` is the seconds that an epoch takes."""
        estimates = []
        if self.budget.seconds is not None:
            estimates.append(self.budget.seconds - seconds)
        if pace is not None and self.last_epoch < math.inf:
            estimates.append((self.last_epoch - epoch) * pace)
        return max(min(estimates), 0.0) if estimates else None
