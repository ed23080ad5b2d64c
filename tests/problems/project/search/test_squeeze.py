from itertools import product
from random import Random

import numpy as np
import pytest

import islands
from problems.compiled.dtypes import HUGE, signed, unsigned
from problems.compiled.jit import kernel
from problems.compiled.rng import derive_rng
from problems.core.landscape import COST, VIOLATION
from problems.project.search.squeeze.draft import empty_draft, relocate, take_stock
from problems.project.search.squeeze.pricing import Pricing, cheapest_move
from problems.project.search.squeeze.weights import least_weights
from tests.support.instances import example, generated, problem_of, scored

SHAPES = ["standard", "wide", "chains", "stages", "modes"]


@kernel
def priced_and_made(project, pricing, activity, deadline, chance):
    take_stock(project, pricing.draft)
    move = cheapest_move(project, pricing, unsigned(activity), deadline, chance)
    if move.delta < HUGE:
        relocate(project, pricing.draft, unsigned(activity), move.mode, signed(move.start))
    return move


def random_draft(project, deadline, draw):
    """Any modes and starts that keep the margins, with any weights."""
    draft = empty_draft(project, deadline)
    for activity, (head, tail) in enumerate(draft.margin.T.tolist()):
        mode = draft.mode[activity] = draw.randrange(*project.first_mode[activity : activity + 2])
        draft.start[activity] = draw.randint(head, deadline - tail - project.duration[mode])
    weights, numbers = least_weights(project, draft.free.shape[1]), np.random.default_rng(1)
    for array in (weights.load, weights.link, weights.budget):
        array[:] = numbers.integers(1, 50, array.shape)
    return Pricing(draft, weights, *np.zeros((2, draft.free.shape[1]), np.int32))


def faults(project, links, starts, modes, periods):
    """The loads, the excess over each budget, and the periods by which each link is broken."""
    load, ends = np.zeros((len(project.capacity), periods), int), starts + project.duration[modes]
    for start, end, mode in zip(starts, ends, modes, strict=True):
        load[:, start:end] += project.demand[mode, :, np.newaxis]
    overlaps = {(one, other): ends[one] - starts[other] for one, other in links}
    broken = {link: overlap for link, overlap in overlaps.items() if overlap > 0}
    return load, np.maximum(project.use[modes].sum(axis=0) - project.budget, 0), broken


def slow_price(project, weights, links, starts, modes):
    load, excess, broken = faults(project, links, starts, modes, weights.load.shape[1])
    overload = np.maximum(load - project.capacity[:, np.newaxis], 0)
    overload += (overload > 0) * weights.surcharge[:, np.newaxis]
    of_links = sum(weights.link[link] * (overlap + 3) for link, overlap in broken.items())
    return (weights.load * (8 * overload + load)).sum() + of_links + weights.budget @ excess


@pytest.mark.parametrize("seed", range(30))
def test_the_cheapest_move_is_that_of_pricing_every_start_anew(seed):
    draw, problem = (
        Random(seed),
        generated("project", seed, {"shape": SHAPES[seed % 5], "activities": 20}),
    )
    project, before = problem.landscape().data, problem.instance.network.predecessors
    links = [(earlier, later) for later, linked in enumerate(before) for earlier in linked]
    deadline = int(project.tails.max()) + draw.choice([12, 70])
    pricing, activity = random_draft(project, deadline, draw), draw.randrange(len(before))
    draft, count = pricing.draft, len(before)
    starts, modes = draft.start[:count].astype(int), draft.mode.astype(int)
    ends = starts + project.duration[modes]

    def moved(mode, start):
        is_it = np.arange(count) == activity
        return np.where(is_it, start, starts), np.where(is_it, mode, modes)

    ready = max([0, *(ends[one] for one, other in links if other == activity)])
    due = min([deadline, *(starts[other] for one, other in links if one == activity)])
    first = max(min(ready - 3, starts[activity]), draft.margin[0, activity])
    end = min(max(due + 3, ends[activity]), deadline - draft.margin[1, activity])
    places = product(range(*project.first_mode[activity : activity + 2]), range(first, end + 1))
    prices = {
        (mode, start): slow_price(project, pricing.weights, links, *moved(mode, start))
        for mode, start in places
        if start + project.duration[mode] <= end
    }
    present = prices.pop((modes[activity], starts[activity]))

    move = priced_and_made(project, pricing, activity, deadline, draw.randrange(64))
    assert move.delta == min(prices.values()) - present == prices[move.mode, move.start] - present
    load, excess, broken = faults(
        project, links, *moved(move.mode, move.start), draft.free.shape[1]
    )
    assert (draft.free == project.capacity[:, np.newaxis] - load).all()
    assert (np.maximum(-draft.left, 0) == excess).all()
    assert sorted(map(tuple, draft.broken[: draft.broken_count[0]].tolist())) == sorted(broken)


@pytest.mark.parametrize("shape", SHAPES)
def test_squeezing_shortens_a_random_schedule_and_keeps_it_valid(shape):
    problem = generated("project", 1, {"shape": shape, "activities": 60})
    landscape = problem.landscape()
    (genes,), (before,) = scored(landscape, 1, 1)
    assert landscape.intensification.search(genes, 20e6, derive_rng(1)) > 0
    score, verdict = landscape.score_of(genes), problem.check(problem.schedule(genes))
    assert verdict.violations == ()
    assert (score[VIOLATION], score[COST]) == (0, verdict.value)
    assert score[COST] < before[COST]


def test_a_schedule_as_short_as_the_critical_path_is_left_at_that():
    activities = "activity,duration,predecessors,crew\na,3,,1\nb,0,a,0\nc,2,b,1\nd,1,,1\ne,1,,1"
    texts = {"activities": activities, "resources": "resource,capacity\ncrew,2"}
    landscape = problem_of("project", texts).landscape()
    genes = np.array([0, 1, 2, 3, 4, *range(5)], np.int32)
    assert landscape.intensification.search(genes, 1e6, derive_rng(1)) == 0
    assert landscape.score_of(genes)[COST] == 5


def test_cash_flows_are_not_squeezed():
    options = {"objective": "npv", "payment": 1000}
    texts = {
        name: (example("project") / f"{name}.csv").read_text()
        for name in ("activities", "resources")
    }
    assert problem_of("project", texts, **options).landscape().intensification is None


def test_islands_squeeze_in_every_epoch_but_only_with_local_search():
    def evaluations(effort):
        settings = {"local_search": effort, "epoch_generations": 1}
        search = {"epochs": 2, "islands": 1, "engine": "local", "settings": settings}
        return islands.solve("project", example("project"), **search).evaluations

    assert evaluations(0) < 1000 < 20_000 < evaluations(1)
