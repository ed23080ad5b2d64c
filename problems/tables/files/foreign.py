"""Formats that only some problems read, or none, each with the way on.

The content decides wherever it can. The file's extension counts only if the content tells nothing.
"""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from problems.core.errors import InputError
from problems.formats.fjsplib import is_fjsplib
from problems.formats.lines import Line, filled_lines
from problems.formats.recognition import family_of

_HEAD = 20_000
"""Only so many bytes of a text are looked at, and a caller may pass no more than these."""


class Format(NamedTuple):
    name: str
    advice: str
    readers: tuple[str, ...] = ()
    """The problems that do read it."""


_NETWORKS = ("project", "levelling")
_GIVE_IT = "Give the file itself to the problem 'project' or 'levelling'"
MSPDI = Format("an MS Project XML file", _GIVE_IT, _NETWORKS)
XER = Format("a Primavera XER file", _GIVE_IT, _NETWORKS)
_MPP = Format(
    "an MS Project file",
    "In MS Project, choose File > Save As and the type 'XML Format', and give that file to the "
    "problem 'project' or 'levelling'. Without MS Project, ProjectLibre or MPXJ can convert it",
)
_PMXML = Format(
    "a Primavera P6 XML file",
    "In P6, choose File > Export and the format XER, and give that file to the problem 'project' "
    "or 'levelling'",
)
_GAN = Format(
    "a GanttProject file",
    "In GanttProject, export it as an MS Project XML file, and give that to the problem 'project' "
    "or 'levelling'",
)
_PROGEN_MAX = Format(
    "a ProGen/max file, a project with minimum and maximum time lags (RCPSP/max)",
    "No problem here keeps such lags, and a schedule made without them may break them. "
    "Use a solver for RCPSP/max, such as PyJobShop",
)
_RCMP = Format(
    "an MPLIB file of several projects that share resources",
    "For the makespan of all projects together, give them to the problem 'project' as one table "
    "'activities' and one table 'resources'. Before each project put a further activity that needs "
    "no resource and lasts until the project's release date",
)
_FJSPLIB = Format(
    "an FJSPLIB file, a flexible job shop",
    "Give the file itself to the problem 'jobshop'",
    ("jobshop",),
)

_BY_SUFFIX = {
    ".mpp": _MPP,
    ".xer": XER,
    ".gan": _GAN,
    ".sch": _PROGEN_MAX,
    ".rcmp": _RCMP,
    ".fjs": _FJSPLIB,
}
_BY_START = (
    (re.compile(r"ERMHDR\t"), XER),
    (re.compile(r"(?=<).*?<Project\b[^<>]*schemas\.microsoft\.com/project", re.DOTALL), MSPDI),
    (re.compile(r"(?:<[?!][^<>]*>\s*)*<Project>.*<(?:Calendars|Tasks)>", re.DOTALL), MSPDI),
    (re.compile(r"(?=<).*?<APIBusinessObjects\b", re.DOTALL), _PMXML),
    (re.compile(r"(?=<).*?<project\b[^<>]*\b(view-date|gantt-divider-location)=", re.DOTALL), _GAN),
)
_LAGS = re.compile(r"[\s0-9]+\[\s*-?[0-9]")
_PROJECT_LINKS = re.compile(r"[\s0-9]+\s[0-9]+:[0-9]+\s")

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OTHER_TABLES = (b"PK\x03\x04", b"PAR1")
_EXCEL_STREAM = "Workbook\0".encode("utf-16-le")
_PROJECT_MARKS = (b"MSProject.", "TBkndTask".encode("utf-16-le"))


def way_on(path: Path, content: bytes, problem: str | None = None) -> str | None:
    """What kind of file this is and what to do with it, if it is in one of these formats.

    There is nothing to say if `problem` reads the format.
    """
    by_suffix = _BY_SUFFIX.get(path.suffix.lower())
    if content.startswith(_COMPOUND_FILE):
        found = _MPP if any(mark in content for mark in _PROJECT_MARKS) else None
        is_readable = _EXCEL_STREAM in content
        if is_readable and by_suffix is not _MPP:
            return None  # A workbook may have a plan embedded in it.
    elif content.startswith(_OTHER_TABLES):
        return None
    else:
        lines = filled_lines(_start_of(content), str(path))
        found = format_of(content) or _by_lines(lines[:-1] if len(content) >= _HEAD else lines)
        is_readable = bool(lines) and (_is_header(lines[0]) or family_of(lines) is not None)
    known = found or (None if is_readable else by_suffix)
    if known is None or problem in known.readers:
        return None
    unread = "" if known.readers else ", which Islands does not read"
    return f"{'' if found else 'by its extension '}this is {known.name}{unread}. {known.advice}"


def format_of(content: bytes) -> Format | None:
    """The format that a text's first words name, if any."""
    text = _start_of(content)
    return next((found for start, found in _BY_START if start.match(text)), None)


def refuse_foreign(path: Path, content: bytes, problem: str) -> None:
    if advice := way_on(path, content, problem):
        raise InputError(f"{path}: {advice}")


def _start_of(content: bytes) -> str:
    """All marks are ASCII, so UTF-16 and UTF-32 need only lose their zero bytes."""
    head = content[:_HEAD].removeprefix(codecs.BOM_UTF8).replace(b"\0", b"")
    return head.decode("ascii", errors="ignore").lstrip()


def _by_lines(lines: list[Line]) -> Format | None:
    if len(lines) > 1 and lines[0].is_whole:
        if lines[1].words[0] == "0" and _LAGS.match(lines[1].text):
            return _PROGEN_MAX
        has_links = any(_PROJECT_LINKS.match(line.text) for line in lines[2:10])
        if has_links and len(lines[0].words) == len(lines[1].words) == 1:
            return _RCMP
    return _FJSPLIB if is_fjsplib(lines) else None


def _is_header(line: Line) -> bool:
    """Whether the line is words between separators, as the header of a table is."""
    return re.match(r'"?[A-Za-z][^,;\t|]*[,;\t|]', line.text) is not None
