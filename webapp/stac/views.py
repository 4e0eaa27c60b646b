"""The routes of STAC API 1.0: core, collections, features and item search."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from processing.errors import InputError
from webapp.api.errors import ErrorSerializer, NotFoundError, TooLargeError
from webapp.api.ignored import note_ignored
from webapp.api.views import FileView, declared_bytes, read_body
from webapp.scenes import catalogue
from webapp.scenes.links import STAC_COLLECTION
from webapp.stac import documents
from webapp.stac.documents import GEOJSON, JSON, Document, link
from webapp.stac.search import MAX_BODY_BYTES, SearchSerializer, from_query, search

Method = TypeVar("Method", bound=Callable[..., Response])

_SEARCH_PARAMETERS = [
    OpenApiParameter("bbox", description="West,south,east,north."),
    OpenApiParameter("intersects", description="A GeoJSON geometry."),
    OpenApiParameter("datetime", description="A time, or start/end with .. for an open end."),
    OpenApiParameter("ids", description="Separated by commas."),
    OpenApiParameter("collections", description="Separated by commas."),
    OpenApiParameter("limit", int),
    OpenApiParameter("token", description="From a `next` link."),
]


def _described(name: str, media_type: str = JSON, **more: Any) -> Callable[[Method], Method]:
    responses: dict[Any, Any] = {(200, media_type): OpenApiTypes.OBJECT}
    if "request" in more:
        responses[413] = ErrorSerializer
    return extend_schema(operation_id=f"stac_{name}", tags=["stac"], responses=responses, **more)


class StacView(FileView):
    authentication_classes = ()
    permission_classes = (AllowAny,)  # a search by POST only reads

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if kwargs.get("collection", STAC_COLLECTION) != STAC_COLLECTION:
            raise NotFoundError(f"The only collection is {STAC_COLLECTION}.")


class Landing(StacView):
    @_described("landing")
    def get(self, request: Request) -> Response:
        return Response(documents.landing_page(request))


class Conformance(StacView):
    @_described("conformance")
    def get(self, request: Request) -> Response:
        return Response({"conformsTo": documents.CONFORMANCE})


class Collections(StacView):
    @_described("collections")
    def get(self, request: Request) -> Response:
        links = [link(request, "self", "stac/collections"), link(request, "root", "stac/")]
        return Response({"collections": [documents.collection(request)], "links": links})


class Collection(StacView):
    @_described("collection")
    def get(self, request: Request, collection: str) -> Response:
        return Response(documents.collection(request))


class Items(StacView):
    @_described("items", GEOJSON, parameters=_SEARCH_PARAMETERS)
    def get(self, request: Request, collection: str) -> Response:
        parent = link(request, "collection", documents.COLLECTION_PATH)
        return _page(request, from_query(request.query_params.dict()), parent)


class Item(StacView):
    @_described("item", GEOJSON)
    def get(self, request: Request, collection: str, item: str) -> Response:
        return Response(documents.item(request, catalogue.row(item)), content_type=GEOJSON)


class Search(StacView):
    @_described("search_get", GEOJSON, parameters=_SEARCH_PARAMETERS)
    def get(self, request: Request) -> Response:
        return _page(request, from_query(request.query_params.dict()))

    @_described("search_post", GEOJSON, request=SearchSerializer)
    def post(self, request: Request) -> Response:
        return _page(request, _posted(request))


def _posted(request: Request) -> Any:
    body = None if declared_bytes(request) > MAX_BODY_BYTES else read_body(request, MAX_BODY_BYTES)
    if body is None or len(body) > MAX_BODY_BYTES:
        raise TooLargeError(f"A search holds at most {MAX_BODY_BYTES // 2**20} MB.")
    try:
        return json.loads(body or b"{}", parse_constant=str)
    except (ValueError, RecursionError):
        raise InputError("The body is not JSON.") from None


def _page(request: Request, body: Any, *more_links: Document) -> Response:
    scenes, token = search(body)
    note_ignored(request, body.keys() - SearchSerializer().fields.keys())
    here = request.build_absolute_uri()
    links = [{"rel": "self", "href": here, "type": GEOJSON}, link(request, "root", "stac/"), *more_links]
    if token and request.method == "POST":
        body = {name: value for name, value in body.items() if name in SearchSerializer().fields}
        links.append(
            {"rel": "next", "href": here, "type": GEOJSON, "method": "POST", "body": {**body, "token": token}}
        )
    elif token:
        links.append({"rel": "next", "href": replace_query_param(here, "token", token), "type": GEOJSON})
    features = [documents.item(request, scene) for scene in scenes]
    page = {
        "type": "FeatureCollection",
        "features": features,
        "numberReturned": len(features),
        "links": links,
    }
    return Response(page, content_type=GEOJSON)
