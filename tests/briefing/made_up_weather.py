"""Weather with known answers, given to the outlook as its only source."""

from dataclasses import dataclass, field
from datetime import UTC, datetime

import numpy as np

from processing.outlook.contract import Estimate, Severity

NOON = datetime(2024, 1, 15, 12, tzinfo=UTC)
EVER = (-np.inf, np.inf)


@dataclass(frozen=True)
class Block:
    """Ice, or with no severity a hole in the data. Hours count from noon."""

    feet: tuple = EVER
    lat: tuple = EVER
    lon: tuple = EVER
    hours: tuple = EVER
    severity: int | None = Severity.LIGHT
    is_graded: bool = True
    large_drops: float = 0.0

    def holds(self, points):
        hours = (points.time_s - NOON.timestamp()) / 3600
        inside = np.ones(points.shape, bool)
        for values, (low, high) in zip(
            (points.altitude_ft, points.lat, points.lon, hours),
            (self.feet, self.lat, self.lon, self.hours),
            strict=True,
        ):
            inside &= (values >= low) & (values <= high)
        return inside


@dataclass
class MadeUpWeather:
    blocks: tuple = ()
    celsius_by_ft: dict = field(default_factory=lambda: {0: -2, 30_000: -35})
    wind_kt: tuple = (0, 0)  # towards the east and the north

    def estimate(self, points):
        weight, graded, severity = np.ones((3, *points.shape), np.float32)
        chance, drops = np.zeros((2, *points.shape), np.float32)
        for block in self.blocks:
            inside = block.holds(points)
            if block.severity is None:
                weight[inside] = 0
            else:
                chance[inside], severity[inside] = 0.8, block.severity
                graded[inside], drops[inside] = block.is_graded, block.large_drops
        return Estimate(weight, chance, severity, graded, drops, points.time_s)

    def temperature_c(self, points):
        celsius = np.interp(points.altitude_ft, list(self.celsius_by_ft), list(self.celsius_by_ft.values()))
        return np.broadcast_to(celsius.astype(np.float32), points.shape)

    def wind_m_s(self, points):
        return tuple(np.full(points.shape, knots * 1852 / 3600, np.float32) for knots in self.wind_kt)
