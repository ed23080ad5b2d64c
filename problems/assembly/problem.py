"""The `assembly` problem: products with a structure of parts."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Literal

from problems.assembly.bound import least_penalty
from problems.assembly.check import check
from problems.assembly.data import generator, instance
from problems.assembly.data.instance import Rates
from problems.assembly.data.schema import SCHEMA
from problems.assembly.pictures import pictures
from problems.assembly.presets import PRESETS
from problems.assembly.schedule import encode, schedule_of
from problems.assembly.search.arrays import Plant, Timing, plant_of
from problems.assembly.search.decoding import evaluate, work_to_evaluate
from problems.assembly.search.decomposition import Stretches
from problems.assembly.search.local_search import improve
from problems.calendars.settings import CalendarSettings
from problems.core.checking import CheckResult
from problems.core.landscape import Genes, Landscape, space_of
from problems.core.once import once
from problems.core.options import setting
from problems.core.outline import Delivery, Outline, shop_outline
from problems.core.pictures import Picture
from problems.core.protocol import Problem
from problems.search.precedence import FORWARD
from problems.tables.table import Table, Tables

_MOST_TIMED_EXACTLY = 2500
"""The work of exact timing grows with the square of the operations."""


@dataclass(frozen=True)
class Options(CalendarSettings):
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
    generator_options_type = generator.GeneratorOptions

    options: Options

    def __init__(self, tables: Tables, options: Options) -> None:
        super().__init__(tables, options)
        self.instance = instance.read(tables)
        self.rates = Rates.per_day(options.earliness, options.tardiness, options.shift)

    @classmethod
    def generate(cls, options: generator.GeneratorOptions, seed: int) -> Tables:
        return instance.write(generator.generate(options, seed))

    def tables(self) -> Tables:
        return instance.write(self.instance)

    @once
    def bound(self) -> Decimal:
        return least_penalty(self.instance, self.rates)

    @once
    def landscape(self) -> Landscape:
        plant = self._plant
        first, linked = plant.links
        before = [linked[start:end].tolist() for start, end in pairwise(first[FORWARD])]
        space, work = space_of(len(before), predecessors=before), work_to_evaluate(plant)
        return Landscape(space, plant, evaluate, improve, work, first_guess=plant.by_urgency.copy)

    @once
    def decomposition(self) -> Stretches | None:
        """The subproblems are judged by the latest starts, which is how large plants are timed."""
        return Stretches(self._plant) if self._plant.timing == Timing.LATEST else None

    def schedule(self, genes: Genes) -> Table:
        return schedule_of(self.instance, self._plant, genes)

    def encode(self, plan: Table) -> Genes:
        return encode(self.instance, self.landscape().space, plan)

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, self.rates, schedule)

    def outline(self, schedule: Table) -> Outline | None:
        products = (part for part in self.instance.parts if not part.parent)
        deliveries = {each.name: Delivery(each.due, each.route[-1].transfer) for each in products}
        return shop_outline(schedule, deliveries)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    @cached_property
    def _plant(self) -> Plant:
        timing = self.options.timing
        if timing == "auto":
            is_large = len(self.instance.operations) > _MOST_TIMED_EXACTLY
            timing = Timing.LATEST if is_large else Timing.EXACT
        return plant_of(self.instance, self.rates, timing)


PROBLEM = Assembly
