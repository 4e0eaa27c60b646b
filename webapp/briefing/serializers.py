"""What the briefing routes take, and the shape of their answers. Heights are feet above sea level."""

from typing import Any

from rest_framework import serializers

from processing.navigation.corridor import DEFAULT_CORRIDOR_NM, MAX_CORRIDOR_NM
from processing.navigation.route_text import MAX_PATH_CHARACTERS
from webapp.api.fields import AltitudeField, BboxField, FiniteFloatField, LatitudeField, LongitudeField
from webapp.briefing.cloud_layers import PHASE_WORDS
from webapp.reports.serializers import ReportSerializer
from webapp.scenes.catalogue import LATEST
from webapp.scenes.serializers import MosaicSerializer, SceneSummarySerializer

MAX_SEARCH_CHARACTERS = 100
MAX_PLACES_FOUND = 50


def _threat(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(help_text="A code of the layer blended_threat.", **options)


def _sentences() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


def path_field() -> serializers.CharField:
    return serializers.CharField(
        max_length=MAX_PATH_CHARACTERS,
        help_text="A route as filed: airports, navaids, fixes, airways, procedures, radials and positions.",
    )


def corridor_field() -> FiniteFloatField:
    return FiniteFloatField(
        default=DEFAULT_CORRIDOR_NM,
        min_value=0,
        max_value=MAX_CORRIDOR_NM,
        help_text="How far to look on each side of the route.",
    )


class MosaicQuery(serializers.Serializer[Any]):
    scene = serializers.CharField(default=LATEST, help_text="A scene's id, a time, or latest.")


class PointQuery(MosaicQuery):
    lat = LatitudeField()
    lon = LongitudeField()
    altitude_ft = AltitudeField(required=False, allow_null=True)


class RouteQuery(MosaicQuery):
    path = path_field()
    altitude_ft = AltitudeField(required=False, allow_null=True)
    corridor_nm = corridor_field()


class AreaQuery(MosaicQuery):
    bbox = BboxField()


class PlaceQuery(serializers.Serializer[Any]):
    q = serializers.CharField(max_length=MAX_SEARCH_CHARACTERS, help_text="An identifier, a name or a city.")
    limit = serializers.IntegerField(default=10, min_value=1, max_value=MAX_PLACES_FOUND)


class BandSerializer(serializers.Serializer[Any]):
    base_ft = serializers.IntegerField()
    top_ft = serializers.IntegerField()
    threat = _threat()


class CloudLayerSerializer(serializers.Serializer[Any]):
    base_ft = serializers.IntegerField()
    top_ft = serializers.IntegerField()
    phase = serializers.ChoiceField(list(PHASE_WORDS.values()))


class LiquidContentSerializer(serializers.Serializer[Any]):
    altitude_ft = serializers.IntegerField()
    liquid_g_m3 = serializers.FloatField()


class ColumnSerializer(serializers.Serializer[Any]):
    threat = _threat()
    headline = serializers.CharField()
    base_ft = serializers.IntegerField(allow_null=True)
    top_ft = serializers.IntegerField(allow_null=True)
    freezing_level_ft = serializers.IntegerField(allow_null=True)
    terrain_ft = serializers.IntegerField(allow_null=True)
    source = serializers.CharField(allow_null=True)  # type: ignore[assignment]
    large_drops = serializers.BooleanField(help_text="A hint. False does not rule them out.")
    confidence = serializers.ChoiceField(["low", "medium", "high"], allow_null=True)
    confidence_reasons = _sentences()
    why_unknown = serializers.CharField(allow_null=True)
    at_altitude = serializers.CharField(allow_null=True)
    clouds = CloudLayerSerializer(many=True)
    bands = BandSerializer(many=True, help_text="Every stretch of the column that is not free of icing.")
    liquid_profile = LiquidContentSerializer(many=True)


class PointSerializer(serializers.Serializer[Any]):
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    altitude_ft = serializers.FloatField(allow_null=True)
    threat_at_altitude = _threat(allow_null=True)
    scene = MosaicSerializer()
    image = SceneSummarySerializer(allow_null=True, help_text="The scene that gave the values.")
    values = serializers.DictField(
        help_text="Each layer in its own unit; null where it has no value, or is in `layers_not_kept`."
    )
    column = ColumnSerializer()


class PlaceSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    kind = serializers.CharField(help_text="airport, navaid, fix or position.")
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    city = serializers.CharField(allow_blank=True)
    state = serializers.CharField(allow_blank=True, help_text="A US state or Canadian province, such as NV.")
    country = serializers.CharField(allow_blank=True, help_text="Its two-letter ISO code.")
    elevation_ft = serializers.FloatField(allow_null=True)


class PlacesSerializer(serializers.Serializer[Any]):
    results = PlaceSerializer(many=True)


class WaypointSerializer(PlaceSerializer):
    distance_nm = serializers.FloatField()
    via = serializers.CharField(allow_blank=True, help_text="The airway or procedure that leads here.")


class TableAgeSerializer(serializers.Serializer[Any]):
    effective = serializers.DateField(allow_null=True, help_text="Of the oldest FAA table; null with none.")
    age_days = serializers.IntegerField(allow_null=True)
    is_current = serializers.BooleanField(help_text="Whether they are of the 28-day cycle in force.")
    has_airways = serializers.BooleanField()
    words = serializers.CharField(help_text="The same, as a sentence.")


class RouteSampleSerializer(serializers.Serializer[Any]):
    distance_nm = serializers.FloatField()
    start_nm = serializers.FloatField()
    end_nm = serializers.FloatField()
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    terrain_ft = serializers.IntegerField(help_text="Smoothed: not for terrain clearance.")
    freezing_level_ft = serializers.IntegerField(allow_null=True)
    threat = _threat()
    threat_at_altitude = _threat(allow_null=True)
    clouds = CloudLayerSerializer(many=True)
    bands = BandSerializer(many=True)


class AltitudeMilesSerializer(serializers.Serializer[Any]):
    altitude_ft = serializers.IntegerField()
    worst = _threat()
    icing_nm = serializers.FloatField(help_text="The sum of the five classes of icing.")
    light_low_nm = serializers.FloatField()
    light_medium_nm = serializers.FloatField()
    light_high_nm = serializers.FloatField()
    moderate_or_greater_nm = serializers.FloatField()
    possible_nm = serializers.FloatField()
    unknown_nm = serializers.FloatField()
    no_data_nm = serializers.FloatField()
    no_icing_nm = serializers.FloatField()
    terrain_nm = serializers.FloatField()


class RouteReportSerializer(ReportSerializer):
    distance_nm = serializers.FloatField(help_text="Along the route.")
    offset_nm = serializers.FloatField(help_text="From the route.")


class RouteSerializer(serializers.Serializer[Any]):
    scene = MosaicSerializer()
    distance_nm = serializers.FloatField()
    corridor_nm = serializers.FloatField()
    step_nm = serializers.FloatField(help_text="The spacing at which the corridor was sampled.")
    altitude_ft = serializers.FloatField(allow_null=True)
    warnings = _sentences()
    understood = serializers.CharField(help_text="The route as it was read.")
    tables = TableAgeSerializer()
    waypoints = WaypointSerializer(many=True)
    samples = RouteSampleSerializer(many=True)
    summary = AltitudeMilesSerializer(many=True)
    selected = AltitudeMilesSerializer(allow_null=True, help_text="The summary at altitude_ft.")
    reports = RouteReportSerializer(many=True)


class AreaLevelSerializer(serializers.Serializer[Any]):
    altitude_ft = serializers.IntegerField()
    icing = serializers.FloatField()
    moderate_or_greater = serializers.FloatField()
    unknown = serializers.FloatField()


class IcingPatchSerializer(serializers.Serializer[Any]):
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    base_ft = serializers.IntegerField()
    top_ft = serializers.IntegerField()
    share = serializers.FloatField(help_text="Of the part of the box around it that has icing.")


class AreaSerializer(serializers.Serializer[Any]):
    scene = MosaicSerializer()
    coverage = serializers.FloatField(help_text="The share of the box that has data.")
    levels = AreaLevelSerializer(many=True, help_text="Shares of the part with data; empty if there is none.")
    patches = IcingPatchSerializer(many=True, help_text="Places in the largest areas of icing, for labels.")
