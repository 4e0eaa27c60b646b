"""The colour table of a class layer's COG (TIFF 6.0, section 5).

A table has an entry for every value of its type, which for 16 bits is 384 kB. So such a file is stored with
only a list of its colours, and gains the table as it is served. It follows from the stored bytes alone.
"""

import re

import numpy as np

from processing.products.layer_format import TRANSPARENT, Layer
from processing.raster.tiff import SIGNATURE, Directory, Tag, TiffField, read_directories, write_head

COLOURS_TAG = "flag_colours"
# A table has no transparency, and a viewer leaves no data blank. So what the map leaves clear is tinted.
CLEAR_COLOUR = "#e2f0d9"
_PALETTE = 3
_LISTED = re.compile(rb'name="%b">([^<]*)<' % COLOURS_TAG.encode())


def colours_text(layer: Layer) -> str:
    return "; ".join(
        f"{entry.value} = {CLEAR_COLOUR if entry.colour == TRANSPARENT else entry.colour[:7]}"
        for entry in layer.classes
    )


def colour_table(directory: Directory) -> Directory:
    """The fields that give it the colours it lists, if any. A negative code has its bit pattern's entry."""
    if not (listed := _LISTED.search(directory[Tag.METADATA].content)):
        return {}
    table = np.zeros((3, 2 ** int(directory[Tag.BITS_PER_SAMPLE].numbers[0])), np.int64)
    for code, colour in re.findall(r"(-?\d{1,2}) = #([0-9a-f]{6})", listed[1].decode(errors="replace")):
        table[:, int(code)] = [257 * channel for channel in bytes.fromhex(colour)]
    return {
        Tag.PHOTOMETRIC: TiffField.of_shorts([_PALETTE]),
        Tag.COLOUR_MAP: TiffField.of_shorts(table.ravel()),
    }


def coloured_head(start: bytes) -> tuple[bytes, int]:
    """From the start of a file of our own: a head with the table, and how many of its bytes that replaces."""
    directories = read_directories(start)
    if not (table := colour_table(directories[0])):
        return b"", 0
    preamble = start[
        2 * len(SIGNATURE) : int.from_bytes(start[len(SIGNATURE) : 2 * len(SIGNATURE)], "little")
    ]
    replaced = len(write_head(directories, preamble))
    coloured = [directory | table for directory in directories]
    shift = len(write_head(coloured, preamble)) - replaced
    for directory in coloured:
        directory[Tag.TILE_OFFSETS] = TiffField.of(directory[Tag.TILE_OFFSETS].numbers + shift)
    return write_head(coloured, preamble), replaced
