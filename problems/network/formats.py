"""The field's benchmark files, as tables.

`psplib` reads them, and trusts them: it skips the counts and numbers that a file announces, so a
damaged file could pass for another instance. Those are checked here, line by line.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psplib

from problems.core.errors import InputError, require_within
from problems.formats.choice import choose
from problems.formats.lines import WHOLE, Line, lines_of, maybe_cut
from problems.formats.recognition import Family, expecting
from problems.network.tables import COLUMNS, MOST_ACTIVITIES, MOST_RESOURCES
from problems.tables.table import Cell, Table, Tables

_SECTIONS = ("PRECEDENCE RELATIONS", "REQUESTS/DURATIONS", "AVAILABILITIES")


class Parsed(NamedTuple):
    project: psplib.ProjectInstance
    mode_lines: list[int]
    capacity_line: int


def parse(text: str, source: str, chosen: str | None = None) -> Tables:
    lines = lines_of(text, source)
    with expecting(Family.NETWORK, lines):
        parsed = _project(text, lines)
    choose(["1"], chosen, source, "activities")
    return _tables(parsed, source)


def _project(text: str, lines: list[Line]) -> Parsed:
    if lines[0].text.startswith("***") or "supersource" in text or _SECTIONS[0] in text:
        return _psplib(lines)
    numeric = [at for at, line in enumerate(lines) if WHOLE.fullmatch(line.words[0])]
    if numeric and lines[numeric[0]].is_whole:
        # A title may stand before the numbers, and any text after them.
        return _patterson(lines[numeric[0] : numeric[-1] + 1])
    raise InputError(
        f"{lines[0].source}: expected a PSPLIB, MMLIB, Patterson or RanGen file, MS Project's "
        "XML, Primavera's XER, or a table with the columns activity, duration and predecessors"
    )


def _psplib(lines: list[Line]) -> Parsed:
    relations, requests, supplies = (_section(lines, title) for title in _SECTIONS)
    jobs, modes = lines[relations + 2 : requests - 1], lines[requests + 3 : supplies - 1]
    if len(lines) < supplies + 3 or not lines[supplies + 2].text.endswith(("\n", "\r")):
        raise lines[-1].fault("the file ends early, before the line of capacities is complete")
    kinds, capacities = lines[supplies + 1 : supplies + 3]
    if "D" in kinds.words:
        raise kinds.fault(
            "doubly constrained resources cannot be read: give each as two columns, an R with the "
            "demands and the limit for one period, and an N with those for the whole project"
        )
    count = sum(word in ("R", "N") for word in kinds.words)
    capacities.expect(len(capacities.wholes()), count, "capacities")
    for line in lines[:relations]:
        if announced := re.match(r"\s*jobs\b.*:\s*([0-9]{1,18})\s*$", line.text):
            line.expect(len(jobs), int(announced[1]), "jobs under PRECEDENCE RELATIONS")
    labels = [label for job, line in enumerate(jobs, 1) for label in _mode_labels(job, line, jobs)]
    for label, line in zip(labels, modes, strict=False):
        if line.wholes()[: -count - 1] not in (label, label[1:]):
            raise line.fault(
                f"expected job {label[0]}, mode {label[1]}, with a duration and {count} demands"
            )
    lines[requests].expect(len(modes), len(labels), "modes under REQUESTS/DURATIONS")
    _refuse_more(lines[supplies + 3 :])
    project = _through(psplib.parse_psplib, lines)
    return Parsed(project, [line.number for line in modes], capacities.number)


def _section(lines: list[Line], title: str) -> int:
    for index, line in enumerate(lines):
        if title in line.text:
            return index
    raise lines[-1].fault(f"the file ends early, without its section {title}")


def _mode_labels(job: int, line: Line, jobs: list[Line]) -> Iterator[list[int]]:
    """Check a job's line of relations, and give the job and mode that open each of its requests."""
    numbers = line.wholes()
    if len(numbers) < 3 or numbers[0] != job or not 1 <= numbers[1] <= 1000:
        raise line.fault(f"expected job {job}, with its numbers of modes and of successors")
    line.expect(len(numbers) - 3, numbers[2], "successors")
    for successor in numbers[3:]:
        _check_successor(line, successor, len(jobs))
    return ([job, mode] for mode in range(1, numbers[1] + 1))


def _patterson(lines: list[Line]) -> Parsed:
    lines[0].expect(len(lines[0].wholes()), 2, "numbers, of activities and of resources")
    count, resources = lines[0].wholes()
    sizes = ("activities", count, MOST_ACTIVITIES), ("resources", resources, MOST_RESOURCES)
    require_within(lines[0].source, *sizes)
    numbers = [(value, line) for line in lines[2 if resources else 1 :] for value in line.wholes()]
    if resources and lines[1:]:
        lines[1].expect(len(lines[1].wholes()), resources, "capacities")
    try:
        project = _through(psplib.parse_patterson, lines)
    except StopIteration:
        raise lines[-1].fault(f"the file ends early: it announces {count:,} activities") from None
    at, mode_lines = 0, []
    for activity in project.activities:
        mode_lines.append(numbers[at][1].number)
        first, at = at + resources + 2, at + resources + 2 + len(activity.successors)
        for successor, line in numbers[first:at]:
            _check_successor(line, successor, count)
    if numbers[at:]:
        raise numbers[at][1].fault(f"more numbers follow the {count:,} activities announced")
    if not count:
        raise lines[0].fault("expected at least one activity")
    if project.activities[-1].successors and not lines[-1].text[-1].isspace():
        raise maybe_cut(lines[-1])
    return Parsed(project, mode_lines, lines[1].number)


def _check_successor(line: Line, successor: int, count: int) -> None:
    if not 1 <= successor <= count:
        raise line.fault(f"unknown successor {successor}: the activities are 1 to {count}")


def _refuse_more(lines: list[Line]) -> None:
    for line in lines:
        if _SECTIONS[0] in line.text:
            raise line.fault(
                "a second project follows the first: give each its own file, "
                "or put them in one table if they share resources"
            )


def _through(
    parser: Callable[[Path], psplib.ProjectInstance], lines: list[Line]
) -> psplib.ProjectInstance:
    """`psplib` takes only a path, and would decode the user's own file by the locale."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "instance")
        text = "\n".join(" ".join(line.words) for line in lines)
        path.write_text(text, "ascii", errors="replace")
        return parser(path)


def _tables(parsed: Parsed, source: str) -> Tables:
    activities, resources = parsed.project.activities, parsed.project.resources
    kinds = ["R" if resource.renewable else "N" for resource in resources]
    names = [f"{kind}{kinds[: at + 1].count(kind)}" for at, kind in enumerate(kinds)]
    predecessors: list[list[str]] = [[] for _ in activities]
    for number, activity in enumerate(activities, start=1):
        for successor in activity.successors:
            predecessors[successor].append(str(number))
    rows: list[tuple[Cell, ...]] = [
        (str(index + 1), number, mode.duration, ";".join(predecessors[index]), *mode.demands)
        for index, activity in enumerate(activities)
        for number, mode in enumerate(activity.modes, start=1)
    ]
    named = {"activities": Table((*COLUMNS, *names), rows, source, parsed.mode_lines)}
    if resources:
        supplies = [
            (name, resource.capacity, "yes" if resource.renewable else "no")
            for name, resource in zip(names, resources, strict=True)
        ]
        lines = [parsed.capacity_line] * len(supplies)
        named["resources"] = Table(("resource", "capacity", "renewable"), supplies, source, lines)
    return Tables(named, source)
