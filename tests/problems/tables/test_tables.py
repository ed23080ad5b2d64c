"""Single cells, rows and headers: what they are read as, and how a doubt or a fault is worded."""

import logging
import re
import zipfile
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter

from problems.core.errors import InputError
from problems.tables.files.workbooks import package
from tests.problems.tables.books import (
    ERROR,
    WORKBOOKS,
    Formula,
    Merged,
    read,
    rows_of,
    save_csv,
    save_xlsx,
)
from tests.support.instances import folder_of

CLEAN = "unit,capacity,duration\nGyőr,1.5,1\n007,20,1\n"
LOAD = "period,load\n1,0\n2,0"
FLEET = {"units": rows_of(CLEAN), "load": rows_of(LOAD)}


def units_in(content, load=LOAD, **reading):
    Path("load.csv").write_text(load)
    Path("units.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return {unit.name: unit for unit in read("maintenance", ".", **reading)[0].units}


def capacity_of(cell, separator=";", **reading):
    rows = ("unit", "capacity", "duration"), ("A", f'"{cell}"', "1")
    return units_in("\n".join(map(separator.join, rows)), **reading)["A"].capacity


def refused(message):
    return pytest.raises(InputError, match=re.escape(message))


def durations_in(rows, **reading):
    instance, _ = read("nowait", save_xlsx({"Sheet1": rows}), **reading)
    return [step.duration for job in instance.jobs for step in job.route]


@pytest.mark.parametrize(
    "cell",
    [
        "1200.5",
        "1200,5",
        "1,200.5",
        "1.200,50",
        "1 200,5",
        "1'200.5",
        "1.2005e3",
        "+1200.5 MW",
        "€ 1.200,5",
        "1200.5 zł",
        "1,2005 GW",
    ],
)
def test_a_number_that_has_one_meaning(cell):
    units = units_in(f'unit,capacity (MW),duration\nA,"{cell}",1')
    assert units["A"].capacity == Decimal("1200.5")


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,200", 1200, "1.2"), ("1.200", "1.2", 1200)]
)
def test_a_number_that_has_two_is_settled_by_the_option_or_by_other_numbers(cell, point, comma):
    with refused(
        f"row 2, column 'capacity': '{cell}' is {point} with --decimal point, and {comma}"
    ):
        capacity_of(cell)
    assert capacity_of(cell, decimal="point") == Decimal(point)
    assert capacity_of(cell, decimal="comma") == Decimal(comma)
    assert capacity_of(cell, load="period;load\n1;0.5") == Decimal(point)
    assert capacity_of(cell, load="period;load\n1;0,5") == Decimal(comma)


def test_a_point_between_commas_and_a_workbooks_own_number_are_never_in_doubt():
    assert capacity_of("1.125", ",") == Decimal("1.125")
    rows = [["job", "machine", "duration"], [7.0, "A", 1.125], [7.0, "B", "2,5"]]
    assert durations_in(rows, decimal="comma") == [1.125, 2.5]


@pytest.mark.parametrize("cell", ["−30", "(30)", "-€30", "–30,0"])
def test_a_negative_number(cell):
    texts = {"jobs": f'job,due,new\nA,"{cell}",1', "machines": "machine,type\n1,new"}
    assert read("parallel", folder_of(texts))[0].jobs[0].due == -30


def test_excel_times_are_counted_in_the_unit_of_the_header_or_of_the_option():
    rows = [
        ["A", "saw", timedelta(minutes=90)],
        ["A", "mill", timedelta(hours=36)],
        ["B", "saw", "0:45"],
    ]
    with refused("column 'duration': times such as 1:30 need a unit"):
        durations_in([["job", "machine", "duration"], *rows])
    assert durations_in([["job", "machine", "duration"], *rows], time_unit="minutes") == [
        90,
        2160,
        45,
    ]
    assert durations_in([["job", "machine", "Time [h]"], *rows]) == [1.5, 36, 0.75]


def test_units_that_differ_are_converted_or_refused():
    assert (
        units_in(CLEAN.replace("capacity", "Capacity (GW)"), "period,load MW\n1,0")["007"].capacity
        == 20000
    )
    book = {
        "parts": rows_of("part,parent,due (h)\nP,,2"),
        "operations": rows_of("part,machine,duration_min\nP,A,20"),
    }
    assert read("assembly", save_csv(book))[0].parts[0].due == 120
    book["machines"] = rows_of("machine,ready\nA,1")
    with refused("column 'ready': some times have no unit, and others are in hours and minutes"):
        read("assembly", save_csv(book))
    assert read("assembly", save_csv(book), time_unit="hours")[0].ready == {"A": 1}
    book["parts"][0][2] = "due (days)"
    assert read("assembly", save_csv(book), time_unit="hours")[0].parts[0].due == 48


