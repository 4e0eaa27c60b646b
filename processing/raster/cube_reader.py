"""Values of a stored cube at any places and altitudes."""

import json
import struct
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
from isal import isal_zlib

from processing.core.arrays import Array, Floats, Integers
from processing.core.grid import Grid
from processing.raster.cache import ByteCache
from processing.raster.cubes import (
    BLOCK_BITS,
    BLOCK_SIZE,
    CHUNK_SIDE,
    FORMAT_VERSION,
    PREAMBLE,
    SIGNATURE,
    CubeField,
    block_counts,
    group_of,
    levels_a_chunk,
)

ReadRanges = Callable[[Sequence[int], Sequence[int]], list[bytes]]
_CELLS = CHUNK_SIDE * CHUNK_SIDE
_DENSE_CELLS_A_PLACE = 1.4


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
        return cls.holding(grid, row + 0.5, column + 0.5)

    @classmethod
    def holding(cls, grid: Grid, row: Floats, column: Floats) -> "Cells":
        """The same for indices as `pixel_of` gives them, 0 at the first cell's edge."""
        rows = row.clip(0, grid.rows - 1).astype(np.int32)
        return cls(*_locate(grid, rows, column.clip(0, grid.columns - 1).astype(np.int32)))

    @classmethod
    def bilinear(cls, grid: Grid, row: Floats, column: Floats) -> "Cells":
        """The same indices. On a grid that circles the Earth, a column may lie between the last and first."""
        row, column = np.clip(row, 0, grid.rows - 1), np.clip(column, 0, grid.columns)
        rows, columns = row.astype(np.int32), np.minimum(column.astype(np.int32), grid.columns - 1)
        down, along = (row - rows).astype(np.float32), (column - columns).astype(np.float32)
        return cls(*_locate(grid, rows, columns), down, along)

    @cached_property
    def stacks(self) -> dict["_Chunks", Array]:
        """The groups of maps that have been read in these blocks."""
        return {}


def _locate(grid: Grid, row: Integers, column: Integers) -> tuple[list[int], Integers]:
    down, across = block_counts(grid)
    block_row, block_column = row >> BLOCK_BITS, column >> BLOCK_BITS
    if row.size > _CELLS:
        rows, columns = (range(int(part.min()), int(part.max()) + 1) for part in (block_row, block_column))
        # Places that fill their box, as a tile's do, are quicker to find in all its blocks.
        if len(rows) * len(columns) * _CELLS <= _DENSE_CELLS_A_PLACE * row.size:
            block_row *= len(columns) * _CELLS - BLOCK_SIZE * CHUNK_SIDE
            block_column *= _CELLS - BLOCK_SIZE
            offsets = row * CHUNK_SIDE
            for part in (column, block_row, block_column, -(rows[0] * len(columns) + columns[0]) * _CELLS):
                offsets += part
            return [top * across + left for top in rows for left in columns], offsets.astype(np.intp)
    block = (block_row * across + block_column).astype(np.intp)
    is_used = np.zeros(down * across, bool)
    is_used[block] = True
    first_cell = (np.cumsum(is_used) - 1) * _CELLS
    within = (row & (BLOCK_SIZE - 1)) * CHUNK_SIDE + (column & (BLOCK_SIZE - 1))
    return np.flatnonzero(is_used).tolist(), first_cell.take(block) + within


