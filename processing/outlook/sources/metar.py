"""Airport reports: large drops from the ground up, and the cloud base. The limits are our own."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from processing.core.arrays import Booleans, Floats, Integers
from processing.core.geodesy import METRES_PER_FOOT
from processing.observations.metars.decode import decode_metar
from processing.observations.metars.observations import MetarObservation
from processing.outlook.contract import Atmosphere, Estimate, Points, Severity
from processing.outlook.fading import fade, layer_shape
from processing.outlook.sources.nearby import Influences, places_near

FULL_KM, REACH_KM = 10.0, 60.0
# A station reports each hour, and sooner if the weather changes.
FULL_AGE_S, MAX_AGE_S = 60 * 60.0, 120 * 60.0
# Large drops reach from the ground into the cloud that they fall from, and at least this high.
PRECIPITATION_DEPTH_FT, INTO_CLOUD_FT, DOUBT_FT = 3000.0, 1500.0, 3000.0
LARGE_DROPS = 0.9
# A ceiling in air of these temperatures may be supercooled, to the median depth of reported layers.
CEILING_INFLUENCE, CEILING_DEPTH_FT = 0.4, 2500.0
CEILING_WARM_C, CEILING_COLD_C = (0.0, -2.0), (-22.0, -14.0)
# Under the lowest cloud there is nothing to make ice of, unless drops fall or hang there.
_DROPS = re.compile(r"DZ|RA|UP|FZ|FG|PL")
UNDER_CLOUD_INFLUENCE, UNDER_CLOUD_REACH_KM, UNDER_CLOUD_MARGIN_FT = 0.7, 40.0, 500.0
# Automatic stations see no higher.
HIGHEST_SEEN_AGL_FT = 12_000


class AirportReports:
    def __init__(
        self, observations: Sequence[MetarObservation], atmosphere: Atmosphere | None = None
    ) -> None:
        """Of one report's versions, the later in `observations` stands."""
        self._atmosphere = atmosphere
        by_station: dict[str, list[MetarObservation]] = defaultdict(list)
        for metar in sorted(observations, key=lambda metar: metar.time):
            by_station[metar.station].append(metar)
        self._stations = [
            reports[::-1] for reports in by_station.values() if any(map(_bears_on_ice, reports))
        ]
        self._lat = np.array([reports[0].site.lat for reports in self._stations])
        self._lon = np.array([reports[0].site.lon for reports in self._stations])

    def estimate(self, points: Points) -> Estimate | None:
        influences, may_be_supercooled = None, None
        for site, index, distance_km in places_near(points, self._lat, self._lon, REACH_KM):
            for metar, is_newest in _newest_known(self._stations[site], points, index):
                is_used = is_newest & (distance_km < REACH_KM)
                if not _bears_on_ice(metar) or not is_used.any():
                    continue
                if influences is None:
                    influences, may_be_supercooled = Influences(points), self._may_be_supercooled(points)
                _add(influences, metar, points, index[is_used], distance_km[is_used], may_be_supercooled)
        return influences.estimate() if influences else None

    def _may_be_supercooled(self, points: Points) -> Floats | None:
        if self._atmosphere is None:
            return None
        celsius = self._atmosphere.temperature_c(points)
        return np.nan_to_num(fade(celsius, *CEILING_WARM_C) * fade(celsius, *CEILING_COLD_C))


def _bears_on_ice(metar: MetarObservation) -> bool:
    return metar.large_drops or metar.cloud_base_agl_ft is not None or metar.ceiling_agl_ft is not None


@lru_cache(maxsize=2**14)
def _may_have_drops(raw: str) -> bool:
    """Rain that is not freezing on the ground may be so above it."""
    decoded = decode_metar(raw)
    return decoded is not None and _DROPS.search(decoded.observed) is not None


def _newest_known(
    newest_first: Sequence[MetarObservation], points: Points, index: Integers
) -> Iterator[tuple[MetarObservation, Booleans]]:
    time_s, known_at_s = points.time_s[index], points.known_at_s[index]
    is_open = np.ones(len(index), bool)
    for metar in newest_first:
        age_s = time_s - metar.time.timestamp()
        stands = is_open & (age_s >= 0) & (known_at_s >= metar.known_at.timestamp())
        if stands.any():
            yield metar, stands & (age_s < MAX_AGE_S)
            is_open &= ~stands
            if not is_open.any():
                return


def _add(
    influences: Influences,
    metar: MetarObservation,
    points: Points,
    index: Integers,
    distance_km: Floats,
    may_be_supercooled: Floats | None,
) -> None:
    altitude_ft = points.altitude_ft if points.altitude_ft.shape[1] == 1 else points.altitude_ft[:, index]
    freshness = fade(points.time_s[index] - metar.time.timestamp(), MAX_AGE_S, FULL_AGE_S)
    ground_ft = metar.site.elevation_m / METRES_PER_FOOT

    def add_ice(shape: Floats, severity: float | None, large_drops: float = 0) -> None:
        influences.add_ice(
            index, shape * (freshness * fade(distance_km, REACH_KM, FULL_KM)), severity, large_drops
        )
        influences.note_time(index, metar.time.timestamp())

    if metar.large_drops:
        depth_ft = max(
            PRECIPITATION_DEPTH_FT, min(metar.ceiling_agl_ft or 0, HIGHEST_SEEN_AGL_FT) + INTO_CLOUD_FT
        )
        add_ice(
            layer_shape(altitude_ft, -np.inf, ground_ft + depth_ft, 1, DOUBT_FT),
            Severity.MODERATE,
            LARGE_DROPS,
        )
        return
    if metar.ceiling_agl_ft is not None and may_be_supercooled is not None:
        base_ft = ground_ft + metar.ceiling_agl_ft
        shape = layer_shape(altitude_ft, base_ft, base_ft + CEILING_DEPTH_FT, UNDER_CLOUD_MARGIN_FT, DOUBT_FT)
        if shape.any():
            add_ice(CEILING_INFLUENCE * shape * may_be_supercooled[:, index], None)
    if metar.cloud_base_agl_ft is not None:
        base_ft = ground_ft + min(metar.cloud_base_agl_ft, HIGHEST_SEEN_AGL_FT)
        shape = fade(altitude_ft, base_ft - UNDER_CLOUD_MARGIN_FT, base_ft - 3 * UNDER_CLOUD_MARGIN_FT)
        if shape.any() and not _may_have_drops(metar.raw):
            nearness = freshness * fade(distance_km, UNDER_CLOUD_REACH_KM, FULL_KM)
            influences.add_no_ice(index, UNDER_CLOUD_INFLUENCE * shape * nearness)
            influences.note_time(index, metar.time.timestamp())