def test_a_unit_that_is_assumed_is_said(caplog):
    caplog.set_level(logging.INFO, "islands")
    units_in(CLEAN.replace("capacity", "capacity (kW)"))
    assert "load.csv, column 'load': taking this to be in kW" in caplog.text


def test_references_find_names_that_a_spreadsheet_respelt():
    texts = {
        "parts": "part,parent,due\n007,-,9\nPump Casing,7.0,",
        "operations": "part,machine,duration\n7,A,1\npump casing,A,1",
    }
    parts = read("assembly", folder_of(texts))[0].parts
    assert [(part.name, part.parent) for part in parts] == [("007", None), ("Pump Casing", "007")]


def test_a_grids_headers_may_be_respelt_and_its_corner_empty():
    texts = {
        "operations": "job,machine,duration\nA,saw-1,1",
        "travel": "Travel times\n,Store (min),SAW 1 (min)\nstore,,2\nsaw-1,3,",
    }
    travel = read("agv", folder_of(texts))[0].travel
    assert travel == {"store": {"store": 0, "saw-1": 2}, "saw-1": {"store": 3, "saw-1": 0}}


def test_a_dash_is_no_group():
    units = units_in("unit,capacity,duration,group\nA,1,1,-\nB,1,1,n/a\nC,1,1,NA")
    assert [unit.group for unit in units.values()] == ["", "", "NA"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "units.csv: the file is empty"),
        (
            "unit,capasity,duration\nA,1,1",
            "is 'capasity' meant? Name it with --column units.capacity=",
        ),
        ("unit,capacity,duration,unit\nA,1,1,B", "the column 'unit' appears twice"),
        ("unit,rating,pmax,duration\nA,1,2,1", "as 'rating', 'pmax': choose one with --column"),
        ("unit,capacity (summer),capacity (winter),duration\nA,1,2,1", "choose one"),
        (
            CLEAN + "\nB,ten,1",
            "units.csv, row 5, column 'capacity': expected a number, found 'ten'",
        ),
        (CLEAN + "B,nan,1", "row 4, column 'capacity': expected a number, found 'nan'"),
        (CLEAN + "B,5k,1", "expected a number, found '5k'"),
        (CLEAN + "B,5 h,1", "expected a number, found '5 h'"),
        (CLEAN + "B,1 2,1", "expected a number, found '1 2'"),
        (CLEAN + "B,1e30,1", "expected a number from 0 to 1,000,000,000, found '1e30'"),
        (CLEAN + "B", "row 4, column 'capacity': expected a number, found an empty cell"),
        (CLEAN + "\nB,5", "row 5, column 'duration': expected a number, found an empty cell"),
        (CLEAN + "B,1,200,1", "row 4: 4 cells under 3 columns"),
        ("unit,capacity,duration,latest\nA,1,1,\nB,1,1,\nC,1,200,3,", "row 4: 5 cells under 4"),
        (CLEAN + "007,3,1", "row 4, column 'unit': '007' is already in row 3"),
        (CLEAN + '"B,3', "row 4: broken quoting"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor a workbook"),
        ((CLEAN + "Árvíztűrő,1,1\n").encode() + b"\xe9,1,1", "line 5: this is not utf-8 text"),
        ("<html><table>", "this is HTML or XML"),
        ("PK\x03\x04", "this workbook is damaged or cut short"),
        ("PAR1\x15\x04", "this Parquet file is damaged or cut short"),
    ],
)
def test_a_fault_is_placed(content, message):
    with refused(message):
        units_in(content)


