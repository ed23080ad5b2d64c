"""Routes as a list of operations, or with a column of times for each machine."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from problems.core.errors import Faults, some
from problems.tables.detection.content import may_be_work, words_of
from problems.tables.files.sheet import Value
from problems.tables.names import key_of
from problems.tables.parsing.units import heading_of
from problems.tables.raw import RawTable, RawTables
from problems.tables.routes.orders import follow_orders
from problems.tables.routes.quantities import (
    to_whole_times,
)
from problems.tables.routes.steps import STEP, order_by_steps
from problems.tables.schema import FALLBACK, Cells, Column, ColumnRef, Kind, TableSchema
from problems.tables.vocabulary import DURATION, JOB, MACHINE, QUANTITY, SETUP

log = logging.getLogger("islands")

_ONE_OF_A_PAIR = {"machine", "time", "duration"}


def operations_schema(places: ColumnRef | None = None) -> TableSchema:
    """The operations of jobs. `places` is where the machines are defined, if anywhere."""
    names = "operations", "routes, routings, ops, steps"
    wide = TableSchema(
        *names,
        (JOB, QUANTITY),
        wide=Column(
            "times on a machine", Kind.AMOUNT, optional=True, measure="time", refers=places
        ),
        open_ended=_may_be_machine,
        subject="job",
        is_route=True,
        fits=has_machine_columns,
    )
    columns = JOB, replace(MACHINE, refers=places), DURATION, STEP, SETUP, QUANTITY
    return TableSchema(*names, columns, subject="job", is_route=True, layouts=[wide])


def reshape(raw_tables: RawTables) -> None:
    """For the problems in which an operation has one time, for which it holds its machine."""
    operations = raw_tables["operations"]
    if operations.spec.wide:
        unpivot(operations)
    order_by_steps(operations)
    if orders := raw_tables.get("jobs"):
        follow_orders(operations, orders)
    to_whole_times(operations)


def has_machine_columns(columns: Sequence[tuple[str, Cells]]) -> bool:
    """Each job has one row, with times under two machines or more, and nothing says otherwise."""
    keys = [key_of(heading_of(header).stem) for header, _ in columns]
    numbered = {word for header, _ in columns for word in words_of(header)[-1:]} & _ONE_OF_A_PAIR
    jobs = next(
        (cells for key, (_, cells) in zip(keys, columns, strict=True) if key in JOB.ranks), ()
    )
    return (
        not any(
            key in MACHINE.ranks or DURATION.ranks.get(key, FALLBACK) < FALLBACK for key in keys
        )
        and not ("machine" in numbered and len(numbered) > 1)
        and len(set(filter(None, jobs))) == sum(map(bool, jobs))
        and sum(_may_be_machine(*column) for column in columns) > 1
    )


def _may_be_machine(header: str, cells: Cells) -> bool:
    return key_of(header) not in STEP.ranks and may_be_work(header, cells)


def unpivot(operations: RawTable, meaning: str = "which each job visits in this order") -> None:
    """Make a row of each time that stands under a machine, from left to right."""
    machines = operations.wide
    note = "%s: taking %s for machines, %s"
    log.warning(note, operations.source, some([machine.name for machine in machines]), meaning)
    visits = []
    with Faults() as faults:
        for index, times in enumerate(zip(*(each.cells for each in machines), strict=True)):
            route = [
                (index, each.name, t) for each, t in zip(machines, times, strict=True) if t != ""
            ]
            if not route:
                faults.add(
                    operations.fault(operations["job"], index, "it has a time on no machine")
                )
            visits += route
    to_visits(operations, visits)


def to_visits(operations: RawTable, visits: Sequence[tuple[int, str, Value]]) -> None:
    """Replace the wide columns by a row for each visit: a row's index, a machine and a time."""
    operations.fields = [
        each for each in operations.fields if each.column is not operations.spec.wide
    ]
    operations.take([index for index, _, _ in visits])
    operations.put(MACHINE, [machine for _, machine, _ in visits])
    operations.put(DURATION, [time for _, _, time in visits])
