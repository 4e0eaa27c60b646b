"""/api/v1/icing/ and /api/v1/outlook/."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as fields
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from processing.errors import InputError
from processing.outlook.contract import Points
from processing.outlook.explanation import explain
from processing.outlook.legend import OUTLOOK_LAYERS
from processing.textfiles import format_time
from webapp.api.errors import ERRORS
from webapp.api.fields import parse_query
from webapp.outlook import fits, serializers
from webapp.outlook.answering import PERIOD_S, Limits, answers_for, period_count
from webapp.outlook.finding import outlook_for, present
from webapp.outlook.overview import ARCHIVE_NOTE, overview
from webapp.rasters.mosaic import is_stale
from webapp.scenes import links

_TAGS = ["outlook"]


class IcingView(APIView):
    # Its POST only reads.
    permission_classes = (AllowAny,)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        self.throttle_scope = "downloads" if request.method == "POST" else ""
        super().initial(request, *args, **kwargs)

    @extend_schema(
        operation_id="icing_retrieve",
        tags=_TAGS,
        parameters=[serializers.IcingQuery],
        responses={200: serializers.ExplainedAnswerSerializer, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        """Icing at a place, altitude and time, with the column's profile and each source's own word."""
        query = parse_query(serializers.IcingQuery, request)
        limits = Limits(query.get("known_at"), query["sources"])
        time = query["time"] = query.get("time") or present(limits.known_at)
        outlook = outlook_for(time, time, limits.known_at, limits.sources)
        answer = explain(outlook, _points([query], limits))
        if is_stale(time) and request.query_params.get("time", "latest") in ("", "latest"):
            answer["notes"].insert(0, ARCHIVE_NOTE)
        known_at = limits.known_at and format_time(limits.known_at)
        return Response(
            _asked(query) | {"known_at": known_at, "stale": is_stale(time)} | fits.named(outlook) | answer
        )

    @extend_schema(
        operation_id="icing_points",
        tags=_TAGS,
        parameters=[serializers.LimitsQuery],
        request=serializers.IcingPointsSerializer,
        responses={200: serializers.AnswersSerializer, **ERRORS},
    )
    def post(self, request: Request) -> Response:
        """The answers for many points, in their order. The body may also be just the list of points."""
        body = _parse_body(request.data)
        query = parse_query(serializers.LimitsQuery, request)
        limits = Limits(
            body.get("known_at") or query.get("known_at"), body.get("sources") or query["sources"]
        )
        time = body.get("time") or present(limits.known_at)
        places = [{**place, "time": place.get("time") or time} for place in body["points"]]
        points = _points(places, limits)
        if period_count(points.time_s) > serializers.MAX_PERIODS:
            raise InputError(
                f"The times fall in over {serializers.MAX_PERIODS} periods of {PERIOD_S // 3600} hours. "
                "Split the request."
            )
        answers = answers_for(points, limits)
        results = [_asked(place) | answer for place, answer in zip(places, answers, strict=True)]
        fit = fits.in_use(limits.known_at)
        return Response({"fit": fit and fit.pk, "results": results})


def _parse_body(data: Any) -> dict[str, Any]:
    data = {"points": data} if isinstance(data, list) else data
    if isinstance(data, dict) and isinstance(points := data.get("points"), list):
        # Before each is checked, which takes a while.
        if len(points) > serializers.MAX_POINTS:
            raise InputError(f"A request takes at most {serializers.MAX_POINTS:,} points.")
        # A misspelt altitude would give the whole column's answer.
        known = serializers.IcingPointSerializer().fields.keys()
        for number, point in enumerate(points):
            if isinstance(point, dict) and (
                unclear := [name for name in point.keys() - known if name.lower().startswith("alt")]
            ):
                raise fields.ValidationError(
                    f"points: {number}: {unclear[0][:40]!r} is not read; give altitude_ft."
                )
    body = serializers.IcingPointsSerializer(data=data)
    body.is_valid(raise_exception=True)
    return dict(body.validated_data)


def _points(places: Sequence[dict[str, Any]], limits: Limits) -> Points:
    columns = (
        np.array([place.get(name) for place in places], float) for name in ("lat", "lon", "altitude_ft")
    )
    return limits.points(np.array([place["time"].timestamp() for place in places]), *columns)


def _asked(place: dict[str, Any]) -> dict[str, Any]:
    return {name: place.get(name) for name in ("lat", "lon", "altitude_ft")} | {
        "time": format_time(place["time"])
    }


class OverviewView(APIView):
    @extend_schema(
        operation_id="outlook_retrieve",
        tags=_TAGS,
        parameters=[serializers.OverviewQuery],
        responses={200: serializers.OverviewSerializer, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        """The outlook's present, how far ahead it reaches, the age of each source, its tiles and legends."""
        found = overview(parse_query(serializers.OverviewQuery, request).get("known_at"))
        layers = [{"name": name, **asdict(layer)} for name, layer in OUTLOOK_LAYERS.items()]
        tiles = links.absolute(request, "tiles/outlook/{time}/{layer}/{z}/{x}/{y}.png")
        return Response(serializers.OverviewSerializer(found | {"layers": layers, "tiles": tiles}).data)
