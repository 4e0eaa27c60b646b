"""Fields by altitude on one grid, in compressed chunks that a tile or a route can read alone.

A file is `SIGNATURE`, the length of a JSON header, that header, the chunks' 64-bit offsets, and the
deflated chunks. A chunk holds one square block of a few levels of a field, or of a group of maps. It repeats
the first row and column of its neighbours, so that interpolation never needs two blocks.
"""

import json
import struct
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property, partial
from itertools import chain, groupby

import numpy as np
from isal import isal_zlib

from processing.core.arrays import Array, Floats
from processing.core.grid import Grid
from processing.core.threads import in_threads

SIGNATURE = b"RIMECUBE"
FORMAT_VERSION = 1
BLOCK_BITS = 6
BLOCK_SIZE = 1 << BLOCK_BITS
CHUNK_SIDE = BLOCK_SIZE + 1
PREAMBLE = struct.Struct("<8sI")
_COMPRESSION_LEVEL = 1


@dataclass(frozen=True)
class CubeField:
    """Stored value x `scale` + `offset` is the value. The type's largest number marks none."""

    scale: float = 1.0
    offset: float = 0.0
    levels_ft: tuple[float, ...] = (0.0,)  # rising. A field with one level is a map
    dtype: str = "uint8"  # or uint16
    chunk_levels: int = 8
    # Maps that follow one another under the same name are read together, and so share their chunks.
    group: str = ""

    @cached_property
    def fill(self) -> int:
        return int(np.iinfo(self.dtype).max)

    def pack(self, values: Floats) -> Array:
        stored = np.clip(
            np.rint((values - np.float32(self.offset)) / np.float32(self.scale)), 0, self.fill - 1
        )
        return np.asarray(np.fmin(stored, self.fill), self.dtype)

    @cached_property
    def values(self) -> Floats:
        """The value of every stored number."""
        values = np.arange(self.fill + 1, dtype=np.float32) * np.float32(self.scale) + np.float32(self.offset)
        values[-1] = np.nan
        return values


def block_counts(grid: Grid) -> tuple[int, int]:
    return -(-grid.rows // BLOCK_SIZE), -(-grid.columns // BLOCK_SIZE)


def group_of(name: str, field: CubeField) -> tuple[str, str]:
    return field.group or name, field.dtype


def levels_a_chunk(group: Sequence[CubeField]) -> int:
    return len(group) if group[0].group else group[0].chunk_levels


def encode_cube(
    grid: Grid, fields: Iterable[tuple[str, CubeField, Array]], *, circles_earth: bool = False
) -> bytes:
    """`fields` yields each name, format and packed [level, row, column].

    A field of no group is encoded before the next is asked for, so only one need be in memory.
    """
    formats: dict[str, CubeField] = {}
    chunks: list[bytes] = []
    for _, members in groupby(fields, lambda each: group_of(*each[:2])):
        group, planes = [], []
        for name, field, packed in members:
            if packed.shape != (len(field.levels_ft), *grid.shape) or packed.dtype != field.dtype:
                raise ValueError(f"{name} is {packed.dtype} {packed.shape}, which its format does not say")
            formats[name] = field
            group.append(field)
            planes.append(packed)
            if not field.group:
                break
        encode = partial(_chunks, planes, levels_a_chunk(group), grid, circles_earth)
        chunks += chain.from_iterable(in_threads(encode, range(0, grid.rows, BLOCK_SIZE)))
    header = {
        "version": FORMAT_VERSION,
        "grid": asdict(grid),
        "fields": {name: asdict(field) for name, field in formats.items()},
    }
    text = json.dumps(header).encode()
    start = PREAMBLE.size + len(text) + 8 * (len(chunks) + 1)
    offsets = np.cumsum([start, *map(len, chunks)]).astype("<u8")
    return b"".join([PREAMBLE.pack(SIGNATURE, len(text)), text, offsets.tobytes(), *chunks])


def _chunks(planes: list[Array], levels: int, grid: Grid, circles_earth: bool, top: int) -> list[bytes]:
    """Of one row of blocks."""
    width = block_counts(grid)[1] * BLOCK_SIZE
    beyond = np.arange(grid.columns, width + 1)
    beyond = beyond % grid.columns if circles_earth else np.full_like(beyond, grid.columns - 1)
    rows = np.arange(top, top + CHUNK_SIDE)
    strip = np.concatenate([packed.take(rows, axis=1, mode="clip") for packed in planes])
    strip = np.concatenate([strip, strip.take(beyond, axis=2)], axis=2)
    return [
        isal_zlib.compress(
            strip[level : level + levels, :, left : left + CHUNK_SIDE].tobytes(), _COMPRESSION_LEVEL
        )
        for left in range(0, width, BLOCK_SIZE)
        for level in range(0, len(strip), levels)
    ]
