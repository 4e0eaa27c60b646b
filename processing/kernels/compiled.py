"""The one way in which this package compiles loops."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload, register_jitable

from processing.kernels.cache import drop_stale_kernels

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    # Every fast-math flag except those that assume no NaN or infinity: NaN marks missing values.
    "fastmath": {"nsz", "arcp", "contract", "afn", "reassoc"},
    "error_model": "numpy",  # division by zero gives infinity or NaN
    "no_cfunc_wrapper": True,
}
_BARE_OPTIONS: Any = {**_OPTIONS, "_nrt": False, "forceinline": True}


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk, and release the GIL so that blocks run in threads."""
    return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def bare_kernel(function: Function) -> Function:
    """For functions that only kernels call. From Python they run uncompiled.

    Passing a tuple of tables, and counting the references to it, costs more than the arithmetic. So they
    are inlined and count none: they can slice their arguments, but cannot allocate or return an array.
    """
    return register_jitable(**_BARE_OPTIONS)(function)


def for_plain_numbers(unless: type) -> Callable[[Function], Function]:
    """`bare_kernel`, for a function that has other code for arguments of one Numba type."""

    def register(function: Function) -> Function:
        def choose(*kinds: Any) -> Function | None:
            return None if any(isinstance(kind, unless) for kind in kinds) else function

        overload(function, jit_options=_BARE_OPTIONS, strict=False)(choose)
        return function

    return register


@kernel
def load_runtime() -> None:
    """Numba imports most of itself when the first kernel is called."""


drop_stale_kernels(Path(__file__).parents[1], os.environ.get("NUMBA_CACHE_DIR", ""))
