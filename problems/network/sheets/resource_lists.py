"""Parses lists of resources as planners type them, such as `Digger[200%];Crew`."""

import re
from collections.abc import Iterable
from decimal import Decimal

from problems.core.errors import InputError, quoted
from problems.tables.detection.content import NOTHING
from problems.tables.names import Names
from problems.tables.parsing.numerals import numeral_of

_COUNT = r"[0-9]+(?:[.,][0-9]+)?"
_WITH_UNITS = [
    re.compile(form)
    for form in (
        r"(?P<name>[^\[\]]+?) ?\[(?P<units>[^\[\]]*)\]",
        rf"(?P<name>.+?) ?\((?P<units>{_COUNT} ?%)\)",
        rf"(?P<name>.+?)(?: x| ?[×*]) ?(?P<units>{_COUNT})",
        rf"(?P<units>{_COUNT}) ?(?:x |[×*] ?)(?P<name>.+)",
    )
]
_PERHAPS_WITH_UNITS = [
    re.compile(form)
    for form in (
        rf"(?P<name>.+?) ?(?:\(|[:=] ?)(?P<units>{_COUNT} ?%?)\)?",
        rf"(?P<units>{_COUNT}) (?P<name>\D.*)",
    )
]
_PERHAPS_SEVERAL = re.compile(r" and |[&+/|]")
_UNITS_AT_THE_END = re.compile(r" ?\[[^\[\]]*\]$")
_COMMA = r"[\r\n]|,(?![^\[(]{0,30}[\])])"
"""Commas part names only in a column without semicolons, and never within brackets."""
_LONGEST_ENTRY = 1100


class ResourceLists:
    """Parses the `cells` of one column. `known` are the names in the table of resources."""

    def __init__(self, known: Names, cells: Iterable[str]) -> None:
        self._known = known
        has_semicolons = any(";" in cell for cell in cells)
        self._separator = re.compile(r"[;\r\n]" if has_semicolons else _COMMA)
        self.doubtful: list[str] = []
        """The entries that were taken for one name, though they may say more."""

    def entries_in(self, cell: str) -> list[tuple[str, Decimal | None]]:
        """Each name with its units, which are None for a material."""
        is_one = self._known.find(_UNITS_AT_THE_END.sub("", cell))
        texts = map(str.strip, [cell] if is_one else self._separator.split(cell))
        return [self._entry(text) for text in texts if text and not self._is_nothing(text)]

    def _is_nothing(self, text: str) -> bool:
        return bool(NOTHING.fullmatch(text)) and not self._known.find(text)

    def _entry(self, text: str) -> tuple[str, Decimal | None]:
        if self._known.find(text):
            return text, Decimal(1)
        if len(text) > _LONGEST_ENTRY or text.endswith(("...", "…")):
            cause = "if MS Project has cut off a long list, save the plan as XML"
            raise InputError(f"expected a resource, found {quoted(text)}: {cause}")
        parts, guess = _matched(text, _WITH_UNITS), _matched(text, _PERHAPS_WITH_UNITS)
        if parts := parts or (guess if guess and self._known.find(guess["name"]) else None):
            return parts["name"], units_in(parts["units"])
        if guess or _PERHAPS_SEVERAL.search(text):
            self.doubtful.append(text)
        return text, Decimal(1)


def units_in(text: str) -> Decimal | None:
    """A number or a percentage. A quantity such as '10 tons' or a sum of money gives None."""
    numeral = numeral_of(text) if re.fullmatch(r"[0-9., ]+%?", text) else None
    return numeral.value("point") if numeral else None


def _matched(text: str, forms: Iterable[re.Pattern[str]]) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(text) for form in forms)), None)
