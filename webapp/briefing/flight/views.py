"""The routes of a flight's briefing."""

from dataclasses import asdict
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from processing.navigation.plan_files import MAX_PLAN_BYTES, path_of_plan
from processing.outlook.flight.aircraft import PRESETS
from processing.textfiles import format_time
from webapp.api.errors import ERRORS, ErrorSerializer, TooLargeError
from webapp.api.fields import parse_query
from webapp.api.views import declared_bytes, read_body
from webapp.briefing.flight import serializers
from webapp.briefing.flight.asking import answer
from webapp.navigation.routes import network, table_age
from webapp.outlook.finding import present
from webapp.scenes.models import Scene

# It crosses the sample's supercooled stratus, as a test checks.
EXAMPLE = {"path": "KAVP KBFD", "altitude_ft": 7000, "aircraft": "fast_single"}


class FlightView(APIView):
    @extend_schema(
        parameters=[serializers.FlightQuery], responses={200: serializers.FlightSerializer, **ERRORS}
    )
    def get(self, request: Request) -> Response:
        """The icing that a flight will meet, at its own times and altitudes, and what to do about it."""
        # The values are plain already, and far too many to pass through a serializer.
        return Response(answer(parse_query(serializers.FlightQuery, request)))


class FlightOptionsView(APIView):
    @extend_schema(responses={200: serializers.FlightOptionsSerializer})
    def get(self, request: Request) -> Response:
        """What a form for a flight starts from: aircraft presets, the default departure, and an example."""
        options: dict[str, Any] = {
            "aircraft": [asdict(preset) for preset in PRESETS.values()],
            "departure": format_time(present()),
            "tables": table_age(),
            "example": None,
        }
        if sample := Scene.objects.filter(is_sample=True).first():
            options["example"] = EXAMPLE | {"departure": format_time(sample.time)}
        return Response(options)


class PlanFileView(APIView):
    # It stores nothing.
    authentication_classes = ()
    permission_classes = (AllowAny,)

    @extend_schema(
        request={"application/xml": OpenApiTypes.BINARY},
        responses={200: serializers.PlanPathSerializer, 400: ErrorSerializer, 413: ErrorSerializer},
    )
    def post(self, request: Request) -> Response:
        """The path of a Garmin .fpl or GPX file, which is sent as the body. It needs no token."""
        if (
            declared_bytes(request) > MAX_PLAN_BYTES
            or len(data := read_body(request, MAX_PLAN_BYTES)) > MAX_PLAN_BYTES
        ):
            raise TooLargeError(f"A flight plan is at most {MAX_PLAN_BYTES // 2**20} MB.")
        return Response({"path": path_of_plan(data, "The flight plan", network())})
