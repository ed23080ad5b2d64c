"""Columns that several problems have, with their usual synonyms."""

from problems.tables.detection.content import holds_numbers
from problems.tables.schema import Column, Kind, Moment

JOB = Column(
    "job",
    Kind.NAME,
    "order, work order, lot, batch, part, product, id, name; production order, sales order, item",
)
MACHINE = Column(
    "machine", Kind.NAME, "work centre, work center, workstation, station, resource, equipment"
)
DURATION = Column(
    "duration",
    Kind.AMOUNT,
    "processing time, process time, proc time, run time, operation time, machining time, time, "
    "dur, minutes, hours, seconds; run, processing, cycle time, time per unit, time per piece, "
    "run time per unit, run time per piece, unit time",
    measure="time",
)
SETUP = Column(
    "setup",
    Kind.AMOUNT,
    "setup time, changeover, changeover time; setup duration",
    optional=True,
    measure="time",
    fits=holds_numbers,
)
TRANSFER = Column(
    "transfer",
    Kind.AMOUNT,
    "transfer time, move time, transport, transport time",
    optional=True,
    measure="time",
)
QUANTITY = Column(
    "quantity",
    Kind.AMOUNT,
    "qty, order quantity, order qty, quantity per, qty per, quantity per parent, qty per parent, "
    "lot size, batch size, pieces, pcs",
    optional=True,
    fits=holds_numbers,
)
DUE = Column(
    "due",
    Kind.AMOUNT,
    "due date, due time, deadline, delivery date",
    signed=True,
    measure="time",
    moment=Moment.DUE,
)
READY = Column(
    "ready",
    Kind.AMOUNT,
    "ready time, ready at, release, release time, release date, available from, earliest start",
    measure="time",
    moment=Moment.RELEASE,
)

OPERATION = Column("operation", Kind.WHOLE, "op, operation no, step, position, sequence, seq")
START = Column("start", Kind.AMOUNT, "start time, starts at, begin", signed=True, measure="time")
