"""Where the pixels of Web Mercator tiles and pictures lie."""

import math
from typing import NamedTuple

import numpy as np

from processing.core.arrays import Floats
from processing.raster.extent import Box

TILE_SIZE = 256
# At this zoom one 2 km pixel fills a tile.
MAX_ZOOM = 14
MAX_LATITUDE = 85.0511287798066
WORLD = Box(-180, -MAX_LATITUDE, 180, MAX_LATITUDE)


class Tile(NamedTuple):
    zoom: int
    x: int
    y: int

    @property
    def exists(self) -> bool:
        return self.zoom <= MAX_ZOOM and max(self.x, self.y) < 2**self.zoom

    @property
    def box(self) -> Box:
        count = 2**self.zoom
        north, south = (
            math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y / count)))) for y in (self.y, self.y + 1)
        )
        return Box(self.x / count * 360 - 180, south, (self.x + 1) / count * 360 - 180, north)


def northing(lat: Floats | float) -> Floats:
    """Mercator's vertical coordinate, scaled as degrees of longitude."""
    return np.asarray(np.degrees(np.arcsinh(np.tan(np.radians(np.clip(lat, -MAX_LATITUDE, MAX_LATITUDE))))))


def positions_at(box: Box, down: Floats, across: Floats) -> tuple[Floats, Floats]:
    """A column of latitudes and a row of longitudes, at shares of the way over a picture of the box."""
    top, bottom = np.radians(northing(np.array([box.north, box.south])))
    lat = np.degrees(np.arctan(np.sinh(top + (bottom - top) * down)))
    return lat[:, None], (box.west + box.width * across)[None, :]


def tile_positions_at(tile: Tile, shares: Floats) -> tuple[Floats, Floats]:
    """The same over a tile, in fewer steps."""
    count = 2**tile.zoom
    lat = np.degrees(np.arctan(np.sinh(math.pi - (tile.y + shares) * (2 * math.pi / count))))
    return lat[:, None], ((tile.x + shares) * (360 / count) - 180)[None, :]


def pixel_positions(box: Box, rows: int, columns: int) -> tuple[Floats, Floats]:
    """The same, of a picture's pixel centres."""
    lat, lon = positions_at(box, (np.arange(rows) + 0.5) / rows, (np.arange(columns) + 0.5) / columns)
    return lat.astype(np.float32), lon.astype(np.float32)
