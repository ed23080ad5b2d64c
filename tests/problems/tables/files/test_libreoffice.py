"""Files that LibreOffice Calc saved are read as a planner sees them."""

from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from problems.core.errors import InputError
from problems.tables.files.sheet import is_error
from problems.tables.files.workbooks.book import Workbook
from tests.problems.tables.books import read, save_csv, save_xlsx
from tests.problems.tables.styled_books import Cell, ods_xml, write_xlsx
from tests.support.command import run
from tests.support.libreoffice import import_csv, require_libreoffice, save_in_every_format

pytestmark = pytest.mark.long  # LibreOffice is slow to start

every_workbook = pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
every_format = pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "csv"])

TEXTS = [
    (Cell("Gear", comment="rush\norder"), "Gear"),
    (Cell("", comment="still open"), ""),
    (Cell(5, comment="a guess"), 5),
    (Cell("Gear", text_box="Draft"), "Gear"),
    (Cell(("Gear ", "12", " b")), "Gear 12 b"),
    (Cell("Gear\n12"), "Gear\n12"),
    (Cell("Gear    12"), "Gear    12"),
    (Cell("Gear\t12"), "Gear\t12"),
    (Cell("Drawing 4", link="http://localhost/4"), "Drawing 4"),
    (Cell('R&D <"Łódź"> 東京'), 'R&D <"Łódź"> 東京'),
    (Cell("007"), "007"),
    (Cell("90", '0 "min"'), "90"),
]
NUMBERS = [
    (Cell(0.125, "0%"), Decimal("0.125")),
    (Cell(1200.5, "[$€-407] #,##0.00"), Decimal("1200.5")),
    (Cell(40, '0 "EUR"'), 40),
    (Cell(-30, "#,##0;[Red](#,##0)"), -30),
    (Cell(1.26, "0.0"), Decimal("1.26")),
    (Cell(1.5, "# ?/?"), Decimal("1.5")),
    (Cell(12345, "0.00E+00"), 12345),
    (Cell(10, '"Op "000'), 10),
    (Cell(4, '0 "shifts"'), 4),
    (Cell(7.5, "000"), Decimal("7.5")),
    (Cell(True), "TRUE"),
    (Cell(False), "FALSE"),
]
UNITS = [
    (Cell(90, '0 "min"'), "90 min"),
    (Cell(-90, '0 "min"'), "-90 min"),
    (Cell(1.26, '0.0 "h"'), "1.26 h"),
    (Cell(1.125, '0.0 "h"'), "1.1250 h"),
    (Cell(2, r"0\ \h"), "2 h"),
    (Cell(5, 'General" h"'), "5 h"),
    (Cell(1, '[=1]0" day";0" days"'), "1 day"),
    (Cell(3, '[=1]0" day";0" days"'), "3 days"),
    (Cell(1200, '#,##0 "MW"'), "1200 MW"),
    (Cell(1500, '0.0, "MW"'), "1.5 MW"),
]
HOURS = [0, 1.5, 23.75, 24, 36, 48, 1416, 1440, 1464, 1470, 9600, 100_000]
TIMES = [
    *(
        (Cell(hours / 24, code), f"{int(hours)}:{int(hours % 1 * 60):02}:00")
        for code in ("h:mm", "[h]:mm", "hh:mm:ss", 20, 46)
        for hours in HOURS
    ),
    (Cell(-1.5 / 24, "[h]:mm"), "-1:30:00"),
    (Cell(-1.5 / 24, "h:mm"), "-1:30:00"),
    (Cell(1.5 / 24, "[mm]"), "1:30:00"),
    (Cell(90.5 / 86400, "mm:ss.0"), "0:01:30.500"),
    (Cell(0.75, "h:mm AM/PM"), "18:00:00"),
    (Cell(1, 'd "d" h:mm'), "24:00:00"),
    (Cell(61.25, "yyyy-mm-dd hh:mm"), "1470:00:00"),
]
MORNING = datetime(2027, 3, 1, 6)
DATES = [
    *((Cell(date(2027, 3, 1), code), "2027-03-01") for code in (14, "dd.mm.yyyy", "mmm yy", 22)),
    *((Cell(MORNING, code), "2027-03-01 06:00") for code in (22, "yyyy-mm-dd", "h:mm")),
    (Cell(MORNING - timedelta(microseconds=100), 22), "2027-03-01 06:00"),
]
FORMULAS = [
    (Cell("=2*3"), 6),
    (Cell("=0.1+0.2"), Decimal("0.3")),
    (Cell("=2*45", '0 "min"'), "90 min"),
    (Cell("=0.5+0.5", "h:mm"), "24:00:00"),
    (Cell("=DATE(2027,3,1)", "yyyy-mm-dd"), "2027-03-01"),
    (Cell('="Gear"&CHAR(10)&12'), "Gear\n12"),
    (Cell('=""'), ""),
    (Cell("=1=1"), "TRUE"),
]
CELLS = {
    "texts": TEXTS,
    "numbers": NUMBERS,
    "units": UNITS,
    "times": TIMES,
    "dates": DATES,
    "formulas": FORMULAS,
}
ERRORS = ["=1/0", "=NA()", '=1+"a"', "=SQRT(-1)", "=NOSUCH(1)", Cell("=1/0", "h:mm")]

