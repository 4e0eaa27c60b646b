"""One list in three formats: JSON, GeoJSON and CSV."""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponseBase, JsonResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, inline_serializer
from rest_framework.request import Request
from rest_framework.serializers import BaseSerializer, Serializer, URLField
from rest_framework.views import APIView

from processing.errors import InputError
from processing.textfiles import csv_lines
from webapp.api.errors import ERRORS
from webapp.api.fields import parse_query
from webapp.api.paging import DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, Paging
from webapp.api.units import POSITION_UNITS, UNITS_HEADER, UnitsQuery, units_header, with_units

FORMATS = ("json", "geojson", "csv")
CSV_TYPE = "text/csv; charset=utf-8"
MAX_CSV_ROWS = 100_000
_ROWS_PER_FETCH = 1000
_CSV_IN_MEMORY_BYTES = 2**18
# Of the columns whose names do not give theirs.
_UNITS = POSITION_UNITS | {"liquid_water_path": "g m-2", "effective_radius": "um", "cloud_temperature": "K"}
PAGING: list[Any] = [
    UnitsQuery,
    OpenApiParameter(
        "limit", {"type": "integer", "minimum": 1, "maximum": MAX_PAGE_SIZE}, default=DEFAULT_PAGE_SIZE
    ),
    OpenApiParameter("cursor", str, description="From the `next` address of an earlier page."),
]


def list_responses(name: str, items: BaseSerializer[Any]) -> dict[Any, Any]:
    links = {link: URLField(allow_null=True) for link in ("next", "previous")}
    return {
        (200, "application/json"): inline_serializer(name, {**links, "results": items}),
        (200, "application/geo+json"): OpenApiTypes.OBJECT,
        (200, "text/csv"): OpenApiTypes.STR,
        **ERRORS,
    }


def list_response(
    view: APIView, request: Request, rows: QuerySet[Any], serializer: Serializer[Any], form: str, name: str
) -> HttpResponseBase:
    """A page. CSV has no place for the next page's address, so it is whole unless `limit` is given."""
    paging = Paging()
    if form == "csv" and "limit" not in request.query_params:
        if rows.values("pk")[MAX_CSV_ROWS : MAX_CSV_ROWS + 1]:
            raise InputError(f"A CSV file holds at most {MAX_CSV_ROWS} rows. Ask for a shorter period.")
        ordered = rows.order_by(*paging.get_ordering(request, rows, view))
        return _csv(
            request, map(serializer.to_representation, ordered.iterator(_ROWS_PER_FETCH)), serializer, name
        )
    items = [serializer.to_representation(row) for row in paging.paginate_queryset(rows, request, view) or []]
    links = {"next": paging.get_next_link(), "previous": paging.get_previous_link()}
    return page_response(request, items, links, serializer, form, name)


def page_response(
    request: Request,
    items: Iterable[dict[str, Any]],
    links: dict[str, str | None],
    serializer: Serializer[Any],
    form: str,
    name: str,
) -> HttpResponseBase:
    response: HttpResponseBase
    if form == "csv":
        response = _csv(request, items, serializer, name)
    elif form == "geojson":
        collection = {"type": "FeatureCollection", **links, "features": [_feature(item) for item in items]}
        response = JsonResponse(collection, content_type="application/geo+json")
    else:
        response = JsonResponse({**links, "results": list(items)})
    if links["next"]:
        response["Link"] = f'<{links["next"]}>; rel="next"'
    return response


def _feature(item: dict[str, Any]) -> dict[str, Any]:
    point = None if item["lat"] is None else {"type": "Point", "coordinates": [item["lon"], item["lat"]]}
    return {"type": "Feature", "id": item["id"], "geometry": point, "properties": item}


def _csv(
    request: Request, items: Iterable[dict[str, Any]], serializer: Serializer[Any], name: str
) -> FileResponse:
    header = [column for column in map(str, serializer.fields) if column != "satellite"]
    first_row = with_units(header, _UNITS) if parse_query(UnitsQuery, request)["units"] else header
    lines = csv_lines(first_row, ([_flat(item[column]) for column in header] for item in items))
    # Written out first, so that a failing query gives an error and a slow reader holds no cursor.
    file = SpooledTemporaryFile(_CSV_IN_MEMORY_BYTES)  # noqa: SIM115  # the response closes it
    for line in lines:
        file.write(line.encode())
    file.seek(0)
    return FileResponse(
        file,
        as_attachment=True,
        filename=f"{name}.csv",
        content_type=CSV_TYPE,
        headers={UNITS_HEADER: units_header(header, _UNITS)},
    )


def _flat(value: object) -> object:
    """Lists and layers as one cell, such as `LGT RIME 3000-5000; NEG`."""
    if isinstance(value, list):
        return "; ".join(str(_flat(each)) for each in value)
    if not isinstance(value, dict):
        return value
    words = [word for key, word in sorted(value.items()) if word and not key.endswith("_ft")]
    heights = "-".join("?" if value[key] is None else str(value[key]) for key in ("base_ft", "top_ft"))
    return " ".join(words + [heights] * (heights != "?-?"))
