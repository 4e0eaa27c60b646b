"""Pruning goes by when an object was written, not by the time that it shows, so backfills keep theirs."""

from datetime import datetime, timedelta

from django.conf import settings

from webapp import store
from webapp.ancillary import composite_store, cube_store, microwave_store, model_store

# A mesoscale sector has a new grid each time that it moves. The fixed sectors are always among the latest.
MAX_COMPOSITE_GRIDS = 12


def prune(now: datetime) -> int:
    """Delete what no scene will ask for, and say how many objects that was."""
    cutoff = now - timedelta(days=settings.RETENTION_DAYS)
    inputs = [*store.listing(model_store.PREFIX), *store.listing(microwave_store.PREFIX)]
    expired = [entry for entry in inputs if entry.modified < cutoff]

    cutoff = now - timedelta(days=composite_store.KEPT_DAYS)
    for rank, entries in enumerate(composite_store.objects_by_grid()):
        expired += [entry for entry in entries if rank >= MAX_COMPOSITE_GRIDS or entry.modified < cutoff]
    for entry in expired:
        store.delete(entry.key)
    return len(expired) + cube_store.prune(now)
