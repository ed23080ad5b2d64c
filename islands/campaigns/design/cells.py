"""A cell is one configuration on one instance. Its runs differ only in their seeds."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from islands.campaigns.design.configs import Config
from islands.campaigns.design.instances import Instance
from islands.campaigns.storage.journal import RunKey
from islands.defaults import FEWEST_ISLANDS
from islands.run.auto_settings import epoch_seconds
from islands.run.budget import Budget
from islands.run.prepare import prepare_run, require_solvable, with_default_limit
from islands.run.request import search_names, with_chosen
from islands.run.spec import RunSpec
from islands.settings import Settings
from problems.core import options
from problems.core.errors import InputError
from problems.core.protocol import Problem


@dataclass(frozen=True, eq=False)
class Cell:
    instance: str
    config: str
    problem: Problem
    calendar: Mapping[str, object]
    """The configuration's settings of working time."""
    content: Callable[[Mapping[str, object]], str]
    """Gives a digest of the instance's tables, as they are read by such settings."""
    spec: RunSpec | InputError
    """The run with seed 0, or the error that keeps all of the cell's runs from starting."""
    budget: Budget
    """The budget as the user gave it."""

    def key(self, seed: int) -> RunKey:
        return RunKey(self.instance, self.config, seed)

    def spec_for(self, seed: int) -> RunSpec:
        if isinstance(self.spec, InputError):
            raise self.spec
        return self.spec.with_search(seed=seed)

    def conditions(self) -> dict[str, Any]:
        """Return what decides the runs, besides the instance.

        Only runs that agree in it are pooled.
        """
        spec = self.spec_for(0)
        return {
            "preset": spec.search.preset,
            "budget": asdict(spec.budget),
            "settings": spec.search.every_setting(),
            "given": dict(spec.given),
            "behaviour": self.problem.behaviour,
        }

    def continuing(self, earlier: Mapping[str, Any]) -> "Cell":
        """Return the cell with the settings of its `earlier` runs, wherever the user chose none.

        A later release may choose other ones, and its runs would then not compare with those.
        Format 1 does not record what the user chose.
        """
        if isinstance(self.spec, InputError):
            return self
        search, given = self.spec.search, self.spec.given
        if (earlier["preset"], earlier.get("given", given)) != (search.preset, given):
            return self
        now, values = search.every_setting(), dict(earlier["settings"])
        for name, text in given.items():
            if text != "auto" or values.get(name) == "off":
                values[name] = now[name]
        names = values.keys() & search_names(type(self.problem))
        try:
            settings = options.build(Settings, {name: values[name] for name in names})
        except InputError:
            return self
        search = replace(search, settings=settings)
        budget = with_default_limit(self.budget, search)
        return replace(self, spec=replace(self.spec, search=search, budget=budget))

    def estimate(self) -> float:
        """Estimate the seconds that one run takes on one CPU."""
        search, budget = self.spec_for(0).search, self.spec_for(0).budget
        seconds = budget.last_epoch(search.epoch_generations) * epoch_seconds(search)
        return min(seconds, budget.seconds or float("inf"))


def cell_of(instance: Instance, config: Config) -> Cell:
    """Prepare the runs of a cell.

    An unreadable instance raises an error. An impossible instance or unsuitable settings only make
    this cell invalid, since a grid may well have such corners.
    """
    request = instance.request(config)
    searching = config.settings.keys() & search_names(instance.kind)
    changes: dict[str, Any] = {name: config.settings[name] for name in searching}
    given = {name: options.spelling(value) for name, value in config.settings.items()}
    spec: RunSpec | InputError
    try:
        settings = with_chosen(request.settings, changes)
        require_solvable(request.problem)
        request = replace(request, settings=settings, given=request.given | given)
        # A campaign's run has one CPU, so its number of islands does not follow the machine.
        spec = prepare_run(request, config.budget, seed=0, default_islands=FEWEST_ISLANDS)
    except InputError as error:
        spec = error
    calendar, content = instance.calendar_in(config), partial(instance.content, config)
    return Cell(instance.name, config.name, request.problem, calendar, content, spec, config.budget)
