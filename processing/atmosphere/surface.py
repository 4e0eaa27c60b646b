"""The ground under a point: its height, what covers it, and how much of it is water.

Elevation is ETOPO5 (5 arc minutes) with water surfaces in place of sea and lake beds. Land cover is
MODIS MCD12C1 for 2019 (0.05 degrees). tools/build_surface_data.py makes both tables.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from processing.core.bilinear import bilinear

DATA_FOLDER = Path(__file__).parent / "data"


class LandCover(IntEnum):
    """The classes of the International Geosphere-Biosphere Programme."""

    WATER = 0
    EVERGREEN_NEEDLELEAF_FOREST = 1
    EVERGREEN_BROADLEAF_FOREST = 2
    DECIDUOUS_NEEDLELEAF_FOREST = 3
    DECIDUOUS_BROADLEAF_FOREST = 4
    MIXED_FOREST = 5
    CLOSED_SHRUBLAND = 6
    OPEN_SHRUBLAND = 7
    WOODY_SAVANNA = 8
    SAVANNA = 9
    GRASSLAND = 10
    WETLAND = 11
    CROPLAND = 12
    URBAN = 13
    CROPLAND_MOSAIC = 14
    SNOW_AND_ICE = 15
    BARREN = 16


@dataclass(frozen=True)
class Surface:
    """`water_fraction` runs from 0 to 1 across one cell of the map, so it also marks coasts."""

    elevation_m: NDArray[np.float32]
    land_cover: NDArray[np.uint8]
    water_fraction: NDArray[np.float32]

    @property
    def is_water(self) -> NDArray[np.bool_]:
        return self._covered_by(LandCover.WATER)

    @property
    def is_desert(self) -> NDArray[np.bool_]:
        return self._covered_by(LandCover.BARREN) | self._covered_by(LandCover.OPEN_SHRUBLAND)

    @property
    def is_permanent_snow(self) -> NDArray[np.bool_]:
        return self._covered_by(LandCover.SNOW_AND_ICE)

    def _covered_by(self, cover: LandCover) -> NDArray[np.bool_]:
        return np.asarray(self.land_cover == cover.value)


def surface_at(lat: ArrayLike, lon: ArrayLike) -> Surface:
    """The surface at points of any shape. A missing position gives NaN and the class of water."""
    north, east, missing = _from_corner(lat, lon)
    classes = _land_cover()
    cells_per_degree = np.float32((classes.shape[1] - 2) / 360)
    # The border of the table puts the centre of cell n at n + 1, which is half a cell past its edge.
    row, column = north * cells_per_degree + 0.5, east * cells_per_degree + 0.5
    corners, up, right = _corners(classes, row, column)
    cover = np.where(
        up < 0.5, np.where(right < 0.5, corners[0], corners[1]), np.where(right < 0.5, corners[2], corners[3])
    )
    water = _blend([corner == LandCover.WATER.value for corner in corners], up, right)
    return Surface(_elevation(north, east) + missing, cover * (missing == 0), water + missing)


def elevation_at(lat: ArrayLike, lon: ArrayLike) -> NDArray[np.float32]:
    """Metres above sea level of the ground, or of the water's surface; never below zero."""
    north, east, missing = _from_corner(lat, lon)
    return _elevation(north, east) + missing


def _elevation(north: NDArray[np.float32], east: NDArray[np.float32]) -> NDArray[np.float32]:
    heights = _heights()
    cells_per_degree = np.float32((heights.shape[1] - 2) / 360)
    # ETOPO5's rows lie on their nominal parallels, but its coasts fit best half a column to the east.
    return np.asarray(
        bilinear(heights, north * cells_per_degree + 1, east * cells_per_degree + 0.5), np.float32
    )


def _from_corner(
    lat: ArrayLike, lon: ArrayLike
) -> tuple[NDArray[np.float32], NDArray[np.float32], NDArray[np.float32]]:
    """Degrees from the south pole and from 180 W, and a term that is NaN where there is no position."""
    north = np.asarray(lat, np.float32) + np.float32(90)
    east = np.asarray(lon, np.float32) + np.float32(180)
    with np.errstate(invalid="ignore"):
        missing = north * 0 + east * 0
        east = east - 360 * np.floor(east / 360)
    # Unlike clip, fmax turns NaN into a place inside the table.
    return np.minimum(np.fmax(north, 0), 180), np.minimum(np.fmax(east, 0), 360), missing


def _corners(
    table: NDArray[Any], row: NDArray[np.float32], column: NDArray[np.float32]
) -> tuple[list[NDArray[Any]], NDArray[np.float32], NDArray[np.float32]]:
    below, left = np.floor(row), np.floor(column)
    width, flat = table.shape[1], table.ravel()
    first = below.astype(np.intp) * width + left.astype(np.intp)
    return [flat[offset:].take(first) for offset in (0, 1, width, width + 1)], row - below, column - left


def _blend(
    corners: list[NDArray[Any]], up: NDArray[np.float32], right: NDArray[np.float32]
) -> NDArray[np.float32]:
    south_west, south_east, north_west, north_east = (corner.astype(np.float32) for corner in corners)
    south = south_west + right * (south_east - south_west)
    north = north_west + right * (north_east - north_west)
    return np.asarray(south + up * (north - south))


def _bordered(file_name: str, name: str) -> NDArray[Any]:
    """A table with one more cell all round, so that interpolation needs no case for 180 degrees."""
    with np.load(DATA_FOLDER / file_name) as archive:
        table = archive[name]
    return np.pad(np.pad(table, ((0, 0), (1, 1)), mode="wrap"), ((1, 1), (0, 0)), mode="edge")


@cache
def _land_cover() -> NDArray[np.uint8]:
    return _bordered("land_cover.npz", "igbp")


@cache
def _heights() -> NDArray[np.int16]:
    return _bordered("elevation.npz", "elevation_m")
