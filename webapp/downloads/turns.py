"""How many downloads a web process makes at once. It bounds memory, and leaves threads to the map."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import BinaryIO

from rest_framework.exceptions import Throttled

from processing.raster.cache import make_room
from webapp.rasters.heap import release_free_memory

DOWNLOADS_AT_ONCE = 2
MAX_WAITING = 6
LONGEST_WAIT_S = 10
# Each lies in the temporary folder until its client has read it.
MAX_FILES_BEING_SENT = 32
# Full caches and a large download together would take a process past 1 GB.
CACHED_BESIDE_LARGE_BYTES = 96 * 2**20

_places = threading.BoundedSemaphore(DOWNLOADS_AT_ONCE + MAX_WAITING)
_turns = threading.BoundedSemaphore(DOWNLOADS_AT_ONCE)
_large_turn = threading.BoundedSemaphore(1)
_files: list[BinaryIO] = []
_files_lock = threading.Lock()


@contextmanager
def turn(is_large: bool = False) -> Iterator[None]:
    """Only one of those in hand may be large."""
    queues = [(_places, 0), *[(_large_turn, LONGEST_WAIT_S)] * is_large, (_turns, LONGEST_WAIT_S)]
    with ExitStack() as held:
        for queue, wait_s in queues:
            if not queue.acquire(timeout=wait_s):
                raise _busy()
            held.callback(queue.release)
        held.callback(release_free_memory)
        if is_large:
            make_room(CACHED_BESIDE_LARGE_BYTES)
            release_free_memory()
        yield


def being_sent(file: BinaryIO) -> BinaryIO:
    """Count a temporary file until it is closed."""
    with _files_lock:
        _files[:] = [one for one in _files if not one.closed]
        if len(_files) >= MAX_FILES_BEING_SENT:
            file.close()
            raise _busy()
        _files.append(file)
    return file


def _busy() -> Throttled:
    return Throttled(LONGEST_WAIT_S, "The server is busy with other downloads.")
