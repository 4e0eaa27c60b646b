"""Whether the files of a stored scene are whole."""

import threading
from dataclasses import replace
from datetime import datetime, timedelta

from cachetools import LRUCache

from processing.products.layers import LAYERS
from processing.raster.blocks import blocks_across, level_shapes
from processing.raster.layout import header_bytes, own_levels
from webapp import store
from webapp.rasters.block_cache import load_blocks
from webapp.rasters.stored import StoredScene, folder_of

BLOCKS_PER_READ = 256
BLOCK_TRAILER_BYTES = 4
BUCKET_CLOCK_TOLERANCE = timedelta(minutes=1)

# By a file's key, size and time of writing: its fault, or "" if every block of it can be read.
_read_through: LRUCache[store.Entry, str] = LRUCache(4096)
_one_reader = threading.Lock()


def scene_faults(scene: StoredScene, size_bytes: int, published_at: datetime) -> list[str]:
    """From one listing. A file is read only if the sizes do not add up, or it changed after publication."""
    found = {entry.key: entry for entry in store.listing(folder_of(scene.address))}
    entries = {name: found.get(scene.key(name)) for name in scene.packing}
    adds_up = sum(entry.size_bytes for entry in entries.values() if entry) == size_bytes
    written_by = published_at if store.is_local() else published_at + BUCKET_CLOCK_TOLERANCE
    faults = []
    for name, entry in entries.items():
        if entry is None:
            faults.append(f"{name}.tif is missing")
        elif name in LAYERS and not (adds_up and entry.modified <= written_by):
            faults.append(_cut_short(scene, name, entry) or _unreadable(scene, name, entry))
    return [fault for fault in faults if fault]


def whole_size(scene: StoredScene, name: str) -> int:
    """The size of a file that is fit to hand out. Raises UnusableObjectError for one that is not."""
    entry = store.entry(scene.key(name))
    # A bucket checks what it holds, and a reader of one range must not wait while we fetch it all.
    if fault := _cut_short(scene, name, entry) or (store.is_local() and _unreadable(scene, name, entry)):
        raise store.UnusableObjectError(f"{scene.id}: {fault}. Restore the file, or reprocess the scene.")
    return entry.size_bytes


def _cut_short(scene: StoredScene, name: str, entry: store.Entry) -> str:
    if entry in _read_through:
        return ""
    if not entry.size_bytes:
        return f"{name}.tif is empty"
    head = store.get_head(entry.key, header_bytes(scene.grid.shape))
    levels = own_levels(head, replace(LAYERS[name], dtype=scene.packing[name][0]), scene.grid, scene.id)
    if not levels:  # its head is damaged, or another program has rewritten it
        return _unreadable(scene, name, entry)
    end = max(int((level.starts + level.lengths).max()) for level in levels) + BLOCK_TRAILER_BYTES
    return f"{name}.tif is cut short" if entry.size_bytes < end else ""


def _unreadable(scene: StoredScene, name: str, entry: store.Entry) -> str:
    with _one_reader:
        if entry not in _read_through:
            _read_through[entry] = "" if _can_be_read(scene, name) else f"{name}.tif is damaged"
        return _read_through[entry]


def _can_be_read(scene: StoredScene, name: str) -> bool:
    try:
        for level, (rows, columns) in enumerate(level_shapes(scene.grid.shape)):
            numbers = list(range(blocks_across(rows) * blocks_across(columns)))
            for first in numbers[::BLOCKS_PER_READ]:
                load_blocks(scene, name, level, numbers[first : first + BLOCKS_PER_READ])
    except store.UnusableObjectError:
        return False
    return True
