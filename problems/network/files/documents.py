"""Parses XML that anyone may have written, and gives the fields of MS Project's elements."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers import expat

from problems.core.errors import InputError, require_within
from problems.network.files.fields import Fields

MOST_ELEMENTS = 5_000_000
MOST_LEVELS = 50

_AMOUNT = r"([0-9]{1,9}(?:\.[0-9]+)?)"
_NO_DATE = re.compile(r"(?:0001|1899|1900|1969|1970)-")
_DURATION = re.compile(rf"P(?:0+[YMD])*(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?")


class _RootReachedError(Exception):
    """Ends the reading of what stands before the first element."""


class Node(Fields):
    """An element whose children are its fields."""

    def __init__(self, element: Element, place: str) -> None:
        self.element, self.space = element, element.tag[: element.tag.find("}") + 1]
        self.place = place

    def text(self, name: str) -> str:
        return self.element.findtext(self.space + name, "").strip()

    def all(self, *path: str) -> list["Node"]:
        """The elements at the end of a path, each with its ID or UID in its place."""
        found = [self.element]
        for name in path:
            found = [child for each in found for child in each.findall(self.space + name)]
        nodes = [Node(element, self.place) for element in found]
        for node in nodes:
            node.place += f", {path[-1]} {node.text('ID') or node.text('UID')}"[:50].rstrip()
        return nodes

    def moment(self, name: str) -> datetime | None:
        """Some tools write the zero of their clock where they have no date."""
        return None if _NO_DATE.match(self.text(name)) else super().moment(name)

    def seconds(self, name: str) -> int | None:
        """A duration such as PT7H30M0S, to the minute."""
        if not self.text(name):
            return None
        if not (parts := _DURATION.fullmatch(self.text(name))):
            raise self.unexpected(name, "a duration such as PT8H0M0S")
        hours, minutes, seconds = (float(part or 0) for part in parts.groups())
        return 60 * round(60 * hours + minutes + seconds / 60)


def parse_document(content: bytes, source: str) -> Node:
    """A document type is refused, so no entity can grow the text or fetch another file."""
    require_within(
        source, ("XML elements", content.count(b"<") - content.count(b"</"), MOST_ELEMENTS)
    )
    try:
        _refuse_document_type(content, source)
        root = fromstring(content)
    except InputError:
        raise
    except (ParseError, expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"{source}: this XML is damaged or cut short: {error}") from None
    level = [root]
    for _ in range(MOST_LEVELS):
        level = [child for element in level for child in element if len(child)]
    if level:
        raise InputError(f"{source}: the XML is nested over the limit of {MOST_LEVELS} levels")
    return Node(root, source)


def _refuse_document_type(content: bytes, source: str) -> None:
    def refuse(*_: object) -> None:
        raise InputError(f"{source}: XML with a DOCTYPE is not read, and MS Project writes none")

    def stop(*_: object) -> None:
        raise _RootReachedError

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    with suppress(_RootReachedError):
        parser.Parse(content, True)


@contextmanager
def without_collection() -> Iterator[None]:
    """The collector would walk a large document again and again, though it has no cycles."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
