"""The data command, on git repositories that the tests make in the layouts of the real ones."""

import csv
import gzip
import io
import json
import shutil
import subprocess
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.data import __main__ as command
from benchmarks.data import synthetic
from benchmarks.data.sources import SOURCES
from benchmarks.peers.entries import CONTEST, FURTHER
from benchmarks.public.best_known import best_known
from benchmarks.public.sets import instances_in
from benchmarks.sizes import LARGEST
from islands.run.request import read_request
from problems.core.errors import InputError

DATA = Path("data")
SUFFIXES = ".sm", ".mm", "rcp"
SHOPS, PROJECTS, ONE_MACHINE = (SOURCES[name].repository.name for name in ("fjsp", "j120", "sch"))
TEXT, FLEXIBLE = "jobshop/instances/text", "flexible-jobshop/instances"


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def listed(*sets):
    return [instance for name, instance in best_known() if name in sets]


def published():
    """Each repository's files. Every file holds the name that it should get."""
    shops = {f"{TEXT}/Authors/{name}.txt": name for name in listed("jobshop", "nowait")}
    shops |= {f"{TEXT}/Authors/{name}.txt": name for name in ("ft06", "la02", "ta02")}
    for name in listed("jobshop-large"):
        shops[f"{TEXT}/Da Col/deeper/{name.removeprefix('dct-')}.zip"] = zipped(inside=name)
    for name in listed("fjsp"):
        shops[f"{FLEXIBLE}/fjsp/Authors/{name.removeprefix('dpp')}.txt"] = name
        shops[f"{FLEXIBLE}/fajsp/Authors/{name}.txt"] = "another format"
    shops[f"{FLEXIBLE}/fjsp/README.txt"] = "no instance"

    sample = [Path(row["instance"]) for row in references() if row["instance"][-3:] in SUFFIXES]
    files = {f"{name}.sm" for name in listed("j120")} | {f"{name}.rcp" for name in listed("rg300")}
    files |= {f"{name}.mm" for name in listed("mmlib100")} | {path.name for path in sample}
    projects = {
        f"benchmarks/{'mm' * file.endswith('mm')}rcpsp/data/set/{file}": Path(file).stem
        for file in files
    }

    machine = {f"wtsds/{name}.instance": name for name in listed("wtsds")}
    machine |= {"wt/wt100.txt": "wt100", "wt/wtbest100b.txt": "no instance"}
    machine |= {"common-due-date/sch200.txt": "sch200"}
    machine |= {"common-due-date/sch1000.txt.gz": gzip.compress(b"sch1000")}
    return {SHOPS: shops, PROJECTS: projects, ONE_MACHINE: machine}


def references():
    return [*csv.DictReader(synthetic.references().decode().splitlines())]


def commit(folder, files):
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content.encode() if isinstance(content, str) else content)
    for words in ("init", "config uploadpack.allowFilter true", "add .", "commit -m files"):
        subprocess.run(["git", *words.split()], cwd=folder, check=True, capture_output=True)
    short = ["git", "rev-parse", "--short=7", "HEAD"]
    return subprocess.check_output(short, cwd=folder, text=True).strip()


@pytest.fixture
def mirror(monkeypatch):
    """A function that publishes repositories, pins the sets to them, and returns the mirror."""
    Path("gitconfig").write_text("[user]\nname = Test\nemail = test@example.com\n")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(Path("gitconfig").resolve()))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_ALLOW_PROTOCOL", "file")

    def publish(repositories):
        for name, files in repositories.items():
            pinned = commit(Path("mirror", name), files)
            commit(Path("mirror", name), dict.fromkeys(files, "changed since"))
            for key, source in SOURCES.items():
                if source.repository.name == name:
                    repository = replace(source.repository, commit=pinned)
                    monkeypatch.setitem(SOURCES, key, replace(source, repository=repository))
        return Path("mirror").resolve().as_uri()

    return publish


def one_machine(**changes):
    return {ONE_MACHINE: published()[ONE_MACHINE] | changes}


