"""Local copies of remote HDF5 files that hold every byte of metadata, but only some chunks of the images.

A copy is a sparse file of the original's size, which the netCDF library reads as it would the original.
Only compressed chunks are ever left out. Zeros are no compressed stream, so to read one is an error.
"""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import h5py

from processing.core.grid import Window
from webapp.feeds import buckets

Span = tuple[int, int]  # start and stop, in bytes

# NOAA's files have their metadata at both ends, but for the nodes of the chunks' index.
HEAD_BYTES, TAIL_BYTES = 32 * 2**10, 96 * 2**10
READ_AHEAD_BYTES = 8 * 2**10
# A request takes longer than so many bytes do.
SMALLEST_GAP_BYTES = 32 * 2**10


class _Chunk(NamedTuple):
    rows: range
    columns: range
    span: Span


class PartialFile:
    """A file that is not HDF5, or is damaged, is copied whole, so that its reader can say what is wrong."""

    def __init__(self, address: str, folder: Path) -> None:
        self.address, self.path = address, folder / address.rpartition("/")[2]
        self.size = buckets.size(address)
        self._held: list[Span] = []
        self._chunks: dict[str, list[_Chunk]] = {}
        with self.path.open("wb") as file:
            file.truncate(self.size)
        self.fetch([(0, HEAD_BYTES), (self.size - TAIL_BYTES, self.size)])
        try:
            if self.lacks(0, self.size):
                self._chunks = _compressed_chunks(_FetchingReader(self))
        except (OSError, RuntimeError, KeyError, ValueError) as error:
            # The library's own errors have no number, unlike those of our disk.
            if getattr(error, "errno", None):
                raise
        in_chunks = _joined(chunk.span for chunks in self._chunks.values() for chunk in chunks)
        self.fetch(_gaps(in_chunks, 0, self.size))

    def fetch_windows(self, windows: Mapping[str, Window]) -> None:
        """Of the variables named, the chunks that touch these rows and columns."""
        self.fetch(
            chunk.span
            for name, (rows, columns) in windows.items()
            for chunk in self._chunks.get(name, ())
            if _meet(chunk.rows, rows) and _meet(chunk.columns, columns)
        )

    def lacks(self, start: int, stop: int) -> bool:
        return any(_gaps(self._held, start, min(stop, self.size)))

    def fetch(self, spans: Iterable[Span]) -> None:
        wanted = (
            gap
            for start, stop in _joined(spans)
            for gap in _gaps(self._held, max(start, 0), min(stop, self.size))
        )
        if not (lacking := _joined(wanted, SMALLEST_GAP_BYTES)):
            return
        contents = buckets.read_spans(self.address, lacking)
        with self.path.open("r+b") as file:
            for (start, _), content in zip(lacking, contents, strict=True):
                file.seek(start)
                file.write(content)
        self._held = _joined([*self._held, *lacking])


class _FetchingReader(io.FileIO):
    """Fetches what the HDF5 library asks for, as it asks."""

    def __init__(self, copy: PartialFile) -> None:
        super().__init__(os.fspath(copy.path))
        self._copy = copy

    def readinto(self, buffer: Any, /) -> int:
        start, count = self.tell(), len(buffer)
        if self._copy.lacks(start, start + count):
            self._copy.fetch([(start, start + max(count, READ_AHEAD_BYTES))])
        return super().readinto(buffer) or 0


def _compressed_chunks(reader: _FetchingReader) -> dict[str, list[_Chunk]]:
    found = {}
    with reader, h5py.File(reader) as file:
        # The low-level interface opens an ABI file's forty variables in a quarter of the time.
        for name in file.id:
            variable = h5py.h5o.open(file.id, name)
            if isinstance(variable, h5py.h5d.DatasetID) and variable.rank == 2:
                image = h5py.Dataset(variable)
                if image.compression == "gzip":
                    found[name.decode()] = _chunks_of(image)
    return found


def _chunks_of(image: h5py.Dataset) -> list[_Chunk]:
    stored: list[Any] = []
    image.id.chunk_iter(stored.append)
    height, width = image.chunks
    return [
        _Chunk(range(row, row + height), range(column, column + width), (start, start + size))
        for (row, column), skipped_filters, start, size in stored
        if not skipped_filters
    ]


def _meet(held: range, wanted: slice) -> bool:
    return bool(held.start < wanted.stop and wanted.start < held.stop)


def _joined(spans: Iterable[Span], across_bytes: int = 0) -> list[Span]:
    joined: list[Span] = []
    for start, stop in sorted(spans):
        if joined and start <= joined[-1][1] + across_bytes:
            joined[-1] = joined[-1][0], max(joined[-1][1], stop)
        else:
            joined.append((start, stop))
    return joined


def _gaps(spans: list[Span], start: int, stop: int) -> Iterator[Span]:
    """What lies from `start` to `stop` and in none of these spans, which are joined."""
    for first, last in spans:
        if start < min(first, stop):
            yield start, min(first, stop)
        start = max(start, last)
    if start < stop:
        yield start, stop
