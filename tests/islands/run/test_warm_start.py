"""Starting from a plan: it is never made worse, and one that no longer fits is repaired."""

import csv
import json
import logging
import shlex
import shutil
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import islands
from islands.run.request import read_request
from problems.core.landscape import COST, VIOLATION
from problems.tables.table import Table
from tests.support.command import run
from tests.support.instances import example, folder_of, generated, offering, scored

NAMES = offering("encode")
BRIEF = {"epochs": 1, "islands": 1, "engine": "local"}
WEAK = {"local_search": 0, "epoch_generations": 1, "layers": "off"}
FLEET = {
    "units": "unit,capacity,duration\n=A,40,1\n007,30,1\nC,20,1",
    "load": "period,load\n2027-01-04,40\n2027-01-11,50\n2027-01-18,60",
}
PLAN = "unit,start\n=A,2027-01-04\n007,2027-01-11\nC,2027-01-18\n"


def rows_in(path):
    return list(csv.reader(Path(path).read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("name", NAMES)
def test_a_weak_search_keeps_a_good_plan_as_it_is(name):
    good = islands.solve(name, example(name), out="good", **BRIEF)
    again = islands.solve(name, example(name), start="good/schedule.xlsx", settings=WEAK, **BRIEF)
    assert (again.value, len(again.changes)) == (good.value, 0)


@pytest.mark.parametrize("name", NAMES)
def test_the_chromosome_of_a_schedule_is_no_worse_than_it(name):
    problem = generated(name, seed=2)
    landscape = problem.landscape()
    (genes,), (score,) = scored(landscape, 1, seed=1, effort=2)
    adopted = landscape.score_of(problem.encode(problem.schedule(genes)))
    assert adopted[VIOLATION] == 0
    assert adopted[COST] <= score[COST]


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=8)
@given(st.randoms(use_true_random=True))
def test_any_damage_to_a_plan_leaves_a_sound_chromosome(name, draw):
    problem = read_request(name, example(name), "auto", {}).problem
    landscape = problem.landscape()
    whole = problem.schedule(scored(landscape, 1, seed=1).genes[0])
    junk = ["", "soon", "-5", "0.5", "3", "1e15", "nan"]
    rows = [
        [draw.choice(junk) if draw.random() < 0.1 else cell for cell in row]
        for row in draw.choices(whole.rows, k=len(whole.rows))
    ]
    genes = problem.encode(Table(whole.header, rows))
    verdict = problem.check(problem.schedule(genes))
    assert verdict.feasible == (landscape.score_of(genes)[VIOLATION] == 0)
    assert verdict.feasible or name in ("maintenance", "project")  # their limits may be too tight


def test_a_plan_that_no_chromosome_holds_stands_until_it_is_beaten():
    shop = folder_of({"operations": "job,machine,duration\nlong,M1,9\nshort,M2,1.5"})
    Path("plan.csv").write_text("job,operation,start,end\nlong,1,0,99\nshort,1,4.5,99\n")
    result = islands.solve("nowait", shop, start="plan.csv", out="run", **BRIEF)
    assert (result.value, result.to_dict()["changed"]) == (9, 0)
    assert rows_in("run/schedule.csv")[1:] == [
        ["long", "1", "0", "9", "M1"],
        ["short", "1", "4.5", "6", "M2"],
    ]


def test_a_plan_that_no_longer_fits_is_repaired_with_a_note(caplog):
    units = "unit,capacity,duration,earliest\n=A,40,1,\n007,30,1,2027-01-18\nD,20,1,"
    Path("plan.csv").write_text(PLAN)
    with caplog.at_level(logging.INFO, "islands"):
        result = islands.solve(
            "maintenance", folder_of(FLEET | {"units": units}), start="plan.csv", out="run", **BRIEF
        )
    assert "plan.csv no longer fits: row 4: unit C is not in the instance" in caplog.text
    assert (
        "repaired with 3 changes: unit 007, start 2027-01-11 to 2027-01-18; unit D, added; "
        "unit C, dropped"
    ) in caplog.text
    assert result.changes["start"].to_pylist() == [date(2027, 1, 18), date(2027, 1, 11), None]
    assert rows_in("run/changes.csv")[:2] == [
        ["unit", "change", "old start", "start"],
        ["007", "moved", "2027-01-11", "2027-01-18"],
    ]


@pytest.mark.parametrize("preset", ["auto", "mlga"])
def test_a_run_resumes_without_its_plan_and_its_command_repeats_it(preset):
    fleet, words = example("maintenance"), ["--preset", preset, "--islands", "2"]
    islands.solve("maintenance", fleet, out="old", preset="plain-ga", **BRIEF)
    whole = islands.solve(
        "maintenance",
        fleet,
        start="old/schedule.csv",
        out="whole",
        preset=preset,
        islands=2,
        epochs=3,
    )
    assert "--start" in shlex.split(whole.command)
    first = run(
        "solve",
        "maintenance",
        fleet,
        "--start",
        "old/schedule.csv",
        *words,
        "--epochs",
        1,
        "--out",
        "resumed",
    )
    assert "changes: resumed/changes.csv" in first.stdout
    shutil.rmtree("old")
    shutil.rmtree("resumed/checkpoints")
    assert islands.resume("resumed", epochs=3).schedule == whole.schedule
    assert Path("resumed/changes.csv").read_bytes() == Path("whole/changes.csv").read_bytes()
    assert json.loads(Path("resumed/result.json").read_text())["command"] == whole.command


def test_the_plan_of_another_instance_is_refused_and_nothing_is_written():
    Path("plan.csv").write_text("unit,start\nX,2027-01-04\n")
    with pytest.raises(islands.InputError, match=r"plan\.csv: no row names any unit of this"):
        islands.solve("maintenance", folder_of(FLEET), start="plan.csv", out="run", **BRIEF)
    assert not Path("run").exists()


def test_named_vehicles_and_absurd_numbers_count_as_no_more_than_they_are():
    islands.solve("agv", example("agv"), out="old", **BRIEF)
    header, *rows = rows_in("old/schedule.csv")
    named = [[*row[:2], row[2] and f"cart {row[2]}", *row[3:]] for row in rows]
    named.append([rows[0][0], "1e30", "", "", "1e19", *rows[0][5:]])
    Path("plan.csv").write_text("\n".join(map(",".join, [header, *named])))
    result = islands.solve("agv", example("agv"), start="plan.csv", settings=WEAK, **BRIEF)
    assert result.changes["change"].to_pylist() == ["dropped"]