GEAR = Cell(("Gear  ", "12", "\nleft"), comment="rush order", rows=2)
SHOP = [
    [Cell(("Week ", "9"), columns=3, comment="draft")],
    [],
    [Cell("Job", rows=2), Cell("Operation", columns=2, comment="in order")],
    ["", "Machine", "Duration"],
    [GEAR, "Saw", Cell(90, '0 "min"')],
    ["", Cell("Drill", rows=2, link="http://localhost/drill"), Cell(1.5, '0.0 "h"')],
    [Cell(7, "000", rows=2), "", Cell(1.5, "[h]:mm")],
    ["", "Saw", Cell("=C5/2", '0 "min"', comment="half of the gear's")],
]
FLEET = {
    "units": [
        ["Unit", "Capacity", "Duration", "Earliest"],
        [
            "North",
            Cell(0.4, '0.0 "GW"'),
            Cell(14, '0 "days"'),
            Cell(date(2027, 1, 11), "d mmm yyyy"),
        ],
        ["South", Cell(150, '0 "MW"'), Cell(7, '0 "days"'), '=""'],
    ],
    "load": [
        ["Period", "Load (MW)"],
        *([Cell(date(2027, 1, day), "yyyy-mm-dd"), 100 + day] for day in (4, 11, 18, 25)),
    ],
}
PLAIN_FLEET = {
    "units": [
        ["unit", "capacity", "duration", "earliest"],
        ["North", 400, 2, "2027-01-11"],
        ["South", 150, 1, ""],
    ],
    "load": [["period", "load"], *([f"2027-01-{day:02}", 100 + day] for day in (4, 11, 18, 25))],
}
MERGES = {
    "hiding": [["a", Cell("top", rows=2, columns=2), "hidden"], ["b", "hidden", 9, "c"]],
    "tall": [[Cell("a", rows=2), Cell(1, rows=2)], [], ["b", 2]],
    "typed": [
        ["a", Cell(1, "h:mm", rows=2), Cell(MORNING, 22, rows=2), Cell("=NA()", rows=2)],
        ["b"],
    ],
}
NATIVE = (
    '<table:table-row table:number-rows-repeated="2"><table:table-cell/>'
    '<table:table-cell office:value-type="boolean" office:boolean-value="true"/>'
    '<table:table-cell office:value-type="float" office:value="4" '
    'table:number-columns-repeated="2"/><table:table-cell office:value-type="string">'
    '<text:p>a<text:s text:c="3"/>b</text:p><text:p>c</text:p></table:table-cell></table:table-row>'
)
NAMES = ["007", "1.10", "=1+1", "-A1", "@home", "Łódź, 東京", 'a "b"', "Gear\n12"]
NAMES_THAT_CSV_LOSES = ["1E3", "2027-03-01", "50%", "true", "12345678901234567890"]


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    require_libreoffice()
    folder = tmp_path_factory.mktemp("sources")
    cells = {name: [["x", cell] for cell, _ in pairs] for name, pairs in CELLS.items()}
    write_xlsx(folder / "cells.xlsx", cells | MERGES | {"errors": [[each] for each in ERRORS]})
    write_xlsx(folder / "cells1904.xlsx", cells, date_1904=True)
    write_xlsx(folder / "shop.xlsx", {"operations": SHOP})
    write_xlsx(folder / "fleet.xlsx", FLEET)
    write_xlsx(folder / "fleet1904.xlsx", FLEET, date_1904=True)
    units = [FLEET["units"][0], ["North", 400, 2, "=NA()"]]
    write_xlsx(folder / "broken.xlsx", FLEET | {"units": units})
    header = ["Job", "Machine", "Duration"]
    years = {"Now": [header, ["A", "Saw", 1]], "Old": [header, ["B", "Saw", 2]]}
    write_xlsx(folder / "hidden.xlsx", years, hidden=["Old"])
    (folder / "native.fods").write_text(ods_xml(NATIVE, root="document"))
    return folder


