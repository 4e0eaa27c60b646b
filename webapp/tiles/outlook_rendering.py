"""One XYZ tile of the outlook, as PNG."""

import time
from dataclasses import dataclass
from datetime import datetime
from functools import cache

import numpy as np

from processing.core.arrays import Array
from processing.outlook.column import worst_of
from processing.outlook.contract import COLUMN_FT, Points
from processing.outlook.lattice import LATTICE_ZOOM, tile_cells
from processing.outlook.legend import legend_codes, picture_of
from processing.outlook.outlook import Outlook
from processing.raster.cache import ByteCache
from processing.raster.mercator import TILE_SIZE, Tile
from processing.raster.png import encode_png
from webapp.rasters.block_cache import share_bytes

OUTLOOK_BLOCK_SHARE = 0.25
# A block that was drawn while an input could not be read must not stay.
KEPT_S = 300


@dataclass(frozen=True)
class OutlookView:
    time: datetime
    known_at: datetime | None
    altitude_ft: float | None  # None for the worst of the column


def render_outlook_tile(outlook: Outlook, view: OutlookView, layer: str, tile: Tile) -> bytes:
    """A tile closer than the lattice is part of one at the lattice's own zoom, enlarged."""
    closer = max(tile.zoom - LATTICE_ZOOM, 0)
    block = Tile(tile.zoom - closer, tile.x >> closer, tile.y >> closer)
    key = outlook.version, view, layer, block, time.monotonic() // KEPT_S
    codes = _blocks().get_or_make(key, lambda: _codes(outlook, view, layer, block))
    if closer:
        scale, side = 1 << closer, TILE_SIZE >> closer
        top, left = tile.y % scale * side, tile.x % scale * side
        codes = codes[top : top + side, left : left + side].repeat(scale, axis=1).repeat(scale, axis=0)
    return encode_png(picture_of(layer, codes))


def _codes(outlook: Outlook, view: OutlookView, layer: str, block: Tile) -> Array:
    lat, lon = tile_cells(block)
    time_s = np.broadcast_to(view.time.timestamp(), lat.shape)
    known_at_s = np.broadcast_to(view.known_at.timestamp() if view.known_at else np.inf, lat.shape)
    is_column = view.altitude_ft is None
    altitude_ft = COLUMN_FT if is_column else np.array([view.altitude_ft], np.float32)
    points = Points(lat, lon, time_s, known_at_s, altitude_ft[:, None], TILE_SIZE, layer == "large_drops")
    batches = outlook.in_batches(points, for_tiles=True)
    codes = [legend_codes(layer, worst_of(answers) if is_column else answers) for answers in batches]
    return np.hstack(codes).reshape(TILE_SIZE, TILE_SIZE)


@cache
def _blocks() -> ByteCache[Array]:
    return ByteCache(share_bytes(OUTLOOK_BLOCK_SHARE), lambda codes: codes.nbytes)
