"""What is known of a period, found once, so that many flights can be briefed from it."""

import hashlib
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from math import inf

from django.conf import settings
from django.db.models import Max
from django.db.models.functions import Coalesce
from django.utils import timezone

from processing.observations.advisories.records import Advisory
from processing.observations.reports.types import PILOT_SOURCES
from processing.outlook.flight.crossings import REPORT_HOLDS_S
from processing.outlook.outlook import Outlook
from webapp.advisories.models import AdvisoryListing, StoredAdvisory
from webapp.advisories.queries import AdvisoryCoverage, coverage, in_force
from webapp.ancillary.models import ModelCube
from webapp.guidance.models import GuidanceCube
from webapp.metars.models import Metar
from webapp.outlook.finding import PERIOD_STEP_S, inputs_version, outlook_for
from webapp.reports.models import Observation
from webapp.scenes.models import Scene

# Reports are shown from this long before the departure. It must not hang on the clock, or pins would drift.
REPORTS_BEFORE = timedelta(seconds=REPORT_HOLDS_S)
# Longer than any input speaks before or after its own time.
_INPUTS_REACH = timedelta(hours=24)


@dataclass(frozen=True, eq=False)
class FlightWeather:
    """Good for any flight that lies within the period. Each part is fetched when it is first used."""

    start: datetime
    end: datetime
    known_at: datetime | None = None

    @property
    def known_at_s(self) -> float:
        return self.known_at.timestamp() if self.known_at else inf

    @cached_property
    def now(self) -> datetime:
        """When the briefing is, or was, made. In an archive `known_at` is only its newest input's time."""
        return self.known_at if self.known_at and settings.LIVE else timezone.now()

    @cached_property
    def outlook(self) -> Outlook:
        return outlook_for(self.start, self.end, self.known_at)

    @cached_property
    def advisories(self) -> list[Advisory]:
        return [each for each in in_force(self.start, self.end, self.known_at) if each.is_icing]

    @cached_property
    def reports(self) -> list[Observation]:
        """Those that speak of icing, or of its absence."""
        rows = Observation.objects.filter(
            listed_time__range=(self.start - REPORTS_BEFORE, self.end),
            source__in=PILOT_SOURCES,
            found_ice__isnull=False,
            lat__isnull=False,
        )
        return list((rows.filter(known_at__lte=self.known_at) if self.known_at else rows).order_by("pk"))

    @cached_property
    def freezing_stations(self) -> list[tuple[str, float, float]]:
        """Those that reported freezing precipitation at some time, with their positions."""
        rows = Metar.objects.filter(time__range=(self.start - REPORTS_BEFORE, self.end))
        freezing = rows.filter(freezing_precipitation=True) | rows.filter(large_drops=True)
        return list(freezing.values_list("station", "lat", "lon").distinct())

    def advisory_gaps(self, *times: datetime) -> list[AdvisoryCoverage]:
        """For each product, why its list may not be whole at the first of these times when it is not."""
        gaps: dict[str, AdvisoryCoverage] = {}
        for time in times:
            gaps = {name: each for name, each in coverage(time, self.known_at).items() if each.notice} | gaps
        return list(gaps.values())

    def pin(self) -> datetime:
        """A `known_at` that takes in all that is known now, and nothing that comes later.

        A file's input counts as known at its own time, so in an archive that is the newest input's time.
        """
        if self.known_at or settings.LIVE:
            return self.known_at or self.now
        period = self.start - _INPUTS_REACH, self.end + timedelta(seconds=2 * PERIOD_STEP_S)
        forecast_period = period[0], period[1] + _INPUTS_REACH
        inputs = (
            (Scene.objects.filter(time__range=period), Coalesce("known_at", "time")),
            (Observation.objects.filter(listed_time__range=period), "known_at"),
            (Metar.objects.filter(time__range=(self.start - REPORTS_BEFORE, period[1])), "known_at"),
            (GuidanceCube.objects.filter(valid_time__range=forecast_period), "known_at"),
            (ModelCube.objects.filter(valid_time__range=forecast_period), "known_at"),
            (StoredAdvisory.objects.filter(start__range=forecast_period), "known_at"),
            (AdvisoryListing.objects.filter(start__range=forecast_period), "known_at"),
        )
        newest = (rows.aggregate(time=Max(known_at))["time"] for rows, known_at in inputs)
        return max(filter(None, newest), default=self.start)

    def digest(self, *shown: object) -> str:
        """Of the outlook's inputs, and of whatever else a briefing shows."""
        return hashlib.blake2b(
            repr([inputs_version(self.outlook), *shown]).encode(), digest_size=8
        ).hexdigest()
