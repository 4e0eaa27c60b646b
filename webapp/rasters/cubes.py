"""Cubes in the store, with their chunks held in memory up to the RASTER_CACHE_MB setting."""

from functools import cache, lru_cache, partial

from django.conf import settings

from processing.core.arrays import Array
from processing.raster.cache import ByteCache
from processing.raster.cube_reader import Cube
from webapp import store
from webapp.rasters.block_cache import share_bytes

CHUNK_SHARE = 0.75


def open_cube(key: str) -> Cube:
    """A key is never used again for other content. Raises OSError if the cube is gone or damaged."""
    return _open(settings.STORE_URL, key)


@lru_cache(maxsize=256)
def _open(store_url: str, key: str) -> Cube:
    return Cube(f"{store_url}/{key}", partial(store.get_ranges, key), _chunks())


@cache
def _chunks() -> ByteCache[Array]:
    return ByteCache(share_bytes(CHUNK_SHARE), lambda chunk: chunk.nbytes)
