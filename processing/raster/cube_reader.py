"""Values of a stored cube at any places and altitudes."""

import json
import struct
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from isal import isal_zlib

from processing.core.arrays import Array, Floats, Integers
from processing.core.grid import Grid
from processing.raster.cache import ByteCache
from processing.raster.cubes import (
    BLOCK_BITS,
    BLOCK_SIZE,
    CHUNK_LEVELS,
    CHUNK_SIDE,
    FORMAT_VERSION,
    PREAMBLE,
    SIGNATURE,
    CubeField,
    block_counts,
)

ReadRanges = Callable[[Sequence[int], Sequence[int]], list[bytes]]
_CELLS = CHUNK_SIDE * CHUNK_SIDE


class CubeError(OSError):
    """A stored cube is damaged, or of a later format. Its source then has nothing to say."""


@dataclass(frozen=True, eq=False)
class Cells:
    """Where places lie in a grid's blocks. It serves every field of every cube on that grid."""

    blocks: list[int]
    offsets: Integers  # into those blocks laid end to end
    # For interpolation: how far each place lies towards the next row and column.
    down: Floats | None = None
    along: Floats | None = None

    @classmethod
    def nearest(cls, grid: Grid, row: Floats, column: Floats) -> "Cells":
        """Indices are finite and fractional, 0 at the first cell's centre. Off the grid, its edge serves."""
        rows = np.clip(row + 0.5, 0, grid.rows - 1).astype(np.int32)
        return cls(*_locate(grid, rows, np.clip(column + 0.5, 0, grid.columns - 1).astype(np.int32)))

    @classmethod
    def bilinear(cls, grid: Grid, row: Floats, column: Floats) -> "Cells":
        """The same indices. On a grid that circles the Earth, a column may lie between the last and first."""
        row, column = np.clip(row, 0, grid.rows - 1), np.clip(column, 0, grid.columns)
        rows, columns = row.astype(np.int32), np.minimum(column.astype(np.int32), grid.columns - 1)
        down, along = (row - rows).astype(np.float32), (column - columns).astype(np.float32)
        return cls(*_locate(grid, rows, columns), down, along)


def _locate(grid: Grid, row: Integers, column: Integers) -> tuple[list[int], Integers]:
    down, across = block_counts(grid)
    block = ((row >> BLOCK_BITS) * across + (column >> BLOCK_BITS)).astype(np.intp)
    is_used = np.zeros(down * across, bool)
    is_used[block] = True
    first_cell = (np.cumsum(is_used) - 1) * _CELLS
    within = (row & (BLOCK_SIZE - 1)) * CHUNK_SIDE + (column & (BLOCK_SIZE - 1))
    return np.flatnonzero(is_used).tolist(), first_cell.take(block) + within


