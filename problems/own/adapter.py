"""A user's problem, behind the protocol."""

import hashlib
import inspect
import logging
import math
import time
from dataclasses import make_dataclass
from decimal import Decimal
from numbers import Real
from typing import Any, ClassVar

import numpy as np

from problems.errors import InputError, counted
from problems.landscape import Genes, Landscape, Space
from problems.once import once
from problems.own import interface, naming
from problems.own.anneal import Annealer
from problems.own.blame import Blame, OwnCodeError
from problems.own.columns import Columns, exact
from problems.own.judge import Judge
from problems.own.layers import Layers, groups_of
from problems.own.parameters import Parameters, parameters_of
from problems.own.presets import PRESETS, fitted
from problems.own.samples import samples
from problems.own.spaces import core_space
from problems.protocol import Objective, Preset, Problem
from problems.tables.memory import table_of
from problems.tables.schema import Form, Schema, schedule_form
from problems.tables.table import Table, Tables
from problems.verdict import Verdict

log = logging.getLogger("islands")

_USUAL_WORK = 4000.0, 40.0  # nanoseconds to evaluate a chromosome: at least, and for each gene
_TOO_SLOW = 100  # times the work that an epoch is sized for

_Nothing = make_dataclass("Nothing", [], frozen=True)


def adapted(given: type[interface.Problem] | interface.Problem, name: str = "") -> type["Adapter"]:
    """A class is made from tables and settings. An object comes with its data, and has neither."""
    own_class = given if isinstance(given, type) else type(given)
    if inspect.isabstract(own_class):
        lacking = " and ".join(sorted(own_class.__abstractmethods__))
        raise InputError(f"{own_class.__name__} needs the method {lacking}")
    wanted = parameters_of(own_class) if given is own_class else Parameters([], {}, _Nothing)
    attributes = {
        "name": name or naming.name_of(own_class),
        "summary": (own_class.__doc__ or "a problem of your own").strip().partition("\n")[0],
        "schema": Schema([Form(each, "", ()) for each in wanted.tables], schedule_form(), True),
        "options_type": wanted.options_type,
        "has_checker": _overrides(own_class, "check"),
        "given": given,
        "parameters": wanted,
        "has_name": bool(name) or (given is own_class and naming.is_importable(own_class)),
    }
    return type(own_class.__name__, (Adapter,), attributes)


