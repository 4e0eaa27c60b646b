"""Decoded blocks of stored layers, held in memory up to the RASTER_CACHE_MB setting."""

from dataclasses import replace
from functools import cache

from django.conf import settings

from processing.arrays import Array
from processing.layers import LAYERS
from processing.raster.blocks import Level, decode_block, header_bytes, read_levels
from processing.raster.cache import ByteCache
from webapp import store
from webapp.scenes.stored import PACKING_FIELDS, StoredScene, current_packing

# How the setting is shared out. Tile indexes take the rest.
BLOCK_SHARE = 0.65
DIRECTORY_SHARE = 0.05
TILE_INDEX_SHARE = 0.30


def share_bytes(share: float) -> int:
    return int(settings.RASTER_CACHE_MB * 2**20 * share)


def read_blocks(scene: StoredScene, name: str, level: int, numbers: list[int]) -> list[Array]:
    blocks = _blocks().get_many([(scene.address, name, level, number) for number in numbers])
    absent = [number for number, block in zip(numbers, blocks, strict=True) if block is None]
    loaded = dict(zip(absent, load_blocks(scene, name, level, absent), strict=True)) if absent else {}
    for number, block in loaded.items():
        _blocks().put((scene.address, name, level, number), block)
    return [loaded[number] if block is None else block for number, block in zip(numbers, blocks, strict=True)]


def load_blocks(scene: StoredScene, name: str, level: int, numbers: list[int]) -> list[Array]:
    """Blocks straight from the store, packed as this version's layer table says."""
    key, packing = scene.key(name), scene.packing[name]
    try:
        places = _directories().get_or_make(
            key, lambda: read_levels(store.get_head(key, header_bytes(scene.grid.shape)))
        )[level]
        starts = places.starts[numbers]
        parts = store.get_ranges(key, starts.tolist(), (starts + places.lengths[numbers]).tolist())
        blocks = [decode_block(part, packing[0]) for part in parts]
    except (ValueError, IndexError) as error:
        raise store.StoreError(f"{key} is damaged, so the scene needs reprocessing: {error}") from error
    if packing != current_packing(name):
        as_written = replace(LAYERS[name], **dict(zip(PACKING_FIELDS, packing, strict=True)))
        blocks = [LAYERS[name].pack(as_written.unpack(block)) for block in blocks]
    return blocks


@cache
def _blocks() -> ByteCache[Array]:
    return ByteCache(share_bytes(BLOCK_SHARE), lambda block: block.nbytes)


@cache
def _directories() -> ByteCache[list[Level]]:
    return ByteCache(
        share_bytes(DIRECTORY_SHARE), lambda levels: sum(512 + 2 * level.starts.nbytes for level in levels)
    )
