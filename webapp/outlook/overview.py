"""What the outlook has to work with at a time: what a page needs beside its tiles."""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Max, QuerySet

from processing.observations.reports.types import PILOT_SOURCES
from processing.outlook.sources.satellite import MAX_LEAD_S
from processing.outlook.thresholds import OBSERVED_IMAGE_S
from webapp.ancillary.models import ModelCube
from webapp.guidance.models import GuidanceCube
from webapp.metars.models import Metar
from webapp.outlook import fits, inputs
from webapp.outlook.finding import outlook_for, present
from webapp.rasters.mosaic import is_stale
from webapp.reports.models import Observation
from webapp.scenes.models import Job

FORECAST_REACH = timedelta(hours=18)
# With no newer input than this, a source is missing.
CURRENT_WITHIN = {
    "satellite": timedelta(seconds=MAX_LEAD_S),
    "cip": timedelta(hours=2),
    "ifi": timedelta(hours=19),
    "model": timedelta(days=16),
    "metar": timedelta(hours=2),
    "pirep": timedelta(hours=2),
}
# NOAA runs its forecast every hour, and it is whole after about 75 minutes.
IFI_LATE_AFTER = timedelta(hours=4)
ESTIMATE_NOTE = "The chance is an estimate: no pilot reports have calibrated it here."
ARCHIVE_NOTE = "This is the newest weather that this server holds. It is not current."


def overview(known_at: datetime | None) -> dict[str, Any]:
    now = present(known_at)
    scenes = inputs.scenes_for(now, now, known_at)
    image_time = scenes[-1].time if scenes else None
    guidance, models = _known(GuidanceCube.objects.all(), known_at), _known(ModelCube.objects.all(), known_at)
    ahead = {"valid_time__range": (now - timedelta(hours=6), now + FORECAST_REACH + timedelta(hours=6))}
    forecasts = {"ifi": guidance.filter(product="ifi", **ahead), "model": models.filter(**ahead)}
    reports = Observation.objects.filter(source__in=PILOT_SOURCES, found_ice__isnull=False)
    newest = {
        "satellite": image_time,
        "cip": _newest(guidance.filter(product="cip"), "valid_time", now, "cip"),
        **{name: _newest(rows, "cycle", now, name) for name, rows in forecasts.items()},
        "metar": _newest(_known(Metar.objects.all(), known_at), "time", now, "metar"),
        "pirep": _newest(_known(reports, known_at), "listed_time", now, "pirep"),
    }
    ends = [end for rows in forecasts.values() if (end := rows.aggregate(end=Max("valid_time"))["end"])]
    outlook = outlook_for(now, now + FORECAST_REACH, known_at)
    return {
        "present": now,
        "stale": is_stale(now),
        "sample": any(scene.is_sample for scene in scenes),
        "preparing": Job.objects.filter(state__in=(Job.State.WAITING, Job.State.RUNNING), error="").exists(),
        "region": outlook.region and outlook.region.bbox,
        **fits.named(outlook),
        "observed_until": image_time and image_time + timedelta(seconds=OBSERVED_IMAGE_S),
        "nowcast_until": image_time and image_time + timedelta(seconds=MAX_LEAD_S),
        "forecast_until": min(max(ends), now + FORECAST_REACH) if ends else None,
        "sources": [
            {
                "source": name,
                "time": time,
                "age_minutes": time and max(round((now - time).total_seconds() / 60), 0),
            }
            for name, time in newest.items()
        ],
        "notes": _notes(now, newest),
        "version": outlook.version,
    }


def _known(rows: QuerySet[Any], known_at: datetime | None) -> QuerySet[Any]:
    return rows.filter(known_at__lte=known_at) if known_at else rows


def _newest(rows: QuerySet[Any], column: str, now: datetime, source: str) -> datetime | None:
    recent = rows.filter(**{f"{column}__range": (now - CURRENT_WITHIN[source], now)})
    time: datetime | None = recent.aggregate(time=Max(column))["time"]
    return time


def _notes(now: datetime, newest: dict[str, datetime | None]) -> list[str]:
    notes = []
    image_time, ifi_cycle = newest["satellite"], newest["ifi"]
    if image_time is None:
        notes.append("There is no recent satellite image.")
    elif (age := now - image_time) > timedelta(minutes=settings.STALE_AFTER_MINUTES):
        notes.append(f"The newest satellite image is {age.total_seconds() / 60:.0f} minutes old.")
    lacking = ["analysis"] * (newest["cip"] is None) + ["forecast"] * (
        not ifi_cycle or now - ifi_cycle > IFI_LATE_AFTER
    )
    if settings.LIVE and lacking:
        stand_in = " The weather model takes over." if newest["model"] else ""
        notes.append(f"NOAA's icing {' and '.join(lacking)}: late or missing.{stand_in}")
    if newest["model"] is None:
        notes.append(
            "There is no weather model, so no temperatures, and nothing is known under thick cloud."
            if not newest["cip"]
            else "There is no weather model, so no temperatures."
        )
    return notes
