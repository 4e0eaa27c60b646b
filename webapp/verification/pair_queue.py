"""Which reports are owed their pairs: new and changed ones, and those for which an input came late.

As in matching, a ticket says that work is owed, and the result is kept only if the ticket is unchanged.
"""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import groupby
from typing import Any

import numpy as np
from django.conf import settings
from django.db import transaction
from django.db.models import Max, Min, Q, QuerySet
from django.db.models.functions import Coalesce, TruncHour
from django.utils import timezone

from processing.core.geodesy import distance_km
from processing.core.geometry import sun_angles
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.observations.advisories.decoding import LONGEST_PERIOD
from processing.observations.reports.types import PILOT_SOURCES
from processing.outlook.model_steps import MAX_GAP_S
from processing.outlook.sources import metar, pirep, satellite
from processing.outlook.sources.ifi import IfiSource
from processing.verification.regions import region_of
from processing.verification.repeats import CORRECTION_KM, CORRECTION_S, SAME_FT, SAME_KM, scored_altitude_ft
from webapp.advisories.models import AdvisoryListing, StoredAdvisory
from webapp.ancillary.models import ModelCube
from webapp.guidance.models import GuidanceCube
from webapp.metars.models import Metar
from webapp.reports.models import Observation
from webapp.reports.storing import BATCH_SIZE, new_ticket
from webapp.scenes.models import Scene
from webapp.verification.models import InputCheck, PairedReport
from webapp.verification.pair_layout import NO_IMAGE

USABLE = Q(source__in=PILOT_SOURCES, found_ice__isnull=False, time__isnull=False, lat__isnull=False)
# An input's row may show this long after the time that it bears, and pairs made meanwhile lack it.
COMMIT_DELAY = timedelta(seconds=20)
_DESCRIBED = ("source", "time", "lat", "lon", "altitude_ft", "found_ice", "intensity")
_DERIVED = ("time_s", "region", "is_day", "ticket")
_NO_PAIRS = {"is_scored": False, "chances": b"", "air": b"", "evidence": b"", "cloud": NO_IMAGE}


def enrol(observations: Sequence[Observation]) -> None:
    """Give a ticket to those that are new or read otherwise now, and to the reports that they bear on."""
    pilots = [each for each in observations if each.source in PILOT_SOURCES]
    held = PairedReport.objects.only(*_DESCRIBED).in_bulk([each.pk for each in pilots])
    ticket, rows, moved, gone = new_ticket(), [], [], []
    changed: list[Observation | PairedReport] = []
    for observation in pilots:
        row, old = _row_for(observation, ticket), held.get(observation.pk)
        if row and old and all(getattr(row, name) == getattr(old, name) for name in _DESCRIBED):
            continue
        # Outside the region the outlook has no answer to score.
        if row and not old and settings.REGION and not settings.REGION.holds(row.lat, row.lon):
            row = None
        changed += [old] if old else []
        # A report with no altitude has no pairs, but it warns its neighbours.
        changed += [observation] if observation.found_ice is not None else []
        if row:
            rows.append(row)
        if old and not row:
            gone.append(old.pk)
        elif old and row and not _is_same_point(row, old):
            moved.append(old.pk)
    _request_near(changed, ticket)
    PairedReport.objects.filter(pk__in=gone).delete()
    PairedReport.objects.filter(pk__in=moved).update(**_NO_PAIRS)
    PairedReport.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=["observation"], update_fields=[*_DESCRIBED, *_DERIVED]
    )


def _row_for(observation: Observation, ticket: int) -> PairedReport | None:
    time, lat, lon = observation.time, observation.lat, observation.lon
    if observation.found_ice is None or time is None or lat is None or lon is None:
        return None
    if (altitude_ft := scored_altitude_ft(observation.to_report())) is None:
        return None
    zenith = sun_angles(np.array([lat]), np.array([lon]), time.timestamp())[0][0]
    return PairedReport(
        observation_id=observation.pk,
        ticket=ticket,
        **{name: getattr(observation, name) for name in _DESCRIBED} | {"altitude_ft": altitude_ft},
        time_s=time.timestamp(),
        region=region_of(lat, lon),
        is_day=bool(zenith < DAY_MAX_SOLAR_ZENITH),
        cloud=NO_IMAGE,
    )


