"""From an address to the scenes that it means.

An address is a scene's id, `latest`, a time, or pinned: revisions' own addresses joined by commas.
Every query here walks an index over a bounded period, so none slows as the catalogue grows.
"""

import re
import threading
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from itertools import starmap
from typing import Any

from cachetools import TTLCache, cached
from django.conf import settings
from django.db import connection
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from processing.errors import InputError
from processing.raster.extent import Box
from webapp.api.not_found import NotFoundError
from webapp.api.times import parse_time
from webapp.rasters.mosaic import EMPTY_ADDRESS, Mosaic
from webapp.rasters.stored import ID_PATTERN, StoredScene, folder_of
from webapp.scenes.models import Leftover, Scene

LATEST = "latest"
MAX_SCENES_PER_MOSAIC = 32
FRAME_STEP = timedelta(minutes=5)
# Clocks differ a little. An image from further in the future has a wrong date, and is never the latest.
CLOCK_TOLERANCE = timedelta(minutes=10)

# A pinned address learns of thinning within this time. Until then, a missing file tells.
PINNED_RECHECK_S = 2
THINNING_PERIOD = timedelta(minutes=30)

_Held = tuple[str, bool]  # a revision's address, and whether it is thinned
# Conditions in SQL.
_REAL, _SAMPLE = "NOT is_sample", "is_sample"
_ID = re.compile(ID_PATTERN)
_PINNED = re.compile(ID_PATTERN + r"~\d{1,9}-[0-9a-f]{8}")


def resolve(address: str) -> Mosaic:
    """`latest`, or a time with no image, gives an empty mosaic. Anything else unknown is not found."""
    if address == LATEST:
        return latest()
    if address == EMPTY_ADDRESS:
        return Mosaic.of()
    if is_pinned(address):
        parts = address.split(",")
        if len(parts) > MAX_SCENES_PER_MOSAIC:
            raise InputError(f"An address names at most {MAX_SCENES_PER_MOSAIC} scenes.")
        return Mosaic.of(*(_pinned(part) for part in set(parts)))
    if _ID.fullmatch(address):
        if found := _select("address, is_thinned", "id = %s", address):
            return Mosaic.of(_revision(*found[0]))
        _refuse_thinned_out(address)
    elif re.match(r"\d{4}", address):
        return at(parse_time(address))
    raise NotFoundError(f"There is no scene {address[:150]!r}. Give a scene's id, a time, or latest.")


def resolve_one(address: str) -> StoredScene:
    """For files, which lie on one satellite's grid."""
    scenes = resolve(address).scenes
    if not scenes:
        raise NotFoundError(f"There is no image at {address}.")
    if len(scenes) > 1:
        names = ", ".join(scene.id for scene in scenes)
        raise InputError(f"This is a mosaic, and a file holds one scene. Ask for one of {names}.")
    return scenes[0]


def row(scene_id: str) -> Scene:
    if scene := Scene.objects.filter(pk=scene_id).first():
        return scene
    _refuse_thinned_out(scene_id)
    raise NotFoundError(f"There is no scene {scene_id[:150]!r}.")


def thinned_in_favour_of(scene_id: str) -> str | None:
    """The id of the image that stays, if this one was thinned out and has not been ingested again."""
    try:
        time = datetime.strptime(scene_id.rpartition("-")[2], "%Y%m%dT%H%M%S%z")
        rows = scenes_between(time - THINNING_PERIOD, time + THINNING_PERIOD)
    except (ValueError, OverflowError):
        return None
    for kept, gone in rows.filter(manifest__has_key="thinned_out").values_list("pk", "manifest__thinned_out"):
        if any(address.partition("~")[0] == scene_id for address in gone):
            return None if Scene.objects.filter(pk=scene_id).exists() else kept
    return None


def _refuse_thinned_out(scene_id: str) -> None:
    if kept := thinned_in_favour_of(scene_id):
        raise NotFoundError(f"{scene_id} has been thinned out. The image kept of that half hour is {kept}.")


def is_pinned(address: str) -> bool:
    return all(_PINNED.fullmatch(part) for part in address.split(","))


def latest() -> Mosaic:
    """The newest image of each source, leaving out those that are too old.

    A live server measures age by the clock. An archive has no present, so there it is measured from
    the newest image, and the API calls the result stale. The sample stands in only for an empty archive.
    """
    now = timezone.now()
    if settings.LIVE:
        return _mosaic(_REAL, now - _max_age(), now + CLOCK_TOLERANCE)
    for scenes in (_REAL, _SAMPLE):
        if newest := _newest_time(scenes, now + CLOCK_TOLERANCE):
            return _mosaic(scenes, newest - _max_age(), newest)
    return Mosaic.of()


def at(time: datetime) -> Mosaic:
    """The map as it stood at the end of that minute, or at that second if the time has seconds."""
    end = time if time.second else time + timedelta(seconds=59)
    for scenes in (_REAL, _SAMPLE):
        if (mosaic := _mosaic(scenes, time - _max_age(), end)).scenes:
            return mosaic
    return Mosaic.of()


