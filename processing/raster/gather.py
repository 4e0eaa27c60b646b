"""Which stored pixel lies under each of a set of places.

The answer depends on the grid alone, so one index serves every layer and every image time.
"""

from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Array, Booleans, Floats, Integers
from processing.core.grid import Grid
from processing.raster.blocks import BLOCK_BITS, BLOCK_PIXELS, BLOCK_SIZE, blocks_across, level_shapes
from processing.raster.projection import pixel_of

# A picture that would touch more blocks is drawn from an overview. A whole CONUS image has 240.
MAX_BLOCKS_PER_PICTURE = 256


@dataclass(frozen=True, eq=False)
class Gather:
    level: int  # 0 is full resolution
    blocks: list[int]
    # Into those blocks laid end to end. Places off the grid point just past the last.
    offsets: Integers

    @property
    def on_grid(self) -> Booleans:
        return self.offsets < len(self.blocks) * BLOCK_PIXELS

    def take(self, blocks: list[Array], outside: int) -> Array:
        """Clipping is twice as quick as checking the offsets, and could only give `outside`."""
        beyond = np.full((2, *blocks[0].shape[1:]), outside, blocks[0].dtype)
        pixels = np.concatenate([*blocks, beyond])
        if pixels.ndim > 1:
            return _take_colours(pixels, self.offsets)
        return pixels.take(self.offsets, mode="clip")


def gather_at(grid: Grid, lat: Floats, lon: Floats, *, is_picture: bool = False) -> Gather:
    row, column = pixel_of(grid, lat, lon)
    return gather_pixels(grid, row, column, is_picture=is_picture)


def gather_pixels(grid: Grid, row: Array, column: Array, *, is_picture: bool = False) -> Gather:
    if is_picture and (quick := _gather_rectangle(grid, row, column)):
        return quick
    off_grid = ~_is_on(grid, row, column)
    for level, (rows, columns) in enumerate(level_shapes(grid.shape)):  # noqa: B007
        level_row, level_column = _whole(row, rows, grid.rows), _whole(column, columns, grid.columns)
        block_count = blocks_across(rows) * blocks_across(columns)
        block = (level_row >> BLOCK_BITS) * blocks_across(columns) + (level_column >> BLOCK_BITS)
        block = np.where(off_grid, block_count, block).astype(np.intp)
        is_used = np.zeros(block_count + 1, bool)
        is_used[block] = True
        used = np.flatnonzero(is_used[:-1])
        if not is_picture or used.size <= MAX_BLOCKS_PER_PICTURE:
            break

    first_pixel = np.full(block_count + 1, used.size * BLOCK_PIXELS, np.int32)
    first_pixel[used] = np.arange(used.size) * BLOCK_PIXELS
    within = ((level_row & (BLOCK_SIZE - 1)) << BLOCK_BITS) + (level_column & (BLOCK_SIZE - 1))
    return Gather(level, used.tolist(), first_pixel.take(block) + within * ~off_grid)


def _gather_rectangle(grid: Grid, row: Array, column: Array) -> Gather | None:
    """Most pictures lie in a small rectangle of blocks, which spares a search for those that are used."""
    top, bottom, left, right = row.min(), row.max(), column.min(), column.max()
    if not (top >= 0 and bottom < grid.rows and left >= 0 and right < grid.columns):
        return _gather_over_edge(grid, row, column)
    block_rows = range(int(top) >> BLOCK_BITS, (int(bottom) >> BLOCK_BITS) + 1)
    block_columns = range(int(left) >> BLOCK_BITS, (int(right) >> BLOCK_BITS) + 1)
    block_count = len(block_rows) * len(block_columns)
    if block_count > MAX_BLOCKS_PER_PICTURE:
        return None
    # The smaller type is quicker, and a cache holds twice as many. Its sums wrap, but end in range.
    span = 2**16 if max(block_count * BLOCK_PIXELS, *grid.shape) <= 2**16 else 2**31
    dtype: type[np.integer] = np.uint16 if span == 2**16 else np.int32
    # In place, because new arrays of this size cost more than the arithmetic.
    offsets, whole_column = row.astype(dtype), column.astype(dtype)
    skipped = offsets >> BLOCK_BITS
    skipped *= (len(block_columns) - 1) * BLOCK_PIXELS
    offsets <<= BLOCK_BITS
    offsets += skipped
    offsets += whole_column
    whole_column >>= BLOCK_BITS
    whole_column *= BLOCK_PIXELS - BLOCK_SIZE
    offsets += whole_column
    offsets -= (block_rows[0] * len(block_columns) + block_columns[0]) * BLOCK_PIXELS % span
    across = blocks_across(grid.columns)
    return Gather(0, [down * across + along for down in block_rows for along in block_columns], offsets)


def _gather_over_edge(grid: Grid, row: Array, column: Array) -> Gather | None:
    on_grid = _is_on(grid, row, column)
    if not on_grid.any() or not (inside := _gather_rectangle(grid, row[on_grid], column[on_grid])):
        return None
    beyond = len(inside.blocks) * BLOCK_PIXELS
    offsets = np.full(on_grid.shape, beyond, np.min_scalar_type(beyond))
    offsets[on_grid] = inside.offsets
    return Gather(0, inside.blocks, offsets)


def _is_on(grid: Grid, row: Array, column: Array) -> Booleans:
    return np.asarray((row >= 0) & (row < grid.rows) & (column >= 0) & (column < grid.columns))


def _take_colours(pixels: Array, offsets: Integers) -> Array:
    """From [pixels, 3] bytes, whose last pixel is padding. NumPy moves four bytes much faster than three."""
    words = _overlapping_words(pixels, len(pixels) - 1).take(offsets.reshape(-1), mode="clip")
    # Each word ends with the next one's first byte, so that they agree where they overlap.
    words &= 0xFFFFFF
    words[:-1] |= words[1:] << 24
    colours = np.empty((offsets.size + 1, 3), np.uint8)
    _overlapping_words(colours, offsets.size)[:] = words
    return colours[:-1].reshape(*offsets.shape, 3)


def _overlapping_words(pixels: Array, count: int) -> Array:
    return np.ndarray(count, "<u4", pixels, strides=(3,))


def _whole(position: Array, level_size: int, full_size: int) -> Integers:
    """The pixel of a level that holds a position. Places off the grid give anything."""
    with np.errstate(invalid="ignore"):
        whole = position.astype(np.int32)
    return whole if level_size == full_size else whole * level_size // full_size
