"""Writing one layer as a Cloud Optimized GeoTIFF (OGC 21-026) on the scene's own grid.

GDAL writes everything that describes the layer, for an image of one pixel. The blocks are laid out
here, because its COG driver takes three to five times as long, and a scene has some fifty layers.
"""

import struct
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import rasterio
from rasterio.io import MemoryFile

from processing.core.arrays import Array
from processing.core.grid import Grid
from processing.products.layer_format import Layer
from processing.raster.blocks import BLOCK_SIZE, LayersInBlocks, encode_levels, level_shapes
from processing.raster.colour_tables import COLOURS_TAG, colour_table, colours_text
from processing.raster.layout import HORIZONTAL_DIFFERENCES, band_count
from processing.raster.tiff import Directory, Tag, TiffField, read_directories, write_head

# How GDAL knows a COG, and that it may fetch a block without first fetching the table of lengths.
_LAYOUT = (
    b"LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
    b"BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n "
)
_PREAMBLE = b"GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n" % len(_LAYOUT) + _LAYOUT
_LEADER = struct.Struct("<I")
_TRAILER_BYTES = 4
_REDUCED_RESOLUTION = 1
_ONE_PIXEL = {"driver": "GTiff", "height": 1, "width": 1, "endianness": "little", "bigtiff": "NO"}


def encode_cog(layer: Layer, packed: Array, grid: Grid, tags: Mapping[str, str]) -> bytes:
    image = np.asarray(packed, layer.dtype).reshape(-1, *grid.shape)
    return _laid_out(layer, encode_levels(image), grid, tags)


def encode_layer(layers: Mapping[str, Array], layer: Layer, grid: Grid, tags: Mapping[str, str]) -> bytes:
    """`encode_cog` for one of a product's layers, which may be in blocks already."""
    if isinstance(layers, LayersInBlocks):
        return _laid_out(layer, layers.levels(layer.name), grid, tags)
    return encode_cog(layer, layers[layer.name], grid, tags)


def _laid_out(layer: Layer, levels: list[list[bytes]], grid: Grid, tags: Mapping[str, str]) -> bytes:
    shapes = level_shapes(grid.shape)
    described = _description(layer, band_count(layer), tags) | _georeferencing(grid)
    overview = {tag: field for tag, field in described.items() if tag < Tag.PIXEL_SCALE or tag == Tag.NO_DATA}
    overview[Tag.SUBFILE_TYPE] = TiffField.of([_REDUCED_RESOLUTION])
    directories = [described, *(dict(overview) for _ in shapes[1:])]
    for directory, (rows, columns), blocks in zip(directories, shapes, levels, strict=True):
        directory[Tag.HEIGHT], directory[Tag.WIDTH] = TiffField.of([rows]), TiffField.of([columns])
        # The offsets are not known until the head's length is, but they take as much room as this.
        directory[Tag.TILE_OFFSETS] = directory[Tag.TILE_BYTE_COUNTS] = TiffField.of(list(map(len, blocks)))

    body, position = [], len(write_head(directories, _PREAMBLE))
    for directory, blocks in zip(directories[::-1], levels[::-1], strict=True):  # the coarsest comes first
        starts = []
        for block in blocks:
            starts.append(position + _LEADER.size)
            body += [_LEADER.pack(len(block)), block, block[-_TRAILER_BYTES:]]
            position += _LEADER.size + len(block) + _TRAILER_BYTES
        directory[Tag.TILE_OFFSETS] = TiffField.of(starts)
    return b"".join([write_head(directories, _PREAMBLE), *body])


@lru_cache(maxsize=4)
def _georeferencing(grid: Grid) -> Directory:
    """Made once for all layers, as GDAL takes milliseconds over a projection."""
    transform = rasterio.Affine(grid.x_step, 0, grid.x_edge, 0, grid.y_step, grid.y_edge)
    with MemoryFile() as file:
        file.open(**_ONE_PIXEL, count=1, dtype="uint8", crs=grid.crs, transform=transform).close()
        return _geotiff_tags(read_directories(file.read())[0], wanted=True)


def _geotiff_tags(directory: Directory, wanted: bool) -> Directory:
    return {
        tag: field for tag, field in directory.items() if (Tag.PIXEL_SCALE <= tag <= Tag.GEO_TEXTS) == wanted
    }


def _description(layer: Layer, bands: int, tags: Mapping[str, str]) -> Directory:
    with MemoryFile() as file:
        with file.open(
            **_ONE_PIXEL,
            count=bands,
            dtype=layer.dtype,
            nodata=layer.fill,
            transform=rasterio.Affine.scale(2, -2),  # rasterio warns without one
            photometric="RGB" if layer.kind == "image" else "MINISBLACK",
            interleave="pixel",
            tiled=True,
            blockxsize=BLOCK_SIZE,
            blockysize=BLOCK_SIZE,
            compress="deflate",
            predictor=HORIZONTAL_DIFFERENCES,
        ) as image:
            image.update_tags(**tags, **_meanings(layer))
            if layer.kind != "image":
                image.scales, image.offsets = (layer.scale,), (layer.offset,)
                image.units, image.descriptions = (layer.unit,), (layer.name,)
        described = _geotiff_tags(read_directories(file.read())[0], wanted=False)
    return described | (colour_table(described) if layer.dtype == "uint8" else {})


def _meanings(layer: Layer) -> dict[str, str]:
    tags = {"layer": layer.name, "long_name": layer.meaning}
    if layer.classes:
        name = "flag_masks" if layer.kind == "flags" else "flag_values"
        tags[name] = "; ".join(f"{entry.value} = {entry.label}" for entry in layer.classes)
    if layer.kind == "classes":
        tags[COLOURS_TAG] = colours_text(layer)
    return tags
