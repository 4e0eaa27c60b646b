"""What the outlook asks of a source, and what a source answers.

Plain NumPy throughout this package, because the web server runs it.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Protocol

import numpy as np

from processing.core.arrays import Array, Booleans, Floats, float32
from processing.core.grid import Grid
from processing.raster.projection import pixel_of

# The altitudes over which a column's worst is taken. No liquid water lies higher, save in thunderstorms.
COLUMN_FT = np.arange(0, 30_001, 500, dtype=np.float32)
# Of large drops, from a source that was not asked.
NO_WORD = np.full((1, 1), np.nan, np.float32)
NO_WORD.flags.writeable = False


class Severity(IntEnum):
    """As NOAA's guidance codes it."""

    NONE = 0
    TRACE = 1
    LIGHT = 2
    MODERATE = 3
    SEVERE = 4


@dataclass(frozen=True, eq=False)
class Points:
    """Places, each at its own time, and one or more altitudes over each. A tile is 65,536 of them."""

    lat: Floats  # [place]
    lon: Floats
    time_s: Floats  # [place], float64 seconds since 1970
    known_at_s: Floats  # [place]: an input that became known later is not used. Infinite for no limit
    altitude_ft: Floats  # above sea level, float32: [level, place], or [level, 1] if all places share them
    # If the places are the crossings of parallels and meridians, row by row: how many are in a row.
    row_length: int = 0
    # Without it, a source may say that it does not know of large drops.
    asks_large_drops: bool = True

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.altitude_ft), len(self.lat)

    def take(self, index: Array | slice) -> "Points":
        row_length = 0
        if isinstance(index, slice):
            first, stop, step = index.indices(len(self.lat))
            if (first, stop, step) == (0, len(self.lat), 1):
                return self
            if self.row_length and step == 1 and first % self.row_length == stop % self.row_length == 0:
                row_length = self.row_length
        altitude_ft = self.altitude_ft if self.altitude_ft.shape[1] == 1 else self.altitude_ft[:, index]
        times = self.time_s[index], self.known_at_s[index]
        return Points(
            self.lat[index], self.lon[index], *times, altitude_ft, row_length, self.asks_large_drops
        )

    @cached_property
    def times(self) -> tuple[Floats, Floats]:
        """`time_s` and `known_at_s`: one of each, if all places share them."""
        times = self.time_s, self.known_at_s
        if all(not each.size or each.strides == (0,) or each.min() == each.max() for each in times):
            return self.time_s[:1], self.known_at_s[:1]
        return times

    @property
    def axes(self) -> tuple[Floats, Floats]:
        """Latitude and longitude in their smallest form. What is computed from them is flattened again."""
        lat, lon = float32(self.lat), float32(self.lon)
        return (
            (lat[:: self.row_length, None], lon[None, : self.row_length]) if self.row_length else (lat, lon)
        )

    def pixels_in(self, grid: Grid) -> tuple[Floats, Floats]:
        """Each place's fractional row and column, as `pixel_of` gives them."""
        if grid not in self._pixels:
            row, column = pixel_of(grid, *self.axes)
            self._pixels[grid] = float32(row).reshape(-1), float32(column).reshape(-1)
        return self._pixels[grid]

    @cached_property
    def _pixels(self) -> dict[Grid, tuple[Floats, Floats]]:
        return {}


@dataclass(frozen=True, eq=False)
class Estimate:
    """One source's word. All but `input_time_s` are float32, and broadcast to `Points.shape`."""

    # How much it can say, 0 to 1. It falls smoothly to 0 at the source's edges in space and time.
    weight: Floats
    # Of any icing. Finite everywhere, though it means nothing where the weight is 0.
    chance: Floats
    # How heavy the ice is if there is any: a finite `Severity`, which may lie between two.
    severity: Floats
    # How well it can grade, 0 to 1, apart from `weight`.
    severity_weight: Floats
    # The chance of supercooled large drops. NaN where the source does not know.
    large_drops: Floats
    # [place]: the time of the newest image, analysis, report or model cycle that was used; else NaN.
    input_time_s: Floats


def time_where(is_used: Booleans, time_s: float) -> Floats:
    """For `input_time_s`. One value stands for all places, where that will do."""
    return np.full(1, time_s) if is_used.all() else np.where(is_used, time_s, np.nan)


class Source(Protocol):
    """Holds every input that may bear on a period, and chooses among them for each place."""

    def estimate(self, points: Points) -> Estimate | None:
        """None if it has nothing to say at any of the points."""


class Atmosphere(Protocol):
    """The weather models' air. Arrays are of `Points.shape`, NaN where no model covers a point."""

    def temperature_c(self, points: Points) -> Floats: ...

    def wind_m_s(self, points: Points) -> tuple[Floats, Floats]:
        """Towards true east and true north."""
