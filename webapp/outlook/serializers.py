"""What the outlook's routes take and give."""

from datetime import datetime
from functools import cached_property
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from processing.outlook.answers import SOURCE_NAMES
from webapp.api.fields import AltitudeField, ChoicesField, LatitudeField, LongitudeField, TimeField
from webapp.outlook.finding import clock, present

MAX_POINTS = 10_000
# Each three hours of a request is a search of its own.
MAX_PERIODS = 100
TIME_HELP = (
    "A time, `now`, or by default `latest`: now on a live server, and in an archive its newest image's time."
)


@extend_schema_field(OpenApiTypes.STR)
class OutlookTimeField(TimeField):
    def to_internal_value(self, data: Any) -> datetime:
        if (text := str(data)) not in self._times:
            known_at = getattr(self.root, "initial_data", {}).get("known_at")
            self._times[text] = self.read(text, super().to_internal_value(known_at) if known_at else None)
        return self._times[text]

    @cached_property
    def _times(self) -> dict[str, datetime]:
        """One field reads all the points of a request, and each `latest` is a search."""
        return {}

    def read(self, data: Any, known_at: datetime | None) -> datetime:
        if (word := str(data).strip().lower()) == "latest":
            return present(known_at)
        return clock() if word == "now" else super().to_internal_value(data)


def _fit_field() -> serializers.IntegerField:
    return serializers.IntegerField(allow_null=True, help_text="The number of the fit in use, if any.")


class LimitsQuery(serializers.Serializer[Any]):
    known_at = TimeField(required=False, help_text="Use only what was known by then.")
    sources = ChoicesField(SOURCE_NAMES, "By default, all.")


class _Place(serializers.Serializer[Any]):
    lat = LatitudeField()
    lon = LongitudeField()
    time = OutlookTimeField(required=False, allow_null=True, help_text=TIME_HELP)
    altitude_ft = AltitudeField(
        required=False,
        allow_null=True,
        help_text="Feet above sea level. Without it, the worst of the column.",
    )


class IcingQuery(_Place, LimitsQuery):
    pass


class IcingPointSerializer(_Place):
    pass


class IcingPointsSerializer(serializers.Serializer[Any]):
    points = serializers.ListField(child=IcingPointSerializer(), max_length=MAX_POINTS)
    time = OutlookTimeField(required=False, allow_null=True, help_text="For points that have none.")
    known_at = TimeField(required=False, allow_null=True)
    sources = serializers.ListField(child=serializers.ChoiceField(SOURCE_NAMES), required=False)


def _chance(what: str) -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=f"0 to 1: {what}. Null where it is not known.")


class _Graded(serializers.Serializer[Any]):
    status = serializers.CharField(help_text="ok, unknown, no_data or below_ground. Only ok has a chance.")
    chance = _chance("any icing")
    moderate_chance = _chance("moderate or greater")
    large_drops = _chance("supercooled large drops")
    severity = serializers.CharField(
        allow_null=True,
        help_text="none, trace, light, moderate or severe. With status ok, null is ungraded ice.",
    )
    temperature_c = serializers.FloatField(allow_null=True, help_text="For a column, at its worst ice.")


class _Layered(_Graded):
    base_ft = serializers.IntegerField(allow_null=True, help_text="Of the likely layer, with no margin.")
    top_ft = serializers.IntegerField(allow_null=True)
    basis = serializers.CharField(allow_null=True, help_text="observed, nowcast or forecast.")


class AnswerSerializer(_Layered):
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    time = TimeField()
    altitude_ft = serializers.FloatField(allow_null=True)
    sources = serializers.ListField(child=serializers.CharField(), help_text="Those that spoke.")


class AnswersSerializer(serializers.Serializer[Any]):
    fit = _fit_field()
    results = AnswerSerializer(many=True)


class ProfileLevelSerializer(_Graded):
    altitude_ft = serializers.IntegerField()


class SourceAgeSerializer(serializers.Serializer[Any]):
    source = serializers.CharField()  # type: ignore[assignment]
    time = TimeField(allow_null=True, help_text="Of its newest image, analysis, report or model cycle.")
    age_minutes = serializers.IntegerField(allow_null=True)


class SourceWordSerializer(SourceAgeSerializer, _Layered):
    """What one source says by itself."""


class ExplainedAnswerSerializer(AnswerSerializer):
    known_at = TimeField(allow_null=True)
    stale = serializers.BooleanField(help_text="The time answered for is past, by the server's clock.")
    calibrated = serializers.BooleanField(
        help_text="Until pilot reports have calibrated it, a chance is an estimate."
    )
    fit = _fit_field()
    ground_ft = serializers.IntegerField(help_text="Smoothed over about 10 km: not for clearance.")
    freezing_levels_ft = serializers.ListField(
        child=serializers.IntegerField(),
        allow_null=True,
        help_text="Each crossing of 0 C, upwards, after the ground if it is freezing. Null with no model.",
    )
    profile = ProfileLevelSerializer(many=True)
    by_source = SourceWordSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class LegendEntrySerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    colour = serializers.CharField(help_text="Of the pattern's marks, or of the whole if it is solid.")
    pattern = serializers.CharField(help_text="solid, hatch, dots, grid or speckle.")
    ground = serializers.CharField(allow_null=True, help_text="The colour between the marks.")


class OutlookLayerSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    meaning = serializers.CharField()
    entries = LegendEntrySerializer(many=True)


class OverviewQuery(serializers.Serializer[Any]):
    known_at = TimeField(required=False, help_text="As it stood then.")


class OverviewSerializer(serializers.Serializer[Any]):
    present = TimeField(help_text="What `latest` means.")
    stale = serializers.BooleanField(help_text="The present is past: this is an archive.")
    sample = serializers.BooleanField()
    preparing = serializers.BooleanField(help_text="An image is being processed, or waits for its turn.")
    region = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="West, south, east and north of all that the server covers. Outside it there is no data.",
    )
    calibrated = serializers.BooleanField()
    fit = _fit_field()
    observed_until = TimeField(allow_null=True)
    nowcast_until = TimeField(allow_null=True, help_text="When the newest image has faded to nothing.")
    forecast_until = TimeField(allow_null=True)
    sources = SourceAgeSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="What is missing or late.")
    version = serializers.CharField(help_text="Changes with any input from the present on.")
    tiles = serializers.CharField(help_text="Add altitude_ft, known_at or sources as a query.")
    layers = OutlookLayerSerializer(many=True)
