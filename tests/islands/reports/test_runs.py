"""What a run's report says, whatever has become of its folder."""

import json
import random
import re
import shutil
from pathlib import Path

import pytest
from plotly.graph_objects import Figure

import islands
from islands.reports import try_report, write_report
from islands.storage.manifest import read_spec
from migration.topologies import Topology
from problems.core import catalogue
from tests.islands.reports.samples import (
    QUICK,
    SMALL,
    edit,
    of_an_own_problem,
    solved,
    too_tight,
    written,
)
from tests.support import command
from tests.support.browser import charts_of, named, words_of
from tests.support.instances import example, folder_of, offering

RUN = Path("run")
UNITS = [("unit", "capacity", "duration"), ("A", 10, 2), ("B", 20, 1)]
LOAD = [("week", "load"), ("2027-01-04", 5), ("2027-01-11", 8), ("2027-01-18", 12)]


@pytest.mark.parametrize("name", catalogue.names())
def test_it_leads_with_the_answer_and_plotly_takes_its_figures(name):
    report = solved(name, epochs=1)
    result, words = json.loads(Path("run/result.json").read_text()), words_of(report)
    head = words.partition("Repeat this run")[0]
    for label, key in ((result["objective"], "value"), ("bound", "bound")):
        if key == "bound" and name not in offering("bound"):
            continue
        shown = re.search(f"{label} ([0-9][0-9,.]*) ", head)[1].replace(",", "")
        assert float(shown) == pytest.approx(result[key], rel=1e-5)
    assert "checked against every rule" in head
    assert f"Repeat this run {result['command']} " in words
    charts = charts_of(report)
    assert {"Best value by island", "Diversity", "Topology: ring"} < charts.keys()
    for chart in charts.values():
        Figure(chart["data"], chart["layout"])


def test_a_run_of_rounds_draws_the_merged_schedule_as_its_best():
    charts = charts_of(solved("jobshop", settings={"subproblems": 2}, epochs=3))
    lines, result = named(charts["Best value"]), json.loads(Path("run/result.json").read_text())
    assert lines.keys() - {"bound"} == {"merged schedule"}
    assert lines["merged schedule"]["y"][-1] == result["value"]
    assert named(charts["Value by island"]).keys() == {"island 0", "island 1"}


def test_it_is_the_same_from_a_moved_folder_and_with_the_problem_at_hand():
    instance = written("fleet", units=UNITS, load=LOAD)
    first = solved(instance=instance).read_bytes()
    shutil.rmtree(instance)
    shutil.rmtree("run/checkpoints")
    moved = RUN.rename("moved é")
    assert write_report(moved).read_bytes() == first
    assert write_report(moved, read_spec(moved)[0].search.problem).read_bytes() == first


def test_a_replan_shows_the_old_plan_in_the_users_dates():
    instance = written("fleet", units=UNITS, load=LOAD)
    written("old", plan=[("unit", "start"), ("A", "2027-01-04"), ("B", "2027-01-04")])
    report = solved(instance=instance, start="old/plan.csv")
    assert "old plan unfit it broke 1 rule" in words_of(report)
    assert "unit change old start start A moved 2027-01-04 2027-01-11" in words_of(report)
    outages = charts_of(report)["Outages"]
    assert outages["names"] == {"xaxis": [week for week, _ in LOAD[1:]], "yaxis": ["B", "A"]}
    old = named(outages)["in the old plan"]
    assert (old["base"], old["x"]) == ([0], [2])
    assert "week 2027-01-04 to 2027-01-11" in old["hovertext"][0]


def test_times_have_the_users_unit():
    shop = written("shop", operations=[("job", "machine", "duration (min)"), ("x", "M", "2.5")])
    solved("nowait", shop).unlink()
    machines = charts_of(write_report(RUN))["Machines"]
    assert machines["layout"]["xaxis"]["title"]["text"] == "minutes"
    assert "0 to 2.5 minutes" in machines["data"][0]["hovertext"][0]


def test_a_run_that_goes_on_has_a_report_at_every_stage():
    seen = []

    def look(_):
        seen.append(words_of(write_report(RUN)))

    arguments = {"preset": "plain-ga", "settings": SMALL, "checkpoint_every": 1e-6, **QUICK}
    islands.solve(
        "maintenance", example("maintenance"), out=RUN, epochs=9, progress=look, **arguments
    )
    assert all("This run was still going" in words for words in seen)
    assert "No feasible schedule has been saved yet" in seen[0]
    assert "checked against every rule" in seen[-1]
    assert "Best value by island" in seen[-1]


def test_a_killed_run_is_shown_as_far_as_it_was_saved():
    whole = charts_of(solved())
    Path("run/result.json").unlink()
    with Path("run/history.arrows").open("r+b") as history:
        history.write(history.read()[-700:-300])
    report = write_report(RUN)
    assert "This run was cut short" in words_of(report)
    assert charts_of(report) == whole
    for name in ("progress.json", "schedule.csv", "history.arrows"):
        (RUN / name).unlink()
    assert "No feasible schedule has been saved yet" in words_of(write_report(RUN))


