"""Downloads on a grid of latitude and longitude: exports, and icing areas."""

import tempfile
import zipfile
from pathlib import Path
from typing import Any, BinaryIO

from django.http import FileResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request

from processing.errors import InputError
from processing.outlook.records import ANSWER_NAMES
from processing.textfiles import format_time
from webapp.api.errors import NotFoundError
from webapp.api.fields import parse_query
from webapp.downloads.areas.files import GEOJSON_TYPE, KMZ_TYPE, IcingAreas
from webapp.downloads.areas.tracing import LatticeCut, trace_areas
from webapp.downloads.export.request import ExportRequest
from webapp.downloads.export.values import piece_values, require_layers
from webapp.downloads.serializers import AreasQuery, ExportQuery
from webapp.downloads.turns import being_sent, turn
from webapp.downloads.views import CostlyView, named
from webapp.outlook import fits
from webapp.outlook.finding import outlook_for, present
from webapp.outlook.inputs import scenes_for
from webapp.rasters.mosaic import is_stale
from webapp.rasters.stored import SAMPLE_NOTE
from webapp.scenes.links import NETCDF_TYPE

ZIP_TYPE = "application/zip"
# A place with ice costs its whole column, however few altitudes are asked for.
MAX_EXPORT_TIMES, MAX_EXPORT_PLACES, MAX_EXPORT_VALUES = 100, 1_000_000, 100_000_000
LARGE_AREAS_CELLS = 250_000
PAST_NOTE = "This time is past: it is not the current weather."


def _export_request(query: dict[str, Any]) -> ExportRequest:
    asked = ExportRequest(
        query["start"],
        query["end"],
        query["bbox"],
        query["step_minutes"],
        query["resolution_deg"],
        layers=query.get("layers", ANSWER_NAMES),
        altitudes_ft=query.get("altitudes_ft", ()),
        sources=query["sources"],
        known_at=query.get("known_at"),
        lead_minutes=query.get("lead_minutes"),
    )
    times, rows, columns = asked.shape
    places, levels = times * rows * columns, max(len(asked.altitudes_ft), 1)
    values = places * (levels * len(asked.layers) if asked.is_outlook else levels + len(asked.layers))
    for count, limit, what in (
        (times, MAX_EXPORT_TIMES, "times"),
        (places, MAX_EXPORT_PLACES, "cells over all its times"),
        (values, MAX_EXPORT_VALUES, "values"),
    ):
        if count > limit:
            raise InputError(
                f"This export has {count:,} {what}, and the limit is {limit:,}. "
                "Ask for less or for a coarser grid, or use `rimecast export` on the server."
            )
    require_layers(asked)
    return asked


def _exported(request: ExportRequest, suffix: str) -> BinaryIO:
    """An open file that is gone once it is closed."""
    from webapp.downloads.export.draft import Draft  # it brings xarray and dask

    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / f"export{suffix}"
        with Draft.opened(out, request) as draft:
            for piece in draft.owed():
                draft.keep(piece, piece_values(request, piece))
            if not draft.has_data:
                raise NotFoundError("Nothing stored covers this box and period.")
            draft.finish()
        if out.is_file():
            return out.open("rb")
        # Its chunks are compressed already.
        with zipfile.ZipFile(packed := out.with_suffix(".zip"), "w") as archive:
            for path in filter(Path.is_file, sorted(out.rglob("*"))):
                archive.write(path, path.relative_to(out))
        return packed.open("rb")


def _described(operation_id: str, query: type[Any], media_type: str) -> Any:
    responses = {
        (200, media_type): OpenApiTypes.OBJECT if media_type == GEOJSON_TYPE else OpenApiTypes.BINARY
    }
    return extend_schema_view(
        get=extend_schema(operation_id=operation_id, parameters=[query], responses=responses)
    )


@_described("export_netcdf_retrieve", ExportQuery, NETCDF_TYPE)
class NetCdfExport(CostlyView):
    file_suffix, ending, media_type = ".nc", ".nc", NETCDF_TYPE

    def get(self, request: Request) -> HttpResponseBase:
        """The outlook, or chosen layers, on a regular grid: what `rimecast export` writes.

        At most 100 times, a million cells over all times, and 100 million values. Zarr comes as a zip.
        """
        asked = _export_request(parse_query(ExportQuery, request))
        with turn(is_large=True):
            response = FileResponse(
                being_sent(_exported(asked, self.file_suffix)), content_type=self.media_type
            )
        return named(response, f"rimecast-{asked.start:%Y%m%dT%H%MZ}{self.ending}")


@_described("export_zarr_retrieve", ExportQuery, ZIP_TYPE)
class ZarrExport(NetCdfExport):
    file_suffix, ending, media_type = ".zarr", ".zarr.zip", ZIP_TYPE


@_described("areas_geojson_retrieve", AreasQuery, GEOJSON_TYPE)
class GeoJsonAreas(CostlyView):
    ending, media_type = ".geojson", GEOJSON_TYPE

    def get(self, request: Request) -> HttpResponseBase:
        """The outlook at an altitude, as an area for each severity and for each kind of gap.

        They cover the box. Nothing is said of what lies outside it.
        """
        query = parse_query(AreasQuery, request)
        cells, known_at, altitude_ft = (
            LatticeCut.within(query["bbox"]),
            query.get("known_at"),
            query["altitude_ft"],
        )
        time = query.get("time") or present(known_at)
        has_sample = any(scene.is_sample for scene in scenes_for(time, time, known_at))
        notes = [PAST_NOTE] * is_stale(time) + [SAMPLE_NOTE] * has_sample
        with turn(is_large=cells.count > LARGE_AREAS_CELLS):
            outlook = outlook_for(time, time, known_at, query["sources"])
            about = {
                "known_at": known_at and format_time(known_at),
                "stale": is_stale(time),
                **fits.named(outlook),
            }
            traced = trace_areas(outlook, cells, time, altitude_ft, known_at)
            areas = IcingAreas(traced, cells.box, time, altitude_ft, notes, about)
            file = tempfile.TemporaryFile()  # noqa: SIM115 - a slow client then holds no memory
            file.write(areas.kmz() if self.media_type == KMZ_TYPE else areas.geojson())
            file.seek(0)
            response = FileResponse(being_sent(file), content_type=self.media_type)
        return named(response, f"rimecast-icing-{time:%Y%m%dT%H%MZ}-{altitude_ft:g}ft{self.ending}")


@_described("areas_kmz_retrieve", AreasQuery, KMZ_TYPE)
class KmzAreas(GeoJsonAreas):
    ending, media_type = ".kmz", KMZ_TYPE
