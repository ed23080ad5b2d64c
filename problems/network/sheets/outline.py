"""Finds each activity's summary, by a column of parents, outline levels, WBS codes or flags."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from problems.core.errors import quoted
from problems.network.predecessors import LinkParser
from problems.network.sheets import columns
from problems.network.sheets.rows import carry, report, texts_of
from problems.network.words import answer_in
from problems.tables.names import Names, key_of
from problems.tables.parsing.numerals import numeral_of
from problems.tables.raw import RawTable

_LEAST_DISTINCT = 0.8
"""Where more rows share a WBS code, as in P6, the codes only label groups of activities."""
_LONGEST_CODE = 255
_LAST_PART = re.compile(r"[.\-/ ]?[^.\-/ ]*$")


def find_outline(raw: RawTable) -> list[bool]:
    """Fill in the columns `parent` and `summary`, and return whether each row is a summary."""
    names = raw["activity"].texts
    flags = [bool(answer_in(text)) for text in texts_of(raw, columns.SUMMARY)]
    by_name, by_code = _named_parents(raw, names), _coded_parents(raw, names)
    parents = by_name or _levelled_parents(raw, names) or by_code or _flagged(raw, names, flags)
    summaries = set(parents) - {""}
    flags = [flag or name in summaries for name, flag in zip(names, flags, strict=True)]
    if raw.pop(columns.LEVEL.name) or any(flags):
        raw.put(columns.PARENT, parents)
        raw.put(columns.SUMMARY, ["yes" * flag for flag in flags])
    return flags


def _named_parents(raw: RawTable, names: Sequence[str]) -> list[str]:
    known, cells = Names(names), texts_of(raw, columns.PARENT)
    cells = ["" if cell in ("0", "-") and not known.find(cell) else cell for cell in cells]
    if any(map(known.find, cells)):
        return [known.find(cell) or cell for cell in cells]
    raw.set_aside(columns.PARENT.name)
    return []


def _levelled_parents(raw: RawTable, names: Sequence[str]) -> list[str]:
    """A row's parent is the last one above it that has a lower level."""
    if not any(cells := texts_of(raw, columns.LEVEL)):
        return []
    parents, above = [], list[tuple[Decimal, str]]()
    for row, (name, numeral) in enumerate(zip(names, map(numeral_of, cells), strict=True)):
        if numeral is None or (level := numeral.value("point")) is None:
            found = quoted(cells[row]) if cells[row] else "an empty cell"
            raise raw.fault(raw[columns.LEVEL.name], row, f"expected a level, found {found}")
        while above and above[-1][0] >= level:
            above.pop()
        parents.append(above[-1][1] if above else "")
        above.append((level, name))
    return parents


def _coded_parents(raw: RawTable, names: Sequence[str]) -> list[str]:
    """The parent of 1.2.3 is 1.2, or else 1. The codes stay beside their rows in the schedule."""
    is_key = key_of(raw["activity"].heading).startswith("wbs")
    cells = names if is_key else texts_of(raw, columns.WBS)
    carry(raw, columns.WBS)
    codes = [re.sub(r"(?:\.0+)+$", "", cell[:_LONGEST_CODE]) for cell in cells]
    owners = {(code, name) for code, name in zip(codes, names, strict=True) if code}
    counts = Counter(code for code, _ in owners)
    if len(counts) < _LEAST_DISTINCT * len(owners):
        return []
    parents, by_code = [], {code: name for code, name in owners if counts[code] == 1}
    for code, name in zip(codes, names, strict=True):
        by_code[code] = name  # Of several with one code, the last one above counts.
        while (code := _LAST_PART.sub("", code, count=1)) and code not in by_code:
            pass
        parents.append(by_code[code] if code else "")
    return parents if any(parents) else []


def _flagged(raw: RawTable, names: Sequence[str], flags: Sequence[bool]) -> list[str]:
    """Flags do not say where a summary ends. We end it at the next one, or at its successor."""
    if not any(flags):
        return []
    lists = LinkParser(names)
    parents, above, linked = [], list[str](), set[str]()
    for row, cell in enumerate(texts_of(raw, columns.PREDECESSORS)):
        earlier = lists.names_in(cell)
        linked |= earlier | ({names[row]} if earlier else set())
        if flags[row] and row and not flags[row - 1]:
            del above[-1:]
        while not earlier.isdisjoint(above):
            above.pop()
        parents.append(above[-1] if above else "")
        above += [names[row]] * flags[row]
    bound = [
        texts_of(raw, column)
        for column in (columns.SUCCESSORS, columns.EARLIEST, columns.DEADLINE, columns.FIXED)
    ] + [texts_of(raw, date) for _, date in columns.CONSTRAINTS]
    ruling = (
        name
        for name, flag, *cells in zip(names, flags, *bound, strict=True)
        if flag and (name in linked or any(cells))
    )
    cause = "without outline levels, we had to guess which rows belong to these summaries"
    report(raw, "outline", cause, ruling)
    return parents
