"""Bilinear interpolation in a table."""

import numpy as np

from processing.core.arrays import Array, Floats


def bilinear(table: Array, row: Floats, column: Floats) -> Floats:
    """[..., *places] from [..., row, column]. Indices are float32, from 0 to less than the last.

    They broadcast, and a column of rows with a row of columns is the quick case.
    """
    above, left = np.floor(row), np.floor(column)
    down, along = row - above, column - left
    if row.ndim == column.ndim == 2 and row.shape[1] == column.shape[0] == 1 and row.size and column.size:
        rows, columns = above[:, 0].astype(np.intp), left[0].astype(np.intp)
        first = rows.min()
        strip = table[..., first : rows.max() + 2, :]
        lines = _between(strip.take(columns, axis=-1), strip.take(columns + 1, axis=-1), along)
        return _between(lines.take(rows - first, axis=-2), lines.take(rows - first + 1, axis=-2), down)
    width, flat = table.shape[-1], table.reshape(*table.shape[:-2], -1)
    corner = (above.astype(np.int32) * width + left.astype(np.int32)).astype(np.intp)
    corners = [flat[..., start:].take(corner, axis=-1, mode="clip") for start in (0, 1, width, width + 1)]
    return _between(_between(corners[0], corners[1], along), _between(corners[2], corners[3], along), down)


def _between(near: Array, far: Array, share: Floats) -> Floats:
    """It may overwrite `far`."""
    near, values = np.asarray(near, np.float32), np.asarray(far, np.float32)
    values -= near
    values *= share
    values += near
    return values
