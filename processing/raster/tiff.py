"""The directories of a little-endian TIFF file (TIFF 6.0, section 2)."""

import struct
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from processing.core.arrays import Integers

SIGNATURE = b"II*\0"

_ENTRY = struct.Struct("<HHI4s")
_POINTER = struct.Struct("<I")
_SHORT, _LONG, _DOUBLE = 3, 4, 12
# Of the types that GDAL writes: byte, text, short, long, rational and double.
_TYPE_BYTES = {1: 1, 2: 1, _SHORT: 2, _LONG: 4, 5: 8, _DOUBLE: 8}


class Tag(IntEnum):
    SUBFILE_TYPE = 254
    WIDTH = 256
    HEIGHT = 257
    BITS_PER_SAMPLE = 258
    COMPRESSION = 259
    PHOTOMETRIC = 262
    SAMPLES_PER_PIXEL = 277
    PLANAR_CONFIGURATION = 284
    PREDICTOR = 317
    COLOUR_MAP = 320
    TILE_WIDTH = 322
    TILE_LENGTH = 323
    TILE_OFFSETS = 324
    TILE_BYTE_COUNTS = 325
    SAMPLE_FORMAT = 339
    PIXEL_SCALE = 33550  # the first of GeoTIFF's and GDAL's own tags
    TIE_POINT = 33922
    GEO_TEXTS = 34737  # the last of GeoTIFF's
    METADATA = 42112
    NO_DATA = 42113


class TiffField(NamedTuple):
    type: int
    content: bytes

    @classmethod
    def of(cls, numbers: Sequence[int] | Integers) -> "TiffField":
        return cls(_LONG, np.array(numbers, "<u4").tobytes())

    @classmethod
    def of_shorts(cls, numbers: Sequence[int] | Integers) -> "TiffField":
        return cls(_SHORT, np.array(numbers, "<u2").tobytes())

    @classmethod
    def of_doubles(cls, numbers: Sequence[float]) -> "TiffField":
        return cls(_DOUBLE, np.array(numbers, "<f8").tobytes())

    @property
    def numbers(self) -> Integers:
        return np.frombuffer(self.content, f"<u{_TYPE_BYTES[self.type]}")


Directory = dict[int, TiffField]


def read_directories(head: bytes) -> list[Directory]:
    """From a start of the file that holds them all. Raises ValueError if it does not."""
    if not head.startswith(SIGNATURE):
        raise ValueError("not a little-endian TIFF")
    directories = []
    start, following = 0, _number(head, len(SIGNATURE), _POINTER.size)
    while following > start:
        start = following
        entries = _part(head, start + 2, _number(head, start, 2) * _ENTRY.size)
        directory = {}
        for tag, kind, count, inline in _ENTRY.iter_unpack(entries):
            size = count * _TYPE_BYTES.get(kind, 0)
            pointer = int.from_bytes(inline, "little")
            content = inline[:size] if size <= len(inline) else _part(head, pointer, size)
            directory[tag] = TiffField(kind, content)
        directories.append(directory)
        following = _number(head, start + 2 + len(entries), _POINTER.size)
    return directories


def write_head(directories: Sequence[Directory], preamble: bytes) -> bytes:
    """The start of a file: signature, preamble, then each directory followed by its long values."""
    head = bytearray(SIGNATURE + bytes(_POINTER.size) + _even(preamble))
    link = len(SIGNATURE)
    colour_maps: dict[bytes, bytes] = {}  # overviews point to their image's
    for directory in directories:
        _POINTER.pack_into(head, link, len(head))
        head += struct.pack("<H", len(directory))
        link = len(head) + len(directory) * _ENTRY.size
        long_values = bytearray()
        for tag, (kind, content) in sorted(directory.items()):
            inline = content
            if tag == Tag.COLOUR_MAP and content in colour_maps:
                inline = colour_maps[content]
            elif len(content) > _POINTER.size:
                inline = _POINTER.pack(link + _POINTER.size + len(long_values))
                long_values += _even(content)
                if tag == Tag.COLOUR_MAP:
                    colour_maps[content] = inline
            head += _ENTRY.pack(tag, kind, len(content) // _TYPE_BYTES[kind], inline)
        head += bytes(_POINTER.size) + long_values
    return bytes(head)


def _even(content: bytes) -> bytes:
    return content + bytes(len(content) % 2)


def _number(head: bytes, start: int, size: int) -> int:
    return int.from_bytes(_part(head, start, size), "little")


def _part(head: bytes, start: int, size: int) -> bytes:
    if start + size > len(head):
        raise ValueError("the TIFF's directories are cut short")
    return head[start : start + size]
