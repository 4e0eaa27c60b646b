"""The images and reports of a period, as sources. Each comes with the names of its inputs."""

from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache, partial
from typing import Any

from django.db.models import Q

from processing.observations.reports.types import PILOT_SOURCES
from processing.outlook.analysis.fields import METHOD_VERSION
from processing.outlook.contract import Atmosphere, Source
from processing.outlook.sources import metar, pirep, satellite
from processing.raster.cube_reader import Cube
from webapp.metars.storing import observations_between
from webapp.rasters.cubes import open_cube
from webapp.reports.models import Observation
from webapp.scenes.models import Scene

Found = tuple[Source, object] | None


def scenes_for(start: datetime, end: datetime, known_until: datetime | None) -> list[Scene]:
    """The sample serves only where no real image does."""
    period = start - timedelta(seconds=satellite.MAX_LEAD_S), end + timedelta(seconds=satellite.EARLY_S)
    rows = Scene.objects.filter(time__range=period).order_by("time", "id")
    if known_until:
        rows = rows.filter(Q(known_at__lte=known_until) | Q(known_at=None, time__lte=known_until))
    scenes = list(rows)
    return [scene for scene in scenes if not scene.is_sample] or scenes


def satellite_source(scenes: list[Scene], atmosphere: Atmosphere | None) -> Found:
    images = []
    for scene in scenes:
        stored = scene.stored
        cubes = cache(partial(_cubes, scene.address, scene.analysis))
        known_at = scene.known_at or scene.time
        times_s = scene.time.timestamp(), known_at.timestamp()
        mend = cache(partial(_mend, scene.address, scene.analysis))
        images.append(satellite.Image(*times_s, stored.grid, stored.bounds, cubes, mend))
    names = [(scene.address, (scene.analysis or {}).get("earlier", [])) for scene in scenes]
    return (satellite.Satellite(images, atmosphere), names) if images else None


def _cubes(address: str, keys: dict[str, Any] | None) -> tuple[Cube, Cube | None]:
    """An image that an older version stored, or whose analysis is lost, is analysed now."""
    unreadable = None
    if keys and keys["method"] == METHOD_VERSION:
        try:
            return _open(keys)
        except OSError:
            unreadable = keys["key"]
    from webapp.outlook.analyses import analysis_of  # the web server seldom needs OpenCV

    # A thinned scene answers with what it has, of whatever method.
    if (keys := analysis_of(address, unreadable)) is None:
        raise FileNotFoundError(f"{address} has been replaced or pruned")
    return _open(keys)


def _mend(address: str, keys: dict[str, Any] | None) -> None:
    """For the requests to come. If the scene's own layers are lost too, /healthz says so."""
    from webapp.outlook.analyses import analysis_of

    with suppress(OSError):
        analysis_of(address, keys["key"] if keys else None)


def _open(keys: dict[str, Any]) -> tuple[Cube, Cube | None]:
    return open_cube(keys["key"]), open_cube(keys["motion_key"]) if keys["motion_key"] else None


def pirep_source(
    start: datetime, end: datetime, known_until: datetime | None, atmosphere: Atmosphere | None
) -> Found:
    period = start - timedelta(seconds=pirep.MAX_AGE_S), end + timedelta(seconds=pirep.EARLY_S)
    rows = Observation.objects.filter(
        listed_time__range=period, source__in=PILOT_SOURCES, found_ice__isnull=False, lat__isnull=False
    )
    if known_until:
        rows = rows.filter(known_at__lte=known_until)
    found = list(rows.order_by("listed_time", "pk"))
    reports = [pirep.KnownReport(row.to_report(), row.known_at.timestamp()) for row in found]
    names = [(row.pk, row.lat, row.lon, row.icing) for row in found]
    return (pirep.PilotReports(reports, atmosphere), names) if reports else None


def metar_source(
    start: datetime, end: datetime, known_until: datetime | None, atmosphere: Atmosphere | None
) -> Found:
    found = observations_between(start - timedelta(seconds=metar.MAX_AGE_S), end)
    known = [report for report in found if known_until is None or report.known_at <= known_until]
    return (metar.AirportReports(known, atmosphere), [report.raw for report in known]) if known else None
