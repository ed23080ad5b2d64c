"""Units of time and power, in headers and behind numbers."""

import re
from functools import lru_cache
from typing import NamedTuple

from problems.tables.names import key_of


class Unit(NamedTuple):
    name: str
    measure: str
    family: str
    """Units of different families convert only by a calendar, which says how long a day is."""
    size: int = 1


CLOCK = Unit("h:mm", "time", "clock")
"""The unit of a time such as 1:30, which is counted in seconds until the user's unit is known."""
COUNT = Unit("", "", "")
"""The unit of money, people and everything else that is never converted."""

_SPELLINGS = {
    Unit("seconds", "time", "clock"): "s sec secs second",
    Unit("minutes", "time", "clock", 60): "min mins minute",
    Unit("hours", "time", "clock", 3600): "h hr hrs hour std",
    Unit("days", "time", "days"): "d dy dys day workday workdays",
    Unit("weeks", "time", "weeks"): "w wk wks week",
    Unit("months", "time", "months"): "mo mon mons month",
    Unit("kW", "power", "watts"): "kwe",
    Unit("MW", "power", "watts", 10**3): "mwe megawatts",
    Unit("GW", "power", "watts", 10**6): "gwe",
    COUNT: "€ $ £ ¥ ₹ ₩ ₽ ₺ us$ r$ eur usd gbp chf jpy cny inr cad aud sek nok dkk pln czk huf "
    "kr zł kč ft periods period people persons person workers men staff fte pcs units kg t",
}
_UNITS = {
    word: unit
    for unit, words in _SPELLINGS.items()
    for word in f"{unit.name.lower()} {words}".split()
}
_FULL_WIDTH = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_BRACKETED = re.compile(r"(.*?)[(\[]\s*(?:in )?([^()\[\]]*)[)\]][\s*:]*", re.DOTALL)
_LAST_WORD = re.compile(r"(.+?)(?:[\s_]in)?(?:[\s_,/]+|(?<=[a-z])(?=[A-Z]))([^\W_]+)\.?", re.DOTALL)


class Heading(NamedTuple):
    """A header such as 'Capacity (MW)', taken apart."""

    key: str
    stem: str
    """The header without its unit, or without what it has in brackets."""
    unit: Unit | None


def unit_of(word: str) -> Unit | None:
    return _UNITS.get(word.strip(" .()[]").lower())


def fineness(unit: Unit) -> int:
    """A key that sorts the units of one measure from the finest to the coarsest."""
    return [*_SPELLINGS].index(unit)


@lru_cache(maxsize=2**16)
def heading_of(text: str) -> Heading:
    if len(text) > 200:
        return Heading(key_of(text), text, None)
    if parts := _BRACKETED.fullmatch(text.translate(_FULL_WIDTH)):
        unit = next(filter(None, map(unit_of, re.split(r"[\s,/]+", parts[2]))), None)
        return Heading(key_of(text), parts[1].strip(), unit)
    if (parts := _LAST_WORD.fullmatch(text)) and (unit := unit_of(parts[2])):
        return Heading(key_of(text), parts[1].strip(), unit)
    return Heading(key_of(text), text, unit_of(text) if len(text) > 1 else None)
