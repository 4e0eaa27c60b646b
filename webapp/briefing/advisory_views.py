"""/api/v1/advisories/."""

from datetime import datetime
from typing import Any

import shapely
from django.conf import settings
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from processing.observations.advisories.records import Advisory, AdvisoryKind
from processing.raster.extent import Box
from webapp.advisories import queries
from webapp.advisories.serializers import AdvisoryCoverageSerializer, AdvisorySerializer
from webapp.api.errors import ERRORS
from webapp.api.fields import AltitudeField, BboxField, LatitudeField, LongitudeField, TimeField, parse_query
from webapp.outlook.finding import present
from webapp.outlook.serializers import TIME_HELP, OutlookTimeField

# Contours of the freezing level are 4,000 ft apart, so this gives the nearest to any altitude.
CONTOUR_REACH_FT = 2000


class AdvisoryQuery(serializers.Serializer[Any]):
    time = OutlookTimeField(required=False, help_text=TIME_HELP)
    known_at = TimeField(required=False, help_text="Leave out what became known later.")
    lat = LatitudeField(required=False)
    lon = LongitudeField(required=False)
    altitude_ft = AltitudeField(required=False)
    bbox = BboxField(required=False, help_text="With no place either, the server's region, if it has one.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("lat" in attrs) != ("lon" in attrs):
            raise serializers.ValidationError("give both lat and lon, or neither.")
        return attrs


class AdvisoryListSerializer(serializers.Serializer[Any]):
    time = TimeField()
    complete = serializers.BooleanField(
        help_text="Only if true does an empty list mean that none is in force."
    )
    notice = serializers.CharField(allow_null=True, help_text="Why it is not complete, in plain words.")
    feeds = serializers.DictField(child=AdvisoryCoverageSerializer(), help_text="For `gairmet` and `sigmet`.")
    next = serializers.URLField(allow_null=True, help_text="Null: one page holds them all.")
    previous = serializers.URLField(allow_null=True)
    results = AdvisorySerializer(many=True)


class AdvisoriesView(APIView):
    @extend_schema(parameters=[AdvisoryQuery], responses={200: AdvisoryListSerializer, **ERRORS})
    def get(self, request: Request) -> Response:
        """The official icing advisories in force, gravest first. With no place, freezing levels as well."""
        query = parse_query(AdvisoryQuery, request)
        if settings.REGION and "lat" not in query:
            query.setdefault("bbox", Box(*settings.REGION.with_margin.bbox))
        known_at = query.get("known_at")
        time = query.get("time") or present(known_at)
        found = [item for item in queries.in_force(time, time, known_at) if _is_wanted(item, time, query)]
        found.sort(key=lambda item: (not item.is_icing, item.severity != "severe"))
        feeds = queries.coverage(time, known_at)
        notice = " ".join(feed.notice for feed in feeds.values() if feed.notice)
        answer = {"time": time, "complete": not notice, "notice": notice or None, "feeds": feeds}
        return Response(AdvisoryListSerializer(answer | {"results": found}).data)


def _is_wanted(advisory: Advisory, time: datetime, query: dict[str, Any]) -> bool:
    altitude_ft = query.get("altitude_ft")
    if "bbox" in query and not _meets(advisory, query["bbox"]):
        return False
    if "lat" in query:
        return bool(advisory.covers(query["lat"], query["lon"], time.timestamp(), altitude_ft))
    if advisory.kind is AdvisoryKind.FREEZING_LEVEL and altitude_ft is not None:
        return advisory.base_ft is None or abs(advisory.base_ft - altitude_ft) <= CONTOUR_REACH_FT
    return bool(advisory.spans(altitude_ft))


def _meets(advisory: Advisory, box: Box) -> bool:
    wests = (box.west + turn for turn in (-360, 0, 360))
    return any(
        advisory.geometry.intersects(shapely.box(west, box.south, west + box.width, box.north))
        for west in wests
    )
