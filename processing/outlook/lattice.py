"""The places at which the outlook is worked out: the pixels of Web Mercator at one zoom.

Every request is moved to the middle of its cell, so a tile, a point and a track row cannot disagree, and
one block of cells serves every closer zoom. A cell is 1.9 km wide at 40 degrees, finer than any source.
"""

import numpy as np

from processing.core.arrays import Floats, Integers
from processing.raster.mercator import MAX_LATITUDE, TILE_SIZE, Tile, northing

LATTICE_ZOOM = 6
_CELLS = TILE_SIZE << LATTICE_ZOOM
_CELL_DEG = 360 / _CELLS
_MIDDLES = 180 - (np.arange(_CELLS) + 0.5) * _CELL_DEG
_LATITUDES = np.degrees(np.arctan(np.sinh(np.radians(_MIDDLES)))).astype(np.float32)
_LONGITUDES = (-_MIDDLES).astype(np.float32)


def snapped(lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """Near the poles, which Mercator does not reach, only the longitude moves."""
    lat, lon = np.asarray(lat, np.float64), np.asarray(lon, np.float64)
    row = np.floor((180 - northing(lat)) / _CELL_DEG).astype(np.intp)
    column = np.floor((lon + 180) / _CELL_DEG).astype(np.intp) % _CELLS
    cell_lat = np.where(np.abs(lat) < MAX_LATITUDE, _LATITUDES.take(row, mode="clip"), lat.astype(np.float32))
    return cell_lat, _LONGITUDES.take(column)


def tile_cells(tile: Tile) -> tuple[Floats, Floats]:
    """Flat latitudes and longitudes of the cell at each pixel's middle, up to `LATTICE_ZOOM`."""

    def cells(number: int) -> Integers:
        step = 1 << (LATTICE_ZOOM - tile.zoom)
        return (number * TILE_SIZE + np.arange(TILE_SIZE)) * step + step // 2

    return np.repeat(_LATITUDES[cells(tile.y)], TILE_SIZE), np.tile(_LONGITUDES[cells(tile.x)], TILE_SIZE)
