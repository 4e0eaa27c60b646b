"""Microwave footprints in the store, split by the hour, as `microwave/<hour>/<digest>.npz`."""

import hashlib
from datetime import UTC, datetime

import numpy as np

from processing.core.archives import read_archive, write_archive
from processing.observations.microwave import MAX_TIME_APART_S, Microwave
from webapp import store
from webapp.ancillary.objects import read_or_skip

PREFIX = "microwave"
FORMAT_VERSION = 1
_HOUR_S = 3600
_FIELDS = tuple(Microwave.__dataclass_fields__)


def keep(microwave: Microwave) -> None:
    """The same footprints ingested again replace themselves."""
    hours = microwave.time_s // _HOUR_S
    for hour in np.unique(hours):
        part = {name: getattr(microwave, name)[hours == hour] for name in _FIELDS}
        digest = hashlib.sha256(b"".join(part[name].tobytes() for name in ("lat", "lon", "time_s")))
        store.put(
            f"{_folder(int(hour))}/{digest.hexdigest()[:16]}.npz", write_archive(FORMAT_VERSION, {}, part)
        )


def between(start: datetime, end: datetime) -> Microwave | None:
    """The footprints of every hour that can match an image of this period."""
    first = int((start.timestamp() - MAX_TIME_APART_S) // _HOUR_S)
    last = int((end.timestamp() + MAX_TIME_APART_S) // _HOUR_S)
    keys = sorted(entry.key for hour in range(first, last + 1) for entry in store.listing(_folder(hour)))
    parts = [part for key in keys if (part := read_or_skip(key, _decode))]
    return Microwave.joined(parts) if parts else None


def _folder(hour: int) -> str:
    return f"{PREFIX}/{datetime.fromtimestamp(hour * _HOUR_S, UTC):%Y%m%dT%H}"


def _decode(content: bytes) -> Microwave:
    return Microwave(**read_archive(content, FORMAT_VERSION)[1])
