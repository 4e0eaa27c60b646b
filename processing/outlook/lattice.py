"""The places at which the outlook is worked out: the pixels of Web Mercator at one zoom.

Every request is moved to the middle of its cell, so a tile, a point and a track row cannot disagree, and
one block of cells serves every closer zoom. A cell is 1.9 km wide at 40 degrees, finer than any source.
"""

from dataclasses import replace

import numpy as np

from processing.core.arrays import Floats, Integers
from processing.outlook.contract import Points
from processing.raster.mercator import MAX_LATITUDE, TILE_SIZE, Tile, northing

LATTICE_ZOOM = 6
_CELLS = TILE_SIZE << LATTICE_ZOOM
_CELL_DEG = 360 / _CELLS
_MIDDLES = 180 - (np.arange(_CELLS) + 0.5) * _CELL_DEG
_LATITUDES = np.degrees(np.arctan(np.sinh(np.radians(_MIDDLES)))).astype(np.float32)
_LONGITUDES = (-_MIDDLES).astype(np.float32)


def snapped(lat: Floats, lon: Floats, step: int = 1) -> tuple[Floats, Floats]:
    """To the middle of a square of `step` cells. Beyond Mercator's reach, only the longitude moves."""
    lat, lon = np.asarray(lat, np.float64), np.asarray(lon, np.float64)
    row = np.floor((180 - northing(lat)) / _CELL_DEG).astype(np.intp)
    column = np.floor((lon + 180) / _CELL_DEG).astype(np.intp) % _CELLS
    row, column = (index - index % step + step // 2 for index in (row, column))
    cell_lat = np.where(np.abs(lat) < MAX_LATITUDE, _LATITUDES.take(row, mode="clip"), lat.astype(np.float32))
    return cell_lat, _LONGITUDES.take(column)


def coarsened(points: Points, step: int) -> tuple[Points, Integers | slice]:
    """The middles of the squares of `step` cells that hold the points, and which one holds each."""
    lat, lon = snapped(*points.axes, step)
    if not points.row_length or len(points.times[0]) > 1:
        lat, lon = (axis.reshape(-1) for axis in np.broadcast_arrays(lat, lon))
        return replace(points, lat=lat, lon=lon), slice(None)
    (lats, row), (lons, column) = (np.unique(axis.reshape(-1), return_inverse=True) for axis in (lat, lon))
    time_s, known_at_s = (np.broadcast_to(time, len(lats) * len(lons)) for time in points.times)
    lat, lon = lats.repeat(len(lons)), np.tile(lons, len(lats))
    squares = Points(lat, lon, time_s, known_at_s, points.altitude_ft[:, :1], len(lons))
    return squares, (row[:, None] * len(lons) + column).reshape(-1)


def tile_cells(tile: Tile) -> tuple[Floats, Floats]:
    """Flat latitudes and longitudes of the cell at each pixel's middle, up to `LATTICE_ZOOM`."""

    def cells(number: int) -> Integers:
        step = 1 << (LATTICE_ZOOM - tile.zoom)
        return (number * TILE_SIZE + np.arange(TILE_SIZE)) * step + step // 2

    return np.repeat(_LATITUDES[cells(tile.y)], TILE_SIZE), np.tile(_LONGITUDES[cells(tile.x)], TILE_SIZE)
