"""Draws a wall chart in a worksheet: a table on the left, and bars of coloured cells beside it."""

from bisect import bisect_left, bisect_right
from datetime import date, datetime
from itertools import groupby

from islands.wall.chart import KINDS, Row, WallChart
from islands.wall.lists import with_unit
from islands.wall.scales import Span
from problems.tables.files.workbooks.export import HEADER, Sheet, Style, alignment
from problems.tables.table import Cell, Table, text_of

MOST_LEVELS = 7
"""A spreadsheet's outline is no deeper than this."""
LATE: Style = {"font_color": KINDS["late"].colour}

_TOP = 5  # the rows above the first line: title, heading, legend, and two for the scale
_MOST_DIVISIONS = 92
_DIVISION_WIDTH, _WIDEST, _WIDEST_ON_A4 = 2.0, 50, 170  # in characters
_A3, _A4 = 8, 9
_OFF, _FLOAT, _GRID, _SOFT = "#e3e7eb", "#dcebf7", "#d5dbe1", "#586775"
_MILESTONE, _DUE = "◆", "▼"
_LINE: Style = {"bottom": 1, "bottom_color": _GRID, "font_size": 10, "valign": "vcenter"}


def write_chart(sheet: Sheet, chart: WallChart, heading: tuple[str, str]) -> None:
    """`heading` has a title, and a line about the run."""
    table, page = _table(chart), sheet.page
    grid = _Grid(sheet, chart, len(table.header))
    sheet.write(0, 0, heading[0], {"bold": True, "font_size": 16})
    sheet.write(1, 0, heading[1], {"font_color": _SOFT})
    width = _write_table(sheet, chart, table) + grid.write_scale()
    grid.write_legend()
    for at, row in enumerate(chart.rows, start=_TOP):
        page.set_row(at, 17, None, {"level": min(row.line.level, MOST_LEVELS)})
        grid.write_bar(at, row)
    page.outline_settings(symbols_below=False)
    page.freeze_panes(_TOP, 2 if chart.names else 1)
    page.hide_gridlines(2)
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    page.print_area(0, 0, _TOP + len(chart.rows) - 1, grid.last_column)
    sheet.set_up_printing(_TOP, is_landscape=True, paper=_A3 if width > _WIDEST_ON_A4 else _A4)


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
        sheet.page.merge_range(_TOP - 2, column, _TOP - 1, column, "", sheet.format(HEADER))
        sheet.write(_TOP - 2, column, name, {**HEADER, **side, "text_wrap": True})
        width = max(map(len, name.split())) + margin
        for at, (row, cell) in enumerate(zip(chart.rows, cells, strict=True), start=_TOP):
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
    return {"num_format": "+General;-General"} if name == "moved by" else {}


