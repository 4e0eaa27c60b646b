"""What HTTP caches may do with pictures and files of a scene."""

import hashlib
from collections.abc import Callable
from typing import TypeVar

from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotModified

from processing.textfiles import format_time
from webapp.rasters.mosaic import Mosaic
from webapp.scenes import catalogue, links

Answer = TypeVar("Answer", bound=HttpResponseBase)

FOR_GOOD = "public, max-age=31536000, immutable"
ASK_EACH_TIME = "no-cache"


def entity_tag(mosaic: Mosaic) -> str:
    return f'"{hashlib.blake2b((mosaic.address + links.look()).encode(), digest_size=12).hexdigest()}"'


def cached_answer(
    request: HttpRequest, address: str, mosaic: Mosaic, answer: Callable[[], Answer]
) -> Answer | HttpResponse:
    """A pinned address is kept for good. Any other may come to mean a newer image, so caches must ask."""
    tag = entity_tag(mosaic)
    is_held = tag in request.META.get("HTTP_IF_NONE_MATCH", "")
    response = HttpResponseNotModified() if is_held else answer()
    if response.status_code >= 400:
        return response
    response["ETag"] = tag
    response["Cache-Control"] = FOR_GOOD if catalogue.is_pinned(address) else ASK_EACH_TIME
    if mosaic.oldest_time:
        response["Rimecast-Image-Time"] = format_time(mosaic.oldest_time)
    return response
