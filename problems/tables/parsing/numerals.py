"""Parses one number as people type it: 1 200,5 or 1,200.5 MW or (30) or 1:30 or 1d 4h."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from problems.tables.files.sheet import Value
from problems.tables.parsing.units import CLOCK, COUNT, Unit, unit_of

_SIGNS = str.maketrans("−–—\u2010\u2019`", "----''")
_PARTS = re.compile(
    r"(?P<sign>[+-]?) ?(?P<before>[^\d\s.,+-]*) ?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)"
    r"(?P<exponent>[eE][+-]?[0-9]{1,3})? ?(?P<after>\D*)"
)
_SPACED = re.compile(r"[1-9][0-9]{0,2}(?:[' ][0-9]{3})+(?:[.,][0-9]+)?")
_WITH_POINT = re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:,[0-9]{2,3})*,[0-9]{3})(?:\.[0-9]*)?")
_SWAPPED = str.maketrans(".,", ",.")
_CLOCK = re.compile(
    r"(-?)([0-9]{1,9})(?::| ?h ?)([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))? ?(?:h|m|min)?"
)
_TERM = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]+)\.?(?:,? and |,? ?)", re.IGNORECASE)
_TERMS = re.compile(f"(?:{_TERM.pattern}){{2,}}", re.IGNORECASE)
_FRACTION = re.compile(r"(?:([0-9]+) ?)??(?:(?<![0-9])([0-9]+)/([1-9][0-9]*)|([¼½¾⅓⅔])) ?([a-z]+)")
_DATE_OR_POWER = re.compile("^[0-9]+[-/][0-9]+[-/]|[²³¹⁰-⁹]")
_LONGEST = 60


class Numeral(NamedTuple):
    """A number's value under a decimal point and under a comma. At least one makes sense."""

    point: Decimal | None
    comma: Decimal | None
    unit: Unit | None = None
    rest: tuple["Numeral", ...] = ()
    """The further terms of a time such as 1d 4h."""

    @property
    def terms(self) -> tuple["Numeral", ...]:
        return self, *self.rest

    @property
    def mark(self) -> str | None:
        """The decimal mark that this number proves, if it makes sense with only one."""
        return "comma" if self.point is None else "point" if self.comma is None else None

    def value(self, mark: str | None) -> Decimal | None:
        """The number's value, or None if that depends on the decimal mark and none is given."""
        if self.mark or self.point == self.comma:
            return self.comma if self.point is None else self.point
        return {"point": self.point, "comma": self.comma, None: None}[mark]


@lru_cache(maxsize=2**18, typed=True)
def numeral_of(cell: Value) -> Numeral | None:
    if not isinstance(cell, str) or (cell.isascii() and cell.isdigit()):
        return Numeral(Decimal(cell), Decimal(cell))
    if len(cell) > _LONGEST or _DATE_OR_POWER.search(cell):
        return None
    if fraction := _FRACTION.fullmatch(cell):
        return _fraction(fraction)
    text = unicodedata.normalize("NFKC", cell).translate(_SIGNS).removeprefix("'")
    if text.startswith("(") and text.endswith(")"):  # as accountants write a loss
        text = f"-{text[1:-1]}"
    if clock := _CLOCK.fullmatch(text):
        seconds = 3600 * int(clock[2]) + 60 * int(clock[3]) + Decimal(clock[4] or 0)
        seconds *= -1 if clock[1] else 1
        return Numeral(seconds, seconds, CLOCK)
    if parts := _PARTS.fullmatch(text):
        return _numeral(parts)
    return _sum(text) if _TERMS.fullmatch(text) else None


def _fraction(parts: re.Match[str]) -> Numeral | None:
    """A time such as 1 1/2 days or ½ h. Without its unit, 1/2 might be a date."""
    whole, above, below, sign, word = parts.groups()
    if not (unit := _unit_of_time(word)):
        return None
    share = Decimal(unicodedata.numeric(sign)) if sign else Decimal(above) / int(below)
    return Numeral(int(whole or 0) + share, int(whole or 0) + share, unit)


def _sum(text: str) -> Numeral | None:
    terms: list[Numeral] = []
    for digits, word in _TERM.findall(text):
        numeral, unit = numeral_of(digits), _unit_of_time("min" if word == "m" and terms else word)
        if not (numeral and unit):
            return None
        terms.append(numeral._replace(unit=unit))
    return terms[0]._replace(rest=tuple(terms[1:]))


def _unit_of_time(word: str) -> Unit | None:
    unit = unit_of(word)
    return unit if unit and unit.measure == "time" else None


def _numeral(parts: re.Match[str]) -> Numeral | None:
    digits, before, after = parts["digits"], parts["before"], parts["after"]
    unit = unit_of(after) or _unit_of_time(after.removesuffix("?"))  # '3 days?' is an estimate
    if (before and unit_of(before) != COUNT) or (after not in ("", "%") and not unit):
        return None
    if _SPACED.fullmatch(digits):
        digits = re.sub("[' ]", "", digits)
    sign = "-" * ("-" in (parts["sign"], parts["late_sign"]))
    point, comma = (
        Decimal(sign + spelt.replace(",", "") + (parts["exponent"] or ""))
        / (100 if after == "%" else 1)
        if _WITH_POINT.fullmatch(spelt)
        else None
        for spelt in (digits, digits.translate(_SWAPPED))
    )
    return None if point is None and comma is None else Numeral(point, comma, unit)
