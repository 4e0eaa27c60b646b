"""Reading single blocks of the COGs that `cog.py` writes, after TIFF 6.0 sections 2, 14 and 15.

A point query touches one block of every layer. Opening each file through GDAL takes milliseconds,
and its handles cannot be shared by threads; a block's address and one inflate take far less.
"""

import struct
from dataclasses import dataclass

import numpy as np
from isal import isal_zlib

from processing.arrays import Array, Integers

BLOCK_BITS = 7
BLOCK_SIZE = 1 << BLOCK_BITS
BLOCK_PIXELS = BLOCK_SIZE * BLOCK_SIZE

_TILE_OFFSETS, _TILE_BYTE_COUNTS = 324, 325
_FIELD_TYPES = {3: "<u2", 4: "<u4"}
_ENTRY = struct.Struct("<HHII")


@dataclass(frozen=True)
class Level:
    """Where the blocks of the image, or of one overview, lie in the file, row by row."""

    starts: Integers
    lengths: Integers


def level_shapes(shape: tuple[int, int]) -> list[tuple[int, int]]:
    """The image and its overviews, halved until one block holds it."""
    shapes = [shape]
    while max(shapes[-1]) > BLOCK_SIZE:
        shapes.append(((shapes[-1][0] + 1) // 2, (shapes[-1][1] + 1) // 2))
    return shapes


def blocks_across(pixels: int) -> int:
    return -(-pixels // BLOCK_SIZE)


def header_bytes(shape: tuple[int, int]) -> int:
    """Enough of a file's start to hold all its directories."""
    blocks = sum(blocks_across(rows) * blocks_across(columns) for rows, columns in level_shapes(shape))
    return 32_768 + 8 * blocks


def read_levels(header: bytes) -> list[Level]:
    if header[:4] != b"II*\0":
        raise ValueError("not a little-endian TIFF")
    levels = []
    (directory,) = struct.unpack_from("<I", header, 4)
    while directory:
        (count,) = struct.unpack_from("<H", header, directory)
        end = directory + 2 + count * _ENTRY.size
        fields = {}
        for at in range(directory + 2, end, _ENTRY.size):
            tag, kind, length, pointer = _ENTRY.unpack_from(header, at)
            if tag in (_TILE_OFFSETS, _TILE_BYTE_COUNTS):
                dtype = np.dtype(_FIELD_TYPES[kind])
                is_inline = length * dtype.itemsize <= 4
                fields[tag] = np.frombuffer(header, dtype, length, at + 8 if is_inline else pointer).copy()
        levels.append(Level(fields[_TILE_OFFSETS], fields[_TILE_BYTE_COUNTS]))
        (directory,) = struct.unpack_from("<I", header, end)
    return levels


def decode_block(compressed: bytes, dtype: str) -> Array:
    """One block as [pixels] or [pixels, bands]. Each row is stored as differences."""
    differences = np.frombuffer(isal_zlib.decompress(compressed), dtype).reshape(BLOCK_SIZE, BLOCK_SIZE, -1)
    block = np.cumsum(differences, axis=1, dtype=dtype).reshape(BLOCK_PIXELS, -1)
    return block[:, 0] if block.shape[1] == 1 else block
