"""The air over each pixel, interpolated from columns that are computed far apart."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from processing.atmosphere.columns import Columns
from processing.atmosphere.profiles import FREEZING_K, HEIGHTS_M
from processing.core.arrays import Booleans, Floats, Integers, float32
from processing.kernels.compiled import bare_kernel, kernel
from processing.kernels.lanes import (
    WIDTH,
    any_lane,
    gather,
    gather_four,
    gather_two,
    lane_numbers,
    negated,
    read,
    where,
    whole,
    write,
)

LEVELS = len(HEIGHTS_M)
_INVERSE_THICKNESS = 1 / np.diff(HEIGHTS_M)
_HEIGHT_BIN_M = 100.0
# Every level is a multiple of the bin, so a look-up replaces a search.
_LEVEL_OF_BIN = np.minimum(
    np.searchsorted(HEIGHTS_M, np.arange(0, HEIGHTS_M[-1] + 1, _HEIGHT_BIN_M), side="right") - 1, LEVELS - 2
)


class Site(NamedTuple):
    """The four columns around a pixel, for kernels."""

    columns: tuple[int, int, int, int]
    weights: tuple[float, float, float, float]


@dataclass(frozen=True, eq=False)
class Air:
    """Each pixel is a weighted mean of four columns, so nothing derived from it has seams."""

    columns: Columns
    corners: Integers  # [pixel, 4] int32 indices into the columns
    weights: Floats  # [pixel, 4]
    surface_height_m: Floats  # the real terrain under each pixel

    @classmethod
    def one_column_each(cls, columns: Columns, surface_height_m: Floats) -> "Air":
        """For unrelated pixels, each with a column of its own."""
        count = len(surface_height_m)
        corners = np.repeat(np.arange(count, dtype=np.int32)[:, None], 4, axis=1)
        return cls(columns, corners, np.full((count, 4), 0.25, np.float32), float32(surface_height_m))

    def take(self, index: Integers | Booleans) -> "Air":
        """The air over some of the pixels."""
        index = np.flatnonzero(index) if index.dtype == np.bool_ else index
        corners, weights = self.corners.take(index, axis=0), self.weights.take(index, axis=0)
        return Air(self.columns, corners, weights, self.surface_height_m[index])

    def blend(self, per_column: Floats) -> Floats:
        """One value a column to one value a pixel."""
        return _blend(float32(per_column), self.corners, self.weights)

    def at_height(self, per_level: Floats, height_m: Floats) -> Floats:
        """A [column, level] array at each pixel's own height; NaN where the height is."""
        return float32(self.each_at_height(per_level[np.newaxis], height_m)[0])

    def each_at_height(self, stack: Floats, height_m: Floats) -> Floats:
        """`at_height` for [array, column, level], in less time than one by one."""
        return _at_heights(float32(stack), self.corners, self.weights, float32(height_m))

    def temperature_k(self, height_m: Floats) -> Floats:
        return self.at_height(self.columns.profiles.temperature_k, height_m)

    def pressure_hpa(self, height_m: Floats) -> Floats:
        return self.at_height(self.columns.profiles.pressure_hpa, height_m)

    @cached_property
    def from_model(self) -> Booleans:
        weight = self.columns.profiles.model_weight
        return self.blend(weight) >= 0.5 if weight.any() else np.zeros(len(self.corners), np.bool_)

    @cached_property
    def freezing_level_m(self) -> Floats:
        """The lowest height at or below 0 C: the ground itself, where the air on it is freezing."""
        temperature_k = float32(self.columns.profiles.temperature_k)
        return _first_freezing(
            temperature_k,
            self.columns.warm_levels,
            self.corners,
            self.weights,
            float32(self.surface_height_m),
        )


@bare_kernel
def level_of(height_m: float) -> tuple[int, float]:
    """The level below a height, and the fraction of the way to the next, or NaN. Clamped at both ends."""
    height_m = min(max(height_m, 0.0), HEIGHTS_M[-1])
    level = gather(_LEVEL_OF_BIN, whole(height_m / _HEIGHT_BIN_M))
    return level, (height_m - gather(HEIGHTS_M, level)) * gather(_INVERSE_THICKNESS, level)


