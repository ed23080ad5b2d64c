"""Picks the carried columns that name a piece of work and say who does it."""

import re
from collections.abc import Sequence

from problems.tables.table import Description, text_of

_WORK = "(task|activity|job|order|part|product|item|article|unit|work)"
_NAMES = (
    f"({_WORK} ?)?(name|title)|(vorgangs)?name|nom( de la tâche)?|nombre( de tarea)?",
    f"({_WORK} ?)?(description|desc)|bezeichnung|beschreibung",
    _WORK,
)
_OWNERS = (
    f"({_WORK} )?(owner|responsible|assignee|assigned to|who)|verantwortlich",
    "(sub)?contractor|team|trade|crew",
)


def names_in(descriptions: Sequence[Description], noun: str) -> dict[str, str]:
    return _column(descriptions, noun, _NAMES)


def owners_in(descriptions: Sequence[Description], noun: str) -> dict[str, str]:
    return _column(descriptions, noun, _OWNERS)


def _column(descriptions: Sequence[Description], noun: str, forms: Sequence[str]) -> dict[str, str]:
    """The filled cells, by their keys, under the header that has the earliest of the forms."""
    tables = [each.table for each in descriptions if [*each.table.header[: each.keys]] == [noun]]
    for form in forms:
        for table in tables:
            for at, heading in enumerate(table.columns[1:], start=1):
                if re.fullmatch(form, heading.replace("_", " ")):
                    cells = ((text_of(row[0]), text_of(row[at]).strip()) for row in table.rows)
                    return {key: text for key, text in cells if text}
    return {}
