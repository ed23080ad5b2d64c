"""Assembly, behind the protocol."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Literal

from problems.amounts import exactly
from problems.assembly import generator, instance, replan
from problems.assembly.arrays import Plant, Timing, plant_of
from problems.assembly.bound import least_penalty
from problems.assembly.check import check
from problems.assembly.improve import improve
from problems.assembly.kernels import evaluate, starts_of
from problems.assembly.pictures import pictures
from problems.assembly.presets import PRESETS
from problems.assembly.rates import Rates
from problems.assembly.schema import SCHEMA
from problems.assembly.sequences import sequences_of
from problems.landscape import Genes, Landscape, Space, space_of
from problems.options import setting
from problems.pictures import Picture
from problems.protocol import Objective, Problem
from problems.tables.table import Table, Tables
from problems.verdict import Verdict

_MOST_TIMED_EXACTLY = 2500
"""The work of exact timing grows with the square of the operations."""


@dataclass(frozen=True)
class Options:
    objective: Literal["penalty"] = setting("penalty", "what makes a schedule good")
    earliness: float = setting(1.0, "cost of each day by which a part or a product is early")
    tardiness: float = setting(1.0, "cost of each day by which a product is late")
    shift: float = setting(1.0, "units of time in a day", low=0.001)
    timing: Timing | Literal["auto"] = setting("auto", "when operations start, given their order")


class Assembly(Problem):
    name = "assembly"
    summary = "products with a structure of parts"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    recipe_type = generator.Recipe

    def __init__(self, tables: Tables, options: Options) -> None:
        self.instance = instance.read(tables)
        self.options = options
        self.time_unit = tables.time_unit
        self.rates = Rates.per_day(options.earliness, options.tardiness, options.shift)

    @classmethod
    def generate(cls, recipe: generator.Recipe, seed: int) -> Tables:
        return instance.write(generator.generate(recipe, seed))

    @property
    def objective(self) -> Objective:
        return Objective(self.options.objective)

    def tables(self) -> Tables:
        return instance.write(self.instance)

    def bound(self) -> Decimal:
        return least_penalty(self.instance, self.rates)

    def landscape(self) -> Landscape:
        work = (1000.0 if self._plant.timing == Timing.EXACT else 30.0) * self._space.objects
        return Landscape(
            self._space,
            self._plant,
            evaluate,
            improve,
            work,
            first_guess=self._plant.by_urgency.copy,
        )

    @exactly
    def schedule(self, genes: Genes) -> Table:
        steps = starts_of(self._plant, sequences_of(self._plant, genes))
        starts, scale = iter(steps.tolist()), self.instance.scale
        rows = []
        for part in self.instance.parts:
            for position, operation in enumerate(part.route, start=1):
                start = Decimal(next(starts)) / scale
                rows.append((part.name, position, start, start + operation.hold, operation.machine))
        return Table(("part", "operation", "start", "end", "machine"), rows)

    def adopt(self, plan: Table) -> Genes:
        return replan.adopt(self.instance, self._space, plan)

    def check(self, schedule: Table) -> Verdict:
        return check(self.instance, self.rates, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    @cached_property
    def _plant(self) -> Plant:
        timing = self.options.timing
        if timing == "auto":
            is_large = len(self.instance.operations) > _MOST_TIMED_EXACTLY
            timing = Timing.LATEST if is_large else Timing.EXACT
        return plant_of(self.instance, self.rates, timing)

    @cached_property
    def _space(self) -> Space:
        first, feeders = self._plant.first_feeder.tolist(), self._plant.feeders.tolist()
        predecessors = [feeders[start:end] for start, end in pairwise(first)]
        return space_of(len(predecessors), predecessors=predecessors)


PROBLEM = Assembly
