"""Turns columns such as 'Alt machine' and 'Alt time' into further rows of the same step."""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from problems.core.errors import Faults, InputError, quoted
from problems.tables.detection.content import is_flag, words_of
from problems.tables.inventory import Use
from problems.tables.raw import RawColumn, RawTable
from problems.tables.routes import are_for_lots, pieces_in
from problems.tables.schema import Column
from problems.tables.vocabulary import DURATION, MACHINE, SETUP

log = logging.getLogger("islands")

_NUMBERS = "", "2", "3"
_STATES_PIECES = re.compile(r"/|(?<![a-z])per(?![a-z])", re.IGNORECASE)


def _name(column: str, number: str) -> str:
    return f"alternative {column} {number}".strip()


def _alternative(column: Column, number: str) -> Column:
    """Its headers are such as 'Alt time 2', 'Alt 2 time' and 'Alt machine 2 time'."""
    words = re.split("[,;]", f"{column.name}, {column.synonyms}")
    headers = (
        header
        for alt in ("alternative", "alternate", "alt")
        for n in ([number] if number else ["", "1"])
        for word in words
        for header in (f"{alt} {word} {n}", f"{alt} {n} {word}", f"{alt} machine {n} {word}")
    )
    return replace(
        column,
        name=_name(column.name, number),
        synonyms=",".join(headers),
        optional=True,
        fits=any,
        refers=("operations", "machine") if column is MACHINE else None,
    )


ALTERNATIVES = [_alternative(each, n) for n in _NUMBERS for each in (MACHINE, DURATION, SETUP)]


class _Alternative(NamedTuple):
    """The cells that it has in place of a row's own. An empty time is the same as the row's."""

    row: int
    machine: str
    duration: str = ""
    setup: str = ""


def add_alternatives(operations: RawTable) -> None:
    """Follow each row with a copy for each alternative that it names."""
    with Faults() as faults:
        found = [each for n in _NUMBERS for each in _alternatives(operations, n, faults)]
    if not found:
        return
    own = [_Alternative(*each) for each in enumerate(operations["machine"].texts)]
    rows = sorted([*own, *found], key=lambda each: each.row)
    if any(each.setup for each in found) and not operations.get("setup"):
        operations.put(SETUP, [""] * len(own))
    operations.take([each.row for each in rows])
    for name in ("machine", "duration", "setup"):
        if field := operations.get(name):
            pairs = zip(rows, field.cells, strict=True)
            field.cells = [getattr(each, name) or cell for each, cell in pairs]


def _alternatives(operations: RawTable, number: str, faults: Faults) -> Iterator[_Alternative]:
    own, times = operations["machine"], operations["duration"]
    if "total" in words_of(times.heading):
        operations.set_aside(_name("setup", number))
    fields = [operations.get(_name(each, number)) for each in ("machine", "duration", "setup")]
    machines, durations, setups = fields
    if machines is None or _holds_flags(operations, machines):
        for field in filter(None, (durations, setups)):
            operations.set_aside(field)
        return
    for field in filter(None, fields):
        operations.pop(field.name)
    if durations:
        _require_same_pieces(operations, times, durations)
    elif any(machines.texts):
        note = "%s: an operation may run on its %s instead, and is taken to last as long there"
        log.warning(note, operations.source, quoted(machines.heading))
    columns = [field.texts if field else [""] * len(own.cells) for field in fields]
    for row, (first, time, *cells) in enumerate(zip(own.texts, times.texts, *columns, strict=True)):
        each = _Alternative(row, *cells)
        if not each.machine:
            for column, cell in ((durations, each.duration), (setups, each.setup)):
                if column and cell not in ("", "0"):
                    cause = f"this time has no machine under {quoted(machines.heading)}"
                    faults.add(operations.fault(column, row, cause))
        elif durations and each.duration == "0" != time:
            cause = f"give the time on {quoted(each.machine)}, or leave it empty if it is the same"
            faults.add(operations.fault(durations, row, f"found 0: {cause}"))
        elif each.machine != first or each.duration not in ("", time) or each.setup:
            yield each
    own.heading += f" or {machines.heading}"


def _holds_flags(operations: RawTable, machines: RawColumn) -> bool:
    """'Yes' and 0 are no machines, unless other rows run on them. Such a column is unread."""
    others = {*machines.texts} - {*operations["machine"].texts}
    flags = sorted(name for name in others if is_flag(name) or name == "0")
    if not flags or operations.headers.is_chosen(machines.column):
        return False
    operations.pop(machines.name)
    cause = f"{quoted(flags[0])} may say yes or no: name the machine, or leave the cell empty"
    operations.settle(machines, Use.UNREAD, cause)
    return True


def _require_same_pieces(operations: RawTable, own: RawColumn, other: RawColumn) -> None:
    """Both times are multiplied as the first one's header says."""
    if _STATES_PIECES.search(other.heading):
        if len({(pieces_in(each), are_for_lots([each])) for each in (own, other)}) > 1:
            raise InputError(
                f"{operations.source}: {quoted(own.heading)} and {quoted(other.heading)} are for "
                "different numbers of pieces: give both times for the same"
            )
