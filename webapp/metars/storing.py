"""Keeping METARs, and finding those of an image's time."""

import hashlib
import logging
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from functools import cache
from itertools import compress

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from processing.core.geodesy import METRES_PER_FOOT
from processing.core.imagery import Imagery
from processing.observations.metars.ceilings import LONGEST_AFTER_IMAGE, LONGEST_BEFORE_IMAGE, Ceilings
from processing.observations.metars.decode import METAR_DECODER_VERSION, decode_metar
from processing.observations.metars.files import SiteFinder, Unusable, read_metars
from processing.observations.metars.observations import MetarObservation, StationSite
from processing.textfiles import decode_text
from webapp.metars.models import Metar
from webapp.navigation.places import gazetteer
from webapp.rasters.changes import note_change

logger = logging.getLogger(__name__)

_ROWS_PER_INSERT = 1000

DECODED_FIELDS = (
    "ceiling_agl_ft",
    "freezing_precipitation",
    "large_drops",
    "cloud_base_agl_ft",
    "correction",
)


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


def read_bytes(data: bytes, source: str) -> list[MetarObservation]:
    """The reports in a feed's answer, gzipped or not."""
    reading = read_metars(decode_text(data, source), source, airport_sites(), now=timezone.now())
    for reason, count in reading.left_out.items():
        # Every answer holds some stations that cannot be placed.
        level = logging.DEBUG if reason is Unusable.NO_SITE else logging.INFO
        logger.log(level, "%s: %d %s left out", source, count, reason)
    return reading.observations


def split_by_region(
    observations: list[MetarObservation],
) -> tuple[list[MetarObservation], list[MetarObservation]]:
    """Those of the region and its margin, and the rest."""
    if settings.REGION is None:
        return observations, []
    sites = [metar.site for metar in observations]
    is_near = settings.REGION.with_margin.holds([site.lat for site in sites], [site.lon for site in sites])
    return list(compress(observations, is_near)), list(compress(observations, ~is_near))


def store(observations: Sequence[MetarObservation], arrived_at: datetime | None = None) -> int:
    """Keep each version of each report once. Returns how many reports were new, not counting corrections.

    A live feed gives `arrived_at`. Without it, a report counts as known from its own time.
    """
    if not observations:
        return 0
    times = [metar.time for metar in observations]
    with transaction.atomic():
        rows = Metar.objects.filter(time__range=(min(times), max(times)))
        known = set(rows.values_list("time", "station", "correction", "text_key"))
        fresh: dict[tuple[datetime, str, int, str], Metar] = {}
        for metar in observations:
            if (key := (metar.time, metar.station, metar.correction, text_key(metar.raw))) not in known:
                fresh.setdefault(key, _row(metar, arrived_at))
        # In one order, so that two workers with the same reports cannot wait for each other.
        ordered = [fresh[key] for key in sorted(fresh, key=lambda key: key[:3])]
        Metar.objects.bulk_create(ordered, batch_size=_ROWS_PER_INSERT, ignore_conflicts=True)
    if fresh:
        note_change()
    return len({key[:2] for key in fresh} - {key[:2] for key in known})


def text_key(raw: str) -> str:
    """A station may send COR twice, with no letter to tell which is later. A first issue has no key."""
    metar = decode_metar(raw)
    if metar is None or not metar.correction:
        return ""
    return hashlib.blake2b(metar.observed.encode(), digest_size=16).hexdigest()


def observations_between(start: datetime, end: datetime) -> list[MetarObservation]:
    """Every version of the reports made from `start` to `end`. Of one report's versions, the last stands."""
    rows = Metar.objects.filter(time__range=(start, end))
    return [_observation(row) for row in rows.order_by("time", "station", "correction", "pk")]


def ceilings_for(scene: Imagery) -> Ceilings | None:
    return ceilings_at(scene.identity.start_time)


def ceilings_at(time: datetime) -> Ceilings | None:
    observations = observations_between(time - LONGEST_BEFORE_IMAGE, time + LONGEST_AFTER_IMAGE)
    return Ceilings(observations, time) if observations else None


def prune(before: datetime) -> int:
    return Metar.objects.filter(received_at__lt=before).delete()[0]


def _row(metar: MetarObservation, arrived_at: datetime | None) -> Metar:
    return Metar(
        **{name: getattr(metar, name) for name in ("raw", "station", "time", *DECODED_FIELDS)},
        **asdict(metar.site),
        text_key=text_key(metar.raw),
        decoder_version=METAR_DECODER_VERSION,
        known_at=max(metar.known_at, arrived_at or metar.time),
    )


def _observation(row: Metar) -> MetarObservation:
    return MetarObservation(
        **{name: getattr(row, name) for name in ("raw", "station", "time", "known_at", *DECODED_FIELDS)},
        site=StationSite(row.lat, row.lon, row.elevation_m),
    )
