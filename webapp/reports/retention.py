"""Airliners' reports that say nothing of ice are most of the table, and nothing is scored on them."""

from datetime import datetime, timedelta

from django.conf import settings

from processing.observations.reports.types import ReportSource
from webapp.reports.models import Observation
from webapp.reports.storing import BATCH_SIZE


def prune(now: datetime) -> int:
    """By when a feed brought them; those from a file go by their own time. Posted ones stay."""
    if settings.AIREP_RETENTION_DAYS is None:
        return 0
    cutoff = now - timedelta(days=settings.AIREP_RETENTION_DAYS)
    silent = Observation.objects.filter(
        source=ReportSource.AIREP,
        found_ice=None,
        icing=[],
        posted=False,
        listed_time__lt=cutoff,
        known_at__lt=cutoff,
    )
    count, since = 0, silent
    # In batches, so that the first run on a long record does not hold up the feeds.
    while rows := list(since.order_by("listed_time").values_list("pk", "listed_time")[:BATCH_SIZE]):
        silent.filter(pk__in=[pk for pk, _ in rows]).delete()
        count, since = count + len(rows), silent.filter(listed_time__gte=rows[-1][1])
    return count
