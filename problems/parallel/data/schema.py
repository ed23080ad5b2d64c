"""The tables of `parallel`, as planners name them."""

from dataclasses import replace
from functools import partial

from problems.calendars.settings import PLANT
from problems.parallel.data.orders import TYPE, reshape
from problems.tables.changeovers import CHANGEOVER, FROM, TO, setups_schema
from problems.tables.detection.content import holds_numbers, may_be_work
from problems.tables.schema import Column, Kind, Schema, TableSchema, schedule_schema
from problems.tables.vocabulary import DUE, DURATION, JOB, MACHINE, QUANTITY, READY, SETUP, START

_JOBS, _TYPES, _MACHINES = ("jobs", "job"), ("machines", "type"), ("machines", "machine")
_MACHINE = replace(MACHINE, synonyms=f"{MACHINE.synonyms}, line, id, name")
_TIME = Column("time", Kind.AMOUNT, optional=True, measure="time")
_FROM, _TO = replace(FROM, refers=_JOBS), replace(TO, refers=_JOBS)
_SCOPE = replace(
    TYPE, synonyms=f"machine type, kind, class, family, model; {MACHINE.synonyms}, machine, line"
)


def _weight(name: str, adjective: str) -> Column:
    nouns = ("weight", "cost", "penalty")
    synonyms = ", ".join(f"{word} {noun}" for word in (name, adjective) for noun in nouns)
    return Column(name, Kind.AMOUNT, synonyms, optional=True)


_setups = partial(setups_schema, belongs_with="jobs")
_MACHINE_LIST = TableSchema(
    "machines", "resources, equipment, lines", (_MACHINE,), True, subject="machine"
)

SCHEMA = Schema(
    (
        replace(_MACHINE_LIST, columns=(_MACHINE, TYPE), layouts=[_MACHINE_LIST]),
        TableSchema(
            "jobs",
            "orders, work orders, lots",
            (
                JOB,
                replace(READY, optional=True),
                DUE,
                _weight("earliness", "early"),
                _weight("tardiness", "late"),
                Column(
                    "machine",
                    Kind.NAME,
                    f"{MACHINE.synonyms}, line, machine type, eligible machines, allowed machines",
                    optional=True,
                    fits=any,
                ),
                replace(DURATION, optional=True, fits=holds_numbers),
                SETUP,
                QUANTITY,
                Column("family", Kind.NAME, "setup family, setup group", optional=True, fits=any),
            ),
            wide=replace(_TIME, refers=_TYPES),
            wide_names=[_MACHINES],
            open_ended=may_be_work,
            subject="job",
        ),
        replace(
            _setups(replace(_SCOPE, refers=_TYPES), _FROM, wide=replace(_TIME, refers=_JOBS)),
            layouts=[
                _setups(_FROM, _TO, CHANGEOVER, replace(_SCOPE, optional=True, refers=_TYPES)),
                _setups(_FROM, wide=replace(_TIME, refers=("setups", "from"))),
            ],
        ),
    ),
    schedule_schema(replace(JOB, refers=_JOBS), replace(MACHINE, refers=_MACHINES), START),
    reshape=reshape,
    calendar=PLANT,
)
