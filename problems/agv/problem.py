"""The `agv` problem: machines and guided vehicles, scheduled together."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from problems.agv.check import check
from problems.agv.data import generator, instance
from problems.agv.data.schema import SCHEMA
from problems.agv.holding import held
from problems.agv.pictures import pictures
from problems.agv.presets import PRESETS, sized
from problems.agv.schedule import encode, normalise, schedule_of
from problems.agv.search.arrays import ANY_VEHICLE, shop_of
from problems.agv.search.decoding import (
    SearchData,
    empty_timetable,
    evaluate,
    search_data_of,
    work_to_evaluate,
)
from problems.agv.search.first_come import evaluate_trips, first_come, work_to_evaluate_trips
from problems.agv.search.local_search import improve, improve_trips
from problems.calendars.settings import CalendarSettings
from problems.compiled.dtypes import IntArray
from problems.core.amounts import amount_of
from problems.core.checking import CheckResult
from problems.core.landscape import Genes, Landscape, space_of
from problems.core.once import once
from problems.core.options import setting
from problems.core.pictures import Picture
from problems.core.protocol import Preset, Problem
from problems.tables.table import Table, Tables


@dataclass(frozen=True)
class Options(CalendarSettings):
    objective: Literal["makespan"] = setting("makespan", "what makes a schedule good")
    vehicles: int = setting(2, "vehicles in the fleet", 1, instance.MOST_VEHICLES)
    handling: float = setting(0.0, "time added to each loaded trip")
    queue: Literal["searched", "first-come"] = setting(
        "searched", "the order in which a machine takes the jobs that wait for it"
    )


class Agv(Problem):
    name = "agv"
    summary = "machines and guided vehicles together"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    generator_options_type = generator.GeneratorOptions

    options: Options

    def __init__(self, tables: Tables, options: Options) -> None:
        super().__init__(tables, options)
        self.fleet = instance.Fleet(options.vehicles, amount_of("handling", options.handling))
        self.instance = instance.read(tables, self.fleet)

    @classmethod
    def generate(cls, options: generator.GeneratorOptions, seed: int) -> Tables:
        return instance.write(generator.generate(options, seed), options.fleet)

    def preset(self, name: str) -> Preset:
        return sized(name, len({operation.job for operation in self.instance.operations}))

    def tables(self) -> Tables:
        return instance.write(self.instance, self.fleet)

    @once
    def bound(self) -> Decimal:
        return self._data.shop.time_of(self._data.bound)

    @once
    def landscape(self) -> Landscape:
        data, shop, tasks = self._data, self._data.shop, self._ordered
        vehicles = len(shop.travel) + np.arange(shop.vehicles)
        choices = [vehicles if at == ANY_VEHICLE else [at] for at in shop.machine[tasks].tolist()]
        stays = (one == other for one, other in pairwise([None, *shop.job[tasks].tolist()]))
        predecessors = [[at - 1] * same_job for at, same_job in enumerate(stays)]
        space = space_of(len(tasks), choices, predecessors=predecessors, per_object=1)
        if self.options.queue == "searched":
            return Landscape(space, data, evaluate, improve, work_to_evaluate(shop))
        return Landscape(space, data, evaluate_trips, improve_trips, work_to_evaluate_trips(shop))

    def schedule(self, genes: Genes) -> Table:
        shop, solution = self._data.shop, genes
        if self.options.queue == "first-come":
            solution = np.empty(2 * len(shop.job), np.int32)
            first_come(shop, genes, empty_timetable(shop), solution)
        return schedule_of(self.instance, self.fleet, shop, solution)

    def encode(self, plan: Table) -> Genes:
        shop, space = self._data.shop, self.landscape().space
        return encode(self.instance, shop, self._ordered, space, plan)

    def normalise(self, plan: Table) -> Table:
        return normalise(self._data.shop.vehicles, plan)

    def held(self, schedule: Table, plan: Table) -> Table:
        return held(self.instance, self.fleet, schedule, plan)

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, self.fleet, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, self.fleet, schedule, before))

    @property
    def _ordered(self) -> IntArray:
        """The tasks that a chromosome orders."""
        shop = self._data.shop
        return np.arange(len(shop.job)) if self.options.queue == "searched" else shop.trips

    @cached_property
    def _data(self) -> SearchData:
        return search_data_of(shop_of(self.instance, self.fleet))


PROBLEM = Agv
