"""Converts decimal amounts to whole numbers, so that kernels compute with them exactly."""

import logging
import math
from collections.abc import Callable, Iterable
from decimal import Decimal, localcontext
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

MOST_DECIMALS = 6
LARGEST_AMOUNT = 10**9
"""With six decimals this is 10**15 steps, which both int64 and float64 hold exactly."""
EXACT_BELOW = 2**53
"""A float holds every whole number below this, so a reader refuses totals that reach it."""

log = logging.getLogger("islands")


def scale_of(amounts: Iterable[Decimal]) -> int:
    """The smallest power of ten that makes every amount whole."""
    places = max((-int(amount.normalize().as_tuple().exponent) for amount in amounts), default=0)
    return int(10 ** max(places, 0))


def period_of(times: Iterable[Decimal | int]) -> Decimal:
    """The longest period of which 1 and all these times are whole multiples."""
    steps: int = 10**MOST_DECIMALS
    return Decimal(math.gcd(steps, *(round(time * steps) for time in set(times)))) / steps


def tidy(amount: Decimal) -> str:
    """Write an amount as people do, without an exponent or trailing zeros."""
    text = f"{amount:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def to_places(amount: Decimal) -> Decimal:
    """Round an amount to six decimals, without trailing zeros, and never to −0."""
    return Decimal(f"{amount:z.{MOST_DECIMALS}f}".rstrip("0"))


def exactly(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Decorate a function so that its sums and products of amounts are never rounded."""

    @wraps(function)
    def with_digits(*arguments: Arguments.args, **named: Arguments.kwargs) -> Answer:
        with localcontext(prec=80):
            return function(*arguments, **named)

    return with_digits


def plain_number(amount: Decimal) -> float:
    """An int if the amount is whole, and otherwise the nearest float."""
    return int(amount) if amount == int(amount) else float(amount)


def amount_of(name: str, value: float) -> Decimal:
    typed = Decimal(repr(value))
    rounded = round(typed, MOST_DECIMALS)
    if rounded != typed:
        note = "setting '%s': %s is read as %s, to %d decimals"
        log.warning(note, name, tidy(typed), tidy(rounded), MOST_DECIMALS)
    return rounded + 0  # the sum turns −0 into 0
