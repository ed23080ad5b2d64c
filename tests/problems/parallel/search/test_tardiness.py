import random
from itertools import permutations

import numpy as np
import pytest

from problems.compiled.dtypes import HUGE
from problems.compiled.jit import kernel
from problems.compiled.rng import derive_rng
from problems.core.landscape import COST
from problems.parallel.search.arrays import INELIGIBLE, NO_JOB
from problems.parallel.search.decoding import EXACT, empty_timetable, time_jobs
from problems.parallel.search.descent import Neighbourhood, descend, empty_agenda, note
from problems.parallel.search.focus import Scope
from problems.parallel.search.lines import (
    Run,
    delta_of,
    empty_lines,
    exchange,
    load,
    restore,
    save,
    total_cost,
)
from problems.parallel.search.tardiness import search
from tests.problems.parallel.plants import awkward, optimum
from tests.support.instances import scored


def late_only(seed, jobs, machines):
    return awkward(seed, jobs, machines, earliness=0, own_earliness=False)


def penalty(plant, sequences):
    total = 0
    for kind, sequence in zip(plant.kind, sequences, strict=True):
        before, end = NO_JOB, 0
        for job in sequence:
            if plant.duration[kind, job] == INELIGIBLE:
                return np.inf
            end += plant.setups[plant.setup_row[kind, before], job]
            before, end = job, max(end, plant.ready[job]) + plant.duration[kind, job]
            total += plant.tardiness[job] * max(end - plant.due[job], 0)
    return total


def loaded(seed, jobs, machines):
    landscape = late_only(seed, jobs, machines).landscape()
    plant, (genes,) = landscape.data.plant, scored(landscape, 1, seed).genes
    lines = empty_lines(machines, jobs)
    for line in range(machines):
        own = [job for job in genes[:jobs] if genes[jobs + job] == line]
        load(plant, lines, line, plant.kind[line], np.array(own, np.int64))
    return plant, lines


def sequences_in(lines):
    ends = zip(lines.first, lines.last, strict=True)
    return [lines.job[first + 1 : last + 1].tolist() for first, last in ends]


def exchanged(lines, one, other):
    slots = [
        slot
        for part in (
            range(one.cut + 1),
            range(other.cut + 1, other.resume + 1),
            range(one.resume + 1, other.cut + 1),
            range(one.cut + 1, one.resume + 1),
            range(other.resume + 1, len(lines.job)),
        )
        for slot in part
    ]
    sequences = []
    for slot in slots:
        if slot in lines.first:
            sequences.append([])
        elif slot <= lines.last[np.searchsorted(lines.first, slot) - 1]:
            sequences[-1].append(int(lines.job[slot]))
    return sequences


def random_runs(lines, draw):
    line, rival = sorted(draw.choices(range(len(lines.kind)), k=2))
    cuts = sorted(
        draw.randint(lines.low[each], lines.high[each]) for each in (line, line, rival, rival)
    )
    return Run(*cuts[:2]), Run(*cuts[2:])


@pytest.mark.parametrize("seed", range(40))
def test_an_exchange_costs_what_timing_every_job_says_and_no_less_than_its_bound(seed):
    (plant, lines), draw = loaded(seed, 5 + seed // 2, 1 + seed % 3), random.Random(seed)
    save(lines)
    first = sequences_in(lines)
    for _ in range(60):
        one, other = random_runs(lines, draw)
        wanted, before = exchanged(lines, one, other), total_cost(lines)
        delta = delta_of(plant, lines, one, other, True)
        assert delta_of(plant, lines, one, other, False) <= delta
        if penalty(plant, wanted) == np.inf:
            assert delta_of(plant, lines, one, other, False) > HUGE // 2
            continue
        exchange(plant, lines, one, other)
        assert sequences_in(lines) == wanted
        assert total_cost(lines) == before + delta == penalty(plant, wanted)
    restore(plant, lines)
    assert (sequences_in(lines), total_cost(lines)) == (first, penalty(plant, first))


@kernel
def descend_from_all(plant, lines):
    agenda = empty_agenda(len(plant.due))
    for job in range(len(plant.due)):
        note(agenda, job)
    descend(plant, lines, agenda, Neighbourhood(99, 99, HUGE))


@pytest.mark.parametrize("seed", range(20))
def test_no_single_job_gains_by_moving_once_descents_have_ended(seed):
    plant, lines = loaded(seed, 9, 1 + seed % 3)
    cost = None
    while cost != (cost := total_cost(lines)):
        descend_from_all(plant, lines)
    slots = [
        slot
        for low, high in zip(lines.low, lines.high, strict=True)
        for slot in range(low, high + 1)
    ]
    for slot, cut in permutations(slots, 2):
        if slot not in lines.first:
            runs = sorted([Run(slot - 1, slot), Run(cut, cut)])
            assert penalty(plant, exchanged(lines, *runs)) >= cost


@pytest.mark.parametrize("seed", range(40))
def test_tiny_plants_are_solved_as_by_enumeration(seed):
    problem = late_only(seed, jobs=1 + seed % 5, machines=1 + seed % 3)
    assert scored(problem.landscape(), 4, seed, effort=1).scores[:, COST].min() == optimum(problem)


@pytest.mark.parametrize("seed", range(12))
def test_a_search_gains_and_leaves_alone_what_is_outside_its_scope(seed):
    jobs, machines = 120, (1, 3, 12)[seed % 3]
    problem = late_only(seed, jobs, machines)
    plant, (genes,) = problem.landscape().data.plant, scored(problem.landscape(), 1, seed).genes
    table, scope = empty_timetable(plant), Scope(10, 100, np.arange(machines))
    before, outside = genes.copy(), np.r_[: scope.first, scope.end : jobs]
    cost = time_jobs(plant, EXACT, genes, table)
    search(plant, genes, table, scope, 5e6, derive_rng(seed))
    assert time_jobs(plant, EXACT, genes, table) < cost
    kept = np.r_[outside, jobs + before[outside]]
    assert (genes[kept] == before[kept]).all()
    assert problem.check(problem.schedule(genes)).feasible
