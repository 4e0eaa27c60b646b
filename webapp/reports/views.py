"""/api/v1/pireps/."""

from typing import Any

from django.http import HttpResponseBase
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.api.errors import ERRORS, ErrorSerializer, NotFoundError
from webapp.api.fields import parse_query
from webapp.api.listing import PAGING, list_response, list_responses
from webapp.api.views import FileView
from webapp.reports.filters import PostQuery, ReportQuery, find_reports
from webapp.reports.models import Observation
from webapp.reports.posting import posted_reports, refuse_if_oversized
from webapp.reports.queries import with_verdicts
from webapp.reports.serializers import PostedSerializer, ReportSerializer
from webapp.reports.signals import reports_changed
from webapp.reports.storing import store

_TAGS = ["reports"]
_ONE_REPORT = {
    "type": "object",
    "properties": {"raw": {"type": "string"}, "date": {"type": "string", "format": "date"}},
    "required": ["raw"],
}
_POST_BODIES: dict[str, Any] = {
    "application/json": {"oneOf": [_ONE_REPORT, {"type": "array", "items": _ONE_REPORT}]},
    "text/plain": OpenApiTypes.STR,
    "text/csv": OpenApiTypes.STR,
}


class ReportList(FileView):
    ordering = ("-listed_time", "-pk")

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        refuse_if_oversized(request)
        super().initial(request, *args, **kwargs)

    @extend_schema(
        operation_id="pireps_list",
        tags=_TAGS,
        parameters=[ReportQuery, *PAGING],
        responses=list_responses("ReportPage", ReportSerializer(many=True)),
    )
    def get(self, request: Request) -> HttpResponseBase:
        """Pilot reports, newest first, each with what the satellite said there. Undated ones come last."""
        query = parse_query(ReportQuery, request)
        rows = with_verdicts(find_reports(query))
        return list_response(self, request, rows, ReportSerializer(), query["format"], "pireps")

    @extend_schema(
        operation_id="pireps_create",
        tags=_TAGS,
        parameters=[PostQuery],
        request=_POST_BODIES,
        responses={
            200: PostedSerializer,
            201: PostedSerializer,
            **dict.fromkeys((400, 401, 413), ErrorSerializer),
        },
    )
    def post(self, request: Request) -> Response:
        """Add one report or many. The status is 201 if any was new, and 200 if all were known."""
        reports = posted_reports(request, parse_query(PostQuery, request).get("date"))
        stored = store(reports, timezone.now(), posted=True)
        if stored.created or stored.updated:
            reports_changed.send(None, in_background=True)
        rows = with_verdicts(Observation.objects.all()).in_bulk(set(stored.ids))
        answer = PostedSerializer({**vars(stored), "results": [rows[pk] for pk in stored.ids]})
        return Response(answer.data, status.HTTP_201_CREATED if stored.created else status.HTTP_200_OK)


class ReportDetail(FileView):
    @extend_schema(operation_id="pireps_retrieve", tags=_TAGS, responses={200: ReportSerializer, **ERRORS})
    def get(self, request: Request, id: int) -> Response:
        """One report or measurement."""
        if (observation := with_verdicts(Observation.objects.filter(pk=id)).first()) is None:
            raise NotFoundError(f"There is no report {id}.")
        return Response(ReportSerializer(observation).data)
