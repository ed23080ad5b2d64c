"""Campaigns on threads: what they run, what they keep, and what they refuse to mix."""

import csv
import json
import shutil
from pathlib import Path

import pyarrow as pa
import pytest
from pyarrow import parquet

import islands
from islands.campaigns.execution import run_slice
from islands.storage.status import read_status
from problems.nowait.presets import PRESETS
from tests.support.instances import example
from tests.support.searches import BEAM, FLAT, LAYERED, history

BRIEF = {"preset": "hga", "epochs": 2, "settings": {"epoch_generations": 5}, "engine": "local"}


def shop(path="shop", hours=3):
    Path(path).mkdir(parents=True, exist_ok=True)
    routes = [
        f"{job},{(job + step) % 3},{hours + job * step % 5}"
        for job in range(7)
        for step in range(3)
    ]
    Path(path, "operations.csv").write_text("\n".join(["job,machine,duration", *routes]))
    return Path(path)


def brief(instances="shop", **arguments):
    return islands.campaign(
        "nowait", instances, **{"out": "out", "seeds": "1-2"} | BRIEF | arguments
    )


def rows(result, *columns):
    return [tuple(row[name] for name in columns) for row in result.runs.to_pylist()]


@pytest.mark.parametrize(
    "case", [FLAT.longer(6), LAYERED.longer(6), BEAM], ids=["flat", "layered", "beam"]
)
def test_a_run_cut_into_slices_is_the_solve_with_its_seed(case):
    result = islands.campaign(
        case.problem,
        example(case.problem),
        out="out",
        seeds=[case.seed],
        preset=case.preset,
        settings=dict(case.settings),
        epochs=case.epochs,
        engine="local",
        checkpoint_every=1e-6,
    )
    alone, (run,) = case.solve(out="alone"), result.runs.to_pylist()
    folder = Path("out", run["folder"])
    assert (run["value"], run["evaluations"]) == (alone.value, alone.evaluations)
    assert (folder / "schedule.csv").read_bytes() == Path("alone/schedule.csv").read_bytes()
    assert history(folder).drop_columns("seconds") == history("alone").drop_columns("seconds")
    assert json.loads((folder / "result.json").read_text())["command"] == alone.command
    assert parquet.read_table("out/convergence.parquet")["value"][-1].as_py() == alone.value
    assert read_status(folder).state == "finished"
    assert islands.resume(folder, engine="local").value == alone.value


def test_more_seeds_configurations_and_instances_add_only_their_runs_even_after_a_move():
    first = brief(shop())
    Path("out").rename("moved")
    Path("shop").rename(shop("elsewhere") / "shop")
    again = brief(
        ["elsewhere/shop", shop("other", 4)],
        out="moved",
        seeds="2-3",
        preset=["hga", "auto"],
        settings={"epoch_generations": 5, "local_search": 0},
    )
    assert rows(again, "seed", "seconds", "value")[:2] == rows(first, "seed", "seconds", "value")
    assert rows(again, "instance", "config", "seed")[2:] == [
        ("shop", "hga", 3),
        *[
            (*cell, seed)
            for cell in [("shop", "auto"), ("other", "hga"), ("other", "auto")]
            for seed in (2, 3)
        ],
    ]
    assert len(Path("moved/journal.jsonl").read_text().splitlines()) == 9


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"epochs": 3}, "epochs was 2 and is now 3"),
        ({"time": 5}, "time was none and is now 5"),
        ({"islands": 2}, "islands was 4 and is now 2"),
        ({"settings": {}}, "epoch_generations was 5 and is now"),
        ({}, "the instance's content has changed"),
        ({"preset": "auto"}, "the instance's content has changed"),
    ],
)
def test_runs_under_other_conditions_never_join_the_earlier_ones(change, message):
    brief(shop(), seeds=1)
    before = {path: path.read_bytes() for path in Path("out").glob("*.*")}
    shop(hours=4 if "content" in message else 3)
    with pytest.raises(islands.InputError, match=message):
        brief(**change)
    assert {path: path.read_bytes() for path in Path("out").glob("*.*")} == before


def test_instances_of_one_name_stay_apart_and_keep_their_names():
    brief(shop("north/shop"), seeds=1)
    result = brief([shop("south/shop", 9), "north/shop", "north/../north/shop"], seeds=1)
    assert rows(result, "instance") == [("shop",), ("south/shop",)]
    assert len(set(rows(result, "value"))) == len(set(rows(result, "folder"))) == 2


