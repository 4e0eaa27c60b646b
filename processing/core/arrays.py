"""Array types, and helpers for records whose fields are arrays of the same length."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Booleans = NDArray[np.bool_]
Array = NDArray[Any]


def missing(shape: int | tuple[int, ...]) -> Floats:
    """A float32 array with no values yet."""
    return np.full(shape, np.nan, np.float32)


def float32(values: Any) -> Floats:
    """A contiguous float32 array, so that each kernel is compiled for one signature only."""
    return np.ascontiguousarray(values, np.float32)


def in_quadrature(first: Floats, second: Floats | float) -> Floats:
    """`np.hypot` without its guard against overflow, which takes most of its time."""
    return np.asarray(np.sqrt(first * first + second * second))


def radians(degrees: Floats) -> Floats:
    """`np.radians`, to the last bit, in a tenth of the time."""
    return np.asarray(np.multiply(degrees, np.pi / 180))
