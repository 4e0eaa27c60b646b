"""The one table from conditions to HTTP statuses. Every error body is `{"detail": sentence}`."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.db import DatabaseError, DataError, IntegrityError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from rest_framework import serializers
from rest_framework.response import Response

from processing.errors import InputError
from webapp.api.cors import API_PREFIXES, PUBLIC_PREFIXES
from webapp.api.not_found import NotFoundError as NotFoundError
from webapp.store import StoreError, UnusableObjectError

logger = logging.getLogger(__name__)
Arguments = ParamSpec("Arguments")


class TooLargeError(ValueError):
    """The request's body is beyond a stated limit."""


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()


ERRORS = {400: ErrorSerializer, 404: ErrorSerializer}

MAX_JSON_BYTES = 5 * 2**20
JSON_LIMIT = f"A body of JSON is at most {MAX_JSON_BYTES // 2**20} MB."

_OUR_FAULT = "The server failed. Its log has the cause."
# The first match wins. A fixed sentence stands in where the error's own text would name the server's files.
_ANSWERS: tuple[tuple[type[Exception] | tuple[type[Exception], ...], int, str | None], ...] = (
    (InputError, 400, None),
    (TooManyFieldsSent, 400, "The request has too many parameters."),
    (NotFoundError, 404, None),
    (FileNotFoundError, 404, "This scene's files are no longer kept."),
    (TooLargeError, 413, None),
    (RequestDataTooBig, 413, f"The request's body is too large. {JSON_LIMIT}"),
    (UnusableObjectError, 503, None),
    (StoreError, 503, "The product store cannot be read. Try again shortly."),
    ((OperationalError, InterfaceError), 503, "The database cannot be reached or read. Try again shortly."),
    ((IntegrityError, DataError), 500, _OUR_FAULT),
    (DatabaseError, 503, "A table of the database is damaged. /healthz?strict names it."),
)


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    """Django REST framework's exception handler."""
    # Importing DRF's views reads its settings, which name modules that import this one.
    from rest_framework.views import exception_handler

    if answer := _answer_for(error):
        return Response({"detail": answer[1]}, status=answer[0])
    return exception_handler(error, context)


def answers_errors(view: Callable[Arguments, HttpResponse]) -> Callable[Arguments, HttpResponse]:
    """Give a plain Django view the same error answers as the API's views."""

    @wraps(view)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> HttpResponse:
        try:
            return view(*args, **kwargs)
        except Exception as error:
            answer = _answer_for(error)
            if answer is None:
                raise
            return JsonResponse({"detail": answer[1]}, status=answer[0])

    return guarded


def no_such_route(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path_info.startswith(PUBLIC_PREFIXES):
        return JsonResponse({"detail": "There is no such route. /api/docs/ lists them."}, status=404)
    return defaults.page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    if request.path_info.startswith(API_PREFIXES):
        return JsonResponse({"detail": _OUR_FAULT}, status=500)
    return defaults.server_error(request)


def _answer_for(error: Exception) -> tuple[int, str] | None:
    if isinstance(error, serializers.ValidationError):
        return 400, _flatten(error.detail)
    for condition, status, sentence in _ANSWERS:
        if isinstance(error, condition):
            if status >= 500:
                logger.error("%s", f"{sentence} ({error})" if sentence else error, exc_info=status == 500)
            return status, sentence or str(error)
    return None


def _flatten(detail: object) -> str:
    if isinstance(detail, dict):
        return " ".join(
            _flatten(cause) if name == "non_field_errors" else f"{name}: {_flatten(cause)}"
            for name, cause in detail.items()
        )
    if isinstance(detail, list):
        return " ".join(_flatten(cause) for cause in detail if cause)
    return str(detail)
