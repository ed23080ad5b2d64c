"""Finds the column of steps, and tells which rows are alternatives for one step."""

import logging
from collections.abc import Sequence
from itertools import pairwise

from problems.core.errors import quoted
from problems.tables.detection.advice import column_option
from problems.tables.detection.content import is_figure
from problems.tables.inventory import Use
from problems.tables.names import key_of
from problems.tables.raw import RawColumn, RawTable
from problems.tables.routes import StepKey, holds_steps, sort_routes, step_numbers
from problems.tables.schema import Column, Kind

log = logging.getLogger("islands")

_PART = Column("part", Kind.NAME, "product, item, article, lot, batch, order, work order")
_POSITION = Column("operation", Kind.WHOLE)


def number_steps(operations: RawTable) -> None:
    """Sort each route by its steps, and give all rows of one step the same position."""
    steps, names = operations.pop("step"), operations.get("operation")
    if names and operations.headers.is_chosen(names.column):
        operations.fields += filter(None, [steps])
        operations.set_aside("step")
        steps = operations.pop("operation")
    elif names and not steps and _has_named_alternatives(operations, names):
        steps = operations.pop("operation")
        operations.remarks[f"{names.heading} name"] = names.texts
    elif names and not any(map(is_figure, names.texts)):
        _carry(operations, names)
    else:
        operations.set_aside("operation")
    positions = [*map(str, sort_routes(operations, steps, _keys(operations, steps)))]
    operations.put(_POSITION, positions)
    _doubt_parts(operations)
    if steps is None:
        return
    are_shared = len({*zip(operations["job"].texts, positions, strict=True)}) < len(positions)
    if are_shared and not operations.spec.wide:
        _tell_of_alternatives(operations, steps)
    if holds_steps(steps.texts) and steps.texts != positions:
        name = "step" if key_of(steps.heading) == "operation" else steps.heading
        operations.remarks = {name: steps.texts, **operations.remarks}


def _tell_of_alternatives(operations: RawTable, steps: RawColumn) -> None:
    """The problem's own layout needs no warning."""
    if steps.heading != "operation" or not holds_steps(steps.texts):
        log.warning(
            "%s: rows with the same %s are alternatives, of which one is done; if all are, give %s",
            operations.source,
            quoted(steps.heading),
            column_option("operations", steps.heading, ""),
        )


def _doubt_parts(operations: RawTable) -> None:
    """An order may have several parts, each with a route of its own. They are not one job."""
    job, positions = operations["job"], operations["operation"].texts
    for column in (each for each in operations.unmatched if key_of(each.heading) in _PART.ranks):
        option = column_option("operations", "job", f"{job.heading}+{column.heading}")
        advice = f"If each has its own route, give {option}"
        of_job: dict[str, str] = {}
        of_step: dict[tuple[str, str], str] = {}
        for index, (name, part) in enumerate(
            zip(job.texts, operations.cells_of(column), strict=True)
        ):
            if not part or operations.headers.is_left_out(column.heading):
                continue
            if (other := of_step.setdefault((name, positions[index]), part)) != part:
                cause = f"{quoted(name)} has this step for {quoted(other)} and for {quoted(part)}"
                way_out = column_option("operations", column.heading, "")
                raise operations.fault(job, index, f"{cause}. {advice}. If not, give {way_out}")
            if (other := of_job.setdefault(name, part)) != part:
                cause = f"{quoted(name)} has both {quoted(other)} and {quoted(part)}"
                operations.settle(column, Use.UNREAD, f"{cause}. {advice}")


def _carry(operations: RawTable, names: RawColumn) -> None:
    """Names such as 'Drill' come back in the schedule, whose own column `operation` has numbers."""
    operations.pop(names.name)
    operations.settle(names, Use.CARRIED, "")
    operations.remarks[f"{names.heading} name"] = names.texts


def _has_named_alternatives(operations: RawTable, names: RawColumn) -> bool:
    """Whether a job has neighbouring rows with one name, such as 'Drill', on different machines."""
    rows = zip(operations["job"].texts, names.texts, operations["machine"].texts, strict=True)
    return any(one[:2] == other[:2] and one[1] and one != other for one, other in pairwise(rows))


def _keys(operations: RawTable, steps: RawColumn | None) -> Sequence[StepKey]:
    """For each row, a key by which its route is sorted. Alternatives have equal keys."""
    jobs = operations["job"].texts
    if steps is None:
        return [(index,) for index in range(len(jobs))]
    if holds_steps(texts := steps.texts):
        return step_numbers(operations, steps)
    keys = [(0,)]
    for index in range(1, len(jobs)):
        is_same = (jobs[index], texts[index]) == (jobs[index - 1], texts[index - 1])
        keys.append(keys[-1] if is_same and texts[index] else (index,))
    return keys
