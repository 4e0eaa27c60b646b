"""What the outlook asks of a source, and what a source answers.

Plain NumPy throughout this package, because the web server runs it.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

import numpy as np

from processing.core.arrays import Array, Floats

# The altitudes over which a column's worst is taken. No liquid water lies higher, save in thunderstorms.
COLUMN_FT = np.arange(0, 30_001, 500, dtype=np.float32)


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

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.altitude_ft), len(self.lat)

    def take(self, index: Array | slice) -> "Points":
        altitude_ft = self.altitude_ft if self.altitude_ft.shape[1] == 1 else self.altitude_ft[:, index]
        return Points(
            self.lat[index], self.lon[index], self.time_s[index], self.known_at_s[index], altitude_ft
        )


@dataclass(frozen=True, eq=False)
class Estimate:
    """One source's word. All but `input_time_s` are float32, and broadcast to `Points.shape`."""

    # How much it can say, 0 to 1. It falls smoothly to 0 at the source's edges in space and time.
    weight: Floats
    # Of any icing. Finite everywhere, though it means nothing where the weight is 0.
    chance: Floats
    # How heavy the ice is if there is any: a `Severity` from 1 to 4 that may lie between two. Finite.
    severity: Floats
    # How well it can grade, 0 to 1, apart from `weight`.
    severity_weight: Floats
    # The chance of supercooled large drops. NaN where the source does not know.
    large_drops: Floats
    # [place]: the time of the newest image, analysis, report or model cycle that was used; else NaN.
    input_time_s: Floats


class Source(Protocol):
    """Holds every input that may bear on a period, and chooses among them for each place."""

    def estimate(self, points: Points) -> Estimate | None:
        """None if it has nothing to say at any of the points."""


class Atmosphere(Protocol):
    """The weather models' air. Arrays are of `Points.shape`, NaN where no model covers a point."""

    def temperature_c(self, points: Points) -> Floats: ...

    def wind_m_s(self, points: Points) -> tuple[Floats, Floats]:
        """Towards true east and true north."""
