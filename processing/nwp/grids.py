"""The grids of model files: checked, and thinned to what is kept."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.errors import InputError
from processing.nwp.fields import LAT_LON_CRS, circles_earth, spacing_km

# Profiles are needed only tens of kilometres apart, so finer or larger grids are thinned on reading.
FINEST_SPACING_KM = 9.0
MAX_KEPT_POINTS = 400_000
MAX_FILE_POINTS = 30_000_000  # in one field; a global grid of 0.05 degrees has 26 million


def regular_grid(path: Path, crs: str, x: Floats, y: Floats) -> Grid:
    """The grid whose points lie at these coordinates. Gaussian latitudes are even enough to pass."""
    if crs == LAT_LON_CRS:
        x = np.unwrap(x, period=360)
    for axis in (x, y):
        even = np.linspace(axis[0], axis[-1], len(axis)) if len(axis) > 1 else axis
        if len(axis) < 2 or not np.abs(axis - even).max() < 0.1 * abs(even[1] - even[0]):
            raise InputError(f"{path}: the grid must have at least 2 x 2 evenly spaced points")
    x_step, y_step = (float(axis[-1] - axis[0]) / (len(axis) - 1) for axis in (x, y))
    return Grid(crs, float(x[0]) - x_step / 2, float(y[0]) - y_step / 2, x_step, y_step, len(y), len(x))


def check_size(path: Path, rows: int, columns: int) -> None:
    if rows * columns > MAX_FILE_POINTS:
        raise InputError(
            f"{path}: a grid of {columns} x {rows} points is over the limit of {MAX_FILE_POINTS:,}"
        )


def thinned_grid(grid: Grid) -> tuple[Grid, int]:
    """The grid of every nth point, and n."""
    stride = max(
        round(FINEST_SPACING_KM / spacing_km(grid)),
        math.ceil(math.sqrt(math.prod(grid.shape) / MAX_KEPT_POINTS)),
    )
    while circles_earth(grid) and grid.columns % stride:
        stride += 1
    stride = min(stride, min(grid.shape) - 1)
    thinned = replace(
        grid,
        x_edge=grid.x_edge - grid.x_step * (stride - 1) / 2,
        y_edge=grid.y_edge - grid.y_step * (stride - 1) / 2,
        x_step=grid.x_step * stride,
        y_step=grid.y_step * stride,
        rows=math.ceil(grid.rows / stride),
        columns=math.ceil(grid.columns / stride),
    )
    return thinned, stride
