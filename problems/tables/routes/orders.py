"""Makes a job of each order, with the route of its product."""

import logging
from collections import Counter, defaultdict
from collections.abc import Sequence

from problems.core.errors import counted, quoted, require_within, some
from problems.tables.files.sheet import MOST_ROWS
from problems.tables.inventory import Use
from problems.tables.names import Names, key_of
from problems.tables.raw import RawColumn, RawTable
from problems.tables.routes.quantities import (
    IN_THE_TIMES,
    are_for_lots,
    tell_of_quantities,
)
from problems.tables.schema import Column, Kind, TableSchema
from problems.tables.vocabulary import JOB, QUANTITY

log = logging.getLogger("islands")

ORDERS = TableSchema(
    "jobs",
    "orders, work orders, lots",
    (JOB, Column("product", Kind.NAME, "part, item, article, route", optional=True), QUANTITY),
    optional=True,
    subject="job",
    belongs_with="operations",
)


def follow_orders(operations: RawTable, orders: RawTable) -> bool:
    """Each order becomes a job with its product's route, or is a job of its own name already.

    Returns whether the table holds such orders. If it does not, it is unread.
    """
    if not orders.numbers:
        return False
    routes: dict[str, list[int]] = defaultdict(list)
    for index, name in enumerate(operations["job"].texts):
        routes[name].append(index)
    known, job = Names(routes), orders["job"]
    keys = [each for each in (orders.get("product"), job) if each]
    if key_of(job.heading) == key_of(operations["job"].heading):
        keys.reverse()
    key = next((each for each in keys if all(map(known.find, each.texts))), None)
    repeated = [name for name, count in Counter(job.texts).items() if count > 1]
    if key is None or (repeated and not orders.get("quantity")):
        cause = (
            f"{quoted(repeated[0])} has several rows: keep one, or give each order its quantity"
            if key
            else f"not every row is an order for a job or a product of {operations.label}"
        )
        for field in orders.fields:
            orders.settle(field, Use.UNREAD, cause)
        return False
    products, names = [known.find(text) or text for text in key.texts], job.texts
    if key is job:
        orders.set_aside("product")
    else:
        orders.remarks["product"] = products
    if key is not job and repeated:
        orders.remarks["order"] = names
    if key is job or repeated:
        names = order_names(products, [""] * len(names) if key is job else names)
    job.cells, ordered = names, set(products)
    lots = [*zip(names, products, range(len(names)), strict=True)]
    others = [name for name in routes if name not in ordered]
    if others and names == products:
        lots += [(name, name, -1) for name in others]
        note = "%s: %s with no row here will be made as its route says: %s"
        log.warning(note, orders.source, counted(len(others), "job"), some(others))
    elif others:
        note = "%s: %s without an order will not be made: %s"
        log.warning(note, operations.source, counted(len(others), "product"), some(others))
    if names == products:  # the jobs keep their order, and with it their schedule for each seed
        lots.sort(key=lambda lot: routes[lot[1]][0])
    require_within(
        orders.source, ("operations", sum(len(routes[p]) for _, p, _ in lots), MOST_ROWS)
    )
    rows = [(index, name, order) for name, product, order in lots for index in routes[product]]
    operations.take([index for index, _, _ in rows])
    operations["job"].cells = [name for _, name, _ in rows]
    if quantity := orders.get("quantity"):
        counts = [*quantity.texts, ""]
        _take_quantities(operations, orders, quantity, [counts[order] for _, _, order in rows])
    return True


def _take_quantities(
    operations: RawTable, orders: RawTable, quantity: RawColumn, counts: list[str]
) -> None:
    own = operations.get("quantity")
    if own is None and are_for_lots([operations["duration"]]):
        orders.settle(quantity, Use.USED, IN_THE_TIMES)
        operations.remarks["quantity"] = counts
    elif own is None:
        operations.put(QUANTITY, counts)
        tell_of_quantities(orders, quantity)
    elif own.texts != counts:
        orders.settle(quantity, Use.UNREAD, f"{operations.label} has other quantities, which count")


def order_names(products: Sequence[str], orders: Sequence[str]) -> list[str]:
    """A name for each order: that of its product, with the order's if the product has several."""
    counts, pairs, seen = (
        Counter(products),
        Counter(zip(products, orders, strict=True)),
        Counter[str](),
    )
    names = []
    for product, order in zip(products, orders, strict=True):
        seen[product] += 1
        mark = order if order and pairs[product, order] == 1 else f"{order} {seen[product]}".strip()
        names.append(product if counts[product] == 1 else f"{product} #{mark}")
    return names
