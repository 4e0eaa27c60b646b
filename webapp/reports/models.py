"""Observations of every kind, and their matches with scenes."""

from dataclasses import asdict
from datetime import UTC, datetime
from typing import Self

from django.conf import settings
from django.db import models

from processing.observations.reports.types import (
    REPORT_DECODER_VERSION,
    IcingLayer,
    PositionRank,
    Report,
    ReportSource,
    SkyLayer,
    icing_class,
)

UNDATED = datetime(1800, 1, 1, tzinfo=UTC)

VERDICT_FIELDS = ("verdict", "intensity", "verdict_at_altitude", "in_layer", "base_ft", "top_ft")

_PLAIN_FIELDS = (
    *("raw", "time", "lat", "lon", "altitude_ft", "urgent", "aircraft"),
    *("temperature_c", "effective_diameter_um", "warnings"),
)


class Observation(models.Model):
    """A pilot report or a measurement. On PostgreSQL the table also has `position`, a geography column."""

    source = models.CharField(max_length=10)
    raw = models.TextField()
    text_key = models.CharField(max_length=32)
    time = models.DateTimeField(null=True)
    listed_time = models.DateTimeField(help_text="The time, or a stand-in: null neither pages nor is unique.")
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    position_rank = models.SmallIntegerField()
    altitude_ft = models.IntegerField(null=True)
    urgent = models.BooleanField()
    aircraft = models.TextField(null=True)
    temperature_c = models.FloatField(null=True)
    sky = models.JSONField()
    icing = models.JSONField()
    ice_base_ft = models.IntegerField(null=True)
    ice_top_ft = models.IntegerField(null=True)
    found_ice = models.BooleanField(null=True)
    intensity = models.CharField(max_length=7, null=True)
    effective_diameter_um = models.FloatField(null=True)
    warnings = models.JSONField()
    known_at = models.DateTimeField(
        help_text="When a live feed or a post brought it; for a file, its own time."
    )
    posted = models.BooleanField(default=False, help_text="Whether it has come only by POST.")
    decoder_version = models.SmallIntegerField(default=0, db_index=True)
    match_ticket = models.BigIntegerField(null=True, help_text="Set anew whenever matching is owed.")

    verdicts: list["Match"]  # set by `queries.with_verdicts`

    class Meta:
        constraints = (models.UniqueConstraint(fields=["text_key", "listed_time"], name="observation_once"),)
        indexes = (
            # With the place, the newest reports in a wide area are found without reading the others.
            models.Index(fields=["listed_time", "id", "lat", "lon"], name="observation_by_time"),
            models.Index(fields=["lat", "lon"], name="observation_by_place"),
            models.Index(
                fields=["listed_time"],
                name="observation_owed",
                condition=models.Q(match_ticket__isnull=False),
            ),
        )

    def __str__(self) -> str:
        return self.raw

    @classmethod
    def from_report(cls, report: Report, arrived_at: datetime | None = None, posted: bool = False) -> Self:
        ice_base_ft, ice_top_ft = report.ice_heights_ft
        return cls(
            **{name: getattr(report, name) for name in _PLAIN_FIELDS},
            source=report.source.value,
            text_key=report.text_key,
            listed_time=report.time or UNDATED,
            known_at=max(report.time or UNDATED, arrived_at or UNDATED),
            posted=posted,
            position_rank=report.position_rank.value,
            sky=[asdict(layer) for layer in report.sky],
            icing=[asdict(layer) for layer in report.icing],
            ice_base_ft=ice_base_ft,
            ice_top_ft=ice_top_ft,
            decoder_version=REPORT_DECODER_VERSION,
            found_ice=report.found_ice,
            intensity=report.intensity,
        )

    def to_report(self) -> Report:
        return Report(
            **{name: getattr(self, name) for name in _PLAIN_FIELDS},
            source=ReportSource(self.source),
            position_rank=PositionRank(self.position_rank),
            sky=[SkyLayer(**layer) for layer in self.sky],
            icing=[IcingLayer(**layer) for layer in self.icing],
        )

    @property
    def icing_class(self) -> str | None:
        return icing_class(self.intensity, settings.MODERATE_FROM)


class Match(models.Model):
    """One layer's answer at one observation.

    It names its scene without a foreign key, so that it outlives the rasters, and repeats what scoring
    needs of the observation, so that scoring needs no join.
    """

    observation = models.ForeignKey(Observation, models.CASCADE, related_name="matches", db_index=False)
    layer = models.CharField(max_length=20)
    scene = models.CharField(max_length=120)
    scene_revision = models.PositiveIntegerField()
    scene_time = models.DateTimeField()
    is_outdated = models.BooleanField(
        db_default=False, default=False, help_text="The report now reads otherwise."
    )

    source = models.CharField(max_length=10)
    time = models.DateTimeField()
    lat = models.FloatField()
    lon = models.FloatField()
    region = models.CharField(max_length=20)
    is_day = models.BooleanField()
    found_ice = models.BooleanField(null=True)
    reported_intensity = models.CharField(max_length=7, null=True)

    # The fields of `processing.verification.matching.Comparison`.
    verdict = models.CharField(max_length=10)
    intensity = models.CharField(max_length=20, null=True)
    verdict_at_altitude = models.CharField(max_length=10, null=True)
    in_layer = models.BooleanField(null=True)
    base_ft = models.IntegerField(null=True)
    top_ft = models.IntegerField(null=True)
    is_scored = models.BooleanField()
    overcast_supercooled = models.BooleanField()
    pixels = models.IntegerField()
    icing_pixels = models.IntegerField()
    moderate_pixels = models.IntegerField()
    unknown_pixels = models.IntegerField()
    liquid_water_path = models.FloatField(null=True)
    optical_depth = models.FloatField(null=True)
    effective_radius = models.FloatField(null=True)
    cloud_temperature = models.FloatField(null=True)
    diameter_um = models.FloatField(null=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["observation", "layer"], name="match_once"),)
        indexes = (
            models.Index(fields=["time", "id"], name="match_by_time"),
            models.Index(fields=["time"], name="match_on_tracks", condition=models.Q(source="track")),
        )

    def __str__(self) -> str:
        return f"{self.observation_id} in {self.scene} {self.layer}"

    @property
    def minutes_apart(self) -> float:
        """How long after the observation the scan began; negative if before."""
        return round((self.scene_time - self.time).total_seconds() / 60, 2)