class Cube:
    """`read` gives byte ranges of the file, whose content never changes under its `name`."""

    def __init__(self, name: str, read: ReadRanges, cache: ByteCache[Array]) -> None:
        self.name, self._read, self._cache = name, read, cache
        try:
            signature, length = PREAMBLE.unpack(read([0], [PREAMBLE.size])[0])
            if signature != SIGNATURE:
                raise ValueError("it is no cube")
            end = PREAMBLE.size + length
            header = json.loads(read([PREAMBLE.size], [end])[0])
            if header["version"] > FORMAT_VERSION:
                raise ValueError(f"its format is {header['version']}, which needs a newer Rimecast")
            self.grid = Grid(**header["grid"])
            self.attributes: dict[str, Any] = header["attributes"]
            self.fields = {
                field: CubeField(**form | {"levels_ft": tuple(form["levels_ft"])})
                for field, form in header["fields"].items()
            }
            down, across = block_counts(self.grid)
            firsts = np.cumsum([0, *(down * across * field.chunks_a_block for field in self.fields.values())])
            self._first_chunk = dict(zip(self.fields, firsts.tolist(), strict=False))
            count = int(firsts[-1]) + 1
            self._offsets = np.frombuffer(read([end], [end + 8 * count])[0], "<u8", count)
        except (struct.error, ValueError, KeyError, TypeError) as error:
            raise CubeError(f"{name} cannot be read: {error}") from error

    @property
    def size_bytes(self) -> int:
        """Of the file as it was written."""
        return int(self._offsets[-1])

    @classmethod
    def in_memory(cls, content: bytes) -> "Cube":
        def read(starts: Sequence[int], ends: Sequence[int]) -> list[bytes]:
            return [content[start:end] for start, end in zip(starts, ends, strict=True)]

        return cls("cube", read, ByteCache(2**26, lambda chunk: chunk.nbytes))

    def map(self, name: str, cells: Cells) -> Floats:
        """[place] of a field with one level. NaN is no value, and spreads to whatever is interpolated."""
        return np.asarray(self._on_levels(name, cells, 0, 1)[0])

    def sample(self, name: str, cells: Cells, altitude_ft: Floats, *, nearest_level: bool = False) -> Floats:
        """[level, place] at altitudes [level, place or 1]. The end levels stand for all beyond them."""
        if np.isnan(altitude_ft).any():
            raise ValueError("an altitude is missing")
        levels_ft = self.fields[name].levels_ft
        position = np.interp(altitude_ft, levels_ft, np.arange(len(levels_ft)))
        position = np.rint(position) if nearest_level else position
        below, above = np.floor(position).astype(np.intp), np.ceil(position).astype(np.intp)
        first, share = int(below.min()), (position - below).astype(np.float32)
        if altitude_ft.shape[1] > 1:
            stack = self._stack(name, cells.blocks, first, int(above.max()) + 1)

            def at(level: Integers) -> Floats:
                offsets = cells.offsets + (level - first) * stack.shape[1]
                return _read_cells(self.fields[name], stack.reshape(-1), cells, offsets)
        else:
            values = self._on_levels(name, cells, first, int(above.max()) + 1)

            def at(level: Integers) -> Floats:
                return values.take(level[:, 0] - first, axis=0)

        lower = at(below)
        return lower + share * (at(above) - lower) if share.any() else lower

    def whole(self, name: str) -> Array:
        """Packed [level, row, column]."""
        down, across = block_counts(self.grid)
        stack = self._stack(name, list(range(down * across)), 0, len(self.fields[name].levels_ft))
        blocks = stack.reshape(-1, down, across, CHUNK_SIDE, CHUNK_SIDE)[..., :-1, :-1]
        return blocks.swapaxes(2, 3).reshape(len(stack), down * BLOCK_SIZE, -1)[
            :, : self.grid.rows, : self.grid.columns
        ]

    def _on_levels(self, name: str, cells: Cells, first: int, stop: int) -> Floats:
        return _read_cells(
            self.fields[name], self._stack(name, cells.blocks, first, stop), cells, cells.offsets
        )

    def _stack(self, name: str, blocks: list[int], first: int, stop: int) -> Array:
        """Packed [level, cell] of some levels, with the blocks laid end to end."""
        field = self.fields[name]
        parts = range(first // CHUNK_LEVELS, (stop - 1) // CHUNK_LEVELS + 1)
        start = self._first_chunk[name]
        held = self._chunks(
            [start + block * field.chunks_a_block + part for block in blocks for part in parts], field
        )
        pieces = [
            np.concatenate(
                [
                    chunk[max(first - part * CHUNK_LEVELS, 0) : stop - part * CHUNK_LEVELS]
                    for chunk in held[place :: len(parts)]
                ],
                axis=1,
            )
            for place, part in enumerate(parts)
        ]
        return pieces[0] if len(pieces) == 1 else np.vstack(pieces)

    def _chunks(self, numbers: list[int], field: CubeField) -> list[Array]:
        keys: list[Hashable] = [(self.name, number) for number in numbers]
        found: dict[int, Array | None] = dict(zip(numbers, self._cache.get_many(keys), strict=True))
        if absent := [number for number, chunk in found.items() if chunk is None]:
            starts, ends = self._offsets[absent].tolist(), self._offsets[np.add(absent, 1)].tolist()
            for number, content in zip(absent, self._read(starts, ends), strict=True):
                try:
                    chunk = np.frombuffer(isal_zlib.decompress(content), field.dtype).reshape(-1, _CELLS)
                except (isal_zlib.error, ValueError) as error:  # type: ignore[misc]  # its stub is wrong
                    raise CubeError(f"{self.name} is damaged: {error}") from error
                found[number] = chunk
                self._cache.put((self.name, number), chunk)
        return [held for number in numbers if (held := found[number]) is not None]


def _unpacked(field: CubeField, packed: Array) -> Floats:
    """Arithmetic is quicker than a table, where no value is missing."""
    if packed.max(initial=0) == field.fill:
        return field.values.take(packed, mode="clip")
    values = np.multiply(packed, np.float32(field.scale), dtype=np.float32)
    return np.asarray(values + np.float32(field.offset) if field.offset else values)


def _read_cells(field: CubeField, stack: Array, cells: Cells, offsets: Integers) -> Floats:
    if cells.down is None or cells.along is None:
        return _unpacked(field, stack.take(offsets, axis=-1, mode="clip"))
    corners = (0, 1, CHUNK_SIDE, CHUNK_SIDE + 1)
    if stack.shape[-1] < offsets.size:  # fewer cells than places, so unpack first
        values = field.values.take(stack, mode="clip")
        first, second, third, fourth = (values.take(offsets + corner, axis=-1) for corner in corners)
    else:
        first, second, third, fourth = (
            field.values.take(stack.take(offsets + corner, axis=-1)) for corner in corners
        )
    for near, far, share in (
        (first, second, cells.along),
        (third, fourth, cells.along),
        (first, third, cells.down),
    ):
        far -= near
        far *= share
        near += far
    return first
