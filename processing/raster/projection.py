"""Between places on the Earth and pixels of a grid.

Rows and columns here are fractional: pixel (0, 0) spans 0 to 1, with its centre at 0.5.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from pyproj import CRS, Transformer

from processing.core.arrays import Floats
from processing.core.geodesy import wrap_longitude
from processing.core.grid import Grid


@dataclass(frozen=True)
class _Satellite:
    lon: float
    height_m: float
    equator_radius_m: float
    polar_radius_m: float
    sweeps_x: bool


@dataclass(frozen=True)
class _Cone:
    lon: float
    constant: float  # Snyder's n: negative in the south, and 1 or -1 for a polar stereographic map
    radius_m: float  # of the equator on the map
    pole_x_m: float
    pole_y_m: float


def pixel_of(grid: Grid, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """Row and column, NaN where the place is beyond the limb.

    `lat` and `lon` broadcast, and a column of latitudes with a row of longitudes is the quick case.
    The arithmetic keeps their precision: float32 is good to 0.002 of a 2 km pixel.
    """
    row, column = np.broadcast_arrays(*pixel_axes_of(grid, lat, lon))
    return row, column


def pixel_axes_of(grid: Grid, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """The same, not broadcast: on a geographic grid the row has the shape of `lat`, and so on."""
    if satellite := _satellite(grid.crs):
        x, y = _scan_position_m(satellite, lat, lon)
    elif cone := _cone(grid.crs):
        x, y = _conic_position_m(cone, lat, lon)
    elif _is_geographic(grid.crs):
        middle = grid.x_edge + grid.x_step * grid.columns / 2
        x, y = middle + wrap_longitude(lon - middle), lat
    else:
        lon, lat = np.broadcast_arrays(lon, lat)
        x, y = _finite(*_transformer(grid.crs).transform(lon, lat))
    return (y - grid.y_edge) / grid.y_step, (x - grid.x_edge) / grid.x_step


def position_of(grid: Grid, row: Floats, column: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude, NaN in space."""
    x, y = np.broadcast_arrays(grid.x_edge + column * grid.x_step, grid.y_edge + row * grid.y_step)
    lon, lat = _finite(*_transformer(grid.crs).transform(x, y, direction="INVERSE"))
    return lat, wrap_longitude(lon)


def pixel_centres(grid: Grid, rows: slice, columns: slice) -> tuple[Floats, Floats]:
    """Latitude and longitude of every pixel of a window."""
    row, column = np.ogrid[rows, columns]
    return position_of(grid, row + 0.5, column + 0.5)


def pixels_inside(grid: Grid, row: Floats, column: Floats, enough: float) -> Floats:
    """How far within the grid's edge places lie. Where all lie `enough` within, that one value."""
    parts = (row, grid.rows), (column, grid.columns)
    if all(index.min() >= enough and index.max() <= side - enough for index, side in parts):
        return np.full(1, enough, row.dtype)
    return np.asarray(np.minimum(np.minimum(row, grid.rows - row), np.minimum(column, grid.columns - column)))


def satellite_longitude(grid: Grid) -> float | None:
    satellite = _satellite(grid.crs)
    return satellite.lon if satellite else None


