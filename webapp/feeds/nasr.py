"""The FAA's navigation tables, fetched once in each 28-day cycle."""

import io
import logging
from datetime import datetime

from django.conf import settings
from django.utils import timezone

from processing.navigation.nasr import cycle_at, read_nasr_zip
from webapp.feeds import web
from webapp.feeds.models import Receipt
from webapp.ingest.navigation import store_tables

logger = logging.getLogger(__name__)

SOURCE = "nasr"


def poll() -> datetime | None:
    """The present time if a cycle was fetched. The last one's tables serve until then."""
    cycle = cycle_at(timezone.now())
    if Receipt.objects.filter(source=SOURCE, key=cycle.isoformat()).exists():
        return None
    url = settings.FAA_URL + settings.FAA_NASR_PATH.format(cycle=cycle)
    logger.info("%s: %s", url, store_tables(read_nasr_zip(io.BytesIO(web.download(url)), url)))
    Receipt.objects.get_or_create(source=SOURCE, key=cycle.isoformat())
    return timezone.now()
