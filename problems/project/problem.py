"""The `project` problem: resource-constrained projects with modes and cash flows."""

import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, Self

from problems.calendars.settings import CalendarSettings
from problems.core.amounts import LARGEST_AMOUNT
from problems.core.checking import CheckResult
from problems.core.errors import InputError, require_within
from problems.core.landscape import Genes, Landscape
from problems.core.once import once
from problems.core.options import due_setting, setting
from problems.core.outline import Outline
from problems.core.pictures import Picture
from problems.core.protocol import Objective, Preset, Problem
from problems.network import formats
from problems.network.freezing import frozen
from problems.network.outline import outline_of
from problems.network.paths import Paths
from problems.network.schedule import with_mornings, without_summaries
from problems.network.tables import write
from problems.project.bound import critical_paths, highest_npv, least_makespan
from problems.project.check import check
from problems.project.data import generator, instance
from problems.project.data.schema import SCHEMA
from problems.project.holding import held
from problems.project.modes import Usable, usable_modes
from problems.project.pictures import pictures
from problems.project.presets import PRESETS, sized
from problems.project.schedule import encode, schedule_of
from problems.project.search.beam import ActivityBeamSearch
from problems.project.search.decomposition import Stretches
from problems.project.search.plain import PlainSearch
from problems.project.search.timed.search import TimedSearch
from problems.tables.table import Table, Tables


@dataclass(frozen=True)
class Options(CalendarSettings):
    objective: Literal["makespan", "npv"] = setting("makespan", "what makes a schedule good")
    due: float | None = due_setting("latest makespan, as a time or a date")
    payment: float | None = setting(None, "npv: what is received at the end", 0, 10**15)
    rate: float = setting(0.005, "npv: discount rate per period", 0, 1)
    cost: float = setting(1.0, "npv: cost per unit and period of a resource without its own")
    scheduler: Literal["backward", "delaying"] = setting("backward", "npv: how a list is placed")

    @property
    def terms(self) -> instance.Terms:
        if self.objective == "npv" and self.payment is None:
            raise InputError(
                "the objective npv needs the setting 'payment': what is received at the end"
            )
        payment = Decimal(repr(self.payment)) if self.objective == "npv" else None
        return instance.Terms(None, payment, Decimal(repr(self.rate)), Decimal(repr(self.cost)))


class ResourceConstrained(Problem):
    name = "project"
    summary = "resource-constrained projects with modes and cash flows"
    schema = SCHEMA
    presets = PRESETS
    options_type = Options
    generator_options_type = generator.GeneratorOptions

    options: Options

    def __init__(self, tables: Tables, options: Options) -> None:
        super().__init__(tables, options)
        self.instance = instance.read(tables, options.terms, options.due)
        self.calendar = with_mornings(self.calendar, self.instance.network)
        if self.objective.maximised:  # a loss is put off until the due date
            due = self.instance.terms.due or 0
            require_within("the setting 'due'", ("periods", due, LARGEST_AMOUNT))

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

    @property
    def objective(self) -> Objective:
        return Objective(self.options.objective, maximised=self.options.objective == "npv")

    def preset(self, name: str) -> Preset:
        return sized(name, len(self.instance.graph.nodes))

    def tables(self) -> Tables:
        return write(self.instance.network)

    @once
    def bound(self) -> Decimal:
        if self.objective.maximised:
            return highest_npv(self.instance, self._usable, self._paths, self._least_makespan)
        return Decimal(self.instance.network.time(self._least_makespan))

    @once
    def landscape(self) -> Landscape:
        return self._search.landscape

    @once
    def beam_search(self) -> ActivityBeamSearch:
        return self._search.beam_search

    @once
    def decomposition(self) -> Stretches | None:
        """Cash flows do not add up as a makespan does, and the subproblems keep all modes fixed."""
        project = self._search.project
        if project.counts_cash or len(project.flexible):
            return None
        return self._search.stretches()

    def schedule(self, genes: Genes) -> Table:
        return schedule_of(self.instance, self._usable, genes, self._search.starts_of(genes))

    def encode(self, plan: Table) -> Genes:
        space = self.landscape().space
        return self._search.fitted(*encode(self.instance, self._usable, space, plan))

    def normalise(self, plan: Table) -> Table:
        return without_summaries(self.instance.network, plan)

    def held(self, schedule: Table, plan: Table) -> Table:
        return held(self.instance, schedule, plan)

    def frozen(self, past: Table, until: Decimal) -> Self:
        other = copy.copy(self)
        other.instance = replace(self.instance, network=frozen(self.instance.network, past, until))
        horizon = other.instance.horizon
        require_within("that is too far ahead", ("periods", horizon, LARGEST_AMOUNT))
        return other

    def check(self, schedule: Table) -> CheckResult:
        return check(self.instance, schedule)

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        return list(pictures(self.instance, schedule, before))

    def outline(self, schedule: Table) -> Outline:
        return outline_of(self.instance.network, schedule, self.instance.terms.due, {})

    @cached_property
    def _usable(self) -> Usable:
        return usable_modes(self.instance)

    @cached_property
    def _paths(self) -> Paths:
        return critical_paths(self.instance, self._usable)

    @cached_property
    def _least_makespan(self) -> int:
        return least_makespan(self.instance, self._usable, self._paths)

    @cached_property
    def _search(self) -> PlainSearch | TimedSearch:
        kind = PlainSearch if self.instance.is_plain else TimedSearch
        delays = self.options.scheduler == "delaying"
        return kind(self.instance, self._usable, self._paths, self._least_makespan, delays=delays)


PROBLEM = ResourceConstrained
