"""The `jobshop` problem: the job shop, flexible and as factories have it."""

from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Literal, Self

import numpy as np

from problems.calendars.settings import CalendarSettings
from problems.core.amounts import exactly
from problems.core.checking import CheckResult
from problems.core.errors import InputError
from problems.core.landscape import Genes, Landscape, space_of
from problems.core.once import once
from problems.core.options import setting
from problems.core.outline import Outline, shop_outline
from problems.core.pictures import Picture
from problems.core.protocol import Preset, Problem
from problems.formats import fjsplib, shops
from problems.formats.choice import choose
from problems.formats.lines import lines_of
from problems.formats.recognition import family_of
from problems.jobshop.bound import least_value
from problems.jobshop.check import check
from problems.jobshop.data import generator, instance
from problems.jobshop.data.fixed_starts import refuse_clashes
from problems.jobshop.data.schema import SCHEMA
from problems.jobshop.freezing import Remainder, remainder_of
from problems.jobshop.holding import held
from problems.jobshop.pictures import deliveries, pictures
from problems.jobshop.presets import ANNEALING, PRESETS
from problems.jobshop.schedule import decode, encode, schedule_of
from problems.jobshop.search.arrays import Placement, placements_of, shop_of
from problems.jobshop.search.decoding import WORK_PER_OPERATION
from problems.jobshop.search.decomposition import Stretches
from problems.jobshop.search.local_search import (
    SearchData,
    evaluate_all,
    improve_by_annealing,
    improve_by_tabu_search,
    suits_tabu_search,
    temperature_unit,
)
from problems.jobshop.search.rules import Rules
from problems.search.precedence import reversed_arcs
from problems.tables.table import Table, Tables


@dataclass(frozen=True)
class Options(CalendarSettings):
    objective: Literal["auto", "makespan", "tardiness"] = setting(
        "auto", "what makes a schedule good; auto is tardiness if any job is due"
    )


class JobShop(Problem):
    name = "jobshop"
    summary = "the job shop, with alternative machines, changeovers and due dates"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    generator_options_type = generator.GeneratorOptions

    options: Options
    _remainder: Remainder | None = None
    """The work that is left to search, if a past is frozen."""

    def __init__(self, tables: Tables, options: Options) -> None:
        self.instance = instance.read(tables)
        refuse_clashes(self.instance, tables.require("operations"))
        is_due = self.instance.has_due_dates
        if options.objective == "auto":
            options = replace(options, objective="tardiness" if is_due else "makespan")
        if options.objective == "tardiness" and not is_due:
            raise InputError(
                f"{tables.source}: no job is due, so none can be late: give the jobs a column "
                "'due', or use objective=makespan"
            )
        super().__init__(tables, options)

    @classmethod
    def parse(cls, text: str, source: str, chosen: str | None = None) -> Tables:
        lines = lines_of(text, source)
        if fjsplib.is_fjsplib(lines) or (source.lower().endswith(".fjs") and not family_of(lines)):
            choose(["1"], chosen, source, "operations")
            return fjsplib.parse(lines)
        return shops.parse(text, source, chosen)

    @classmethod
    def generate(cls, options: generator.GeneratorOptions, seed: int) -> Tables:
        return instance.write(generator.generate(options, seed))

    def preset(self, name: str) -> Preset:
        return PRESETS[name] if suits_tabu_search(self._data.shop) else ANNEALING

    def tables(self) -> Tables:
        return instance.write(self.instance)

    @once
    @exactly
    def bound(self) -> Decimal:
        shop, (_, tardiness, makespan) = self._data.shop, self._data.bound
        if shop.minimises_tardiness:
            return shop.time_of(tardiness) / shop.weight_scale
        return shop.time_of(makespan)

    def tiebreak_bound(self) -> float | None:
        shop = self._data.shop
        return self._data.bound.makespan / shop.time_scale if shop.minimises_tardiness else None

    @once
    def landscape(self) -> Landscape:
        data, shop = self._data, self._data.shop
        count, modes = shop.operations, shop.modes
        before = reversed_arcs([[each] * (each < count) for each in shop.routes.after.tolist()])
        choices = [*map(np.arange, modes.first, modes.end)] if shop.is_flexible else []
        return Landscape(
            space_of(count, choices, predecessors=before, per_object=int(shop.is_flexible)),
            data,
            evaluate_all,
            improve_by_tabu_search if suits_tabu_search(shop) else improve_by_annealing,
            WORK_PER_OPERATION * count,
            first_guess=self._first_guess,
            random_guess=self._rules.at_random,
        )

    @once
    def decomposition(self) -> Stretches:
        return Stretches(self._data, self._first_guess)

    def schedule(self, genes: Genes) -> Table:
        works = decode(self._searched, self._data.shop, self._placements, genes)
        if self._remainder:
            works = self._remainder.rejoined(self.instance, works)
        return schedule_of(self.instance, works)

    def encode(self, plan: Table) -> Genes:
        space = self.landscape().space
        plan = self._remainder.renumbered(plan) if self._remainder else plan
        genes = encode(self._searched, self._data.shop, self._placements, space, plan)
        return self._rules.repaired(genes)

    def held(self, schedule: Table, plan: Table) -> Table:
        return held(self.instance, self.options.objective, schedule, plan)

    def frozen(self, past: Table, until: Decimal) -> Self:
        frozen = copy(self)
        frozen._remainder = remainder_of(self.instance, past, until)
        return frozen

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, self.options.objective, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    def outline(self, schedule: Table) -> Outline | None:
        return shop_outline(schedule, deliveries(self.instance, schedule))

    @once
    def _first_guess(self) -> Genes:
        return self._rules.tuned()

    @property
    def _searched(self) -> instance.Instance:
        return self._remainder or self.instance

    @cached_property
    def _rules(self) -> Rules:
        return Rules(self._data.shop)

    @cached_property
    def _placements(self) -> list[Placement]:
        return placements_of(self._searched)

    @cached_property
    def _data(self) -> SearchData:
        openings = self._remainder.openings if self._remainder else None
        shop = shop_of(self._searched, self._placements, self.options.objective, openings)
        return SearchData(shop, least_value(shop), temperature_unit(shop))


PROBLEM = JobShop
