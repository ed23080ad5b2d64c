"""Extracts a table from its sheet: its header, its columns and its rows."""

import logging
import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property

from problems.core.errors import Faults, InputError, quoted, require_within
from problems.tables.detection.body import NOTE, Body, Row, check_lengths, gives_a_figure
from problems.tables.detection.content import is_date
from problems.tables.detection.finding import Found
from problems.tables.detection.joining import joined
from problems.tables.detection.region import Region
from problems.tables.files.sheet import MOST_CELLS, is_filled
from problems.tables.inventory import Item, Use
from problems.tables.names import Names, key_of
from problems.tables.parsing.numerals import numeral_of
from problems.tables.parsing.units import Unit, heading_of, unit_of
from problems.tables.raw import RawColumn, RawTable, UnmatchedColumn
from problems.tables.schema import Column, Kind, Parts
from problems.tables.table import text_of

log = logging.getLogger("islands")

_ASIDE = re.compile(r"[(\[].*[)\]]|[-–]")


class TableExtractor:
    """Extracts one table. `names` come from other tables, and may head its wide columns."""

    def __init__(self, found: Found, others: Sequence[Region], names: list[str]) -> None:
        self._label, headers, region = found.entry.label, found.headers, found.region
        self._region, self._others, self._headers = region, others, headers
        self._sheet, self._spec = region.sheet, headers.spec
        self._known, self._names = names, Names(names)
        self._indices, self._places = region.extent(others)
        cells = len(self._indices) * len(self._places)
        require_within(self._sheet.source, ("cells", cells, MOST_CELLS))
        self.peaks: set[str] = set()
        """The columns that were found in several parts, of which the largest figure counts."""

    def extract(self, faults: Faults, *, is_schedule: bool) -> tuple[RawTable, bool]:
        """The table, and whether it has all its columns. If not, `faults` gets the reasons."""
        texts, rows = self._texts, self._rows
        self._name_own_columns()
        fixed, errors = self._fixed_places()
        header = [*texts]
        if not errors and rows and self._merge_second_header(next(iter(rows.values())), fixed):
            del rows[next(iter(rows))]
            fixed, errors = self._fixed_places()
        uses = {
            at: self._used(texts[at], column, is_part=len(parts.places) > 1)
            for column, parts in fixed.items()
            for at in parts.places
        }
        taken = dict(self._join_parts(fixed))
        for at, name, column in self._wide(set(uses)):
            taken[at] = name, column
            uses[at] = self._used(texts[at], column, is_part=False)
        numbers, ignored = [*rows], {}
        if not errors:
            columns = {at: column for at, (_, column) in taken.items()}
            body = Body(rows, header, columns, self._sheet.source)
            numbers, ignored = body.items(is_schedule=is_schedule), body.ignored
            check_lengths(self._sheet, self._region.header, numbers)
        cells = [*zip(*map(rows.__getitem__, numbers), strict=True)] or [()] * len(texts)
        fields = [
            RawColumn(name, column, texts[at], cells[at], _unit(texts[at], name, column), at)
            for at, (name, column) in taken.items()
        ]
        for field in fields:
            if not field.unit and field.column.measure == "time":
                self._take_unit(field, cells, uses)
        unmatched = [self._unmatched(at, ignored) for at in range(len(texts)) if at not in uses]
        strays = self._strays(number for number in ignored if ignored[number] == NOTE)
        raw = RawTable(
            self._headers, self._sheet, self._label, numbers, fields, unmatched, uses, strays
        )
        for error in errors:
            faults.add(error)
        if not (is_schedule or errors):
            _tell_guesses(raw)
        return raw, not errors

    @cached_property
    def _rows(self) -> dict[int, Row]:
        rows = ((self._sheet.numbers[at], self._own(self._sheet.rows[at])) for at in self._indices)
        return {number: row for number, row in rows if is_filled(row)}

    @cached_property
    def _texts(self) -> list[str]:
        if self._region.header >= 0:
            return [*map(text_of, self._own(self._sheet.rows[self._region.header]))]
        texts, names = [""] * len(self._places), (each.name for each in self._spec.columns)
        for at, name in zip(self._filled_places(), names, strict=False):
            texts[at] = name
        return texts

    def _own(self, row: Row) -> Row:
        if len(row) == len(self._places) == self._places[-1] + 1:
            return row
        return [row[at] if at < len(row) else "" for at in self._places]

    def _cells(self, at: int) -> list[str]:
        return [text_of(row[at]) for row in self._rows.values()]

    def _used(self, header: str, column: Column, *, is_part: bool) -> Item:
        detail = f"as part of {column.name}" if is_part else f"as {column.name}"
        return Item(header, Use.USED, detail, table=self._spec.name, read_as=column.name)

    def _name_own_columns(self) -> None:
        """The columns of a matrix are headed by the names of its rows."""
        spec, texts = self._spec, self._texts
        if spec.is_matrix and self._rows:
            corner = self._corner()
            self._names = Names([*self._cells(corner), *self._known])
            texts[corner] = texts[corner] if self._headers.knows(texts[corner]) else "from"
        for table, name in spec.wide_names:
            if table == spec.name:
                places = (p for c, p in self._fixed_places()[0].items() if c.name == name)
                own = [cell for parts in places for cell in self._cells(parts.places[0])]
                known = Names(self._known)
                self._names = Names([*self._known, *(cell for cell in own if not known.find(cell))])

    def _fixed_places(self) -> tuple[dict[Column, Parts], list[InputError]]:
        start, stop = self._region.block.start, self._region.block.stop
        block = range(bisect_left(self._places, start), bisect_left(self._places, stop))
        headers, texts, cells = self._headers, self._texts, cache(self._cells)
        settled = headers.sums(texts)
        if self._spec.infer:
            chosen = headers.chosen(texts)
            columns = [
                ("" if headers.is_left_out(text) else text, cells(at))
                for at, text in enumerate(texts)
            ]
            inferred = self._spec.infer(columns, chosen)
            settled |= {name: parts for name, parts in inferred.items() if name not in chosen}

        def fits(column: Column, at: int) -> bool:
            return bool(column.fits and column.fits(cells(at)))

        return headers.places(texts, settled, block, self._names, fits, self._sheet.source)

    def _join_parts(
        self, fixed: Mapping[Column, Parts]
    ) -> Iterator[tuple[int, tuple[str, Column]]]:
        """Figures are added up after they have been cleaned, and all else is joined here."""
        for column, (places, is_peak) in fixed.items():
            if len(places) > 1 and not column.is_numeric:
                headers = [self._texts[at] for at in places]
                for number, row in self._rows.items():
                    cells = ["" if at in places else cell for at, cell in enumerate(row)]
                    parts = [text_of(row[at]) for at in places]
                    cells[places[0]] = joined(column.kind, headers, parts)
                    self._rows[number] = cells
                self._texts[places[0]], places = "+".join(headers), places[:1]
            if is_peak:
                self.peaks.add(column.name)
            yield from ((at, (column.name, column)) for at in places)

    def _filled_places(self) -> Iterator[int]:
        rows = [row for row in self._rows.values() if len(row) - row.count("") > 1]
        rows = rows or [*self._rows.values()]
        return (at for at in range(len(self._places)) if any(row[at] != "" for row in rows))

    def _corner(self) -> int:
        """The column that names a matrix's rows."""
        at = next((at for at, text in enumerate(self._texts) if self._headers.knows(text)), None)
        at = next(self._filled_places(), 0) if at is None else at
        if re.match(r"to\b", self._texts[at], re.IGNORECASE):
            raise InputError(
                f"{self._sheet.source}: the first column is {quoted(self._texts[at])}, but the "
                "rows have to be 'from' and the columns 'to': transpose the table if it is the "
                "other way round, and head the first column 'from'"
            )
        return at

    def _merge_second_header(self, row: Row, fixed: Mapping[Column, Parts]) -> bool:
        """Take in a row of units, or of the headers that stand under a shared one."""
        texts = self._texts
        below = {
            at: text_of(cell) for at, cell in enumerate(row) if text_of(cell) not in ("", texts[at])
        }
        for column, parts in fixed.items():
            for at in parts.places if column.is_filled else ():
                if at in below and not _ASIDE.fullmatch(below[at]):
                    if not (column.is_numeric and unit_of(below[at])):
                        return False
        words = {
            at for at, text in below.items() if self._names.find(text) or self._headers.knows(text)
        }
        if any(numeral_of(text) or is_date(text) for at, text in below.items() if at not in words):
            return False
        for at, text in below.items():
            if unit_of(text) and texts[at] and not self._names.find(text):
                texts[at] = f"{heading_of(texts[at]).stem} ({text.strip('()[]')})"
            elif at in words:
                texts[at] = text
        return bool(below)

    def _wide(self, taken: set[int]) -> Iterator[tuple[int, str, Column]]:
        if (column := self._spec.wide) is None:
            return
        renamed = self._headers.renamed(self._texts, self._sheet.source)
        is_open = None if self._known else self._spec.open_ended
        for at, text in enumerate(self._texts):
            if at in taken or not text or self._headers.is_left_out(text):
                continue
            said, stem = renamed.get(at), heading_of(text).stem
            if name := self._names.heading(said or text) or said or self._names.heading(stem):
                yield at, name, column
            elif is_open and not self._headers.knows(text) and is_open(text, self._cells(at)):
                yield at, stem if _unit(text, "", column) else text, column

    def _take_unit(self, field: RawColumn, cells: Sequence[Row], uses: dict[int, Item]) -> None:
        """A unit may stand in the next column, or for a matrix in its corner, title or name."""
        at = (field.place or 0) + 1
        units = [*map(text_of, cells[at])] if at < len(cells) and at not in uses else []
        if any(units) and all(_is_time(unit_of(unit)) for unit in set(units) - {""}):
            pairs = zip(field.texts, units, strict=True)
            field.cells = [cell and f"{cell} {unit}".strip() for cell, unit in pairs]
            meaning = f"as the unit of {field.name}"
            uses[at] = Item(self._texts[at], Use.USED, meaning, table=self._spec.name)
        elif field.column is self._spec.wide and self._spec.subject == "":
            field.unit = self._matrix_unit

    @cached_property
    def _matrix_unit(self) -> Unit | None:
        texts = (*self._region.captions, re.sub(r"\.\w+$", "", self._label))
        named = (heading_of(text) for text in texts if not re.search(r"(?:^|[\s_])\w$", text))
        return next((each.unit for each in named if _is_time(each.unit)), None)

    def _unmatched(self, at: int, ignored: Mapping[int, str]) -> UnmatchedColumn:
        rows = ((number, row[at]) for number, row in self._rows.items() if number not in ignored)
        return UnmatchedColumn(
            self._texts[at], at, {n: text_of(cell) for n, cell in rows if cell != ""}
        )

    def _strays(self, notes: Iterator[int]) -> list[int]:
        """The rows above the header, and the notes below it, that hold a figure."""
        region, sheet = self._region, self._sheet
        is_below_another = any(
            other.sheet is sheet and other.header < region.header and not region.is_beside(other)
            for other in self._others
        )
        above = range(0 if is_below_another else region.header)
        rows = {sheet.numbers[at]: self._own(sheet.rows[at]) for at in above}
        rows |= {number: self._rows[number] for number in notes}
        return [number for number, row in rows.items() if gives_a_figure(row)]


