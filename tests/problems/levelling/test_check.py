import json
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

import islands
from islands.cli.app import app
from problems.core.errors import InputError
from tests.support.instances import example, folder_of, problem_of, table

ACTIVITIES = "activity,duration,predecessors,crew,cash\na,2,,3,9\nb,2,a,1,9\nc,2,,2,9"
TEXTS = {"activities": ACTIVITIES, "resources": "resource,renewable\ncrew,yes\ncash,no"}
FIGURES = {"schedule": {"squares": 36, "peak": 3}, "earliest_start": {"squares": 52, "peak": 5}}
LINES = "schedule:       squares 36, peak 3\nearliest start: squares 52, peak 5\n"


@pytest.mark.parametrize(
    ("rows", "violation"),
    [
        ("a,0\nb,2\nc,-1", "activity c starts at -1, before time 0"),
        ("a,1\nb,2\nc,0", "activity b starts at 2, before its predecessor a ends at 3"),
        ("a,0\nb,2\nc,3", "activity c ends at 5, after the deadline 4"),
    ],
)
def test_each_rule_is_enforced(rows, violation):
    verdict = problem_of("levelling", TEXTS).check(table(f"activity,start\n{rows}"))
    assert verdict.violations == (violation,)


@pytest.mark.parametrize(
    ("activities", "deadline", "message"),
    [
        (ACTIVITIES, 3, "the deadline 3 is shorter than the critical path of 4 periods: a -> b"),
        ("activity,mode,duration,predecessors,crew\na,1,1,,2\na,2,2,,1", None, "a has 2 modes"),
    ],
)
def test_what_cannot_be_levelled_is_explained(activities, deadline, message):
    with pytest.raises(InputError, match=re.escape(message)):
        problem_of("levelling", {"activities": activities}, deadline=deadline).bound()


def test_both_values_are_reported_beside_those_of_the_earliest_starts():
    folder = folder_of(TEXTS)
    result = islands.solve("levelling", folder, epochs=1, engine="local", out="run")
    assert LINES in result.summary()
    assert json.loads(Path("run/result.json").read_text("utf-8"))["figures"] == FIGURES
    command = ["check", "levelling", str(folder), "run/schedule.csv"]
    assert CliRunner().invoke(app, command).stdout == f"feasible: squares 36\n{LINES}"
    assert json.loads(CliRunner().invoke(app, [*command, "--json"]).stdout)["figures"] == FIGURES


def test_a_target_peak_ends_the_run_with_a_schedule_that_meets_it():
    # Putting c beside a gives the fewest squares, and putting it beside b the lowest peak.
    activities = "activity,duration,predecessors,x,y\na,1,,9,0\nb,1,a,5,5\nc,1,,1,1\nd,1,b,0,9"
    search = {"preset": "evolution-program", "epochs": 4, "engine": "local"}
    folder = folder_of({"activities": activities})
    free = islands.solve("levelling", folder, **search)
    aimed = islands.solve("levelling", folder, settings={"target_peak": 18}, out="run", **search)
    assert (free.stopped, free.figures["schedule"]["peak"]) == ("epochs", 19)
    assert (aimed.stopped, aimed.figures["schedule"]["peak"]) == ("goal", 18)
    assert aimed.value > free.value
    assert islands.resume("run", epochs=9).schedule == aimed.schedule


@pytest.mark.parametrize("objective", ["squares", "peak"])
def test_auto_is_level_with_or_ahead_of_the_evolution_program(objective):
    search = {"epochs": 2, "islands": 2, "engine": "local", "settings": {"objective": objective}}
    auto, published = (
        islands.solve("levelling", example("levelling"), preset=preset, **search).value
        for preset in ("auto", "evolution-program")
    )
    assert auto <= published
