"""`schedule.xlsx`, as a library reads it."""

import re
from datetime import date, datetime
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

import islands
from problems.core import catalogue
from tests.islands.wall.samples import BRIEF, NAMES, house, shop
from tests.support.browser import words_of
from tests.support.instances import example, folder_of


def sheets():
    book = CalamineWorkbook.from_path("run/schedule.xlsx")
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def columns(rows, header=0, first=1):
    return {name: [row[at] for row in rows[first:]] for at, name in enumerate(rows[header])}


def markup(number):
    return ZipFile("run/schedule.xlsx").read(f"xl/worksheets/sheet{number}.xml").decode()


def test_a_project_has_names_dates_an_outline_and_who_does_what():
    house()
    found = sheets()
    assert [*found] == ["schedule", "wall chart", "by resource"]
    assert columns(found["schedule"])["end_date"][1] == datetime(2027, 3, 5, 16)
    chart = columns(found["wall chart"], header=3, first=5)
    assert chart["name"] == [*NAMES]
    assert chart["resource"] == ["", "Crew", "Crew, Crane", "Pump", ""]
    assert chart["from"] == [date(2027, 3, day) for day in (4, 4, 8, 9, 10)]
    assert chart["until"] == [date(2027, 3, day) for day in (10, 5, 10, 9, 10)]
    assert chart["late by"] == ["", 1, "", "", ""]
    assert [row[:2] for row in found["by resource"][1:]] == [
        ["Crane", "b"],
        ["Crew", "a"],
        ["Crew", "b"],
        ["Pump", "c"],
    ]
    for number, rows in ((1, ["3", "4"]), (2, ["7", "8"])):
        assert re.findall(r'<row r="(\d+)"[^>]*outlineLevel="1"', markup(number)) == rows
        assert 'fitToHeight="0"' in markup(number)
        assert "<f>" not in markup(number)


def test_bars_cover_their_working_days_and_leave_the_weekend_shaded():
    house()
    styles = ZipFile("run/schedule.xlsx").read("xl/styles.xml").decode()
    fills = [
        re.findall('fgColor rgb="FF(.{6})', each) for each in re.findall("<fill>.*?</fill>", styles)
    ]
    by_style = [
        fills[int(at)]
        for at in re.findall(r'<xf [^>]*fillId="(\d+)"', styles.partition("<cellXfs")[2])
    ]
    days = sheets()["wall chart"][4]
    cells = re.findall(r'<c r="([A-Z])8" s="(\d+)"', markup(2))
    assert [days[ord(letter) - 65] for letter, at in cells if by_style[int(at)] == ["2379B8"]] == [
        "8",
        "9",
        "10",
    ]
    shaded = re.findall(r'<col min="(\d+)" max="(\d+)"[^>]*style="(\d+)"', markup(2))
    assert [
        days[int(a) - 1 : int(b)] for a, b, at in shaded if by_style[int(at)] == ["E3E7EB"]
    ] == [["6", "7"]]


def test_a_shop_lists_operations_under_their_jobs_and_by_machine():
    shop()
    chart = columns(sheets()["wall chart"], header=3, first=5)
    assert chart["job"] == ["A", "B", "operation 1", "operation 2"]
    assert chart["late by"] == ["", 2, "", ""]
    lists = columns(sheets()["by machine"])
    assert lists["machine"] == ["mill", "saw", "saw"]
    assert lists["until"][0] == datetime(2027, 3, 8, 8)
    assert lists["late by (hours)"] == [2, "", 2]


def test_outages_have_the_days_of_their_weeks_and_their_owners():
    units = "unit,capacity,duration,latest,owner\nA,10,2,2027-W01,Ann"
    fleet = folder_of({"units": units, "load": "period,load\n2027-W01,0\n2027-W02,0\n2027-W03,0"})
    islands.solve("maintenance", fleet, out="run", **BRIEF)
    assert sheets()["wall chart"][5][:4] == ["A", "Ann", date(2027, 1, 4), date(2027, 1, 17)]


@pytest.mark.parametrize("name", catalogue.names())
def test_every_problem_has_a_line_for_each_row(name):
    result = islands.solve(name, example(name), out="run", **BRIEF)
    assert len(sheets()["wall chart"]) - 5 >= len(sheets()["schedule"]) - 1 == len(result.schedule)


def test_a_due_date_or_an_old_start_beyond_all_dates_leaves_the_others_dated():
    tables = {"operations": "job,machine,duration\nA,saw,2", "jobs": "job,due\nA,999999999"}
    plan, settings = {"job": ["A"], "operation": [1], "start": [-1e12]}, {"begin": "2027-03-01"}
    islands.solve("jobshop", folder_of(tables), start=plan, settings=settings, out="run", **BRIEF)
    assert sheets()["wall chart"][5][3] == datetime(2027, 3, 1, 2)
    assert "It runs from Mon 1 Mar 2027 00:00" in words_of(islands.report("run"))
