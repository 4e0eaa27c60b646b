"""A scene's finished layers, kept as the deflated blocks of their COGs.

Whole, those of a full disk would take over 2 GB. And so each pixel is compressed once, while it is still
in the processor's cache.
"""

import math
import threading
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product

import numpy as np

from processing.core.arrays import Array, Floats, Integers, float32
from processing.core.grid import Window
from processing.kernels.compiled import kernel
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.raster.blocks import (
    BLOCK_PIXELS,
    BLOCK_SIZE,
    blocks_across,
    encode_blocks,
    inflated,
    level_shapes,
    pixels_under,
)
from processing.raster.layout import band_count

# Each pixel of the first overview comes from its own square of four, so such windows hold whole blocks of it.
WINDOW_STEP = 2 * BLOCK_SIZE
_PASTED_LEVELS = 2
_GLANCE_STEP = 251

Blocks = dict[tuple[int, int], bytes]
"""By their row and column. Those that are absent are blank."""


class PackedLayers(Mapping[str, Array]):
    """Filled a window at a time, from any thread, and then read. Each look-up builds the layer anew."""

    def __init__(self, height: int, width: int) -> None:
        self._shape, self._across = (height, width), blocks_across(width)
        shapes = level_shapes(self._shape)
        self._pasted_shapes, self._coarse_shapes = shapes[:_PASTED_LEVELS], shapes[_PASTED_LEVELS:]
        self._blocks: dict[str, list[Blocks]] = {name: [{} for _ in self._pasted_shapes] for name in LAYERS}
        # By layer, [band, pixel] of one coarse overview after another: a twelfth of the image in all.
        self._coarse: dict[str, Array] = {}
        self._coarse_blocks: dict[str, list[list[bytes]]] = {}  # in their place, once asked for
        self._lock = threading.Lock()

    def paste(self, window: Window, kept: Integers | slice, values_by_name: Mapping[str, Array]) -> None:
        """The window's sides lie on multiples of `WINDOW_STEP`, or on the image's own.

        `kept` places the values in the flattened window. Its other pixels are outside the scan.
        """
        shape = window[0].stop - window[0].start, window[1].stop - window[1].start
        places = [_block_places(window, level) for level in range(len(self._pasted_shapes))]
        in_coarse, in_window = self._coarse_places(window)
        # `pixels_under` takes the second of each two rows or columns, or the first if their number is odd.
        halved = np.s_[:, 1 - self._shape[0] % 2 :: 2, 1 - self._shape[1] % 2 :: 2]
        for name, values in values_by_name.items():
            layer = LAYERS[name]
            if _is_all_missing(values):
                continue
            bands = _placed(layer, _packed(layer, values), kept, math.prod(shape))
            image = bands.reshape(-1, *shape)
            for level, blocks in enumerate(self._blocks[name]):
                blocks.update(
                    zip(places[level], encode_blocks(image[halved] if level else image), strict=True)
                )
            for coarse, band in zip(self._coarse_of(layer), bands, strict=True):
                _copy(_bits(band), in_window, _bits(coarse), in_coarse)

    def levels(self, name: str) -> list[list[bytes]]:
        """What `encode_levels` would make of the layer. One thread at a time may ask for each."""
        if name not in self._coarse_blocks:
            self._coarse_blocks[name] = list(map(encode_blocks, self._taken_coarse(LAYERS[name])))
        levels = []
        for blocks, shape in zip(self._blocks[name], self._pasted_shapes, strict=True):
            places = product(range(blocks_across(shape[0])), range(blocks_across(shape[1])))
            levels.append([blocks.get(place, _blank_block(name)) for place in places])
        return levels + self._coarse_blocks[name]

    def __getitem__(self, name: str) -> Array:
        """A layer with no value at all, as half are by night, is a read-only view of one number."""
        return self.rows(name, slice(0, self._shape[0]))

    def rows(self, name: str, rows: slice) -> Array:
        layer = LAYERS[name]
        image = _blank_image(layer, rows.stop - rows.start, self._shape[1])
        if self._blocks[name][0]:
            image = np.empty(image.shape, layer.dtype)
            for row in range(rows.start // BLOCK_SIZE, blocks_across(rows.stop)):
                _sum_along_rows(
                    _bits(self._differences(layer, row)), row * BLOCK_SIZE - rows.start, _bits(image)
                )
        return image if layer.kind == "image" else image[0]

    def __contains__(self, name: object) -> bool:
        return name in LAYERS

    def __iter__(self) -> Iterator[str]:
        return iter(LAYERS)

    def __len__(self) -> int:
        return len(LAYERS)

    def _differences(self, layer: Layer, row: int) -> Array:
        """[block, row, column, band] of one row of blocks."""
        blocks, bands = self._blocks[layer.name][0], band_count(layer)
        compressed = [blocks.get((row, column)) or _blank_block(layer.name) for column in range(self._across)]
        differences = {each: inflated(each, layer.dtype, BLOCK_PIXELS * bands) for each in set(compressed)}
        return np.concatenate([differences[each] for each in compressed]).reshape(
            -1, BLOCK_SIZE, BLOCK_SIZE, bands
        )

    def _coarse_places(self, window: Window) -> tuple[Integers, Integers]:
        """The coarse overviews' pixels that come from a window: their flat places there and in it."""
        there, here, first = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], 0
        for shape in self._coarse_shapes:
            (rows, own_rows), (columns, own_columns) = map(_thinned_to, shape, self._shape, window)
            there.append(np.add.outer(first + rows * shape[1], columns).ravel())
            here.append(np.add.outer(own_rows * (window[1].stop - window[1].start), own_columns).ravel())
            first += math.prod(shape)
        return np.concatenate(there), np.concatenate(here)

    def _coarse_of(self, layer: Layer) -> Array:
        with self._lock:
            if layer.name not in self._coarse:
                count = sum(map(math.prod, self._coarse_shapes))
                self._coarse[layer.name] = np.full((band_count(layer), count), _blank(layer))
            return self._coarse[layer.name]

    def _taken_coarse(self, layer: Layer) -> Iterator[Array]:
        pixels, first = self._coarse.pop(layer.name, None), 0
        for rows, columns in self._coarse_shapes:
            blank = _blank_image(layer, rows, columns)
            yield blank if pixels is None else pixels[:, first : first + rows * columns].reshape(blank.shape)
            first += rows * columns


