"""Keeping METARs, and finding those of an image's time."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache

from django.db import transaction

from processing.core.geodesy import METRES_PER_FOOT
from processing.core.imagery import Imagery
from processing.observations.metars.ceilings import LONGEST_AFTER_IMAGE, LONGEST_BEFORE_IMAGE, Ceilings
from processing.observations.metars.files import SiteFinder, read_metars
from processing.observations.metars.observations import MetarObservation, StationSite
from processing.textfiles import decode_text
from webapp.metars.models import Metar
from webapp.navigation.places import gazetteer

_ROWS_PER_INSERT = 1000


def airport_sites() -> SiteFinder:
    """Places stations by the airport table, for files that do not."""

    @cache
    def site_of(station: str) -> StationSite | None:
        airport = places().airport(station)
        if airport is None or airport.elevation_ft is None:
            return None
        return StationSite(airport.lat, airport.lon, airport.elevation_ft * METRES_PER_FOOT)

    places = cache(gazetteer)
    return site_of


def store_bytes(data: bytes, source: str) -> int:
    """Store a feed's answer, gzipped or not. Returns how many reports were new."""
    return store(read_metars(decode_text(data, source), source, airport_sites()).observations)


def store(observations: Sequence[MetarObservation]) -> int:
    """Keep one report for each station and minute; a correction replaces it. Returns how many were new."""
    if not observations:
        return 0
    corrections_last = sorted(observations, key=lambda metar: metar.is_correction)
    newest = {(metar.station, metar.time): metar for metar in corrections_last}
    times = [time for _, time in newest]
    with transaction.atomic():
        rows = Metar.objects.filter(time__range=(min(times), max(times)))
        known = set(rows.values_list("station", "time"))
        Metar.objects.bulk_create(
            [_row(newest[key]) for key in sorted(newest) if key not in known or newest[key].is_correction],
            batch_size=_ROWS_PER_INSERT,
            update_conflicts=True,
            unique_fields=("time", "station"),
            update_fields=("raw", "ceiling_agl_ft", "freezing_precipitation"),
        )
    return len(newest.keys() - known)


def ceilings_for(scene: Imagery) -> Ceilings | None:
    return ceilings_at(scene.identity.start_time)


def ceilings_at(time: datetime) -> Ceilings | None:
    rows = Metar.objects.filter(time__range=(time - LONGEST_BEFORE_IMAGE, time + LONGEST_AFTER_IMAGE))
    observations = [_observation(row) for row in rows.order_by("time", "station")]
    return Ceilings(observations, time) if observations else None


def prune(before: datetime) -> int:
    return Metar.objects.filter(received_at__lt=before).delete()[0]


def _row(metar: MetarObservation) -> Metar:
    return Metar(
        station=metar.station,
        time=metar.time,
        lat=metar.site.lat,
        lon=metar.site.lon,
        elevation_m=metar.site.elevation_m,
        ceiling_agl_ft=metar.ceiling_agl_ft,
        freezing_precipitation=metar.freezing_precipitation,
        raw=metar.raw,
    )


def _observation(row: Metar) -> MetarObservation:
    site = StationSite(row.lat, row.lon, row.elevation_m)
    return MetarObservation(
        row.raw, row.station, row.time, site, row.ceiling_agl_ft, row.freezing_precipitation
    )
