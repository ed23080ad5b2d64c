"""Parses and spells lists of predecessors or successors, such as `3FS+2d; 7SS-1 day; 4FF`."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from problems.core.amounts import LARGEST_AMOUNT, tidy
from problems.core.errors import InputError, quoted, suggestion
from problems.network.activities import LinkKind
from problems.network.words import TimeUnit, time_unit_in
from problems.tables.names import Names
from problems.tables.parsing.dates import is_period
from problems.tables.table import Record

log = logging.getLogger("islands")

_SPELLINGS: dict[LinkKind, str] = {
    "FS": "FS EA FD FC TI FI",
    "SS": "SS AA DD CC II",
    "FF": "FF EE TT",
    "SF": "SF AE DF CF IT IF",
}
"""In English, and then as MS Project has them in German and in the Romance languages."""
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}

_SEPARATORS = (r"[;\r\n]", ",", r"\s")
_WORD = r"[^\W\d_]{1,10}\.?"
_AMOUNT = r"[0-9]{1,15}(?:\.[0-9]{1,15}|,[0-9]{1,6}(?= ?[^\W\d_]| ?%))?"
_KIND = rf"FS|SS|FF|SF|(?<![^\W\d_])(?:fs|ss|ff|sf)|(?<=[0-9])(?:{'|'.join(_KINDS)})"
_LAG = rf"(?P<amount>{_AMOUNT}) ?(?P<unit>e?%|{_WORD})?\??"
_MAXIMUM = rf" ?(?:\.\.|max\.?|<=?|≤) ?\+?{_AMOUNT} ?(?:{_WORD})?"
_WITH_KIND = re.compile(
    rf"[ :(]{{0,3}}(?P<kind>{_KIND})(?:(?: ?(?P<sign>[-+−–]) ?| ){_LAG})?"
    rf"(?P<maximum>{_MAXIMUM})?\)?$"
)
_WITHOUT_KIND = re.compile(rf" ?(?P<sign>[-+−–]) ?{_LAG}$")
_LAGS = re.compile(rf"(?:[-+−–] ?|[FS]{{2}} ){_LAG}")
_ELAPSED_SHARE = TimeUnit("%", is_elapsed=True)
_LONGEST_TAIL = 100
_RETYPE = "format the column as text, and type the list again with semicolons"


class NamedLink(NamedTuple):
    """A link as it is written, with the name of the activity at its other end."""

    name: str
    kind: LinkKind = "FS"
    lag: Decimal = Decimal(0)
    unit: TimeUnit | None = None
    is_share: bool = False
    """Whether the lag is a share of the predecessor's duration."""
    has_maximum: bool = False


