"""Liquid water seen by a microwave radiometer, which looks through ice cloud over the ocean."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from processing.core.arrays import Floats, Integers
from processing.core.geodesy import EARTH_RADIUS_KM

# Cloud drifts by more than a footprint in this time.
MAX_TIME_APART_S = 1800.0
NO_FOOTPRINT = -1
# Orbits overlap, so the nearest footprint may be of the wrong time while the next is not.
_NEIGHBOURS_TRIED = 8


@dataclass(frozen=True, eq=False)
class Microwave:
    """Footprints as flat arrays, of which there is at least one. Place and time are never missing."""

    lat: Floats
    lon: Floats
    time_s: Floats  # since 1970, float64
    radius_km: Floats
    liquid_water_path_g_m2: Floats
    water_temperature_k: Floats
    rain: Floats  # 0 or 1; NaN where unknown

    @classmethod
    def joined(cls, parts: Sequence["Microwave"]) -> "Microwave":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    @property
    def start_s(self) -> float:
        return float(self.time_s.min())

    @property
    def end_s(self) -> float:
        return float(self.time_s.max())

    def footprint_of(self, lat: Floats, lon: Floats, time_s: Floats) -> Integers:
        """Index of the nearest footprint that covers each place at its time, or NO_FOOTPRINT."""
        reach_km = float(self.radius_km.max())
        distance_km, index = self._tree.query(
            _in_space_km(lat, lon), _NEIGHBOURS_TRIED, distance_upper_bound=reach_km
        )
        index = np.minimum(index, len(self.lat) - 1)  # a miss is one past the end, infinitely far away
        timely = np.abs(self.time_s[index] - time_s[:, None]) <= MAX_TIME_APART_S
        covers = timely & (distance_km <= self.radius_km[index])
        nearest = index[np.arange(len(index)), covers.argmax(axis=1)]
        return np.where(covers.any(axis=1), nearest, NO_FOOTPRINT)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(_in_space_km(self.lat, self.lon))


def _in_space_km(lat: Floats, lon: Floats) -> Floats:
    north, east = np.radians(lat, dtype=np.float64), np.radians(lon, dtype=np.float64)
    unit = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1)
    return np.asarray(EARTH_RADIUS_KM * unit)
