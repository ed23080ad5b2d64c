"""The `nowait` problem: the no-wait job shop."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from typing import Literal

from problems.calendars.settings import CalendarSettings
from problems.core.checking import CheckResult
from problems.core.landscape import Genes, Landscape, space_of
from problems.core.once import once
from problems.core.options import setting
from problems.core.pictures import Picture
from problems.core.protocol import Preset, Problem
from problems.formats import shops
from problems.nowait.bound import least_makespan
from problems.nowait.check import check
from problems.nowait.data import generator, instance
from problems.nowait.data.schema import SCHEMA
from problems.nowait.holding import held
from problems.nowait.pictures import pictures
from problems.nowait.presets import PRESETS, sized
from problems.nowait.schedule import encode, schedule_of
from problems.nowait.search.arrays import routes_of
from problems.nowait.search.beam import JobBeamSearch
from problems.nowait.search.collisions import Shop, shop_of
from problems.nowait.search.decoding import evaluate, work_to_evaluate
from problems.nowait.search.local_search import first_guess, improve
from problems.tables.table import Table, Tables


@dataclass(frozen=True)
class Options(CalendarSettings):
    objective: Literal["makespan"] = setting("makespan", "what makes a schedule good")


class NoWait(Problem):
    name = "nowait"
    summary = "the no-wait job shop"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    generator_options_type = generator.GeneratorOptions

    options: Options

    def __init__(self, tables: Tables, options: Options) -> None:
        super().__init__(tables, options)
        self.instance = instance.read(tables)

    @classmethod
    def parse(cls, text: str, source: str, chosen: str | None = None) -> Tables:
        return shops.parse(text, source, chosen)

    @classmethod
    def generate(cls, options: generator.GeneratorOptions, seed: int) -> Tables:
        return instance.write(generator.generate(options, seed))

    def preset(self, name: str) -> Preset:
        return sized(name, len(self.instance.jobs))

    def tables(self) -> Tables:
        return instance.write(self.instance)

    @once
    def bound(self) -> Decimal:
        return least_makespan(self.instance)

    @once
    def landscape(self) -> Landscape:
        # The choices `MIRROR` and `ROLLING` start as the published packing has them. Only local
        # search changes them.
        space = space_of(objects=len(self.instance.jobs), choices=([0], [0]))
        shop, guess = self._shop, cache(lambda: first_guess(self._shop))
        return Landscape(space, shop, evaluate, improve, work_to_evaluate(shop), first_guess=guess)

    @once
    def beam_search(self) -> JobBeamSearch | None:
        return JobBeamSearch(self._shop) if len(self.instance.jobs) > 1 else None

    def schedule(self, genes: Genes) -> Table:
        return schedule_of(self.instance, self._shop, genes)

    def encode(self, plan: Table) -> Genes:
        return encode(self.instance, self._shop, plan)

    def held(self, schedule: Table, plan: Table) -> Table:
        return held(self.instance, schedule, plan)

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    @cached_property
    def _shop(self) -> Shop:
        return shop_of(routes_of(self.instance))


PROBLEM = NoWait
