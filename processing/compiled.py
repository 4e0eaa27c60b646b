"""The one way in which this package compiles loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Every fast-math flag except those that assume no NaN or infinity: NaN marks missing values.
_FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk, and release the GIL so that blocks run in threads.

    Division by zero gives infinity or NaN, as in NumPy. The cache does not notice a change to a
    kernel that is called from another file: delete the caller's `__pycache__` after one.
    """
    compile_ = numba.njit(
        cache=True, nogil=True, fastmath=_FAST_MATH, error_model="numpy", no_cfunc_wrapper=True
    )
    return cast(Function, compile_(function))


def bare_kernel(function: Function) -> Function:
    """For functions that only kernels call. From Python they run uncompiled.

    Passing a tuple of tables, and counting the references to it, costs more than the arithmetic. So they
    are inlined and count none: they can slice their arguments, but cannot allocate or return an array.
    """
    compile_ = register_jitable(
        fastmath=_FAST_MATH, error_model="numpy", _nrt=False, forceinline=True, no_cfunc_wrapper=True
    )
    return cast(Function, compile_(function))