@pytest.mark.parametrize("save", WORKBOOKS)
def test_faults_come_together_and_an_error_cell_is_one(save):
    units = [
        ["Fleet"],
        ["Unit", "PMax (MW)", "Weeks", "Latest"],
        ["A", "big", 1, ERROR],
        ["B", 1, "long"],
    ]
    path = save({"Units": units, "Load": [["period", "load"], [1, -5]]})
    with pytest.raises(InputError) as caught:
        read("maintenance", path)
    error = "#ERROR!" if path.suffix == ".xls" else "#N/A"
    assert [cause.removeprefix(f"{path}, sheet ") for cause in caught.value.causes] == [
        "'Units', row 3, column 'PMax (MW)': expected a number, found 'big'",
        "'Units', row 4, column 'Weeks': expected a number, found 'long'",
        f"'Units', row 3, column 'Latest': expected a value, found the error {error}",
        "'Load', row 2, column 'load': expected a number from 0 to 1,000,000,000, found '-5'",
    ]
    assert len(caught.value.__notes__) == 3


def test_an_error_in_a_column_that_is_not_read_does_no_harm():
    units = [[*row, cell] for row, cell in zip(FLEET["units"], ("ratio", ERROR, 1), strict=True)]
    assert read("maintenance", save_xlsx(FLEET | {"units": units})) == read(
        "maintenance", save_csv(FLEET)
    )


def test_a_flood_of_faults_is_cut_short():
    with pytest.raises(InputError) as caught:
        units_in(CLEAN + "007,1,1\n" * 500)
    assert len(caught.value.__notes__) == 20
    assert caught.value.__notes__[-1] == "there are more faults than these 20"


@pytest.mark.parametrize("result", ["", 0])
def test_a_formula_without_its_result_is_not_taken_for_nothing(result):
    with refused("row 2, column 'duration': expected a value, found a formula without its result"):
        durations_in([["job", "machine", "duration"], ["A", "saw", Formula(result)]])


def test_a_date_is_no_time():
    with refused("column 'duration': expected a number, found the date 2027-01-02"):
        durations_in([["job", "machine", "duration"], ["A", "saw", date(2027, 1, 2)]])


@pytest.mark.parametrize("save", WORKBOOKS)
def test_a_name_that_is_merged_over_rows_counts_in_each(save):
    rows = [
        ["job", "machine", "duration"],
        [Merged("A", 2), "saw", 1],
        ["", "mill", 2],
        [Merged(7, 2), "saw", 3],
        ["", "mill", 4],
    ]
    jobs = read("nowait", save({"Sheet1": rows}))[0].jobs
    assert [(job.name, job.length) for job in jobs] == [("A", 3), ("7", 7)]


def test_headers_under_a_shared_one_count():
    units = units_in("Unit,Capacity,Duration,Window,\n,,,Earliest,Latest\nA,1,1,2,3")
    assert (units["A"].earliest, units["A"].latest) == (2, 3)


def test_a_row_of_totals_is_no_item_but_an_item_may_be_called_total(caplog):
    for totals in (
        "Total,21.5,2",
        "TOTAL:,99,",
        ",21.5,",
        "Total installed,21.5,2",
        "Installed,21.5",
    ):
        assert units_in(CLEAN + totals) == units_in(CLEAN)
    assert "row 4: ignoring this row of totals" in caplog.text
    assert len(units_in(CLEAN + "Total Energies 1,21.5,3")) == 3
    assert units_in(CLEAN + "Total,30,1")["Total"].capacity == 30
    assert "'Total' is not the sum of the rows above" in caplog.text


def test_sections_with_headings_and_subtotals():
    sections = "unit,capacity,duration\nCoal:\nA,1,1\nB,2,1\nCoal total,3,2\n\n"
    sections += "Gas\nC,4,1\nSubtotal,4,1\nTotal,7,3"
    assert [*units_in(sections)] == ["A", "B", "C"]


def test_what_may_drop_a_constraint_is_a_warning_and_all_else_a_note(caplog):
    caplog.set_level(logging.INFO, "islands")
    units_in(
        "Generator,capacity,duration,earlist,Latest finish,fuel\n"
        "A,0.30000000000000004,1,2,2,gas\nB,0.1234567,1"
    )
    said = {
        (each.levelname, each.getMessage().partition(": ")[2].partition("?")[0])
        for each in caplog.records
    }
    assert said == {
        ("INFO", "reading 'Generator' as unit"),
        ("WARNING", "is the column 'earlist' meant to be 'earliest'"),
        (
            "WARNING",
            "not read, so any rule in it may be broken: units.earlist, units.Latest finish. "
            "'islands inspect' says why, and how to use or leave out each",
        ),
        ("WARNING", "0.1234567 is read as 0.123457, and any others like it, to six decimals"),
    }


