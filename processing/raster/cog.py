"""Writing one layer as a Cloud Optimized GeoTIFF on the scene's own grid."""

from collections.abc import Mapping

import rasterio
import rasterio.shutil
from rasterio.enums import ColorInterp, Resampling
from rasterio.io import MemoryFile

from processing.arrays import Array
from processing.grid import Grid
from processing.layer_format import Layer
from processing.raster.blocks import BLOCK_SIZE, level_shapes


def encode_cog(layer: Layer, packed: Array, grid: Grid, tags: Mapping[str, str]) -> bytes:
    """Overviews take the nearest pixel: any average would invent classes and bleed into missing values."""
    bands = packed.reshape(-1, *grid.shape)
    with (
        rasterio.open(
            "",
            "w+",
            driver="MEM",
            height=grid.rows,
            width=grid.columns,
            count=len(bands),
            dtype=layer.dtype,
            nodata=layer.fill,
            crs=grid.crs,
            transform=rasterio.Affine(grid.x_step, 0, grid.x_edge, 0, grid.y_step, grid.y_edge),
        ) as image,
        MemoryFile() as file,
    ):
        image.write(bands)
        image.update_tags(**tags, **_meanings(layer))
        if layer.kind == "image":
            image.colorinterp = (ColorInterp.red, ColorInterp.green, ColorInterp.blue)
        else:
            image.scales, image.offsets = (layer.scale,), (layer.offset,)
            image.units, image.descriptions = (layer.unit,), (layer.name,)
        if factors := [2**level for level in range(1, len(level_shapes(grid.shape)))]:
            image.build_overviews(factors, Resampling.nearest)
        rasterio.shutil.copy(
            image,
            file.name,
            driver="COG",
            blocksize=BLOCK_SIZE,
            compress="deflate",
            level=1,
            predictor="YES",
            overviews="FORCE_USE_EXISTING" if factors else "NONE",
            bigtiff="NO",
        )
        return bytes(file.read())


def _meanings(layer: Layer) -> dict[str, str]:
    tags = {"layer": layer.name, "long_name": layer.meaning}
    if layer.classes:
        name = "flag_masks" if layer.kind == "flags" else "flag_values"
        tags[name] = "; ".join(f"{entry.value} = {entry.label}" for entry in layer.classes)
    return tags