class Adapter(Problem):
    presets = PRESETS
    recipe_type = _Nothing
    is_compiled = False

    given: ClassVar[type[interface.Problem] | interface.Problem]
    parameters: ClassVar[Parameters]
    has_name: ClassVar[bool]

    def __init__(self, tables: Tables, options: Any) -> None:
        super().__init__(tables, options)
        given = self.given
        self._tables = Tables({name: tables.require(name) for name in self.parameters.tables})
        arguments = {name: Columns(table) for name, table in self._tables.named.items()}
        arguments |= {own: getattr(options, key) for key, own in self.parameters.settings.items()}
        self._blame = Blame(given if isinstance(given, type) else type(given))
        with self._blame():
            self.own = own = given(**arguments) if isinstance(given, type) else given
            space, layers = getattr(own, "space", None), own.layers
            self._bound, seconds = self._number("bound"), self._number("evaluation_time")
        self._judge = Judge(own, self._blame, core_space(space, self._title))
        self._groups = None if layers is None else groups_of(layers, self._space, self._title)
        least, per_gene = _USUAL_WORK
        self._work = max((seconds or 0.0) * 1e9, least, per_gene * self._space.width)
        self.behaviour = self._probe(seconds)

    @classmethod
    def generate(cls, recipe: Any, seed: int) -> Tables:
        raise InputError(f"only built-in problems have a generator, and {cls.name} is your own")

    @property
    def objective(self) -> Objective:
        return Objective(str(self.own.objective), bool(self.own.maximise))

    def preset(self, name: str) -> Preset:
        if name == "mlga" and not self._groups:
            raise InputError(f"the preset mlga needs layers, and {self._title} offers none")
        return fitted(name, self._space, _overrides(type(self.own), "improve"))

    def tables(self) -> Tables:
        return self._tables

    def bound(self) -> Decimal | None:
        return None if self._bound is None else Decimal(repr(self._bound))

    @once
    def landscape(self) -> Landscape:
        judge, work = self._judge, self._work
        annealer = Annealer(judge, work)
        annealer.rehearse(samples(judge.space)[0])
        if _overrides(type(self.own), "improve"):
            return Landscape(judge.space, judge, Judge.evaluate, Judge.improve, work, 100 * work)
        return Landscape(
            judge.space,
            annealer,
            Annealer.evaluate,
            Annealer.improve,
            work,
            annealer.work_per_effort,
        )

    def layering(self, count: int | None) -> Layers | None:
        """For another number of layers than the user's, their genes are dealt anew, in order."""
        if not (groups := self._groups):
            return None
        if count not in (None, len(groups)):
            groups = np.array_split(np.concatenate(groups), min(count or 1, self._space.width))
        return Layers(self._judge, groups, self.objective, self._work)

    def schedule(self, genes: Genes) -> Table:
        with self._blame():
            given = self.own.schedule(genes.astype(np.int64))
            try:
                return table_of(given, "its result")
            except InputError as error:
                raise self._blame.fault("schedule", f"has to return a table: {error}") from None

    def check(self, schedule: Table) -> Verdict:
        if not self.has_checker:
            raise InputError(f"{self._title} has no method check")
        with self._blame():
            answer = self.own.check(Columns(schedule))
            value, broken = answer if isinstance(answer, tuple) else (answer, ())
            rules = (broken,) if isinstance(broken, str) else tuple(map(str, broken))
        if not (_is_finite(value) or (rules and value is None)):
            cause = f"has to return the value, or it and a list of broken rules, but gave {value!r}"
            raise self._blame.fault("check", cause)
        return Verdict(rules, None if value is None else exact(value))

    @property
    def _title(self) -> str:
        return type(self).__name__

    @property
    def _space(self) -> Space:
        return self._judge.space

    def _number(self, attribute: str) -> float | None:
        value = getattr(self.own, attribute)
        if value is not None and not _is_finite(value):
            raise OwnCodeError(f"{self._title}.{attribute} has to be a number, not {value!r}")
        return None if value is None else float(value)

    def _probe(self, seconds: float | None) -> str:
        """It also finds most faults before any work is done. The clock only words a warning."""
        genes, space = samples(self._space), self._space
        first, began = self._judge.measure(genes), time.perf_counter()
        again, each = self._judge.measure(genes), (time.perf_counter() - began) / len(genes)
        if not np.array_equal(first, again):
            cause = "gave the same genes two values: draw any random numbers once, in __init__"
            raise self._blame.fault("evaluate", f"{cause}, from a fixed seed")
        if each * 1e9 > _TOO_SLOW * self._work:
            log.warning(
                "evaluate took %.1g s for each of %s, which makes epochs long and stops late: "
                "set evaluation_time = %.1g in %s",
                *(each, counted(len(genes), "chromosome"), each, self._title),
            )
        shape = (space.objects, space.offsets, space.values, *space.precedences)
        layers = [group.tolist() for group in self._groups or ()]
        scores = [f"{number + 0.0:.9g}" for number in np.concatenate(first)]
        content = repr(([np.asarray(part).tolist() for part in shape], layers, scores, seconds))
        return hashlib.sha256(content.encode()).hexdigest()[:16]


def can_be_named(problem: Problem) -> bool:
    """Whether a command can say which problem it is."""
    return not isinstance(problem, Adapter) or problem.has_name


def behaviour_of(problem: Problem) -> str | None:
    """A digest of a user's space and of some scores, which changes if their code or data do."""
    return problem.behaviour if isinstance(problem, Adapter) else None


def _is_finite(value: object) -> bool:
    return isinstance(value, Real | Decimal) and math.isfinite(value)


def _overrides(own_class: type, method: str) -> bool:
    return getattr(own_class, method) is not getattr(interface.Problem, method)
