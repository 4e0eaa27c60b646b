"""What the airports around an image saw from below, ready to look up by position."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from scipy.spatial import KDTree

from processing.core.arrays import Booleans, Floats, float32
from processing.core.geodesy import EARTH_RADIUS_KM, METRES_PER_FOOT
from processing.observations.metars.observations import MetarObservation

# Routine reports are hourly, and reach the feeds some minutes late.
LONGEST_BEFORE_IMAGE = timedelta(minutes=75)
LONGEST_AFTER_IMAGE = timedelta(minutes=30)
STATION_REACH_KM = 40.0


@dataclass(frozen=True, eq=False)
class SkyFromBelow:
    """The report of the station nearest to each place."""

    ceiling_m: Floats  # above sea level; NaN with no ceiling or no station in reach
    freezing_precipitation: Booleans


class Ceilings:
    """Each station's report that is nearest in time to an image, as last corrected."""

    def __init__(self, observations: Iterable[MetarObservation], image_time: datetime) -> None:
        timely = (
            metar
            for metar in observations
            if -LONGEST_BEFORE_IMAGE <= metar.time - image_time <= LONGEST_AFTER_IMAGE
        )
        farthest_first = sorted(timely, key=lambda metar: (-abs(metar.time - image_time), metar.correction))
        reports = list({metar.station: metar for metar in farthest_first}.values())
        self._stations = KDTree(
            _unit_vectors(
                float32([metar.site.lat for metar in reports]), float32([metar.site.lon for metar in reports])
            )
        )
        # The tree answers "none in reach" with the index after the last.
        self._ceiling_m = float32([*map(_ceiling_m, reports), np.nan])
        self._freezing = np.array([*(metar.freezing_precipitation for metar in reports), False])

    def __len__(self) -> int:
        return int(self._stations.n)

    @property
    def has_freezing_precipitation(self) -> bool:
        return bool(self._freezing.any())

    def at(self, lat: Floats, lon: Floats) -> SkyFromBelow:
        reach = STATION_REACH_KM / EARTH_RADIUS_KM
        _, nearest = self._stations.query(_unit_vectors(lat, lon), distance_upper_bound=reach)
        return SkyFromBelow(self._ceiling_m[nearest], self._freezing[nearest])


def _ceiling_m(metar: MetarObservation) -> float:
    if metar.ceiling_agl_ft is None:
        return np.nan
    return metar.site.elevation_m + metar.ceiling_agl_ft * METRES_PER_FOOT


def _unit_vectors(lat: Floats, lon: Floats) -> Floats:
    north, east = np.radians(lat), np.radians(lon)
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