def test_names_stay_text_and_inside_the_folder():
    names = ["=1+1", "../../up", "A", "a", "\x1b[2J"]
    result = brief(shop("@shop"), seeds=1, configs={name: {"preset": "hga"} for name in names})
    with Path("out/results.csv").open(newline="") as file:
        written = list(csv.DictReader(file))
    assert (written[0]["instance"], written[0]["config"]) == ("'@shop", "'=1+1")
    assert parquet.read_table("out/results.parquet")["config"].to_pylist() == [
        *names[:4],
        r"\x1b[2J",
    ]
    assert (
        len({row["folder"].lower() for row in written})
        == len([*Path("out/runs").glob("*/*/seed-1")])
        == 5
    )
    assert "\x1b" not in result.summary()


def test_a_failed_run_has_its_cause_and_is_tried_again_next_time(monkeypatch):
    runner = run_slice.IslandRunner
    with monkeypatch.context() as patch:
        patch.setattr(
            run_slice, "IslandRunner", lambda search: 1 / (search.seed - 2) and runner(search)
        )
        result = brief(shop(), grid={"migrants": [1, 20]})
    invalid = "setting 'migrants' (20) must be less than 'population' (20)"
    assert rows(result, "status", "error") == [
        ("feasible", None),
        ("failed", "ZeroDivisionError: division by zero"),
        *[("failed", invalid)] * 2,
    ]
    assert f"2 runs failed: {invalid}" in result.summary()
    again = brief(grid={"migrants": [1, 20]})
    assert rows(again, "status") == [("feasible",)] * 2 + [("failed",)] * 2


def test_a_torn_journal_and_a_broken_run_folder_cost_one_run():
    first = brief(shop(), workers=1)
    journal = Path("out/journal.jsonl")
    journal.write_bytes(journal.read_bytes()[:-20])
    Path("out/runs/shop/hga/seed-2/run.json").write_text("{")
    assert rows(brief(), "seed", "value") == rows(first, "seed", "value")
    assert [json.loads(line)["seed"] for line in journal.read_text().splitlines()] == [1, 2]


def test_a_maximised_objective_has_its_gaps_and_successes_the_right_way_round():
    shutil.copytree(example("maintenance"), "fleet")
    Path("best.csv").write_text(
        "problem;Instance;reference\nnowait;fleet;1\nmaintenance;x/fleet;955\n"
    )
    arguments = {"preset": "plain-ga", "settings": {"epoch_generations": 2}, "islands": 1}
    arguments |= {"out": "out", "seeds": "1-6", "epochs": 5, "engine": "local"}
    values = islands.campaign("maintenance", "fleet", **arguments).runs["value"].to_pylist()
    result = islands.campaign("maintenance", "fleet", reference="best.csv", **arguments)
    (cell,) = result.to_dict()["cells"]
    assert min(values) < 955 <= max(values) == cell["best"]
    assert rows(result, "gap", "success") == [((955 - each) / 955, each >= 955) for each in values]
    steps = parquet.read_table("out/convergence.parquet").to_pylist()
    for seed, generations in rows(result, "seed", "generations_to_target"):
        meeting = [
            step["generations"] for step in steps if step["seed"] == seed and step["value"] >= 955
        ]
        assert generations == min(meeting, default=None)


def test_the_reference_can_be_each_instances_target():
    Path("best.csv").write_text("instance,reference\nshop,1000\n")
    result = brief(
        [shop(), shop("other")],
        seeds=1,
        epochs=9,
        reference="best.csv",
        target="reference",
        settings={"epoch_generations": 1},
    )
    assert rows(result, "target", "stopped") == [(1000, "target"), (None, "epochs")]


