"""What the two kinds of report share: the places near one, and the sum of their influences."""

from collections.abc import Iterator

import numpy as np

from processing.core.arrays import Array, Floats, Integers
from processing.core.geodesy import KM_PER_DEGREE, wrap_longitude
from processing.outlook.combination import REPORTED_CHANCE
from processing.outlook.contract import Estimate, Points


def places_near(
    points: Points, lat: Floats, lon: Floats, reach_km: float
) -> Iterator[tuple[int, Integers, Floats]]:
    """For each site with places within reach: its number, those places, and their distances in km."""
    reach_deg = reach_km / KM_PER_DEGREE
    west, east = float(points.lon.min()), float(points.lon.max())
    narrowing = np.maximum(np.cos(np.radians(lat)), 0.01)
    is_near = (lat > points.lat.min() - reach_deg) & (lat < points.lat.max() + reach_deg)
    is_near &= np.abs(wrap_longitude(lon - (west + east) / 2)) < (east - west) / 2 + reach_deg / narrowing
    if not is_near.any():
        return
    order = np.argsort(-points.lat, kind="stable")
    south, eastward = -points.lat[order], points.lon[order]
    for site in np.flatnonzero(is_near).tolist():
        site_lat, site_lon, scale = float(lat[site]), float(lon[site]), float(narrowing[site])
        first, stop = south.searchsorted(
            np.array([-site_lat - reach_deg, -site_lat + reach_deg], south.dtype)
        )
        apart_deg = np.abs(eastward[first:stop] - site_lon)
        if abs(site_lon) + reach_deg / scale > 180:
            apart_deg = np.minimum(apart_deg, 360 - apart_deg)
        within = np.flatnonzero(apart_deg < reach_deg / scale)
        if within.size:
            # Flat-Earth distances are good to 1% at this range.
            north_deg, east_deg = south[first:stop][within] + site_lat, apart_deg[within] * scale
            yield (
                site,
                order[first:stop][within],
                np.sqrt(north_deg**2 + east_deg**2) * np.float32(KM_PER_DEGREE),
            )


class Influences:
    """At each point, the strongest word of ice and of no ice."""

    def __init__(self, points: Points) -> None:
        self._ice, self._no_ice, self._graded, self._excess, self._drops = np.zeros(
            (5, *points.shape), np.float32
        )
        self._time_s = np.full(len(points.lat), np.nan)

    def add_ice(
        self, index: Integers, influence: Floats, severity: float | None, large_drops: float = 0
    ) -> None:
        _keep_greater(self._ice, index, influence)
        if severity is not None:
            _keep_greater(self._graded, index, influence)
            _keep_greater(self._excess, index, influence * np.float32(severity - 1))
        if large_drops:
            _keep_greater(self._drops, index, influence * np.float32(large_drops))

    def add_no_ice(self, index: Integers, influence: Floats) -> None:
        _keep_greater(self._no_ice, index, influence)

    def note_time(self, index: Integers, time_s: float) -> None:
        self._time_s[index] = np.fmax(self._time_s[index], time_s)

    def estimate(self) -> Estimate | None:
        """Its weight times its chance is the ice's influence; the rest of its weight is that of no ice."""
        if np.isnan(self._time_s).all():
            return None
        tiny = np.float32(1e-9)
        weight = np.maximum(self._ice, self._no_ice)
        return Estimate(
            weight=weight,
            chance=REPORTED_CHANCE * self._ice / (weight + tiny),
            # Between a light report and a moderate one, the moderate counts as far as it reaches.
            severity=1 + self._excess / (self._graded + tiny),
            severity_weight=(self._graded > self._ice / 2).astype(np.float32),
            large_drops=np.where(self._drops > 0, self._drops / (self._ice + tiny), np.float32(np.nan)),
            input_time_s=self._time_s,
        )


def _keep_greater(values: Array, index: Integers, others: Floats) -> None:
    values[:, index] = np.maximum(values[:, index], others)
