"""The plain attributes of a user's problem, each of which could be wrong without a sound."""

import math
from decimal import Decimal
from numbers import Real

import numpy as np

from problems.own.blame import OwnCodeError
from problems.own.interface import Problem

_NEAR_MISSES = ("maximize", "minimise", "minimize")


def check_attributes(own: Problem) -> None:
    title = type(own).__name__
    for name in _NEAR_MISSES:
        if isinstance(getattr(own, name, None), bool):
            raise OwnCodeError(f"{title}.{name} would be ignored: set maximise to True or False")
    expectations = {
        "objective": ("a name", isinstance(own.objective, str)),
        "maximise": ("True or False", isinstance(own.maximise, bool | np.bool_)),
        "bound": ("a number", own.bound is None or is_finite(own.bound)),
        "evaluation_time": ("a number", is_finite(own.evaluation_time or 0)),
    }
    for name, (expected, is_met) in expectations.items():
        if not is_met:
            raise OwnCodeError(f"{title}.{name} has to be {expected}, not {getattr(own, name)!r}")


def is_finite(value: object) -> bool:
    return isinstance(value, Real | Decimal) and math.isfinite(value)
