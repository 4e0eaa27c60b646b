"""For views that answer with a file, or read a body themselves."""

from collections.abc import Iterable

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request
from rest_framework.views import APIView


class _IgnoreAccept(DefaultContentNegotiation):
    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return JSONRenderer(), JSONRenderer.media_type


class FileView(APIView):
    """The address fixes the format, so `Accept` is ignored. Errors are still JSON."""

    content_negotiation_class = _IgnoreAccept


def declared_bytes(request: Request) -> float:
    """The body's length as its header gives it, so that a vast one can be refused unread."""
    declared = str(request.META.get("CONTENT_LENGTH", ""))
    return float(declared) if declared.isascii() and declared.isdigit() else 0


def read_body(request: Request, max_bytes: int) -> bytes:
    """At most one byte more than the limit, which shows that the body is beyond it."""
    # Django takes a chunked body, which has no declared length, as empty. The server says if it can end one.
    is_chunked = request.META.get("wsgi.input_terminated") and not request.META.get("CONTENT_LENGTH")
    stream = request.META["wsgi.input"] if is_chunked else request.stream
    return bytes(stream.read(max_bytes + 1)) if stream else b""
