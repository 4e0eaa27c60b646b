"""Keeping a web process's memory near the size of its caches."""

import ctypes
import platform

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from glibc's malloc.h
# A tile's arrays are kept for the next, which saves faulting their pages in again.
KEPT_BYTES, LARGEST_ON_HEAP_BYTES = 48 * 2**20, 4 * 2**20


def share_one_heap() -> None:
    """Call before any thread starts.

    glibc gives each thread a heap of its own. A cached block that one thread frees is then of no use
    to the next, and the process goes on growing after its caches are full.
    """
    if platform.libc_ver()[0] == "glibc":
        choices = {_M_ARENA_MAX: 1, _M_TRIM_THRESHOLD: KEPT_BYTES, _M_MMAP_THRESHOLD: LARGEST_ON_HEAP_BYTES}
        for name, value in choices.items():
            ctypes.CDLL(None).mallopt(name, value)


def release_free_memory() -> None:
    """Give back what a large piece of work has freed, which glibc would keep between cached blocks."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
