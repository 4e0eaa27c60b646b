"""Requests to NOMADS, which blocks an address that makes more than 120 in a minute."""

from datetime import timedelta
from http import HTTPStatus

from django.conf import settings
from django.db.models import F
from django.utils import timezone

from webapp.feeds import web
from webapp.feeds.errors import UnavailableError
from webapp.feeds.models import RequestCount

PROVIDER = "nomads"
WINDOW = timedelta(minutes=1)
# Any one minute overlaps two windows, and the address may have other users.
REQUESTS_PER_WINDOW = 45
MAX_FILE_BYTES = 256 * 2**20  # CIP has about 60 MB
# A day's folder is forbidden until it exists.
_NOT_THERE = (HTTPStatus.NOT_FOUND, HTTPStatus.FORBIDDEN)


class RequestsSpentError(Exception):
    """No more requests may be made in this minute. Nothing has failed."""


def download(path: str) -> bytes | None:
    """None if there is no such file yet."""
    _count_request()
    try:
        return web.download(f"{settings.NOMADS_URL}/{path}", max_bytes=MAX_FILE_BYTES)
    except UnavailableError as error:
        if error.status in _NOT_THERE:
            return None
        raise


def _count_request() -> None:
    """Each step is one statement, so that workers that count at once cannot pass the limit."""
    now = timezone.now()
    RequestCount.objects.get_or_create(provider=PROVIDER, defaults={"since": now})
    row = RequestCount.objects.filter(provider=PROVIDER)
    row.filter(since__lte=now - WINDOW).update(since=now, count=0)
    if not row.filter(count__lt=REQUESTS_PER_WINDOW).update(count=F("count") + 1):
        raise RequestsSpentError
