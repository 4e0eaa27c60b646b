"""An account's boards, alerts and tokens."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.http import HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.exceptions import PermissionDenied, Throttled
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.alerts import serializers
from webapp.alerts.boards import boards_of
from webapp.alerts.messages import queue_alert
from webapp.alerts.models import Alert, AlertKind, Board, BoardToken, Destination
from webapp.alerts.private import REFUSALS, PrivateView, page_of, parse_body, undelivered
from webapp.alerts.tokens import make_token
from webapp.api.errors import NotFoundError
from webapp.api.listing import PAGING, list_response

TEST_EVERY = timedelta(seconds=30)
FAILURES_SHOWN_FOR = timedelta(days=2)
_PAGING = PAGING[1:]


class AccountView(PrivateView):
    @extend_schema(responses={200: serializers.AccountSerializer, **REFUSALS})
    def get(self, request: Request) -> Response:
        """Your boards, with the state of their destinations."""
        account = {
            "account": self.account.username,
            "time": timezone.now(),
            "max_flights": settings.FLIGHTS_PER_BOARD,
            "boards": [_board(board) for board in boards_of(self.account)],
        }
        return Response(serializers.AccountSerializer(account).data)


def _board(board: Board) -> dict[str, Any]:
    failing = undelivered().filter(alert__time__gt=timezone.now() - FAILURES_SHOWN_FOR)
    return {
        "id": board.pk,
        "name": board.name,
        "is_shared": board.group_id is not None,
        "late_feeds": [name for name, latch in board.latches.items() if not latch["gone_since_s"]],
        "destinations": [
            {
                "id": each.pk,
                "name": each.name,
                "last_sent_at": each.last_sent_at,
                "undelivered": failing.filter(destination=each).count(),
            }
            for each in board.destinations.annotate(last_sent_at=Max("deliveries__sent_at")).order_by("name")
        ],
    }


class AlertList(PrivateView):
    @extend_schema(
        parameters=_PAGING,
        responses={200: page_of("AlertPage", serializers.AlertSerializer(many=True)), **REFUSALS},
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The alerts of your boards, the newest first, each with its deliveries."""
        rows = self.own(Alert.objects.prefetch_related("deliveries"))
        return list_response(self, request, rows, serializers.AlertSerializer(), "json", "alerts")


class DestinationTestView(PrivateView):
    @extend_schema(request=None, responses={202: serializers.AlertSerializer, **REFUSALS})
    @transaction.atomic
    def post(self, request: Request, id: int) -> Response:
        """Send a test message, by the same path as an alert."""
        if (destination := self.own(Destination.objects.select_for_update()).filter(pk=id).first()) is None:
            raise NotFoundError(f"You have no destination {id}.")
        tests = destination.deliveries.filter(alert__kind=AlertKind.TEST)
        if tests.filter(alert__time__gt=timezone.now() - TEST_EVERY).exists():
            raise Throttled(TEST_EVERY.seconds, "A test has just been sent there.")
        board, body = (
            destination.board,
            f"{self.account.username} asked for this test. No flight is affected.",
        )
        alert = queue_alert(board, AlertKind.TEST, f"{board.name}: test message", body, to=[destination])
        return Response(serializers.AlertSerializer(alert).data, status.HTTP_202_ACCEPTED)


class _TokenView(PrivateView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        # Or a stolen token could make another, which would outlive it.
        if request.auth is not None:
            raise PermissionDenied("Tokens are managed on the page /dispatch/, and not with a token.")


class BoardTokenList(_TokenView):
    ordering = ("-pk",)

    @extend_schema(
        operation_id="flights_tokens_list",
        parameters=_PAGING,
        responses={200: page_of("TokenPage", serializers.BoardTokenSerializer(many=True)), **REFUSALS},
    )
    def get(self, request: Request) -> HttpResponseBase:
        """Your tokens. It needs a login."""
        rows = BoardToken.objects.filter(account=self.account)
        return list_response(self, request, rows, serializers.BoardTokenSerializer(), "json", "tokens")

    @extend_schema(
        request=serializers.BoardTokenSerializer,
        responses={201: serializers.BoardTokenSerializer, **REFUSALS},
    )
    def post(self, request: Request) -> Response:
        """Make a token. It needs a login."""
        token, key = make_token(
            self.account, parse_body(serializers.BoardTokenSerializer, request.data)["name"]
        )
        return Response({**serializers.BoardTokenSerializer(token).data, "key": key}, status.HTTP_201_CREATED)


class BoardTokenDetail(_TokenView):
    @extend_schema(responses={204: None, **REFUSALS})
    def delete(self, request: Request, id: int) -> Response:
        """Revoke a token. It needs a login."""
        if not BoardToken.objects.filter(account=self.account, pk=id).delete()[0]:
            raise NotFoundError(f"You have no token {id}.")
        return Response(status=status.HTTP_204_NO_CONTENT)
