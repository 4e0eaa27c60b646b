"""An object of the store as a file that GDAL can read, so that GDAL needs no address or credentials."""

import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from webapp import store

# GDAL makes many small reads, and each would be a request to a bucket.
READ_AHEAD_BYTES = 64 * 1024


class _ObjectFile(io.IOBase):
    def __init__(self, size: int, fetch: Callable[[int, int], bytes]) -> None:
        self._size, self._fetch, self._position = size, fetch, 0

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = (
            offset + {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self._size}[whence]
        )
        return self._position

    def read(self, count: int = -1) -> bytes:
        end = self._size if count < 0 else min(self._position + count, self._size)
        content = self._fetch(self._position, end) if self._position < end else b""
        self._position += len(content)
        return content


@contextmanager
def opener_of(key: str, name: str) -> Iterator[Callable[..., io.IOBase]]:
    """Gives a function that opens the object by that name, and knows no other file."""
    size = store.size(key)
    failures: list[OSError] = []
    held_from, held = 0, b""

    def fetch(start: int, end: int) -> bytes:
        nonlocal held_from, held
        if not held_from <= start < end <= held_from + len(held):
            if failures:
                return b""
            try:
                (held,) = store.get_ranges(key, [start], [min(max(end, start + READ_AHEAD_BYTES), size)])
            except OSError as error:  # An exception cannot pass through GDAL, so it is raised afterwards.
                failures.append(error)
                return b""
            held_from = start
        return held[start - held_from : end - held_from]

    def opener(path: str, mode: str = "rb") -> io.IOBase:
        if path != name:
            raise FileNotFoundError(path)
        return _ObjectFile(size, fetch)

    try:
        yield opener
    finally:
        if failures:
            raise failures[0]
