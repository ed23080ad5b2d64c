"""The kinds of number and of array that kernels work with. To Python, every whole is an `int`."""

from collections.abc import Callable
from typing import SupportsInt, cast

import numpy as np
from numpy.typing import NDArray

Wholes = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]
"""Hashes, or sets of 64 bits each."""
Indices = NDArray[np.uint32]
"""Unsigned, so that numba need not test whether an index counts from the end."""

HUGE = 2**61
"""More than any time or cost. Twice as much still fits a whole."""

unsigned = cast(Callable[[SupportsInt], int], np.uint32)
"""A number as one of `Indices`."""

signed = cast(Callable[[SupportsInt], int], np.int64)
"""An index or a literal as one of `Wholes`. Numba compiles a callee anew for any other type."""
