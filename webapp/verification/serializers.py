"""Matches as the API gives them."""

from typing import Any

from django.conf import settings
from rest_framework import serializers

from processing.observations.reports.types import (
    ReportSource,
    icing_class,
)
from processing.verification.matching import LAYER_BOUNDS
from processing.verification.repeats import scored_altitude_ft
from processing.verification.scores import OUTCOMES, outcome
from webapp.api.fields import TimeField
from webapp.reports.models import Match
from webapp.reports.serializers import VerdictSerializer, one_of


class _ObservedSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    report = serializers.IntegerField(source="observation_id")
    raw = serializers.CharField(source="observation.raw")
    source = one_of(ReportSource, allow_null=False)  # type: ignore[assignment]
    time = TimeField()
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    altitude_ft = serializers.IntegerField(source="observation.altitude_ft", allow_null=True)
    found_ice = serializers.BooleanField(allow_null=True)
    observed = serializers.SerializerMethodField(help_text="The report's icing class.")

    def get_observed(self, match: Match) -> str | None:
        return icing_class(match.reported_intensity, settings.MODERATE_FROM)


class MatchSerializer(_ObservedSerializer, VerdictSerializer):
    """An observation, then what the satellite said of it."""

    outcome = serializers.SerializerMethodField(
        help_text=f"In the scope asked for: one of {', '.join(OUTCOMES)}."
    )
    scene = serializers.CharField()
    scene_revision = serializers.IntegerField()
    layer = one_of(LAYER_BOUNDS, allow_null=False)
    minutes_apart = serializers.FloatField(help_text="The scan's start less the report's time.")
    is_day = serializers.BooleanField()
    region = serializers.CharField()
    overcast_supercooled = serializers.BooleanField()
    pixels = serializers.IntegerField(help_text="Valid pixels.")
    icing_pixels = serializers.IntegerField()
    moderate_pixels = serializers.IntegerField()
    unknown_pixels = serializers.IntegerField()
    liquid_water_path = serializers.FloatField(allow_null=True, help_text="Mean, g m-2.")
    optical_depth = serializers.FloatField(allow_null=True, help_text="Mean.")
    effective_radius = serializers.FloatField(allow_null=True, help_text="Mean, um.")
    cloud_temperature = serializers.FloatField(allow_null=True, help_text="Mean, K.")
    diameter_um = serializers.FloatField(allow_null=True, help_text="The satellite's, on research flights.")
    in_situ_diameter_um = serializers.FloatField(source="observation.effective_diameter_um", allow_null=True)
    scene_pruned = serializers.BooleanField(help_text="The scene is no longer kept.")
    scored_altitude_ft = serializers.SerializerMethodField(
        help_text="The middle of the report's worst layer, else the aircraft's altitude."
    )

    def get_scored_altitude_ft(self, match: Match) -> int | None:
        return scored_altitude_ft(match.observation.to_report())

    def get_outcome(self, match: Match) -> str | None:
        verdict = match.verdict_at_altitude if self.context.get("scope") == "altitude" else match.verdict
        return None if match.found_ice is None or verdict is None else outcome(verdict, match.found_ice)
