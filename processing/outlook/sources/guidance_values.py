"""Values of one of NOAA's cubes at any places and altitudes, in a form that adds up over levels and times."""

from dataclasses import dataclass, fields

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.geodesy import KM_PER_DEGREE
from processing.core.grid import Grid
from processing.outlook.contract import Estimate, Severity
from processing.outlook.sources.guidance_times import fade
from processing.raster.cube_reader import Cells, Cube

EDGE_FADE_KM = 60
# Of a small grid's shorter side.
EDGE_FADE_SHARE = 0.1
LEVEL_FADE_FT = 500
# Cells smaller than this are not interpolated.
INTERPOLATED_FROM_KM = 4
# Large drops are ruled out only where most of the weight rules them out.
MIN_DEFINED_SHARE = 0.5
_TINY = np.float32(1e-30)


@dataclass(eq=False)
class WeightedSums:
    """[level, place]. Each value comes multiplied by the weight that is named before it."""

    weight: Floats
    chance: Floats
    # Where the class is none, the guidance does not say how heavy any ice would be.
    severity_weight: Floats
    severity: Floats
    large_drops_weight: Floats
    large_drops: Floats

    @classmethod
    def zeros(cls, shape: tuple[int, int]) -> "WeightedSums":
        return cls(*(np.zeros(shape, np.float32) for _ in fields(cls)))

    def add(self, other: "WeightedSums", places: Array | slice = slice(None)) -> None:
        for name, values in vars(other).items():
            getattr(self, name)[:, places] += values

    def into_estimate(self, input_time_s: Floats) -> Estimate:
        """Divides in place, so the sums are spent."""
        is_defined = (self.large_drops > 0) | (self.large_drops_weight >= MIN_DEFINED_SHARE * self.weight)
        with np.errstate(invalid="ignore"):
            self.large_drops /= self.large_drops_weight * is_defined
        self.severity /= self.severity_weight + _TINY
        np.clip(self.severity, float(Severity.TRACE), float(Severity.SEVERE), out=self.severity)
        divisor = self.weight + _TINY
        self.chance /= divisor
        self.severity_weight /= divisor
        # Rounding can carry a sum of shares past 1.
        np.minimum(self.weight, 1, out=self.weight)
        return Estimate(
            self.weight, self.chance, self.severity, self.severity_weight, self.large_drops, input_time_s
        )


@dataclass(frozen=True, eq=False)
class GuidanceCells:
    nearest: Cells
    bilinear: Cells | None

    @classmethod
    def at(cls, grid: Grid, row: Floats, column: Floats) -> "GuidanceCells":
        """From `pixel_of`'s rows and columns."""
        row, column = row - 0.5, column - 0.5
        is_coarse = cell_size_km(grid) >= INTERPOLATED_FROM_KM
        return cls(Cells.nearest(grid, row, column), Cells.bilinear(grid, row, column) if is_coarse else None)

    def read(self, cube: Cube, name: str, level_ft: Floats) -> Floats:
        nearest = cube.sample(name, self.nearest, level_ft, nearest_level=True)
        if self.bilinear is None:
            return nearest
        # Beside the ground, or beside undefined large drops, the nearest cell serves alone.
        between = cube.sample(name, self.bilinear, level_ft, nearest_level=True)
        return np.where(np.isnan(between), nearest, between)


def cell_size_km(grid: Grid) -> float:
    return abs(grid.y_step) * (KM_PER_DEGREE if "longlat" in grid.crs else 0.001)


def edge_weight(grid: Grid, row: Floats, column: Floats) -> Floats:
    """0 at the grid's edge, beyond it, and where a place is NaN."""
    inside = np.minimum(np.minimum(row, grid.rows - row), np.minimum(column, grid.columns - column))
    width = float(min(EDGE_FADE_KM / cell_size_km(grid), EDGE_FADE_SHARE * min(grid.shape)))
    return fade(np.fmin(-inside, 0), -width, 0)


def read_sums(cube: Cube, cells: GuidanceCells, altitude_ft: Floats, weight: Floats) -> WeightedSums:
    """Linear between levels. The lowest level above the ground serves down to the masked one below it."""
    levels_ft = np.array(cube.fields["chance"].levels_ft, np.float32)
    # A file of upper levels alone says nothing of the air far below them.
    lowest_ft = levels_ft[0] - (levels_ft[1] - levels_ft[0] if len(levels_ft) > 1 else LEVEL_FADE_FT)
    beyond_ft = np.maximum(altitude_ft - levels_ft[-1], lowest_ft - altitude_ft)
    weight = weight * fade(beyond_ft, 0, LEVEL_FADE_FT)

    position = np.interp(altitude_ft, levels_ft, np.arange(len(levels_ft)))
    below = position.astype(np.intp)
    share = (position - below).astype(np.float32)
    if not share.any():
        return _level_sums(cube, cells, levels_ft[below], weight)
    sums = _level_sums(cube, cells, levels_ft[below], weight * (1 - share))
    # What the lower level could not take falls to the upper.
    sums.add(_level_sums(cube, cells, levels_ft[below + (share > 0)], weight - sums.weight))
    return sums


def _level_sums(cube: Cube, cells: GuidanceCells, level_ft: Floats, weight: Floats) -> WeightedSums:
    chance, severity, large_drops = (
        cells.read(cube, name, level_ft) for name in ("chance", "severity", "large_drops")
    )
    weight = weight * ~np.isnan(chance)
    large_drops_weight = weight * ~np.isnan(large_drops)
    for values in (chance, severity, large_drops):
        np.fmax(values, 0, out=values)
        values *= weight
    return WeightedSums(
        weight, chance, np.minimum(severity, weight), severity, large_drops_weight, large_drops
    )
