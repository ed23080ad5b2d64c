"""The worked examples, from the command line."""

import json
import subprocess
import sys
from pathlib import Path

import pyarrow.csv
import pytest

import islands
from tests.support.command import run
from tests.support.own import JOBS, Tardiness, examples, written

PEAK = "examples/peak.py:PeakShaving", "examples/tasks.csv"


def test_a_layered_problem_is_solved_resumed_repeated_and_checked():
    examples()
    search = "--preset", "mlga", "--set", "day=80", "--set", "population=40", "--islands", 2
    assert run("solve", *PEAK, *search, "--epochs", 3, "--out", "run").returncode == 0
    resumed = run("resume", "run", "--problem", PEAK[0], "--epochs", 7, "--json")
    result = json.loads(resumed.stdout)
    assert (result["checked"], result["epochs"], result["settings"]["layers"]) == (True, 7, 8)

    again = run(*result["command"].split()[1:], "--out", "again")
    assert f"peak {result['value']} (bound {result['bound']}, gap" in again.stdout
    assert Path("again/schedule.csv").read_text() == Path("run/schedule.csv").read_text()

    Path("plan.csv").write_text("task,start\nkiln 1,200\n")
    checked = run("check", *PEAK, "plan.csv")
    assert (checked.returncode, checked.stdout.count("does not lie within the day")) == (1, 48)


def test_equal_piles_get_what_the_result_says():
    examples()
    result = islands.solve(
        "examples/piles.py:EqualPiles", "examples/items.csv", epochs=2, out="run"
    )
    piles = pyarrow.csv.read_csv("run/schedule.csv").group_by("pile").aggregate([("weight", "sum")])
    totals = piles["weight_sum"].to_pylist()
    assert (len(totals), max(totals) - min(totals)) == (10, result.value)
    assert result.value < max(totals) / 20


def test_an_exception_ends_the_command_without_a_traceback():
    written("""
        class Mine(islands.Problem):
            space = islands.Space(order=5)
            def evaluate(self, genes):
                return genes[:, 0] if len(genes) < 9 else genes[:, 5]
    """)
    done = run("solve", "mine:Mine", "--out", "run")
    assert (done.returncode, done.stderr.splitlines()[-3:]) == (
        2,
        [
            "error: mine.py, line 6, in evaluate: "
            "IndexError: index 5 is out of bounds for axis 1 with size 5",
            "    return genes[:, 0] if len(genes) < 9 else genes[:, 5]",
            "continue with: islands resume run --problem mine:Mine",
        ],
    )


def test_a_campaign_pools_only_runs_of_the_same_code():
    search = {"out": "out", "epochs": 1, "islands": 1, "preset": ["auto", "ga"]}
    runs = islands.campaign(Tardiness, {"six": {"jobs": JOBS}}, seeds="1-2", **search).runs
    alone = islands.solve(Tardiness, {"jobs": JOBS}, preset="ga", seed=2, epochs=1, islands=1)
    assert runs.select(["instance", "config", "seed", "evaluations"]).to_pylist()[-1] == {
        "instance": "six",
        "config": "ga",
        "seed": 2,
        "evaluations": alone.evaluations,
    }
    changed = type("Tardiness", (Tardiness,), {"evaluate": lambda _, genes: genes[:, 0]})
    with pytest.raises(islands.InputError, match="the problem's code or data has changed"):
        islands.campaign(changed, {"six": {"jobs": JOBS}}, seeds="1-3", **search)


def test_a_script_learns_that_its_neighbour_hides_a_package():
    written("", "problems.py")
    done = subprocess.run([sys.executable, "-c", "import islands"], capture_output=True, text=True)
    assert "problems.py hides the package 'problems' of Islands" in done.stderr
