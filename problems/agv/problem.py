"""Machines and guided vehicles, behind the protocol."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from problems.agv import generator, instance, replan
from problems.agv.arrays import ANY_VEHICLE, Wholes, floor_of, mirror_of
from problems.agv.bound import least_makespan
from problems.agv.check import check
from problems.agv.empties import empties_of
from problems.agv.first_come import evaluate_trips, first_come
from problems.agv.improve import improve, improve_trips
from problems.agv.kernels import Shop, clocks_of, evaluate
from problems.agv.pictures import pictures
from problems.agv.presets import PRESETS
from problems.agv.schedule import schedule_of
from problems.agv.schema import SCHEMA
from problems.exact_settings import amount_of
from problems.landscape import Genes, Landscape, space_of
from problems.options import setting
from problems.pictures import Picture
from problems.protocol import Objective, Problem
from problems.tables.table import Table, Tables
from problems.verdict import Verdict

_WORK_PER_TASK = 8.0
_WORK_PER_QUEUED_TASK = 30.0


@dataclass(frozen=True)
class Options:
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
    recipe_type = generator.Recipe

    def __init__(self, tables: Tables, options: Options) -> None:
        self.fleet = instance.Fleet(options.vehicles, amount_of("handling", options.handling))
        self.instance = instance.read(tables, self.fleet)
        self.options = options
        self.time_unit = tables.time_unit

    @classmethod
    def generate(cls, recipe: generator.Recipe, seed: int) -> Tables:
        return instance.write(generator.generate(recipe, seed), recipe.fleet)

    @property
    def objective(self) -> Objective:
        return Objective(self.options.objective)

    def tables(self) -> Tables:
        return instance.write(self.instance, self.fleet)

    def bound(self) -> Decimal:
        return self._shop.floor.time_of(self._shop.bound)

    def landscape(self) -> Landscape:
        shop, floor = self._shop, self._shop.floor
        tasks = self._ordered
        vehicles = len(floor.travel) + np.arange(floor.vehicles)
        choices = [vehicles if at == ANY_VEHICLE else [at] for at in floor.machine[tasks].tolist()]
        stays = (one == other for one, other in pairwise([None, *floor.job[tasks].tolist()]))
        predecessors = [[at - 1] * same_job for at, same_job in enumerate(stays)]
        space = space_of(len(tasks), choices, predecessors=predecessors, per_object=1)
        if self.options.queue == "searched":
            return Landscape(space, shop, evaluate, improve, _WORK_PER_TASK * len(floor.job))
        work = _WORK_PER_QUEUED_TASK * len(floor.job)
        return Landscape(space, shop, evaluate_trips, improve_trips, work)

    def schedule(self, genes: Genes) -> Table:
        floor, plan = self._shop.floor, genes
        if self.options.queue == "first-come":
            plan = np.empty(2 * len(floor.job), np.int32)
            first_come(floor, genes, clocks_of(floor), plan)
        return schedule_of(self.instance, self.fleet, floor, plan)

    def adopt(self, plan: Table) -> Genes:
        return replan.adopt(
            self.instance, self._shop.floor, self._ordered, self.landscape().space, plan
        )

    def respelt(self, plan: Table) -> Table:
        return replan.respelt(self._shop.floor.vehicles, plan)

    def check(self, schedule: Table) -> Verdict:
        return check(self.instance, self.fleet, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, self.fleet, schedule, before))

    @property
    def _ordered(self) -> Wholes:
        """The tasks that a chromosome orders."""
        floor = self._shop.floor
        return np.arange(len(floor.job)) if self.options.queue == "searched" else floor.trips

    @cached_property
    def _shop(self) -> Shop:
        floor = floor_of(self.instance, self.fleet)
        empties = empties_of(floor)
        mirror_empties = empties._replace(allowance=empties.allowance.T.copy())
        return Shop(
            floor, empties, mirror_of(floor), mirror_empties, least_makespan(floor, empties)
        )


PROBLEM = Agv
