"""The tables of a network, as planners name them."""

from dataclasses import replace
from functools import partial

from problems.calendars.settings import OFFICE
from problems.network.layouts import PREDECESSORS, reshape
from problems.tables.detection.content import may_be_demand
from problems.tables.schema import Column, Kind, Schema, TableSchema, schedule_schema
from problems.tables.vocabulary import START

_ACTIVITY = Column("activity", Kind.NAME, "id, no, task, job, name")
_MODE = Column("mode", Kind.WHOLE, "mode no, mode number", optional=True)
_DURATION = Column(
    "duration", Kind.WHOLE, "dur, length, days, weeks, periods, time", measure="time"
)
_SUCCESSORS = replace(
    PREDECESSORS, name="successors", synonyms="succs, immediate successors, followed by, precedes"
)


def _activities(*links: Column) -> TableSchema:
    return TableSchema(
        "activities",
        "tasks, jobs, network, project",
        (_ACTIVITY, _MODE, _DURATION, *links),
        wide=Column("demand", Kind.AMOUNT, optional=True, refers=("resources", "resource")),
        open_ended=may_be_demand,
        subject="activity",
    )


def network_schema(*, with_capacities: bool) -> Schema:
    capacity = "available, availability, limit, max units, supply"
    columns = (
        Column("resource", Kind.NAME, "name, trade, id"),
        Column(
            "capacity",
            Kind.AMOUNT if with_capacities else Kind.TEXT,
            capacity,
            optional=not with_capacities,
        ),
        Column("renewable", Kind.TEXT, "is renewable", optional=True),
        Column("cost", Kind.AMOUNT, "unit cost, cost per unit, rate, price", optional=True),
    )
    activities = replace(
        _activities(PREDECESSORS, replace(_SUCCESSORS, optional=True, fits=any)),
        layouts=[_activities(_SUCCESSORS)],
    )
    return Schema(
        (TableSchema("resources", "capacities, crews, trades", columns, optional=True), activities),
        schedule_schema(
            replace(_ACTIVITY, refers=("activities", "activity")),
            _MODE,
            replace(START, kind=Kind.WHOLE),
        ),
        reshape=partial(reshape, with_capacities=with_capacities),
        calendar=OFFICE,
    )