def _block_places(window: Window, level: int) -> list[tuple[int, int]]:
    side = BLOCK_SIZE << level
    rows, columns = (range(part.start // side, math.ceil(part.stop / side)) for part in window)
    return list(product(rows, columns))


def _thinned_to(size: int, whole_size: int, part: slice) -> tuple[Integers, Integers]:
    """Along one axis: an overview's pixels that come from a part of the image, and their places in it."""
    under = pixels_under(size, whole_size)
    inside = np.arange(*np.searchsorted(under, (part.start, part.stop)))
    return inside, under[inside] - part.start


def _is_all_missing(values: Array) -> bool:
    """A few of them mostly show that it is not."""
    return values.dtype.kind == "f" and all(np.isnan(values[::step]).all() for step in (_GLANCE_STEP, 1))


def _packed(layer: Layer, values: Array) -> Array:
    """`Layer.pack`, which the web server needs without a compiler, in one pass."""
    if values.dtype != np.float32:
        return layer.pack(values)
    terms = float32([layer.offset, 1 / layer.scale, *layer.stored_range, layer.fill])
    stored = np.empty(len(values), layer.dtype)
    _round(float32(values), terms, _bits(stored))
    return stored


def _placed(layer: Layer, packed: Array, kept: Integers | slice, count: int) -> Array:
    """[band, pixel]"""
    bands = np.ascontiguousarray(packed).reshape(band_count(layer), -1)
    if isinstance(kept, slice):
        return bands
    image = np.full((len(bands), count), _blank(layer))
    for whole, band in zip(image, bands, strict=True):
        whole[kept] = band
    return image


def _blank(layer: Layer) -> Array:
    return np.array(layer.fill if layer.outside is None else layer.outside, layer.dtype)


def _blank_image(layer: Layer, rows: int, columns: int) -> Array:
    return np.broadcast_to(_blank(layer), (band_count(layer), rows, columns))


@cache
def _blank_block(name: str) -> bytes:
    return encode_blocks(_blank_image(LAYERS[name], 1, 1))[0]


def _bits(stored: Array) -> Array:
    """So that a kernel is compiled once for signed and unsigned layers."""
    return stored.view(f"u{stored.itemsize}")


@kernel
def _round(values: Floats, terms: Floats, stored: Integers) -> None:
    offset, per_unit, low, high, fill = terms
    for i in range(len(values)):
        value = min(max(np.rint((values[i] - offset) * per_unit), low), high)
        stored[i] = np.int32(fill if np.isnan(values[i]) else value)


@kernel
def _copy(source: Integers, places: Integers, target: Integers, target_places: Integers) -> None:
    for i in range(len(places)):
        target[np.uintp(target_places[i])] = source[np.uintp(places[i])]


@kernel
def _sum_along_rows(differences: Integers, top: int, image: Integers) -> None:
    """Undoes the differences of a row of blocks, whose first row is `top` of [band, row, column]."""
    for row in range(max(top, 0), min(top + BLOCK_SIZE, image.shape[1])):
        for band in range(len(image)):
            for block in range(len(differences)):
                steps = differences[block, row - top, :, band]
                line, total = image[band, row, block * BLOCK_SIZE : (block + 1) * BLOCK_SIZE], 0
                for column in range(len(line)):
                    total += np.int64(steps[column])  # type: ignore[assignment]
                    line[column] = total
