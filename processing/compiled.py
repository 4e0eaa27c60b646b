"""The one way in which this package compiles loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Every fast-math flag except those that assume no NaN or infinity: NaN marks missing values.
_FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk, and release the GIL so that blocks run in threads.

    Division by zero gives infinity or NaN, as in NumPy. The cache does not notice a change to a
    kernel that is called from another file: delete the caller's `__pycache__` after one.
    """
    compile_ = numba.njit(cache=True, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    return cast(Function, compile_(function))


def bare_kernel(function: Function) -> Function:
    """A `kernel` that counts no references, for functions that are called once a pixel.

    Counting the references to a tuple of tables costs more than the arithmetic. Such a function
    can take slices of its arguments, but cannot allocate, reshape or return an array.
    """
    compile_ = numba.njit(cache=True, nogil=True, fastmath=_FAST_MATH, error_model="numpy", _nrt=False)
    return cast(Function, compile_(function))
