"""The `levelling` problem: smooth a project's demand for resources."""

import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from typing import Any, Literal, Self

import numpy as np

from problems.calendars.settings import CalendarSettings
from problems.core.checking import CheckResult
from problems.core.landscape import Genes, Landscape, space_of
from problems.core.once import once
from problems.core.options import due_setting, setting
from problems.core.outline import Outline
from problems.core.pictures import Picture
from problems.core.protocol import Problem
from problems.levelling.bound import least_value
from problems.levelling.check import check
from problems.levelling.data import generator, instance
from problems.levelling.data.schema import SCHEMA
from problems.levelling.pictures import pictures
from problems.levelling.presets import PRESETS
from problems.levelling.schedule import encode, schedule_of, table_of
from problems.levelling.search.arrays import project_of
from problems.levelling.search.coarsening import on_grid
from problems.levelling.search.decoding import evaluate, work_to_evaluate
from problems.levelling.search.decomposition import Stretches
from problems.levelling.search.local_search import improve
from problems.levelling.search.spreading import shaken, spread
from problems.network import formats
from problems.network.freezing import frozen
from problems.network.outline import outline_of
from problems.network.pictures import assignments_in
from problems.network.schedule import with_mornings, without_summaries
from problems.network.tables import write
from problems.tables.table import Table, Tables


@dataclass(frozen=True)
class Options(CalendarSettings):
    objective: Literal["squares", "peak"] = setting("squares", "what makes a schedule good")
    deadline: float | None = due_setting("when all has to end; none is the critical path's length")
    target_peak: float | None = setting(None, "stop at a sum of peaks this low", 0, 10**15)


class Levelling(Problem):
    name = "levelling"
    summary = "resource levelling: smooth a project's demand"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    generator_options_type = generator.GeneratorOptions

    options: Options

    def __init__(self, tables: Tables, options: Options) -> None:
        super().__init__(tables, options)
        self.instance = instance.read(tables, options.deadline)
        self.calendar = with_mornings(self.calendar, self.instance.network)

    def __getstate__(self) -> dict[str, Any]:
        """Leave out what the instance and its network have cached, as well as the problem's own."""
        bare = replace(self.instance, network=replace(self.instance.network))
        return super().__getstate__() | {"instance": bare}

    @classmethod
    def parse(cls, text: str, source: str, chosen: str | None = None) -> Tables:
        return formats.parse(text, source, chosen)

    @classmethod
    def generate(cls, options: generator.GeneratorOptions, seed: int) -> Tables:
        return generator.generate(options, seed)

    def tables(self) -> Tables:
        return write(self.instance.network)

    @once
    def bound(self) -> Decimal:
        return least_value(self.instance, self.options.objective)

    @once
    def landscape(self) -> Landscape:
        project = on_grid(
            project_of(self.instance, self.options.objective, self.options.target_peak)
        )
        space = space_of(choices=[*map(np.arange, project.earliest, project.latest + 1)])
        work, guess = work_to_evaluate(project), cache(lambda: spread(project))
        return Landscape(
            space,
            project,
            evaluate,
            improve,
            work,
            first_guess=guess,
            random_guess=lambda draw: shaken(project, guess(), draw),
        )

    @once
    def decomposition(self) -> Stretches | None:
        """A peak is one number for the whole project, so only the squares add up over time."""
        is_sum = self.options.objective == "squares" and self.options.target_peak is None
        return Stretches(self.landscape().data) if is_sum and self.instance.levelled else None

    def schedule(self, genes: Genes) -> Table:
        return schedule_of(self.instance, self.landscape().data, genes)

    def encode(self, plan: Table) -> Genes:
        return encode(self.instance, self.landscape().data, plan)

    def normalise(self, plan: Table) -> Table:
        return without_summaries(self.instance.network, plan)

    def held(self, schedule: Table, plan: Table) -> Table:
        """A start is a gene, so nothing has to wait. Only the summaries and floats are renewed."""
        return table_of(self.instance, assignments_in(self.instance.network, schedule))

    def frozen(self, past: Table, until: Decimal) -> Self:
        other = copy.copy(self)
        other.instance = replace(self.instance, network=frozen(self.instance.network, past, until))
        return other

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, schedule, self.options.objective)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    def outline(self, schedule: Table) -> Outline:
        network, deadline = self.instance.network, self.instance.deadline
        return outline_of(network, schedule, deadline, self.instance.floats)


PROBLEM = Levelling
