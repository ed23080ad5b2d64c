from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import islands
from problems.compiled.jit import kernel
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import derive_rng
from problems.core.landscape import COST, TIEBREAK, VIOLATION
from problems.jobshop.search.graph import Move, apply_move, graph_of
from problems.jobshop.search.longest_paths import critical_path, is_classical, update_times
from problems.jobshop.search.neighbourhood import empty_candidates, list_reassignments, list_shifts
from problems.jobshop.search.part import Part
from tests.problems.jobshop.shops import instances, optimum, problem_with
from tests.support.instances import folder_of, scored

SEEDS = st.integers(0, 99)


@kernel
def neighbours(shop, graph, rng):
    """Time a graph. Returns its makespan, a critical path, and the path's moves and their count."""
    path, candidates = np.empty(graph.operations, np.uint32), empty_candidates(shop)
    own, listed = by_reference(graph), by_reference(candidates)
    update_times(own, np.int64(0), graph.operations - 1, is_classical(shop))
    length, makespan = critical_path(by_reference(shop), own, path, rng)
    count = list_shifts(own, path[:length], listed)
    count = list_reassignments(own, by_reference(shop.modes), path[:length], listed, count)
    keep_alive(candidates)
    return makespan, path[:length], candidates, count


@kernel
def moved(shop, graph, move):
    return apply_move(by_reference(graph), by_reference(shop.modes), move)[0] >= 0


def random_graph(instance, seed):
    landscape = problem_with(instance, "makespan").landscape()
    (genes,), (score,) = scored(landscape, 1, seed)
    return landscape.data.shop, genes, score[COST]


def sequence_after(graph, node):
    while (node := graph.after[node]) < graph.operations:
        yield int(node)


@given(instances(most=12), SEEDS, st.data())
def test_a_move_keeps_the_order_topological_or_is_refused_if_it_closes_a_cycle(
    instance, seed, data
):
    shop, genes, _ = random_graph(instance, seed)
    graph, count = graph_of(shop, genes), shop.operations
    for _ in range(8):
        operation = data.draw(st.integers(0, count - 1))
        mode = data.draw(
            st.sampled_from(range(shop.modes.first[operation], shop.modes.end[operation]))
        )
        old = [[*sequence_after(graph, count + each)] for each in range(shop.machines)]
        new = [[each for each in sequence if each != operation] for sequence in old]
        machine = int(shop.modes.machine[mode])
        at = data.draw(st.integers(0, len(new[machine])))
        move = Move(operation, mode, [count + machine, *new[machine]][at])
        new[machine].insert(at, operation)

        sorter = TopologicalSorter()
        for before, after in (
            *enumerate(shop.routes.after),
            *(pair for each in new for pair in pairwise(each)),
        ):
            sorter.add(int(after), before)
        try:
            sorter.prepare()
        except CycleError:
            new = None
        assert moved(shop, graph, move) == (new is not None)
        assert [[*sequence_after(graph, count + m)] for m in range(shop.machines)] == (new or old)
        assert graph.position[graph.order].tolist() == [*range(count)]
        for arcs in (graph.after[:count], graph.job_after):
            assert all(graph.position[:count][arcs < count] < graph.position[arcs[arcs < count]])


@given(instances(most=14, calendar=False), SEEDS)
@settings(max_examples=150)
def test_each_listed_move_is_acyclic_and_has_the_estimate_of_the_plain_formula(instance, seed):
    shop, genes, cost = random_graph(instance, seed)
    old = graph_of(shop, genes)
    makespan, path, candidates, listed = neighbours(shop, old, derive_rng(seed))
    assert makespan == cost
    assert {old.end[each] - old.duration[each] + old.tail[each] for each in path} == {makespan}

    for at in range(listed):
        move, new = Move(*(int(column[at]) for column in candidates[:3])), graph_of(shop, genes)
        assert moved(shop, new, move)
        was, now = ([*sequence_after(each, new.machine[move.operation])] for each in (old, new))
        if move.mode == old.mode[move.operation]:
            changed = [place for place in range(len(now)) if was[place] != now[place]]
            expected = path_through(old, new, now[changed[0] : changed[-1] + 1])
        else:
            left, right = old.before[move.operation], old.after[move.operation]
            bypass = old.end[left] + changeover(old, left, right) + old.tail[right]
            expected = max(path_through(old, new, [move.operation]), bypass)
        assert candidates.estimate[at] == expected
        assert candidates.load[at] == new.duration.sum() - old.duration.sum()


def changeover(graph, before, after):
    return graph.changeovers[graph.row[before] + graph.column[after]]


def path_through(old, new, operations):
    """The longest path through some neighbours of the new graph, with the old times around them."""
    end, longest = old.end[new.before[operations[0]]], 0
    for each in operations:
        earlier = [old.job_before[each], *np.flatnonzero(old.job_after == each)]
        ready = max(old.end[other] + old.transfer[other] for other in earlier)
        end = max(ready, end + changeover(new, new.before[each], each)) + new.duration[each]
        longest = max(longest, end + new.transfer[each] + old.tail[old.job_after[each]])
    after = new.after[operations[-1]]
    return max(longest, end + changeover(new, operations[-1], after) + old.tail[after])


@given(instances(most=14, calendar=False), SEEDS, st.data())
def test_a_part_has_the_longest_path_that_passes_through_it_in_the_whole(instance, seed, data):
    shop, genes, _ = random_graph(instance, seed)
    first = data.draw(st.integers(0, shop.operations - 1))
    positions = range(first, data.draw(st.integers(first + 1, shop.operations)))
    whole, part, inside = graph_of(shop, genes), Part(shop, genes, positions), genes[positions]
    neighbours(shop, whole, derive_rng())
    through = (whole.end - whole.duration + whole.tail)[inside].max()
    assert neighbours(part.shop, graph_of(part.shop, part.genes), derive_rng())[0] == through
    copy = genes.copy()
    part.write_back(copy)
    assert copy.tolist() == genes.tolist()


@given(instances(most=5))
@settings(max_examples=120)
def test_every_objective_equals_enumeration_and_no_bound_is_above_it(instance):
    best = optimum(instance)
    for objective in ("makespan", "tardiness"):
        problem = problem_with(instance, objective)
        scores = scored(problem.landscape(), 8, seed=1, effort=1).scores
        violation, cost, makespan = min(scores[:, [VIOLATION, COST, TIEBREAK]].tolist())
        assert (violation == 0) == (best is not None)
        if best:
            assert (cost, makespan) == ((best[0],) * 2 if objective == "makespan" else best[1])
            assert problem.bound() <= cost
            assert (problem.tiebreak_bound() or 0) <= best[0]


@pytest.mark.parametrize(("setup", "makespan", "stopped"), [(0, 10, "bound"), (2, 12, "epochs")])
def test_a_run_without_tardiness_goes_on_to_shorten_the_makespan(setup, makespan, stopped):
    """Every schedule is on time. No bound knows of the changeover."""
    shop = {
        "operations": "job,machine,duration\nA,X,4\nA,Y,1\nB,X,1\nB,Y,8",
        "jobs": "job,due\nA,99\nB,99",
        "setups": f"from,to,duration\nA,B,{setup}\nB,A,{setup}",
    }
    result = islands.solve("jobshop", folder_of(shop), epochs=4, islands=2, workers=1)
    assert result.figures["schedule"] == {"tardiness": 0, "makespan": makespan}
    assert result.stopped == stopped
