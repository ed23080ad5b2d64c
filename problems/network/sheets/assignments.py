"""Finds the activity of each row in a table of assignments, which may go by IDs or by names."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set

from problems.core.errors import quoted, suggestion
from problems.network.sheets.cells import name_column
from problems.network.sheets.rows import Rows
from problems.tables.names import Names, loose
from problems.tables.raw import RawTable


def assigned_rows(
    rows: Rows, assignments: RawTable, resources: Sequence[str], listed: Mapping[str, Set[int]]
) -> Iterator[tuple[int, list[int]]]:
    """Each assignment with its activity's rows, unless they have `listed` its resource already."""
    candidates = _candidates(rows, assignments)
    new = [
        at
        for at, each in enumerate(candidates)
        if listed.get(resources[at], set()).isdisjoint(each)
    ]
    forwards = _in_order(new, candidates, resources, 1)
    backwards = _in_order(reversed(new), candidates, resources, -1)
    for at in new:
        row = candidates[at][0] if len(candidates[at]) == 1 else forwards.get(at)
        if row is None or (candidates[at][1:] and row != backwards.get(at)):
            cause = (
                f"{len(candidates[at])} tasks are called "
                f"{quoted(assignments['activity'].texts[at])}: export the field 'Task ID' with the "
                "assignments, or save the plan as XML"
            )
            raise assignments.fault(assignments["activity"], at, cause)
        yield at, rows.by_name[rows.names[row]]


def _candidates(rows: Rows, assignments: RawTable) -> list[list[int]]:
    """The first rows of the activities that each assignment may mean."""
    field, ids, column = assignments["activity"], Names(rows.names), name_column(rows.raw)
    labels = rows.raw.cells_of(column) if column else []
    by_label = defaultdict(list)
    for row, label in enumerate(labels):
        if row == rows.first_row(rows.names[row]):
            by_label[loose(label)].append(row)
    candidates, are_ids = [], all(map(ids.find, field.texts))
    for at, text in enumerate(field.texts):
        found = None if are_ids else by_label.get(loose(text))
        if found is None:
            if (name := ids.find(text)) is None:
                hint = suggestion(text, labels or rows.names)
                raise assignments.fault(field, at, f"unknown activity {quoted(text)}{hint}")
            found = [rows.first_row(name)]
        candidates.append([row for row in found if rows.names[row] not in rows.summaries] or found)
    return candidates


def _in_order(
    assignments: Iterable[int], candidates: Sequence[list[int]], resources: Sequence[str], step: int
) -> dict[int, int]:
    """Give each assignment the next row that it may mean, since MS Project lists them by task.

    Where going forwards and going backwards agree, no other reading keeps that order.
    """
    rows: dict[int, int] = {}
    last: int | None = None
    taken: set[str] = set()
    for at in assignments:
        if last is None or last not in candidates[at] or resources[at] in taken:
            later = (
                row for row in candidates[at][::step] if last is None or step * (row - last) > 0
            )
            if (last := next(later, None)) is None:
                return {}
            taken = set()
        rows[at] = last
        taken.add(resources[at])
    return rows
