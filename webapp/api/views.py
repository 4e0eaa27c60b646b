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

    content_negotiation_class = _IgnoreAccept  # type: ignore[assignment]


def declared_bytes(request: Request) -> float:
    """The body's length as its header gives it, so that a vast one can be refused unread."""
    declared = str(request.META.get("CONTENT_LENGTH", ""))
    return float(declared) if declared.isascii() and declared.isdigit() else 0
