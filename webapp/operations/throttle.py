"""Limits on each client's API requests, and on its tries at a password."""

from __future__ import annotations

import time
from collections import Counter
from functools import lru_cache
from http import HTTPStatus
from typing import TYPE_CHECKING, cast

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from rest_framework.throttling import BaseThrottle

if TYPE_CHECKING:
    from rest_framework.request import Request
    from rest_framework.views import APIView

    from webapp.operations.protection import Handler

WINDOW_S = 60
# A view with one of these as its `throttle_scope` costs as much as this many plain requests.
SCOPE_COSTS = {"downloads": 10}
PASSWORD_PATHS = ("/admin/login/", "/dispatch/login/", "/dispatch/password/")
LOGINS_PER_MINUTE = 10


class PerMinuteThrottle(BaseThrottle):
    """Counts requests by address in each clock minute, in each web process.

    The framework's own throttles copy a list of all recent requests on every call, and Django's
    cache forgets counts once it holds 300 clients.
    """

    def allow_request(self, request: Request, view: APIView) -> bool:
        cost = SCOPE_COSTS.get(getattr(view, "throttle_scope", ""), 1)
        return bool(_add(f"api {self.get_ident(request)}", cost) <= settings.REQUESTS_PER_MINUTE)

    def wait(self) -> float:
        return WINDOW_S - time.time() % WINDOW_S


def limit_logins(get_response: Handler) -> Handler:
    """Middleware. Checking a password takes a core for a good part of a second."""
    throttle = PerMinuteThrottle()

    def check(request: HttpRequest) -> HttpResponseBase:
        if request.method == "POST" and request.path_info in PASSWORD_PATHS:
            client = throttle.get_ident(cast("Request", request))
            if _add(f"login {client}", 1) > LOGINS_PER_MINUTE:
                return HttpResponse(
                    "Too many tries. Wait a minute.",
                    content_type="text/plain",
                    status=HTTPStatus.TOO_MANY_REQUESTS,
                    headers={"Retry-After": str(WINDOW_S)},
                )
        return get_response(request)

    return check


def _add(key: str, cost: int) -> int:
    counts = _counts_of(int(time.time() // WINDOW_S))
    counts[key] += cost
    return counts[key]


@lru_cache(maxsize=1)
def _counts_of(window: int) -> Counter[str]:
    """Each window starts empty, and pushes out the one before."""
    return Counter()
