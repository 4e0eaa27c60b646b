"""Middleware that names the query parameters that had no effect on an answer.

A parameter counts as honoured once a view has read its value, so a new route needs no list of its own.
A view that reads one and cannot honour it says so with `note_ignored`.
"""

import json
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import quote

from django.core.exceptions import TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict

from webapp.api.cors import API_PREFIXES

Handler = Callable[[HttpRequest], HttpResponseBase]

IGNORED_HEADER = "Rimecast-Ignored-Parameters"
IGNORED_FIELD = "ignored_parameters"
# Our own links add these, only so that caches let go of old copies.
CACHE_BUSTERS = ("v",)
# Proxies refuse long headers.
MAX_HEADER_CHARS = 1000
_NOTED = "rimecast.ignored"
# An OpenAPI document allows no field of ours.
_FIXED_FORM = "/api/schema/"


class _WatchedQuery(QueryDict):
    def __init__(self, *args: Any, **options: Any) -> None:
        self._honoured = set(CACHE_BUSTERS)
        super().__init__(*args, **options)

    def __getitem__(self, name: str) -> Any:
        value = super().__getitem__(name)
        # Of several different values, only the last is used.
        if len(set(super().getlist(name))) == 1:
            self._honoured.add(name)
        return value

    def getlist(self, name: str, default: Any = None) -> Any:
        self._honoured.add(name)
        return super().getlist(name, default)

    def unread(self) -> list[str]:
        return [name for name in self if name not in self._honoured]


def note_ignored(request: HttpRequest, names: Iterable[str]) -> None:
    request.META.setdefault(_NOTED, []).extend(name for name in names if name not in CACHE_BUSTERS)


def name_ignored_parameters(get_response: Handler) -> Handler:
    def answer(request: HttpRequest) -> HttpResponseBase:
        if not request.path_info.startswith(API_PREFIXES):
            return get_response(request)
        try:
            query = _WatchedQuery(request.META.get("QUERY_STRING", "").encode("latin-1"))
        except TooManyFieldsSent:
            return get_response(request)  # which refuses it, if it reads the query at all
        request.GET = query  # type: ignore[assignment]
        response = get_response(request)
        names = [*query.unread(), *request.META.get(_NOTED, ())]
        # A refusal or a redirection comes before the view has read everything.
        if names and (response.status_code < 300 or response.status_code == 304):
            _tell(response, sorted(set(names)), may_add_field=request.path_info != _FIXED_FORM)
        return response

    return answer


def _tell(response: HttpResponseBase, names: list[str], may_add_field: bool) -> None:
    listed = ", ".join(quote(name, safe="", errors="replace") for name in names)
    response[IGNORED_HEADER] = (
        listed if len(listed) <= MAX_HEADER_CHARS else f"{listed[:MAX_HEADER_CHARS]}..."
    )
    is_json = response.get("Content-Type", "").partition(";")[0].endswith("json")
    if may_add_field and is_json and isinstance(response, HttpResponse) and response.content.startswith(b"{"):
        response.content = json.dumps(json.loads(response.content) | {IGNORED_FIELD: names})
