"""Rebuilding the catalogue from the store, after the database has been lost or put back to an older state."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone

from processing.core.region import box_text_of
from webapp import store
from webapp.api.times import parse_time
from webapp.ingest import jobs
from webapp.ingest.cog_manifest import manifest_from_cogs
from webapp.rasters.integrity import whole_size
from webapp.rasters.stored import ID_PATTERN, MANIFEST_NAME, folder_of, stored_record
from webapp.scenes import catalogue, inputs
from webapp.scenes.models import Job, Leftover, Scene
from webapp.scenes.publishing import row_for, row_from_record

_LAYER_KEY = re.compile(rf"scenes/({ID_PATTERN})/(\d+)-([0-9a-f]{{8}})/[^/]+")
_INPUT_KEY = re.compile(rf"inputs/({ID_PATTERN})/[^/]+")


def rebuild_catalogue() -> Iterator[str]:
    """Enter the scenes and kept inputs that the database lacks, yielding a line for each."""
    revisions: dict[tuple[str, int, str], list[store.Entry]] = defaultdict(list)
    for entry in store.listing("scenes"):
        if found := _LAYER_KEY.fullmatch(entry.key):
            revisions[found[1], int(found[2]), found[3]].append(entry)
    ranked = sorted(revisions, key=lambda one: _rank(one[0], one[1], revisions[one]))
    folders = {"{}~{}-{}".format(*one): revisions[one] for one in ranked}
    unknown = [address for address in folders if not _is_known(address.partition("~")[0], address)]
    thinned_out = {gone for address in unknown for gone in _thinned_out_by(address)}
    for address in unknown:
        scene_id = address.partition("~")[0]
        if address in thinned_out:
            Leftover.note(folder_of(address), timezone.now())
            yield f"{scene_id}: left out, as it was being thinned out"
        elif not _is_known(scene_id, address):
            yield _enter(scene_id, address, folders[address])
    yield from _enter_inputs()


def _thinned_out_by(address: str) -> list[str]:
    with suppress(ValueError, KeyError, TypeError):  # entering it will name the fault
        if record := stored_record(address):
            return list(record["manifest"].get("thinned_out", ()))
    return []


def _rank(scene_id: str, revision: int, entries: list[store.Entry]) -> tuple[str, float, int]:
    """Oldest image first, as pruning goes. Then the last revision that its writer finished."""
    is_finished = any(entry.key.endswith(MANIFEST_NAME) for entry in entries)
    return scene_id.rpartition("-")[2], -math.inf if is_finished else -len(entries), -revision


def _is_known(scene_id: str, address: str) -> bool:
    # A folder passes from one table to the other and back, so it is sought in the order of its life.
    leftover = Leftover.objects.filter(folder=folder_of(address))
    return (
        leftover.exists() or Scene.objects.filter(pk=scene_id, address=address).exists() or leftover.exists()
    )


def _enter(scene_id: str, address: str, entries: list[store.Entry]) -> str:
    known = Scene.objects.filter(pk=scene_id).first()
    # A database that was put back may name a revision whose files have since been replaced.
    if known and any(store.listing(folder_of(known.address))):
        return _leave(address, "another revision stands")
    try:
        row, source = _row(address, entries)
    except (ValueError, KeyError, TypeError, FileNotFoundError) as error:
        return _leave(address, str(error))
    row.save()
    return f"{scene_id}: revision {row.revision} entered from {source}"


def _row(address: str, entries: list[store.Entry]) -> tuple[Scene, str]:
    if record := stored_record(address):
        return row_from_record(record), "its manifest"
    stored = manifest_from_cogs(address, [entry.key for entry in entries if entry.key.endswith(".tif")])
    size_bytes = 0
    for name in stored.layers:
        # With a damaged file left out, the sizes do not add up, which is how the checks notice it.
        with suppress(FileNotFoundError, store.UnusableObjectError):
            size_bytes += whole_size(stored, name)
    return row_for(stored, size_bytes, not stored.grid.is_geostationary), "its COGs"


def _leave(address: str, reason: str) -> str:
    Leftover.note(folder_of(address), timezone.now() + timedelta(days=settings.RETENTION_DAYS))
    return f"{address}: left out ({reason}); its files will be pruned in {settings.RETENTION_DAYS:g} days"


def _enter_inputs() -> Iterator[str]:
    kept: dict[str, list[store.Entry]] = defaultdict(list)
    for entry in store.listing("inputs"):
        if found := _INPUT_KEY.fullmatch(entry.key):
            kept[found[1]].append(entry)
    for key, entries in sorted(kept.items()):
        if Leftover.objects.filter(folder=inputs.kept_folder(key)).exists():
            continue
        if catalogue.thinned_in_favour_of(key):
            Leftover.note(inputs.kept_folder(key), timezone.now())
            continue
        is_done = Scene.objects.filter(pk=key).exists()
        done: dict[str, Any] = {"state": Job.State.DONE, "scene_id": key, "finished_at": timezone.now()}
        is_new = jobs.submit(
            key,
            parse_time(key.rpartition("-")[2]),
            sorted(f"store:{entry.key}" for entry in entries),
            input_bytes=sum(entry.size_bytes for entry in entries),
            region=_region_of(key),
            **(done if is_done else {}),
        )
        if is_new:
            yield f"{key}: its kept inputs are {'recorded' if is_done else 'queued'}"


def _region_of(scene_id: str) -> str:
    """That which its scene was cut to. Inputs that have no scene yet take the present one."""
    scene = Scene.objects.filter(pk=scene_id).first()
    return str(scene.stored.provenance.get("region", "")) if scene else box_text_of(settings.REGION)
