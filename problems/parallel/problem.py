"""The `parallel` problem: parallel machines with earliness and tardiness."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from random import Random
from typing import Literal

import numpy as np

from problems.calendars.settings import CalendarSettings
from problems.compiled.rng import derive_rng
from problems.core.amounts import amount_of, exactly
from problems.core.checking import CheckResult
from problems.core.landscape import Genes, Landscape, space_of
from problems.core.once import once
from problems.core.options import setting
from problems.core.outline import Delivery, Outline, shop_outline
from problems.core.pictures import Picture
from problems.core.protocol import Preset, Problem
from problems.parallel.bound import least_penalty
from problems.parallel.check import check
from problems.parallel.data import formats, generator, instance
from problems.parallel.data.schema import SCHEMA
from problems.parallel.holding import held
from problems.parallel.pictures import pictures
from problems.parallel.presets import BACKWARD_FORWARD, PRESETS, sized_auto
from problems.parallel.schedule import encode, schedule_of
from problems.parallel.search.arrays import INELIGIBLE, plant_of
from problems.parallel.search.decoding import SearchData, Timing, evaluate, work_to_evaluate
from problems.parallel.search.decomposition import MachineStretches
from problems.parallel.search.dispatch import first_schedule
from problems.parallel.search.local_search import local_search_for
from problems.parallel.search.v_shapes import have_common_due_date, v_shaped
from problems.tables.table import Table, Tables


@dataclass(frozen=True)
class Options(CalendarSettings):
    objective: Literal["penalty"] = setting("penalty", "what makes a schedule good")
    earliness: float = setting(1.0, "cost per unit of time early, unless a job has its own")
    tardiness: float = setting(1.0, "cost per unit of time late, unless a job has its own")
    timing: Timing | Literal["by-weights"] = setting(Timing.EXACT, "how a sequence is timed")


class Parallel(Problem):
    name = "parallel"
    summary = "parallel machines with earliness and tardiness"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    generator_options_type = generator.GeneratorOptions

    options: Options

    def __init__(self, tables: Tables, options: Options) -> None:
        super().__init__(tables, options)
        self.weights = instance.Weights(
            amount_of("earliness", options.earliness), amount_of("tardiness", options.tardiness)
        )
        self.instance = instance.read(tables, self.weights)

    @classmethod
    def parse(cls, text: str, source: str, chosen: str | None = None) -> Tables:
        return formats.parse(text, source, chosen)

    @classmethod
    def generate(cls, options: generator.GeneratorOptions, seed: int) -> Tables:
        return instance.write(generator.generate(options, seed), options.weights)

    def preset(self, name: str) -> Preset:
        if name == "auto":
            return sized_auto(self._data.plant)
        return (PRESETS if self._earliness_weighs_more else PRESETS | BACKWARD_FORWARD)[name]

    def tables(self) -> Tables:
        return instance.write(self.instance, self.weights)

    @once
    @exactly
    def bound(self) -> Decimal:
        plant = self._data.plant
        return plant.penalty_of(least_penalty(plant))

    @once
    def landscape(self) -> Landscape:
        plant, jobs = self._data.plant, len(self.instance.jobs)
        choices = [np.flatnonzero(able) for able in (plant.duration[plant.kind] != INELIGIBLE).T]
        if self._timing is Timing.GENE:
            choices += [np.arange(2)] * jobs
        space = space_of(jobs, choices, per_object=len(choices) // jobs)
        padding = 0, space.width - 2 * jobs

        def at_random(draw: Random) -> Genes:
            return np.pad(v_shaped(plant, derive_rng(draw.getrandbits(64))), padding)

        return Landscape(
            space,
            self._data,
            evaluate,
            local_search_for(plant).improve,
            work_to_evaluate(plant),
            first_guess=cache(lambda: np.pad(first_schedule(plant), padding)),
            random_guess=at_random if have_common_due_date(plant) else None,
        )

    @once
    def decomposition(self) -> MachineStretches | None:
        """The subproblems are searched with exact timing, which may mislead under another rule."""
        return MachineStretches(self._data.plant) if self._timing is Timing.EXACT else None

    def schedule(self, genes: Genes) -> Table:
        return schedule_of(self.instance, self._data, genes)

    def encode(self, plan: Table) -> Genes:
        return encode(self.instance, self.landscape().space, plan)

    def held(self, schedule: Table, plan: Table) -> Table:
        return held(self.instance, self.weights, schedule, plan)

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, self.weights, schedule)

    def outline(self, schedule: Table) -> Outline | None:
        return shop_outline(schedule, {job.name: Delivery(job.due) for job in self.instance.jobs})

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    @property
    def _earliness_weighs_more(self) -> bool:
        """Whether earliness weighs as much as tardiness or more, over all jobs."""
        weights = (job.weights(self.weights) for job in self.instance.jobs)
        return sum(own.earliness - own.tardiness for own in weights) >= 0

    @property
    def _timing(self) -> Timing:
        if isinstance(self.options.timing, Timing):
            return self.options.timing
        return Timing.FORWARD if self._earliness_weighs_more else Timing.BACKWARD_FORWARD

    @cached_property
    def _data(self) -> SearchData:
        return SearchData(plant_of(self.instance, self.weights), int(self._timing))


PROBLEM = Parallel
