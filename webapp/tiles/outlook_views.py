"""The outlook's tiles."""

import hashlib
from functools import lru_cache
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseNotModified, QueryDict
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema

from processing.outlook.legend import OUTLOOK_LAYERS
from processing.raster.mercator import MAX_ZOOM, Tile
from processing.textfiles import format_time
from processing.version import __version__
from webapp.api.errors import NotFoundError, answers_errors
from webapp.api.fields import AltitudeField
from webapp.api.views import FileView
from webapp.outlook.finding import outlook_for
from webapp.outlook.serializers import TIME_HELP, LimitsQuery, OutlookTimeField
from webapp.scenes.caching import ASK_EACH_TIME
from webapp.tiles.outlook_rendering import OutlookView, render_outlook_tile

_TIME = OutlookTimeField()


class OutlookTileQuery(LimitsQuery):
    altitude_ft = AltitudeField(
        required=False, help_text="Feet above sea level. Without it, the worst of the column."
    )


class OutlookTile(FileView):
    authentication_classes = ()

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """As for a scene's tiles, the REST framework only describes this route."""
        return _guarded_get(request, self, *args, **kwargs)

    @extend_schema(
        operation_id="outlook_tile_retrieve",
        tags=["outlook"],
        parameters=[
            OutlookTileQuery,
            OpenApiParameter("time", str, "path", description=TIME_HELP),
            OpenApiParameter("layer", str, "path", enum=list(OUTLOOK_LAYERS)),
            OpenApiParameter("z", {"type": "integer", "minimum": 0, "maximum": MAX_ZOOM}, "path"),
            *(OpenApiParameter(name, {"type": "integer", "minimum": 0}, "path") for name in "xy"),
        ],
        responses={(200, "image/png"): OpenApiTypes.BINARY},
    )
    def get(self, request: HttpRequest, time: str, layer: str, z: int, x: int, y: int) -> HttpResponse:
        """A Web Mercator tile. Only no icing is transparent; /api/v1/outlook/ has the legends."""
        if layer not in OUTLOOK_LAYERS:
            raise NotFoundError(
                f"The outlook has no layer {layer[:80]!r}. It has {', '.join(OUTLOOK_LAYERS)}."
            )
        if not (tile := Tile(z, x, y)).exists:
            raise NotFoundError(f"There is no such tile. Zoom runs from 0 to {MAX_ZOOM}.")
        query = _parse(
            tuple((name, tuple(request.GET.getlist(name))) for name in OutlookTileQuery._declared_fields)
        )
        known_at = query.get("known_at")
        view = OutlookView(_TIME.read(time, known_at), known_at, query.get("altitude_ft"))
        outlook = outlook_for(view.time, view.time, view.known_at, query["sources"])
        digest = hashlib.blake2b(repr((__version__, outlook.version, view)).encode(), digest_size=12)
        tag = f'"{digest.hexdigest()}"'
        response: HttpResponse = HttpResponseNotModified()
        if tag not in request.META.get("HTTP_IF_NONE_MATCH", ""):
            response = HttpResponse(render_outlook_tile(outlook, view, layer, tile), content_type="image/png")
        response["ETag"], response["Cache-Control"] = tag, ASK_EACH_TIME
        response["Rimecast-Valid-Time"] = format_time(view.time)
        return response


@lru_cache(maxsize=256)
def _parse(parameters: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, Any]:
    """Every tile of a view has the same query, and checking it takes as long as drawing one."""
    data = QueryDict(mutable=True)
    for name, values in parameters:
        if values:
            data.setlist(name, list(values))
    query = OutlookTileQuery(data=data)
    query.is_valid(raise_exception=True)
    return dict(query.validated_data)


@require_safe
@answers_errors
def _guarded_get(request: HttpRequest, view: OutlookTile, *args: Any, **kwargs: Any) -> HttpResponse:
    return view.get(request, *args, **kwargs)
