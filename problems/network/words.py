"""The words in planners' cells, in the languages in which MS Project is most often used."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from problems.tables.detection.content import NOTHING
from problems.tables.parsing.units import unit_of

_YES = "yes y true t 1 x ✓ ✔ on r renewable ja j wahr oui vrai si sí sì sim igen igaz tak ano да"
_NO = (
    "no n false f 0 off nonrenewable consumable nein falsch non faux falso não nem hamis nie ne нет"
)
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)

_UNITS = {
    word: unit
    for unit, words in {
        "minutes": "m minuten minuto minutos",
        "hours": "stunde stunden heure heures hora horas",
        "days": "t tag tage j jr jrs jour jours día días dia dias",
        "weeks": "woche wochen sm sms sem sems semaine semaines semana semanas",
        "months": "monat monate mois mes mês meses",
    }.items()
    for word in words.split()
}
_ELAPSED_SECONDS = {
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "weeks": 7 * 86_400,
    "months": 30 * 86_400,
}
_NO_DATE = ("NA", "NV", "NC", "ND", "NOD")
_MARKS = re.compile(r"(?<=[0-9Mm])(?: A|\s*\*)$")


class TimeUnit(NamedTuple):
    name: str
    is_elapsed: bool = False
    """Whether it runs through nights and days off, as MS Project's 'edays' do."""

    def elapsed_seconds(self, amount: Decimal) -> int:
        return round(amount * _ELAPSED_SECONDS[self.name])


def answer_in(text: str) -> bool | None:
    """True for a yes, False for a no, and None for any other text."""
    return _ANSWERS.get(re.sub(r"[\s-]|\.0*$", "", text.lower()))


@lru_cache(maxsize=2**10)
def time_unit_in(word: str) -> TimeUnit | None:
    word = word.lower().strip(" .?")
    for stem in (word, word.removeprefix("e").removeprefix("lapsed").lstrip()):
        unit = unit_of(stem)
        if name := unit.name if unit and unit.measure == "time" else _UNITS.get(stem):
            return TimeUnit(name, is_elapsed=stem != word)
    return None


def date_in_cell(text: str) -> str:
    """A date without the marks that P6 puts behind it. MS Project's 'NA' is no date."""
    return "" if text in _NO_DATE or NOTHING.fullmatch(text) else _MARKS.sub("", text)
