"""Files for researchers: COGs, netCDF, time series, box statistics, images and loops."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.http import FileResponse, HttpResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.response import Response

from processing.raster.extent import Box
from processing.raster.mercator import WORLD
from webapp.api.errors import ErrorSerializer, NotFoundError
from webapp.api.fields import parse_query
from webapp.api.views import FileView
from webapp.downloads import serializers
from webapp.downloads.images import product_image, product_loop
from webapp.downloads.ranges import serve_stored
from webapp.downloads.series import series_csv
from webapp.downloads.statistics import box_statistics, windows_within_limits
from webapp.downloads.subsets import Subset
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.pictures import find_layer
from webapp.scenes import catalogue
from webapp.scenes.caching import cached_answer, entity_tag
from webapp.scenes.links import COG_TYPE, NETCDF_TYPE

# For each web process. It bounds memory, and leaves the processor to the map.
DOWNLOADS_AT_ONCE = 2
LONGEST_WAIT_S = 10
_turns = threading.BoundedSemaphore(DOWNLOADS_AT_ONCE)


@contextmanager
def _turn() -> Iterator[None]:
    if not _turns.acquire(timeout=LONGEST_WAIT_S):
        raise Throttled(LONGEST_WAIT_S, "The server is busy with other downloads.")
    try:
        yield
    finally:
        _turns.release()


def _answers(media_type: str) -> dict[Any, Any]:
    return {(200, media_type): OpenApiTypes.BINARY}


def _named(response: HttpResponseBase, file_name: str) -> HttpResponseBase:
    response["Content-Disposition"] = f'attachment; filename="{file_name}"'
    return response


def _view(query: dict[str, Any]) -> tuple[int, Box | None, float | None]:
    return query["width"], query.get("bbox"), query.get("altitude_ft")


class CostlyView(FileView):
    throttle_scope = "downloads"


class Cog(FileView):
    @extend_schema(
        operation_id="cog_retrieve",
        responses={**_answers(COG_TYPE), (206, COG_TYPE): OpenApiTypes.BINARY, 416: ErrorSerializer},
    )
    def get(self, request: Request, scene: str, layer: str) -> HttpResponseBase:
        """One layer as a Cloud Optimized GeoTIFF on the satellite's grid. It takes range requests."""
        stored = catalogue.resolve_one(scene)
        if find_layer(layer).name not in stored.layers:
            raise NotFoundError(f"{stored.id} has no layer {layer}.")
        mosaic = Mosaic.of(stored)

        def answer() -> HttpResponseBase:
            response = serve_stored(request, stored.key(layer), COG_TYPE, entity_tag(mosaic))
            return _named(response, f"{stored.id}-{layer}.tif")

        return cached_answer(request, scene, mosaic, answer)


class NetCdf(CostlyView):
    @extend_schema(
        operation_id="netcdf_retrieve", parameters=[serializers.SubsetQuery], responses=_answers(NETCDF_TYPE)
    )
    def get(self, request: Request, scene: str) -> HttpResponseBase:
        """One scene as CF netCDF, cut to the rows and columns that hold `bbox`."""
        query = parse_query(serializers.SubsetQuery, request)
        subset = Subset.choose(catalogue.resolve_one(scene), query.get("layers"), query.get("bbox"))
        with _turn():
            return _named(FileResponse(subset.netcdf(), content_type=NETCDF_TYPE), f"{subset.scene.id}.nc")


class ProductImage(CostlyView):
    @extend_schema(
        operation_id="image_retrieve", parameters=[serializers.ImageQuery], responses=_answers("image/png")
    )
    def get(self, request: Request, scene: str, layer: str) -> HttpResponseBase:
        """A scene or a mosaic with title, time, legend and outlines."""
        query = parse_query(serializers.ImageQuery, request)
        shown, mosaic = find_layer(layer), catalogue.resolve(scene)
        with _turn():
            image = product_image(mosaic, shown, *_view(query), is_latest=scene == catalogue.LATEST)
        return HttpResponse(image, content_type="image/png")


class Loop(CostlyView):
    @extend_schema(
        operation_id="loop_retrieve", parameters=[serializers.LoopQuery], responses=_answers("image/gif")
    )
    def get(self, request: Request, layer: str) -> HttpResponseBase:
        """The last `frames` five-minute frames of a period, as an animated product image."""
        query, shown = parse_query(serializers.LoopQuery, request), find_layer(layer)
        frames = islice(catalogue.frames(query.get("start"), query.get("end")), query["frames"])
        mosaics = [mosaic for _, mosaic in frames][::-1]
        with _turn():
            loop = product_loop(mosaics, shown, *_view(query), is_latest="end" not in query)
        return HttpResponse(loop, content_type="image/gif")


class Series(CostlyView):
    @extend_schema(
        operation_id="series_retrieve", parameters=[serializers.SeriesQuery], responses=_answers("text/csv")
    )
    def get(self, request: Request) -> HttpResponseBase:
        """A row for each image that covers the place, oldest first. An empty cell is no value."""
        query = parse_query(serializers.SeriesQuery, request)
        with _turn():
            table = series_csv(
                query["lat"], query["lon"], query["layers"], query.get("start"), query.get("end")
            )
        return _named(HttpResponse(table, content_type="text/csv; charset=utf-8"), "rimecast-series.csv")


class Statistics(CostlyView):
    @extend_schema(
        operation_id="statistics_retrieve",
        parameters=[serializers.StatisticsQuery],
        responses={200: serializers.StatisticsSerializer},
    )
    def get(self, request: Request, scene: str) -> Response:
        """Counts of classes, and the spread of quantities, over a box or the whole image."""
        query, mosaic = parse_query(serializers.StatisticsQuery, request), catalogue.resolve(scene)
        box = query.get("bbox") or mosaic.bounds or WORLD
        windows = windows_within_limits(mosaic, box, len(query["layers"]))
        with _turn():
            found = {"mosaic": mosaic, **box_statistics(mosaic, box, windows, query["layers"])}
        return Response(serializers.StatisticsSerializer(found, context={"request": request}).data)