def test_every_instance_that_a_benchmark_names_is_there_as_of_the_pinned_commit(mirror, capsys):
    command.main(DATA, mirror=mirror(published()))

    found = [*instances_in(DATA)]
    assert {(each.set, each.name) for each in found if each.best} == set(best_known())
    assert {each.label for each in found if not each.best} == {
        *("jobshop ft06", "jobshop ta02", "nowait la02", "jobshop la02"),
        *(f"jobshop {name}" for name in listed("nowait")),
        *(f"j120 j120{number}_1" for number in (1, 6, 11, 12, 16, 17, 26)),
    }
    assert all(each.path.read_text() == each.path.stem for each in found)
    named = [row["instance"] for row in references()] + [path for _, path in CONTEST + FURTHER]
    named += [path for path, _, _ in LARGEST.values()]
    assert [path for path in named if not (DATA / path).exists()] == []
    printed = capsys.readouterr()
    assert "j120: 67 instances, 7 with no listed value" in printed.out
    assert "j120 has 67 files, and not 600" in printed.err
    assert "project has" not in printed.err


def test_a_second_run_needs_no_repository_unless_a_file_has_changed(mirror):
    url = mirror(one_machine())
    command.main(DATA, ["wt100", "sch"], url)
    (DATA / "orlib/notes.md").write_text("mine")
    command.main(DATA, ["wt100", "sch"], "nowhere")

    (DATA / "orlib/wt100.txt").write_text("damaged")
    (DATA / "orlib/sch200.txt").unlink()
    command.main(DATA, ["wt100", "sch"], url)
    texts = {path.name: path.read_text() for path in (DATA / "orlib").iterdir()}
    assert texts == {f"{name}.txt": name for name in ("wt100", "sch200", "sch1000")} | {
        "notes.md": "mine"
    }


def test_another_commit_replaces_the_files_of_the_earlier_one(mirror):
    command.main(DATA, ["sch"], mirror(one_machine(**{"common-due-date/sch10.txt": "sch10"})))
    assert (DATA / "orlib/sch10.txt").exists()
    shutil.rmtree("mirror")
    command.main(DATA, ["sch"], mirror(one_machine()))
    assert not (DATA / "orlib/sch10.txt").exists()


def test_a_missing_repository_does_not_stop_the_others(mirror, capsys):
    with pytest.raises(InputError, match=r"missing or incomplete: j120, rg300$"):
        command.main(DATA, ["j120", "rg300", "wt100"], mirror(one_machine()))
    assert capsys.readouterr().err.count("cannot clone") == 1
    assert (DATA / "orlib/wt100.txt").exists()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"moved/sch200.txt": "1"}, "none of its files in common-due-date"),
        ({"common-due-date/sch200.txt": "1"}, "40 with a listed value were not found"),
        ({"common-due-date/sch200.zip": "1"}, "cannot read common-due-date/sch200.zip"),
        ({"common-due-date/sch200.zip": zipped(a="1", b="2")}, "holds 2 files"),
        ({"common-due-date/a/sch200": "1", "common-due-date/b/sch200": "2"}, "two different"),
    ],
)
def test_an_unexpected_repository_is_explained(mirror, capsys, files, message):
    with pytest.raises(InputError, match="incomplete: sch"):
        command.main(DATA, ["sch"], mirror({ONE_MACHINE: files}))
    assert message in capsys.readouterr().err


def test_a_missing_commit_is_named(mirror, capsys):
    commit(Path("mirror", ONE_MACHINE), {"wt/wt100.txt": "wt100"})
    with pytest.raises(InputError, match="incomplete: wt100"):
        command.main(DATA, ["wt100"], mirror({}))
    assert f"has no commit {SOURCES['wt100'].repository.commit}" in capsys.readouterr().err


def test_a_folder_with_other_contents_is_left_alone():
    DATA.mkdir()
    (DATA / "reference.csv").write_text("mine")
    with pytest.raises(InputError, match="name a new folder"):
        command.main(DATA, ["synthetic"])
    assert [path.read_text() for path in DATA.iterdir()] == ["mine"]


def test_an_unknown_set_is_refused_before_anything_is_made():
    with pytest.raises(InputError, match="no set 'j121': choose from synthetic, jobshop"):
        command.main(DATA, ["j121"])
    assert not DATA.exists()


def test_the_synthetic_instances_are_readable_and_the_same_each_time():
    for folder in ("data", "again"):
        command.main(Path(folder), ["synthetic"])
    first, second = (json.loads(Path(at, "manifest.json").read_text()) for at in ("data", "again"))
    assert first == second
    for folder, (problem, _) in synthetic.RECIPES.items():
        assert not read_request(problem, DATA / folder, "auto", {}).problem.unread
    ex14 = read_request("agv", DATA / "agv/ex14", "auto", {}).problem
    assert (len(ex14.instance.operations), ex14.fleet.vehicles) == (13, 2)
