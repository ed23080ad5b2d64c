"""The tables of `nowait`, as planners name them."""

from dataclasses import replace

from problems.calendars.settings import PLANT
from problems.tables.routes import ORDERS, operations_schema, reshape
from problems.tables.schema import Schema, schedule_schema
from problems.tables.vocabulary import JOB, OPERATION, START

SCHEMA = Schema(
    (operations_schema(), ORDERS),
    schedule_schema(replace(JOB, refers=("operations", "job")), OPERATION, START),
    reshape=reshape,
    calendar=PLANT,
)