def _scan_position_m(satellite: _Satellite, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """The geostationary projection: scan angles times the satellite's height, as PROJ's `geos` has it.

    It is written out because the terms in latitude and longitude separate, so that a tile costs a
    small part of what PROJ takes. Lengths are in equatorial radii.
    """
    polar_squared = (satellite.polar_radius_m / satellite.equator_radius_m) ** 2
    orbit = 1 + satellite.height_m / satellite.equator_radius_m
    sine, east = np.sin(np.radians(lat)), np.radians(lon - satellite.lon)
    normal = 1 / np.sqrt(1 - (1 - polar_squared) * sine * sine)
    from_axis, north = normal * np.cos(np.radians(lat)), normal * polar_squared * sine

    towards = from_axis * np.cos(east)
    across = from_axis * np.sin(east)
    depth = orbit - towards
    if not np.all(is_seen := towards >= 1 / orbit):
        depth = np.where(is_seen, depth, np.nan)
    if satellite.sweeps_x:
        x, y = across / np.sqrt(depth * depth + north * north), north / depth
    else:
        x, y = across / depth, north / np.sqrt(depth * depth + across * across)
    return np.arctan(x) * satellite.height_m, np.arctan(y) * satellite.height_m


def _conic_position_m(cone: _Cone, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """Lambert's conformal conic projection of a sphere (Snyder 1987, chapter 15). PROJ is far slower."""
    hemisphere, constant = math.copysign(1, cone.constant), abs(cone.constant)
    east = lon - cone.lon
    angle = (east - 360 * np.rint(east / 360)) * math.radians(constant)
    with np.errstate(invalid="ignore", divide="ignore"):
        # Rounding can put the tangent a little below 0 at the pole.
        tangent = np.abs(np.tan((90 - hemisphere * lat) * math.radians(0.5)))
        radius_m = np.exp(constant * np.log(tangent)) * cone.radius_m
    return cone.pole_x_m + radius_m * np.sin(angle), cone.pole_y_m - hemisphere * radius_m * np.cos(angle)


def _finite(x: Any, y: Any) -> tuple[Floats, Floats]:
    """PROJ marks failure with infinity."""
    failed = ~(np.isfinite(x) & np.isfinite(y))
    return np.where(failed, np.nan, x), np.where(failed, np.nan, y)


@lru_cache(maxsize=64)
def _satellite(crs: str) -> _Satellite | None:
    parsed = CRS(crs)
    form = parsed.to_cf()
    is_plain = not form.get("false_easting") and not form.get("false_northing")
    if form.get("grid_mapping_name") != "geostationary" or not is_plain:
        return None
    if parsed.axis_info[0].unit_name != "metre":
        return None
    return _Satellite(
        lon=float(form["longitude_of_projection_origin"]),
        height_m=float(form["perspective_point_height"]),
        equator_radius_m=float(form["semi_major_axis"]),
        polar_radius_m=float(form["semi_minor_axis"]),
        sweeps_x=form["sweep_angle_axis"] == "x",
    )


@lru_cache(maxsize=64)
def _cone(crs: str) -> _Cone | None:
    parsed = CRS(crs)
    form = parsed.to_cf()
    is_sphere = form.get("semi_major_axis") == form.get("semi_minor_axis")
    if not is_sphere or parsed.axis_info[0].unit_name != "metre":
        return None
    if form.get("grid_mapping_name") == "lambert_conformal_conic":
        lon = float(form["longitude_of_central_meridian"])
        first, second = np.radians(np.resize(form["standard_parallel"], 2))
        constant = math.sin(first)
        if not math.isclose(first, second):
            stretch = math.tan(math.pi / 4 + second / 2) / math.tan(math.pi / 4 + first / 2)
            constant = math.log(math.cos(first) / math.cos(second)) / math.log(stretch)
    elif form.get("grid_mapping_name") == "polar_stereographic":
        lon = float(form["straight_vertical_longitude_from_pole"])
        constant = math.copysign(1, form.get("latitude_of_projection_origin") or form["standard_parallel"])
    else:
        return None
    # PROJ gives the scale and the origin, however the projection states them.
    x, y = _transformer(crs).transform([lon, lon], [math.copysign(90, constant), 0])
    return _Cone(float(wrap_longitude(lon)), constant, abs(y[1] - y[0]), x[0], y[0])


@lru_cache(maxsize=64)
def _is_geographic(crs: str) -> bool:
    return CRS(crs).is_geographic


@lru_cache(maxsize=64)
def _transformer(crs: str) -> Transformer:
    return Transformer.from_crs(CRS(crs).geodetic_crs, crs, always_xy=True)
