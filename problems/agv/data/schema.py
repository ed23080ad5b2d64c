"""The tables of `agv`, as planners name them."""

from dataclasses import replace

from problems.calendars.settings import PLANT
from problems.tables.routes import ORDERS, operations_schema, reshape
from problems.tables.schema import Column, Kind, Schema, TableSchema, schedule_schema
from problems.tables.vocabulary import JOB, OPERATION, START

_PLACES = ("travel", "from")

SCHEMA = Schema(
    (
        TableSchema(
            "travel",
            "travel times, travel matrix, transport, transport times, distances, layout",
            (Column("from", Kind.NAME, "from to, origin"),),
            wide=Column("time", Kind.AMOUNT, optional=True, measure="time", refers=_PLACES),
        ),
        operations_schema(_PLACES),
        ORDERS,
    ),
    schedule_schema(
        replace(JOB, refers=("operations", "job")),
        OPERATION,
        Column("vehicle", Kind.NAME, "agv, truck, cart", blanks=True),
        Column("pickup", Kind.AMOUNT, "pickup time", blanks=True, signed=True, measure="time"),
        START,
        Column("trip", Kind.WHOLE, optional=True, decides=False),
    ),
    reshape=reshape,
    calendar=PLANT,
)
