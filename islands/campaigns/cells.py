"""A cell is one configuration on one instance. Its runs differ in their seeds alone."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from islands.campaigns.configs import Config
from islands.campaigns.instances import Instance
from islands.campaigns.journal import Key
from islands.charter import Charter, with_an_end
from islands.defaults import FEWEST_ISLANDS
from islands.fitting import generation_work, require_schedule, search_for
from problems import options
from problems.errors import InputError
from problems.own.adapter import behaviour_of
from problems.protocol import Problem


@dataclass(frozen=True, eq=False)
class Cell:
    instance: str
    config: str
    problem: Problem
    content: str
    """A digest of the instance."""
    charter: Charter | InputError
    """That of seed 0; or why none of the cell's runs can start."""

    def key(self, seed: int) -> Key:
        return Key(self.instance, self.config, seed)

    def charter_of(self, seed: int) -> Charter:
        if isinstance(self.charter, InputError):
            raise self.charter
        return replace(self.charter, search=replace(self.charter.search, seed=seed))

    def terms(self) -> dict[str, Any]:
        """With the content, all that decides the runs. Only runs that agree in it are pooled."""
        charter = self.charter_of(0)
        return {
            "preset": charter.search.preset,
            "budget": asdict(charter.budget),
            "settings": charter.search.every_setting(),
            "behaviour": behaviour_of(self.problem),
        }

    def estimate(self) -> float:
        """Roughly the seconds that a run takes on one CPU."""
        charter = self.charter_of(0)
        search, budget = charter.search, charter.budget
        generations = budget.last_epoch(search.epoch_generations) * search.epoch_generations
        each = generation_work(search.settings, self.problem.landscape()) / 1e9
        return min(generations * search.islands * each, budget.seconds or float("inf"))


def cell_of(instance: Instance, config: Config) -> Cell:
    """An unreadable instance is an error. An impossible one, or settings that do not suit it,
    only spoil the cell: a grid may well have such corners."""
    request = instance.request(config)
    problem, content = request.problem, instance.content
    searching = options.names(type(request.settings))
    changes: dict[str, Any] = {
        name: value for name, value in config.settings.items() if name in searching
    }
    try:
        settings = replace(request.settings, **changes)
        require_schedule(problem)
        # A run has one CPU at hand, whatever the machine.
        search = search_for(problem, config.preset, settings, seed=0, usual_islands=FEWEST_ISLANDS)
    except InputError as error:
        return Cell(instance.name, config.name, problem, content, error)
    given = {name: options.spelling(value) for name, value in config.settings.items()}
    budget = with_an_end(config.budget, search)
    charter = Charter(search, budget, instance.origin, request.given | given, instance.reading)
    return Cell(instance.name, config.name, problem, content, charter)
