"""When a flat search starts over: a population that has settled seldom finds better.

A spell is the time between two starts. It ends once its best has stood for `restart_after`
generations, and for as long as the spell took to find it. The run keeps its best schedule.
"""

from typing import NamedTuple

from islands.messages import Report
from problems.landscape import COST, VIOLATION


class Spell(NamedTuple):
    stage: int = 0
    generations: int = 0
    standing: tuple[float, float] | None = None
    """The violation and the cost of its best."""
    found_after: int = 0

    def after(self, report: Report, generations: int, patience: int) -> "Spell":
        """This spell after one more epoch, or else the next one."""
        _, score = report.leader
        standing = float(score[VIOLATION]), float(score[COST])
        age = self.generations + generations
        if self.standing is None or standing < self.standing:
            return Spell(self.stage, age, standing, age)
        if age - self.found_after >= max(patience, self.found_after):
            return Spell(self.stage + 1)
        return self._replace(generations=age)
