"""A limit on each client's API requests."""

from __future__ import annotations

import time
from collections import Counter
from functools import lru_cache
from typing import TYPE_CHECKING

from django.conf import settings
from rest_framework.throttling import BaseThrottle

if TYPE_CHECKING:
    from rest_framework.request import Request
    from rest_framework.views import APIView

WINDOW_S = 60
# A view with one of these as its `throttle_scope` costs as much as this many plain requests.
SCOPE_COSTS = {"downloads": 10}


class PerMinuteThrottle(BaseThrottle):
    """Counts requests by address in each clock minute, in each web process.

    The framework's own throttles copy a list of all recent requests on every call, and Django's
    cache forgets counts once it holds 300 clients.
    """

    def allow_request(self, request: Request, view: APIView) -> bool:
        counts, client = _counts_of(int(time.time() // WINDOW_S)), self.get_ident(request)
        counts[client] += SCOPE_COSTS.get(getattr(view, "throttle_scope", ""), 1)
        return bool(counts[client] <= settings.REQUESTS_PER_MINUTE)

    def wait(self) -> float:
        return WINDOW_S - time.time() % WINDOW_S


@lru_cache(maxsize=1)
def _counts_of(window: int) -> Counter[str | None]:
    """Each window starts empty, and pushes out the one before."""
    return Counter()
