"""The interface that every problem implements, and through which `islands` solves it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, ClassVar, Protocol, Self

from problems.calendars.calendar import Calendar
from problems.calendars.moments import time_given
from problems.compiled.rng import Rng
from problems.core.checking import CheckResult
from problems.core.decomposition import Decomposition
from problems.core.errors import InputError
from problems.core.landscape import Genes, Landscape, Scores, Space
from problems.core.once import underived
from problems.core.outline import Outline, shop_outline
from problems.core.pictures import Picture, plain_pictures
from problems.tables.schema import Schema
from problems.tables.table import Description, Table, Tables


@dataclass(frozen=True)
class Objective:
    name: str
    maximised: bool = False

    def signed(self, number: float) -> float:
        """A value as a cost, or a cost as a value: the search always minimises."""
        return 0.0 - number if self.maximised else number


@dataclass(frozen=True)
class Preset:
    """A named choice of settings. A published one has its paper's number of generations."""

    summary: str
    settings: Mapping[str, object]
    generations: int | None = None

    def but(self, **settings: object) -> "Preset":
        """A copy in which these settings are added or replaced."""
        return replace(self, settings={**self.settings, **settings})

    def with_operators_for(self, space: Space) -> "Preset":
        """A copy with a crossover and a mutation that suit any problem with this encoding."""
        if not space.objects:
            return self.but(crossover="uniform", mutation="redraw")
        choices = space.width - space.objects
        mutation = "reposition" if len(space.precedences.successors) else "mixed"
        return self.but(crossover="ox", mutation=mutation, redraw_rate=0.5 / max(choices, 1))


MEMETIC = {
    "survival": "best",
    "duplicates": "discard",
    "migration_interval": 10,
    "migrant_distance": 0.05,
    "settle_after": 4096,  # enough for the longest local search, and all the shorter ones before it
}
"""The settings that suit a small population whose children all get a long local search."""


PLAIN_GA = Preset(
    "a GA without local search",
    {
        "population": 100,
        "survival": "best",
        "offspring": 100,
        "duplicates": "discard",
        "crossover_rate": 0.5,
        "mutations_per_child": 1,
        "migration_interval": 10,
    },
)


@dataclass(frozen=True)
class NoOptions:
    """The settings of a problem, or of a generator, that has none."""


class Layering(Protocol):
    """A problem cut into layers, each of which adds a group of objects to partial schedules.

    A partial schedule is a chromosome of the problem's own landscape with some genes unset, and a
    pool is a row for each of many. A partial schedule is worthy of the pool if it meets the
    attempt's threshold.

    A threshold is a value of the objective, in the user's units. A level is such a value too, but
    negated if the objective is minimised, so that higher is always better.
    """

    @property
    def count(self) -> int:
        """The number of layers."""

    @property
    def threshold(self) -> float | None:
        """The threshold that the user fixed, if any."""

    def empty(self) -> Genes:
        """The pool that the first layer starts from: one schedule with nothing in it."""

    def landscape(self, layer: int, pool: Genes, threshold: float) -> Landscape:
        """What the islands search in a layer. Its scores say who is worthy.

        All layers have the same kernels, and data of the same type.
        """

    def expand(self, layer: int, pool: Genes, genes: Genes) -> Genes:
        """The partial schedules that rows of that landscape stand for."""

    def complete(self, partial: Genes) -> Genes:
        """One partial schedule with its unset genes filled in, quickly and without randomness."""

    def level(self, genes: Genes) -> float | None:
        """The level of a complete schedule, or None if it is infeasible."""

    def threshold_above(self, level: float | None, reach: float) -> float:
        """A threshold that lies the share `reach` of the way from `level` to the bound."""


class BeamSearch(Protocol):
    """A problem whose schedules can be grown an object at a time, keeping the most promising.

    A pool has a row for each partial schedule, in any form that suits the problem.
    """

    @property
    def steps(self) -> int:
        """How many objects are added to a root."""

    @property
    def work_per_step(self) -> float:
        """An estimate of the nanoseconds that one step takes for each member of a pool."""

    def roots(self) -> Genes:
        """The pool that the first layer starts from."""

    def grow(
        self, pool: Genes, steps: range, width: int, best: Genes, rng: Rng
    ) -> tuple[Genes, Scores]:
        """The best `width` partial schedules that these steps lead to, in any order, and scores.

        Equal fingerprints mark duplicates. After the last step of all, the rows are chromosomes
        and their costs rank them. All calls in one attempt get the same `rng`, and the same
        `best` chromosome so far.
        """


