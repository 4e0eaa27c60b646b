"""Compiles the kernels that run many times a pixel and never allocate."""

from typing import Any, cast

import numba

from processing.compiled import _FAST_MATH, Function


def bare_kernel(function: Function) -> Function:
    """As `kernel`, without reference counting: the function can neither make nor return an array.

    Counting references to each array of a named tuple takes several times as long as filling a plane.
    """
    options: dict[str, Any] = {"fastmath": _FAST_MATH, "error_model": "numpy", "_nrt": False}
    return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))
