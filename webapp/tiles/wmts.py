"""WMTS 1.0.0 (OGC 07-057r7): capabilities, and tiles by key-value request. RESTful tiles are the XYZ ones."""

from collections.abc import Sequence
from itertools import islice
from typing import NoReturn

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from rest_framework.serializers import ValidationError

from processing.errors import InputError
from processing.icing.altitude import MAX_ALTITUDE_FT
from processing.products.layers import LAYERS
from processing.raster.mercator import MAX_ZOOM, TILE_SIZE, WORLD, Tile
from processing.textfiles import format_time
from webapp.api.errors import NotFoundError, answers_errors
from webapp.api.fields import AltitudeField
from webapp.api.ignored import note_ignored
from webapp.rasters.pictures import ALTITUDE_LAYER
from webapp.scenes import catalogue, links
from webapp.tiles.views import ATTRIBUTION, answer_tile

MATRIX_SET = "WebMercatorQuad"
EQUATOR_M = 40_075_016.68557849
# The standard's nominal size of a screen pixel.
SCREEN_PIXEL_M = 0.00028
LISTED_TIMES = 24
_ANY_OPERATION = ("service", "request", "version", "acceptversions")
_GET_TILE = (*_ANY_OPERATION, "layer", "format", "tilematrixset", "tilematrix", "tilecol", "tilerow", "time")


class _RefusalError(Exception):
    """An OWS exception: status, code, the parameter at fault and a sentence."""


@require_safe
@answers_errors
def service(request: HttpRequest) -> HttpResponse:
    query = {name.lower(): value for name, value in request.GET.dict().items()}
    operation = query.get("request", "GetCapabilities").lower()
    try:
        if operation == "getcapabilities":
            _note_all_but(request, _ANY_OPERATION)
            return _capabilities(request)
        if operation == "gettile":
            return _tile(request, query)
        raise _RefusalError(400, "OperationNotSupported", "request", "Ask for GetCapabilities or GetTile.")
    except _RefusalError as refusal:
        status, code, locator, text = refusal.args
        context = {"code": code, "locator": locator, "text": text}
        return render(request, "tiles/exception.xml", context, "application/xml", status)


def _capabilities(request: HttpRequest) -> HttpResponse:
    context = {
        "service_url": links.absolute(request, "wmts/"),
        "tiles_url": links.absolute(request, "tiles"),
        "abstract": ATTRIBUTION,
        "operations": ("GetCapabilities", "GetTile"),
        "layers": [LAYERS[name] for name in settings.KEPT_LAYERS],
        "times": [format_time(time) for time, _ in islice(catalogue.frames(None, None), LISTED_TIMES)],
        "bounds": WORLD,
        "matrix_set": MATRIX_SET,
        "corner": f"{-EQUATOR_M / 2} {EQUATOR_M / 2}",
        "tile_size": TILE_SIZE,
        "matrices": [
            {"zoom": zoom, "count": 2**zoom, "scale": EQUATOR_M / (TILE_SIZE << zoom) / SCREEN_PIXEL_M}
            for zoom in range(MAX_ZOOM + 1)
        ],
    }
    return render(request, "tiles/capabilities.xml", context, "application/xml")


def _tile(request: HttpRequest, query: dict[str, str]) -> HttpResponse:
    for name in ("layer", "tilematrix", "tilecol", "tilerow"):
        if not query.get(name):
            raise _RefusalError(400, "MissingParameterValue", name, f"{name} is required.")
    for name, allowed in (("layer", LAYERS), ("tilematrixset", [MATRIX_SET]), ("format", ["image/png"])):
        if name in query and query[name] not in allowed:
            _invalid(name, "It is not among those in the capabilities.")
    place = Tile(*(_whole_number(query, name) for name in ("tilematrix", "tilecol", "tilerow")))
    if not place.exists:
        raise _RefusalError(400, "TileOutOfRange", "tilematrix", f"No such tile. Matrices run to {MAX_ZOOM}.")
    honoured, altitude_ft = list(_GET_TILE), None
    if query.get("style", "").lower() in ("", "default"):
        honoured.append("style")
    if query["layer"] == ALTITUDE_LAYER and query.get("altitude_ft"):
        honoured.append("altitude_ft")
        altitude_ft = _altitude_ft(query["altitude_ft"])
    _note_all_but(request, honoured)
    try:
        return answer_tile(request, query.get("time") or catalogue.LATEST, query["layer"], place, altitude_ft)
    except (InputError, NotFoundError) as error:
        _invalid("time", str(error))


def _note_all_but(request: HttpRequest, honoured: Sequence[str]) -> None:
    note_ignored(request, (name for name in request.GET if name.lower() not in honoured))


def _altitude_ft(text: str) -> float:
    try:
        return float(AltitudeField().run_validation(text))
    except ValidationError:
        _invalid("altitude_ft", f"It must be a number from 0 to {MAX_ALTITUDE_FT}.")


def _whole_number(query: dict[str, str], name: str) -> int:
    if not (query[name].isascii() and query[name].isdigit() and len(query[name]) < 10):
        _invalid(name, "It must be a whole number.")
    return int(query[name])


def _invalid(name: str, text: str) -> NoReturn:
    raise _RefusalError(400, "InvalidParameterValue", name, text)
