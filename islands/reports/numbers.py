"""Numbers as a report shows them."""

from decimal import Decimal

from islands.wording import about, figure


def exact(number: float | Decimal) -> str:
    """'17,245.5'."""
    return f"{Decimal(figure(float(number))):,f}"


def brief(number: float, digits: int = 6) -> str:
    """To so many significant digits, or to a whole number."""
    return f"{Decimal(about(number, digits)):,f}"


def percent(share: float) -> str:
    """What is not nothing is never rounded to it."""
    return "< 0.01%" if 0 < share < 0.0001 else f"{share:.2%}" if share else "0%"