@pytest.fixture(scope="module")
def saved(sources, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    save_in_every_format(sorted(sources.iterdir()), folder)
    return lambda stem, kind: folder / kind / f"{stem}.{kind}"


def rows_in(path, sheet):
    return Workbook(path.read_bytes(), path.name).sheet(sheet).rows


@every_workbook
@pytest.mark.parametrize("stem", ["cells", "cells1904"])
@pytest.mark.parametrize("sheet", CELLS)
def test_each_cell_has_its_value(saved, kind, stem, sheet):
    values = [value for _, value in rows_in(saved(stem, kind), sheet)]
    assert values == [value for _, value in CELLS[sheet]]


@every_workbook
def test_every_error_is_read_as_one_even_alone_in_its_row(saved, kind):
    found = [is_error(cell) for (cell,) in rows_in(saved("cells", kind), "errors")]
    assert found == [True] * len(ERRORS)


@every_format
def test_an_error_in_an_optional_column_is_refused(saved, kind):
    with pytest.raises(InputError, match=r"row 2, column 'Earliest': .* found the error #"):
        read("maintenance", saved("broken", kind))


@every_workbook
def test_what_a_merged_cell_hides_is_not_read(saved, kind):
    assert rows_in(saved("cells", kind), "hiding") == [["a", "top", "", ""], ["b", "top", "", "c"]]


@every_workbook
def test_a_row_of_merged_cells_counts_once(saved, kind):
    assert rows_in(saved("cells", kind), "tall") == [["a", 1], ["b", 2]]


@every_workbook
def test_a_merged_time_date_or_error_counts_in_each_row(saved, kind):
    first, second = rows_in(saved("cells", kind), "typed")
    assert second[1:3] == ["24:00:00", "2027-03-01 06:00"]
    assert is_error(second[3])
    assert first[1:] == second[1:]


@every_workbook
def test_repeated_rows_and_cells_are_all_read(saved, kind):
    rows = rows_in(saved("native", kind), "cells")
    assert [row[1:] for row in rows] == [[4, 4, "a   b\nc"]] * 2


@every_workbook
def test_a_shop_with_merged_headers_comments_and_units_in_its_formats(saved, kind):
    instance, _ = read("nowait", saved("shop", kind))
    assert {job.name: job.route for job in instance.jobs} == {
        "Gear  12\nleft": (("Saw", 90), ("Drill", 90)),
        "007": (("Drill", 36 * 60), ("Saw", 45)),
    }


@every_format
@pytest.mark.parametrize("stem", ["fleet", "fleet1904"])
def test_a_fleet_with_dates_and_units_in_its_formats(saved, kind, stem):
    assert read("maintenance", saved(stem, kind)) == read("maintenance", save_csv(PLAIN_FLEET))


@every_workbook
def test_a_hidden_sheet_is_read_only_when_it_is_named(saved, kind):
    path = saved("hidden", kind)
    assert [job.name for job in read("nowait", path)[0].jobs] == ["A"]
    assert [job.name for job in read("nowait", path, sheets={"operations": "Old"})[0].jobs] == ["B"]


@pytest.fixture(scope="module")
def schedules(tmp_path_factory):
    """A folder with instances, and with their schedules as Calc saved them again."""
    require_libreoffice()
    folder = tmp_path_factory.mktemp("schedules")
    copies = []
    for suffix, names in (("xlsx", NAMES + NAMES_THAT_CSV_LOSES), ("csv", NAMES)):
        units = [["unit", "capacity", "duration"], *([name, 100.5, 1] for name in names)]
        instance = save_xlsx(PLAIN_FLEET | {"units": units}, folder / f"from_{suffix}.xlsx")
        out = folder / f"run_{suffix}"
        solved = run("solve", "maintenance", instance, "--epochs", 1, "--workers", 1, "--out", out)
        assert solved.returncode == 0, solved.stderr
        copy = (out / f"schedule.{suffix}").rename(out / f"from_{suffix}.{suffix}")
        copies.append(import_csv(copy, folder) if suffix == "csv" else copy)
    save_in_every_format(copies, folder)
    return folder


@every_format
@pytest.mark.parametrize("ours", ["xlsx", "csv"])
def test_a_schedule_that_calc_saved_again_passes_the_check(schedules, ours, kind):
    path = schedules / kind / f"from_{ours}.{kind}"
    sheet = "schedule" if ours == "xlsx" else "from_csv"
    plan = path / f"{sheet}.csv" if kind == "csv" else path
    checked = run("check", "maintenance", schedules / f"from_{ours}.xlsx", plan)
    assert checked.returncode == 0, checked.stdout + checked.stderr
    assert "feasible: reserve" in checked.stdout


@every_workbook
def test_names_in_our_workbook_stay_text(schedules, kind):
    _, *rows = rows_in(schedules / kind / f"from_xlsx.{kind}", "schedule")
    assert {row[0] for row in rows} == {*NAMES, *NAMES_THAT_CSV_LOSES}


@every_workbook
def test_calc_runs_no_name_in_our_csv_as_a_formula(schedules, kind):
    _, *rows = rows_in(schedules / kind / f"from_csv.{kind}", "from_csv")
    assert {"'=1+1", "'-A1", "'@home", "Łódź, 東京"} <= {row[0] for row in rows}
