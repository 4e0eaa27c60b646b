"""Reports as the API gives them."""

from typing import Any

from rest_framework import serializers

from processing.observations.reports.types import (
    ICE_TYPES,
    INTENSITIES,
    IcingClass,
    ReportSource,
    SatelliteVerdict,
)
from processing.textfiles import format_time
from processing.verification.matching import LAYER_BOUNDS
from webapp.api.fields import TimeField
from webapp.reports.models import VERDICT_FIELDS, Match, Observation


def one_of(choices: Any, allow_null: bool = True, **options: Any) -> serializers.CharField:
    """The choices are described, not enumerated, so that adding one breaks no client."""
    return serializers.CharField(allow_null=allow_null, help_text=f"One of {', '.join(choices)}.", **options)


class _HeightsSerializer(serializers.Serializer[Any]):
    base_ft = serializers.IntegerField(allow_null=True)
    top_ft = serializers.IntegerField(allow_null=True)


class IcingLayerSerializer(_HeightsSerializer):
    intensity = one_of(INTENSITIES)
    type = one_of(ICE_TYPES)


class SkyLayerSerializer(_HeightsSerializer):
    cover = serializers.CharField(allow_null=True)


class VerdictSerializer(_HeightsSerializer):
    verdict = one_of(SatelliteVerdict, allow_null=False)
    intensity = one_of([IcingClass.LIGHT, IcingClass.MODERATE_OR_GREATER])
    verdict_at_altitude = one_of(SatelliteVerdict)
    in_layer = serializers.BooleanField(allow_null=True, help_text="Within 1,000 ft of the icing layer.")


class SatelliteSerializer(serializers.Serializer[Any]):
    scene = serializers.CharField()
    minutes_apart = serializers.FloatField()
    icing_threat = VerdictSerializer(allow_null=True)
    blended_threat = VerdictSerializer(allow_null=True)


class ReportSerializer(serializers.Serializer[Any]):
    """A pilot report or a measurement."""

    id = serializers.IntegerField()
    source = one_of(ReportSource, allow_null=False)  # type: ignore[assignment]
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
    ice_base_ft = serializers.IntegerField(
        allow_null=True, help_text="The lowest base of the layers of ice. Null beside a top means open below."
    )
    ice_top_ft = serializers.IntegerField(
        allow_null=True, help_text="Their highest top. Null beside a base means open above."
    )
    intensity = one_of(INTENSITIES)
    icing_class = one_of(IcingClass)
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


class PostedSerializer(serializers.Serializer[Any]):
    read = serializers.IntegerField()
    created = serializers.IntegerField()
    updated = serializers.IntegerField(help_text="Known reports that gained a date or a better position.")
    results = ReportSerializer(many=True)