def test_a_history_may_end_anywhere():
    solved(epochs=2)
    history = Path("run/history.arrows").read_bytes()
    problem = read_spec(RUN)[0].search.problem
    for size in (0, 3, 100, len(history) - 400, len(history) - 1):
        Path("run/history.arrows").write_bytes(history[:size])
        assert "The history has only 0 of 2 epochs" in words_of(write_report(RUN, problem))


def test_without_a_feasible_schedule_there_is_only_the_search():
    report = solved(instance=too_tight())
    assert "The search found no schedule that keeps the rules" in words_of(report)
    assert "checked" not in words_of(report)
    assert [*charts_of(report)] == ["Mean value by island", "Diversity", "Topology: ring"]


@pytest.mark.parametrize(("problem", "preset"), [("maintenance", "mlga"), ("nowait", "auto")])
def test_layers_of_both_kinds_show_their_pools(problem, preset):
    routes = [(job, (job + at) % 9, 1 + job * at % 97) for job in range(60) for at in range(9)]
    shop = written("shop", operations=[("job", "machine", "duration"), *routes])
    report = solved(problem, shop if problem == "nowait" else None, epochs=8, preset=preset)
    layers, pools = charts_of(report)["Layers and pools"]["data"]
    assert {1, 2} <= set(layers["y"])
    assert max(filter(None, pools["y"])) > 1


@pytest.mark.parametrize(
    ("problem", "tables"),
    [
        ("levelling", {"activities": "activity,duration,predecessors,men\na,0,,1"}),
        (
            "project",
            {
                "activities": "activity,duration,predecessors,men\na,0,,0",
                "resources": "resource,capacity\nmen,0",
            },
        ),
        ("nowait", {"operations": "job,machine,duration\n1,1,0"}),
        ("agv", {"operations": "job,machine,duration\nx,S,0", "travel": "from,S\nS,0"}),
        ("parallel", {"jobs": "job,due,t\nx,-1,0", "machines": "machine,type\nM,t\nN,t"}),
        (
            "assembly",
            {"parts": "part,parent,due\np,,0", "operations": "part,machine,duration\np,M,0"},
        ),
    ],
)
def test_a_schedule_that_takes_no_time_is_still_drawn(problem, tables):
    gantt, *others = charts_of(solved(problem, folder_of(tables), islands=1)).values()
    assert gantt["data"][1]["marker"]["symbol"] == "diamond"
    for chart in (gantt, *others):
        Figure(chart["data"], chart["layout"])


def test_a_schedule_without_any_outage_is_still_drawn():
    tables = {"units": "unit,capacity,duration\nA,0,0", "load": "period,load\n1,0"}
    report = solved("maintenance", folder_of(tables), islands=1)
    assert "has no outage" in words_of(report)
    for chart in charts_of(report).values():
        Figure(chart["data"], chart["layout"])


@pytest.mark.parametrize("topology", [each.name.lower() for each in Topology])
def test_each_topology_is_drawn(topology):
    report = solved(islands=6, topology=topology, preset="plain-ga", settings=SMALL)
    chart = charts_of(report)[f"Topology: {topology}"]
    Figure(chart["data"], chart["layout"])
    to = {"ring": "1", "torus": "1, 2, 3", "hypercube": "1, 2, 4", "none": "nobody"}
    to |= dict.fromkeys(("complete", "star"), "1, 2, 3, 4, 5")
    islands_drawn = chart["data"][-1]
    assert len(set(zip(islands_drawn["x"], islands_drawn["y"], strict=True))) == 6
    assert topology == "random" or islands_drawn["hovertext"][0].endswith(f"to {to[topology]}")


