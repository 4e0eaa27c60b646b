"""Values of stored layers: at places, around a place, or in a window of a scene's grid."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from processing.core.arrays import Array, Floats, Integers
from processing.core.geodesy import distance_km
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.raster.blocks import BLOCK_SIZE, blocks_across
from processing.raster.extent import Box, window_of
from processing.raster.gather import Gather, gather_at
from processing.raster.projection import pixel_centres
from webapp import store
from webapp.rasters.block_cache import load_blocks, load_pixel, read_blocks
from webapp.rasters.mosaic import Mosaic, distance_deg
from webapp.rasters.stored import StoredScene

# Its codes tell a retrieved pixel from a bad one and from one that was not scanned.
COVERAGE_LAYER = "icing_threat"
# Added to a satellite's distance, so that any retrieved pixel beats a bad one.
BAD_PIXEL_PENALTY_DEG = 1000.0
# Requests to a bucket take so long that a point's layers are asked for together.
REMOTE_READ_THREADS = 16
# A download would otherwise push out the blocks that the map is using.
LARGEST_CACHED_WINDOW = BLOCK_SIZE**2


@dataclass(frozen=True, eq=False)
class Sample:
    values: dict[str, Floats]
    scene_index: Integers  # into the mosaic's scenes; -1 where none covers the place


@dataclass(frozen=True, eq=False)
class Patch:
    lat: Floats
    lon: Floats
    values: dict[str, Floats]


class Cover:
    """Places, each given to one scene of a mosaic, so that all layers of a place are of one image."""

    def __init__(
        self,
        mosaic: Mosaic,
        shape: tuple[int, ...],
        lon: Floats,
        gather: Callable[[StoredScene], Gather | None],
    ) -> None:
        self.shape = shape
        self._lon = lon
        found = ((index, scene, gather(scene)) for index, scene in enumerate(mosaic.scenes))
        self._parts = [
            (index, scene, index_of) for index, scene, index_of in found if index_of and index_of.blocks
        ]
        self._owners: Integers | None = None
        if len(self._parts) > 1:
            owners = self.scene_index()
            self._parts = [part for part in self._parts if (owners == part[0]).any()]

    @classmethod
    def at(cls, mosaic: Mosaic, lat: Floats, lon: Floats, *, is_picture: bool = False) -> "Cover":
        shape = np.broadcast_shapes(lat.shape, lon.shape)
        return cls(mosaic, shape, lon, lambda scene: gather_at(scene.grid, lat, lon, is_picture=is_picture))

    def scene_index(self) -> Integers:
        if self._owners is None:
            self._owners = np.full(self.shape, -1, np.int8)
            least = np.full(self.shape, np.inf, np.float32)
            for index, scene, gather in self._parts:
                cost = _cost(scene, gather, self._lon)
                np.putmask(self._owners, cost < least, index)  # a tie stays with the newer scene
                np.fmin(least, cost, out=least)
        return self._owners

    def packed(self, name: str) -> Array:
        """Stored integers in the places' shape. An image has a last axis of three."""
        if len(self._parts) == 1:
            return _take(self._parts[0][1], name, self._parts[0][2])
        layer = LAYERS[name]
        packed = _filled(layer, self.shape, _outside(layer))
        for index, scene, gather in self._parts:
            owned = self.scene_index() == index
            packed = np.where(
                owned[..., None] if layer.kind == "image" else owned, _take(scene, name, gather), packed
            )
        return packed

    def values(self, names: Iterable[str]) -> dict[str, Floats]:
        return _each_layer(names, lambda name: unpack(name, self.packed(name)))


def sample(mosaic: Mosaic, names: Iterable[str], lat: ArrayLike, lon: ArrayLike) -> Sample:
    """Layers in their units, at apparent positions. NaN is no value."""
    cover = Cover.at(mosaic, np.atleast_1d(np.asarray(lat, float)), np.atleast_1d(np.asarray(lon, float)))
    return Sample(cover.values(names), cover.scene_index())


