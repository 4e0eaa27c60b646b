"""Tiles, and the documents that describe them to other programs."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from processing.raster.mercator import MAX_ZOOM, WORLD, Tile
from processing.textfiles import format_time
from webapp.api.errors import NotFoundError, answers_errors
from webapp.api.fields import AltitudeField, parse_query
from webapp.api.views import FileView
from webapp.rasters.pictures import find_layer, require_altitude_layer
from webapp.rasters.stored import LayerNotKeptError
from webapp.scenes import catalogue, links
from webapp.scenes.caching import cached_answer
from webapp.tiles.rendering import render_tile

ATTRIBUTION = "Rimecast. It supplements an official briefing and does not replace one."
# What OGC 07-057r7 lets a client send for the newest time, in either form of request. QGIS does.
WMTS_TIME_KEYWORDS = ("default", "current")


class AltitudeQuery(serializers.Serializer[Any]):
    altitude_ft = AltitudeField(required=False)


class TileImage(FileView):
    authentication_classes = ()

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """The REST framework only describes this route: its machinery would cost as much as the tile."""
        return _guarded_get(request, self, *args, **kwargs)

    @extend_schema(
        operation_id="tile_retrieve",
        parameters=[
            AltitudeQuery,
            OpenApiParameter("z", {"type": "integer", "minimum": 0, "maximum": MAX_ZOOM}, "path"),
            *(OpenApiParameter(name, {"type": "integer", "minimum": 0}, "path") for name in "xy"),
        ],
        responses={(200, "image/png"): OpenApiTypes.BINARY},
    )
    def get(self, request: HttpRequest, scene: str, layer: str, z: int, x: int, y: int) -> HttpResponse:
        """A Web Mercator tile. No icing is transparent, unknown is hatched, and no data is dotted.

        A layer that is not kept is dotted too, and says so in words and in a `Rimecast-Not-Kept` header.
        """
        altitude_ft = None
        if "altitude_ft" in request.GET:
            query = AltitudeQuery(data=request.GET)
            query.is_valid(raise_exception=True)
            altitude_ft = query.validated_data.get("altitude_ft")
        return answer_tile(request, scene, layer, Tile(z, x, y), altitude_ft)


@require_safe
@answers_errors
def _guarded_get(request: HttpRequest, view: TileImage, *args: Any, **kwargs: Any) -> HttpResponse:
    return view.get(request, *args, **kwargs)


def answer_tile(
    request: HttpRequest, address: str, layer_name: str, place: Tile, altitude_ft: float | None = None
) -> HttpResponse:
    layer = find_layer(layer_name)
    if address.lower() in WMTS_TIME_KEYWORDS:
        address = catalogue.LATEST
    if not place.exists:
        raise NotFoundError(f"There is no such tile. Zoom runs from 0 to {MAX_ZOOM}.")
    mosaic = catalogue.resolve(address)

    def answer() -> HttpResponse:
        try:
            return HttpResponse(render_tile(mosaic, layer, place, altitude_ft), content_type="image/png")
        except LayerNotKeptError as error:
            from webapp.tiles.not_kept import not_kept_tile  # it brings Pillow

            return not_kept_tile(error)

    return cached_answer(request, address, mosaic, answer)


class TileJson(APIView):
    @extend_schema(
        operation_id="tilejson_retrieve",
        parameters=[AltitudeQuery],
        responses=OpenApiTypes.OBJECT,
    )
    def get(self, request: Request, scene: str, layer: str) -> Response:
        """TileJSON 3.0 for the XYZ tiles at `/tiles/{scene}/{layer}/{z}/{x}/{y}.png`."""
        described, mosaic = find_layer(layer), catalogue.resolve(scene)
        template = links.tile_template(request, mosaic.address, layer)
        if (altitude_ft := parse_query(AltitudeQuery, request).get("altitude_ft")) is not None:
            require_altitude_layer(described)
            template += f"&altitude_ft={altitude_ft:g}"
        box = mosaic.bounds or WORLD
        if box.west > box.east:  # TileJSON forbids bounds that cross 180 degrees
            box = box._replace(west=-180, east=180)
        return Response(
            {
                "tilejson": "3.0.0",
                "name": f"{described.title}, {format_time(mosaic.time) if mosaic.time else 'no image'}",
                "description": described.meaning,
                "attribution": ATTRIBUTION,
                "scheme": "xyz",
                "tiles": [template],
                "minzoom": 0,
                "maxzoom": MAX_ZOOM,
                "bounds": [box.west, max(box.south, WORLD.south), box.east, min(box.north, WORLD.north)],
            }
        )
