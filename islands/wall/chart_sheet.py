"""Draws a wall chart in a worksheet: a table on the left, and bars of coloured cells beside it."""

from datetime import date, datetime
from decimal import Decimal

from islands.wall.chart import KINDS, Row, WallChart
from islands.wall.grid import RULE, SOFT, TOP, Grid
from islands.wall.lists import with_unit
from problems.tables.files.workbooks.export import HEADER, Sheet, Style, alignment
from problems.tables.table import Cell, Table, text_of

MOST_LEVELS = 7
"""A spreadsheet's outline is no deeper than this."""
LATE: Style = {"font_color": KINDS["late"].colour}

_WIDEST, _LETTER, _WIDEST_ON_A4 = 50, 7, 1300  # in letters, and then in pixels
_A3, _A4 = 8, 9
_LINE: Style = {**RULE, "valign": "vcenter"}


def write_chart(sheet: Sheet, chart: WallChart, heading: tuple[str, str]) -> None:
    """`heading` has a title, and a line about the run."""
    table, page = _table(chart), sheet.page
    grid = Grid(sheet, chart, len(table.header))
    sheet.write(0, 0, heading[0], {"bold": True, "font_size": 16})
    sheet.write(1, 0, heading[1], {"font_color": SOFT})
    for at in range(TOP - 2):  # a style of their own keeps the columns' shading out of these rows
        page.set_row(at, None if at else 24, sheet.format({"valign": "vcenter"}))
    width = _LETTER * _write_table(sheet, chart, table) + grid.width
    grid.write_scale()
    grid.write_legend()
    for at, row in enumerate(chart.rows, start=TOP):
        page.set_row(at, 17, None, {"level": min(row.line.level, MOST_LEVELS)})
        grid.write_bar(at, row)
    page.outline_settings(symbols_below=False)
    page.freeze_panes(TOP, 2 if chart.names else 1)
    page.hide_gridlines(2)
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    page.print_area(0, 0, TOP + len(chart.rows) - 1, grid.last_column)
    sheet.set_up_printing(TOP, is_landscape=True, paper=_A3 if width > _WIDEST_ON_A4 else _A4)


def _table(chart: WallChart) -> Table:
    outline = chart.outline
    header = (
        *(outline.noun, "name", outline.doer, "from", "until", with_unit("length", chart)),
        *("due", "late by", "moved by", "remarks"),
    )
    return Table(header, [_cells(chart, row) for row in chart.rows]).without_empty_columns()


def _cells(chart: WallChart, row: Row) -> list[Cell]:
    line = row.line
    cells: list[Cell] = [row.label, row.name or None, row.who or None]
    cells += [*chart.scale.cells(line.start, line.end), line.end - line.start, chart.due(row)]
    return [*cells, line.lateness or None, row.shift or None, ", ".join(row.remarks) or None]


def _write_table(sheet: Sheet, chart: WallChart, table: Table) -> float:
    """Write the columns on the left, and return their width."""
    indented, total = int(bool(chart.names) and chart.outline.is_main), 0.0
    for column, name in enumerate(table.header):
        cells = [row[column] for row in table.rows]
        side = {**alignment(cells), "font_size": 10}
        side["indent"] = margin = int(side["align"] == "right")
        sheet.page.merge_range(TOP - 2, column, TOP - 1, column, "", sheet.format(HEADER))
        sheet.write(TOP - 2, column, name, {**HEADER, **side, "text_wrap": True})
        width = max(map(len, name.split())) + margin
        for at, (row, cell) in enumerate(zip(chart.rows, cells, strict=True), start=TOP):
            indent = margin + min(row.line.level, MOST_LEVELS) * (column == indented)
            style = {**_LINE, **side, "bold": row.line.is_summary, "indent": indent}
            style |= {**(LATE if row.line.lateness else {}), **_number_format(name, cell)}
            sheet.write(at, column, cell, style)
            width = max(width, (16 if isinstance(cell, date) else len(text_of(cell))) + indent)
        sheet.page.set_column(column, column, min(width, _WIDEST) + 1.5)
        total += min(width, _WIDEST) + 1.5
    return total


def _number_format(name: str, cell: Cell) -> Style:
    if isinstance(cell, date):  # the scale has the year of a time of day
        return {"num_format": "ddd d mmm hh:mm" if isinstance(cell, datetime) else "ddd d mmm yyyy"}
    if name == "moved by" and isinstance(cell, int | Decimal):
        return {"num_format": "+0.0#;-0.0#" if cell % 1 else "+0;-0"}
    return {}
