"""What the functions of the API take."""

from collections.abc import Mapping

from problems.catalogue import ProblemLike
from problems.errors import InputError
from problems.tables.memory import FilePath, TableLike
from problems.tables.reading import UNAIDED, Reading

__all__ = ["FilePath", "InstanceLike", "ProblemLike", "TableLike", "reading_in"]

InstanceLike = FilePath | TableLike | Mapping[str, FilePath | TableLike]


def reading_in(given: object) -> Reading:
    if given is None:
        return UNAIDED
    if not isinstance(given, Reading):
        raise InputError(f"reading has to be an islands.Reading, not {type(given).__name__}")
    return given
