"""Layers, scenes and mosaics as the API gives them."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from processing.products.layer_format import Layer
from processing.raster.colour import legend_classes
from webapp.api.fields import TimeField
from webapp.rasters.mosaic import Mosaic, age_s, is_stale
from webapp.rasters.pictures import ALTITUDE_LAYER
from webapp.rasters.stored import FORMAT_VERSION
from webapp.scenes import catalogue, links
from webapp.scenes.models import Scene


def _bounds_field(**options: Any) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.FloatField(),
        help_text="West, south, east, north. West is greater than east across 180 degrees.",
        **options,
    )


class LegendClassSerializer(serializers.Serializer[Any]):
    value = serializers.IntegerField(allow_null=True, help_text="Null stands for pixels with no value.")
    label = serializers.CharField()  # type: ignore[assignment]
    colour = serializers.CharField(help_text="#rrggbb or #rrggbbaa.")
    pattern = serializers.ChoiceField(["solid", "hatch", "dots"])


class LegendStopSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField()
    colour = serializers.CharField()


class LegendSerializer(serializers.Serializer[Any]):
    classes = LegendClassSerializer(many=True)
    stops = LegendStopSerializer(many=True, help_text="Colour is linear in the value between stops.")


class LayerSerializer(serializers.Serializer[Layer]):
    name = serializers.CharField()
    title = serializers.CharField()
    description = serializers.CharField(source="meaning")
    group = serializers.CharField()
    unit = serializers.CharField()
    kind = serializers.ChoiceField(["classes", "continuous", "flags", "image"])
    for_pilots = serializers.BooleanField()
    takes_altitude = serializers.SerializerMethodField()
    legend = serializers.SerializerMethodField()

    def get_takes_altitude(self, layer: Layer) -> bool:
        return layer.name == ALTITUDE_LAYER

    @extend_schema_field(LegendSerializer)
    def get_legend(self, layer: Layer) -> Any:
        stops = [{"value": value, "colour": colour} for value, colour in layer.stops]
        classes = [
            {**vars(entry), "value": None if entry.value == layer.fill else entry.value}
            for entry in legend_classes(layer)
        ]
        return LegendSerializer({"classes": classes, "stops": stops}).data


class SceneSummarySerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    platform = serializers.CharField()
    instrument = serializers.CharField()
    sector = serializers.CharField()
    time = TimeField(help_text="The start of the scan.")
    revision = serializers.IntegerField()
    bounds = _bounds_field()
    sample = serializers.BooleanField(source="is_sample")
    stale = serializers.SerializerMethodField()
    age_seconds = serializers.SerializerMethodField()
    model_data = serializers.BooleanField(source="has_model_data")
    notes = serializers.ListField(child=serializers.CharField())
    thinned = serializers.BooleanField(source="is_thinned")
    layers_not_kept = serializers.ListField(
        child=serializers.CharField(), source="not_kept", help_text="Thinned away, or never stored."
    )

    def get_stale(self, scene: Any) -> bool:
        return is_stale(scene.time)

    def get_age_seconds(self, scene: Any) -> int:
        return age_s(scene.time)


class SceneLinksSerializer(serializers.Serializer[Any]):
    cog = serializers.CharField(help_text="Put a layer's name for {layer}.")
    image = serializers.CharField(help_text="Put a layer's name for {layer}.")
    netcdf = serializers.CharField()
    stac = serializers.CharField()


class SceneSerializer(SceneSummarySerializer):
    layers = serializers.ListField(child=serializers.CharField())
    tiles = serializers.CharField(help_text="XYZ template of this revision, which may be cached for good.")
    links = SceneLinksSerializer()
    published_at = TimeField()
    size_bytes = serializers.IntegerField()
    provenance = serializers.DictField(help_text="Format and code versions, options, inputs and models.")

    def to_representation(self, instance: Scene) -> dict[str, Any]:
        stored, request = instance.stored, self.context["request"]
        version = instance.manifest.get("format_version", FORMAT_VERSION)
        extras = {
            "tiles": links.tile_template(request, stored.address),
            "links": {
                "cog": links.scene_file(request, stored.id, "{layer}.tif"),
                "image": links.scene_file(request, stored.id, "{layer}.png"),
                "netcdf": links.scene_file(request, stored.id, "data.nc"),
                "stac": links.stac_item(request, stored.id),
            },
            "published_at": instance.published_at,
            "size_bytes": instance.size_bytes,
            "provenance": {"format_version": version, **stored.provenance},
        }
        return super().to_representation(_Extended(stored, extras))


class _Extended:
    """An object with a few more attributes."""

    def __init__(self, base: object, extras: dict[str, Any]) -> None:
        self._base = base
        vars(self).update(extras)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._base, name)


class MosaicSerializer(serializers.Serializer[Mosaic]):
    address = serializers.CharField(help_text="Names these very revisions wherever a scene is asked for.")
    at = serializers.SerializerMethodField(help_text="A time address that outlasts reprocessing.")
    time = TimeField(allow_null=True, help_text="Of the newest image. Null if there is none.")
    oldest_time = TimeField(allow_null=True)
    age_seconds = serializers.IntegerField(source="age_s", allow_null=True)
    stale = serializers.BooleanField(source="is_stale", help_text="Some image is old, or there is none.")
    sample = serializers.BooleanField(source="is_sample")
    last_image_time = serializers.SerializerMethodField(help_text="With no image: when there last was one.")
    bounds = _bounds_field(allow_null=True)
    layers = serializers.ListField(child=serializers.CharField())
    tiles = serializers.SerializerMethodField(help_text="XYZ template, which may be cached for good.")
    scenes = SceneSummarySerializer(many=True)

    def get_at(self, mosaic: Mosaic) -> str | None:
        return f"{mosaic.time:%Y-%m-%dT%H%MZ}" if mosaic.time else None

    @extend_schema_field(TimeField(allow_null=True))
    def get_last_image_time(self, mosaic: Mosaic) -> str | None:
        time: datetime | None = mosaic.time or catalogue.last_image_time()
        return TimeField().to_representation(time) if time else None

    def get_tiles(self, mosaic: Mosaic) -> str:
        request: HttpRequest = self.context["request"]
        return links.tile_template(request, mosaic.address)
