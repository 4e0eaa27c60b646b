"""Cutting a model's or NOAA's guidance's grid to a region."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from pyproj import Proj

from processing.core.arrays import Array, Floats, Integers
from processing.core.grid import Grid
from processing.core.region import MARGIN_KM, OutsideRegionError, Region
from processing.nwp.fields import LAT_LON_CRS, ModelFields, circles_earth, spacing_km

# A place is read between the points around it, the farthest of which is a diagonal away.
_SPARE_CELLS = 1.5


class GridCut:
    """The rows and columns that hold an area. On a grid that circles the Earth, they may cross its seam."""

    def __init__(self, grid: Grid, region: Region, margin_km: float) -> None:
        x = grid.x_edge + (np.arange(grid.columns) + 0.5) * grid.x_step
        y = grid.y_edge + (np.arange(grid.rows) + 0.5) * grid.y_step
        lon, lat = x[None], y[:, None]
        if grid.crs != LAT_LON_CRS:
            lon, lat = Proj(grid.crs)(*np.meshgrid(x, y), inverse=True)
        inside = region.widened(margin_km + _SPARE_CELLS * spacing_km(grid)).holds(lat, lon)
        rows, columns = np.flatnonzero(inside.any(axis=1)), np.flatnonzero(inside.any(axis=0))
        if min(len(rows), len(columns)) < 2:
            raise OutsideRegionError(region)
        first, last = _ends_around(columns, grid.columns) if circles_earth(grid) else columns[[0, -1]]
        self._rows = slice(int(rows[0]), int(rows[-1]) + 1)
        self._columns = np.arange(first, last + 1) % grid.columns
        self.grid = grid.cut((self._rows, slice(int(first), int(last) + 1)))

    def of(self, values: Array) -> Floats:
        """[..., row, column]"""
        return values[..., self._rows, :].take(self._columns, axis=-1)


def _ends_around(columns: Integers, count: int) -> tuple[int, int]:
    """The ends of the shortest run that holds these columns. The first is negative if it crosses the seam."""
    steps = np.diff(columns)
    if (widest := steps.max()) <= columns[0] + count - columns[-1] or widest == 1:
        return int(columns[0]), int(columns[-1])
    return int(columns[steps.argmax() + 1]) - count, int(columns[steps.argmax()])


def cut_model(model: ModelFields, region: Region | None) -> ModelFields:
    """To the region and its margin. A sounding stays as it is."""
    if region is None or not isinstance(model.grid, Grid):
        return model
    cut = grid_cut(model.grid, region, MARGIN_KM)
    return replace(
        model,
        grid=cut.grid,
        temperature_k=cut.of(model.temperature_k),
        height_m=cut.of(model.height_m),
        humidity_percent=cut.of(model.humidity_percent),
        surface={name: cut.of(values) for name, values in model.surface.items()},
        outlook={name: cut.of(values) for name, values in model.outlook.items()},
    )


# Every step of a feed has the same grid.
grid_cut = lru_cache(maxsize=8)(GridCut)
