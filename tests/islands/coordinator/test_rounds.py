"""Rounds of decomposition: when a run has them, and what the coordinator makes of their results."""

import json
from pathlib import Path

import numpy as np
import pytest

import islands
from benchmarks.instances import generated
from islands.coordinator.rounds import Rounds
from islands.island.messages import Individuals
from islands.run.auto_settings import resolve_settings
from islands.run.request import read_request
from islands.run.spec import SearchConfig
from islands.settings import Settings
from problems.core.decomposition import Cut, Decomposition
from problems.core.landscape import COST
from tests.support.instances import example, genes_of
from tests.support.searches import history


@pytest.fixture
def plant():
    return generated("parallel", Path("plant"), 1, jobs=300)


def fitted(instance, **given):
    request = read_request("parallel", instance, "auto", {"islands": 4} | given)
    return resolve_settings(request.settings, request.problem, "auto")


def test_auto_cuts_a_large_instance_unless_the_user_asks_for_another_search(plant):
    assert (fitted(plant).subproblems, fitted(plant).lag) == (10, 1)
    assert fitted(plant, subproblems=3, population=5).subproblems == 3
    for given in ({"topology": "none"}, {"population": 2}, {"lag": 3}, {"subproblems": "off"}):
        assert fitted(plant, **given).subproblems == "off"
    assert fitted(example("parallel")).subproblems == "off"


def test_subproblems_that_cannot_be_had_are_refused(plant):
    with pytest.raises(islands.InputError, match="subproblems need lag=1 and layers=off"):
        fitted(plant, subproblems=4, lag=2)
    with pytest.raises(islands.InputError, match="this nowait instance cannot be cut"):
        islands.solve("nowait", example("nowait"), settings={"subproblems": 2})


def test_more_islands_give_a_better_schedule_in_as_many_epochs(plant):
    def total(count):
        search = {"islands": count, "epochs": 3, "engine": "local"}
        return sum(islands.solve("parallel", plant, seed=seed, **search).value for seed in range(4))

    assert total(10) < 0.9 * total(1)


def test_rounds_go_on_from_a_plan_that_is_better_than_their_own_start(plant):
    search = {"islands": 4, "engine": "local"}
    plan = islands.solve("parallel", plant, epochs=8, **search)
    afresh = islands.solve("parallel", plant, epochs=2, **search)
    onward = islands.solve("parallel", plant, epochs=2, start=plan.schedule, seed=2, **search)
    assert onward.value < plan.value < afresh.value


def test_the_history_and_the_report_show_the_merged_schedule(plant):
    result = islands.solve("parallel", plant, islands=4, epochs=3, engine="local", out="run")
    last = history("run").to_pylist()[-4:]
    assert {row["best"] for row in last} == {result.value}
    assert min(row["mean"] for row in last) > result.value
    page = Path("run/report.html").read_text("utf-8")
    assert "which are then merged" in page
    assert "Diversity" not in page


def test_a_grid_and_a_tuning_compare_like_searches(plant, caplog):
    search = {"grid": {"population": [2, 3]}, "seeds": "1-2", "epochs": 1, "engine": "local"}
    search |= {"settings": {"local_search": 1}}
    islands.campaign("parallel", plant, out="campaign", **search)
    results = [json.loads(path.read_text()) for path in Path("campaign").rglob("result.json")]
    assert [result["settings"]["subproblems"] for result in results] == ["off"] * 4
    tuned = islands.tune("parallel", plant, method="design", out="t", **search | {"settings": {}})
    assert tuned.settings["subproblems"] == "off"
    assert "use none of the tuned settings" in caplog.text


class Digits(Decomposition):
    """Each of four digits is a subproblem. Their sum should be 9, so gains need not add up."""

    most_subproblems = 4

    def initial(self):
        return genes_of(0, 0, 0, 0)

    def cut(self, genes, count, draw):
        return Cut(genes, np.arange(4)[:, np.newaxis] + [0, 1])

    def improve(self, genes, limits, effort, rng):
        raise AssertionError("the tests write the islands' results")

    def landscape(self):
        return self

    def score_of(self, genes):
        score = np.zeros(5)
        score[COST] = abs(genes.sum() - 9)
        return score


def rounds_of_digits(count):
    digits, settings = Digits(), Settings(islands=count, subproblems=4)
    return Rounds(SearchConfig(digits, "auto", settings, 1), digits)


def results_of(*rows):
    genes = np.array(rows, np.int32)
    return Individuals(np.arange(len(rows)), genes, np.array([*map(Digits().score_of, genes)]))


@pytest.mark.parametrize(
    ("digits", "merged"),
    [
        ([1, 2, 3, 1], [1, 2, 3, 1]),
        ([1, 2, 3, 1, 2, 1], [2, 2, 3, 1]),  # the better of two islands on a subproblem counts
        ([3, 7, 3, 5], [0, 0, 3, 5]),  # together they would overshoot
        ([9, 7, 0, 5], [9, 0, 0, 0]),  # one alone is better than any combination that is tried
    ],
)
def test_a_merge_adds_gains_up_and_leaves_out_those_that_clash(digits, merged):
    rounds = rounds_of_digits(len(digits))
    results = results_of(*(np.eye(4)[at % 4] * digit for at, digit in enumerate(digits)))
    genes, score = rounds.merge(rounds.first().cut, results)
    assert (genes.tolist(), score[COST]) == (merged, abs(sum(merged) - 9))


def test_a_descent_lasts_while_it_gains_and_then_starts_again():
    rounds, stuck = rounds_of_digits(4), genes_of(4, 4, 0, 0)
    first = rounds.first()
    last = first._replace(effort=first.effort._replace(done=first.effort.rounds - 1))
    onward = rounds.after(last, results_of(stuck), stuck)
    assert onward.cut.genes.tolist() == [4, 4, 0, 0]
    assert onward.effort.rounds > onward.effort.done == first.effort.rounds

    last = last._replace(cut=onward.cut)
    again = rounds.after(last, results_of(stuck), stuck)
    assert (again.cut.genes.tolist(), again.effort.done) == ([0, 0, 0, 0], 0)
