"""The sheets of an xlsx or xls file.

`calamine` returns an error cell as an empty one, which would silently drop a constraint, and turns
a time of 24 hours or more into a date. It also allocates the whole rectangle up to a sheet's
farthest cell. So a module for each format checks the sheet and corrects such cells.
"""

from collections.abc import Iterable
from functools import lru_cache
from io import BytesIO
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from problems.tables.files.sheet import Midnight, Value, is_filled, value_of
from problems.tables.files.workbooks import xlsx
from problems.tables.files.workbooks.cells import Cells, Merge
from problems.tables.files.workbooks.package import Package, check_reach
from problems.tables.files.workbooks.xls import XlsRecords


class XlsxBook:
    def __init__(self, package: Package) -> None:
        self._package, self._book = package, _opened(package.content)
        self.is_visible = _visibility(self._book)

    def cells(self, name: str, source: str) -> Cells:
        part = xlsx.part_of(self._package, name)
        content = self._package.read(part)
        mended = xlsx.mended(content, self._package, source)
        book = self._book if mended == content else _opened(self._package.replacing(part, mended))
        return _cells(book, name, xlsx.corrections(mended, self._package), source)


class XlsBook:
    def __init__(self, content: bytes) -> None:
        self._book = _opened(content)
        self._records = XlsRecords(content)
        self.is_visible = _visibility(self._book)

    def cells(self, name: str, source: str) -> Cells:
        corrections = self._records.corrections(self._book.sheet_names.index(name))
        return _cells(self._book, name, corrections, source)


def _opened(content: bytes) -> CalamineWorkbook:
    return CalamineWorkbook.from_filelike(BytesIO(content))


def _visibility(book: CalamineWorkbook) -> dict[str, bool]:
    return {
        sheet.name: sheet.visible == SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }


def _cells(
    book: CalamineWorkbook, name: str, corrections: Iterable[tuple[int, int, Value]], source: str
) -> Cells:
    sheet, cells = book.get_sheet_by_name(name), Cells()
    if sheet.start is None:
        return cells
    top, left = sheet.start
    margin: list[Value] = [""] * left
    rows: list[list[Any]] = sheet.to_python()
    read = lru_cache(maxsize=None, typed=True)(value_of)
    for at, row in enumerate(rows, start=top):
        if is_filled(row):
            cells.rows[at] = [*margin, *map(read, row)]
    for at, column, value in corrections:
        check_reach(at + 1, column + 1, source)
        if not isinstance(value, Midnight):
            cells.put(at, column, value)
        elif isinstance(day := cells.rows[at][column], str):
            cells.put(at, column, Midnight(day))
    for (first, start), (last, end) in sheet.merged_cell_ranges or ():
        cells.merges.append(Merge(range(first, last + 1), range(start, end + 1)))
    return cells
