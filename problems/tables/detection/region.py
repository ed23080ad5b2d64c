"""Locates a table in its sheet: under titles, and perhaps beside or below another table."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from problems.tables.detection.content import is_date
from problems.tables.detection.headers import Headers
from problems.tables.files.sheet import Sheet, Value
from problems.tables.names import loose
from problems.tables.table import text_of

_TITLE_ROWS, _NEAR_ROWS = 40, 3
_MOST_TRIED = 400


class Region(NamedTuple):
    sheet: Sheet
    header: int
    """The index of the header among the sheet's rows, or −1 if the table has none."""
    block: range
    """The run of columns, without a gap in the header, that holds the required columns."""

    @property
    def texts(self) -> list[str]:
        return [*map(text_of, self.sheet.rows[self.header])]

    @property
    def captions(self) -> list[str]:
        """The corner of the header and the titles above it, which may say what a matrix holds."""
        titles = (cell for row in self.sheet.rows[: self.header] for cell in row if cell != "")
        return [*self.texts[self.block.start :][:1], *map(text_of, titles)]

    @property
    def titles(self) -> list[str]:
        """The cells that stand alone in their rows, just above the header."""
        rows = self.sheet.rows[max(self.header - _NEAR_ROWS, 0) : max(self.header, 0)]
        return [text_of(cell) for row in rows if _filled(row) == 1 for cell in row if cell != ""]

    def columns(self) -> list[tuple[str, list[str]]]:
        """Each header of the block, with the cells under it."""
        texts, rows = self.texts, self.sheet.rows[self.header + 1 :]
        return [
            (texts[at], [text_of(row[at]) if at < len(row) else "" for row in rows])
            for at in self.block
            if at < len(texts)
        ]

    def is_beside(self, other: "Region") -> bool:
        return self.block.stop <= other.block.start or other.block.stop <= self.block.start

    def is_apart(self, other: "Region") -> bool:
        """A header that is repeated further down starts no other table."""
        return self.sheet is not other.sheet or self.texts != other.texts or self.is_beside(other)

    def extent(self, others: Sequence["Region"]) -> tuple[range, list[int]]:
        """The rows and the columns that the other tables leave to this one."""
        sharing = [other for other in others if other.sheet is self.sheet and other is not self]
        beside = [other.block for other in sharing if self.is_beside(other)]
        stacked = [other.header for other in sharing if not self.is_beside(other)]
        end = min((row for row in stacked if row > self.header), default=len(self.sheet.rows))
        width = max(map(len, self.sheet.rows[max(self.header, 0) : end]))
        columns = [at for at in range(width) if not any(at in block for block in beside)]
        return range(self.header + 1, end), columns


def locate(
    sheet: Sheet, headers: Headers, is_free: Callable[[Region], bool] = lambda _: True
) -> Region | None:
    """Find the first free header with all required columns, and with cells that suit the layout."""
    spec = headers.spec
    region = next(filter(is_free, _by_header(sheet, headers)), None)
    if region is None and spec.is_matrix and spec.optional:
        square = _square(sheet)
        region = square if square and is_free(square) else None
    return region if region and (not spec.fits or spec.fits(region.columns())) else None


def _square(sheet: Sheet) -> Region | None:
    """A matrix with anything in its corner, whose headers come again in its first column.

    Only titles may stand above it, since a row of small numbers in any table could pass for one.
    """
    for index, row in enumerate(sheet.rows[:_TITLE_ROWS]):
        below = sheet.rows[index + 1 :]
        first = next((at for at, cell in enumerate(below[0]) if cell != ""), 0) if below else 0
        headings = {loose(text_of(cell)) for cell in row[first + 1 :] if cell != ""}
        if len(headings) > 1:
            names = {loose(text_of(each[first])) for each in below if first < len(each)}
            is_square = 3 * len(headings & names) >= 2 * max(len(headings), len(names))
            return Region(sheet, index, range(first, len(row))) if is_square else None
    return None


def _by_header(sheet: Sheet, headers: Headers) -> Iterator[Region]:
    least = min(2, max(map(len, sheet.rows[:_TITLE_ROWS]), default=0))
    for index in islice(_likely_headers(sheet), _MOST_TRIED):
        texts = [*map(text_of, sheet.rows[index])]
        if _filled(texts) >= least and headers.are_in(texts):
            blocks = list(_blocks(texts))
            fitting = (each for each in blocks if headers.are_in(texts[each.start : each.stop]))
            yield Region(sheet, index, next(fitting, range(blocks[0].start, blocks[-1].stop)))


def best_guess(sheet: Sheet, headers: Headers) -> Region:
    """For a sheet that has to hold the table, find the row that is most like its header."""
    rows = sheet.rows[:_TITLE_ROWS]
    widest = max(map(_filled, rows))
    wide = [at for at, row in enumerate(rows) if _filled(row) >= min(max(widest / 2, 2), widest)]
    is_list_of_days = headers.spec.name == "holidays" and is_date(text_of(rows[0][0]))
    if headers.spec.name == "settings" or is_list_of_days:  # These need no header.
        return Region(sheet, -1, range(max(map(len, rows))))
    if headers.spec.is_matrix:  # A matrix's corner may be empty.
        index = (
            next(at for at in wide if _filled(rows[at]) >= widest - 1) if widest > 2 else wide[0]
        )
    else:
        index = max(wide, key=lambda at: headers.count([*map(text_of, rows[at])]))
    return Region(sheet, index, range(len(rows[index])))


def _likely_headers(sheet: Sheet) -> Iterator[int]:
    """The indices of the sheet's first rows, and of the first few after each empty row."""
    reach = _TITLE_ROWS
    for index in range(len(sheet.rows)):
        if sheet.follows_gap(index):
            reach = max(reach, index + 3)
        if index < reach:
            yield index


def _blocks(texts: Sequence[str]) -> Iterator[range]:
    for is_filled, group in groupby(range(len(texts)), lambda at: bool(texts[at])):
        if is_filled:
            places = list(group)
            yield range(places[0], places[-1] + 1)


def _filled(row: Sequence[Value]) -> int:
    return len(row) - row.count("")
