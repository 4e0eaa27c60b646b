"""Whether a file is laid out exactly as `cog.py` writes it, and if so where its blocks lie."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from processing.core.arrays import Integers
from processing.core.grid import Grid
from processing.products.layer_format import Layer
from processing.raster.blocks import BLOCK_SIZE, blocks_across, level_shapes
from processing.raster.tiff import Directory, Tag, TiffField, read_directories

HORIZONTAL_DIFFERENCES = 2
_DEFLATE = 8
_BANDS_INTERLEAVED = 1
_SAMPLE_FORMATS = {"u": 1, "i": 2}


@dataclass(frozen=True)
class Level:
    """Where the blocks of the image, or of one overview, lie in the file, row by row."""

    starts: Integers
    lengths: Integers


def band_count(layer: Layer) -> int:
    return 3 if layer.kind == "image" else 1


@lru_cache(maxsize=64)
def header_bytes(shape: tuple[int, int]) -> int:
    """Enough of a file's start to hold all its directories."""
    return 32_768 + 8 * sum(map(_block_count, level_shapes(shape)))


def own_levels(header: bytes, layer: Layer, grid: Grid, scene_id: str) -> list[Level]:
    """The image and its overviews. Empty, unless the file is our own of that layer, grid and scene."""
    expected = _expected_fields(grid, layer.dtype, band_count(layer))
    try:
        directories = read_directories(header)
        levels = []
        for (fields, count), directory in zip(expected, directories, strict=True):
            starts, lengths = directory[Tag.TILE_OFFSETS].numbers, directory[Tag.TILE_BYTE_COUNTS].numbers
            # A sparse file gives the blocks that it leaves out a length of zero.
            has_every_block = len(starts) == len(lengths) == np.count_nonzero(lengths) == count
            if not (has_every_block and fields.items() <= directory.items()):
                return []
            levels.append(Level(starts, lengths))
        tags = directories[0][Tag.METADATA].content
    except (KeyError, ValueError):  # big-endian, BigTIFF, cut short, or with other levels or tags
        return []
    is_named = f'"scene">{scene_id}<'.encode() in tags and f'"layer">{layer.name}<'.encode() in tags
    return levels if is_named else []


@lru_cache(maxsize=64)
def _expected_fields(grid: Grid, dtype: str, bands: int) -> list[tuple[Directory, int]]:
    """For each level, what its directory must hold, and how many blocks it has."""
    number = np.dtype(dtype)
    encoding: Directory = {
        Tag.BITS_PER_SAMPLE: TiffField.of_shorts([8 * number.itemsize] * bands),
        Tag.SAMPLE_FORMAT: TiffField.of_shorts([_SAMPLE_FORMATS[number.kind]] * bands),
        Tag.SAMPLES_PER_PIXEL: TiffField.of_shorts([bands]),
        Tag.PLANAR_CONFIGURATION: TiffField.of_shorts([_BANDS_INTERLEAVED]),
        Tag.COMPRESSION: TiffField.of_shorts([_DEFLATE]),
        Tag.PREDICTOR: TiffField.of_shorts([HORIZONTAL_DIFFERENCES]),
        Tag.TILE_WIDTH: TiffField.of_shorts([BLOCK_SIZE]),
        Tag.TILE_LENGTH: TiffField.of_shorts([BLOCK_SIZE]),
    }
    # We write the size in 32 bits, where libtiff uses 16. So a file that GDAL has rewritten never passes,
    # even with our encoding: it may have averaged the overviews, or changed the scale or the projection.
    levels = [
        (
            encoding | {Tag.HEIGHT: TiffField.of(shape[:1]), Tag.WIDTH: TiffField.of(shape[1:])},
            _block_count(shape),
        )
        for shape in level_shapes(grid.shape)
    ]
    levels[0][0][Tag.PIXEL_SCALE] = TiffField.of_doubles([grid.x_step, -grid.y_step, 0])
    levels[0][0][Tag.TIE_POINT] = TiffField.of_doubles([0, 0, 0, grid.x_edge, grid.y_edge, 0])
    return levels


def _block_count(shape: tuple[int, int]) -> int:
    return blocks_across(shape[0]) * blocks_across(shape[1])
