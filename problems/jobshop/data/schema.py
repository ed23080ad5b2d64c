"""The tables of `jobshop`, as planners name them."""

import re
from dataclasses import replace
from functools import partial

from problems.calendars.settings import PLANT
from problems.jobshop.data.alternatives import ALTERNATIVES
from problems.jobshop.data.family_setups import FAMILY_SETUP, NEXT_FAMILY, lists_families_alone
from problems.jobshop.data.layouts import (
    CENTRE,
    has_a_row_for_each_step,
    has_pairs_for_each_job,
    has_pairs_for_each_step,
    is_time_of_a_pair,
)
from problems.jobshop.data.reshaping import reshape
from problems.tables.changeovers import CHANGEOVER, FROM, TO, setups_schema
from problems.tables.detection.content import holds_numbers, holds_times
from problems.tables.routes import DEFINED_QUANTITY, ORDERS, STEP, operations_schema
from problems.tables.schema import Column, Kind, Moment, Schema, TableSchema, schedule_schema
from problems.tables.vocabulary import (
    DUE,
    DURATION,
    JOB,
    MACHINE,
    OPERATION,
    QUANTITY,
    READY,
    SETUP,
    START,
    TRANSFER,
)

_MACHINES = ("operations", "machine")
_TIME = Column("time", Kind.AMOUNT, optional=True, measure="time")
_FAMILY = Column(
    "family", Kind.NAME, "setup family, setup group, product family", optional=True, fits=any
)
_OF_A_JOB = (
    replace(READY, name="release", synonyms=f"ready, {READY.synonyms}, arrival", optional=True),
    replace(DUE, optional=True),
    Column(
        "weight",
        Kind.AMOUNT,
        "tardiness weight, tardiness cost, tardiness penalty, late weight, late cost, late penalty",
        optional=True,
        fits=holds_numbers,
    ),
    Column("parent", Kind.NAME, "parent job, parent order, goes into", optional=True),
    _FAMILY,
)
_STEP = replace(STEP, written_as="operation")
_OF_AN_OPERATION = (
    _STEP,
    Column("operation", Kind.NAME, "op, process, task, activity", optional=True),
    SETUP,
    TRANSFER,
    Column(
        "fixed",
        Kind.AMOUNT,
        "fixed start, fixed start time, pinned start, locked start, fixed start date",
        optional=True,
        measure="time",
        moment=Moment.START,
        fits=holds_times,
    ),
    QUANTITY,
    *_OF_A_JOB,
)

_LIST = replace(
    operations_schema(),
    synonyms="routes, routings, ops, steps, times, processing times, durations",
    columns=(
        JOB,
        replace(MACHINE, synonyms=f"{MACHINE.synonyms}; eligible machines, centre, center"),
        DURATION,
        *_OF_AN_OPERATION,
        *ALTERNATIVES,
    ),
)
_BY_MACHINE = replace(
    _LIST.layouts[0], synonyms=_LIST.synonyms, columns=(JOB, QUANTITY, *_OF_A_JOB)
)
_BY_STEP_AND_MACHINE = replace(
    _BY_MACHINE,
    columns=(JOB, replace(_STEP, optional=False, fits=None), *_OF_AN_OPERATION[1:]),
    fits=has_a_row_for_each_step,
)
_BY_PAIRS = replace(_BY_MACHINE, open_ended=is_time_of_a_pair, fits=has_pairs_for_each_job)
_BY_STEP_AND_PAIRS = replace(
    _BY_STEP_AND_MACHINE, open_ended=is_time_of_a_pair, fits=has_pairs_for_each_step
)

_MACHINE_LIST = TableSchema(
    "machines",
    "resources, equipment, work centres, work centers, workstations, stations, "
    "machine sequence, machines sequence, machine order",
    (
        Column(
            "machine",
            Kind.NAME,
            "workstation, resource, equipment, station; work centre, work center, id, name",
            refers=_MACHINES,
        ),
        CENTRE,
        Column(
            "count",
            Kind.WHOLE,
            "number of machines, no of machines, machine count, stations, number of stations, "
            "parallel machines, identical machines, quantity, qty, units",
            optional=True,
            fits=holds_numbers,
        ),
    ),
    optional=True,
    subject="machine",
)
_SEQUENCES = replace(
    _MACHINE_LIST,
    columns=(replace(JOB, refers=("operations", "job")),),
    wide=Column("machine of a step", Kind.NAME, optional=True),
    open_ended=lambda header, cells: bool(re.search("[0-9]", header)),
    subject="job",
)

_DOWN = replace(MACHINE, synonyms=f"{MACHINE.synonyms}, centre, center")
_SINCE = Column(
    "from",
    Kind.AMOUNT,
    "start, start time, begin, down from; start date",
    measure="time",
    moment=Moment.FROM,
)
_UNTIL = replace(
    _SINCE,
    name="to",
    synonyms="end, end time, until, finish, down to, down until; end date",
    moment=Moment.UNTIL,
)
_DOWNTIME = TableSchema(
    "downtime",
    "maintenance, outages, breakdowns, shutdowns, stoppages, unavailability",
    (_DOWN, _SINCE, _UNTIL),
    optional=True,
    belongs_with="operations machines",
    adds_up=True,
)

_setups = partial(setups_schema, belongs_with="operations machines jobs")
_SCOPE = replace(_DOWN, optional=True)
_MATRIX = replace(_TIME, refers=("setups", "from"))
_BY_FAMILY = replace(
    _setups(NEXT_FAMILY, FAMILY_SETUP, _SCOPE),
    fits=lists_families_alone,
    telling="setup set changeover",
)

SCHEMA = Schema(
    (
        replace(_LIST, layouts=[_BY_STEP_AND_PAIRS, _BY_STEP_AND_MACHINE, _BY_PAIRS, _BY_MACHINE]),
        replace(_MACHINE_LIST, layouts=[_SEQUENCES]),
        replace(
            ORDERS,
            columns=(*ORDERS.columns[:-1], DEFINED_QUANTITY, *_OF_A_JOB),
            telling="due release",
        ),
        replace(
            _DOWNTIME,
            layouts=[
                replace(_DOWNTIME, columns=(_DOWN, replace(_SINCE, moment=Moment.EITHER), DURATION))
            ],
        ),
        replace(
            _setups(FROM, TO, CHANGEOVER, _SCOPE),
            layouts=[_setups(_DOWN, FROM, wide=_TIME), _setups(FROM, wide=_MATRIX), _BY_FAMILY],
        ),
    ),
    schedule_schema(
        replace(JOB, refers=("operations", "job")),
        OPERATION,
        Column(
            "machine",
            Kind.NAME,
            "workstation, resource, equipment; work centre, work center",
            optional=True,
            refers=_MACHINES,
        ),
        START,
        Column("station", Kind.WHOLE, optional=True),
    ),
    reshape=reshape,
    calendar=PLANT,
)
