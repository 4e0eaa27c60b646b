"""Searches by place and time, which give the same rows on PostGIS and on SQLite."""

import math
from datetime import datetime
from typing import Any, TypeVar

import numpy as np
from django.db import connection
from django.db.models import BooleanField, F, Model, Prefetch, Q, QuerySet
from django.db.models.expressions import RawSQL
from django.db.models.functions import Cos, Power, Radians, Sin
from numpy.typing import ArrayLike

from processing.core.geodesy import EARTH_RADIUS_KM, distance_km
from processing.observations.reports.types import PILOT_SOURCES
from processing.raster.extent import Box
from webapp.reports.models import UNDATED, VERDICT_FIELDS, Match, Observation

Row = TypeVar("Row", bound=Model)

MAX_REPORTS_ON_PATH = 500
# PostGIS expects few rows from ST_DWithin, however wide the circle, and so would fetch and sort them all.
# Beyond this radius a box tells the planner the truth, and it can take the newest rows from the time index.
WIDE_RADIUS_KM = 75.0
# The last argument picks the sphere, whose radius is EARTH_RADIUS_KM.
_WITHIN_SQL = "ST_DWithin(reports_observation.position, ST_MakePoint(%s, %s)::geography, %s, false)"
_DISTANCE_SQL = "ST_Distance(reports_observation.position, ST_MakePoint(%s, %s)::geography, false) <= %s"


def within_radius(
    rows: QuerySet[Observation], lat: float, lon: float, radius_km: float
) -> QuerySet[Observation]:
    # The box lets an index do most of the work. The margin keeps rounding from cutting the circle.
    boxed = within_box(rows, Box.around(lat, lon, radius_km + 0.01))
    if connection.vendor == "postgresql":
        rows, sql = (boxed, _DISTANCE_SQL) if radius_km > WIDE_RADIUS_KM else (rows, _WITHIN_SQL)
        return rows.filter(RawSQL(sql, (lon, lat, radius_km * 1000), output_field=BooleanField()))
    half_north, half_east = Radians(F("lat") - lat) / 2, Radians(F("lon") - lon) / 2
    haversine = Power(Sin(half_north), 2) + Cos(Radians("lat")) * math.cos(math.radians(lat)) * Power(
        Sin(half_east), 2
    )
    limit = math.sin(min(radius_km / EARTH_RADIUS_KM, math.pi) / 2) ** 2
    return boxed.alias(haversine=haversine).filter(haversine__lte=limit)


def within_box(rows: QuerySet[Row], box: tuple[float, float, float, float]) -> QuerySet[Row]:
    west, south, east, north = box
    across = Q(lon__range=(west, east)) if west <= east else Q(lon__gte=west) | Q(lon__lte=east)
    return rows.filter(across, lat__range=(south, north))


def with_verdicts(rows: QuerySet[Observation]) -> QuerySet[Observation]:
    """Each row gets `verdicts`: its matches, with just what a report shows of them."""
    shown = Match.objects.only("observation", "layer", "scene", "scene_time", "time", *VERDICT_FIELDS)
    prefetch: Any = Prefetch("matches", shown, to_attr="verdicts")  # the model declares the attribute
    return rows.prefetch_related(prefetch)


def during(
    rows: QuerySet[Observation], start: datetime | None, end: datetime | None
) -> QuerySet[Observation]:
    """Both ends are included. With either, undated reports are left out."""
    if start:
        rows = rows.filter(listed_time__gte=start)
    if end:
        rows = rows.filter(listed_time__gt=UNDATED, listed_time__lte=end)
    return rows


def around_points(
    rows: QuerySet[Observation], lat: ArrayLike, lon: ArrayLike, margin_km: float
) -> QuerySet[Observation]:
    """The rows in a circle about the middle point that holds all the points, with a margin."""
    lats, lons = np.ravel(lat), np.ravel(lon)
    centre = float(lats[lats.size // 2]), float(lons[lons.size // 2])
    return within_radius(rows, *centre, float(distance_km(*centre, lats, lons).max()) + margin_km)


def reports_near_path(
    lats: ArrayLike, lons: ArrayLike, radius_km: float, start: datetime, end: datetime
) -> list[Observation]:
    """The newest pilot reports within the radius of any of the points."""
    recent = during(Observation.objects.filter(source__in=PILOT_SOURCES), start, end)
    candidates = around_points(recent, lats, lons, radius_km).order_by("-listed_time", "-pk")
    ids = [
        pk
        for pk, lat, lon in candidates.values_list("pk", "lat", "lon")
        if lat is not None and lon is not None and distance_km(lat, lon, lats, lons).min() <= radius_km
    ]
    chosen = Observation.objects.filter(pk__in=ids[:MAX_REPORTS_ON_PATH])
    return list(with_verdicts(chosen.order_by("-listed_time", "-pk")))
