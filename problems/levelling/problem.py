"""Resource levelling, behind the protocol."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

import numpy as np

from problems.landscape import Genes, Landscape, space_of
from problems.levelling import generator, instance, replan
from problems.levelling.arrays import plan_of
from problems.levelling.bound import least_value
from problems.levelling.check import check
from problems.levelling.improve import improve
from problems.levelling.kernels import evaluate
from problems.levelling.pictures import pictures
from problems.levelling.presets import PRESETS
from problems.levelling.schema import SCHEMA
from problems.network import formats
from problems.network.tables import write
from problems.options import setting
from problems.pictures import Picture
from problems.protocol import Objective, Problem
from problems.tables.table import Table, Tables
from problems.verdict import Verdict


@dataclass(frozen=True)
class Options:
    objective: Literal["squares", "peak"] = setting("squares", "what makes a schedule good")
    deadline: int | None = setting(None, "when all has to end; none is the critical path's length")
    target_peak: float | None = setting(None, "stop at a sum of peaks this low", 0, 10**15)


class Levelling(Problem):
    name = "levelling"
    summary = "resource levelling: smooth a project's demand"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    recipe_type = generator.Recipe

    def __init__(self, tables: Tables, options: Options) -> None:
        self.instance = instance.read(tables, options.deadline)
        self.options = options
        self.time_unit = tables.time_unit

    @classmethod
    def parse(cls, text: str, source: str) -> Tables:
        return formats.parse(text, source)

    @classmethod
    def generate(cls, recipe: generator.Recipe, seed: int) -> Tables:
        return write(generator.generate(recipe, seed))

    @property
    def objective(self) -> Objective:
        return Objective(self.options.objective)

    def tables(self) -> Tables:
        return write(self.instance.network)

    def bound(self) -> Decimal:
        return self._bound

    def landscape(self) -> Landscape:
        return self._landscape

    def schedule(self, genes: Genes) -> Table:
        activities, latest = self.instance.network.activities, self.instance.latest
        rows = [
            (name, start, start + modes[0].duration, last - start)
            for (name, modes, _), start, last in zip(
                activities, genes.tolist(), latest, strict=True
            )
        ]
        return Table(("activity", "start", "end", "float"), rows)

    def adopt(self, plan: Table) -> Genes:
        return replan.adopt(self.instance, self._landscape.data, plan)

    def check(self, schedule: Table) -> Verdict:
        return check(self.instance, schedule, self.options.objective)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    @cached_property
    def _bound(self) -> Decimal:
        return least_value(self.instance, self.options.objective)

    @cached_property
    def _landscape(self) -> Landscape:
        plan = plan_of(self.instance, self.options.objective, self.options.target_peak)
        starts = [*map(np.arange, plan.earliest, plan.latest + 1)]
        cells = plan.demand.size + plan.deadline * plan.demand.shape[1]
        work = 100.0 + 4.0 * len(plan.order) + len(plan.links.before) + 3.0 * cells
        return Landscape(space_of(choices=starts), plan, evaluate, improve, work)


PROBLEM = Levelling
