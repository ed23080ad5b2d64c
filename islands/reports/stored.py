"""Reading a folder's JSON files, any of which may have been damaged or edited."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from islands.storage.format import FORMAT, require_known
from problems.errors import InputError


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """For code that takes a file's content to have the shape in which it was written."""
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(f"{path} is damaged or was edited") from None


def read_json(path: Path) -> dict[str, Any]:
    """Empty if there is no such file."""
    with blaming(path):
        try:
            content: dict[str, Any] = json.loads(path.read_bytes(), parse_constant=number)
        except FileNotFoundError:
            return {}
        require_known(content.get("format", FORMAT), path)
        return content


def number(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def number_or_none(value: Any) -> float | None:
    return None if value is None else number(value)
