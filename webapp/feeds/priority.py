"""Work that must not take the processor from an image."""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

Result = TypeVar("Result")
_NICEST = 19


def at_low_priority(work: Callable[[], Result], niceness: int = _NICEST) -> Result:
    """In a thread of its own, since a priority cannot be raised again. It must leave no connection open."""
    with ThreadPoolExecutor(1, initializer=_lower_priority, initargs=(niceness,)) as pool:
        return pool.submit(work).result()


def _lower_priority(niceness: int) -> None:
    if sys.platform == "linux":  # elsewhere a priority is the whole process's
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), niceness)