class LinkParser:
    """Parses the lists of one network."""

    def __init__(self, names: Iterable[str], column: str = "predecessors") -> None:
        self._column = column
        self._all = dict.fromkeys(names)
        self._names = Names(self._all)
        self._has_outline = any(re.fullmatch(r"[0-9]+\.[0-9]+", name) for name in self._all)
        self._links: dict[str, NamedLink | None] = {}

    def links_in(self, record: Record) -> list[NamedLink]:
        words = self._undone_decimal(record) or self._split(record.text(self._column), _SEPARATORS)
        if words == ["0"] and not self._link("0"):  # as some write for none
            return []
        links = []
        for word in words:
            if (link := self._link(word)) is None:
                raise self._unknown(record, word)
            if abs(link.lag) > LARGEST_AMOUNT:
                raise record.fault(self._column, f"the lag in {quoted(word)} is too long")
            links.append(link)
        return links

    def names_in(self, text: str) -> set[str]:
        """The activities that a list names, as far as it can be read."""
        return {link.name for link in map(self._link, self._split(text, _SEPARATORS)) if link}

    def reads(self, text: str) -> bool:
        return all(map(self._link, self._split(text, _SEPARATORS)))

    def _link(self, word: str) -> NamedLink | None:
        if word not in self._links:
            name = self._names.find(word)
            self._links[word] = NamedLink(name) if name else self._link_with_tail(word)
        return self._links[word]

    def _link_with_tail(self, word: str) -> NamedLink | None:
        """Without a kind, a lag needs its unit: 'A-1' is more likely a misspelt name."""
        start = max(len(word) - _LONGEST_TAIL, 1)
        tail = _WITH_KIND.search(word, start) or _WITHOUT_KIND.search(word, start)
        if not tail or not (name := self._names.find(word[: tail.start()].strip())):
            return None
        parts = tail.groupdict("")
        is_share = parts["unit"].endswith("%")
        unit = _ELAPSED_SHARE if parts["unit"] == "e%" else time_unit_in(parts["unit"])
        if not (is_share or unit) and (parts["unit"] or "kind" not in parts):
            return None
        lag = amount_in(parts["amount"] or "0") / (100 if is_share else 1)
        kind = _KINDS[parts.get("kind", "FS").upper()]
        is_lead, has_maximum = parts["sign"] not in ("", "+"), bool(parts.get("maximum"))
        return NamedLink(name, kind, -lag if is_lead else lag, unit, is_share, has_maximum)

    def _split(self, text: str, separators: Sequence[str]) -> list[str]:
        """Split a list only until its parts are known names, which may hold spaces and commas."""
        text = text.strip()
        if self._link(text):
            return [text]
        if text in ("", "-", "–"):
            return []
        if not separators:
            return [text]
        parts = re.split(separators[0], text)
        words = [word for part in parts for word in self._split(part, separators[1:])]
        is_one_name = len(separators) == 1 and not any(map(self._link, words))
        return [text] if is_one_name else words

    def _undone_decimal(self, record: Record) -> list[str]:
        """Recover a list such as 3,4 or 3,40 that a spreadsheet with decimal commas made into a
        number.
        """
        text = record.text(self._column)
        parts = re.fullmatch(r"([0-9]+)\.([0-9]+)", text)
        if not parts or self._has_outline or self._link(text) or not self._link(parts[1]):
            return []
        seconds = [parts[2] + "0" * zeros for zeros in range(6)]
        fitting = [
            each for each in seconds if each in self._all and each != record.text("activity")
        ]
        if len(fitting) > 1:
            lists = " or ".join(f"{parts[1]},{second}" for second in fitting)
            raise record.fault(self._column, f"the number {text} may have been {lists}: {_RETYPE}")
        if fitting:
            log.warning(
                "%s", record.fault(self._column, f"{text} is read as {parts[1]} and {fitting[0]}")
            )
        return [parts[1], *fitting] if fitting else []

    def _unknown(self, record: Record, word: str) -> InputError:
        kind = re.match(rf"(.{{1,200}}?)[ :]*(?:{_KIND})", word)
        if is_period(word) and re.search(r"[0-9][-/.].*[-/.][0-9]|[0-9]-[0-9]{2}$", word):
            hint = f": if a list has become this date, {_RETYPE}"
        elif word.endswith(("...", "…")):
            hint = ": if MS Project has cut off a long list, save the plan as XML"
        elif kind and self._names.find(kind[1]):
            hint = ": expected a link such as 3FS+2d, 7SS-1 day, 4FF or 9SF+50%"
        elif re.fullmatch(r"[0-9]{4,}|[0-9]+\.[0-9]+", word):
            hint = f": if a list has become this number, {_RETYPE}"
        elif word[:1].isdigit() and not any(name[:1].isdigit() for name in self._all):
            hint = ": if the links go by the tasks' IDs, add the column 'ID'"
        else:
            hint = suggestion(word, self._all)
        return record.fault(self._column, f"unknown {self._column[:-1]} {quoted(word)}{hint}")


def spelt_links(links: Iterable[NamedLink]) -> str:
    """The list as a clean table has it, whose lags have no units."""
    return "; ".join(dict.fromkeys(map(_spelt, links)))


def lags_in(text: str) -> Iterator[tuple[Decimal, str | None]]:
    """The lags in a list that name a unit, for the choice of the instance's own."""
    for lag in _LAGS.finditer(text):
        if unit := time_unit_in(lag["unit"] or ""):
            yield amount_in(lag["amount"]), unit.name


def amount_in(digits: str) -> Decimal:
    return Decimal(digits.replace(",", "."))


def _spelt(link: NamedLink) -> str:
    if link.kind == "FS" and not link.lag:
        return link.name
    amount = tidy(abs(link.lag) * (100 if link.is_share else 1))
    return f"{link.name} {link.kind}{'-' if link.lag < 0 else '+'}{amount}{'%' * link.is_share}"