def around(scene: StoredScene, names: Sequence[str], lat: float, lon: float, radius_km: float) -> Patch:
    """Every pixel whose centre lies within the radius, as flat arrays."""
    rows, columns = window_of(scene.grid, Box.around(lat, lon, radius_km)) or (slice(0, 0), slice(0, 0))
    pixel_lat, pixel_lon = pixel_centres(scene.grid, rows, columns)
    near = distance_km(lat, lon, pixel_lat, pixel_lon) <= radius_km
    values = _each_layer(names, lambda name: unpack(name, window(scene, name, rows, columns)[near]))
    return Patch(pixel_lat[near], pixel_lon[near], values)


def window(scene: StoredScene, name: str, rows: slice, columns: slice) -> Array:
    """Stored integers of a part of the grid, as [rows, columns], with a last axis of three for an image."""
    scene.require([name])
    layer = LAYERS[name]
    packed = _filled(layer, (rows.stop - rows.start, columns.stop - columns.start), layer.fill)
    if name not in scene.packing or not packed.size:
        return packed
    read = read_blocks if packed.size <= LARGEST_CACHED_WINDOW else load_blocks
    block_columns = range(columns.start // BLOCK_SIZE, blocks_across(columns.stop))
    left = columns.start % BLOCK_SIZE
    for block_row in range(rows.start // BLOCK_SIZE, blocks_across(rows.stop)):
        numbers = [block_row * blocks_across(scene.grid.columns) + column for column in block_columns]
        blocks = read(scene, name, 0, numbers)
        strip = np.hstack([block.reshape(BLOCK_SIZE, BLOCK_SIZE, *block.shape[1:]) for block in blocks])
        top = block_row * BLOCK_SIZE - rows.start
        part = strip[max(-top, 0) : len(packed) - top, left : left + packed.shape[1]]
        packed[max(top, 0) : top + BLOCK_SIZE] = part
    return packed


def unpack(name: str, packed: Array) -> Floats:
    layer = LAYERS[name]
    if layer.kind == "image":  # one dark band is a colour; only three are a missing pixel
        return np.where(packed.any(axis=-1, keepdims=True), packed.astype(np.float32), np.float32(np.nan))
    return layer.unpack(packed)


def _each_layer(names: Iterable[str], read: Callable[[str], Floats]) -> dict[str, Floats]:
    names = list(names)
    if store.is_local() or len(names) < 2:
        return {name: read(name) for name in names}
    with ThreadPoolExecutor(REMOTE_READ_THREADS) as pool:
        return dict(zip(names, pool.map(read, names), strict=True))


def _cost(scene: StoredScene, gather: Gather, lon: Floats) -> Floats:
    """The scene's claim to each place, least first; NaN where it has no pixel."""
    threat = _take(scene, COVERAGE_LAYER, gather)
    cost = distance_deg(scene, lon) + (threat < 0) * np.float32(BAD_PIXEL_PENALTY_DEG)
    return np.where(threat == LAYERS[COVERAGE_LAYER].outside, np.float32(np.nan), cost)


def _take(scene: StoredScene, name: str, gather: Gather) -> Array:
    scene.require([name])
    layer = LAYERS[name]
    if name in scene.packing and gather.offsets.shape == (1,):
        return load_pixel(scene, name, gather.blocks[0], int(gather.offsets[0]))
    if name in scene.packing:
        return gather.take(read_blocks(scene, name, gather.level, gather.blocks), _outside(layer))
    packed = _filled(layer, gather.offsets.shape, layer.fill)
    packed[~gather.on_grid] = _outside(layer)
    return packed


def _outside(layer: Layer) -> int:
    return layer.fill if layer.outside is None else layer.outside


def _filled(layer: Layer, shape: tuple[int, ...], value: int) -> Array:
    return np.full((*shape, 3) if layer.kind == "image" else shape, value, layer.dtype)
