"""The tables of `assembly`, as planners name them."""

from dataclasses import replace

from problems.assembly.data.lots import reshape
from problems.calendars.settings import PLANT
from problems.tables.routes import STEP
from problems.tables.schema import Column, Kind, Moment, Schema, TableSchema, schedule_schema
from problems.tables.vocabulary import (
    DUE,
    DURATION,
    MACHINE,
    OPERATION,
    QUANTITY,
    READY,
    SETUP,
    START,
    TRANSFER,
)

_PARTS = ("parts", "part")
_PART = Column("part", Kind.NAME, "item, component, article, material, id, name; child, child part")
_KNOWN_PART = replace(_PART, refers=_PARTS)
_PARENT = Column(
    "parent",
    Kind.NAME,
    "parent part, parent item, goes into, used in, assembly",
    blanks=True,
    refers=_PARTS,
)
_ORDER = Column("order", Kind.NAME, "sales order, work order, customer order", optional=True)
_BILL = TableSchema(
    "parts",
    "bom, bill of materials, items, products, structure",
    (_PART, _PARENT, QUANTITY),
    subject="part",
)

SCHEMA = Schema(
    (
        replace(
            _BILL,
            columns=(_PART, _PARENT, replace(DUE, blanks=True), QUANTITY, _ORDER),
            layouts=[_BILL],
        ),
        TableSchema(
            "operations",
            "routes, routings, ops, steps",
            (
                replace(_KNOWN_PART, synonyms=f"{_PART.synonyms}, product"),
                MACHINE,
                replace(SETUP, fits=None),
                DURATION,
                TRANSFER,
                STEP,
                QUANTITY,
            ),
            subject="part",
            is_route=True,
        ),
        TableSchema(
            "machines",
            "resources, work centres, work centers, availability",
            (
                replace(MACHINE, refers=("operations", "machine")),
                replace(READY, blanks=True, moment=Moment.FROM),
            ),
            optional=True,
            subject="machine",
        ),
        TableSchema(
            "orders",
            "sales orders, customer orders, demand",
            (Column("part", Kind.NAME, "product, item, article, material"), DUE, QUANTITY, _ORDER),
            optional=True,
            subject="part",
            belongs_with="parts",
        ),
    ),
    schedule_schema(_KNOWN_PART, OPERATION, START),
    reshape=reshape,
    calendar=PLANT,
)
