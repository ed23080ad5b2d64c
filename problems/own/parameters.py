"""What a user's `__init__` asks for: tables, and settings."""

import dataclasses
import inspect
import typing
from contextlib import suppress
from enum import Enum
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple

from problems.errors import InputError
from problems.options import key_of, setting

_PLAIN = (bool, int, float, str)
_LARGEST = 10**15


class Parameters(NamedTuple):
    tables: list[str]
    settings: dict[str, str]
    """The parameter behind each setting's name."""
    options_type: type[Any]


def parameters_of(kind: type) -> Parameters:
    """A parameter that no setting could hold, such as a list, keeps its default."""
    hints: dict[str, Any] = {}
    with suppress(Exception):  # a name in an annotation may exist only for a type checker
        hints = typing.get_type_hints(kind.__init__)  # type: ignore[misc]
    tables, settings, fields = [], {}, []
    for name, parameter in inspect.signature(kind).parameters.items():
        default, hint = parameter.default, hints.get(name)
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if default is parameter.empty:
            if _is_setting(hint) or name == "settings":
                raise InputError(f"{kind.__name__}: give the parameter '{name}' a default")
            tables.append(name)
        elif _is_setting(taken := hint or _type_for(default)):
            settings[key_of(name)] = name
            meaning = f"of {kind.__name__}"
            taken = taken | None if default is None else taken
            fields.append((key_of(name), taken, setting(default, meaning, -_LARGEST, _LARGEST)))
    return Parameters(tables, settings, dataclasses.make_dataclass("Options", fields, frozen=True))


def _type_for(default: object) -> Any:
    return int | float if default is None else type(default)


def _is_setting(hint: Any) -> bool:
    origin, members = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, UnionType):
        return all(member is NoneType or _is_setting(member) for member in members)
    if origin is Literal:
        return all(isinstance(member, str) for member in members)
    return hint in _PLAIN or (isinstance(hint, type) and issubclass(hint, Enum))
