"""Weather models in the store, as `models/<valid day>/<valid time>_<source>_<run time>.npz`."""

import re
import threading
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache, cached

from processing.nwp.choice import time_weights
from processing.nwp.fields import MAX_TIME_OFFSET_S, ModelFields
from webapp import store
from webapp.ancillary import model_archive
from webapp.ancillary.objects import place_name, read_or_skip

PREFIX = "models"
CACHE_BYTES = 320 * 2**20  # two times each of GFS and RAP
_STAMP = "%Y%m%dT%H%M%S"
_KEY = re.compile(r".*/(\d{8}T\d{6})_(.+)_(\d{8}T\d{6})\.npz")


class _Stored(NamedTuple):
    source: str  # one model on one grid
    valid_time: datetime
    run: str  # sorts as time does
    entry: store.Entry


def source_name(model: ModelFields) -> str:
    return f"{model.name}-{place_name(model.grid)}"


def key_of(source: str, valid_time: datetime, run_time: datetime) -> str:
    return f"{_folder(valid_time)}/{valid_time:{_STAMP}}_{source}_{run_time:{_STAMP}}.npz"


def keep(model: ModelFields, valid_time: datetime) -> None:
    """Store a model, and drop any earlier forecast of the same time."""
    source, run_time = source_name(model), model.run_time or valid_time
    store.put(key_of(source, valid_time, run_time), model_archive.to_bytes(model))
    runs = [item for item in _listing(_folder(valid_time)) if item[:2] == (source, valid_time)]
    for superseded in sorted(runs)[:-1]:
        store.delete(superseded.entry.key)


def around(time: datetime) -> list[ModelFields]:
    """Of each model and grid, the stored fields just before and after a time, if near enough."""
    reach = timedelta(seconds=MAX_TIME_OFFSET_S)
    sources: dict[str, dict[float, _Stored]] = defaultdict(dict)
    for folder in {_folder(time - reach), _folder(time + reach)}:
        for item in sorted(_listing(folder)):
            sources[item.source][item.valid_time.timestamp()] = item
    chosen = []
    for _, items in sorted(sources.items()):
        valid_s = sorted(items)
        weights = time_weights(valid_s, np.array([time.timestamp()]))
        chosen += [_load(items[valid_s[index]].entry) for index in np.flatnonzero(weights)]
    return [model for model in chosen if model]


def has_any_near(time: datetime) -> bool:
    reach = timedelta(seconds=MAX_TIME_OFFSET_S)
    folders = {_folder(time - reach), _folder(time + reach)}
    return any(abs(item.valid_time - time) <= reach for folder in folders for item in _listing(folder))


def stored_models() -> list[tuple[str, datetime, datetime, store.Entry]]:
    """The source, valid time, run time and file of each."""
    return [
        (item.source, item.valid_time, datetime.strptime(item.run, _STAMP).replace(tzinfo=UTC), item.entry)
        for item in _listing(PREFIX)
    ]


def _folder(time: datetime) -> str:
    return f"{PREFIX}/{time:%Y%m%d}"


def _listing(folder: str) -> list[_Stored]:
    return [
        _Stored(parts[2], datetime.strptime(parts[1], _STAMP).replace(tzinfo=UTC), parts[3], entry)
        for entry in store.listing(folder)
        if (parts := _KEY.fullmatch(entry.key))
    ]


def _size_bytes(model: ModelFields | None) -> int:
    return (
        3 * model.temperature_k.nbytes + sum(field.nbytes for field in model.surface.values()) if model else 1
    )


# An entry carries its size and time of writing, so a file that is ingested again is read again.
@cached(LRUCache(CACHE_BYTES, getsizeof=_size_bytes), lock=threading.Lock())
def _load(entry: store.Entry) -> ModelFields | None:
    return read_or_skip(entry.key, model_archive.from_bytes)
