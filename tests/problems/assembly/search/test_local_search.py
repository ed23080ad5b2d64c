import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import islands
from problems.assembly.search.anneal_products import (
    empty_workspace,
    justify_left,
    justify_right,
    sort_by,
)
from problems.assembly.search.decoding import deviations
from problems.assembly.search.sequences import (
    invalidate,
    restore,
    sequences_of,
    shift,
    update_earliest,
    update_latest,
    windows_of,
)
from problems.compiled.jit import kernel
from problems.compiled.rng import derive_rng
from problems.core.landscape import COST
from problems.search.search_slice import SearchSlice
from tests.problems.assembly.plants import machine_lags, plants, random_genes, route_lags
from tests.support.instances import example, generated, scored


def queue_of(sequences, operation):
    none, queue = len(sequences.order), [operation]
    while sequences.before[queue[0]] != none:
        queue.insert(0, int(sequences.before[queue[0]]))
    while sequences.after[queue[-1]] != none:
        queue.append(int(sequences.after[queue[-1]]))
    return queue


def keeps_routes(instance, order):
    return sorted(order) == list(range(len(instance.operations))) and all(
        order.index(one) < order.index(other) for one, other, _ in route_lags(instance)
    )


@given(plants(), st.data())
def test_a_shift_goes_as_far_as_no_cycle_forbids_and_changes_no_other_machine(problem, data):
    plant, instance = problem.landscape().data, problem.instance
    sequences, count = sequences_of(plant, random_genes(problem)), len(instance.operations)
    for operation, wanted in data.draw(
        st.lists(st.tuples(st.integers(0, count - 1), st.integers(-3, 3)))
    ):
        queues = [queue_of(sequences, each) for each in range(count)]
        made, queue = shift(sequences, operation, wanted), queues[operation].copy()
        place = queue.index(operation) + made
        queue.remove(operation)
        queue.insert(place, operation)
        order = sequences.order.tolist()
        assert keeps_routes(instance, order)
        for links in (sequences, sequences_of(plant, np.array(order, np.int32))):
            expected = [queue if operation in old else old for old in queues]
            assert [queue_of(links, each) for each in range(count)] == expected
        first = place if wanted > 0 else place - 1
        if made != wanted and 0 <= first < len(queue) - 1:
            pair = tuple(queue[first : first + 2])
            arcs = [lag[:2] for lag in (*route_lags(instance), *machine_lags(instance, order))]
            arcs.remove(pair)
            reached = {pair[0]}
            for each in order:
                reached |= {other for one, other in arcs if one == each and one in reached}
            assert pair[1] in reached


@kernel
def updated(plant, sequences, windows, queue):
    for operation in queue:
        invalidate(sequences, windows, operation)
    forward, late = update_earliest(plant, sequences, windows)
    for operation in queue:
        invalidate(sequences, windows, operation)
    backward, early = update_latest(plant, sequences, windows, forward)
    return forward, backward, early, late


@pytest.mark.parametrize("slack", [0.5, 3])
def test_updated_windows_equal_new_ones_and_can_be_restored(slack):
    problem, draw = generated("assembly", 2, {"slack": slack}), np.random.default_rng(0)
    plant = problem.landscape().data
    sequences = sequences_of(plant, plant.by_urgency)
    windows = windows_of(plant, sequences)

    def assert_up_to_date():
        fresh = windows_of(plant, sequences)
        assert windows.earliest.times.tolist() == fresh.earliest.times.tolist()
        assert windows.latest.times.tolist() == fresh.latest.times.tolist()

    for operation in draw.integers(len(plant.machine), size=300).tolist():
        early, late = deviations(plant, windows.latest.times)
        made = shift(sequences, operation, int(draw.integers(-3, 4)))
        queue = np.array(queue_of(sequences, operation))
        forward, backward, *rises = updated(plant, sequences, windows, queue)
        assert_up_to_date()
        assert deviations(plant, windows.latest.times) == (early + rises[0], late + rises[1])
        if operation % 2:
            restore(windows.earliest, forward)
            restore(windows.latest, backward)
            assert shift(sequences, operation, -made) == -made
            assert_up_to_date()


@given(plants())
def test_packing_takes_the_first_gap_and_justifying_makes_nothing_later(problem):
    plant = problem.landscape().data
    count, workspace = len(plant.machine), empty_workspace(len(plant.machine))
    workspace.order[:], starts = random_genes(problem)[:count], {}
    for operation in workspace.order.tolist():
        predecessors = [other for other in starts if plant.successor[other] == operation]
        start = max([plant.ready[operation], *(starts[at] + plant.span[at] for at in predecessors)])
        while any(
            plant.machine[other] == plant.machine[operation]
            and -plant.hold[operation] < start - starts[other] < plant.hold[other]
            for other in starts
        ):
            start += 1
        starts[operation] = start
    late, _ = justify_left(plant, workspace)
    assert dict(enumerate(workspace.starts[:count])) == starts
    justify_right(plant, workspace)
    assert keeps_routes(problem.instance, workspace.order.tolist())
    assert justify_left(plant, workspace)[0] <= late


@given(st.lists(st.integers(-3, 3) | st.integers(-(2**58), 2**58), min_size=1, max_size=40))
def test_the_sort_is_stable(keys):
    workspace, order = empty_workspace(len(keys)), range(len(keys))[::-1]
    workspace.order[:] = order
    sort_by(workspace, np.array(keys))
    assert workspace.order.tolist() == sorted(order, key=keys.__getitem__)


@pytest.mark.parametrize("timing", ["exact", "latest", "earliest"])
def test_an_anneal_in_several_slices_beats_the_first_guess(timing):
    landscape = generated("assembly", 1, timing=timing).landscape()
    genes = landscape.first_guess()[np.newaxis]
    scores = landscape.score_of(genes[0])[np.newaxis]
    guessed = scores[0, COST]
    for done in range(8):
        landscape.improve(landscape.data, genes, scores, SearchSlice(1, done, 8), derive_rng(done))
        assert landscape.score_of(genes[0]).tolist() == scores[0].tolist()
    assert scores[0, COST] < guessed


def test_auto_beats_gast():
    auto, gast = (
        islands.solve("assembly", example("assembly"), engine="local", islands=2, **search)
        for search in ({"epochs": 1}, {"preset": "gast"})
    )
    assert auto.bound <= auto.value < gast.value


@pytest.mark.parametrize(("slack", "optimum"), [(1, 3520), (0.3, 7530)])
def test_a_small_plant_gets_the_optimum_that_the_latest_starts_misjudge(slack, optimum):
    """CP-SAT has proven the optima."""
    recipe = {"products": 3, "levels": 3, "components": 2, "route": 4, "machines": 6}
    landscape = generated("assembly", 1, recipe | {"slack": slack}).landscape()
    assert scored(landscape, 16, seed=1, effort=40).scores[:, COST].min() == optimum
