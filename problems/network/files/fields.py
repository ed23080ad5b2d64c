"""Typed access to the fields of one record in a planning tool's file."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import TypeVar

from problems.core.amounts import LARGEST_AMOUNT
from problems.core.errors import InputError, quoted

Meaning = TypeVar("Meaning")

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,12}(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE]-[0-9]{1,2})?")
_YEARS = range(1901, 3000)


class Fields(ABC):
    place: str
    """Names the record in errors."""

    @abstractmethod
    def text(self, name: str) -> str:
        """The field without surrounding spaces; empty if it is absent."""

    def flag(self, name: str, *, default: bool = False) -> bool:
        return self.text(name).lower() in ("1", "true", "y") if self.text(name) else default

    def number(self, name: str, default: int | Decimal = 0) -> Decimal:
        if not (text := self.text(name)):
            return Decimal(default)
        if not _NUMBER.fullmatch(text):
            raise self.unexpected(name, "a number")
        return Decimal(text.replace(",", "."))

    def whole(self, name: str, default: int = 0) -> int:
        return int(self.number(name, default))

    def units(self, name: str) -> Decimal:
        """An amount of a resource, which is 1 unless the record says otherwise."""
        if not 0 <= (units := self.number(name, 1)) <= LARGEST_AMOUNT:
            raise self.unexpected(name, f"a number from 0 to {LARGEST_AMOUNT:,}")
        return units

    def moment(self, name: str) -> datetime | None:
        """A date and time on the wall clock, to the minute."""
        if (text := self.text(name)) in ("", "NA"):
            return None
        with suppress(ValueError):
            if (moment := datetime.fromisoformat(text)).year in _YEARS:
                return moment.replace(second=0, microsecond=0, tzinfo=None)
        raise self.unexpected(name, "a date")

    def choice(self, name: str, meanings: Mapping[str, Meaning]) -> Meaning:
        if self.text(name) not in meanings:
            raise self.unexpected(name, f"one of {', '.join(filter(None, meanings))}")
        return meanings[self.text(name)]

    def unexpected(self, name: str, expected: str) -> InputError:
        found = quoted(self.text(name)) if self.text(name) else "nothing"
        return InputError(f"{self.place}, field '{name}': expected {expected}, found {found}")
