"""What every route of the board shares: it needs an account, and its answers are never cached."""

from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import Count, Prefetch, Q, QuerySet
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from drf_spectacular.utils import inline_serializer
from rest_framework.authentication import SessionAuthentication, TokenAuthentication
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, Serializer, URLField

from webapp.alerts.boards import visible_to
from webapp.alerts.models import Delivery, DeliveryState, FlightChange, WatchedFlight
from webapp.alerts.serializers import OVERDUE_AFTER
from webapp.alerts.tokens import BoardTokenAuthentication
from webapp.api.errors import ERRORS, ErrorSerializer, NotFoundError
from webapp.api.views import FileView

REFUSALS = {**ERRORS, 401: ErrorSerializer, 403: ErrorSerializer}


class PrivateView(FileView):
    authentication_classes = (BoardTokenAuthentication, TokenAuthentication, SessionAuthentication)
    permission_classes = (IsAuthenticated,)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)

    @property
    def account(self) -> User:
        return cast(User, self.request.user)

    def own(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.filter(board__in=visible_to(self.account))

    def flights(self) -> QuerySet[Any]:
        changes = FlightChange.objects.filter(is_open=True).defer("briefing").order_by("-pk")
        rows: QuerySet[Any] = (
            self.own(WatchedFlight.objects.all())
            .prefetch_related(Prefetch("changes", changes, to_attr="open_changes"))
            .annotate(undelivered=Count("alerts__deliveries", Q(alerts__deliveries__in=undelivered())))
        )
        return rows

    def flight(self, flight_id: int) -> Any:
        """Another account's flight is as unknown as one that never was."""
        if (flight := self.flights().filter(pk=flight_id).first()) is None:
            raise NotFoundError(f"You have no flight {flight_id}.")
        return flight


def undelivered() -> QuerySet[Delivery]:
    is_late = Q(alert__time__lt=timezone.now() - OVERDUE_AFTER) | ~Q(error="")
    return Delivery.objects.filter(is_late, state__in=(DeliveryState.WAITING, DeliveryState.FAILED))


def parse_body(serializer: type[Serializer[Any]], data: object) -> dict[str, Any]:
    parser = serializer(data=data)
    parser.is_valid(raise_exception=True)
    return dict(parser.validated_data)


def page_of(name: str, items: BaseSerializer[Any]) -> Any:
    links = {link: URLField(allow_null=True) for link in ("next", "previous")}
    return inline_serializer(name, {**links, "results": items})
