"""One XYZ tile of a mosaic, as PNG."""

from functools import cache

from processing.layer_format import Layer
from processing.raster.cache import ByteCache
from processing.raster.gather import Gather, gather_at
from processing.raster.mercator import TILE_SIZE, Tile, pixel_positions
from processing.raster.png import encode_png
from webapp.scenes.block_cache import TILE_INDEX_SHARE, share_bytes
from webapp.scenes.mosaic import Mosaic
from webapp.scenes.pictures import draw
from webapp.scenes.rasters import Cover
from webapp.scenes.stored import StoredScene


def render_tile(mosaic: Mosaic, layer: Layer, tile: Tile, altitude_ft: float | None = None) -> bytes:
    box = tile.box
    lat, lon = pixel_positions(box, TILE_SIZE, TILE_SIZE)

    def gather(scene: StoredScene) -> Gather | None:
        if not scene.bounds.meets(box):
            return None
        return _indexes().get_or_make(
            (scene.grid, tile), lambda: gather_at(scene.grid, lat, lon, is_picture=True)
        )

    return encode_png(draw(Cover(mosaic, (TILE_SIZE, TILE_SIZE), lon, gather), layer, altitude_ft))


@cache
def _indexes() -> ByteCache[Gather]:
    return ByteCache(share_bytes(TILE_INDEX_SHARE), lambda gather: gather.offsets.nbytes)
