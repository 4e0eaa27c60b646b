"""Pruning NOAA's cubes. Age counts from storing, so that a case study is kept as long as live data."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Exists, OuterRef

from webapp import store
from webapp.guidance.models import GuidanceCube
from webapp.rasters.changes import note_change

PREFIX = "guidance"
# Until this long after its valid time, every cycle's forecast is kept, to be scored at its own lead.
SCORED_WITHIN = timedelta(hours=12)
# A newer object with no row may be about to get one.
LONGEST_WRITE = timedelta(hours=1)


def prune(now: datetime) -> int:
    """Delete what is too old, and live forecasts of past hours that a later cycle replaced."""
    cutoff = now - timedelta(days=settings.RETENTION_DAYS)
    cubes = GuidanceCube.objects.all()
    later = cubes.filter(
        product=OuterRef("product"),
        valid_time=OuterRef("valid_time"),
        grid=OuterRef("grid"),
        cycle__gt=OuterRef("cycle"),
    )
    scored = cubes.filter(valid_time__lt=now - SCORED_WITHIN)
    expired = scored.filter(stored_at__lt=cutoff) | scored.filter(Exists(later), is_live=True)
    keys = set(expired.values_list("key", flat=True))
    if keys:
        expired.delete()
        note_change()
    kept = set(cubes.values_list("key", flat=True))
    for entry in list(store.listing(PREFIX)):
        if entry.key not in kept and (entry.key in keys or entry.modified < now - LONGEST_WRITE):
            store.delete(entry.key)
    return len(keys)
