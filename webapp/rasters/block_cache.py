"""Decoded blocks of stored layers, held in memory up to the RASTER_CACHE_MB setting."""

from dataclasses import replace
from functools import cache

from django.conf import settings

from processing.core.arrays import Array
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.raster.blocks import decode_block, decode_pixel
from processing.raster.cache import ByteCache
from processing.raster.layout import Level, band_count, header_bytes, own_levels
from webapp import store
from webapp.rasters.object_file import opener_of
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
    return _load(scene, name, level, numbers, None)


def load_pixel(scene: StoredScene, name: str, number: int, offset: int) -> Array:
    """A point has one pixel in a block of every layer. Keeping those blocks would push out the map's."""
    return _load(scene, name, 0, [number], offset)[0]


def _load(scene: StoredScene, name: str, level: int, numbers: list[int], offset: int | None) -> list[Array]:
    """Whole blocks, or the pixel at `offset` in each, packed as this version's layer table says."""
    layer = as_written = LAYERS[name]
    if scene.packing[name] != current_packing(name):
        as_written = replace(layer, **dict(zip(PACKING_FIELDS, scene.packing[name], strict=True)))
    try:
        decoded = _read_own(scene, as_written, level, numbers, offset)
        if decoded is None:
            decoded = _read_rewritten(scene, as_written, level, numbers)
            decoded = decoded if offset is None else [block[offset : offset + 1] for block in decoded]
    except FileNotFoundError:
        scene.require_still(name)
        raise
    except ValueError as error:
        raise store.UnusableObjectError(
            f"{scene.key(name)} cannot be used: {error}. Restore the file, or reprocess its scene."
        ) from error
    return decoded if as_written is layer else [layer.pack(as_written.unpack(values)) for values in decoded]


def _read_own(
    scene: StoredScene, layer: Layer, level: int, numbers: list[int], offset: int | None
) -> list[Array] | None:
    """None if the file is not as we wrote it."""
    key, bands = scene.key(layer.name), band_count(layer)

    def read_levels() -> list[Level]:
        return own_levels(store.get_head(key, header_bytes(scene.grid.shape)), layer, scene.grid, scene.id)

    if not (levels := _directories().get_or_make(key, read_levels)):
        return None
    places = levels[level]
    starts = [int(places.starts[number]) for number in numbers]
    ends = [start + int(places.lengths[number]) for start, number in zip(starts, numbers, strict=True)]
    try:
        parts = store.get_ranges(key, starts, ends)
        if offset is None:
            return [decode_block(part, layer.dtype, bands) for part in parts]
        return [decode_pixel(part, layer.dtype, bands, offset) for part in parts]
    except (ValueError, store.StoreError):
        # It may have been rewritten since its head was read. A bucket refuses a range past the new end.
        _directories().put(key, levels := read_levels())
        if levels:
            raise
        return None


def _read_rewritten(scene: StoredScene, layer: Layer, level: int, numbers: list[int]) -> list[Array]:
    from processing.raster.rewritten import FILE_NAME, RewrittenLayer  # it brings GDAL

    with opener_of(scene.key(layer.name), FILE_NAME) as opener:
        return RewrittenLayer(layer, scene.grid, scene.id).blocks(opener, level, numbers)


@cache
def _blocks() -> ByteCache[Array]:
    return ByteCache(share_bytes(BLOCK_SHARE), lambda block: block.nbytes)


@cache
def _directories() -> ByteCache[list[Level]]:
    return ByteCache(
        share_bytes(DIRECTORY_SHARE), lambda levels: sum(512 + 2 * level.starts.nbytes for level in levels)
    )
