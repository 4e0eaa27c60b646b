"""A scene's finished layers, kept as the deflated blocks of their COGs.

Whole, those of a full disk would take over 2 GB. And so each pixel is compressed once, while it is still
in the processor's cache.
"""

import math
import threading
from collections.abc import Iterator, Mapping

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


class PackedLayers(Mapping[str, Array]):
    """Filled a window at a time, from any thread, and then read. Each look-up builds the layer anew."""

    def __init__(self, height: int, width: int) -> None:
        self._shape, self._across = (height, width), blocks_across(width)
        self._overview_shapes = level_shapes(self._shape)[1:]
        # By layer, then by the block's row and column. Those that are absent are blank.
        self._blocks: dict[str, dict[tuple[int, int], bytes]] = {name: {} for name in LAYERS}
        # By layer: [band, pixel] of one overview after another, until they are first asked for.
        self._overview_pixels: dict[str, Array] = {}
        self._overview_blocks: dict[str, list[list[bytes]]] = {}
        self._locks = {name: threading.Lock() for name in LAYERS}

    def paste(self, window: Window, kept: Integers | slice, values_by_name: Mapping[str, Array]) -> None:
        """`window` is of whole blocks, in which `kept` places the values. The rest are outside the scan."""
        rows, columns = window
        shape = rows.stop - rows.start, columns.stop - columns.start
        places = [
            (row, column)
            for row in range(rows.start // BLOCK_SIZE, blocks_across(rows.stop))
            for column in range(columns.start // BLOCK_SIZE, blocks_across(columns.stop))
        ]
        in_overviews, in_window = self._overview_places(window)
        for name, values in values_by_name.items():
            layer = LAYERS[name]
            if values.dtype.kind == "f" and np.isnan(values[0]) and np.isnan(values).all():
                continue
            image = _placed(layer, _packed(layer, values), kept, math.prod(shape))
            blocks = encode_blocks(image.reshape(-1, *shape))
            self._blocks[name].update(zip(places, blocks, strict=True))
            for overviews, band in zip(self._overviews(layer), image, strict=True):
                _copy(_bits(band), in_window, _bits(overviews), in_overviews)

    def levels(self, name: str) -> list[list[bytes]]:
        """What `encode_levels` would make of the layer."""
        blocks, layer = self._blocks[name], LAYERS[name]
        (blank,) = encode_blocks(_blank_image(layer, 1, 1))
        places = np.ndindex(blocks_across(self._shape[0]), self._across)
        with self._locks[name]:
            if name not in self._overview_blocks:
                self._overview_blocks[name] = list(map(encode_blocks, self._taken_overviews(layer)))
        return [[blocks.get((row, column), blank) for row, column in places], *self._overview_blocks[name]]

    def __getitem__(self, name: str) -> Array:
        """A layer with no value at all, as half are by night, is a read-only view of one number."""
        return self.rows(name, slice(0, self._shape[0]))

    def rows(self, name: str, rows: slice) -> Array:
        layer = LAYERS[name]
        image = _blank_image(layer, rows.stop - rows.start, self._shape[1])
        if self._blocks[name]:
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
        blocks, bands = self._blocks[layer.name], band_count(layer)
        differences = np.zeros((self._across, BLOCK_SIZE, BLOCK_SIZE, bands), layer.dtype)
        for column, block in enumerate(differences):
            if compressed := blocks.get((row, column)):
                block.reshape(-1)[:] = inflated(compressed, layer.dtype, BLOCK_PIXELS * bands)
            else:
                block[:, 0] = _blank(layer)
        return differences

    def _overview_places(self, window: Window) -> tuple[Integers, Integers]:
        """The overviews' pixels that come from a window: their flat places there, and in the window."""
        there, here, first = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], 0
        for shape in self._overview_shapes:
            (rows, own_rows), (columns, own_columns) = map(_thinned_to, shape, self._shape, window)
            there.append(np.add.outer(first + rows * shape[1], columns).ravel())
            here.append(np.add.outer(own_rows * (window[1].stop - window[1].start), own_columns).ravel())
            first += math.prod(shape)
        return np.concatenate(there), np.concatenate(here)

    def _overviews(self, layer: Layer) -> Array:
        with self._locks[layer.name]:
            if layer.name not in self._overview_pixels:
                count = sum(map(math.prod, self._overview_shapes))
                self._overview_pixels[layer.name] = np.full((band_count(layer), count), _blank(layer))
            return self._overview_pixels[layer.name]

    def _taken_overviews(self, layer: Layer) -> Iterator[Array]:
        pixels, first = self._overview_pixels.pop(layer.name, None), 0
        for rows, columns in self._overview_shapes:
            if pixels is None:
                yield _blank_image(layer, rows, columns)
            else:
                yield pixels[:, first : first + rows * columns].reshape(-1, rows, columns)
            first += rows * columns


def _thinned_to(size: int, whole_size: int, part: slice) -> tuple[Integers, Integers]:
    """Along one axis: an overview's pixels that come from a part of the image, and their places in it."""
    under = pixels_under(size, whole_size)
    inside = np.arange(*np.searchsorted(under, (part.start, part.stop)))
    return inside, under[inside] - part.start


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
