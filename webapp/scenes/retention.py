"""Pruning scenes by age and by disk budget. Reports and matches are not touched."""

import logging
from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet, Sum

from webapp.rasters.changes import note_change
from webapp.rasters.stored import folder_of
from webapp.scenes import catalogue, inputs
from webapp.scenes.models import Job, Leftover, Scene
from webapp.scenes.publishing import discard

logger = logging.getLogger(__name__)

BYTES_PER_GB = 10**9
_BYTES = F("size_bytes") + F("analysis_bytes")


def prune(now: datetime) -> int:
    """Remove what is too old, then the oldest until the rest fits. Returns how many scenes went.

    Age counts from publication, so that a case study from years ago is kept as long as live data.
    """
    cutoff = now - timedelta(days=settings.RETENTION_DAYS)
    _forget(Job.objects.filter(created_at__lt=cutoff, is_sample=False).exclude(state=Job.State.RUNNING), now)

    scenes = Scene.objects.filter(is_sample=False)
    # What the map showed last. A scene with a date in the future is not that.
    last_time = catalogue.last_image_time()
    shown = catalogue.at(last_time).scenes if last_time else ()
    newest = {scene.id for scene in shown if scene.time == shown[0].time}
    excess_bytes = used_bytes() - settings.DISK_BUDGET_GB * BYTES_PER_GB
    if excess_bytes > 0:
        # Inputs serve only reprocessing, so they go before any scene does.
        for job in _ended().filter(input_bytes__gt=0).order_by("created_at"):
            if excess_bytes <= 0:
                break
            _release_inputs(job, now)
            excess_bytes -= job.input_bytes

    removed = 0
    oldest_first = scenes.order_by("published_at").values_list("pk", "address", "published_at", _BYTES)
    for scene_id, address, published_at, size_bytes in oldest_first:
        if published_at >= cutoff and excess_bytes <= 0:
            break
        if published_at < cutoff or scene_id not in newest:
            remove(scene_id, address, now)
            excess_bytes -= size_bytes
            removed += 1

    for folder in Leftover.objects.filter(delete_after__lte=now).values_list("folder", flat=True):
        discard(folder)
    if removed:
        logger.info("Pruned %d scenes", removed)
    return removed


def used_bytes() -> int:
    """Inputs that still wait are left out, or a long queue would push out each scene that it makes."""
    scenes = Scene.objects.aggregate(total=Sum(_BYTES, default=0))["total"]
    return int(scenes + _ended().aggregate(total=Sum("input_bytes", default=0))["total"])


def _ended() -> QuerySet[Job]:
    return Job.objects.filter(state__in=(Job.State.DONE, Job.State.FAILED))


@transaction.atomic
def remove(scene_id: str, address: str, now: datetime) -> None:
    """Take a scene out of the catalogue. Its files follow at the next pruning, so no row outlives them."""
    deleted, _ = Scene.objects.filter(pk=scene_id, address=address).delete()
    if deleted:
        Leftover.note(folder_of(address), now)
        note_change()


@transaction.atomic
def _forget(jobs: QuerySet[Job], now: datetime) -> None:
    for key in jobs.filter(~Q(input_bytes=0)).values_list("key", flat=True):
        Leftover.note(inputs.kept_folder(key), now)
    jobs.delete()


@transaction.atomic
def _release_inputs(job: Job, now: datetime) -> None:
    if _ended().filter(key=job.key).update(input_bytes=0):
        Leftover.note(inputs.kept_folder(job.key), now)
