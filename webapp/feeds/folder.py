"""Take in whatever is put into the watched folder. The files themselves are left as they are."""

import logging
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.db import DatabaseError
from django.utils import timezone

from processing.errors import InputError
from processing.readers.imagery import group_scenes, is_imagery
from webapp.feeds import periods
from webapp.feeds.models import Receipt, storable
from webapp.ingest.files import ingest

logger = logging.getLogger(__name__)

SOURCE = "folder"
# Browsers and transfer programs write under such names, and rename at the end.
UNFINISHED_ENDINGS = (".part", ".partial", ".tmp", ".temp", ".crdownload", ".filepart", "~")
# A file that has not changed for this long is taken to be whole.
SETTLED_AFTER_S = 10
# A late band joins the others of its scan if they are among this many files. Each must be opened to tell.
RECENT_FILES = 256


class Arrival(NamedTuple):
    path: Path
    # Changes with the content, so that a file that is replaced is read again.
    key: str
    changed: datetime

    def has_rested(self, seconds: float) -> bool:
        return (timezone.now() - self.changed).total_seconds() >= seconds


def poll() -> datetime | None:
    """The present time if anything was taken in."""
    present = {file.key: file for file in _arrivals(settings.WATCH_FOLDER)}
    receipts = {receipt.key: receipt for receipt in Receipt.objects.filter(source=SOURCE)}
    for key in receipts.keys() - present.keys():
        receipts.pop(key).delete()
    new = [file for key, file in present.items() if key not in receipts]
    images = {file for file in new if is_imagery(file.path)}
    # Models and reports first, so that the scenes can use them.
    settling_s = min(SETTLED_AFTER_S, settings.BAND_WAIT_SECONDS)
    batches = [[file] for file in new if file not in images and file.has_rested(settling_s)]
    recent = sorted(receipts.values(), key=lambda receipt: receipt.created_at)[-RECENT_FILES:]
    batches += _ready_scenes(images, [present[receipt.key] for receipt in recent])
    accepted = [_ingest(batch) for batch in batches]
    return timezone.now() if any(accepted) else None


def _arrivals(folder: Path | None) -> Iterator[Arrival]:
    if folder is None or not folder.is_dir():
        raise FileNotFoundError(f"{folder}: the watched folder is not there")
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        is_hidden = any(part.startswith(".") for part in name.parts)
        if path.is_file() and not is_hidden and not path.name.lower().endswith(UNFINISHED_ENDINGS):
            with suppress(FileNotFoundError):
                status = path.stat()
                key = storable(f"{name} ({status.st_size} bytes, {status.st_mtime_ns})")
                # A copy can keep its original's time of modification, but not this one.
                yield Arrival(path, key, datetime.fromtimestamp(status.st_ctime, UTC))


def _ready_scenes(new: set[Arrival], earlier: list[Arrival]) -> list[list[Arrival]]:
    """The images whose new files have stopped coming, each with its earlier files.

    Taken alone, a late band would be refused, or would replace the scene with a poorer one.
    """
    ready = {
        file
        for scene in _scenes(list(new))
        if all(file.has_rested(settings.BAND_WAIT_SECONDS) for file in scene)
        for file in scene
    }
    if not ready:
        return []
    scenes = _scenes([*ready, *(file for file in earlier if is_imagery(file.path))])
    return [scene for scene in scenes if ready.intersection(scene)]


def _scenes(files: list[Arrival]) -> list[list[Arrival]]:
    """The files of each image together, newest first. A damaged file stands alone, and spoils no other."""
    sound, damaged = {}, []
    for file in files:
        try:
            group_scenes([file.path])
            sound[file.path] = file
        except InputError:
            damaged.append([file])
    scenes = group_scenes(sound) if sound else []
    return [[sound[path] for path in scene] for scene in reversed(scenes)] + damaged


def _ingest(files: list[Arrival]) -> bool:
    """A failure of the store or the database passes on, and leaves the files for the next poll."""
    error = ""
    try:
        for line in ingest([file.path for file in files], queue=True, every=periods.between_images()):
            logger.info("%s", line)
    except (OSError, DatabaseError) as failure:
        if not isinstance(failure, PermissionError | FileNotFoundError):
            raise
        error = str(failure)
    except Exception as failure:
        error = str(failure) or type(failure).__name__
    if error:
        logger.warning("Refused %s: %s", files[0].path.name, error)
    for file in files:
        Receipt.objects.update_or_create(source=SOURCE, key=file.key, defaults={"error": storable(error)})
    return not error