def _is_same_point(row: PairedReport, old: PairedReport) -> bool:
    """Near enough for the old pairs to stand, should their inputs be gone."""
    is_near = distance_km(row.lat, row.lon, old.lat, old.lon) <= SAME_KM
    return bool(is_near and row.time == old.time and abs(row.altitude_ft - old.altitude_ft) <= SAME_FT)


def _request_near(reports: Sequence[Observation | PairedReport], ticket: int) -> None:
    """Each may help to predict later reports, and may repeat or correct earlier ones."""
    placed = sorted((one.time, one.lat, one.lon) for one in reports if one.time and one.lat is not None)
    before, after = timedelta(seconds=CORRECTION_S), timedelta(seconds=pirep.MAX_AGE_S)
    near: set[int] = set()
    for _, same_day in groupby(placed, lambda one: one[0].date()):
        day = list(same_day)
        rows = PairedReport.objects.filter(time__range=(day[0][0] - before, day[-1][0] + after))
        others = np.array(rows.exclude(made_at=None).values_list("pk", "time_s", "lat", "lon")).reshape(-1, 4)
        for time, lat, lon in day if len(others) else ():
            later_s = others[:, 1] - time.timestamp()
            timely = others[(later_s >= -CORRECTION_S) & (later_s <= pirep.MAX_AGE_S)]
            km = distance_km(lat, lon or 0, timely[:, 2], timely[:, 3])
            near.update(timely[km <= max(CORRECTION_KM, pirep.REACH_KM), 0].astype(int).tolist())
    _request(sorted(near), ticket)


def _request(ids: list[int], ticket: int) -> None:
    for first in range(0, len(ids), BATCH_SIZE):
        PairedReport.objects.filter(pk__in=ids[first : first + BATCH_SIZE]).update(ticket=ticket)


def request_for_late_inputs() -> None:
    """A file's inputs count as known at their own time, however late they are stored. Pruning adds no row."""
    now, last = timezone.now(), InputCheck.objects.first()
    if last is None:
        _enrol_stored()
    else:
        ticket = new_ticket()
        for start, end, stored_at in _periods_served(last.time - COMMIT_DELAY):
            rows = PairedReport.objects.filter(time__range=(start, end), made_at__lt=stored_at + COMMIT_DELAY)
            _request(list(rows.order_by("pk").values_list("pk", flat=True)), ticket)
    InputCheck.objects.bulk_create(
        [InputCheck(pk=1, time=now)], update_conflicts=True, unique_fields=["id"], update_fields=["time"]
    )


def _enrol_stored() -> None:
    """The reports that were stored before there was a scoreboard."""
    rows, last_id = Observation.objects.filter(USABLE, paired=None).order_by("pk"), 0
    while batch := list(rows.filter(pk__gt=last_id)[:BATCH_SIZE]):
        with transaction.atomic():
            enrol(batch)
        last_id = batch[-1].pk


def _periods_served(since: datetime) -> Iterator[tuple[datetime, datetime, datetime]]:
    """The report times that newly stored inputs may serve, hour by hour, and when the last was stored."""
    guidance_s = IfiSource.persistence.longest_gap_s
    advisory_s = LONGEST_PERIOD.total_seconds()
    # The rows, their columns for storing and for validity, and how far they reach back and ahead.
    kinds: tuple[tuple[QuerySet[Any], str, str, float, float], ...] = (
        (Scene.objects.all(), "published_at", "time", satellite.EARLY_S, satellite.MAX_LEAD_S),
        (GuidanceCube.objects.all(), "stored_at", "valid_time", guidance_s, guidance_s),
        (ModelCube.objects.all(), "stored_at", "valid_time", MAX_GAP_S, MAX_GAP_S),
        (Metar.objects.all(), "received_at", "time", 0, metar.MAX_AGE_S),
        (StoredAdvisory.objects.all(), "stored_at", "start", advisory_s, advisory_s),
        (AdvisoryListing.objects.all(), "stored_at", "end", 2 * advisory_s, 0),
    )
    for rows, stored, valid, back_s, ahead_s in kinds:
        hours = rows.filter(**{f"{stored}__gte": since}).values_list(TruncHour(valid, tzinfo=UTC))
        spans = hours.annotate(a=Min(valid), b=Max(valid), c=Min(Coalesce("known_at", valid)), d=Max(stored))
        for _, first, last, known_at, stored_at in spans.order_by():
            start = max(first - timedelta(seconds=back_s), known_at)
            yield start, last + timedelta(seconds=ahead_s), stored_at
