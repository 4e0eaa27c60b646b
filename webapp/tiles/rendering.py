"""One XYZ tile of a mosaic, as PNG."""

from functools import cache

import numpy as np

from processing.products.layer_format import Layer
from processing.raster.cache import ByteCache
from processing.raster.gather import Gather, gather_pixels
from processing.raster.mercator import TILE_SIZE, Tile
from processing.raster.png import encode_png
from processing.raster.tile_positions import tile_positions
from webapp.rasters.block_cache import TILE_INDEX_SHARE, share_bytes
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.pictures import draw
from webapp.rasters.sampling import Cover
from webapp.rasters.stored import StoredScene

_PIXEL_CENTRES = (np.arange(TILE_SIZE) + 0.5) / TILE_SIZE


def render_tile(mosaic: Mosaic, layer: Layer, tile: Tile, altitude_ft: float | None = None) -> bytes:
    box = tile.box
    lon = box.west + box.width * _PIXEL_CENTRES

    def gather(scene: StoredScene) -> Gather | None:
        if not scene.bounds.meets(box):
            return None
        return _indexes().get_or_make(
            (scene.grid, tile),
            lambda: gather_pixels(scene.grid, *tile_positions(scene.grid, tile), is_picture=True),
        )

    return encode_png(draw(Cover(mosaic, (TILE_SIZE, TILE_SIZE), lon, gather), layer, altitude_ft))


@cache
def _indexes() -> ByteCache[Gather]:
    return ByteCache(share_bytes(TILE_INDEX_SHARE), lambda gather: gather.offsets.nbytes)
