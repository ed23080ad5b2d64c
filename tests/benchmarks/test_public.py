"""The runner of the public sets, and the records that it keeps."""

import shlex
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import typer

from benchmarks.public import __main__ as runner
from benchmarks.public import summary, timing
from benchmarks.public.best_known import best_known
from benchmarks.public.results import Results, Run
from benchmarks.public.sets import SETS, Instance, instances_in
from benchmarks.records import __main__ as checker
from benchmarks.records.archive import FOLDER, Archive, fault_in
from problems.core.errors import InputError
from tests.problems.public import public_files

DATA, RECORDS = Path("data"), Path("records")
TINY = "2 2\n0 1 1 2\n1 2 0 1\n"
"""A no-wait shop whose least makespan is 4, far below the listed value of any `la`."""
BEST = "job,operation,start\n1,1,1\n1,2,2\n2,1,0\n2,2,2\n"


def outcome(label, value, **changes):
    name, instance = label.split()
    asked = {"seed": 1, "budget": 10.0, "islands": 4, "workers": 2, "target": None}
    run = Run(set=name, instance=instance, value=value, seconds=9.5, search=7, epochs=3, **asked)
    return Instance(name, instance, DATA / name / f"{instance}.txt"), replace(run, **changes)


def rows_of(*outcomes):
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in summary.table(outcomes)][2:]


def shops(*names):
    (DATA / "nowait").mkdir(parents=True)
    for name in names:
        (DATA / f"nowait/{name}.txt").write_text(TINY)


@pytest.fixture
def calls(monkeypatch):
    """The arguments of each `islands solve`, which is replaced by one that takes no time."""
    made = []

    def call(self, words, search):
        made.append([Path(words[1]).stem, *words[2:]])
        return timing._Command(2000, 3, search + 2, 2, compiled=False)

    monkeypatch.setattr(timing.Stopwatch, "_call", call)
    return made


def test_the_listed_values_are_consistent():
    for (name, _), best in best_known().items():
        assert name in SETS
        assert best.date
        assert best.lower <= best.value <= min(best.solvers.values(), default=best.value)


def test_a_file_of_several_instances_gives_each_its_flag():
    (DATA / "orlib").mkdir(parents=True)
    for name in ("sch1000.txt", "sch200.txt", "wt100.txt"):
        (DATA / "orlib" / name).touch()
    found = [*instances_in(DATA)]
    assert len(found) == 125 + 2 * 10 * 4
    assert all(each.best for each in found)
    assert found[126].flags == ["--sheet", "jobs=sch200_1_h0.4"]


def test_a_set_has_its_gaps_beside_the_published_ones_and_a_row_for_each_family():
    rows = rows_of(outcome("jobshop ta41", 2005 * 1.02), outcome("jobshop swv07", 1594 * 0.99))
    assert [row[:6] for row in rows] == [
        ["`jobshop`", "2", "0.50%", "1 of 2", "1", "9.5 s"],
        ["`jobshop`: `ta`", "1", "2.00%", "0 of 1", "0", "9.5 s"],
        ["`jobshop`: `swv`", "1", "-1.00%", "1 of 1", "1", "9.5 s"],
    ]
    assert [row[6:] for row in rows] == [
        ["2.24%", "4.34%", "4.43%", "0.68%"],
        ["2.09%", "6.23%", "3.84%", "0.68%"],
        ["2.38%", "2.45%", "5.02%", "0.69%"],
    ]


def test_a_best_value_of_zero_is_reached_or_not_and_has_no_gap():
    zeros = outcome("wtsds wt_sds_17", 0), outcome("wtsds wt_sds_19", 40)
    (row,) = rows_of(*zeros, outcome("wtsds wt_sds_1", 906))
    assert row[1:4] == ["3", "100.00%", "1 of 3 (1 of 2 zeros)"]
    assert summary.line(*zeros[1]) == "wtsds wt_sds_19, seed 1: 40 against 0*, in 9.5 s"


def test_a_run_that_is_late_or_has_no_schedule_says_so():
    failed = outcome("j120 j1201_3", None, seconds=11)
    assert summary.line(*failed).endswith("no schedule against 125*, in 11.0 s, OVER ITS BUDGET")
    (row,) = rows_of(failed, outcome("j120 j1201_3", 125, seed=2))
    assert row[1:6] == ["1", "0.00% (1 without a schedule)", "1 of 2", "0", "11.0 s"]


@pytest.mark.parametrize(
    ("overheads", "searches", "seconds"),
    [
        ([2, 2], [0.01, 7.9], 9.9),
        ([2, 3, 3], [0.01, 7.9, 6.9], 9.9),
        ([None, 2, None, 2], [0.01, 0.01, 7.9, 7.9], 9.9),
        ([2, 3, 4, 5], [0.01, 7.9, 6.9, 5.9], 10.9),
        ([12, 12], [0.01, 0.01], 12.01),
    ],
    ids=["on time", "late once", "compiling", "always late", "no time to search"],
)
def test_the_search_gets_what_is_left_of_the_budget(monkeypatch, overheads, searches, seconds):
    asked, coming = [], iter(overheads)

    def call(self, words, search):
        asked.append(search)
        overhead = next(coming) or 30
        return timing._Command(1, 1, search + overhead, overhead, compiled=overhead == 30)

    monkeypatch.setattr(timing.Stopwatch, "_call", call)
    shops("la01")
    run = timing.Stopwatch(10, 4, 2, Path("run")).run(next(instances_in(DATA)), 1, None)
    assert (asked, run.seconds) == (searches, seconds)


