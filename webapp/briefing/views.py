"""The briefing routes."""

from datetime import datetime

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from processing.navigation.filed_route import read_route
from processing.navigation.waypoints import Waypoint
from webapp.api.errors import ERRORS
from webapp.api.fields import parse_query, parse_time
from webapp.briefing import serializers
from webapp.briefing.area import brief_area
from webapp.briefing.point import brief_point
from webapp.briefing.route import brief_route
from webapp.navigation.places import gazetteer
from webapp.navigation.routes import network, table_age
from webapp.rasters.mosaic import EMPTY_ADDRESS
from webapp.scenes import catalogue
from webapp.scenes.serializers import MosaicSerializer


class PointView(APIView):
    @extend_schema(
        parameters=[serializers.PointQuery], responses={200: serializers.PointSerializer, **ERRORS}
    )
    def get(self, request: Request) -> Response:
        """Every layer's value at a place on the map, and the column there in pilots' words."""
        query = parse_query(serializers.PointQuery, request)
        mosaic = catalogue.resolve(query["scene"])
        point = brief_point(mosaic, query["lat"], query["lon"], query.get("altitude_ft"))
        return Response(
            serializers.PointSerializer({**point, "scene": mosaic}, context={"request": request}).data
        )


class RouteView(APIView):
    @extend_schema(
        parameters=[serializers.RouteQuery], responses={200: serializers.RouteSerializer, **ERRORS}
    )
    def get(self, request: Request) -> Response:
        """The cross-section along a route, its miles of icing by altitude, and the pilot reports near it."""
        query = parse_query(serializers.RouteQuery, request)
        filed = read_route(query["path"], network())
        mosaic = catalogue.resolve(query["scene"])
        time = mosaic.time or _time_without_image(query["scene"])
        route = brief_route(mosaic, time, filed.waypoints, query["corridor_nm"], query.get("altitude_ft"))
        route |= {"understood": filed.understood, "tables": table_age()}
        route["warnings"] += filed.notes
        # The samples are plain values already, and far too many to pass through a serializer.
        return Response({"scene": MosaicSerializer(mosaic, context={"request": request}).data, **route})


def _time_without_image(address: str) -> datetime:
    """When the imagery stops, pilots' reports are all that a route has, and must not vanish with it."""
    return timezone.now() if address in (catalogue.LATEST, EMPTY_ADDRESS) else parse_time(address)


class AreaView(APIView):
    @extend_schema(parameters=[serializers.AreaQuery], responses={200: serializers.AreaSerializer, **ERRORS})
    def get(self, request: Request) -> Response:
        """How much of a box has icing at each altitude, and the heights of its largest areas of icing."""
        query = parse_query(serializers.AreaQuery, request)
        mosaic = catalogue.resolve(query["scene"])
        area = brief_area(mosaic, query["bbox"])
        return Response(
            serializers.AreaSerializer({**area, "scene": mosaic}, context={"request": request}).data
        )


class PlacesView(APIView):
    @extend_schema(
        parameters=[serializers.PlaceQuery], responses={200: serializers.PlacesSerializer, **ERRORS}
    )
    def get(self, request: Request) -> Response:
        """Places by identifier, name, or city and state, the main airport first. A `name` is a waypoint."""
        query = parse_query(serializers.PlaceQuery, request)
        places = [Waypoint.of(place) for place in gazetteer().search(query["q"], query["limit"])]
        return Response(serializers.PlacesSerializer({"results": places}).data)
