"""The `maintenance` problem: outages of generating units."""

import math
from copy import copy
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, Self

from problems.compiled.rng import Rng
from problems.core.checking import CheckResult
from problems.core.landscape import Genes, Landscape
from problems.core.once import once
from problems.core.options import setting
from problems.core.outline import Outline
from problems.core.pictures import Picture
from problems.core.protocol import Objective, Problem
from problems.maintenance import bound
from problems.maintenance.check import check
from problems.maintenance.data import generator, instance
from problems.maintenance.data.schema import SCHEMA
from problems.maintenance.freezing import first_period_from, frozen_instance
from problems.maintenance.pictures import outline, pictures
from problems.maintenance.presets import PRESETS
from problems.maintenance.schedule import encode, normalise, planned_starts, schedule_of
from problems.maintenance.search.arrays import fleet_of
from problems.maintenance.search.fewest_moves import Goal, fewest_moves
from problems.maintenance.search.layers import Landscapes, Layers, group_units
from problems.tables.table import Table, Tables


@dataclass(frozen=True)
class Options:
    objective: Literal["reserve", "squares"] = setting("reserve", "what makes a schedule good")
    threshold: float | None = setting(
        None, "reserve that a layer's pool keeps; none: search for it"
    )
    tiebreak: bool = setting(True, "rank equal schedules by their shortfall below the bound")
    lookahead: bool = setting(True, "pool only what leaves each unit of the next layer a start")


class Maintenance(Problem):
    name = "maintenance"
    summary = "outages of generating units"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    generator_options_type = generator.GeneratorOptions

    options: Options

    def __init__(self, tables: Tables, options: Options) -> None:
        super().__init__(tables, options)
        self.instance = instance.read(tables)
        self.time_unit = None  # its times are the periods of its calendar

    @classmethod
    def generate(cls, options: generator.GeneratorOptions, seed: int) -> Tables:
        return instance.write(generator.generate(options, seed))

    @property
    def objective(self) -> Objective:
        return Objective(self.options.objective, maximised=self.options.objective == "reserve")

    def tables(self) -> Tables:
        return instance.write(self.instance)

    @once
    def bound(self) -> Decimal:
        landscapes = self._landscapes
        if landscapes.squares:
            return bound.least_squares(landscapes.fleet)
        return Decimal(landscapes.reserve_bound) / self.instance.power_scale

    @once
    def landscape(self) -> Landscape:
        return self._landscapes.whole

    def layering(self, count: int | None) -> Layers:
        groups = group_units(self.instance, self._landscapes.fleet, count)
        return Layers(self._landscapes, groups, self.options.lookahead)

    def schedule(self, genes: Genes) -> Table:
        return schedule_of(self.instance, genes)

    def encode(self, plan: Table) -> Genes:
        return encode(self.instance, self._landscapes.fleet, plan)

    def nearer(self, genes: Genes, plan: Table, cost: float, rng: Rng) -> Genes:
        fleet, planned = self._landscapes.fleet, planned_starts(self.instance, plan)
        if self._landscapes.squares:
            goal = Goal(planned, 0, math.nextafter(cost, math.inf) * fleet.scale * fleet.scale)
        else:
            goal = Goal(planned, max(math.ceil(round(-cost * fleet.scale, 6)), 0), math.inf)
        return fewest_moves(fleet, goal, genes, rng)

    def normalise(self, plan: Table) -> Table:
        return normalise(self.instance, plan)

    def time_of(self, text: str, name: str, order: str | None = None) -> Decimal:
        return Decimal(first_period_from(self.instance.calendar, text, name, order))

    def frozen(self, past: Table, until: Decimal) -> Self:
        frozen = copy(self)
        frozen.instance = frozen_instance(self.instance, past, int(until))
        return frozen

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, self.options.objective, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    def outline(self, schedule: Table) -> Outline:
        return outline(self.instance, schedule)

    @cached_property
    def _landscapes(self) -> Landscapes:
        fleet = fleet_of(self.instance)
        bound.refuse_impossible(self.instance, fleet)
        squares = self.options.objective == "squares"
        return Landscapes(
            fleet,
            bound.highest_reserve(fleet),
            squares,
            self.options.tiebreak,
            self.options.threshold,
        )


PROBLEM = Maintenance