class _Grid:
    """The cells to the right of the table, with a column for each division of the time."""

    def __init__(self, sheet: Sheet, chart: WallChart, first_column: int) -> None:
        self._sheet, self._chart, self._first = sheet, chart, first_column
        self._divisions = divisions = chart.scale.divisions(*chart.extent, _MOST_DIVISIONS)
        self._lefts, self._rights = (
            [each.left for each in divisions],
            [each.right for each in divisions],
        )
        pauses = chart.scale.pauses(divisions[0].left, divisions[-1].right)
        self._off = {
            at
            for at, each in enumerate(divisions)
            if any(left <= each.left and each.right <= right for left, right in pauses)
        }
        self._edges: dict[int, Style] = {}
        for at in range(1, len(divisions)):
            if divisions[at].heading != divisions[at - 1].heading:
                self._edges[at] = {"left": 1, "left_color": _GRID}
        if chart.frozen_until is not None:
            at = bisect_left(self._lefts, chart.scale.place(chart.frozen_until))
            self._edges[at] = {"left": 2, "left_color": KINDS["summary"].colour}
        self.last_column = first_column + len(divisions) - 1

    def write_scale(self) -> float:
        """Write two rows of headings, give each column its background, and return their width."""
        sheet, at = self._sheet, self._first
        small = {**HEADER, "bold": False, "font_size": 8, "align": "center"}
        longest = max(len(each.label) for each in self._divisions)
        if longest > 2:
            small["rotation"] = 90
            sheet.page.set_row(_TOP - 1, 6 + 5 * min(longest, 20))
        for heading, alike in groupby(self._divisions, lambda each: each.heading):
            count, style = (
                len([*alike]),
                {**HEADER, "font_size": 9, "left": 1, "bottom": 0, "align": "left"},
            )
            if count > 1:
                sheet.page.merge_range(
                    _TOP - 2, at, _TOP - 2, at + count - 1, "", sheet.format(style)
                )
            sheet.write(_TOP - 2, at, _shortened(heading, count), style)
            at += count
        for at, division in enumerate(self._divisions):
            column = self._first + at
            sheet.write(_TOP - 1, column, division.label, small)
            sheet.page.set_column(column, column, _DIVISION_WIDTH, sheet.format(self._ground(at)))
        for row in range(_TOP - 2):
            sheet.page.set_row(row, None if row else 24, sheet.format({"valign": "vcenter"}))
        return _DIVISION_WIDTH * len(self._divisions)

    def write_legend(self) -> None:
        rows, soft = self._chart.rows, self._sheet.format({"font_color": _SOFT, "font_size": 9})
        kinds = {row.kind for row in rows}
        entries = [("■", kind.colour, kind.words) for name, kind in KINDS.items() if name in kinds]
        entries += [("■", _FLOAT, "room to move")] * any(row.line.window for row in rows)
        entries += [("■", _OFF, "time off")] * bool(self._off)
        entries += [(_MILESTONE, _SOFT, "milestone")] * any(
            row.line.start == row.line.end for row in rows
        )
        entries += [(_DUE, _SOFT, "due")] * any(row.line.due is not None for row in rows)
        entries += [("┃", _SOFT, "frozen until here")] * (self._chart.frozen_until is not None)
        parts = []
        for sign, colour, words in entries:
            parts += [self._sheet.format({"font_color": colour}), sign, soft, f" {words}     "]
        self._sheet.page.write_rich_string(2, 0, *parts)

    def write_bar(self, at: int, row: Row) -> None:
        line, scale, colour = row.line, self._chart.scale, KINDS[row.kind].colour
        fills = dict.fromkeys(
            self._covered(scale.span(*line.window)) if line.window else (), _FLOAT
        )
        covered, signs = self._covered(scale.span(line.start, line.end)), {}
        if (
            line.due is not None
            and self._lefts[0] <= (due := scale.place(line.due, end=True)) <= self._rights[-1]
        ):
            signs[self._covered((due, due))[0]] = _DUE
        if line.start == line.end:
            signs[covered[0]] = _MILESTONE
        else:
            fills |= dict.fromkeys(covered, colour)
        for place in sorted(fills.keys() | signs.keys()):
            style = {**self._ground(place), "align": "center", "font_size": 9, "font_color": colour}
            if place in fills and (place not in self._off or line.is_summary):
                style |= {"bg_color": fills[place], "top": 2, "top_color": "white"}
                style |= {"bottom": 2, "bottom_color": "white"}
                style |= {"font_color": "white"} if fills[place] == colour else {}
            self._sheet.write(at, self._first + place, signs.get(place), style)

    def _covered(self, span: Span) -> range:
        """The divisions that a span touches. An instant belongs to the one that it ends."""
        last = min(bisect_left(self._rights, span[1]), len(self._rights) - 1)
        return range(min(bisect_right(self._rights, span[0]), last), last + 1)

    def _ground(self, at: int) -> Style:
        shade = {"bg_color": _OFF} if at in self._off else {}
        return {"bottom": 1, "bottom_color": _GRID, **shade, **self._edges.get(at, {})}


def _shortened(heading: str, columns: int) -> str:
    """The words of a heading that fit over so many columns."""
    words = heading.split()
    while words and len(" ".join(words)) > 3 * columns:
        words.pop()
    return " ".join(words)
