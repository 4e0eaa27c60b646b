"""Pruning scenes by age and by disk budget. Reports and matches are not touched."""

import logging
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet, Sum

from webapp.rasters.changes import note_change
from webapp.rasters.stored import folder_of
from webapp.scenes import catalogue, inputs
from webapp.scenes.models import Job, Leftover, Scene
from webapp.scenes.publishing import discard

logger = logging.getLogger(__name__)

BYTES_PER_GB = 10**9


class PrunableScene(NamedTuple):
    id: str
    address: str
    published_at: datetime
    size_bytes: int
    analysis_bytes: int


def prune(now: datetime, before_removing: Callable[[], object] = lambda: None) -> int:
    """Remove what is too old, then the oldest until the rest fits. Returns how many scenes went.

    Only layers and inputs count, as in 0.1.0, so that an upgrade costs no scene.
    """
    removed = prune_by_age(now, before_removing)
    excess_bytes = used_bytes() - settings.DISK_BUDGET_GB * BYTES_PER_GB
    excess_bytes -= shed_inputs(excess_bytes, now)
    for scene in oldest_first() if excess_bytes > 0 else ():
        before_removing()
        remove(scene.id, scene.address, now)
        removed += 1
        if (excess_bytes := excess_bytes - scene.size_bytes) <= 0:
            break
    discard_leftovers(now)
    if removed:
        logger.info("Pruned %d scenes", removed)
    return removed


def prune_by_age(now: datetime, before_removing: Callable[[], object]) -> int:
    """Age counts from publication, so that a case study from years ago is kept as long as live data."""
    cutoff = now - timedelta(days=settings.RETENTION_DAYS)
    _forget(Job.objects.filter(created_at__lt=cutoff, is_sample=False).exclude(state=Job.State.RUNNING), now)
    old = list(Scene.objects.filter(is_sample=False, published_at__lt=cutoff).values_list("pk", "address"))
    for scene_id, address in old:
        before_removing()
        remove(scene_id, address, now)
    return len(old)


def oldest_first() -> Iterator[PrunableScene]:
    """All that the budget may take: not what the map showed last. A scene from the future is not that."""
    last_time = catalogue.last_image_time()
    shown = catalogue.at(last_time).scenes if last_time else ()
    newest = [scene.id for scene in shown if scene.time == shown[0].time]
    rows = Scene.objects.filter(is_sample=False).exclude(pk__in=newest).order_by("published_at")
    return map(PrunableScene._make, rows.values_list(*PrunableScene._fields))


def shed_inputs(excess_bytes: float, now: datetime) -> int:
    """Inputs serve only reprocessing, so they go before any scene does. Returns the bytes freed."""
    freed_bytes = 0
    for job in _ended().filter(input_bytes__gt=0).order_by("created_at") if excess_bytes > 0 else ():
        release_inputs(job, now)
        if (freed_bytes := freed_bytes + job.input_bytes) >= excess_bytes:
            break
    return freed_bytes


def discard_leftovers(now: datetime) -> None:
    for folder in Leftover.objects.filter(delete_after__lte=now).values_list("folder", flat=True):
        discard(folder)


def used_bytes() -> int:
    """Inputs that still wait are left out, or a long queue would push out each scene that it makes."""
    scenes = Scene.objects.aggregate(total=Sum("size_bytes", default=0))["total"]
    return int(scenes + _ended().aggregate(total=Sum("input_bytes", default=0))["total"])


def analysis_bytes() -> int:
    return int(Scene.objects.aggregate(total=Sum("analysis_bytes", default=0))["total"])


def _ended() -> QuerySet[Job]:
    return Job.objects.filter(state__in=(Job.State.DONE, Job.State.FAILED, Job.State.SKIPPED))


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
def release_inputs(job: Job, now: datetime) -> None:
    if _ended().filter(key=job.key).update(input_bytes=0):
        Leftover.note(inputs.kept_folder(job.key), now)
