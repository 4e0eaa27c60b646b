"""A stored layer that another program has rewritten, read through rio-tiler into the blocks that we use."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import rasterio
from pyproj import Transformer
from pyproj.exceptions import ProjError
from rasterio.errors import RasterioError
from rio_tiler import reader
from rio_tiler.utils import non_alpha_indexes

from processing.core.arrays import Array
from processing.core.grid import Grid
from processing.products.layer_format import Layer
from processing.raster.blocks import BLOCK_PIXELS, BLOCK_SIZE, blocks_across, level_shapes, pixels_under
from processing.raster.layout import band_count

MAX_SHIFT_PIXELS = 0.01
# The two projections are compared at this many places down, and as many across.
COMPARED_PLACES = 9
FILE_NAME = "layer.tif"


class RewrittenLayer:
    """Any GeoTIFF of one layer of a scene. Raises ValueError, with the cause, for one that cannot serve."""

    def __init__(self, layer: Layer, grid: Grid, scene_id: str) -> None:
        """`layer` is packed as the scene was first written."""
        self._layer, self._grid, self._scene_id = layer, grid, scene_id

    def blocks(self, opener: Callable[..., Any], level: int, numbers: Sequence[int]) -> list[Array]:
        """As `decode_block` gives them. `opener` opens `FILE_NAME`, as the built-in `open` would."""
        try:
            with (
                rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR"),
                rasterio.open(FILE_NAME, driver="GTiff", opener=opener) as file,
            ):
                self._check(file)
                packing = self._packing_of(file)
                return [self._block(file, packing, level, number) for number in numbers]
        except RasterioError as error:
            raise ValueError("it is damaged, or no GeoTIFF") from error

    def _check(self, file: Any) -> None:
        layer, grid, tags = self._layer, self._grid, file.tags()
        if file.shape != grid.shape:
            sizes = (f"{rows} by {columns}" for rows, columns in (file.shape, grid.shape))
            raise ValueError("its grid has {} pixels, and the scene's {}".format(*sizes))
        if not file.crs or not _lies_on(grid, file.crs.to_wkt(), tuple(file.transform)):
            raise ValueError("its grid has another projection or position than the scene's")
        for name, expected in (("scene", self._scene_id), ("layer", layer.name)):
            if tags.get(name, expected) != expected:
                raise ValueError(f"it belongs to another {name}")
        if (bands := len(non_alpha_indexes(file))) != band_count(layer):
            raise ValueError(f"it has {bands} bands, not {band_count(layer)}")
        # A narrower type turns the negative codes for no data into 0, which is no icing.
        if "complex" in file.dtypes[0] or not np.can_cast(layer.dtype, file.dtypes[0]):
            raise ValueError(f"its type, {file.dtypes[0]}, cannot hold every {layer.dtype}")

    def _packing_of(self, file: Any) -> Layer:
        layer, stated = self._layer, (file.scales[0], file.offsets[0])
        if stated != (1, 0) or stated == (layer.scale, layer.offset):
            return replace(layer, scale=stated[0], offset=stated[1])
        # GDAL keeps the band's name when it applies the scale. A copy of the bare pixels loses both.
        if file.descriptions[0] and np.dtype(file.dtypes[0]).kind == "f":
            return replace(layer, scale=1.0, offset=0.0)
        if not file.descriptions[0] and file.dtypes[0] == layer.dtype:
            return layer
        raise ValueError("it has lost its scale, so the unit of its values is unknown")

    def _block(self, file: Any, packing: Layer, level: int, number: int) -> Array:
        """Always from the full image, since the file's overviews may be averages of classes."""
        layer, shape = self._layer, level_shapes(self._grid.shape)[level]
        rows, columns = (
            pixels_under(size, whole)[block * BLOCK_SIZE :][:BLOCK_SIZE]
            for size, whole, block in zip(
                shape, file.shape, divmod(number, blocks_across(shape[1])), strict=True
            )
        )
        block = np.full((BLOCK_SIZE, BLOCK_SIZE, band_count(layer)), layer.fill, layer.dtype)
        # A block of a coarse level covers much of the image, so it is read in strips.
        step = max(BLOCK_SIZE >> level, 1)
        for top in range(0, len(rows), step):
            strip = rows[top : top + step]
            window = (int(strip[0]), int(strip[-1]) + 1), (int(columns[0]), int(columns[-1]) + 1)
            found = reader.read(file, window=window).array[:, strip - strip[0]][:, :, columns - columns[0]]
            block[top : top + len(strip), : len(columns)] = np.moveaxis(self._packed(found, packing), 0, -1)
        return block.reshape(BLOCK_PIXELS, -1) if band_count(layer) > 1 else block.reshape(-1)

    def _packed(self, found: Any, packing: Layer) -> Array:
        layer = self._layer
        numbers = found.astype(np.float64).filled(np.nan)
        if packing == layer:
            numbers[numbers == layer.fill] = np.nan
        return layer.pack(numbers * packing.scale + packing.offset)


@lru_cache(maxsize=16)
def _lies_on(grid: Grid, crs: str, transform: tuple[float, ...]) -> bool:
    """By where pixels fall, since one projection can be spelled in many ways."""
    column, row = np.meshgrid(*(np.linspace(0, size, COMPARED_PLACES) for size in grid.shape[::-1]))
    x, y = grid.x_edge + column * grid.x_step, grid.y_edge + row * grid.y_step
    try:
        file_x, file_y = Transformer.from_crs(grid.crs, crs, always_xy=True).transform(x, y)
    except ProjError:
        return False
    on_earth = np.isfinite(file_x) & np.isfinite(file_y)
    places = [file_x[on_earth], file_y[on_earth], np.ones(on_earth.sum())]
    file_column, file_row, _ = np.linalg.solve(np.reshape(transform, (3, 3)), places)
    shift = np.hypot(file_column - column[on_earth], file_row - row[on_earth])
    return bool(shift.size and shift.max() <= MAX_SHIFT_PIXELS)
