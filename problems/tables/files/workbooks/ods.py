"""The sheets of an ods file (OpenDocument), read from its XML."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from io import BytesIO
from xml.etree.ElementTree import Element, iterparse

from problems.tables.files.sheet import UNCALCULATED, Value, value_of
from problems.tables.files.workbooks.cells import Cells, Merge
from problems.tables.files.workbooks.number_formats import (
    LONGEST_DATED_DURATION,
    LONGEST_DURATION,
    read_by_text,
)
from problems.tables.files.workbooks.package import Package, check_reach

CONTENT = "content.xml"

_MANIFEST = "META-INF/manifest.xml"
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_PARAGRAPHS = (f"{_TEXT}p", f"{_TEXT}h")
_WHITESPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_MOST_SPACES = 1000
_AMOUNT = r"([0-9]+(?:\.[0-9]*)?)"
_DURATION = re.compile(
    rf"(-?)P(?:0+Y)?(?:0+M)?(?:{_AMOUNT}D)?(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?"
)


def is_encrypted(package: Package) -> bool:
    return _MANIFEST in package and b":encryption-data" in package.read(_MANIFEST)


class OdsBook:
    def __init__(self, package: Package) -> None:
        self.is_visible: dict[str, bool] = {}
        self._source = package.source
        self._sheets: dict[str, Cells] = {}
        self._hidden_styles: set[str] = set()
        self._day_zero = datetime(1899, 12, 30)
        self._read_number = lru_cache(maxsize=2**16)(read_by_text)
        self._read(package.read(CONTENT))

    def cells(self, name: str, source: str) -> Cells:
        return self._sheets[name]

    def _read(self, content: bytes) -> None:
        """Each row is dropped from the tree once it is read, so that large files fit in memory."""
        table, row_tag = f"{_TABLE}table", f"{_TABLE}table-row"
        name, row, width, depth = "", 0, 0, 0
        for event, element in iterparse(BytesIO(content), ("start", "end")):
            if element.tag == table:  # a drawing in a sheet may hold a table of its own
                depth += 1 if event == "start" else -1
                if event == "start" and depth == 1:
                    name, row, width = self._add_sheet(element), 0, 0
            elif event == "start":
                continue
            elif element.tag == row_tag and depth == 1:
                cells, repeats = self._sheets[name], _count(element, "number-rows-repeated")
                for columns, value in self._filled(element, row, cells):
                    width = max(width, columns.stop)
                    check_reach(row + repeats, width, f"{self._source}, sheet '{name}'")
                    values = cells.rows.setdefault(row, [])
                    values += [""] * (columns.start - len(values)) + [value] * len(columns)
                if row in cells.rows:
                    cells.rows |= {row + at: [*cells.rows[row]] for at in range(1, repeats)}
                row += repeats
                element.clear()
            elif element.tag == f"{_STYLE}style":
                if any(each.get(f"{_TABLE}display") == "false" for each in element):
                    self._hidden_styles.add(element.get(f"{_STYLE}name", ""))
            elif element.tag == f"{_TABLE}null-date":
                self._day_zero = _moment(element.get(f"{_TABLE}date-value", "1899-12-30"))

    def _add_sheet(self, table: Element) -> str:
        name = table.get(f"{_TABLE}name", f"Sheet{len(self._sheets) + 1}")
        self._sheets[name] = Cells()
        self.is_visible[name] = table.get(f"{_TABLE}style-name") not in self._hidden_styles
        return name

    def _filled(self, element: Element, row: int, cells: Cells) -> Iterator[tuple[range, Value]]:
        """The values of a row with their columns. Its merged cells are added to `cells`."""
        column = 0
        for cell in element:
            if cell.tag not in _CELLS:
                continue
            repeats = _count(cell, "number-columns-repeated")
            down, across = (
                _count(cell, "number-rows-spanned"),
                _count(cell, "number-columns-spanned"),
            )
            if down > 1 or across > 1:
                cells.merges.append(Merge(range(row, row + down), range(column, column + across)))
            if (value := self._value(cell)) != "":
                yield range(column, column + repeats), value
            column += repeats

    def _value(self, cell: Element) -> Value:
        """Only a cell's own paragraphs are its text: comments and drawings have theirs too."""
        paragraphs = [_text(child) for child in cell if child.tag in _PARAGRAPHS]
        shown, kind = "\n".join(paragraphs), cell.get(f"{_OFFICE}value-type")
        if cell.get(_CALC_TYPE) == "error":
            return shown or "#ERROR!"
        if kind is None and not paragraphs and cell.get(f"{_TABLE}formula"):
            return UNCALCULATED
        if kind in ("float", "percentage", "currency") and (stored := cell.get(f"{_OFFICE}value")):
            return self._read_number(float(stored), shown.strip())
        if kind == "date" and (stored := cell.get(f"{_OFFICE}date-value")):
            return self._date(stored, shown)
        if kind == "time" and (stored := cell.get(f"{_OFFICE}time-value")):
            return self._time(stored)
        if kind == "boolean" and (stored := cell.get(f"{_OFFICE}boolean-value")):
            return value_of(stored.lower() in ("true", "1"))
        return value_of(cell.get(f"{_OFFICE}string-value") or shown)

    def _date(self, stored: str, shown: str) -> Value:
        """A time of day within a year of day zero is a duration in a format with days."""
        try:
            moment = _moment(stored)
        except (ValueError, OverflowError):  # such as a year beyond 9999
            return stored
        if ":" in shown and abs(moment - self._day_zero).days < LONGEST_DATED_DURATION:
            return value_of(moment - self._day_zero)
        is_day = moment.time() == datetime.min.time() and ":00" not in shown
        return value_of(moment.date() if is_day else moment)

    def _time(self, stored: str) -> Value:
        if not (parts := _DURATION.fullmatch(stored)):
            return stored
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        try:
            span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
            if span.days >= LONGEST_DURATION and not parts[1]:
                return value_of(_to_the_second(self._day_zero + span))
        except OverflowError:
            return stored
        return value_of(-span if parts[1] else span)


def _count(element: Element, attribute: str) -> int:
    count = element.get(_TABLE + attribute)
    return 1 if count is None else max(1, int(count))


def _moment(stored: str) -> datetime:
    return _to_the_second(datetime.fromisoformat(stored).replace(tzinfo=None))


def _to_the_second(moment: datetime) -> datetime:
    """A sum of times that should be 06:00 may be stored as 05:59:59.99."""
    return (moment + timedelta(seconds=0.5)).replace(microsecond=0)


def _text(element: Element) -> str:
    """The text of a paragraph, with that of its styled runs and links."""
    text = element.text or ""
    for child in element:
        if child.tag in _WHITESPACE:
            text += _WHITESPACE[child.tag] * min(int(child.get(f"{_TEXT}c", 1)), _MOST_SPACES)
        elif child.tag.startswith(_TEXT):
            text += _text(child)
        text += child.tail or ""
    return text
