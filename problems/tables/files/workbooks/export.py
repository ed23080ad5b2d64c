"""Writes tables into an xlsx file, in which a user's text stays text."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from problems.tables.table import Cell, Table, text_of

Style = Mapping[str, Any]
"""The properties of a format in XlsxWriter."""

PLAIN: Style = {}
HEADER: Style = {"bold": True, "bottom": 1, "bg_color": "#e9ecef"}

_EXACT_DIGITS = 15
_WIDEST = 50
_FIRST_YEAR = 1901  # spreadsheets disagree about earlier dates
_A4 = 9


class Sheet:
    """A worksheet that takes the cells of our tables, and styles as plain dicts."""

    def __init__(self, book: Workbook, title: str) -> None:
        self.book, self.page = book, book.add_worksheet(title)
        self._formats: dict[object, Any] = {}

    def format(self, style: Style, **further: Any) -> Any:
        key = *style.items(), *further.items()
        if key not in self._formats:
            self._formats[key] = self.book.add_format({**further, **style})
        return self._formats[key]

    def write(self, row: int, column: int, cell: Cell, style: Style = PLAIN) -> None:
        """Names are text, whatever they look like. So is a number that a float would round."""
        page, shown = self.page, text_of(cell)
        if cell is None:
            page.write_blank(row, column, None, self.format(style) if style else None)
        elif isinstance(cell, date) and cell.year >= _FIRST_YEAR:
            form = "yyyy-mm-dd hh:mm" if isinstance(cell, datetime) else "yyyy-mm-dd"
            page.write_datetime(row, column, cell, self.format(style, num_format=form))
        elif shown.startswith("<r>"):  # XlsxWriter would take it for its own markup
            text = self.format(style, num_format="@")
            page.write_rich_string(row, column, shown[0], shown[1], shown[2:], text)
        elif isinstance(cell, bool):
            page.write_boolean(row, column, cell, self.format(style))
        elif isinstance(cell, str | date) or not _fits_a_float(shown):
            page.write_string(row, column, shown, self.format(style, num_format="@"))
        else:
            page.write_number(row, column, cell, self.format(style))

    def write_table(self, table: Table, styles: Sequence[Style] = ()) -> None:
        """Fill the sheet with a table that can be filtered and printed. Rows may have styles."""
        total = 0
        for column, name in enumerate(table.header):
            cells = [row[column] for row in table.rows]
            side = alignment(cells)
            self.write(0, column, name, {**HEADER, **side})
            for row, cell in enumerate(cells):
                self.write(row + 1, column, cell, {**styles[row], **side} if styles else side)
            width = min(max(len(name) + 3, *map(len, map(text_of, cells)), 0), _WIDEST) + 2
            self.page.set_column(column, column, width)
            total += width
        self.page.freeze_panes(1, 0)
        self.page.autofilter(0, 0, len(table.rows), len(table.header) - 1)
        self.set_up_printing(header_rows=1, is_landscape=total > 95)

    def set_up_printing(self, header_rows: int, *, is_landscape: bool, paper: int = _A4) -> None:
        """Fit the sheet to the paper's width, and repeat its header on each numbered page."""
        if is_landscape:
            self.page.set_landscape()
        self.page.set_paper(paper)
        self.page.set_margins(0.4, 0.4, 0.5, 0.6)
        self.page.fit_to_pages(1, 0)
        self.page.repeat_rows(0, header_rows - 1)
        self.page.set_footer("&L&A&RPage &P of &N")


def alignment(cells: Sequence[Cell]) -> Style:
    """Numbers stand on the right, and clear of the next column and of a filter's button."""
    has_numbers = any(isinstance(cell, int | Decimal) for cell in cells)
    return {"align": "right", "indent": 2} if has_numbers else {"align": "left"}


@contextmanager
def workbook_in(buffer: BytesIO) -> Iterator[Workbook]:
    with Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same table, the same bytes
        yield book


def format_xlsx(table: Table, title: str) -> bytes:
    with workbook_in(buffer := BytesIO()) as book:
        Sheet(book, title).write_table(table)
    return buffer.getvalue()


def _fits_a_float(number: str) -> bool:
    return len(number.replace(".", "")) <= _EXACT_DIGITS and "Infinity" not in number