def last_image_time() -> datetime | None:
    return _newest_time(_REAL, timezone.now() + CLOCK_TOLERANCE)


def shows_sample() -> bool:
    """Whether lists through time hold the sample. They hold it or real images, never both."""
    return not settings.LIVE and last_image_time() is None


def frames(start: datetime | None, end: datetime | None) -> Iterator[tuple[datetime, Mosaic]]:
    """A mosaic and its time for every five minutes that hold an image, newest first."""
    end = end or timezone.now() + CLOCK_TOLERANCE
    scenes = _SAMPLE if shows_sample() else _REAL
    while (newest := _newest_time(scenes, end)) and (start is None or newest >= start):
        yield newest, _mosaic(scenes, newest - _max_age(), newest)
        end = _step_before(newest)


def _step_before(time: datetime) -> datetime:
    """The last second of the frame before the one that holds this time."""
    return time - timedelta(seconds=time.timestamp() % FRAME_STEP.total_seconds() + 1)


def scenes_between(
    start: datetime | None, end: datetime | None, bbox: tuple[float, float, float, float] | None = None
) -> QuerySet[Scene]:
    """Newest first. Both ends are included."""
    scenes = Scene.objects.order_by("-time", "-id")
    if start:
        scenes = scenes.filter(time__gte=start)
    if end:
        scenes = scenes.filter(time__lte=end)
    return scenes.filter(_meeting(Box(*bbox))) if bbox else scenes


def _meeting(box: Box) -> Q:
    starts_in_time, ends_late_enough = Q(west__lte=box.east), Q(east__gte=box.west)
    crosses = Q(west__gt=F("east"))
    if box.west > box.east:
        in_longitude = crosses | starts_in_time | ends_late_enough
    else:
        in_longitude = (starts_in_time & ends_late_enough) | (crosses & (starts_in_time | ends_late_enough))
    return Q(south__lte=box.north, north__gte=box.south) & in_longitude


def _max_age() -> timedelta:
    return timedelta(minutes=settings.MAX_IMAGE_AGE_MINUTES)


def _newest_time(scenes: str, end: datetime) -> datetime | None:
    found = _select("time", f"{scenes} AND time <= %s ORDER BY time DESC LIMIT 1", end)
    return found[0][0].replace(tzinfo=UTC) if found else None


def _mosaic(scenes: str, start: datetime, end: datetime) -> Mosaic:
    condition = f"{scenes} AND time BETWEEN %s AND %s ORDER BY time DESC, id DESC"
    rows = _select("address, is_thinned, platform, sector, is_swath, time", condition, start, end)
    sectors: dict[tuple[str, str], dict[datetime, list[_Held]]] = {}
    swaths = []  # each covers new ground, so none replaces another
    for address, is_thinned, platform, sector, is_swath, time in rows:
        if is_swath:
            swaths.append((address, is_thinned))
        else:
            sectors.setdefault((platform, sector), {}).setdefault(time, []).append((address, is_thinned))
    shown = [held for scans in sectors.values() for held in _newest_scan(list(scans.values()))]
    return Mosaic.of(*starmap(_revision, [*shown, *swaths][:MAX_SCENES_PER_MOSAIC]))


def _newest_scan(scans: list[list[_Held]]) -> list[_Held]:
    """Every cut of a sector's newest scan. A stray band does not push out a fuller image."""
    return next((cuts for cuts in scans if not all(_revision(*cut).is_lone_band for cut in cuts)), scans[0])


def _select(columns: str, condition: str, *values: str | datetime) -> list[tuple[Any, ...]]:
    """Plain SQL, because building these queries through the ORM takes longer than drawing a tile."""
    adapt = connection.ops.adapt_datetimefield_value
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {columns} FROM {Scene._meta.db_table} WHERE {condition}",
            [adapt(value) if isinstance(value, datetime) else value for value in values],
        )
        return list(cursor.fetchall())


@cached(TTLCache(512, PINNED_RECHECK_S), lock=threading.Lock())
def _pinned(address: str) -> StoredScene:
    """So that a pinned tile seldom needs a query."""
    found = _select("is_thinned", "id = %s AND address = %s", address.partition("~")[0], address)
    if not found:
        _refuse_thinned_out(address.partition("~")[0])
    return _revision(address, bool(found and found[0][0]))


def forget_pinned() -> None:
    _pinned.cache_clear()


@lru_cache(maxsize=512)
def _revision(address: str, is_thinned: bool) -> StoredScene:
    """Only thinning changes a revision."""
    current = Scene.objects.filter(pk=address.partition("~")[0], address=address)
    replaced = Leftover.objects.filter(folder=folder_of(address))
    for rows in (current, replaced):
        if manifest := rows.values_list("manifest", flat=True).first():
            return StoredScene.from_manifest(manifest)
    raise NotFoundError(f"{address} has been replaced or pruned.")
