"""/api/v1/verification/outlook/ and its pairs."""

import re
from dataclasses import fields
from itertools import islice

from django.db.models import Q, QuerySet
from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from processing.errors import InputError
from webapp.api.errors import ERRORS
from webapp.api.fields import parse_query
from webapp.api.listing import MAX_CSV_ROWS, PAGING, list_responses, page_response
from webapp.api.paging import Paging
from webapp.api.views import FileView
from webapp.verification.models import PairedReport
from webapp.verification.pair_layout import LEADS_MIN, PAIR_SOURCES
from webapp.verification.pair_selection import PairSelection, pair_records
from webapp.verification.pair_serializers import PairQuery, PairSerializer, ScoreboardQuery
from webapp.verification.scoreboard import Question, scoreboard
from webapp.verification.scoreboard_schema import SCOREBOARD

_TAGS = ["outlook"]
# The report on which a page starts, and how many of its pairs were on earlier pages.
_CURSOR = re.compile(r"(\d{1,18})-(\d{1,2})", re.ASCII)


class ScoreboardView(FileView):
    @extend_schema(
        operation_id="scoreboard_retrieve",
        tags=_TAGS,
        parameters=[ScoreboardQuery],
        responses={200: SCOREBOARD, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        """The outlook beside its sources and the advisories, on the same pilot reports."""
        query = parse_query(ScoreboardQuery, request)
        question = Question(**{field.name: query.pop(field.name) for field in fields(Question)})
        return Response(scoreboard(PairSelection(**query), question))


class PairList(FileView):
    @extend_schema(
        operation_id="pairs_list",
        tags=_TAGS,
        parameters=[PairQuery, *PAGING],
        responses=list_responses("PairPage", PairSerializer(many=True)),
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The scoreboard's pairs, newest first: one item for each report, source and lead."""
        query = parse_query(PairQuery, request)
        form, sources = query.pop("format"), query.pop("source") or PAIR_SOURCES
        leads_min = list(map(int, query.pop("lead_minutes") or LEADS_MIN))
        rows = PairSelection(**query).reports().defer("air", "evidence").order_by("-time", "-pk")
        each, links = len(sources) * len(leads_min), dict[str, str | None](next=None, previous=None)
        if form == "csv" and "limit" not in request.query_params:
            if rows.count() * each > MAX_CSV_ROWS:
                raise InputError(
                    f"A CSV file holds at most {MAX_CSV_ROWS} rows. Ask for fewer days, sources or leads."
                )
            pairs = pair_records(rows.iterator(), sources, leads_min)
            return page_response(request, pairs, links, PairSerializer(), form, "pairs")
        rows, skipped = _from_cursor(rows, request.query_params.get("cursor"))
        stop = skipped + Paging().get_page_size(request)
        found = list(rows[: stop // each + 1])
        if len(found) > stop // each:
            cursor = f"{found[-1].pk}-{stop % each}"
            links["next"] = replace_query_param(request.build_absolute_uri(), "cursor", cursor)
        page = islice(pair_records(found, sources, leads_min), skipped, stop)
        return page_response(request, page, links, PairSerializer(), form, "pairs")


def _from_cursor(rows: QuerySet[PairedReport], cursor: str | None) -> tuple[QuerySet[PairedReport], int]:
    if not cursor:
        return rows, 0
    parts = _CURSOR.fullmatch(cursor)
    first = PairedReport.objects.filter(pk=int(parts[1])).only("time").first() if parts else None
    if parts is None or first is None:
        raise InputError("cursor: use the `next` address of an earlier page.")
    return rows.filter(Q(time__lt=first.time) | Q(time=first.time, pk__lte=first.pk)), int(parts[2])
