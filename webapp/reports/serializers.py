"""Reports and matches as the API gives them."""

from typing import Any

from django.conf import settings
from rest_framework import serializers

from processing.reports.matching import LAYER_BOUNDS
from processing.reports.scores import OUTCOMES, outcome
from processing.reports.types import ICE_TYPES, INTENSITIES, IcingClass, Source, Verdict, icing_class
from processing.textfiles import format_time
from webapp.api.fields import TimeField
from webapp.reports.models import VERDICT_FIELDS, Match, Observation


def _one_of(choices: Any, allow_null: bool = True, **options: Any) -> serializers.CharField:
    """The choices are described, not enumerated, so that adding one breaks no client."""
    return serializers.CharField(allow_null=allow_null, help_text=f"One of {', '.join(choices)}.", **options)


class _HeightsSerializer(serializers.Serializer[Any]):
    base_ft = serializers.IntegerField(allow_null=True)
    top_ft = serializers.IntegerField(allow_null=True)


class IcingLayerSerializer(_HeightsSerializer):
    intensity = _one_of(INTENSITIES)
    type = _one_of(ICE_TYPES)


class SkyLayerSerializer(_HeightsSerializer):
    cover = serializers.CharField(allow_null=True)


class VerdictSerializer(_HeightsSerializer):
    verdict = _one_of(Verdict, allow_null=False)
    intensity = _one_of([IcingClass.LIGHT, IcingClass.MODERATE_OR_GREATER])
    verdict_at_altitude = _one_of(Verdict)
    in_layer = serializers.BooleanField(allow_null=True, help_text="Within 1,000 ft of the icing layer.")


class SatelliteSerializer(serializers.Serializer[Any]):
    scene = serializers.CharField()
    minutes_apart = serializers.FloatField()
    icing_threat = VerdictSerializer(allow_null=True)
    blended_threat = VerdictSerializer(allow_null=True)


class ReportSerializer(serializers.Serializer[Any]):
    """A pilot report or a measurement."""

    id = serializers.IntegerField()
    source = _one_of(Source, allow_null=False)  # type: ignore[assignment]
    raw = serializers.CharField()
    time = TimeField(allow_null=True)
    lat = serializers.FloatField(allow_null=True)
    lon = serializers.FloatField(allow_null=True)
    altitude_ft = serializers.IntegerField(allow_null=True)
    urgent = serializers.BooleanField()
    aircraft = serializers.CharField(allow_null=True)
    temperature_c = serializers.FloatField(allow_null=True)
    sky = SkyLayerSerializer(many=True)
    icing = IcingLayerSerializer(many=True)
    intensity = _one_of(INTENSITIES)
    icing_class = _one_of(IcingClass)
    effective_diameter_um = serializers.FloatField(allow_null=True)
    warnings = serializers.ListField(child=serializers.CharField())
    satellite = SatelliteSerializer(allow_null=True)

    def to_representation(self, instance: Observation) -> dict[str, Any]:
        # The stored values are JSON already, and going field by field would double a page's time.
        converted = {
            "time": instance.time and format_time(instance.time),
            "satellite": _satellite(instance.verdicts),
        }
        return {
            name: converted[name] if name in converted else getattr(instance, name)
            for name in self._declared_fields
        }


def _satellite(matches: list[Match]) -> dict[str, Any] | None:
    if not matches:
        return None
    verdicts = {match.layer: {name: getattr(match, name) for name in VERDICT_FIELDS} for match in matches}
    return {
        "scene": matches[0].scene,
        "minutes_apart": matches[0].minutes_apart,
        **{layer: verdicts.get(layer) for layer in LAYER_BOUNDS},
    }


class _ObservedSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    report = serializers.IntegerField(source="observation_id")
    raw = serializers.CharField(source="observation.raw")
    source = _one_of(Source, allow_null=False)  # type: ignore[assignment]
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

    outcome = serializers.SerializerMethodField(help_text=f"For the column: one of {', '.join(OUTCOMES)}.")
    scene = serializers.CharField()
    scene_revision = serializers.IntegerField()
    layer = _one_of(LAYER_BOUNDS, allow_null=False)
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

    def get_outcome(self, match: Match) -> str | None:
        return None if match.found_ice is None else outcome(match.verdict, match.found_ice)


class PostedSerializer(serializers.Serializer[Any]):
    read = serializers.IntegerField()
    created = serializers.IntegerField()
    updated = serializers.IntegerField(help_text="Known reports that gained a date or a better position.")
    results = ReportSerializer(many=True)