@pytest.mark.parametrize(
    ("asked", "targets"),
    [
        ({}, {"la01": "971", "la03": None}),
        ({"stop_at_best": True}, {"la01": "971", "la03": "820"}),
        ({"only_open": True}, {"la03": None}),
        ({"unlisted": True}, {"la01": "971", "la02": None, "la03": None}),
    ],
)
def test_the_flags_choose_the_instances_and_their_targets(calls, capsys, asked, targets):
    shops("la01", "la02", "la03")
    runner.main(DATA, "la0[1-4]", **asked)
    assert {name: words[-1] if "--target" in words else None for name, *words in calls} == targets
    printed = capsys.readouterr().out
    assert "nowait: 1 with no listed value" in printed
    assert "nowait: 1 with a listed value, but with no file" in printed


def test_a_second_call_makes_only_the_runs_that_the_file_lacks(calls, capsys):
    shops("la01", "la03")
    runner.main(DATA, csv=Path("out.csv"))
    first = capsys.readouterr().out
    calls.clear()
    runner.main(DATA, csv=Path("out.csv"))
    assert (calls, capsys.readouterr().out) == ([], first)

    runner.main(DATA, "la03", seeds="1-2", csv=Path("out.csv"))
    assert {words[2] for words in calls} == {"2"}
    runner.main(DATA, "la03", time="20", csv=Path("out.csv"))
    assert len(Results(Path("out.csv")).runs) == 4


def test_a_foreign_or_damaged_file_of_results_is_refused_and_kept():
    Results(Path("out.csv")).add(outcome("j120 j1201_3", 125)[1])
    for text, message in (Path("out.csv").read_text()[:-12], "line 2"), ("a,b\n", "not a file"):
        Path("out.csv").write_text(text)
        with pytest.raises(InputError, match=message):
            Results(Path("out.csv"))
        assert Path("out.csv").read_text() == text


def test_a_folder_without_instances_names_the_data_command():
    with pytest.raises(InputError, match=r"benchmarks\.data"):
        runner.main(DATA)


def offered(label, value, schedule=BEST):
    Path("schedule.csv").write_text(schedule)
    return Archive(RECORDS).offer(*outcome(label, value), Path("schedule.csv"))


def test_only_a_schedule_better_than_the_listed_value_and_our_record_is_kept():
    shops("la02", "la03")
    later = "job,operation,start\n1,1,3\n1,2,4\n2,1,0\n2,2,2\n"
    assert not offered("nowait la02", 4)
    assert not offered("nowait la03", 820)
    assert offered("nowait la03", 6, later)
    assert offered("nowait la03", 4)
    assert not offered("nowait la03", 6, later)
    (record,) = Archive(RECORDS).records().values()
    assert record[2:6] == ("4", "820", "bozejko-makuchowski", "2011")
    assert (RECORDS / "nowait/la03.csv").read_text() == BEST


@pytest.mark.parametrize(
    ("label", "value", "message"),
    [("nowait la03", 3, "value is 4, and not 3"), ("nowait la01", 4, "below the lower bound")],
)
def test_a_false_record_is_refused(label, value, message):
    shops("la01", "la03")
    with pytest.raises(InputError, match=message):
        offered(label, value)
    assert not RECORDS.exists()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda: Path("records/nowait/la03.csv").write_text(BEST[:-2] + "3"), "infeasible"),
        (Path("records/nowait/la03.csv").unlink, "la03.csv"),
        (Path("data/nowait/la03.txt").unlink, "not checked"),
    ],
)
def test_a_record_that_no_longer_holds_fails_the_check(capsys, damage, message):
    shops("la03")
    offered("nowait la03", 4)
    damage()
    with pytest.raises(typer.Exit):
        checker.main(DATA, RECORDS)
    verdict, total = capsys.readouterr().out.splitlines()
    assert message in verdict
    assert total == "0 of 1 records hold"


def test_a_real_run_leaves_a_record_whose_commands_work(capsys):
    shops("la03")
    runner.main(DATA, time="0.1", record=True, records=RECORDS)
    checker.main(DATA, RECORDS)
    printed = capsys.readouterr().out
    assert "nowait la03, seed 1: 4 against 820" in printed
    assert "1 of 1 records hold" in printed

    (record,) = Archive(RECORDS).records().values()
    DATA.rename("DATA")
    for command in (record.check, record.found_by):
        words = [sys.executable, "-m", *shlex.split(command)]
        assert "makespan 4" in subprocess.check_output(words, text=True)


def test_the_projects_records_and_their_index_agree():
    indexed = {FOLDER / name / f"{instance}.csv" for name, instance in Archive(FOLDER).records()}
    assert set(FOLDER.glob("*/*.csv")) == indexed


def test_the_projects_records_hold():
    """A record is checked if `ISLANDS_PUBLIC_DATA` has its instance."""
    data, archive = public_files("*")[0].parent, Archive(FOLDER)
    records = archive.records()
    for instance in instances_in(data):
        if record := records.get((instance.set, instance.name)):
            assert fault_in(instance, archive.schedule(instance), float(record.value)) is None
