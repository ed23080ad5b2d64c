"""Reads a table with one setup for each family, which does not depend on the family before."""

import logging
from collections.abc import Collection, Sequence
from dataclasses import replace

from problems.core.errors import some
from problems.tables.changeovers import ANY, CHANGEOVER, FIRST, FROM
from problems.tables.detection.content import words_of
from problems.tables.names import key_of
from problems.tables.parsing.units import heading_of
from problems.tables.raw import RawTable
from problems.tables.schema import Cells, Column, Kind
from problems.tables.vocabulary import MACHINE

log = logging.getLogger("islands")

NEXT_FAMILY = Column(
    "family",
    Kind.NAME,
    "setup family, setup group, product family, next family, to family, to, colour, color",
)
FAMILY_SETUP = replace(CHANGEOVER, name="setup", synonyms=f"duration, {CHANGEOVER.synonyms}")

_OF_OTHER_TABLES = {"from", "previous", "job", "order", "lot", "batch", "operation", "op", "step"}


def lists_families_alone(columns: Sequence[tuple[str, Cells]]) -> bool:
    """Its rows are no jobs, and no second column holds families, which would make them pairs."""
    seen: set[str] = set()
    for header, cells in columns:
        key = key_of(heading_of(header).stem)
        if key in FAMILY_SETUP.ranks or key in MACHINE.ranks:
            continue
        is_foreign = key in FROM.ranks or _OF_OTHER_TABLES.intersection(words_of(header))
        if is_foreign or not seen.isdisjoint(cells):
            return False
        seen.update(filter(None, cells))
    return True


def to_pairs(setups: RawTable) -> None:
    """Make each row a changeover from any other family, and one for a machine's first work."""
    count = len(setups.numbers)
    setups["family"].name, setups["setup"].name = "to", "duration"
    setups.take([*range(count)] * 2)
    setups.put(FROM, [ANY] * count + [FIRST] * count)
    note = "%s: a machine takes a family's setup when it starts with that family or changes to it"
    log.info(note, setups.source)


def tell_of_missing(setups: RawTable, listed: Collection[str], used: Sequence[str]) -> None:
    if missing := [family for family in used if family not in listed]:
        note = "%s: no setup is given for %s, so it takes no time"
        log.warning(note, setups.source, some(missing))
