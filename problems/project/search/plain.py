"""Assembles the search of a plain project, which has no lags, limits or changing capacities."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import pairwise

from problems.core.landscape import Genes, Landscape, Space, space_of
from problems.core.replanning import chromosome
from problems.network.paths import Paths
from problems.project.data.instance import Instance
from problems.project.modes import Usable
from problems.project.search.arrays import Project, project_of
from problems.project.search.beam import ActivityBeamSearch
from problems.project.search.decoding import evaluate, starts_of, work_to_evaluate
from problems.project.search.decomposition import Stretches
from problems.project.search.local_search import improve, work_of_round
from problems.project.search.squeeze.search import squeezing
from problems.search.precedence import links_of, topological_order


class PlainSearch:
    def __init__(
        self, instance: Instance, usable: Usable, paths: Paths, bound: int, *, delays: bool
    ) -> None:
        self.project = project = project_of(instance, usable, paths, bound, delays=delays)
        self._graph = paths.graph
        space = space_for(project, paths.graph.predecessors)
        guess: Callable[[], Genes] = partial(by_latest_start, paths, space)
        self.landscape = Landscape(
            space,
            project,
            evaluate,
            improve,
            work_to_evaluate(project),
            work_of_round(project),
            first_guess=None if len(project.capacity) else guess,
            intensification=squeezing(project),
        )

    @cached_property
    def beam_search(self) -> ActivityBeamSearch:
        links = links_of(self._graph.predecessors)
        return ActivityBeamSearch(self.project, links, self._graph.order)

    def stretches(self) -> Stretches:
        return Stretches(self.beam_search)

    def starts_of(self, genes: Genes) -> list[int]:
        return [*map(int, starts_of(self.project, genes))]

    def fitted(self, genes: Genes, ends: Sequence[int | None]) -> Genes:
        """The chromosome of a plan, given its modes, its order in time and its ends."""
        return genes


def space_for(project: Project, predecessors: Sequence[Sequence[int]], *more: range) -> Space:
    """The space of a list, a mode for each node, and any further choices."""
    modes = [range(*ends) for ends in pairwise(project.first_mode)]
    return space_of(len(modes), [*modes, *more], predecessors=predecessors, per_object=1)


def by_latest_start(paths: Paths, space: Space) -> Genes:
    """The list of the latest start time rule, with the modes in which each node can end first."""
    order = topological_order(space.precedences, paths.latest(paths.length))
    return chromosome(order, space.values[space.offsets[: len(order)] + paths.quickest].tolist())
