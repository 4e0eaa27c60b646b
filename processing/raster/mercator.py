"""Where the pixels of Web Mercator tiles and pictures lie."""

import math
from typing import NamedTuple

import numpy as np

from processing.arrays import Floats
from processing.raster.extent import Box

TILE_SIZE = 256
# At this zoom one 2 km pixel fills a tile.
MAX_ZOOM = 14
MAX_LATITUDE = 85.0511287798066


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


def pixel_positions(box: Box, rows: int, columns: int) -> tuple[Floats, Floats]:
    """A column of latitudes and a row of longitudes, of the pixel centres of a picture of the box."""
    top, bottom = northing(box.north), northing(box.south)
    y = top + (bottom - top) * (np.arange(rows) + 0.5) / rows
    lat = np.degrees(np.arctan(np.sinh(np.radians(y))))
    lon = box.west + box.width * (np.arange(columns) + 0.5) / columns
    return lat.astype(np.float32)[:, None], lon.astype(np.float32)[None, :]