@dataclass(frozen=True, eq=False)
class _Chunks:
    """Those of one field, or of one group of maps."""

    first: int
    levels: int  # in each
    a_block: int
    dtype: str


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
            self.fields = {
                field: CubeField(**form | {"levels_ft": tuple(form["levels_ft"])})
                for field, form in header["fields"].items()
            }
            self._places, count = _places_of(self.fields, self.grid)
            self._offsets = np.frombuffer(read([end], [end + 8 * (count + 1)])[0], "<u8", count + 1)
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
        chunks, place = self._places[name]
        if chunks not in cells.stacks:
            cells.stacks[chunks] = self._stack(chunks, cells.blocks, 0, chunks.levels)
        return _read_cells(self.fields[name], cells.stacks[chunks][place], cells, cells.offsets)

    def sample(self, name: str, cells: Cells, altitude_ft: Floats, *, nearest_level: bool = False) -> Floats:
        """[level, place] at altitudes [level, place or 1]. The end levels stand for all beyond them."""
        if np.isnan(altitude_ft).any():
            raise ValueError("an altitude is missing")
        field, (chunks, place) = self.fields[name], self._places[name]
        levels_ft = field.levels_ft
        position = np.interp(altitude_ft, levels_ft, np.arange(len(levels_ft)))
        position = np.rint(position) if nearest_level else position
        below, above = np.floor(position).astype(np.intp), np.ceil(position).astype(np.intp)
        first, share = int(below.min()), (position - below).astype(np.float32)
        stack = self._stack(chunks, cells.blocks, place + first, place + int(above.max()) + 1)
        if altitude_ft.shape[1] > 1:

            def at(level: Integers) -> Floats:
                offsets = cells.offsets + (level - first) * stack.shape[1]
                return _read_cells(field, stack.reshape(-1), cells, offsets)
        else:
            values = _read_cells(field, stack, cells, cells.offsets)
            if not share.any() and np.array_equal(below[:, 0], np.arange(first, first + len(values))):
                return values

            def at(level: Integers) -> Floats:
                return values.take(level[:, 0] - first, axis=0)

        lower = at(below)
        return lower + share * (at(above) - lower) if share.any() else lower

    def whole(self, name: str) -> Array:
        """Packed [level, row, column]."""
        down, across = block_counts(self.grid)
        chunks, place = self._places[name]
        stack = self._stack(chunks, range(down * across), place, place + len(self.fields[name].levels_ft))
        blocks = stack.reshape(-1, down, across, CHUNK_SIDE, CHUNK_SIDE)[..., :-1, :-1]
        return blocks.swapaxes(2, 3).reshape(len(stack), down * BLOCK_SIZE, -1)[
            :, : self.grid.rows, : self.grid.columns
        ]

    def _stack(self, chunks: _Chunks, blocks: Sequence[int], first: int, stop: int) -> Array:
        """Packed [level, cell] of some levels, with the blocks laid end to end."""
        parts = range(first // chunks.levels, (stop - 1) // chunks.levels + 1)
        starts = [chunks.first + block * chunks.a_block for block in blocks]
        held = self._chunks([start + part for start in starts for part in parts], chunks.dtype)
        pieces = []
        for place, part in enumerate(parts):
            levels = slice(max(first - part * chunks.levels, 0), stop - part * chunks.levels)
            pieces.append(np.concatenate([chunk[levels] for chunk in held[place :: len(parts)]], axis=1))
        return pieces[0] if len(pieces) == 1 else np.vstack(pieces)

    def _chunks(self, numbers: list[int], dtype: str) -> list[Array]:
        keys: list[Hashable] = [(self.name, number) for number in numbers]
        found = self._cache.get_many(keys)
        if absent := [place for place, chunk in enumerate(found) if chunk is None]:
            wanted = np.take(numbers, absent)
            contents = self._read(self._offsets[wanted].tolist(), self._offsets[wanted + 1].tolist())
            for place, content in zip(absent, contents, strict=True):
                try:
                    chunk = np.frombuffer(isal_zlib.decompress(content), dtype).reshape(-1, _CELLS)
                except (isal_zlib.error, ValueError) as error:  # type: ignore[misc]  # its stub is wrong
                    raise CubeError(f"{self.name} is damaged: {error}") from error
                found[place] = chunk
                self._cache.put(keys[place], chunk)
        return [chunk for chunk in found if chunk is not None]


def _places_of(fields: dict[str, CubeField], grid: Grid) -> tuple[dict[str, tuple[_Chunks, int]], int]:
    """Each field's chunks and its first level in them, and how many chunks there are in all."""
    places: dict[str, tuple[_Chunks, int]] = {}
    count, (down, across) = 0, block_counts(grid)
    for (_, dtype), members in groupby(fields, lambda name: group_of(name, fields[name])):
        group = {name: fields[name] for name in members}
        levels = levels_a_chunk(list(group.values()))
        a_block = -(-sum(len(field.levels_ft) for field in group.values()) // levels)
        chunks = _Chunks(count, levels, a_block, dtype)
        places |= {name: (chunks, place) for place, name in enumerate(group)}
        count += down * across * a_block
    return places, count


def _unpacked(field: CubeField, packed: Array) -> Floats:
    """Arithmetic is quicker than a table."""
    values = packed.astype(np.float32)
    if field.scale != 1:
        values *= np.float32(field.scale)
    if field.offset:
        values += np.float32(field.offset)
    if packed.max(initial=0) == field.fill:
        np.copyto(values, np.nan, where=packed == field.fill)
    return values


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
