"""/api/v1/flights/: an account's watched flights."""

from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.parsers import BaseParser
from rest_framework.request import Request
from rest_framework.response import Response

from processing.errors import InputError
from webapp.alerts import flights, serializers
from webapp.alerts.boards import chosen_board
from webapp.alerts.private import REFUSALS, PrivateView, page_of, parse_body
from webapp.alerts.schedules import MAX_SCHEDULE_BYTES, load_schedule
from webapp.alerts.watching import rebrief
from webapp.api.errors import ErrorSerializer, TooLargeError
from webapp.api.fields import parse_query
from webapp.api.listing import PAGING, list_response
from webapp.api.views import declared_bytes, read_body

_ONE = {200: serializers.WatchedFlightSerializer, **REFUSALS}


class _FlightView(PrivateView):
    def shown(self, flight_id: int, code: int = status.HTTP_200_OK) -> Response:
        return Response(serializers.WatchedFlightSerializer(self.flight(flight_id)).data, code)


class WatchedFlightList(_FlightView):
    ordering = ("departure", "pk")

    @extend_schema(
        operation_id="flights_list",
        parameters=[serializers.WatchListQuery, *PAGING],
        responses={
            (200, "application/json"): page_of("FlightPage", serializers.WatchedFlightSerializer(many=True)),
            (200, "text/csv"): OpenApiTypes.STR,
            **REFUSALS,
        },
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The flights on your boards, by departure."""
        query = parse_query(serializers.WatchListQuery, request)
        if query["ended"]:
            self.ordering = ("-ended_at", "-pk")
        rows = self.flights().filter(ended_at__isnull=not query["ended"])
        is_csv = query["format"] == "csv"
        columns = serializers.WatchRowSerializer() if is_csv else serializers.WatchedFlightSerializer()
        return list_response(self, request, rows, columns, query["format"], "flights")

    @extend_schema(
        request=serializers.WatchPlanSerializer, responses={201: serializers.WatchedFlightSerializer, **_ONE}
    )
    def post(self, request: Request) -> Response:
        """Watch a flight, and brief it now. One with the same name and departure is updated: status 200."""
        plan = parse_body(serializers.WatchPlanSerializer, request.data)
        board = chosen_board(self.account, plan.get("board"))
        flight, outcome = flights.put(board, flights.checked(plan), self.account.username)
        rebrief([flight])
        return self.shown(flight.pk, status.HTTP_201_CREATED if outcome == "added" else status.HTTP_200_OK)


class WatchedFlightDetail(_FlightView):
    @extend_schema(responses={200: serializers.FlightRecordSerializer, **REFUSALS})
    def get(self, request: Request, id: int) -> Response:
        """One flight, with the record of what was known and sent. It stays after the flight has ended."""
        flight = self.flight(id)
        alerts = flight.alerts.order_by("-time").prefetch_related("deliveries")
        record: dict[str, Any] = {
            "record": serializers.RecordedChangeSerializer(flight.changes.order_by("-pk"), many=True).data,
            "alerts": serializers.AlertSerializer(alerts, many=True).data,
        }
        return Response({**serializers.WatchedFlightSerializer(flight).data, **record})

    @extend_schema(request=serializers.WatchPlanSerializer, responses=_ONE)
    def patch(self, request: Request, id: int) -> Response:
        """Change some of its plan, such as the departure, and brief it now."""
        flight = self.flight(id)
        if not isinstance(request.data, dict):
            raise InputError("Send a JSON object with the fields to change.")
        plan = parse_body(serializers.WatchPlanSerializer, flights.plan_of(flight) | request.data)
        if plan.get("board", flight.board_id) != flight.board_id:
            raise InputError("board: a flight cannot move to another board.")
        if flights.change(flight, flights.checked(plan), self.account.username):
            rebrief([flight])
        return self.shown(id)

    @extend_schema(responses={204: None, **REFUSALS})
    def delete(self, request: Request, id: int) -> Response:
        """Stop watching it. Its record stays."""
        flights.remove(self.flight(id), self.account.username)
        return Response(status=status.HTTP_204_NO_CONTENT)


class AcknowledgementView(_FlightView):
    @extend_schema(request=serializers.AcknowledgementSerializer, responses=_ONE)
    def post(self, request: Request, id: int) -> Response:
        """Acknowledge its changes, for everyone on the board."""
        flight = self.flight(id)
        through = parse_body(serializers.AcknowledgementSerializer, request.data)["through"]
        flights.acknowledge(flight, through, self.account.username)
        return self.shown(id)


class _LeaveUnread(BaseParser):
    """The CSRF check has the body parsed, in search of a form's token."""

    media_type = "*/*"

    def parse(self, *_: Any, **__: Any) -> dict[str, Any]:
        return {}


class ScheduleView(PrivateView):
    parser_classes = (_LeaveUnread,)

    @extend_schema(
        parameters=[serializers.BoardChoiceQuery],
        request={"text/csv": OpenApiTypes.BINARY},
        responses={200: serializers.LoadedScheduleSerializer, 413: ErrorSerializer, **REFUSALS},
    )
    def post(self, request: Request) -> Response:
        """Watch the flights of a CSV file, sent as the body. Read `errors`: the other rows are loaded."""
        board = chosen_board(self.account, parse_query(serializers.BoardChoiceQuery, request).get("board"))
        if request.content_type.startswith("multipart/"):
            raise InputError("Send the file itself as the body, with the content type text/csv.")
        if (
            declared_bytes(request) > MAX_SCHEDULE_BYTES
            or len(data := read_body(request, MAX_SCHEDULE_BYTES)) > MAX_SCHEDULE_BYTES
        ):
            raise TooLargeError(f"A schedule is at most {MAX_SCHEDULE_BYTES // 2**20} MB.")
        return Response(vars(load_schedule(data, board, self.account.username)))
