"""Makes and stores each image's analysis and motion. They lie in the scene's folder, and go with it."""

import fcntl
import logging
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings

from processing.core.arrays import Array
from processing.outlook.analysis.building import analyse
from processing.outlook.analysis.fields import METHOD_VERSION, ReadLayer
from processing.outlook.analysis.motion import (
    MAX_AGE_MIN,
    MIN_AGE_MIN,
    WANTED_AGES_MIN,
    EarlierImage,
    shared_windows,
)
from processing.products.product import Product
from webapp import store
from webapp.rasters import sampling
from webapp.rasters.changes import note_change
from webapp.rasters.cubes import cube_fault
from webapp.rasters.stored import StoredScene, folder_of
from webapp.scenes.models import Scene

logger = logging.getLogger(__name__)


def analyse_published(scene: Scene, product: Product | None = None) -> None:
    """A new image, and any later ones that could have been made with it."""
    note_change()
    later = Scene.objects.filter(
        platform=scene.platform, time__gt=scene.time, time__lte=scene.time + timedelta(minutes=MAX_AGE_MIN)
    )
    analysis_of(scene.address, product=product)
    for address in list(later.order_by("time").values_list("address", flat=True)):
        analysis_of(address)


def analysis_of(
    address: str, unreadable: str | None = None, product: Product | None = None
) -> dict[str, Any] | None:
    """The keys of a revision's analysis, made now if it is missing, out of date or the `unreadable` one."""
    with _one_at_a_time():
        scene = Scene.objects.filter(pk=address.partition("~")[0], address=address).first()
        if scene is None:
            return None
        if scene.is_thinned:  # the layers that it was made from are gone
            return dict(scene.analysis or {})
        earlier, old = _earlier_scenes(scene), scene.analysis or {}
        addresses = [other.address for other in earlier]
        # Losing an earlier image to pruning is no reason to change an answer.
        is_current = old.get("method") == METHOD_VERSION and set(addresses) <= set(old["earlier"])
        if not is_current or old["key"] == unreadable:
            _store(scene, earlier, partial(_read, scene.stored, product=product))
        return dict(scene.analysis or {})


def ensure_analysis(address: str, is_thorough: bool = False) -> Scene | None:
    """A revision's row, with an analysis that can be read. One that is good is never made again."""
    rows = Scene.objects.filter(pk=address.partition("~")[0], address=address)
    if (scene := rows.first()) is None or scene.is_thinned:
        return scene
    keys = scene.analysis or {}
    if keys.get("method") == METHOD_VERSION and not any(
        cube_fault(key, is_thorough) for key in scene.analysis_keys
    ):
        return scene
    analysis_of(address, keys.get("key"))
    return rows.first()


def _store(scene: Scene, earlier: list[Scene], read: ReadLayer) -> None:
    stored, old = scene.stored, scene.analysis or {}
    images = [
        EarlierImage(_age_min(scene, other), other.stored.grid, partial(_read, other.stored))
        for other in earlier
    ]
    analyse_with = partial(analyse, stored.grid, stored.time.timestamp(), read)
    try:
        cubes = analyse_with(images)
    except OSError as error:
        if not images:
            raise
        logger.warning("%s: trying without its motion, as an image cannot be read: %s", scene.id, error)
        cubes = analyse_with([])
    stem = f"{folder_of(scene.address)}/outlook-{secrets.token_hex(4)}"
    keys = {"key": f"{stem}.cube", "motion_key": f"{stem}-motion.cube" if cubes[1] else None}
    for key, content in zip(keys.values(), cubes, strict=True):
        if key and content:
            store.put(key, content)
    scene.analysis = {"method": METHOD_VERSION, "earlier": [other.address for other in earlier], **keys}
    size_bytes = sum(len(content or b"") for content in cubes)
    is_kept = Scene.objects.filter(pk=scene.pk, address=scene.address, is_thinned=False).update(
        analysis=scene.analysis, analysis_bytes=size_bytes
    )
    note_change()
    for name in keys:
        if spare := (old if is_kept else keys).get(name):
            store.delete(spare)


def _earlier_scenes(scene: Scene) -> list[Scene]:
    """Those nearest the wanted ages, newest first. None became known later, or the past could change."""
    start, end = (scene.time - timedelta(minutes=age) for age in (MAX_AGE_MIN, MIN_AGE_MIN))
    rows = Scene.objects.filter(
        platform=scene.platform,
        is_sample=scene.is_sample,
        is_swath=False,
        is_thinned=False,
        time__range=(start, end),
    )
    grid = scene.stored.grid
    usable = [
        other
        for other in rows.order_by("-time", "id")
        if (other.known_at or other.time) <= (scene.known_at or scene.time)
        and shared_windows(grid, other.stored.grid)
    ]
    # Another sector's images serve only if the scene's own has none.
    usable = [other for other in usable if other.sector == scene.sector] or usable
    if scene.is_swath or not usable:
        return []
    nearest = (min(usable, key=lambda other: abs(_age_min(scene, other) - age)) for age in WANTED_AGES_MIN)
    return list(dict.fromkeys(nearest))


def _age_min(scene: Scene, other: Scene) -> float:
    return (scene.time - other.time).total_seconds() / 60


def _read(scene: StoredScene, name: str, rows: slice, product: Product | None = None) -> Array:
    """Layers that are still in memory are read in half the time."""
    if product and name in product.layers:
        return product.rows(name, rows)
    return sampling.window(scene, name, rows, slice(0, scene.grid.columns))


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """A map asks for many tiles at once, and each would make the same missing analysis."""
    with (settings.HOME / "analysis.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
