"""Files for researchers: COGs, netCDF, time series, box statistics, images and loops."""

from dataclasses import replace
from itertools import islice
from typing import Any

from django.http import FileResponse, HttpResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from processing.products.layers import LAYERS
from processing.raster.colour_tables import coloured_head
from processing.raster.extent import Box
from processing.raster.layout import header_bytes, own_levels
from processing.raster.mercator import WORLD
from webapp import store
from webapp.api.errors import ErrorSerializer, NotFoundError
from webapp.api.fields import parse_query
from webapp.api.listing import CSV_TYPE
from webapp.api.units import UNITS_HEADER, units_header
from webapp.api.views import FileView
from webapp.downloads import serializers
from webapp.downloads.altitude import asked_altitude_ft, cog_at
from webapp.downloads.images import product_image, product_loop
from webapp.downloads.ranges import Read, serve_ranges
from webapp.downloads.series import SERIES_UNITS, TimeSeries
from webapp.downloads.statistics import box_statistics, windows_within_limits
from webapp.downloads.subsets import Subset, pixel_count
from webapp.downloads.turns import being_sent, turn
from webapp.rasters.integrity import whole_size
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.pictures import ALTITUDE_LAYER, find_layer
from webapp.rasters.stored import StoredScene
from webapp.scenes import catalogue
from webapp.scenes.caching import cached_answer, entity_tag
from webapp.scenes.links import COG_TYPE, NETCDF_TYPE
from webapp.scenes.models import Scene

# Beyond these, a download takes some hundreds of megabytes to make.
LARGE_IMAGE_SIZE = 1500
LARGE_LOOP_PIXELS = 20_000_000
LARGE_STATISTICS_PIXELS = 2_000_000


def _answers(media_type: str) -> dict[Any, Any]:
    return {(200, media_type): OpenApiTypes.BINARY}


def named(response: HttpResponseBase, file_name: str) -> HttpResponseBase:
    response["Content-Disposition"] = f'attachment; filename="{file_name}"'
    return response


def _at(altitude_ft: float | None) -> str:
    return "" if altitude_ft is None else f"-{altitude_ft:g}ft"


def _stored_file(scene: StoredScene, layer: str) -> tuple[int, Read]:
    key = scene.key(layer)
    try:
        size = whole_size(scene, layer)
    except FileNotFoundError:
        scene.require_still(layer)
        if not Scene.objects.filter(pk=scene.id, address=scene.address).exists():
            raise
        raise store.UnusableObjectError(
            f"{key} is missing. Restore the file, or reprocess its scene."
        ) from None
    return _in_colour(layer, scene, size, lambda start, end: store.get_ranges(key, [start], [end])[0])


def _in_colour(name: str, scene: StoredScene, size: int, read: Read) -> tuple[int, Read]:
    """The file, with the colour table that was too large to store."""
    if LAYERS[name].kind != "classes" or scene.packing[name][0] == "uint8":
        return size, read
    stored_head = read(0, min(size, header_bytes(scene.grid.shape)))
    if not own_levels(stored_head, LAYERS[name], scene.grid, scene.id):
        return size, read
    head, replaced = coloured_head(stored_head)
    shift = len(head) - replaced

    def read_coloured(start: int, end: int) -> bytes:
        return head[start:end] + (
            read(max(start, len(head)) - shift, end - shift) if end > len(head) else b""
        )

    return size + shift, read_coloured


def _made_file(scene: StoredScene, altitude_ft: float) -> tuple[int, Read]:
    with turn():
        content = cog_at(scene, altitude_ft)
    return _in_colour(ALTITUDE_LAYER, scene, len(content), lambda start, end: content[start:end])


def _view(query: dict[str, Any]) -> tuple[int, Box | None, float | None]:
    return query["width"], query.get("bbox"), query.get("altitude_ft")


class CostlyView(FileView):
    throttle_scope = "downloads"


class Cog(FileView):
    @extend_schema(
        operation_id="cog_retrieve",
        parameters=[serializers.DownloadAltitudeQuery],
        responses={**_answers(COG_TYPE), (206, COG_TYPE): OpenApiTypes.BINARY, 416: ErrorSerializer},
    )
    def get(self, request: Request, scene: str, layer: str) -> HttpResponseBase:
        """One layer as a Cloud Optimized GeoTIFF on the satellite's grid. It takes range requests."""
        stored = catalogue.resolve_one(scene)
        stored.require([layer])
        if find_layer(layer).name not in stored.layers:
            raise NotFoundError(f"{stored.id} has no layer {layer}.")
        mosaic, altitude_ft = Mosaic.of(stored), asked_altitude_ft(request, [layer])

        def answer() -> HttpResponseBase:
            size, read = (
                _stored_file(stored, layer) if altitude_ft is None else _made_file(stored, altitude_ft)
            )
            response = serve_ranges(request, size, read, COG_TYPE, entity_tag(mosaic))
            return named(response, f"{stored.id}-{layer}{_at(altitude_ft)}.tif")

        return cached_answer(request, scene, mosaic, answer)


