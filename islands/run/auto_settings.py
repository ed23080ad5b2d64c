"""Resolves an instance's automatic settings: operators, subproblems, layers, epochs and lag."""

import math
from dataclasses import replace
from typing import Literal, cast

from islands.ga.operators import (
    CHOICE_CROSSOVERS,
    CHOICE_MUTATIONS,
    Crossover,
    Duplicates,
    Mutation,
)
from islands.run.spec import SearchConfig
from islands.settings import Settings
from islands.tuning.operators import with_probed_operators
from problems.core import options
from problems.core.errors import InputError
from problems.core.landscape import Landscape, Space
from problems.core.protocol import BeamSearch, Problem

EPOCH_WORK = 40e6
"""The nanoseconds of work in an island's epoch, which is tens of times the cost of its messages."""

_BREEDING_WORK = 150.0, 4.0  # nanoseconds per child, and per gene of a child
_MESSAGE_WORK = 40.0  # nanoseconds of an epoch for each gene, times the number of islands
_EPOCHS_PER_LAYER = 4
_FINE_LAYER, _COARSE_LAYER = 2, 8  # in steps of a beam
_TYPICAL_ROUND = 100  # rounds grow, so an estimate takes this one's length
FEW_ISLANDS = 64
_LONGEST_LAG, _LAG_OF_BEAMS = 16, 4  # for many islands
_LONGEST_LAYER = 6  # the most epochs of work that may become one epoch

_ROUND_NUMBERS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2500, 5000)


def resolve_settings(settings: Settings, problem: Problem, preset: str) -> Settings:
    """Validate the settings for an instance, and replace each automatic one except `islands`."""
    landscape = problem.landscape()
    if settings.operators == "probe":
        settings = replace(with_probed_operators(problem, settings), operators="given")
    _check_operators(settings, landscape.space, problem.name)
    # without local search, more slices would only score a child again
    if not settings.local_search:
        settings = replace(settings, stints=1)
    settings = _with_subproblems(settings, problem)
    if beam_search := problem.beam_search():
        settings = replace(settings, layers=_beam_layers(settings, beam_search))
    else:
        settings = _with_threshold_layers(settings, problem)
    settings = _with_attempts(settings, problem)
    if settings.epoch_generations == "auto" and settings.attempts != 1 and not beam_search:
        settings = replace(settings, epoch_generations=settings.layer_generations)
    if settings.epoch_generations == "auto":
        generations = _generations_per_epoch(
            settings, landscape, settings.layers != "off" and not beam_search
        )
        size = _rounded(generations, dividing=problem.preset(preset).generations)
        settings = replace(settings, epoch_generations=size)
    return replace(settings, lag=_lag(settings)) if settings.lag == "auto" else settings


def generation_work(settings: Settings, landscape: Landscape) -> float:
    """Estimate the nanoseconds of one generation on one island."""
    per_child, per_gene = _BREEDING_WORK
    scoring = landscape.work_to_evaluate + settings.local_search * landscape.work_per_effort
    return settings.children * (per_child + per_gene * landscape.space.width + scoring)


def epoch_seconds(search: SearchConfig) -> float:
    """Estimate the CPU seconds of one epoch on all islands together."""
    if decomposition := search.decomposition():
        return max(decomposition.growth * _TYPICAL_ROUND, 1) * EPOCH_WORK / 1e9 * search.islands
    work = generation_work(search.settings, search.problem.landscape()) * search.epoch_generations
    if intensification := search.intensification():
        work += intensification.most_work
    return work / 1e9 * search.islands


def _generations_per_epoch(settings: Settings, landscape: Landscape, evolves_layers: bool) -> float:
    """Return how many generations fit into an epoch.

    The coordinator gets a chromosome from every island, and has to be done with them in an epoch.
    """
    messages = _MESSAGE_WORK * cast(int, settings.islands) * landscape.space.width
    generations = max(EPOCH_WORK, messages) / generation_work(settings, landscape)
    if not evolves_layers:
        return generations
    # Short epochs end a layer soon after its pool is full, but many islands need long ones.
    is_few = cast(int, settings.islands) <= FEW_ISLANDS
    return min(generations, settings.layer_generations / (_EPOCHS_PER_LAYER if is_few else 1))


def _rounded(generations: float, dividing: int | None) -> int:
    """Round to a size that divides the round budgets that people give, and a paper's budget."""
    sizes = (size for size in _ROUND_NUMBERS if not dividing or dividing % size == 0)
    return max((size for size in sizes if size <= 1.4 * generations), default=1)


