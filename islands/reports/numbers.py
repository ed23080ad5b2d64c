"""Numbers as a report shows them."""

from decimal import Decimal

from islands.wording import about, figure


def exact(number: float | Decimal) -> str:
    """'17,245.5'."""
    return f"{Decimal(figure(float(number))):,f}"


def brief(number: float, digits: int = 6) -> str:
    """To so many significant digits, or to a whole number."""
    return f"{Decimal(about(number, digits)):,f}"


def trimmed(number: float) -> str:
    """In full, unless its decimals go on and on."""
    return exact(number if round(number, 3) == number else float(about(number, 6)))


def percent(share: float) -> str:
    """What is not nothing is never rounded to it."""
    return "< 0.01%" if 0 < share < 0.0001 else f"{figure(round(100 * share, 2))}%"
