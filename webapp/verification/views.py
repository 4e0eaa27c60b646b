"""/api/v1/matches/ and /api/v1/verification/."""

from django.db.models import Exists, OuterRef
from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.api.errors import ERRORS
from webapp.api.fields import parse_query
from webapp.api.listing import PAGING, list_response, list_responses
from webapp.api.views import FileView
from webapp.scenes.models import Scene
from webapp.verification.filters import MatchQuery, VerificationQuery
from webapp.verification.score_schema import VERIFICATION
from webapp.verification.scoring import Selection, verify
from webapp.verification.serializers import MatchSerializer

_TAGS = ["reports"]


class MatchList(FileView):
    @extend_schema(
        operation_id="matches_list",
        tags=_TAGS,
        parameters=[MatchQuery, *PAGING],
        responses=list_responses("MatchPage", MatchSerializer(many=True)),
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The pairs that are scored, newest first: one item for each observation and layer."""
        query = parse_query(MatchQuery, request)
        form = query.pop("format")
        rows = Selection(**query).matches().select_related("observation")
        rows = rows.annotate(scene_pruned=~Exists(Scene.objects.filter(pk=OuterRef("scene"))))
        return list_response(
            self, request, rows, MatchSerializer(context={"scope": query["scope"]}), form, "matches"
        )


class Verification(FileView):
    @extend_schema(
        operation_id="verification_retrieve",
        tags=_TAGS,
        parameters=[VerificationQuery],
        responses={200: VERIFICATION, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        """Contingency tables and scores. Only pilots count, unless `source` is given or grouped by."""
        query = parse_query(VerificationQuery, request)
        group_by = query.pop("group_by")
        return Response(verify(Selection(**query), group_by))