def test_timed_runs_get_a_core_each_and_progress_counts_them(monkeypatch):
    monkeypatch.setattr("islands.engines.factory.machine_cpus", lambda: 2)
    seen = []
    brief(shop(), seeds="1-5", epochs=None, time=0.01, workers=5, progress=seen.append)
    assert max(now.under_way for now in seen) == 2
    assert seen[0].seconds_left > 0
    assert (seen[-1].done, seen[-1].total) == (5, 5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"seeds": "5-1"}, "with the lower first"),
        ({"seeds": "1-99999999999"}, "from 1 to 1,000,000 seeds"),
        ({"seeds": [1.5]}, "a seed must be a whole number"),
        ({"instances": []}, "needs an instance"),
        ({"instances": ["shop", "nowhere"]}, "nowhere: cannot be read"),
        ({"preset": "hgb"}, "did you mean 'hga'"),
        ({"grid": {"population": 5}}, "needs a list of values"),
        ({"grid": {"populaton": [5]}}, "did you mean 'population'"),
        ({"settings": {"population": [5, 6]}}, "belongs in a grid"),
        ({"configs": {"a": {"epochs": 0}}}, "configuration 'a': epochs must be"),
        ({"settings": {"crossover": "uniform"}}, "hga cannot run on shop"),
        ({"target": "reference"}, "needs a reference file"),
        ({"out": "shop/operations.csv/out"}, "a file is in the way"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(arguments, message):
    with pytest.raises(islands.InputError, match=message):
        brief(**{"instances": shop()} | arguments)
    assert not Path("out").exists()


def test_a_folder_with_other_content_is_left_alone():
    Path("out").mkdir()
    Path("out/results.csv").write_text("mine")
    with pytest.raises(islands.InputError, match="would be overwritten"):
        brief(shop())
    assert [path.read_text() for path in Path("out").iterdir()] == ["mine"]


def test_two_objectives_are_not_compared():
    with pytest.raises(islands.InputError, match="reserve and squares do not compare"):
        islands.campaign(
            "maintenance",
            example("maintenance"),
            out="out",
            grid={"objective": ["reserve", "squares"]},
        )


def test_the_summary_says_when_budgets_differ():
    assert "different budgets" not in brief(shop(), seeds=1).summary()
    result = brief(seeds=1, configs={"long": {"epochs": 3}})
    assert "epochs=2 for hga\n  epochs=3 for hga long" in result.summary()


def test_reading_options_reach_the_instance_and_each_runs_command():
    operations = shop() / "operations.csv"
    operations.write_text(operations.read_text().replace("duration", "Dauer"))
    (run,) = brief(
        seeds=1, reading=islands.Reading(columns={"operations.duration": "Dauer"})
    ).runs.to_pylist()
    result = json.loads(Path("out", run["folder"], "result.json").read_text())
    assert "--column operations.duration=Dauer" in result["command"]


def test_settings_that_differ_are_columns():
    result = brief(shop(), seeds=1, grid={"population": [10, 30], "mutation": ["invert"]})
    assert result.runs["population"] == pa.chunked_array([[10, 30]])
    assert "mutation" not in result.runs.column_names


def test_a_run_goes_on_from_the_checkpoint_that_an_earlier_process_left(monkeypatch):
    starts, work = [], run_slice.RunSlice._work

    def one_slice_only(self, spec, halted):
        if self.key.seed:  # not the warm-up
            starts.append(self.start.state.epoch if self.start else 0)
            assert len(starts) != 2
        return work(self, spec, halted)

    monkeypatch.setattr(run_slice.RunSlice, "_work", one_slice_only)
    assert rows(brief(shop(), seeds=1, checkpoint_every=1e-6), "status") == [("failed",)]
    assert rows(brief(seeds=1), "status", "epochs") == [("feasible", 2)]
    assert starts == [0, 1, 1]


def test_a_campaign_keeps_its_settings_when_a_later_release_changes_the_preset(monkeypatch):
    def campaign(seeds, **settings):
        search = {"epochs": 1, "islands": 2, "engine": "local", "settings": settings}
        return islands.campaign("nowait", [example("nowait")], out="c", seeds=seeds, **search)

    campaign("1", local_search=1)
    monkeypatch.setitem(PRESETS, "auto", PRESETS["auto"].but(population=7))
    campaign("1-2", local_search=1)
    results = [json.loads(path.read_text()) for path in Path("c").rglob("result.json")]
    assert [result["settings"]["population"] for result in results] == [4, 4]
    with pytest.raises(islands.InputError, match="local_search was 1 and is now"):
        campaign("1-3")


@pytest.mark.parametrize("first", [{}, {"hours": "06:00-14:00"}], ids=str)
def test_another_calendar_is_no_other_instance_and_hides_no_change(first):
    Path("shop").mkdir()
    table = Path("shop/operations.csv")
    table.write_text("job,machine,duration\nA,Saw,1 day\nB,Saw,2 h")
    brief(seeds=1, configs={"first": first})
    result = brief(seeds=1, configs={"long": {"hours": "06:00-22:00"}})
    assert rows(result, "value") == [(10 if first else 26,), (18,)]
    table.write_text(table.read_text().replace("2 h", "3 h"))
    with pytest.raises(islands.InputError, match="the instance's content has changed"):
        brief(seeds=1, configs={"short": {"hours": "06:00-12:00"}})
