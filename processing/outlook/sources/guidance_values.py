"""Values of one of NOAA's cubes at any places and altitudes, in a form that adds up over levels and times."""

from dataclasses import dataclass, fields
from functools import partial

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.geodesy import KM_PER_DEGREE
from processing.core.grid import Grid
from processing.outlook.contract import NO_WORD, Estimate, Severity
from processing.outlook.sources.guidance_times import fade
from processing.raster.cube_reader import Cells, Cube
from processing.raster.projection import pixels_inside

EDGE_FADE_KM = 60
# Of a small grid's shorter side.
EDGE_FADE_SHARE = 0.1
LEVEL_FADE_FT = 500
# Cells smaller than this are not interpolated.
INTERPOLATED_FROM_KM = 4
# Large drops are ruled out only where most of the weight rules them out.
MIN_DEFINED_SHARE = 0.5
_TINY = np.float32(1e-30)


@dataclass(frozen=True, eq=False)
class WeightedSums:
    """Each broadcasts to [level, place], and comes multiplied by the weight that is named before it."""

    weight: Floats
    chance: Floats
    # Where the class is none, the guidance does not say how heavy any ice would be.
    severity_weight: Floats
    severity: Floats
    large_drops_weight: Floats
    large_drops: Floats

    def __add__(self, other: "WeightedSums") -> "WeightedSums":
        return WeightedSums(*(values + getattr(other, name) for name, values in vars(self).items()))

    def plus_at(self, places: Array, other: "WeightedSums", shape: tuple[int, int]) -> "WeightedSums":
        """With sums that hold for some of the places. These sums are spent."""
        totals = [
            values
            if values.shape == shape and values.flags.writeable
            else np.broadcast_to(values, shape).copy()
            for values in vars(self).values()
        ]
        for total, values in zip(totals, vars(other).values(), strict=True):
            total[:, places] += values
        return WeightedSums(*totals)

    def estimate(self, input_time_s: Floats) -> Estimate:
        large_drops: Floats = NO_WORD
        if self.large_drops_weight.any():
            is_defined = (self.large_drops > 0) | (self.large_drops_weight >= MIN_DEFINED_SHARE * self.weight)
            with np.errstate(invalid="ignore"):
                large_drops = self.large_drops / (self.large_drops_weight * is_defined)
        severity = self.severity / (self.severity_weight + _TINY)
        divisor = self.weight + _TINY
        return Estimate(
            # Rounding can carry a sum of shares past 1.
            weight=np.minimum(self.weight, 1),
            chance=self.chance / divisor,
            severity=severity.clip(float(Severity.TRACE), float(Severity.SEVERE), out=severity),
            severity_weight=self.severity_weight / divisor,
            large_drops=large_drops,
            input_time_s=input_time_s,
        )


_ZERO = np.broadcast_to(np.float32(0), (1, 1))
NO_SUMS = WeightedSums(*[_ZERO] * len(fields(WeightedSums)))


@dataclass(frozen=True, eq=False)
class GuidanceCells:
    nearest: Cells
    bilinear: Cells | None

    @classmethod
    def at(cls, grid: Grid, row: Floats, column: Floats) -> "GuidanceCells":
        """From `pixel_of`'s rows and columns."""
        is_coarse = cell_size_km(grid) >= INTERPOLATED_FROM_KM
        return cls(
            Cells.holding(grid, row, column),
            Cells.bilinear(grid, row - 0.5, column - 0.5) if is_coarse else None,
        )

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
    width = float(min(EDGE_FADE_KM / cell_size_km(grid), EDGE_FADE_SHARE * min(grid.shape)))
    return fade(np.fmin(-pixels_inside(grid, row, column, width), 0), -width, 0)


def read_sums(
    cube: Cube, cells: GuidanceCells, altitude_ft: Floats, weight: Floats, with_large_drops: bool
) -> WeightedSums:
    """Linear between levels. The lowest level above the ground serves down to the masked one below it."""
    levels_ft = np.array(cube.fields["chance"].levels_ft, np.float32)
    # A file of upper levels alone says nothing of the air far below them.
    lowest_ft = levels_ft[0] - (levels_ft[1] - levels_ft[0] if len(levels_ft) > 1 else LEVEL_FADE_FT)
    beyond_ft = np.maximum(altitude_ft - levels_ft[-1], lowest_ft - altitude_ft)
    weight = weight * fade(beyond_ft, 0, LEVEL_FADE_FT)

    position = np.interp(altitude_ft, levels_ft, np.arange(len(levels_ft)))
    below = position.astype(np.intp)
    share = (position - below).astype(np.float32)
    level_sums = partial(_level_sums, cube, cells, with_large_drops)
    if not share.any():
        return level_sums(levels_ft[below], weight)
    sums = level_sums(levels_ft[below], weight * (1 - share))
    # What the lower level could not take falls to the upper.
    return sums + level_sums(levels_ft[below + (share > 0)], weight - sums.weight)


def _level_sums(
    cube: Cube, cells: GuidanceCells, with_large_drops: bool, level_ft: Floats, weight: Floats
) -> WeightedSums:
    weight, chance = _weighted(cells.read(cube, "chance", level_ft), weight)
    severity = _weighted(cells.read(cube, "severity", level_ft), weight)[1]
    large_drops = _weighted(cells.read(cube, "large_drops", level_ft), weight) if with_large_drops else ()
    return WeightedSums(
        weight, chance, np.minimum(severity, weight), severity, *large_drops or (_ZERO, _ZERO)
    )


def _weighted(values: Floats, weight: Floats) -> tuple[Floats, Floats]:
    """The weight where there is a value, and the values times it."""
    if not np.isnan(values.min()):
        # Read-only, as it is shared.
        return np.broadcast_to(weight, weight.shape), values * weight
    return weight * ~np.isnan(values), np.fmax(values, 0) * weight
