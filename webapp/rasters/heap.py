"""Keeping a web process's memory near the size of its caches."""

import ctypes
import platform

_M_ARENA_MAX = -8  # from glibc's malloc.h


def share_one_heap() -> None:
    """Call before any thread starts.

    glibc gives each thread a heap of its own. A cached block that one thread frees is then of no use
    to the next, and the process goes on growing after its caches are full.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def release_free_memory() -> None:
    """Give back what a large piece of work has freed, which glibc would keep between cached blocks."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