@bare_kernel
def site_of(corners: Integers, weights: Floats, pixel: int) -> Site:
    return Site(gather_four(corners, 4 * pixel), gather_four(weights, 4 * pixel))


@bare_kernel
def on_level(per_level: Floats, site: Site, level: int) -> float:
    """A [column, level] array over a site, on one level."""
    total: float = site.weights[0] * gather(per_level, site.columns[0] * LEVELS + level)
    for corner in range(1, 4):
        total += site.weights[corner] * gather(per_level, site.columns[corner] * LEVELS + level)
    return total


@bare_kernel
def at_height(per_level: Floats, site: Site, height_m: float) -> float:
    """A [column, level] array over a site; NaN where the height is."""
    level, fraction = level_of(height_m)
    return _between_levels(per_level, site, level, fraction)


@bare_kernel
def _between_levels(per_level: Floats, site: Site, level: int, fraction: float) -> float:
    below = above = 0 * fraction  # lanes, if the height is
    for corner in range(4):
        low, high = gather_two(per_level, site.columns[corner] * LEVELS + level)
        below, above = below + site.weights[corner] * low, above + site.weights[corner] * high
    return below + fraction * (above - below)


@kernel
def _blend(per_column: Floats, corners: Integers, weights: Floats) -> Floats:
    values = np.empty(len(corners), np.float32)
    for pixel in range(len(corners)):
        total = np.float32(0)
        for corner in range(4):
            # An unsigned index spares the check for a negative one.
            total += weights[pixel, corner] * per_column[np.uint32(corners[pixel, corner])]
        values[pixel] = total
    return values


@kernel
def _at_heights(stack: Floats, corners: Integers, weights: Floats, height_m: Floats) -> Floats:
    values = np.empty((len(stack), len(corners)), np.float32)
    _fill_at_heights(values, stack, corners, weights, height_m)
    return values


@bare_kernel
def _fill_at_heights(
    values: Floats, stack: Floats, corners: Integers, weights: Floats, height_m: Floats
) -> None:
    for first in range(0, len(corners), WIDTH):
        pixel = lane_numbers(first, len(corners))
        site, (level, fraction) = site_of(corners, weights, pixel), level_of(read(height_m, first))
        for n in range(len(stack)):
            write(values[n], first, _between_levels(stack[n], site, level, fraction))


@kernel
def _first_freezing(
    temperature_k: Floats, warm_levels: Integers, corners: Integers, weights: Floats, ground_m: Floats
) -> Floats:
    heights = np.empty(len(corners), np.float32)
    for first in range(0, len(heights), WIDTH):
        pixel = lane_numbers(first, len(heights))
        site, below_m = site_of(corners, weights, pixel), read(ground_m, first)
        below_k = at_height(temperature_k, site, below_m)
        found_m, searching = where(below_k <= FREEZING_K, below_m, math.nan), below_k > FREEZING_K
        # The climb starts from the last level that is warm in all the columns around these pixels.
        warm = LEVELS
        for each_pixel in range(first, min(first + WIDTH, len(heights))):
            for corner in range(4):
                warm = min(warm, warm_levels[np.uint32(corners[each_pixel, corner])])
        for level in range(max(warm - 1, 1), LEVELS):
            if not any_lane(searching):
                break
            level_m, level_k = HEIGHTS_M[level], on_level(temperature_k, site, level)
            climbs = searching & (level_m > below_m)
            arrives = climbs & (level_k <= FREEZING_K)
            crossing_m = below_m + (level_m - below_m) * (below_k - FREEZING_K) / (below_k - level_k)
            found_m, searching = where(arrives, crossing_m, found_m), searching & negated(arrives)
            below_m, below_k = where(climbs, level_m, below_m), where(climbs, level_k, below_k)
        write(heights, first, found_m)
    return heights