class NetCdf(CostlyView):
    @extend_schema(
        operation_id="netcdf_retrieve",
        parameters=[serializers.SubsetQuery, serializers.DownloadAltitudeQuery],
        responses=_answers(NETCDF_TYPE),
    )
    def get(self, request: Request, scene: str) -> HttpResponseBase:
        """One scene as CF netCDF, cut to the rows and columns that hold `bbox`."""
        query = parse_query(serializers.SubsetQuery, request)
        stored = catalogue.resolve_one(scene)
        if stored.is_thinned and catalogue.is_pinned(scene) and "layers" not in query:
            raise NotFoundError(
                f"{stored.id} has been thinned, so this address would give less than it did. "
                f"Add layers={','.join(stored.layers)}"
            )
        subset = Subset.choose(stored, query.get("layers"), query.get("bbox"))
        subset = replace(subset, altitude_ft=asked_altitude_ft(request, subset.names))
        with turn():
            response = FileResponse(being_sent(subset.netcdf()), content_type=NETCDF_TYPE)
        return named(response, f"{subset.scene.id}{_at(subset.altitude_ft)}.nc")


class ProductImage(CostlyView):
    @extend_schema(
        operation_id="image_retrieve",
        parameters=[serializers.ImageQuery],
        responses=_answers("image/png"),
    )
    def get(self, request: Request, scene: str, layer: str) -> HttpResponseBase:
        """A scene or a mosaic with title, time, legend and outlines."""
        query = parse_query(serializers.ImageQuery, request)
        shown, mosaic = find_layer(layer), catalogue.resolve(scene)
        with turn(is_large=query["width"] > LARGE_IMAGE_SIZE):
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
        with turn(is_large=query["width"] ** 2 * len(mosaics) > LARGE_LOOP_PIXELS):
            loop = product_loop(mosaics, shown, *_view(query), is_latest="end" not in query)
        return HttpResponse(loop, content_type="image/gif")


class Series(CostlyView):
    @extend_schema(
        operation_id="series_retrieve",
        parameters=[serializers.SeriesQuery, serializers.DownloadAltitudeQuery],
        responses=_answers("text/csv"),
    )
    def get(self, request: Request) -> HttpResponseBase:
        """A row for each image that covers the place, oldest first. An empty cell is no value.

        With no such image the status is 404. The `Rimecast-Units` header has the columns' units.
        """
        query = parse_query(serializers.SeriesQuery, request)
        names, period = query["layers"], (query.get("start"), query.get("end"))
        series = TimeSeries(query["lat"], query["lon"], names, *period, asked_altitude_ft(request, names))
        with turn():
            response = HttpResponse(series.csv(query["units"]), content_type=CSV_TYPE)
        response[UNITS_HEADER] = units_header(series.columns, SERIES_UNITS)
        return named(response, f"rimecast-series{_at(series.altitude_ft)}.csv")


class Statistics(CostlyView):
    @extend_schema(
        operation_id="statistics_retrieve",
        parameters=[serializers.StatisticsQuery, serializers.DownloadAltitudeQuery],
        responses={200: serializers.StatisticsSerializer},
    )
    def get(self, request: Request, scene: str) -> Response:
        """Counts of classes, and the spread of quantities, over a box or the whole image."""
        query, mosaic = parse_query(serializers.StatisticsQuery, request), catalogue.resolve(scene)
        box = query.get("bbox") or mosaic.bounds or WORLD
        windows = windows_within_limits(mosaic, box, len(query["layers"]))
        altitude_ft = asked_altitude_ft(request, query["layers"])
        with turn(
            is_large=sum(pixel_count(*window) for window in windows.values()) > LARGE_STATISTICS_PIXELS
        ):
            found = box_statistics(mosaic, box, windows, query["layers"], altitude_ft)
        found |= {"mosaic": mosaic, "altitude_ft": altitude_ft}
        return Response(serializers.StatisticsSerializer(found, context={"request": request}).data)
