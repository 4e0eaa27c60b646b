"""The square blocks of our COGs: differenced along rows, then deflated (TIFF 6.0, sections 14 and 15).

A point query touches one block of every layer. Opening each file through GDAL takes milliseconds,
and its handles cannot be shared by threads; a block's address and one inflate take far less.
"""

from collections.abc import Iterator
from typing import Protocol, runtime_checkable

import numpy as np
from isal import isal_zlib

from processing.core.arrays import Array, Integers

BLOCK_BITS = 7
BLOCK_SIZE = 1 << BLOCK_BITS
BLOCK_PIXELS = BLOCK_SIZE * BLOCK_SIZE

_COMPRESSION_LEVEL = 1


@runtime_checkable
class LayersInBlocks(Protocol):
    def levels(self, name: str) -> list[list[bytes]]:
        """A layer as `encode_levels` gives it."""
        ...


def level_shapes(shape: tuple[int, int]) -> list[tuple[int, int]]:
    """The image and its overviews, halved until one block holds it."""
    shapes = [shape]
    while max(shapes[-1]) > BLOCK_SIZE:
        shapes.append(((shapes[-1][0] + 1) // 2, (shapes[-1][1] + 1) // 2))
    return shapes


def blocks_across(pixels: int) -> int:
    return -(-pixels // BLOCK_SIZE)


def pixels_under(size: int, whole_size: int) -> Integers:
    """Along one axis, the image's pixel under the centre of each of an overview's."""
    return (2 * np.arange(size) + 1) * whole_size // (2 * size)


def encode_levels(image: Array) -> list[list[bytes]]:
    """The blocks of [bands, rows, columns], and of each of its overviews."""
    return [encode_blocks(_thinned(image, shape)) for shape in level_shapes((image.shape[1], image.shape[2]))]


def _thinned(image: Array, shape: tuple[int, int]) -> Array:
    """Each pixel is the one under its centre: an average would invent classes and bleed into gaps."""
    if not any(image.strides[1:]):
        return image[:, : shape[0], : shape[1]]
    for axis, size in enumerate(shape, 1):
        if size < image.shape[axis]:
            image = image.take(pixels_under(size, image.shape[axis]), axis)
    return image


def encode_blocks(image: Array) -> list[bytes]:
    """The blocks of [bands, rows, columns], row by row."""
    rows, columns = image.shape[1:]
    if not any(image.strides[1:]):  # one value, broadcast
        block = np.broadcast_to(image[:, :1, :1], (len(image), BLOCK_SIZE, BLOCK_SIZE))
        return list(_deflated(block)) * (blocks_across(rows) * blocks_across(columns))
    return list(_deflated(image))


def _deflated(image: Array) -> Iterator[bytes]:
    bands, rows, columns = image.shape
    across = blocks_across(columns)
    whole, ragged = divmod(columns, BLOCK_SIZE)
    blocks = np.zeros((across, BLOCK_SIZE, BLOCK_SIZE, bands), image.dtype)
    differences = np.empty_like(blocks)
    previous = compressed = b""
    for top in range(0, rows, BLOCK_SIZE):
        blocks[:, rows - top :] = 0
        for band in range(bands):
            strip, cut = image[band, top : top + BLOCK_SIZE], blocks[:, : rows - top, :, band]
            cut[:whole] = strip[:, : columns - ragged].reshape(len(strip), whole, BLOCK_SIZE).swapaxes(0, 1)
            cut[whole:, :, :ragged] = strip[:, columns - ragged :]
        np.subtract(blocks.ravel()[bands:], blocks.ravel()[:-bands], out=differences.ravel()[bands:])
        differences[:, :, 0] = blocks[:, :, 0]
        for block in differences:
            # Space, night and clear sky give long runs of equal blocks.
            if (content := block.tobytes()) != previous:
                previous, compressed = content, isal_zlib.compress(content, _COMPRESSION_LEVEL)
            yield compressed


def decode_block(compressed: bytes, dtype: str, bands: int) -> Array:
    """One block as [pixels] or [pixels, bands]. Raises ValueError if it is damaged."""
    differences = inflated(compressed, dtype, BLOCK_PIXELS * bands).reshape(BLOCK_SIZE, BLOCK_SIZE, bands)
    return _by_pixel(np.cumsum(differences, axis=1, dtype=dtype), bands)


def decode_pixel(compressed: bytes, dtype: str, bands: int, offset: int) -> Array:
    """One pixel of a block, as [1] or [1, bands], in a fraction of the time."""
    differences = inflated(compressed, dtype, BLOCK_PIXELS * bands).reshape(BLOCK_PIXELS, bands)
    return _by_pixel(differences[offset - offset % BLOCK_SIZE : offset + 1].sum(axis=0, dtype=dtype), bands)


def inflated(compressed: bytes, dtype: str, count: int) -> Array:
    try:
        content = isal_zlib.decompress(compressed, bufsize=count * np.dtype(dtype).itemsize + 1)
    except isal_zlib.error as error:  # type: ignore[misc]  # its stub calls the class an instance
        raise ValueError(f"a block does not inflate: {error}") from error
    return np.frombuffer(content, dtype, count)


def _by_pixel(values: Array, bands: int) -> Array:
    return values.reshape(-1, bands) if bands > 1 else values.reshape(-1)
