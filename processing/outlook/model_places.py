"""Where places lie in a model's grid, and its fields there."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from processing.core.arrays import Floats, float32
from processing.core.bilinear import bilinear
from processing.core.grid import Grid
from processing.nwp.fields import EDGE_FADE_KM, circles_earth, spacing_km
from processing.outlook.contract import Points
from processing.raster.cube_reader import Cells, Cube
from processing.raster.projection import pixel_axes_of


class ModelPlaces:
    def __init__(self, grid: Grid, points: Points) -> None:
        self._grid = grid
        row, column = (np.asarray(index, np.float32) - 0.5 for index in pixel_axes_of(grid, *points.axes))
        last_column = grid.columns - 1
        if circles_earth(grid):
            column, last_column = column + np.float32(grid.columns) * (column < 0), grid.columns
        # 1 inside the model's area, fading to 0 outside it, as for the retrieval.
        self.weight = np.ones(1, np.float32)
        if not (
            row.min() >= 0 <= column.min() and row.max() <= grid.rows - 1 and column.max() <= last_column
        ):
            inner = np.fmin(np.fmax(row, 0), grid.rows - 1), np.fmin(np.fmax(column, 0), last_column)
            cells_outside = np.sqrt((row - inner[0]) ** 2 + (column - inner[1]) ** 2)
            self.weight = np.fmax(1 - cells_outside * np.float32(spacing_km(grid) / EDGE_FADE_KM), 0)
            self.weight = self.weight.reshape(-1)
            row, column = inner
        self._axes, self._count = (row, column), len(points.lat)
        self._top, self._left = int(row.min()), int(column.min())
        self._height, self._width = int(row.max()) + 2 - self._top, int(column.max()) + 2 - self._left

    @cached_property
    def _flat(self) -> list[Floats]:
        return [index.reshape(-1) for index in np.broadcast_arrays(*self._axes)]

    def sums(
        self, shares: Mapping[Cube, Floats], names: tuple[str, ...], altitude_ft: Floats
    ) -> list[Floats]:
        """Each field summed over the cubes, to broadcast to [level, place]. A share is [place] or [1]."""
        if any(len(share) > 1 for share in shares.values()):
            return self._at_own_times(shares, names, altitude_ft)
        if altitude_ft.shape[1] == 1 and self._height * self._width <= self._count:
            return self._through_window(shares, names, altitude_ft)
        return _summed(shares, names, Cells.bilinear(self._grid, *self._flat), altitude_ft)

    def _at_own_times(
        self, shares: Mapping[Cube, Floats], names: tuple[str, ...], altitude_ft: Floats
    ) -> list[Floats]:
        sums = np.zeros((len(names), len(altitude_ft), self._count), np.float32)
        for cube, share in shares.items():
            at = np.flatnonzero(share)
            cells = Cells.bilinear(self._grid, *(index[at] for index in self._flat))
            own_ft = altitude_ft[:, at] if altitude_ft.shape[1] > 1 else altitude_ft
            sums[:, :, at] += _summed({cube: share[at]}, names, cells, own_ft)
        return list(sums)

    def _through_window(
        self, shares: Mapping[Cube, Floats], names: tuple[str, ...], altitude_ft: Floats
    ) -> list[Floats]:
        """A tile has far more places than grid points, so levels and times are blended at the grid points."""
        rows, columns = np.divmod(np.arange(self._height * self._width), self._width)
        columns += self._left
        if circles_earth(self._grid):
            columns %= self._grid.columns
        cells = Cells.nearest(self._grid, float32(rows + self._top), float32(columns))
        windows = _summed(shares, names, cells, altitude_ft)
        row, column = self._axes[0] - self._top, self._axes[1] - self._left
        return [
            window[:, :1]
            if (window == window[:, :1]).all()
            else bilinear(window.reshape(-1, self._height, self._width), row, column).reshape(len(window), -1)
            for window in windows
        ]


def _summed(
    shares: Mapping[Cube, Floats], names: tuple[str, ...], cells: Cells, altitude_ft: Floats
) -> list[Floats]:
    return [
        np.asarray(sum(share * _sample(cube, name, cells, altitude_ft) for cube, share in shares.items()))
        for name in names
    ]


class DamagedStepError(Exception):
    def __init__(self, cube: Cube) -> None:
        self.cube = cube


def _sample(cube: Cube, name: str, cells: Cells, altitude_ft: Floats) -> Floats:
    try:
        return cube.sample(name, cells, altitude_ft)
    except OSError as error:
        raise DamagedStepError(cube) from error
