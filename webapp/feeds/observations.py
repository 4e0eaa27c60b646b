"""Pilot reports and METARs: the present from the Aviation Weather Center, the past from Iowa's archive."""

import logging
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone

from webapp.feeds import web
from webapp.feeds.models import Receipt, in_region
from webapp.metars import storing
from webapp.reports import intake

logger = logging.getLogger(__name__)

ARCHIVE = "iem"
# Reports reach the archive late, so a span more recent than this is asked for again by the next backfill.
ARCHIVE_SETTLES_AFTER = timedelta(hours=3)


def poll_reports() -> datetime | None:
    """The present time if anything was new: a file that stands still must come to look stale."""
    url = settings.AWC_URL + settings.AWC_REPORTS_PATH
    content = web.download(url)
    if not content:
        return None
    stored = intake.ingest_bytes(content, url, arrived_at=timezone.now())
    # A small region may have no report for hours, while the feed is well.
    return _note_arrivals(stored.created, "pilot reports") or stored.newest_elsewhere


def poll_metars() -> datetime | None:
    url = settings.AWC_URL + settings.AWC_METARS_PATH
    content = web.download(url)
    if not content:
        return None
    near, elsewhere = storing.split_by_region(storing.read_bytes(content, url))
    new = storing.store(near, timezone.now())
    return _note_arrivals(new, "METARs") or max((metar.time for metar in elsewhere), default=None)


def fetch_archived_reports(start: datetime, end: datetime) -> int | None:
    """Store the pilot reports of a span, and count them. None if an earlier run did.

    The archive silently shortens a span of over 120 days.
    """
    query = {"sts": f"{start:%Y-%m-%dT%H:%MZ}", "ets": f"{end:%Y-%m-%dT%H:%MZ}", "fmt": "csv"}
    key = in_region(f"{query['sts']}/{query['ets']}")
    if Receipt.objects.filter(source=ARCHIVE, key=key).exists():
        return None
    url = settings.IEM_URL + settings.IEM_REPORTS_PATH
    stored = intake.ingest_bytes(web.download(url, query), url)
    if end < timezone.now() - ARCHIVE_SETTLES_AFTER:
        Receipt.objects.get_or_create(source=ARCHIVE, key=key)
    return stored.read


def _note_arrivals(count: int, kind: str) -> datetime | None:
    if not count:
        return None
    logger.info("%d new %s", count, kind)
    return timezone.now()
