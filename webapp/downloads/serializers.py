"""The queries of the downloads, with their limits, and the shape of box statistics."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from processing.products.layers import LAYERS
from webapp.api.fields import (
    AltitudeField,
    BboxField,
    FiniteFloatField,
    LatitudeField,
    LongitudeField,
    PeriodQuery,
    TimeField,
)
from webapp.api.units import UnitsQuery
from webapp.downloads.export import request as exporting
from webapp.outlook.serializers import TIME_HELP, LimitsQuery, OutlookTimeField
from webapp.scenes.serializers import MosaicSerializer

MIN_IMAGE_SIZE = 128
MAX_IMAGE_SIZE = 3000
MAX_LOOP_SIZE = 1200
MAX_LOOP_FRAMES = 48

NUMERIC_LAYERS = [name for name, layer in LAYERS.items() if layer.kind != "image"]
USUAL_LAYERS = [*(name for name in NUMERIC_LAYERS if LAYERS[name].for_pilots), "icing_threat", "quality"]


class LayersField(serializers.CharField):
    def __init__(self, allowed: list[str], **options: Any) -> None:
        super().__init__(help_text="Names of layers, separated by commas.", max_length=4000, **options)
        self._allowed = allowed

    def run_validation(self, data: Any = serializers.empty) -> Any:
        text = super().run_validation(data)
        names = list(dict.fromkeys(name.strip() for name in text.split(",")))
        if unknown := [name for name in names if name not in self._allowed]:
            raise serializers.ValidationError(f"{unknown[0][:80]!r} is not a layer that can be given here.")
        return names


def _size_field(maximum: int, default: int) -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=MIN_IMAGE_SIZE,
        max_value=maximum,
        default=default,
        help_text="The map's longer side, in pixels.",
    )


class DownloadAltitudeQuery(serializers.Serializer[Any]):
    altitude_ft = AltitudeField(
        required=False,
        help_text="Feet above sea level. `blended_threat` is then the threat there, and not the column's.",
    )


class SubsetQuery(serializers.Serializer[Any]):
    bbox = BboxField(required=False)
    layers = LayersField(list(LAYERS), required=False)


class ImageQuery(serializers.Serializer[Any]):
    bbox = BboxField(required=False)
    width = _size_field(MAX_IMAGE_SIZE, 1200)
    altitude_ft = AltitudeField(required=False)


class LoopQuery(PeriodQuery, ImageQuery):
    width = _size_field(MAX_LOOP_SIZE, 900)
    frames = serializers.IntegerField(min_value=1, max_value=MAX_LOOP_FRAMES, default=12)


class SeriesQuery(PeriodQuery, UnitsQuery):
    lat = LatitudeField()
    lon = LongitudeField()
    layers = LayersField(NUMERIC_LAYERS, default=",".join(USUAL_LAYERS))


class StatisticsQuery(serializers.Serializer[Any]):
    bbox = BboxField(required=False)
    layers = LayersField(NUMERIC_LAYERS, default=",".join(USUAL_LAYERS))


@extend_schema_field({"type": "string", "example": "-88.5,41.5,-87.5,42"})
class SmallBboxField(BboxField):
    """Its example is quick to work out."""


class ExportQuery(LimitsQuery):
    start = TimeField(help_text="The first time.")
    end = TimeField(help_text="The latest time, included.")
    bbox = SmallBboxField()
    step_minutes = serializers.IntegerField(
        min_value=1, max_value=exporting.MAX_STEP_MINUTES, default=exporting.STEP_MINUTES
    )
    resolution_deg = FiniteFloatField(
        min_value=exporting.MIN_RESOLUTION_DEG,
        max_value=exporting.MAX_RESOLUTION_DEG,
        default=exporting.RESOLUTION_DEG,
    )
    altitudes_ft = serializers.CharField(
        required=False,
        max_length=1000,
        help_text="As 3000,9000 or LOWEST:HIGHEST:STEP. For the outlook, 1000:30000:1000 by default.",
    )
    layers = serializers.CharField(
        required=False,
        max_length=4000,
        help_text="Some of the answer's names, or of the images' layers, with commas. By default the answer.",
    )
    lead_minutes = serializers.IntegerField(
        required=False,
        min_value=0,
        max_value=exporting.MAX_LEAD_MINUTES,
        help_text="For each time, use only what was known so long before it.",
    )

    def validate_altitudes_ft(self, text: str) -> tuple[int, ...]:
        return exporting.parse_altitudes(text)

    def validate_layers(self, text: str) -> tuple[str, ...]:
        return exporting.parse_names(text)


class AreasQuery(LimitsQuery):
    bbox = SmallBboxField()
    altitude_ft = AltitudeField()
    time = OutlookTimeField(required=False, help_text=TIME_HELP)


class ClassCountSerializer(serializers.Serializer[Any]):
    value = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    pixels = serializers.IntegerField()
    share = serializers.FloatField(allow_null=True, help_text="Of all pixels, those with no value included.")


class LayerStatisticsSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField()
    missing = serializers.IntegerField(help_text="Pixels with no value.")
    classes = ClassCountSerializer(many=True)
    minimum = serializers.FloatField(allow_null=True)
    percentile_10 = serializers.FloatField(allow_null=True)
    median = serializers.FloatField(allow_null=True)
    percentile_90 = serializers.FloatField(allow_null=True)
    maximum = serializers.FloatField(allow_null=True)
    mean = serializers.FloatField(allow_null=True)
    standard_deviation = serializers.FloatField(allow_null=True)


class StatisticsSerializer(serializers.Serializer[Any]):
    mosaic = MosaicSerializer()
    altitude_ft = serializers.FloatField(
        allow_null=True, help_text="Of `blended_threat`; null for the column."
    )
    pixels = serializers.IntegerField()
    covered_share = serializers.FloatField(help_text="Of the box's area, what any image covers.")
    layers = serializers.DictField(child=LayerStatisticsSerializer())
