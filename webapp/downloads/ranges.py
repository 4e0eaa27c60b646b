"""A file over HTTP, whole or one byte range of it (RFC 9110, section 14)."""

import re
from collections.abc import Callable, Iterator

from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse, StreamingHttpResponse

Read = Callable[[int, int], bytes]  # from a start to an end, which is excluded

# Each slow client holds about two of these in memory.
CHUNK_BYTES = 2**19
_ONE_RANGE = re.compile(r"bytes=(\d{0,18})-(\d{0,18})")


def serve_ranges(
    request: HttpRequest, size: int, read: Read, content_type: str, entity_tag: str
) -> HttpResponseBase:
    # A reader whose first ranges came from another revision must not be given pieces of this one.
    is_same_file = request.headers.get("If-Range", entity_tag) == entity_tag
    wanted = _wanted(request.headers.get("Range", ""), size) if is_same_file else None
    response: HttpResponseBase
    if wanted is not None and not wanted:
        response = JsonResponse({"detail": f"The file has {size} bytes."}, status=416)
        response["Content-Range"] = f"bytes */{size}"
        return response

    part = wanted or range(size)
    if request.method == "HEAD":
        response = HttpResponse(content_type=content_type)
    else:
        response = StreamingHttpResponse(_chunks(read, part), content_type=content_type)
    response["Accept-Ranges"] = "bytes"
    response["Content-Length"] = len(part)
    if wanted:
        response.status_code = 206
        response["Content-Range"] = f"bytes {part.start}-{part.stop - 1}/{size}"
    return response


def _wanted(header: str, size: int) -> range | None:
    """Empty if it lies beyond the file. None for a header that a server may ignore."""
    match = _ONE_RANGE.fullmatch(header.strip())
    if not match or not any(match.groups()):
        return None
    first, last = match.groups()
    if not first:
        return range(max(size - int(last), 0), size)
    if last and int(last) < int(first):
        return None
    return range(int(first), min(int(last) + 1, size) if last else size)


def _chunks(read: Read, part: range) -> Iterator[bytes]:
    for start in part[::CHUNK_BYTES]:
        yield read(start, min(start + CHUNK_BYTES, part.stop))
