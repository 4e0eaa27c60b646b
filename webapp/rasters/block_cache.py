"""Decoded blocks of stored layers, held in memory up to the RASTER_CACHE_MB setting."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from django.conf import settings

from processing.core.arrays import Array
from processing.products.layers import LAYERS
from processing.raster.blocks import Level, decode_block, decode_pixel, header_bytes, read_levels
from processing.raster.cache import ByteCache
from webapp import store
from webapp.rasters.stored import PACKING_FIELDS, StoredScene, current_packing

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
    """Blocks straight from the store."""
    return _load(scene, name, level, numbers, decode_block)


def load_pixel(scene: StoredScene, name: str, number: int, offset: int) -> Array:
    """A point has one pixel in a block of every layer. Keeping those blocks would push out the map's."""
    return _load(scene, name, 0, [number], partial(decode_pixel, offset=offset))[0]


def _load(
    scene: StoredScene, name: str, level: int, numbers: list[int], decode: Callable[[bytes, str, int], Array]
) -> list[Array]:
    """Packed as this version's layer table says."""
    key, packing, layer = scene.key(name), scene.packing[name], LAYERS[name]
    try:
        places = _directories().get_or_make(
            key, lambda: read_levels(store.get_head(key, header_bytes(scene.grid.shape)))
        )[level]
        starts = [int(places.starts[number]) for number in numbers]
        ends = [start + int(places.lengths[number]) for start, number in zip(starts, numbers, strict=True)]
        bands = 3 if layer.kind == "image" else 1
        decoded = [decode(part, packing[0], bands) for part in store.get_ranges(key, starts, ends)]
    except (ValueError, IndexError) as error:
        raise store.StoreError(f"{key} is damaged, so the scene needs reprocessing: {error}") from error
    if packing != current_packing(name):
        as_written = replace(layer, **dict(zip(PACKING_FIELDS, packing, strict=True)))
        decoded = [layer.pack(as_written.unpack(values)) for values in decoded]
    return decoded


@cache
def _blocks() -> ByteCache[Array]:
    return ByteCache(share_bytes(BLOCK_SHARE), lambda block: block.nbytes)


@cache
def _directories() -> ByteCache[list[Level]]:
    return ByteCache(
        share_bytes(DIRECTORY_SHARE), lambda levels: sum(512 + 2 * level.starts.nbytes for level in levels)
    )
