"""Turns setup times and run times by the piece into the whole time of an operation."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from problems.core.amounts import MOST_DECIMALS, exactly, tidy
from problems.core.errors import quoted
from problems.tables.detection.advice import column_option
from problems.tables.detection.content import words_of
from problems.tables.inventory import Use
from problems.tables.parsing.numerals import numeral_of
from problems.tables.raw import RawColumn, RawTable
from problems.tables.vocabulary import QUANTITY

log = logging.getLogger("islands")

_FOR_SO_MANY = re.compile(r"(?:/|per) ?([1-9][0-9]{0,5})\b")
_FOR_A_LOT = re.compile(r"(?:/|per)[ _]?(?:lot|batch|order|job)\b", re.IGNORECASE)
IN_THE_TIMES = "already in the durations, as their header says"

DEFINED_QUANTITY = replace(QUANTITY)
"""The quantity, in a problem that defines it to multiply the durations."""


def to_whole_times(operations: RawTable) -> None:
    """Make each duration the whole time for which the operation holds its machine."""
    multiply_by_quantity(operations, operations["duration"])
    if setup := operations.pop("setup"):
        duration = operations["duration"]
        duration.cells = [*map(tidy, map(Decimal.__add__, duration.amounts(), setup.amounts()))]
        log.info("%s: adding %s to each duration", operations.source, quoted(setup.heading))


@exactly
def multiply_by_quantity(raw: RawTable, *durations: RawColumn) -> None:
    """Run times count for each piece, unless the sheet shows that they are totals already."""
    if all("total" in words_of(each.heading) for each in durations):
        for name in ("setup", "quantity"):
            if (field := raw.get(name)) and not raw.headers.is_chosen(field.column):
                raw.set_aside(name)
    quantity = raw.pop("quantity")
    if quantity and are_for_lots(durations) and not raw.headers.is_chosen(quantity.column):
        raw.settle(quantity, Use.USED, IN_THE_TIMES)
        raw.remarks.setdefault("quantity", quantity.texts)
        return
    counts = _counts(raw, quantity) if quantity else [Decimal(1)] * len(raw.numbers)
    if len(durations) == 1 and not _agrees_with_total(raw, durations[0], counts):
        if quantity and _agrees_with_total(raw, durations[0], [Decimal(1)] * len(counts)):
            raw.settle(quantity, Use.USED, "already in the durations, as their totals show")
            return
    is_for_many = any(_FOR_SO_MANY.search(each.heading) for each in durations)
    if quantity and (is_for_many or any(count != 1 for count in counts)):
        for each in durations:
            pieces = pieces_in(each)
            each.cells = [
                cell and tidy(round(Decimal(cell) * count / pieces, MOST_DECIMALS))
                for cell, count in zip(each.texts, counts, strict=True)
            ]
        raw.remarks.setdefault("quantity", [*map(tidy, counts)])
        if quantity.place is not None:
            tell_of_quantities(raw, quantity)


def pieces_in(duration: RawColumn) -> int:
    """The number of pieces that a time is for, as in 'Run (min/100)'."""
    return int(found[1]) if (found := _FOR_SO_MANY.search(duration.heading)) else 1


def are_for_lots(durations: Sequence[RawColumn]) -> bool:
    """Whether the headers say so, as 'Run (min/lot)' and 'Total time' do."""
    headings = [each.heading for each in durations]
    return all(_FOR_A_LOT.search(each) or "total" in words_of(each) for each in headings)


def _counts(raw: RawTable, quantity: RawColumn) -> list[Decimal]:
    """A quantity that stands only in a job's first row holds for the rows after it too."""
    latest: dict[str, str] = {}
    counts = []
    for owner, cell in zip(raw[raw.spec.subject].texts, quantity.texts, strict=True):
        latest[owner] = cell or latest.get(owner, "1")
        counts.append(Decimal(latest[owner]))
    return counts


def tell_of_quantities(raw: RawTable, quantity: RawColumn) -> None:
    """This is a warning, unless the problem's own tables have the column under that very name."""
    note = "%s: run times count for each piece of %s; if they are for a whole lot, give %s"
    option = column_option(raw.spec.name, "quantity", "")
    is_defined = quantity.column is DEFINED_QUANTITY and quantity.heading == quantity.name
    level = logging.INFO if is_defined else logging.WARNING
    log.log(level, note, raw.source, quoted(quantity.heading), option)


def _agrees_with_total(raw: RawTable, duration: RawColumn, counts: Sequence[Decimal]) -> bool:
    """Whether an unmatched column of totals is setup plus run time. Then it says nothing new.

    Of the copies that alternatives have made of a row, the total is the first one's.
    """
    setup = raw.get("setup")
    setups = setup.amounts() if setup else [Decimal(0)] * len(counts)
    totals = [s + d * n for s, d, n in zip(setups, duration.amounts(), counts, strict=True)]
    for unmatched in (each for each in raw.unmatched if "total" in words_of(each.heading)):
        firsts: dict[tuple[str, int], Decimal] = {}
        for owner, row, total in zip(raw[raw.spec.subject].texts, raw.numbers, totals, strict=True):
            firsts.setdefault((owner, row), total)
        numerals = (numeral_of(unmatched.cells.get(row, "")) for _, row in firsts)
        if all(n and total in n[:2] for n, total in zip(numerals, firsts.values(), strict=True)):
            raw.settle(
                unmatched, Use.USED, "as the total of setup and run time, with which it agrees"
            )
            return True
    return False
