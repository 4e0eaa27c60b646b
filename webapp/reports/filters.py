"""The query parameters of the report routes."""

import math
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from rest_framework import serializers

from processing.observations.reports.types import (
    INTENSITIES,
    PILOT_SOURCES,
    IcingClass,
    ReportSource,
    icing_class,
)
from webapp.api.fields import (
    AltitudeField,
    BboxField,
    ChoicesField,
    FiniteFloatField,
    LatitudeField,
    LongitudeField,
    PeriodQuery,
    TimeField,
)
from webapp.api.listing import FORMATS
from webapp.reports.models import Observation
from webapp.reports.queries import during, within_box, within_radius

MAX_RADIUS_KM = 20_000


class ReportQuery(PeriodQuery):
    format = serializers.ChoiceField(FORMATS, default="json")
    known_at = TimeField(required=False, help_text="Leave out what became known later.")
    bbox = BboxField(required=False)
    lat = LatitudeField(required=False)
    lon = LongitudeField(required=False)
    radius_km = FiniteFloatField(
        required=False, min_value=0, max_value=MAX_RADIUS_KM, help_text="Around lat and lon."
    )
    min_altitude_ft = AltitudeField(required=False, help_text="Of the aircraft, or of its ice.")
    max_altitude_ft = AltitudeField(required=False, help_text="Of the aircraft, or of its ice.")
    intensity = ChoicesField(INTENSITIES, "A report's worst layer counts.")
    icing_class = ChoicesField(list(IcingClass))
    has_icing = serializers.BooleanField(
        required=False, allow_null=True, help_text="Whether the report speaks of icing, NEG included."
    )
    source = ChoicesField(list(ReportSource), "By default, pirep and airep.")  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if sum(name in attrs for name in ("lat", "lon", "radius_km")) not in (0, 3):
            raise serializers.ValidationError("lat, lon and radius_km go together.")
        if attrs.get("min_altitude_ft", -math.inf) > attrs.get("max_altitude_ft", math.inf):
            raise serializers.ValidationError("min_altitude_ft is above max_altitude_ft.")
        return super().validate(attrs)


class PostQuery(serializers.Serializer[Any]):
    date = serializers.CharField(required=False, help_text="The UTC date of reports that carry none.")


def _at_heights(lowest_ft: float | None, highest_ft: float | None) -> Q:
    """The aircraft was between the heights, or its ice reaches between them."""
    aircraft, ice = Q(), Q(ice_base_ft__isnull=False) | Q(ice_top_ft__isnull=False)
    if lowest_ft is not None:
        aircraft &= Q(altitude_ft__gte=lowest_ft)
        ice &= Q(ice_top_ft__gte=lowest_ft) | Q(ice_top_ft__isnull=True)
    if highest_ft is not None:
        aircraft &= Q(altitude_ft__lte=highest_ft)
        ice &= Q(ice_base_ft__lte=highest_ft) | Q(ice_base_ft__isnull=True)
    return aircraft | ice


def find_reports(query: dict[str, Any]) -> QuerySet[Observation]:
    rows = Observation.objects.filter(source__in=query["source"] or PILOT_SOURCES)
    rows = during(rows, query.get("start"), query.get("end"))
    if "known_at" in query:
        rows = rows.filter(known_at__lte=query["known_at"])
    if "bbox" in query:
        rows = within_box(rows, query["bbox"])
    if "radius_km" in query:
        rows = within_radius(rows, query["lat"], query["lon"], query["radius_km"])
    if "min_altitude_ft" in query or "max_altitude_ft" in query:
        rows = rows.filter(_at_heights(query.get("min_altitude_ft"), query.get("max_altitude_ft")))
    if query["intensity"]:
        rows = rows.filter(intensity__in=query["intensity"])
    if classes := query["icing_class"]:
        wanted = [name for name in INTENSITIES if icing_class(name, settings.MODERATE_FROM) in classes]
        rows = rows.filter(intensity__in=wanted)
    if query.get("has_icing") is not None:
        rows = rows.filter(found_ice__isnull=not query["has_icing"])
    return rows
