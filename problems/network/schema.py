"""The tables of a network, as planners name them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from problems.calendars.settings import OFFICE
from problems.network.files.mspdi_export import repack
from problems.network.files.unpacking import unpack
from problems.network.layouts import reshape
from problems.network.sheets import columns
from problems.network.sheets.cells import prepare_activities, prepare_resources
from problems.network.sheets.demands import CONSUMED
from problems.tables.detection.content import may_be_demand
from problems.tables.names import key_of
from problems.tables.schema import Cells, Column, Kind, Moment, Schema, TableSchema, schedule_schema
from problems.tables.vocabulary import START

_CAPACITY = "available, availability, limit, max units, supply"
_TYPES = {"", "work", "labor", "labour", "nonlabor", "nonlabour", *CONSUMED}

_AVAILABILITY = TableSchema(
    "availability",
    "availabilities, resource availability",
    (
        Column("resource", Kind.NAME, "name, trade"),
        Column(
            "from",
            Kind.AMOUNT,
            "start, start date, from date, available from, since",
            blanks=True,
            measure="time",
            moment=Moment.FROM,
        ),
        Column(
            "to",
            Kind.AMOUNT,
            "end, end date, to date, available to, until, finish",
            blanks=True,
            measure="time",
            moment=Moment.UNTIL,
        ),
        Column("capacity", Kind.AMOUNT, f"{_CAPACITY}, units"),
    ),
    optional=True,
    belongs_with="activities resources",
)
_ASSIGNMENTS = TableSchema(
    "assignments",
    "assignment table, resource assignments",
    (
        Column("activity", Kind.NAME, "task id, task, job"),
        Column("resource", Kind.NAME, "resource name"),
        Column("units", Kind.TEXT, "assignment units, demand", optional=True),
    ),
    optional=True,
    needs_name=True,
)


def network_schema(*, with_capacities: bool) -> Schema:
    activities = replace(
        _activities(columns.PREDECESSORS, replace(columns.SUCCESSORS, optional=True, fits=any)),
        layouts=[_activities(columns.SUCCESSORS)],
    )
    return Schema(
        (_resources(with_capacities), activities, _ASSIGNMENTS, _AVAILABILITY),
        schedule_schema(
            replace(columns.ACTIVITY, refers=("activities", "activity")), columns.MODE, START
        ),
        reshape=partial(reshape, with_capacities=with_capacities),
        calendar=OFFICE,
        unpack=unpack,
        repack=repack,
    )


def _activities(*links: Column) -> TableSchema:
    return TableSchema(
        "activities",
        "tasks, jobs, network, project, task table, task table 1",
        (columns.ACTIVITY, columns.MODE, columns.DURATION, *links, *columns.OPTIONAL),
        wide=columns.DEMAND,
        open_ended=may_be_demand,
        subject="activity",
        prepare=prepare_activities,
    )


def _resources(with_capacities: bool) -> TableSchema:
    return TableSchema(
        "resources",
        "capacities, crews, trades, resource table, resource table 1, resource sheet",
        (
            Column("resource", Kind.NAME, "name, trade, id"),
            Column(
                "capacity",
                Kind.AMOUNT if with_capacities else Kind.TEXT,
                _CAPACITY,
                optional=not with_capacities,
                blanks=True,
            ),
            Column("renewable", Kind.TEXT, "is renewable", optional=True),
            Column("cost", Kind.AMOUNT, "unit cost, cost per unit, rate, price", optional=True),
            Column("type", Kind.TEXT, "resource type", optional=True, fits=_are_types),
        ),
        optional=True,
        fits=_has_no_spans,
        prepare=prepare_resources,
    )


def _are_types(cells: Cells) -> bool:
    return any(cells) and _TYPES.issuperset(map(key_of, cells))


def _has_no_spans(sheet: Sequence[tuple[str, Cells]]) -> bool:
    """The table `availability` has resources and capacities too."""
    return not {"from", "to"} <= {key_of(header) for header, _ in sheet}
