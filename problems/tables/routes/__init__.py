"""Routes as shops keep them, brought to a row for each operation, in order, with its whole time.

Shops number their steps, give setup and run time apart, count run time by the piece, keep a
column for each machine, and list their orders beside the routes of their products.
"""

from problems.tables.routes.layouts import operations_schema, reshape, to_visits, unpivot
from problems.tables.routes.orders import ORDERS, follow_orders, order_names
from problems.tables.routes.quantities import (
    DEFINED_QUANTITY,
    are_for_lots,
    multiply_by_quantity,
    pieces_in,
    tell_of_quantities,
    to_whole_times,
)
from problems.tables.routes.steps import (
    STEP,
    StepKey,
    holds_steps,
    order_by_steps,
    sort_routes,
    step_numbers,
)

__all__ = [
    "DEFINED_QUANTITY",
    "ORDERS",
    "STEP",
    "StepKey",
    "are_for_lots",
    "follow_orders",
    "holds_steps",
    "multiply_by_quantity",
    "operations_schema",
    "order_by_steps",
    "order_names",
    "pieces_in",
    "reshape",
    "sort_routes",
    "step_numbers",
    "tell_of_quantities",
    "to_visits",
    "to_whole_times",
    "unpivot",
]
