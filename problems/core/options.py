"""Typed settings. A frozen dataclass declares them, and `build` checks what users give for them.

A field's type says what it takes: `bool`, `int`, `float`, `str`, `None`, a `Literal`, an `Enum`,
or a union of these. Values may come typed, from Python or TOML, or as text, from a flag or a
table.
"""

import dataclasses
import math
from collections.abc import Iterator, Mapping
from enum import Enum
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from problems.core.errors import InputError, nearest, unknown

Options = TypeVar("Options")

_TRUTHS = {"on": True, "true": True, "yes": True, "1": True}
_TRUTHS |= {"off": False, "false": False, "no": False, "0": False}


def setting(default: Any, meaning: str, low: float = 0, high: float = 10**9) -> Any:
    """Declare a setting. `low` and `high` limit it if it is a number."""
    return dataclasses.field(default=default, metadata={"meaning": meaning, "range": (low, high)})


def due_setting(meaning: str) -> Any:
    """Declare a time by which work has to end. The reader converts a date to such a time."""
    metadata = {"meaning": meaning, "range": (0, 10**9), "is_due": True}
    return dataclasses.field(default=None, metadata=metadata)


def is_due(kind: type[Any], name: str) -> bool:
    return bool(_field(kind, name).metadata.get("is_due"))


def takes_fractions(kind: type[Any], name: str) -> bool:
    return float in _members(kind, name)


def recipe_setting(recipes: Mapping[str, Mapping[str, object]], meaning: str) -> Any:
    """Declare a setting whose words stand for values of other settings. The first is its default.

    `build` takes those values for the settings that are not given.
    """
    metadata = {"meaning": meaning, "range": (0, 0), "recipes": recipes}
    return dataclasses.field(default=next(iter(recipes)), metadata=metadata)


def names(kind: type[Any]) -> list[str]:
    return [field.name for field in dataclasses.fields(kind)]


def key_of(name: str) -> str:
    """A setting's name, however its case and its word breaks were typed."""
    return "_".join(str(name).lower().replace("-", " ").split())


def build(kind: type[Options], given: Mapping[str, object]) -> Options:
    """Make the dataclass `kind` from the given values, with defaults for the others."""
    values = {key_of(name): convert(kind, key_of(name), given[name]) for name in given}
    implied: dict[str, object] = {}
    for name, value in values.items():
        if recipes := _field(kind, name).metadata.get("recipes"):
            implied |= recipes[value]
    return kind(**implied | values)


def convert(kind: type[Any], name: str, value: object) -> object:
    """Convert one value to the type that its setting declares, or raise an `InputError`."""
    if name not in names(kind):
        raise unknown("setting", name, names(kind))
    text = spelling(value).strip().lower()
    words = words_of(kind, name)
    if text in words:
        return words[text]
    low, high = _field(kind, name).metadata["range"]
    for member in _members(kind, name):
        if member in (int, float) and (number := _number(text, member)) is not None:
            if low <= number <= high:
                return number
    if str in _members(kind, name):
        return spelling(value)
    guess = nearest(text, words) if text.isascii() and not text.isdigit() else None
    advice = f"did you mean '{guess}'?" if guess else f"expected {accepted(kind, name)}"
    raise InputError(f"setting '{name}' cannot be '{spelling(value)}': {advice}")


def plain(options: Any) -> dict[str, Any]:
    """Convert settings to JSON values, which `build` reads back."""
    return {name: _plain(getattr(options, name)) for name in names(type(options))}


def spelling(value: object) -> str:
    """A value as a user would type it."""
    if isinstance(value, Enum):
        return value.name.lower().replace("_", "-")
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return "none" if value is None else str(value)


def explanation(kind: type[Any], name: str) -> str:
    """What a setting means, with the words that it takes."""
    meaning, words = _field(kind, name).metadata["meaning"], words_of(kind, name)
    is_choice = len(words) > 1 and bool not in _members(kind, name)
    return f"{meaning} ({', '.join(words)})" if is_choice else str(meaning)


def accepted(kind: type[Any], name: str) -> str:
    """What a setting takes, in words."""
    members = _members(kind, name)
    if bool in members:
        return "on or off"
    low, high = _field(kind, name).metadata["range"]
    numbers = {int: "a whole number", float: "a number"}
    ranges = [
        f"{numbers[member]} from {low:,} to {high:,}" for member in members if member in numbers
    ]
    *others, last = [*ranges, *words_of(kind, name)]
    return f"{', '.join(others)} or {last}" if others else last


def words_of(kind: type[Any], name: str) -> dict[str, object]:
    """The words that a setting takes, each with its value."""
    return dict(pair for member in _members(kind, name) for pair in _spellings(member))


def _field(kind: type[Any], name: str) -> dataclasses.Field[Any]:
    return next(field for field in dataclasses.fields(kind) if field.name == name)


def _members(kind: type[Any], name: str) -> tuple[Any, ...]:
    hint = get_type_hints(kind)[name]
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _spellings(member: Any) -> Iterator[tuple[str, object]]:
    if member is bool:
        yield from _TRUTHS.items()
    elif member is NoneType:
        yield "none", None
    elif get_origin(member) is Literal:
        yield from ((word, word) for word in get_args(member))
    elif issubclass(member, Enum):
        yield from ((spelling(choice), choice) for choice in member)


def _number(text: str, kind: type) -> float | None:
    try:
        number = float(text)
    except ValueError:
        return None
    if not math.isfinite(number):
        return None
    if kind is int:
        return int(number) if number.is_integer() else None
    return number


def _plain(value: object) -> object:
    return spelling(value) if isinstance(value, Enum) else value
