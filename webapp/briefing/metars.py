"""Keeping METARs, and finding those of an image's time."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache

from django.db import transaction

from processing.geodesy import METRES_PER_FOOT
from processing.metar.ceilings import LONGEST_AFTER_IMAGE, LONGEST_BEFORE_IMAGE, Ceilings
from processing.metar.files import SiteFinder, read_metars
from processing.metar.observations import Observation, Site
from processing.scene import Scene
from processing.textfiles import decode_text
from webapp.briefing.models import Metar
from webapp.reports.places import gazetteer

_ROWS_PER_INSERT = 1000


def airport_sites() -> SiteFinder:
    """Places stations by the airport table, for files that do not."""

    @cache
    def site_of(station: str) -> Site | None:
        airport = places().airport(station)
        if airport is None or airport.elevation_ft is None:
            return None
        return Site(airport.lat, airport.lon, airport.elevation_ft * METRES_PER_FOOT)

    places = cache(gazetteer)
    return site_of


def store_bytes(data: bytes, source: str) -> int:
    """Store a feed's answer, gzipped or not. Returns how many reports were new."""
    return store(read_metars(decode_text(data, source), source, airport_sites()).observations)


def store(observations: Sequence[Observation]) -> int:
    """Keep one report for each station and minute; a correction replaces it. Returns how many were new."""
    if not observations:
        return 0
    corrections_last = sorted(observations, key=lambda seen: seen.is_correction)
    newest = {(seen.station, seen.time): seen for seen in corrections_last}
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


def ceilings_for(scene: Scene) -> Ceilings | None:
    return ceilings_at(scene.identity.start_time)


def ceilings_at(time: datetime) -> Ceilings | None:
    rows = Metar.objects.filter(time__range=(time - LONGEST_BEFORE_IMAGE, time + LONGEST_AFTER_IMAGE))
    observations = [_observation(row) for row in rows.order_by("time", "station")]
    return Ceilings(observations, time) if observations else None


def prune(before: datetime) -> int:
    return Metar.objects.filter(received_at__lt=before).delete()[0]


def _row(seen: Observation) -> Metar:
    return Metar(
        station=seen.station,
        time=seen.time,
        lat=seen.site.lat,
        lon=seen.site.lon,
        elevation_m=seen.site.elevation_m,
        ceiling_agl_ft=seen.ceiling_agl_ft,
        freezing_precipitation=seen.freezing_precipitation,
        raw=seen.raw,
    )


def _observation(row: Metar) -> Observation:
    site = Site(row.lat, row.lon, row.elevation_m)
    return Observation(row.raw, row.station, row.time, site, row.ceiling_agl_ft, row.freezing_precipitation)
