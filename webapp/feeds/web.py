"""Requests to the providers that have no bucket."""

import ssl
import time
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz
from functools import cache
from importlib.metadata import version

import httpx
from django.conf import settings

from webapp.feeds.errors import UnavailableError

CONNECT_TIMEOUT_S = 10
SILENCE_TIMEOUT_S = 60
# A server that drips bytes is never silent.
TRANSFER_TIMEOUT_S = 240
MAX_ANSWER_BYTES = 64 * 2**20
LONGEST_RETRY_AFTER_S = 6 * 3600


def user_agent() -> str:
    return f"Rimecast/{version('rimecast')} ({settings.CONTACT or 'self-hosted aircraft icing map'})"


def download(url: str, query: Mapping[str, str] | None = None, max_bytes: int | None = None) -> bytes:
    """One request and no retry, because the providers count every request. Status 204 gives no bytes."""
    timeout = httpx.Timeout(SILENCE_TIMEOUT_S, connect=CONNECT_TIMEOUT_S)
    headers = {"User-Agent": user_agent()}
    try:
        with httpx.stream(
            "GET", url, params=query, headers=headers, timeout=timeout, follow_redirects=True, verify=_tls()
        ) as answer:
            if not answer.is_success:
                pause_s = _retry_after_s(answer.headers.get("Retry-After", ""))
                raise UnavailableError(f"{url}: status {answer.status_code}", pause_s, answer.status_code)
            return _whole_body(answer, max_bytes or MAX_ANSWER_BYTES)
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise UnavailableError(f"{url}: {str(error) or type(error).__name__}") from error


@cache
def _tls() -> ssl.SSLContext:
    """Loading the certificates takes longer than most requests."""
    return httpx.create_ssl_context()


def _whole_body(answer: httpx.Response, max_bytes: int) -> bytes:
    body = bytearray()
    deadline = time.monotonic() + TRANSFER_TIMEOUT_S
    for chunk in answer.iter_bytes():
        body += chunk
        if len(body) > max_bytes:
            raise UnavailableError(f"{answer.url}: the answer is over {max_bytes} bytes")
        if time.monotonic() > deadline:
            raise UnavailableError(f"{answer.url}: the answer took over {TRANSFER_TIMEOUT_S} s")
    return bytes(body)


def _retry_after_s(header: str) -> float:
    """The header holds either seconds or a date (RFC 9110, section 10.2.3)."""
    if header.isdecimal():
        return min(float(header), LONGEST_RETRY_AFTER_S)
    date = parsedate_tz(header)
    return min(max(mktime_tz(date) - time.time(), 0), LONGEST_RETRY_AFTER_S) if date else 0
