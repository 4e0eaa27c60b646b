"""Which stored pixel lies under each of a set of places.

The answer depends on the grid alone, so one index serves every layer and every image time.
"""

from dataclasses import dataclass

import numpy as np

from processing.arrays import Array, Booleans, Floats, Integers
from processing.grid import Grid
from processing.raster.blocks import BLOCK_BITS, BLOCK_PIXELS, BLOCK_SIZE, blocks_across, level_shapes
from processing.raster.projection import pixel_of

# A picture that would touch more blocks is drawn from an overview. A whole CONUS image has 240.
MOST_BLOCKS_PER_PICTURE = 256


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
        beyond = np.full((1, *blocks[0].shape[1:]), outside, blocks[0].dtype)
        return np.concatenate([*blocks, beyond]).take(self.offsets, axis=0)


def gather_at(grid: Grid, lat: Floats, lon: Floats, *, is_picture: bool = False) -> Gather:
    row, column = pixel_of(grid, lat, lon)
    return gather_pixels(grid, row, column, is_picture=is_picture)


def gather_pixels(grid: Grid, row: Array, column: Array, *, is_picture: bool = False) -> Gather:
    if is_picture and (quick := _gather_inside(grid, row, column)):
        return quick
    off_grid = ~((row >= 0) & (row < grid.rows) & (column >= 0) & (column < grid.columns))
    for level, (rows, columns) in enumerate(level_shapes(grid.shape)):  # noqa: B007
        level_row, level_column = _whole(row, rows, grid.rows), _whole(column, columns, grid.columns)
        block_count = blocks_across(rows) * blocks_across(columns)
        block = (level_row >> BLOCK_BITS) * blocks_across(columns) + (level_column >> BLOCK_BITS)
        block = np.where(off_grid, block_count, block).astype(np.intp)
        is_used = np.zeros(block_count + 1, bool)
        is_used[block] = True
        used = np.flatnonzero(is_used[:-1])
        if not is_picture or used.size <= MOST_BLOCKS_PER_PICTURE:
            break

    first_pixel = np.full(block_count + 1, used.size * BLOCK_PIXELS, np.int32)
    first_pixel[used] = np.arange(used.size) * BLOCK_PIXELS
    within = ((level_row & (BLOCK_SIZE - 1)) << BLOCK_BITS) + (level_column & (BLOCK_SIZE - 1))
    return Gather(level, used.tolist(), first_pixel.take(block) + within * ~off_grid)


def _gather_inside(grid: Grid, row: Array, column: Array) -> Gather | None:
    """Most pictures lie wholly on the grid, in a small rectangle of blocks, and need no masks."""
    top, bottom, left, right = row.min(), row.max(), column.min(), column.max()
    if not (top >= 0 and bottom < grid.rows and left >= 0 and right < grid.columns):
        return None
    block_rows = range(int(top) >> BLOCK_BITS, (int(bottom) >> BLOCK_BITS) + 1)
    block_columns = range(int(left) >> BLOCK_BITS, (int(right) >> BLOCK_BITS) + 1)
    if len(block_rows) * len(block_columns) > MOST_BLOCKS_PER_PICTURE:
        return None
    # In place, because new arrays of this size cost more than the arithmetic.
    offsets, whole_column = row.astype(np.int32), column.astype(np.int32)
    skipped = offsets >> BLOCK_BITS
    skipped *= (len(block_columns) - 1) * BLOCK_PIXELS
    offsets <<= BLOCK_BITS
    offsets += skipped
    offsets += whole_column
    whole_column >>= BLOCK_BITS
    whole_column *= BLOCK_PIXELS - BLOCK_SIZE
    offsets += whole_column
    offsets -= (block_rows[0] * len(block_columns) + block_columns[0]) * BLOCK_PIXELS
    across = blocks_across(grid.columns)
    blocks = [down * across + along for down in block_rows for along in block_columns]
    # The smaller type lets a cache hold twice as many.
    return Gather(0, blocks, offsets.astype(np.uint16) if len(blocks) * BLOCK_PIXELS <= 2**16 else offsets)


def _whole(position: Array, level_size: int, full_size: int) -> Integers:
    """The pixel of a level that holds a position. Places off the grid give anything."""
    with np.errstate(invalid="ignore"):
        whole = position.astype(np.int32)
    return whole if level_size == full_size else whole * level_size // full_size