class Problem(ABC):
    """One instance of a problem, with its options. It is pickled to reach the workers.

    A problem has to give a `name`, a `summary` and a `schema`, to read its tables in `__init__`,
    and to implement `landscape`, `schedule` and `check`. Every other member has a default.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    schema: ClassVar[Schema]
    presets: ClassVar[Mapping[str, Preset]] = {"auto": PLAIN_GA}
    options_type: ClassVar[type[Any]] = NoOptions
    """A frozen dataclass of the settings that belong to the problem, such as `objective`."""
    generator_options_type: ClassVar[type[Any]] = NoOptions
    """A frozen dataclass of the generator's settings."""
    can_be_named: ClassVar[bool] = True
    """Whether a command line can name the problem. It cannot name an object made in Python."""
    has_checker: ClassVar[bool] = True
    """Only a user's own problem may lack one. Its results then say that they are unchecked."""

    options: Any
    behaviour: str | None = None
    """For a user's problem, a digest of its space and some scores, which reveals changed code."""
    time_unit: str | None = None
    """The unit of time, such as 'minutes' or 'days', if the user's tables name one."""
    calendar: Calendar | None = None
    """Converts between its times and dates, if the instance has a `begin`."""
    unread: Sequence[str] = ()
    """The parts of the user's input that are not in the model, though they may hold a rule."""
    descriptions: Sequence[Description] = ()
    """The user's names and notes, which come back in the schedule and the report."""
    attachments: Mapping[str, bytes] = {}
    """The user's files that `export` writes a schedule back into. They do not reach the workers."""

    @abstractmethod
    def __init__(self, tables: Tables, options: Any) -> None:
        """Read the instance, or raise an `InputError`."""
        self.options, self.time_unit, self.calendar = options, tables.time_unit, tables.calendar
        self.unread, self.descriptions = tables.unread, tables.descriptions
        self.attachments = tables.attachments
        if type(self).tables is Problem.tables:
            self._given = tables

    def __getstate__(self) -> dict[str, Any]:
        """Leave out what is cached, since a worker derives it sooner than it would travel."""
        return underived(self) | {"attachments": {}}

    @classmethod
    def parse(cls, text: str, source: str, chosen: str | None = None) -> Tables:
        """The tables in a benchmark file, for a problem whose field has such a format.

        `chosen` is what `--sheet` says, which picks one of the instances in the file.
        """
        files = " and ".join(f"{spec.name}.csv" for spec in cls.schema.tables if not spec.optional)
        raise InputError(
            f"{source}: expected a workbook, or a folder that holds {files}; found a text file"
        )

    @classmethod
    def generate(cls, options: Any, seed: int) -> Tables:
        """Make a random instance that has a feasible schedule."""
        raise InputError(f"{cls.name} has no generator")

    @property
    def objective(self) -> Objective:
        """The objective that the options name, or else 'cost'. By default it is minimised."""
        return Objective(getattr(self.options, "objective", "cost"))

    @property
    def source_module(self) -> str:
        """The name of the module that defines the problem."""
        return type(self).__module__

    def preset(self, name: str) -> Preset:
        """A preset as it suits this instance. Only its settings of the search may differ."""
        preset = self.presets[name]
        return preset.with_operators_for(self.landscape().space) if preset is PLAIN_GA else preset

    def tables(self) -> Tables:
        """The instance as a run stores it: clean tables that read back to the same instance.

        By default these are the tables that it was made from. A problem with large instances writes
        them anew instead, so that it need not carry them to every worker.
        """
        return self._given

    def bound(self) -> Decimal | None:
        """A value that no schedule beats, or None if none is known.

        An impossible instance raises an `InputError`.
        """
        return None

    def tiebreak_bound(self) -> float | None:
        """A bound on the tiebreak of a score, if that is part of the objective.

        A run then keeps the best of equally costly schedules, and stops only at both bounds.
        """
        return None

    @abstractmethod
    def landscape(self) -> Landscape:
        """What the islands search. This and `bound` are called often, so mark both with `once`."""

    def layering(self, count: int | None) -> Layering | None:
        """The problem in `count` layers, or as many as suit it; None if it offers no layers."""
        return None

    def beam_search(self) -> BeamSearch | None:
        """A beam search that the islands share, which is the other way to offer layers; or None."""
        return None

    def decomposition(self) -> Decomposition | None:
        """A way to cut this instance's schedules into subproblems, or None if no cut suits it."""
        return None

    @abstractmethod
    def schedule(self, genes: Genes) -> Table:
        """The schedule that a chromosome stands for."""

    def export(self, schedule: Table) -> bytes | None:
        """The planning tool's file that the instance came from, with this schedule in it."""
        if self.schema.repack and self.attachments and self.calendar:
            return self.schema.repack(self.attachments, schedule, self.calendar)
        return None

    def encode(self, plan: Table) -> Genes:
        """The chromosome nearest to a plan, which may break rules, lack rows or have too many."""
        raise InputError(f"{self.name} cannot start from a plan")

    def normalise(self, plan: Table) -> Table:
        """A plan with its periods and names in the form in which `schedule` gives them."""
        return plan

    def time_of(self, text: str, name: str, order: str | None = None) -> Decimal:
        """The time that a number or a date stands for, in the terms of a schedule's `start`.

        An `InputError` begins with `name`. `order` is that of day and month, if it is known.
        """
        return time_given(text, name, self.calendar, order=order)

    def nearer(self, genes: Genes, plan: Table, cost: float, rng: Rng) -> Genes:
        """A feasible chromosome of at most this cost that moves less from a plan, or else `genes`.

        A run relinks the result towards the plan in any case. This is for a problem that can do
        better by its own moves.
        """
        return genes

    def held(self, schedule: Table, plan: Table) -> Table:
        """A feasible schedule with its work delayed towards the starts in a normalised plan.

        The result is feasible, and its value is no worse.
        """
        return schedule

    def frozen(self, past: Table, until: Decimal) -> Self:
        """A copy in which the work in `past` stays as it is, and no other starts before `until`.

        `past` has the rows of a normalised plan that start before that time. Those that name no
        work of this instance are passed over. A past that cannot hold raises an `InputError`, here
        or in `bound`.
        """
        raise InputError(f"{self.name} cannot freeze a plan")

    @abstractmethod
    def check(self, schedule: Table) -> CheckResult:
        """Judge any schedule, by plain code that shares nothing with the kernels."""

    def pictures(self, schedule: Table, before: Table | None = None) -> list[Picture]:
        """What a report shows of a feasible schedule, by plain code that needs no kernel.

        The schedule may have only the columns that `check` reads. `before` is the plan that the run
        started from, which may break rules, lack rows or have too many.
        """
        return plain_pictures(schedule)

    def outline(self, schedule: Table) -> Outline | None:
        """A feasible schedule as a planner lists it. By default, one with machines is by job."""
        return shop_outline(schedule, {})
