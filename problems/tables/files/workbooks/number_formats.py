"""What a cell's number format adds to the meaning of its number.

Four things count: that the number is a length of time, that it is a date which shows 00:00, that it
is shown with a unit of time or power, and its leading zeros. Rounding, currencies and other
decoration do not change the value.
"""

import operator
import re
from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from problems.tables.files.sheet import Midnight, Value, WithUnit, ZeroPadded, value_of
from problems.tables.parsing.numerals import numeral_of
from problems.tables.parsing.units import unit_of

LONGEST_DURATION = 10_000
"""In days. A larger number in a time format is a date of which only the time is shown."""
LONGEST_DATED_DURATION = 367
"""In days. Excel may give 36:00 a format with a date, and then shows a day of the year 1900."""

BUILT_IN = {
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yy h:mm",
    32: "h:mm",
    33: "h:mm:ss",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
}
"""The time formats that xlsx and xls files give only by their numbers."""

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_CLOCK_TOKEN = re.compile(r"[hs]|\[(?:h+|m+|s+)\]")
_DIGIT_TOKENS = ("0", "#", "?", "general")
_LAST_WORD = re.compile(r"[0-9]\s*([^\W\d_]+\.?)$")


class _Section(NamedTuple):
    """One of the parts of a format code, which semicolons separate."""

    condition: tuple[str, float] | None = None
    longest_duration: int = 0
    """In days, or 0 if this is no time format."""
    unit: str = ""
    divisor: int = 1
    """Each comma behind the digits divides the number that is shown by 1,000."""
    width: int = 0
    """The digits to which zeros pad a whole number."""


def adds_meaning(code: str) -> bool:
    """Whether `read_by_code` may have a value for a number in this format."""
    return any(each.longest_duration or each.unit or each.width > 1 for each in _sections(code))


def read_by_code(number: float, code: str) -> Value | None:
    """The value of a number under an Excel format code, or None if the format adds nothing."""
    section = _section_for(number, _sections(code))
    if abs(number) < section.longest_duration:
        return value_of(timedelta(days=number))
    if section.longest_duration and number.is_integer():
        return Midnight()  # its day depends on the workbook's first one
    if section.unit:
        return _with_unit(number / section.divisor, section.unit)
    if 0 <= number < 10 ** (section.width - 1) and section.width > 1 and number.is_integer():
        return ZeroPadded(f"{int(number):0{section.width}}")
    return None


def read_by_text(number: float, shown: str) -> Value:
    """The value of a number, given the text that its cell shows, which an ods file stores."""
    if (number, shown) in ((1, "TRUE"), (0, "FALSE")):
        return shown
    if re.fullmatch("0[0-9]{1,254}", shown) and int(shown) == number:
        return ZeroPadded(shown)
    if (word := _LAST_WORD.search(shown)) and _is_unit(word[1]):
        if numeral := numeral_of(shown):
            readings = [float(each) for each in numeral[:2] if each is not None]
            for divisor in (1, 10**3, 10**6):
                if any(abs(number / divisor - reading) <= 0.5 for reading in readings):
                    return _with_unit(number / divisor, word[1])
    return value_of(number)


def _is_unit(word: str) -> bool:
    unit = unit_of(word) if word.removesuffix(".").isalpha() else None
    return unit is not None and unit.measure != ""


def _with_unit(number: float, unit: str) -> str:
    """A fourth decimal keeps 1.125 from being taken for a number with a thousands separator."""
    digits = format(Decimal(f"{number:.15g}"), "f")
    return WithUnit(f"{digits}{'0' * (len(digits.partition('.')[2]) == 3)} {unit}")


def _section_for(number: float, sections: tuple[_Section, ...]) -> _Section:
    """Without conditions, the sections are for positive numbers, negative ones and zero."""
    if not any(section.condition for section in sections):
        at = 1 if number < 0 else 2 if number == 0 else 0
        return sections[at if at < len(sections) else 0]
    for section in sections:
        if not section.condition:
            return section
        comparison, bound = section.condition
        if _COMPARISONS[comparison](number, bound):
            return section
    return _Section()


@lru_cache(maxsize=2**12)
def _sections(code: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(_section(part) for at, part in enumerate(parts[:3]) if not at or "@" not in part)


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    lowered = [token.lower() for token in tokens]
    if any(map(_CLOCK_TOKEN.fullmatch, lowered)):
        return _Section(condition, LONGEST_DATED_DURATION if "y" in lowered else LONGEST_DURATION)
    digits = [at for at, token in enumerate(lowered) if token in _DIGIT_TOKENS]
    if not digits or "%" in tokens:
        return _Section(condition)
    after = tokens[digits[-1] + 1 :]
    word = "".join(map(_literal, after)).strip().removesuffix(")")
    if _is_unit(word):
        return _Section(condition, unit=word, divisor=1000 ** after.count(","))
    shown = "".join(token for token in tokens if token[0] not in "[_*")
    return _Section(condition, width=shown.count("0") if re.fullmatch("#*0+", shown) else 0)


def _literal(token: str) -> str:
    """The text that a token prints. Colours, padding and the commas that scale print none."""
    if token.startswith("[$"):  # This is a currency, which some people use for their units.
        return token[2:-1].partition("-")[0]
    return "" if token[0] in "[_*," else token.strip('"').removeprefix("\\")
