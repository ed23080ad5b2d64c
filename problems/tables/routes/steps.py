"""Sorts each route by the numbers of its steps."""

import logging
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal

from problems.core.errors import Faults, quoted
from problems.tables.detection.advice import column_option
from problems.tables.detection.content import words_of
from problems.tables.raw import RawColumn, RawTable
from problems.tables.schema import Cells, Column, Kind

log = logging.getLogger("islands")

_STEP = re.compile(
    r"(?:(?:.*[\W_0-9])?(?:o|op|oper|operation|s|step|seq|pos|stage|no)[\W_]*|#|.*[0-9][-_/])?"
    r"([0-9]{1,9})(?:\.([0-9]{1,9}))?",
    re.IGNORECASE,
)

StepKey = tuple[Decimal | int, ...]
"""What a route is sorted by. Rows of one step have equal keys."""


def holds_steps(cells: Cells) -> bool:
    """Steps are numbers, perhaps as in 'Op 10'. Other words, even 'Drill 10', only describe."""
    filled = [cell for cell in cells if cell]
    return 2 * sum(map(bool, map(_STEP.fullmatch, filled))) > len(filled)


STEP = Column(
    "step",
    Kind.NAME,
    "sequence, seq, operation sequence, op seq, operation, op, oper, position, pos, stage, "
    "routing step, process step, step order, operation order, operation index",
    optional=True,
    fits=holds_steps,
)


def order_by_steps(operations: RawTable) -> None:
    """For the problems in which a step has one row."""
    if (steps := operations.pop("step")) is None:
        return
    keys, firsts = step_numbers(operations, steps), dict[tuple[str, StepKey], int]()
    with Faults() as faults:
        for index, owner in enumerate(operations[operations.spec.subject].texts):
            if (other := firsts.setdefault((owner, keys[index]), index)) != index:
                cause = (
                    f"{quoted(owner)} has this step in row {operations.numbers[other]} too. If the "
                    "rows are alternatives, keep one, since an operation has one machine here. If "
                    "all rows are done, in their order, give "
                    + column_option(operations.spec.name, "step", "")
                )
                faults.add(operations.fault(steps, index, cause))
    sort_routes(operations, steps, keys)


def sort_routes(
    operations: RawTable, steps: RawColumn | None, keys: Sequence[StepKey]
) -> list[int]:
    """Sort each route by its rows' keys, and return the position of each row's step, from 1.

    The routes keep the order in which they first appear. `steps` is the column that gave the keys,
    which has been taken out of the table. It is sorted too.
    """
    routes: dict[str, dict[StepKey, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, owner in enumerate(operations[operations.spec.subject].texts):
        routes[owner][keys[index]].append(index)
    positions = {
        index: position
        for route in routes.values()
        for position, key in enumerate(sorted(route), start=1)
        for index in route[key]
    }
    operations.take([*positions])
    if steps:
        steps.cells = [steps.cells[index] for index in positions]
        if any([*route] != sorted(route) for route in routes.values()):
            _tell_of_reordering(operations, steps)
    return [*positions.values()]


def step_numbers(operations: RawTable, steps: RawColumn) -> list[StepKey]:
    """1.5 lies between 1.25 and 2, unless a step such as 1.10 shows that they are an outline's.

    Only the single row of a route may lack a number.
    """
    texts, owners = steps.texts, operations[operations.spec.subject].texts
    parts = [step and (step[1], step[2] or "0") for step in map(_STEP.fullmatch, texts)]
    lengths = Counter(owners)
    with Faults() as faults:
        for index in (at for at, each in enumerate(parts) if not each and lengths[owners[at]] > 1):
            found = quoted(texts[index]) if texts[index] else "an empty cell"
            faults.add(operations.fault(steps, index, f"expected a step, found {found}"))
    is_outline = any(step and re.fullmatch("[1-9][0-9]*0", step[1]) for step in parts)
    return [
        (*map(Decimal, step if is_outline else [".".join(step)]),) if step else () for step in parts
    ]


def _tell_of_reordering(operations: RawTable, steps: RawColumn) -> None:
    """This is a warning for an ID or a code, which need not rise along a route."""
    note = "%s: putting routes in the order of %s; to keep the order of the rows, give %s"
    option = column_option(operations.spec.name, steps.heading, "")
    is_sure = {"id", "uid", "code"}.isdisjoint(words_of(steps.heading))
    level = logging.INFO if is_sure else logging.WARNING
    log.log(level, note, operations.source, quoted(steps.heading), option)
