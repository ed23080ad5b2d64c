import numpy as np
import pytest

from problems.compiled.rng import derive_rng
from problems.core.landscape import COST
from problems.parallel.search.annealing import anneal
from problems.parallel.search.decoding import EXACT, empty_timetable, time_jobs
from problems.parallel.search.window import empty_rows, empty_window, extract, write_back
from problems.search.search_slice import SearchSlice
from tests.problems.parallel.plants import awkward, optimum
from tests.support.instances import generated, problem_of, scored


@pytest.mark.parametrize("seed", range(60))
def test_tiny_plants_are_solved_as_by_enumeration_and_the_bound_holds(seed):
    problem = awkward(seed, jobs=1 + seed % 5, machines=1 + seed % 3)
    best = optimum(problem)
    assert problem.bound() <= best
    assert scored(problem.landscape(), 4, seed, effort=1).scores[:, COST].min() == best


@pytest.mark.parametrize("seed", range(60))
def test_a_window_saves_exactly_what_its_curves_say(seed):
    """Every accepted move adds its delta to the saving, so one wrong delta would show."""
    jobs, machines = 10 + seed // 2, 1 + seed % 5
    problem = awkward(seed, jobs, machines)
    plant, (genes,) = problem.landscape().data.plant, scored(problem.landscape(), 1, seed).genes
    table, window, best = empty_timetable(plant), empty_window(), empty_rows()
    before = time_jobs(plant, EXACT, genes, table)
    span, used = (seed % 4, jobs - seed % 7), max(machines - seed % 2, 1)
    window.machine[:used] = range(used)
    extract(plant, table, np.argsort(genes[:jobs]), span, window, used)
    saving, _ = anneal(plant, window, used, best, 2e6, derive_rng(seed))
    write_back(plant, window, best, used, span, genes)
    assert time_jobs(plant, EXACT, genes, table) == before - saving <= before
    assert problem.check(problem.schedule(genes)).feasible


@pytest.mark.parametrize("timing", ["exact", "gene"])
@pytest.mark.parametrize(("jobs", "machines"), [(200, 1), (200, 12), (3, 20)])
def test_plants_larger_than_a_window_stay_feasible(jobs, machines, timing):
    problem = awkward(jobs + 1, jobs, machines, timing=timing)
    (genes,), (score,) = scored(problem.landscape(), 1, seed=1, effort=10)
    verdict = problem.check(problem.schedule(genes))
    assert (verdict.violations, float(verdict.value)) == ((), score[COST])


def test_annealing_more_than_halves_what_dispatching_leaves():
    landscape = generated("parallel", 1, {"jobs": 60}).landscape()
    genes = np.array([landscape.first_guess()])
    scores = np.array([landscape.score_of(genes[0])])
    dispatched = scores[0, COST]
    landscape.improve(landscape.data, genes, scores, SearchSlice(30), derive_rng(1))
    assert scores[0, COST] < dispatched / 2


def test_the_bound_sees_a_crowded_machine_and_a_first_setup():
    texts = {"jobs": "job,due,press\nA,2,2\nB,2,3\nC,2,4", "machines": "machine,type\nM,press"}
    assert problem_of("parallel", texts).bound() == 0 + 3 + 7
    alone = texts | {"jobs": "job,due,press\nA,2,2", "setups": "type,from,A\npress,,5"}
    assert problem_of("parallel", alone).bound() == 5
