"""What a renewable resource has free over time, as a step function."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from problems.network.paths import NEVER


class Supply(NamedTuple):
    """From `times[k]` on, `free[k]` is free. The amounts are scaled to whole numbers."""

    times: list[int]
    free: list[int]

    def less(self, uses: Iterable[tuple[int, int, int]]) -> "Supply":
        """What some uses leave, each a start, an end and a demand. It is negative if overloaded."""
        changes = Counter[int]()
        for time, free, before in zip(self.times, self.free, [0, *self.free], strict=False):
            changes[time] = free - before
        for start, end, demand in uses:
            changes[max(start, 0)] -= demand
            changes[max(end, 0)] += demand
        times = sorted(time for time, change in changes.items() if change or time == 0)
        return Supply(times, [*accumulate(changes[time] for time in times)])

    def from_time(self, time: int) -> "Supply":
        """The supply for work that starts no earlier. It is never negative, and changes later."""
        step = self._step_at(time)
        return Supply([0, *self.times[step + 1 :]], [max(free, 0) for free in self.free[step:]])

    def first_fit(self, start: int, duration: int, demand: int) -> int:
        """The first time from `start` on at which a demand fits for its duration, or NEVER."""
        step = self._step_at(start)
        while step < len(self.times) and self.times[step] < start + duration:
            if demand > self.free[step]:
                start = self.times[step + 1] if step + 1 < len(self.times) else NEVER
            step += 1
        return start

    def work_by_step(self) -> list[int]:
        """The work that can be done before each step."""
        steps = zip(self.times, self.times[1:], self.free, strict=False)
        return [0, *accumulate((end - start) * free for start, end, free in steps)]

    def _step_at(self, time: int) -> int:
        return bisect_right(self.times, time) - 1