def _lag(settings: Settings) -> int:
    """Choose the lag.

    It grows with the islands, since the slowest of many is further behind. With one attempt at a
    time through layers it stays short, because every layer takes that many epochs.
    """
    if settings.layers != "off":
        return 2
    return min(max(math.isqrt(cast(int, settings.islands)) // 2, 2), _LONGEST_LAG)


def _with_subproblems(settings: Settings, problem: Problem) -> Settings:
    """Decide whether the run decomposes. Each round needs the last one's result: a lag of 1."""
    if settings.subproblems == "off":
        return settings
    decomposition = problem.decomposition()
    if settings.subproblems == "auto" and not (decomposition and decomposition.is_worthwhile):
        return replace(settings, subproblems="off")
    if not decomposition or not (most := int(decomposition.most_subproblems)):
        raise InputError(f"this {problem.name} instance cannot be cut: use subproblems=off")
    if settings.lag not in ("auto", 1) or isinstance(settings.layers, int):
        raise InputError("subproblems need lag=1 and layers=off")
    count = most if settings.subproblems == "auto" else min(settings.subproblems, most)
    return replace(settings, subproblems=count, lag=1, layers="off", restart_after=0)


def _with_attempts(settings: Settings, problem: Problem) -> Settings:
    """Choose the attempts under way at once. Of any `lag` epochs in a row, each has one."""
    if settings.layers == "off":
        return replace(settings, attempts=1)
    layering = None if problem.beam_search() else problem.layering(cast(int, settings.layers))
    has_threshold = layering is not None and layering.threshold is not None
    if settings.attempts == "auto":
        if cast(int, settings.islands) <= FEW_ISLANDS or has_threshold:
            return replace(settings, attempts=1)
        if layering is None:  # one epoch is left to the populations
            lag = _LAG_OF_BEAMS if settings.lag == "auto" else settings.lag
            return replace(settings, attempts=lag - 1, lag=lag)
        work = settings.layer_generations * generation_work(settings, problem.landscape())
        if work > _LONGEST_LAYER * EPOCH_WORK or settings.epoch_generations != "auto":
            return replace(settings, attempts=1)
        lag = _LONGEST_LAG if settings.lag == "auto" else settings.lag
        return replace(settings, attempts=lag, lag=lag)
    if settings.attempts == 1:
        return settings
    if has_threshold:
        raise InputError("a given threshold gets one attempt: use attempts=1")
    lag = settings.attempts if settings.lag == "auto" else settings.lag
    if lag < settings.attempts or (layering and lag != settings.attempts):
        needed = f"lag={settings.attempts}{'' if layering else ' or more'}"
        raise InputError(f"attempts={settings.attempts} needs {needed}")
    return replace(settings, lag=lag)


def _with_threshold_layers(settings: Settings, problem: Problem) -> Settings:
    if settings.layers == "off":
        return settings
    layering = problem.layering(None if settings.layers == "auto" else settings.layers)
    if layering is None:
        if settings.layers == "auto":
            return replace(settings, layers="off")
        raise InputError(f"{problem.name} cannot be solved in layers: use layers=off")
    if settings.duplicates is Duplicates.BLIND:
        raise InputError("duplicates=blind leaves scores stale, so it cannot fill a layer's pool")
    # A layer is too short for a local search of several slices.
    return replace(settings, layers=layering.count, stints=1)


def _beam_layers(settings: Settings, beam_search: BeamSearch) -> int | Literal["off"]:
    """Choose a beam's layers. By default each has enough steps to repay sending its pool."""
    if settings.lag == 1:  # no epoch would be left for the populations
        if isinstance(settings.layers, int):
            raise InputError("layers that grow need a lag of 2 or more: use layers=off")
        return "off"
    if settings.layers == "auto":
        steps = max(math.isqrt(beam_search.steps) // 2, 1)
        if cast(int, settings.islands) > FEW_ISLANDS:  # their pools take long to merge
            steps = max(steps, _COARSE_LAYER)
        elif settings.attempts not in ("auto", 1):
            steps = _FINE_LAYER
        return math.ceil(beam_search.steps / steps)
    return "off" if settings.layers == "off" else min(settings.layers, beam_search.steps)


def _check_operators(settings: Settings, space: Space, problem: str) -> None:
    is_order = space.objects > 0
    for name, family, for_choices in (
        ("crossover", Crossover, CHOICE_CROSSOVERS),
        ("mutation", Mutation, CHOICE_MUTATIONS),
    ):
        fitting = [
            kind for kind in family if kind is family.NONE or (kind in for_choices) != is_order
        ]
        if getattr(settings, name) not in fitting:
            choices = ", ".join(map(options.spelling, fitting))
            raise InputError(
                f"setting '{name}' cannot be '{options.spelling(getattr(settings, name))}' "
                f"for {problem}: choose from {choices}"
            )
