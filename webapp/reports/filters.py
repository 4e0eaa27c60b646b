"""The query parameters of the report, match and verification routes."""

import math
from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from processing.reports.matching import LAYER_BOUNDS
from processing.reports.regions import REGIONS
from processing.reports.types import INTENSITIES, PILOT_SOURCES, IcingClass, Source, icing_class
from webapp.api.fields import (
    AltitudeField,
    BboxField,
    FiniteFloatField,
    LatitudeField,
    LongitudeField,
    PeriodQuery,
)
from webapp.reports.models import Observation
from webapp.reports.queries import during, within_box, within_radius
from webapp.reports.verification import GROUPINGS

FORMATS = ("json", "geojson", "csv")
MAX_RADIUS_KM = 20_000


@extend_schema_field(OpenApiTypes.STR)
class ChoicesField(serializers.Field[list[str], Any, str, Any]):
    """Some of a few words, separated by commas or repeated, in any case."""

    def __init__(self, choices: Sequence[str], about: str = "") -> None:
        super().__init__(
            required=False, help_text=f"Any of {', '.join(choices)}, with commas. {about}".strip()
        )
        self._choices = {choice.lower(): str(choice) for choice in choices}

    def get_value(self, dictionary: Any) -> Any:
        return ",".join(dictionary.getlist(self.field_name))

    def to_internal_value(self, data: Any) -> list[str]:
        words = [word.strip().lower() for word in data.split(",") if word.strip()]
        if not self._choices.keys() >= set(words):
            raise serializers.ValidationError(f"choose from {', '.join(self._choices.values())}.")
        return [self._choices[word] for word in dict.fromkeys(words)]


class ReportQuery(PeriodQuery):
    format = serializers.ChoiceField(FORMATS, default="json")
    bbox = BboxField(required=False)
    lat = LatitudeField(required=False)
    lon = LongitudeField(required=False)
    radius_km = FiniteFloatField(
        required=False, min_value=0, max_value=MAX_RADIUS_KM, help_text="Around lat and lon."
    )
    min_altitude_ft = AltitudeField(required=False)
    max_altitude_ft = AltitudeField(required=False)
    intensity = ChoicesField(INTENSITIES, "A report's worst layer counts.")
    icing_class = ChoicesField(list(IcingClass))
    has_icing = serializers.BooleanField(
        required=False, allow_null=True, help_text="Whether the report speaks of icing, NEG included."
    )
    source = ChoicesField(list(Source), "By default, pirep and airep.")  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if sum(name in attrs for name in ("lat", "lon", "radius_km")) not in (0, 3):
            raise serializers.ValidationError("lat, lon and radius_km go together.")
        if attrs.get("min_altitude_ft", -math.inf) > attrs.get("max_altitude_ft", math.inf):
            raise serializers.ValidationError("min_altitude_ft is above max_altitude_ft.")
        return super().validate(attrs)


class _SelectionQuery(PeriodQuery):
    bbox = BboxField(required=False)
    source = ChoicesField(list(Source))  # type: ignore[assignment]
    layer = serializers.ChoiceField(list(LAYER_BOUNDS), required=False, help_text="By default, both.")
    daylight = serializers.ChoiceField(["day", "night"], required=False)
    region = ChoicesField(REGIONS)
    overcast_supercooled = serializers.BooleanField(
        default=False, help_text="Only where every pixel is supercooled liquid cloud."
    )
    lwp_screening = serializers.BooleanField(
        default=False, help_text="Leave out matches whose water path contradicts the report."
    )


class MatchQuery(_SelectionQuery):
    format = serializers.ChoiceField(FORMATS, default="json")


class VerificationQuery(_SelectionQuery):
    group_by = ChoicesField(GROUPINGS, "Results are always apart by layer.")


class PostQuery(serializers.Serializer[Any]):
    date = serializers.CharField(required=False, help_text="The UTC date of reports that carry none.")


def find_reports(query: dict[str, Any]) -> QuerySet[Observation]:
    rows = Observation.objects.filter(source__in=query["source"] or PILOT_SOURCES)
    rows = during(rows, query.get("start"), query.get("end"))
    if "bbox" in query:
        rows = within_box(rows, query["bbox"])
    if "radius_km" in query:
        rows = within_radius(rows, query["lat"], query["lon"], query["radius_km"])
    if "min_altitude_ft" in query:
        rows = rows.filter(altitude_ft__gte=query["min_altitude_ft"])
    if "max_altitude_ft" in query:
        rows = rows.filter(altitude_ft__lte=query["max_altitude_ft"])
    if query["intensity"]:
        rows = rows.filter(intensity__in=query["intensity"])
    if classes := query["icing_class"]:
        wanted = [name for name in INTENSITIES if icing_class(name, settings.MODERATE_FROM) in classes]
        rows = rows.filter(intensity__in=wanted)
    if query.get("has_icing") is not None:
        rows = rows.filter(found_ice__isnull=not query["has_icing"])
    return rows