def _is_time(unit: Unit | None) -> bool:
    return unit is not None and unit.measure == "time"


def _tell_guesses(raw: RawTable) -> None:
    """Say which headers were taken for columns of another name."""
    for field in (each for each in raw.fields if raw.headers.is_chosen(each.column)):
        usual = raw.headers.usual_meanings(field.heading)
        if usual and field.column not in usual:
            note = "%s: taking %s as %s, as --column says, though it usually means %s"
            log.warning(note, raw.source, quoted(field.heading), field.name, usual[0].name)
    if guesses := [
        f"{quoted(field.heading)} as {field.name}"
        for field in raw.fields
        if field.column is not raw.spec.wide and not raw.headers.is_chosen(field.column)
        if not (field.column.kind is Kind.PERIOD and unit_of(field.heading))  # 'week' is plain
        if not _has_own_header(field)
    ]:
        log.info("%s: reading %s", raw.source, ", ".join(guesses))


def _has_own_header(field: RawColumn) -> bool:
    own = {key_of(field.name), key_of(field.column.written_as or field.name)}
    return not own.isdisjoint((key_of(field.heading), key_of(heading_of(field.heading).stem)))


def _unit(heading: str, name: str, column: Column) -> Unit | None:
    """The unit in a header. A machine may be named like a unit, and a period has no unit."""
    unit = heading_of(heading).unit
    is_own_name = key_of(heading) == key_of(name) or column.kind is Kind.PERIOD
    return unit if unit and unit.measure == column.measure != "" and not is_own_name else None
