"""The no-wait job shop, behind the protocol."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from typing import Literal

from problems.amounts import exactly
from problems.landscape import Genes, Landscape, space_of
from problems.nowait import formats, generator, instance, replan
from problems.nowait.arrays import routes_of
from problems.nowait.bound import least_makespan
from problems.nowait.check import check
from problems.nowait.collisions import Shop, shop_of
from problems.nowait.growth import JobByJob
from problems.nowait.improve import first_guess, improve
from problems.nowait.kernels import evaluate, pack, start_of, work_to_pack, workspace
from problems.nowait.pictures import pictures
from problems.nowait.presets import PRESETS, sized
from problems.nowait.schema import SCHEMA
from problems.options import setting
from problems.pictures import Picture
from problems.protocol import Objective, Preset, Problem
from problems.tables.table import Table, Tables
from problems.verdict import Verdict


@dataclass(frozen=True)
class Options:
    objective: Literal["makespan"] = setting("makespan", "what makes a schedule good")


class NoWait(Problem):
    name = "nowait"
    summary = "the no-wait job shop"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    recipe_type = generator.Recipe

    def __init__(self, tables: Tables, options: Options) -> None:
        self.instance = instance.read(tables)
        self.options = options
        self.time_unit = tables.time_unit

    @classmethod
    def parse(cls, text: str, source: str) -> Tables:
        return formats.parse(text, source)

    @classmethod
    def generate(cls, recipe: generator.Recipe, seed: int) -> Tables:
        return instance.write(generator.generate(recipe, seed))

    @property
    def objective(self) -> Objective:
        return Objective(self.options.objective)

    def preset(self, name: str) -> Preset:
        return sized(name, len(self.instance.jobs))

    def tables(self) -> Tables:
        return instance.write(self.instance)

    def bound(self) -> Decimal:
        return least_makespan(self.instance)

    def landscape(self) -> Landscape:
        # Both choices start as the published packing. Only local search changes them.
        space = space_of(objects=len(self.instance.jobs), choices=([0], [0]))
        shop = self._shop
        return Landscape(
            space,
            shop,
            evaluate,
            improve,
            work_to_pack(shop),
            first_guess=cache(lambda: first_guess(shop)),
        )

    def growth(self) -> JobByJob | None:
        return JobByJob(self._shop) if len(self.instance.jobs) > 1 else None

    @exactly
    def schedule(self, genes: Genes) -> Table:
        shop, packing = self._shop, workspace(self._shop)
        makespan = pack(shop, genes, packing)
        step = Decimal(shop.routes.step) / int(shop.routes.scale)
        starts = {
            index: step * start_of(shop, genes, packing, position, makespan)
            for position, index in enumerate(genes[: len(packing.starts)].tolist())
        }
        rows = []
        for index, job in enumerate(self.instance.jobs):
            start = starts[index]
            for position, (machine, duration) in enumerate(job.route, start=1):
                rows.append((job.name, position, start, start + duration, machine))
                start += duration
        return Table(("job", "operation", "start", "end", "machine"), rows)

    def adopt(self, plan: Table) -> Genes:
        return replan.adopt(self.instance, self._shop, plan)

    def check(self, schedule: Table) -> Verdict:
        return check(self.instance, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    @cached_property
    def _shop(self) -> Shop:
        return shop_of(routes_of(self.instance))


PROBLEM = NoWait