def test_an_own_problem_is_drawn_without_its_code(monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    header = "Task", "Resource", "Start", "End"
    rows = ("a", "R10", 0, 2), ("b", "R2", 1, "3.5"), ("left out", "R2", None, None)
    report = write_report(of_an_own_problem(header, *rows))
    assert not Path("sprung").exists()
    words, gantt = words_of(report), charts_of(report)["Schedule"]
    assert "Piles No checker has passed this schedule" in words
    assert "higher is better" in words
    assert not any(word in words for word in ("checked", "bound", "gap", "Repeat"))
    assert gantt["names"] == {"yaxis": ["R2", "R10"]}
    assert [label[:4] for label in gantt["labels"]] == [[0, 2, 1.5, "a"], [1, 3.5, 0.5, "b"]]
    Path("run/result.json").unlink()
    assert "may be ahead of the saved schedule" in words_of(write_report(RUN))
    assert not Path("sprung").exists()


@pytest.mark.parametrize(
    ("rows", "lanes"),
    [
        ([("job", "start", "end"), ("late", 3, 4), ("soon", -1, 9)], ["soon", "late"]),
        ([("job", "start", "end"), ("a", "Monday", "Friday")], None),
        ([("job", "start", "end"), ("a", "NaN", "1e400")], None),
        ([("item", "pile"), ("a;b", 1)], None),
        ([("job", "start", "end"), ("a", 2, 1)], None),
    ],
)
def test_any_own_schedule_is_a_table_and_some_are_charts(rows, lanes):
    report = write_report(of_an_own_problem(*rows))
    assert " ".join(str(cell) for row in rows for cell in row) in words_of(report)
    gantt = charts_of(report).get("Schedule")
    assert (gantt and gantt["names"]["yaxis"]) == lanes


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("run.json", "[]", "run.json is damaged"),
        ("run.json", '{"format": 99}', "a later release wrote this"),
        ("result.json", '{"value": 3', "result.json is damaged"),
        ("result.json", "{}", "result.json is damaged"),
        ("history.arrows", "\0" * 2000, "history.arrows is damaged"),
        ("history.arrows", "epoch,island\n" * 200, "history.arrows is damaged"),
        ("instance/load.arrow", "", "load.arrow is damaged"),
        ("schedule.csv", "", "schedule.csv: the file is empty"),
        ("schedule.csv", "unit,start\nB,2027-01-04", "not as the run wrote it: unit A is not"),
        ("schedule.csv", "unit,start\nA,2027-01-11\nB,2027-01-04", "its reserve is 5, not 7"),
    ],
)
def test_a_damaged_file_is_named_and_the_old_report_stays(name, content, message):
    report = solved(instance=written("fleet", units=UNITS, load=LOAD))
    edit("run/result.json", lambda result: result.update(value=7 if "not 7" in message else 5))
    before = report.read_bytes()
    (RUN / name).write_text(content)
    with pytest.raises(islands.InputError, match=message):
        write_report(RUN)
    assert report.read_bytes() == before


@pytest.mark.parametrize("name", ["run.json", "result.json", "history.arrows", "schedule.csv"])
def test_flipped_bytes_give_a_report_or_a_clear_error(name):
    solved(instance=written("fleet", units=UNITS, load=LOAD), preset="mlga")
    problem, draws = read_spec(RUN)[0].search.problem, random.Random(name)
    whole, refusals = (RUN / name).read_bytes(), []
    for _ in range(20):
        damaged = bytearray(whole)
        damaged[draws.randrange(len(whole))] ^= 1 << draws.randrange(8)
        (RUN / name).write_bytes(damaged)
        try:
            write_report(RUN, problem)
        except islands.InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(refusal.startswith("run/") for refusal in refusals)


def test_a_report_that_cannot_be_written_is_only_a_warning_at_the_end_of_a_run(caplog):
    solved().unlink()
    Path("run/report.html").mkdir()
    with pytest.raises(islands.RunError, match=r"report\.html: cannot be written"):
        write_report(RUN)
    assert try_report(RUN) is None
    assert "there is no new report" in caplog.text
    assert not [*RUN.glob(".*.part")]


def test_a_fault_in_a_picture_does_not_cost_a_run_its_result(monkeypatch, caplog):
    monkeypatch.setattr(catalogue.find("maintenance"), "pictures", lambda *_: 1 / 0)
    assert not solved().exists()
    assert json.loads(Path("run/result.json").read_text())["feasible"]
    assert "there is no new report: division by zero" in caplog.text


def test_the_command_writes_it_again_and_compiles_nothing(tmp_path, monkeypatch):
    solved().unlink()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    done = command.run("report", "run")
    assert (done.returncode, done.stdout, done.stderr) == (0, "report: run/report.html\n", "")
    assert "Reserve against load" in charts_of("run/report.html")
    assert not [*tmp_path.glob("kernels/**/*.nbi")]
    with pytest.raises(islands.InputError, match="is not a run's folder"):
        islands.report("nowhere")


def test_a_lone_column_of_an_own_schedule_is_not_cut():
    report = write_report(of_an_own_problem(["route"], ["a;b;c"], ["d;e;f"], ["g;h;i"]))
    assert "route a;b;c d;e;f g;h;i" in words_of(report)


def test_an_own_gantt_chart_of_distant_times_starts_at_them():
    rows = ("job", "start", "end"), ("A", 10**9, 10**9 + 60), ("B", 10**9 + 60, 10**9 + 90)
    chart = charts_of(write_report(of_an_own_problem(*rows)))["Schedule"]
    assert chart["layout"]["xaxis"]["range"][0] == 10**9


def test_a_chart_with_nothing_to_draw_is_its_caption():
    jobs, machines = [("job", "due", "t"), ("A", 5, 2)], [("machine", "type"), ("M", "t")]
    report = solved("parallel", written("one", jobs=jobs, machines=machines), epochs=1)
    assert "1 on time" in words_of(report)
    assert "Earliness and tardiness" not in charts_of(report)
