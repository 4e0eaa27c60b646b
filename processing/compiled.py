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
