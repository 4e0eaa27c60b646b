"""Cubes in the store, with their chunks held in memory up to the RASTER_CACHE_MB setting."""

from functools import cache, lru_cache, partial

from django.conf import settings

from processing.core.arrays import Array
from processing.raster.cache import ByteCache
from processing.raster.cube_reader import Cube, CubeError
from webapp import store
from webapp.rasters.block_cache import share_bytes

CHUNK_SHARE = 0.75


def open_cube(key: str) -> Cube:
    """A key is never used again for other content. Raises OSError if the cube is gone or damaged."""
    return _open(settings.STORE_URL, key)


def cube_fault(key: str, is_thorough: bool = False, may_be_missing: bool = False) -> str:
    """What is wrong with a cube, or "". A thorough check reads every chunk, and others its head and size."""
    try:
        size_bytes = store.entry(key).size_bytes
        read = partial(store.get_ranges, key)
        cube = Cube(key, read, ByteCache(0, len)) if is_thorough else open_cube(key)
        if size_bytes < cube.size_bytes:
            return "cut short"
        for name in cube.fields if is_thorough else ():
            cube.whole(name)
    except FileNotFoundError:
        return "" if may_be_missing else "missing"
    except (CubeError, store.UnusableObjectError):
        return "damaged"
    return ""


@lru_cache(maxsize=256)
def _open(store_url: str, key: str) -> Cube:
    return Cube(f"{store_url}/{key}", partial(store.get_ranges, key), _chunks())


@cache
def _chunks() -> ByteCache[Array]:
    return ByteCache(share_bytes(CHUNK_SHARE), lambda chunk: chunk.nbytes)
