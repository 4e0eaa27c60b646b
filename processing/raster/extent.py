"""What part of the Earth a grid covers, and what part of a grid a box covers."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from processing.core.arrays import Booleans, Floats
from processing.core.geodesy import KM_PER_DEGREE, wrap_longitude
from processing.core.grid import Grid
from processing.raster.projection import pixel_of, position_of, satellite_longitude

LIMB_HALVINGS = 24
POINTS_PER_BOX_SIDE = 512
MAX_POINTS_PER_GRID_SIDE = 2048


class Box(NamedTuple):
    """Degrees. West is greater than east where the box crosses 180 degrees."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def spanning(cls, west: float, south: float, east: float, north: float) -> "Box":
        """From longitudes that rise from west to east, and may run past 180."""
        if east - west >= 360:
            return cls(-180.0, float(south), 180.0, float(north))
        west = west - 360 * np.floor((west + 180) / 360)
        east = east - 360 * np.ceil((east - 180) / 360)
        return cls(float(west), float(south), float(east), float(north))

    @classmethod
    def around(cls, lat: float, lon: float, radius_km: float) -> "Box":
        reach = radius_km / KM_PER_DEGREE
        south, north = max(lat - reach, -90), min(lat + reach, 90)
        lon_reach = reach / np.cos(np.radians(max(-south, north)))
        return cls.spanning(lon - lon_reach, south, lon + lon_reach, north)

    @property
    def width(self) -> float:
        return self.east - self.west + (360 if self.east < self.west else 0)

    def contains(self, lat: Floats, lon: Floats) -> Booleans:
        return (lat >= self.south) & (lat <= self.north) & ((lon - self.west) % 360 <= self.width)

    def meets(self, other: "Box") -> bool:
        if self.south > other.north or other.south > self.north:
            return False
        return (other.west - self.west) % 360 <= self.width or (self.west - other.west) % 360 <= other.width


class Outline(NamedTuple):
    """The edge of a grid's part of the Earth. Longitudes are continuous, so they may pass 180."""

    row: Floats
    column: Floats
    lat: Floats
    lon: Floats


def union(boxes: list[Box]) -> Box:
    """The narrowest box that holds them all."""
    width, west = min(
        (max((box.west - start.west) % 360 + box.width for box in boxes), start.west) for start in boxes
    )
    south, north = min(box.south for box in boxes), max(box.north for box in boxes)
    return Box.spanning(west, south, west + width, north)


def bounds_of(grid: Grid) -> Box:
    edge = outline_of(grid)
    west, south = np.floor(np.array([edge.lon.min(), edge.lat.min()]) * 1000) / 1000
    east, north = np.ceil(np.array([edge.lon.max(), edge.lat.max()]) * 1000) / 1000
    box = Box.spanning(west, max(south, -90), east, min(north, 90))
    return Box(*(round(side, 3) for side in box))


@lru_cache(maxsize=32)
def outline_of(grid: Grid) -> Outline:
    """The grid's border, drawn in to the limb where it runs through space."""
    count = min(max(grid.shape), MAX_POINTS_PER_GRID_SIDE)
    row, column = _border(0, 0, grid.rows, grid.columns, count)
    in_space = np.isnan(position_of(grid, row, column)[0])
    if in_space.any():
        row[in_space], column[in_space] = _limb_towards(grid, row[in_space], column[in_space])
    lat, lon = position_of(grid, row, column)
    return Outline(row, column, lat, np.unwrap(lon, period=360))


def window_of(grid: Grid, box: Box) -> tuple[slice, slice] | None:
    """The rows and columns that hold a box, or None if it misses the grid."""
    lat, lon = _border(box.south, box.west, box.north, box.west + box.width, POINTS_PER_BOX_SIDE)
    row, column = pixel_of(grid, lat, lon)
    on_grid = (row >= 0) & (row < grid.rows) & (column >= 0) & (column < grid.columns)
    edge = outline_of(grid)
    in_box = box.contains(edge.lat, edge.lon)
    row = np.concatenate([row[on_grid], edge.row[in_box]])
    column = np.concatenate([column[on_grid], edge.column[in_box]])
    if not row.size:
        return None
    return _span(row, grid.rows), _span(column, grid.columns)


def _span(positions: Floats, size: int) -> slice:
    return slice(min(int(positions.min()), size - 1), min(int(positions.max()) + 1, size))


def _border(top: float, left: float, bottom: float, right: float, count: int) -> tuple[Floats, Floats]:
    """Points in order around a rectangle, `count` to a side."""
    along, corners = np.arange(4 * count) / count, np.arange(5)
    return (
        np.interp(along, corners, [top, bottom, bottom, top, top]),
        np.interp(along, corners, [left, left, right, right, left]),
    )


def _limb_towards(grid: Grid, row: Floats, column: Floats) -> tuple[Floats, Floats]:
    """Where lines from points in space to the grid's most central view of the Earth meet the limb."""
    start = np.array([[grid.rows / 2], [grid.columns / 2]])
    if (lon := satellite_longitude(grid)) is not None:
        nadir = np.array(pixel_of(grid, np.zeros(1), wrap_longitude([lon])))
        start = np.clip(nadir, 0, [[grid.rows], [grid.columns]])
    earth, space = np.repeat(start, row.size, axis=1), np.array([row, column])
    for _ in range(LIMB_HALVINGS):
        middle = (earth + space) / 2
        hit = np.isfinite(position_of(grid, middle[0], middle[1])[0])
        earth, space = np.where(hit, middle, earth), np.where(hit, space, middle)
    return earth[0], earth[1]