def test_a_column_can_be_chosen_or_left_out():
    content = "unit,capacity,PMax MW,duration,latest\nA,1,2,1,1"
    unit = units_in(content, columns={"Units.Capacity": "pmax mw", "units.latest": ""})["A"]
    assert (unit.capacity, unit.latest) == (2, None)


@pytest.mark.parametrize(
    ("reading", "message"),
    [
        ({"columns": {"capacity": "P"}}, "--column takes TABLE.COLUMN=HEADER"),
        ({"columns": {"unitz.capacity": "P"}}, "unknown table 'unitz': did you mean 'units'?"),
        ({"columns": {"units.capasity": "P"}}, "did you mean 'capacity'?"),
        ({"columns": {"units.latest": "P"}}, "--column names 'P', which is not there"),
        ({"sheets": {"units": "Fleet"}}, "--sheet names 'Fleet': found 'load.csv', 'units.csv'"),
        ({"decimal": "dot"}, "--decimal takes point or comma"),
        ({"encoding": "hex"}, "--encoding takes a name such as cp1250"),
    ],
)
def test_a_wrong_option_is_refused(reading, message):
    with refused(message):
        units_in(CLEAN, **reading)


def test_a_guessed_code_page_is_said_and_can_be_named(caplog):
    assert "Gyõr" in units_in(CLEAN.encode("cp1250"))
    assert "read as cp1252, with 'Gyõr': if that is wrong, give --encoding" in caplog.text
    assert "Győr" in units_in(CLEAN.encode("cp1250"), encoding="cp1250")


def test_two_sheets_that_could_be_the_table_need_a_choice_unless_one_is_hidden():
    book = {"2026": FLEET["units"], "2027": FLEET["units"][:2], "load": FLEET["load"]}
    with refused("both '2026' and '2027' hold 'units', and they differ: join them if both count"):
        read("maintenance", save_xlsx(book))
    assert len(read("maintenance", "plan.xlsx", sheets={"units": "2027"})[0].units) == 1
    assert len(read("maintenance", save_xlsx(book, hidden=["2027"]))[0].units) == 2


def test_a_missing_table_is_named_with_what_there_is():
    with refused("the table 'load' is missing, with the columns period, load: found 'Units'"):
        read("maintenance", save_xlsx({"Units": FLEET["units"]}))


def test_resources_may_be_named_like_synonyms_and_other_figures_are_no_resources():
    activities = "ID,Task,Duration,Predecessors,Cost,Time,Welders (people)\n1,dig,2,,90,1,3"
    texts = {"activities": activities, "resources": "resource,capacity\ntime,1\nwelders,4"}
    assert read("project", folder_of(texts))[0].network.activities[0][:3] == (
        "1",
        ((2, (1, 3)),),
        (),
    )


def test_a_stray_cell_far_away_is_refused_only_in_a_sheet_that_counts():
    for name in ("scratch", "operations"):
        with xlsxwriter.Workbook(f"{name}.xlsx") as book:
            sheets = {each: book.add_worksheet(each) for each in ("operations", "scratch")}
            for row, cells in enumerate(rows_of("job,machine,duration\nA,saw,1")):
                sheets["operations"].write_row(row, 0, cells)
            sheets[name].write("CQ1000000", "x")
    assert len(read("nowait", "scratch.xlsx")[0].jobs) == 1
    with refused("sheet 'operations': its cells reach to row 1,000,000 and column CQ"):
        read("nowait", "operations.xlsx")


def test_a_unit_in_a_format_does_no_harm_where_no_unit_counts():
    with xlsxwriter.Workbook("plan.xlsx") as book:
        sheet, hours = book.add_worksheet(), book.add_format({"num_format": '0 "h"'})
        sheet.write_row(0, 0, ["activity", "duration", "predecessors", "Fitters"])
        sheet.write_row(1, 0, ["dig", 2])
        sheet.write(1, 3, 8, hours)
        book.add_worksheet("resources").write_column(0, 0, ["resource", "Fitters"])
    assert read("levelling", "plan.xlsx")[0].modes == [(2, (8,))]


def test_a_workbook_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(package, "LARGEST_UNPACKED", 10**6)
    with zipfile.ZipFile(save_xlsx(FLEET), "a", zipfile.ZIP_DEFLATED) as file:
        file.writestr("xl/worksheets/sheet9.xml", b" " * 2 * 10**6)
    with refused("it unpacks to 2 MB, over the limit of 1 MB"):
        read("maintenance", "plan.xlsx")
