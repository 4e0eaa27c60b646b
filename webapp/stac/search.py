"""STAC API item search: by box, geometry, time and id, newest first."""

import json
import re
from datetime import datetime
from typing import Any

import numpy as np
import shapely
from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from processing.errors import InputError
from webapp.api.fields import parse_bbox, parse_time
from webapp.commands import DATE_ALONE
from webapp.rasters.stored import ID_PATTERN
from webapp.scenes import catalogue
from webapp.scenes.links import STAC_COLLECTION
from webapp.scenes.models import Scene
from webapp.stac.footprints import footprint_of, shape_of

DEFAULT_LIMIT = 10
# The standard has a larger limit lowered to this, not refused.
MAX_LIMIT = 250
MAX_BODY_BYTES = 2 * 2**20
MAX_IDS = 500
MAX_GEOMETRY_POINTS = 20_000
# Scenes whose box meets the search but whose footprint may not. After so many, a page ends short.
MAX_CANDIDATES_PER_PAGE = 1000
# An answer that ignored these would look as if it had obeyed them.
UNSUPPORTED = ("filter", "query", "sortby")
_LISTS = ("bbox", "ids", "collections")


@extend_schema_field({"type": "object"})
class GeometryField(serializers.Field[shapely.Geometry, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> shapely.Geometry:
        try:
            # Python parses it first, because GEOS has no limit on nesting and would overflow its stack.
            geometry = shapely.from_geojson(json.dumps(json.loads(data) if isinstance(data, str) else data))
        except (shapely.errors.ShapelyError, ValueError, RecursionError):
            raise serializers.ValidationError("It is not a GeoJSON geometry.") from None
        points = np.abs(shapely.get_coordinates(geometry))
        if not 0 < len(points) <= MAX_GEOMETRY_POINTS or not (points <= (180, 90)).all():
            raise serializers.ValidationError(f"Give 1 to {MAX_GEOMETRY_POINTS:,} points, in degrees.")
        # Mending a ring that crosses itself takes time and memory in the square of its points.
        if not geometry.is_valid:
            raise serializers.ValidationError(f"It is not valid: {shapely.is_valid_reason(geometry)}.")
        return geometry


class SearchSerializer(serializers.Serializer[Any]):
    bbox = serializers.ListField(child=serializers.FloatField(), min_length=4, max_length=6, required=False)
    intersects = GeometryField(required=False)
    datetime = serializers.CharField(
        required=False, help_text=f"A time, or start/end with .. for an open end. {DATE_ALONE}"
    )
    ids = serializers.ListField(child=serializers.CharField(), max_length=MAX_IDS, required=False)
    collections = serializers.ListField(child=serializers.CharField(), max_length=MAX_IDS, required=False)
    limit = serializers.IntegerField(min_value=1, default=DEFAULT_LIMIT)
    token = serializers.RegexField(f"^{ID_PATTERN}$", required=False, help_text="From a `next` link.")


def from_query(parameters: dict[str, str]) -> dict[str, Any]:
    """A GET request's parameters, in the form of a POST request's body."""
    return {name: text.split(",") if name in _LISTS else text for name, text in parameters.items() if text}


def search(body: Any) -> tuple[list[Scene], str | None]:
    """A page of scenes, and the token of the next page if there is one."""
    query = _checked(body)
    area, limit = _area(query), min(query["limit"], MAX_LIMIT)
    shapely.prepare(area)
    found: list[Scene] = []
    last = None
    candidates = _candidates(query, area)[: MAX_CANDIDATES_PER_PAGE + 1]
    for number, scene in enumerate(candidates.iterator(limit + 1)):
        matches = area is None or area.intersects(footprint_of(scene.stored.grid))
        if (matches and len(found) == limit) or number == MAX_CANDIDATES_PER_PAGE:
            return found, last
        if matches:
            found.append(scene)
        last = scene.id
    return found, None


def _checked(body: Any) -> dict[str, Any]:
    if not isinstance(body, dict):
        raise InputError("A search is a JSON object.")
    if unsupported := [name for name in UNSUPPORTED if body.get(name)]:
        raise InputError(f"{unsupported[0]} is not supported.")
    # The serializer would check every item before it counts them.
    if long := [name for name in _LISTS if isinstance(body.get(name), list) and len(body[name]) > MAX_IDS]:
        raise InputError(f"{long[0]}: a list holds at most {MAX_IDS} items.")
    serializer = SearchSerializer(data={name: value for name, value in body.items() if value is not None})
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _area(query: dict[str, Any]) -> shapely.Geometry | None:
    if "bbox" not in query:
        return query.get("intersects")
    if "intersects" in query:
        raise InputError("Give bbox or intersects, not both.")
    edges = query["bbox"]
    if len(edges) == 6:  # with heights
        edges = edges[:2] + edges[3:5]
    return shape_of(parse_bbox(",".join(map(str, edges))))


def _candidates(query: dict[str, Any], area: shapely.Geometry | None) -> QuerySet[Scene]:
    scenes = catalogue.scenes_between(*_period(query.get("datetime", "../..")), area.bounds if area else None)
    if query.get("collections") and STAC_COLLECTION not in query["collections"]:
        return scenes.none()
    if query.get("ids"):
        scenes = scenes.filter(pk__in=query["ids"])
    if token := query.get("token"):
        # An id ends in its time, so paging goes on even if that scene is pruned meanwhile.
        time = parse_time(token.rpartition("-")[2])
        scenes = scenes.filter(Q(time__lt=time) | Q(pk__lt=token), time__lte=time)
    return scenes


def _period(text: str) -> tuple[datetime | None, datetime | None]:
    ends = [None if re.fullmatch(r"(\.\.)?", end) else parse_time(end) for end in text.split("/", 1)]
    start, end = ends[0], ends[-1]
    if start and end and start > end:
        raise InputError("datetime: the start is after the end.")
    return start, end
