"""G-AIRMETs and SIGMETs, from the Aviation Weather Center's cache files."""

import logging
from datetime import datetime

from django.conf import settings
from django.utils import timezone

from processing.observations.advisories.records import AdvisoryProduct
from webapp.advisories import intake, queries
from webapp.feeds import web

logger = logging.getLogger(__name__)


def poll(name: str) -> datetime | None:
    """The present time if the list is up to date, even if it is empty."""
    product, url = AdvisoryProduct(name), settings.AWC_URL + settings.AWC_ADVISORY_PATHS[name]
    if new := intake.ingest_feed(web.download(url), url, product):
        logger.info("%d new %ss", new, product.upper())
    now = timezone.now()
    return now if queries.coverage(now)[product].status is queries.FeedStatus.CURRENT else None
