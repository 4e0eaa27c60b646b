"""The catalogue over HTTP: layers, scenes and mosaics."""

from itertools import islice
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view, inline_serializer
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from processing.products.layers import LAYERS
from processing.textfiles import format_time
from webapp.api.errors import NotFoundError
from webapp.api.fields import BboxField, PeriodQuery, parse_query
from webapp.scenes import catalogue
from webapp.scenes.models import Scene
from webapp.scenes.serializers import LayerSerializer, MosaicSerializer, SceneSerializer

DEFAULT_FRAMES = 24
MAX_FRAMES = 288


class SceneQuery(PeriodQuery):
    bbox = BboxField(required=False)
    platform = serializers.CharField(required=False, max_length=60, help_text="For example GOES-16.")
    sector = serializers.CharField(required=False, max_length=60, help_text="For example conus.")


class FrameQuery(PeriodQuery):
    limit = serializers.IntegerField(min_value=1, max_value=MAX_FRAMES, default=DEFAULT_FRAMES)


def _page_of(name: str, items: serializers.BaseSerializer[Any]) -> serializers.Serializer[Any]:
    return inline_serializer(name, {"next": serializers.CharField(allow_null=True), "results": items})


class LayerList(APIView):
    @extend_schema(operation_id="layers_list", responses=_page_of("LayerPage", LayerSerializer(many=True)))
    def get(self, request: Request) -> Response:
        """Every layer with its legend, in the order of the map's menu."""
        return Response({"next": None, "results": [LayerSerializer(one).data for one in LAYERS.values()]})


@extend_schema_view(
    get=extend_schema(
        operation_id="scenes_list",
        parameters=[SceneQuery],
        responses={200: SceneSerializer(many=True)},
    )
)
class SceneList(ListAPIView[Scene]):
    """The published scenes, newest first."""

    serializer_class = SceneSerializer

    def get_queryset(self) -> QuerySet[Scene]:
        query = parse_query(SceneQuery, self.request)
        scenes = catalogue.scenes_between(query.get("start"), query.get("end"), query.get("bbox"))
        return scenes.filter(**{name: query[name] for name in ("platform", "sector") if query.get(name)})


class SceneDetail(APIView):
    @extend_schema(operation_id="scenes_retrieve", responses={200: SceneSerializer})
    def get(self, request: Request, scene: str) -> Response:
        """One scene. `latest` or a time gives the newest scene of that mosaic."""
        if not (scenes := catalogue.resolve(scene).scenes):
            raise NotFoundError(f"There is no image at {scene}.")
        return Response(SceneSerializer(catalogue.row(scenes[0].id), context={"request": request}).data)


class MosaicList(APIView):
    @extend_schema(
        operation_id="mosaics_list",
        parameters=[FrameQuery],
        responses={200: _page_of("MosaicPage", MosaicSerializer(many=True))},
    )
    def get(self, request: Request) -> Response:
        """Frames for a time slider, newest first: one for every five minutes that hold an image."""
        query = parse_query(FrameQuery, request)
        frames = list(islice(catalogue.frames(query.get("start"), query.get("end")), query["limit"] + 1))
        next_page = None
        if len(frames) > query["limit"]:
            end = format_time(frames.pop()[0])
            next_page = replace_query_param(request.build_absolute_uri(), "end", end)
        results = [MosaicSerializer(mosaic, context={"request": request}).data for _, mosaic in frames]
        return Response({"next": next_page, "results": results})


class MosaicDetail(APIView):
    @extend_schema(operation_id="mosaics_retrieve", responses={200: MosaicSerializer})
    def get(self, request: Request, scene: str) -> Response:
        """The scenes that an address means, how old they are, and the address of their tiles."""
        return Response(MosaicSerializer(catalogue.resolve(scene), context={"request": request}).data)
