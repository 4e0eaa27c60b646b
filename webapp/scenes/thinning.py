"""Thinning half an hour of one sector: one image stays, with fewer layers, and the others go.

The image that stays records the whole decision in its manifest file, in one write. The catalogue follows in
one transaction, and only then is anything deleted. So wherever the work is killed, the catalogue and one that
is rebuilt from the store name only files that exist, and `finish` can do the rest.
"""

from collections.abc import Collection
from dataclasses import replace
from datetime import UTC, datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from webapp import store
from webapp.rasters.changes import note_change
from webapp.rasters.kept_layers import THINNED_LAYERS
from webapp.rasters.stored import folder_of, stored_record
from webapp.scenes import retention
from webapp.scenes.catalogue import THINNING_PERIOD, forget_pinned
from webapp.scenes.models import Job, Scene
from webapp.scenes.publishing import row_from_record, write_record


def period_start(time: datetime) -> datetime:
    period_s = THINNING_PERIOD.total_seconds()
    return datetime.fromtimestamp(time.timestamp() // period_s * period_s, UTC)


def in_period_of(time: datetime) -> QuerySet[Scene]:
    start = period_start(time)
    return Scene.objects.filter(time__gte=start, time__lt=start + THINNING_PERIOD, is_sample=False)


def layer_bytes(scene: Scene, names: Collection[str]) -> int:
    keys = set(map(scene.stored.key, names))
    return sum(entry.size_bytes for entry in store.listing(folder_of(scene.address)) if entry.key in keys)


def thin(scene: Scene, others: Collection[Scene]) -> bool:
    """The scene must be whole and analysed. False if it was replaced, pruned or analysed anew meanwhile."""
    stored = scene.stored.with_only(THINNED_LAYERS)
    gone = sorted({*stored.thinned_out, *(other.address for other in others)})
    scene.manifest = replace(stored, is_thinned=True, thinned_out=gone).to_manifest()
    scene.size_bytes = layer_bytes(scene, stored.packing)
    if not _unchanged(scene).exists():
        return False
    write_record(scene)
    return _enter(scene)


def catch_up(time: datetime) -> None:
    """Bring a half hour up to date with the store, as after an older backup of the database was restored."""
    for scene in in_period_of(time):
        record = stored_record(scene.address)
        if not record or not record["manifest"].get("is_thinned") or record["manifest"] == scene.manifest:
            continue
        row = row_from_record(record)
        if all(map(store.exists, row.analysis_keys)):
            rows = Scene.objects.filter(pk=row.pk, address=row.address)
            rows.update(analysis=row.analysis, analysis_bytes=row.analysis_bytes)
            _enter(row)


def finish() -> None:
    """Delete what thinning has given up, in this run or in one that was killed."""
    for scene in Scene.objects.filter(has_spare_files=True):
        stored = scene.stored
        for name in stored.not_kept:
            store.delete(stored.key(name))
        Scene.objects.filter(pk=scene.pk, address=scene.address).update(has_spare_files=False)
    retention.discard_leftovers(timezone.now())


def _unchanged(scene: Scene) -> QuerySet[Scene]:
    return Scene.objects.filter(
        pk=scene.pk, address=scene.address, analysis__key=(scene.analysis or {}).get("key", "")
    )


@transaction.atomic
def _enter(scene: Scene) -> bool:
    thinned = {"manifest": scene.manifest, "size_bytes": scene.size_bytes}
    if not _unchanged(scene).update(**thinned, is_thinned=True, has_spare_files=True):
        return False
    now, gone = timezone.now(), {address.partition("~")[0]: address for address in scene.stored.thinned_out}
    for scene_id, address in gone.items():
        retention.remove(scene_id, address, now)
    # Queued inputs are several times the size of what stays.
    for job in Job.objects.filter(scene_id__in=[scene.pk, *gone], input_bytes__gt=0):
        retention.release_inputs(job, now)
    note_change()
    forget_pinned()
    return True
