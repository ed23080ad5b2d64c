"""Files in formats that we do not read, and benchmark files given to the wrong problem."""

import random
from contextlib import suppress
from pathlib import Path

import pytest

import islands
from problems.core import catalogue
from problems.core.errors import InputError
from problems.tables.files.foreign import way_on
from problems.tables.loading import load_tables
from problems.tables.reading import Reading
from tests.problems.network.test_formats import MMLIB, PATTERSON, PSPLIB
from tests.problems.nowait.data.test_formats import FLOW, LIBRARY, NAMED, THREE_SHOPS
from tests.problems.parallel.data.test_formats import SCH, WT, WTSDS, wt_file
from tests.problems.public import public_files

COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
FJSPLIB = "2 2 1.5\n2 2 1 3 2 4 1 2 2\n2 1 1 2 2 1 5 2 3\n"
RCMP = "2\n1\n1\n\n2 0\n1\n3 1 1 1:2\n2 1 0\n\n1 6\n1\n4 1 0\n"
FOREIGN = {
    "ProGen/max": "1\t1\t0\t0\n0\t1\t1\t1\t[0]\n1\t1\t1\t2\t[3]\n2\t1\t0\n0\t1\t0\t0\n",
    "MPLIB": RCMP,
    "FJSPLIB": FJSPLIB,
    "MS Project XML": f'{XML}<Project xmlns="http://schemas.microsoft.com/project">\n</Project>',
    "Primavera XER": "ERMHDR\t8.2.0\t2020-03-17\n%T\tTASK\n%F\ttask_id\tduration\n%E\n",
    "Primavera P6 XML": f"{XML}<APIBusinessObjects></APIBusinessObjects>",
    "GanttProject": f'{XML}<project name="House" view-date="2027-03-01" version="3.3"></project>',
}
READERS = ("nowait", "project", "levelling", "parallel")


def load(problem, content, name="file", chosen=None):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    kind = catalogue.find(problem)
    sheets = {kind.schema.tables[0].name: chosen} if chosen else {}
    return load_tables(kind, Path(name), Reading(sheets=sheets))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", FOREIGN)
def test_a_foreign_format_is_named_by_its_content(name, encoding):
    for problem in ("nowait", "parallel") if "MS Project" in name or "XER" in name else READERS:
        with pytest.raises(InputError, match=f"^plan.txt: this is an? {name} file"):
            load(problem, FOREIGN[name].encode(encoding), "plan.txt")


def test_an_ms_project_file_is_told_from_a_workbook():
    plan, stream = COMPOUND + b"MSProject.MPP14", "Workbook\0".encode("utf-16-le")
    assert way_on(Path("plan.xls"), plan).startswith("this is an MS Project file")
    assert "Save As and the type 'XML Format'" in way_on(Path("plan.mpp"), plan, "project")
    assert way_on(Path("plan.mpp"), COMPOUND).startswith("by its extension this is an MS Project")
    assert way_on(Path("book.xls"), plan + stream) is None
    assert way_on(Path("book.xls"), COMPOUND) is None
    assert way_on(Path("book.mpp"), COMPOUND + stream) is None


@pytest.mark.parametrize("suffix", [".sch", ".RCMP", ".fjs", ".gan", ".xer", ".mpp"])
def test_the_extension_counts_only_if_the_content_tells_nothing(suffix):
    path = Path(f"file{suffix}")
    assert way_on(path, b"12 4\n").startswith("by its extension")
    for text in (SCH, LIBRARY, PSPLIB, "job,machine,duration\nA,saw,3\n"):
        assert way_on(path, text.encode()) is None


@pytest.mark.parametrize(
    "text",
    [
        "2 3 1\n2 1 1 3 1 2 2\n2 1 2 3 1 1 2\n",
        "2 3\n1 1 2 3\n1 2 1 3 1 4\n",
        "2 3 1.5\n1 1 2 3\n1 2 1 3\n",
    ],
    ids=["three numbers", "pairs by chance", "cut short"],
)
def test_a_flexible_job_shop_is_not_read_as_an_ordinary_one(text):
    with pytest.raises(InputError, match="this is an FJSPLIB file"):
        load("nowait", text)


def test_a_classical_job_shop_is_not_taken_for_a_flexible_one():
    assert len(load("nowait", "2 2\n1 1 2 5\n1 1 2 3\n").named["operations"].rows) == 4


def test_the_start_of_a_long_file_is_enough():
    text = "2000 2\n" + "2 2 1 3 2 4 1 2 2\n" * 2000
    assert "FJSPLIB" in way_on(Path("file"), text.encode()[:20_000])


@pytest.mark.parametrize(
    ("owner", "text"),
    [
        *(("nowait", text) for text in (LIBRARY, NAMED, FLOW, THREE_SHOPS)),
        *(("project", text) for text in (PSPLIB, MMLIB, PATTERSON)),
        *(("parallel", text) for text in (WTSDS, SCH, wt_file(40, 2))),
    ],
    ids=lambda value: value[:10],
)
def test_the_wrong_problem_names_the_right_one(owner, text):
    for problem in {"nowait", "project", "parallel"} - {owner}:
        with pytest.raises(InputError, match=f"^file: this file holds .* '{owner}'"):
            load(problem, text)


def test_the_advice_for_several_projects_keeps_links_resources_and_release_dates():
    """The tables are RCMP as the advice has it written. The second project runs from 6 to 10."""
    activities = {
        "activity": ["release 1", "1:1", "1:2", "release 2", "2:1"],
        "duration": [0, 3, 2, 6, 4],
        "predecessors": ["", "release 1", "1:1", "", "release 2"],
        "crew": [0, 1, 1, 0, 1],
    }
    tables = {"activities": activities, "resources": {"resource": ["crew"], "capacity": [1]}}
    assert islands.solve("project", tables, epochs=2, workers=1).value == 10


@pytest.mark.parametrize(
    ("problem", "text", "chosen"),
    [
        *(("nowait", text, "2") for text in (THREE_SHOPS, 2 * FLOW)),
        *(("nowait", text, "one") for text in (NAMED, FJSPLIB)),
        ("parallel", WTSDS, None),
        ("parallel", WT, "2"),
        ("parallel", SCH, "2_h0.4"),
        ("project", RCMP, None),
    ],
    ids=lambda value: str(value)[:10],
)
def test_damage_gives_no_other_error_than_an_input_error(problem, text, chosen):
    draw, pieces = random.Random(text), ["", " ", "\n", "0", "-1", "1.5", "x", "²", ":", "9" * 5000]
    for _ in range(300):
        at = draw.randrange(len(text))
        damaged = text[:at] + draw.choice(pieces) + text[at + draw.choice([0, 1, 5, 999]) :]
        with suppress(InputError):
            load(problem, damaged, chosen=chosen)


@pytest.mark.parametrize(
    ("pattern", "name"),
    [("fjsp/*", "FJSPLIB"), ("plans/*.xml", "MS Project XML"), ("plans/*.xer", "Primavera XER")],
)
def test_public_foreign_files_are_named_without_their_extensions(pattern, name):
    for path in public_files(pattern):
        assert name in way_on(Path("file"), path.read_bytes()[:20_000]), path


@pytest.mark.parametrize("folder", ["jobshop*", "j120", "rg300", "mmlib100", "wtsds", "orlib"])
def test_public_files_that_we_read_are_not_foreign(folder):
    for path in public_files(f"{folder}/*"):
        assert way_on(path, path.read_bytes()) is None, path
