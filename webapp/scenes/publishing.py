"""Putting a product into the store and the catalogue.

The files go to a folder of their own that nothing points to, and the row is written last, in one
transaction. So a reader sees a whole scene or none, wherever the writer is killed.
"""

import json
import logging
import os
import secrets
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace as changed
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, transaction
from django.utils import timezone

from processing.core.grid import Swath
from processing.products.layers import LAYERS
from processing.products.product import Product
from processing.textfiles import format_time
from webapp import store
from webapp.rasters.stored import FORMAT_VERSION, MANIFEST_NAME, StoredScene, folder_of, scene_id
from webapp.scenes.models import Leftover, Scene
from webapp.scenes.signals import scene_published

logger = logging.getLogger(__name__)

# A folder that is still unpublished after this long has lost its writer.
LONGEST_WRITE = timedelta(hours=1)
# Maps that are open go on reading a replaced revision for this long.
REPLACED_GRACE = timedelta(minutes=15)
MAX_WRITER_THREADS = 4


def publish(
    product: Product,
    is_sample: bool = False,
    replace: bool = False,
    before_commit: Callable[[Scene], None] = lambda scene: None,
) -> Scene:
    """Publish a product. If its scene exists, `replace` makes a new revision; otherwise nothing changes.

    `before_commit` runs inside the transaction, and stops the publication by raising.
    """
    existing = Scene.objects.filter(pk=scene_id(product.identity, is_sample)).first()
    if existing and not replace:
        before_commit(existing)
        return existing

    from processing.raster.regrid import gridded  # the web server has no need of its libraries

    is_swath = isinstance(product.grid, Swath)
    product = gridded(product)
    revision = existing.revision + 1 if existing else 1
    stored = StoredScene.describe(product, revision, secrets.token_hex(4), is_sample)
    stored = stored.with_only(settings.KEPT_LAYERS)
    stored = changed(stored, thinned_out=existing.stored.thinned_out) if existing else stored
    folder = folder_of(stored.address)
    Leftover.note(folder, timezone.now() + LONGEST_WRITE)
    try:
        row = row_for(stored, _write_layers(product, stored), is_swath)
        write_record(row)
        scene = _commit(row, replace, before_commit)
    except BaseException:
        with suppress(OSError, DatabaseError):
            discard(folder)
        raise
    if scene is row:
        announce(scene, product)
    else:
        discard(folder)
    return scene


def announce(scene: Scene, product: Product | None = None) -> None:
    """Tell the listeners. If one fails, the sweep tells them again."""
    errors = [
        answer for _, answer in scene_published.send_robust(Scene, scene=scene, product=product) if answer
    ]
    if not any(isinstance(error, Exception) for error in errors):
        Scene.objects.filter(pk=scene.pk, address=scene.address).update(is_announced=True)


def discard(folder: str) -> None:
    """Delete a leftover folder. One that has been published meanwhile is no leftover, and stays."""
    leftover = Leftover.objects.filter(folder=folder)
    if leftover.exists():
        store.delete_prefix(folder)
        leftover.delete()


def _write_layers(product: Product, stored: StoredScene) -> int:
    from processing.raster.cog import encode_layer  # the web server has no other need of GDAL

    tags = {
        "scene": stored.id,
        "revision": str(stored.revision),
        "time": format_time(stored.time),
        "platform": stored.platform,
        "format_version": str(FORMAT_VERSION),
        "code_version": str(stored.provenance.get("code_version", "")),
        "options": json.dumps(stored.provenance.get("options", {})),
    }

    def write(name: str) -> int:
        content = encode_layer(product.layers, LAYERS[name], stored.grid, tags)
        store.put(stored.key(name), content)
        return len(content)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, MAX_WRITER_THREADS)) as pool:
        return sum(pool.map(write, stored.packing))


def write_record(row: Scene) -> None:
    """What `rimecast repair` needs to make the row again. A thinned scene's analysis cannot be made again."""
    record = {name: getattr(row, name) for name in ("manifest", "size_bytes", "is_swath")}
    if row.analysis:
        known_at = row.known_at and row.known_at.isoformat()
        record |= {"analysis": row.analysis, "analysis_bytes": row.analysis_bytes, "known_at": known_at}
    store.put(f"{folder_of(row.address)}/{MANIFEST_NAME}", json.dumps(record).encode())


def row_from_record(record: dict[str, Any]) -> Scene:
    row = row_for(StoredScene.from_manifest(record["manifest"]), record["size_bytes"], record["is_swath"])
    row.analysis, row.analysis_bytes = record.get("analysis"), record.get("analysis_bytes", 0)
    row.known_at = datetime.fromisoformat(record["known_at"]) if record.get("known_at") else None
    return row


def row_for(stored: StoredScene, size_bytes: int, is_swath: bool) -> Scene:
    return Scene(
        id=stored.id,
        platform=stored.platform,
        instrument=stored.instrument,
        sector=stored.sector,
        time=stored.time.replace(microsecond=0),
        is_sample=stored.is_sample,
        is_swath=is_swath,
        **stored.bounds._asdict(),
        revision=stored.revision,
        address=stored.address,
        manifest=stored.to_manifest(),
        size_bytes=size_bytes,
        is_thinned=stored.is_thinned,
        has_spare_files=stored.is_thinned,
    )


@transaction.atomic
def _commit(row: Scene, replace: bool, before_commit: Callable[[Scene], None]) -> Scene:
    """The row that stands afterwards: ours, or that of a writer who was quicker."""
    Scene.objects.bulk_create([row], ignore_conflicts=True)
    current = Scene.objects.select_for_update().get(pk=row.pk)
    if current.address != row.address:
        if not replace or current.revision >= row.revision:
            before_commit(current)
            return current
        Leftover.note(folder_of(current.address), timezone.now() + REPLACED_GRACE, current.manifest)
        row.known_at = current.known_at
        row.save(force_update=True)
    deleted, _ = Leftover.objects.filter(
        folder=folder_of(row.address), delete_after__gt=timezone.now()
    ).delete()
    if not deleted:
        raise store.StoreError(f"{row.id} took so long to write that its files may have been pruned")
    before_commit(row)
    return row
