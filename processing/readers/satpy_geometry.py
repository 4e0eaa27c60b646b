"""The grid, times and angles of an image that satpy has opened."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from pyproj import CRS

from processing.core.arrays import Floats, float32
from processing.core.geodesy import bearing_deg, wrap_longitude
from processing.core.geometry import (
    FULL_DISK_HALF_ANGLE_RAD,
    GeostationaryGeometry,
    GeostationaryProjection,
    StoredGeometry,
    grid_axes,
    sun_angles,
    view_angles,
)
from processing.core.grid import Grid, Swath, Window
from processing.core.imagery import Geometry, SceneIdentity
from processing.errors import InputError
from processing.readers.platforms import station_lon

# What satpy's readers call each angle.
ANGLE_NAMES = {
    "solar_zenith": ("solar_zenith_angle", "sza"),
    "solar_azimuth": ("solar_azimuth_angle", "azn"),
    "view_zenith": ("satellite_zenith_angle", "sensor_zenith_angle", "vza"),
    "view_azimuth": ("satellite_azimuth_angle", "sensor_azimuth_angle", "azi"),
}
_SATELLITE_LONGITUDE_KEYS = (
    "satellite_actual_longitude",
    "satellite_nominal_longitude",
    "projection_longitude",
)


def grid_of(area: Any) -> Grid | None:
    """The grid of a pyresample area; None for a swath, or a projection that is not in metres or degrees."""
    if not hasattr(area, "area_extent"):
        return None
    crs = CRS(area.crs)
    form = crs.to_cf()
    if not crs.is_geographic and crs.axis_info[0].unit_name != "metre":
        return None
    is_geostationary = form.get("grid_mapping_name") == "geostationary"
    if is_geostationary and (form["false_easting"] or form["false_northing"]):
        return None
    left, bottom, right, top = map(float, area.area_extent)
    rows, columns = area.shape
    text = GeostationaryProjection.from_cf(form).crs if is_geostationary else crs.to_proj4()
    return Grid(text, left, top, (right - left) / columns, (bottom - top) / rows, rows, columns)


def positions_of(area: Any) -> tuple[Floats, Floats]:
    lon, lat = (np.array(values, np.float32) for values in area.get_lonlats())
    placed = (np.abs(lat) <= 90) & (np.abs(lon) <= 360)
    return np.where(placed, lat, np.nan), float32(wrap_longitude(np.where(placed, lon, np.nan)))


@dataclass(eq=False)
class Layout:
    """Where the window band's pixels are and when they were seen."""

    area: Any
    identity: SceneIdentity
    attributes: dict[str, Any]
    recorded_time_s: Floats | None  # of each row, with NaN in gaps
    scans_northward: bool

    @cached_property
    def grid(self) -> Grid | None:
        return grid_of(self.area)

    @property
    def is_geostationary(self) -> bool:
        return self._projection is not None

    def locate(self, rows: slice, columns: slice) -> tuple[Floats, Floats]:
        if self.grid and self._projection:
            x_m, y_m = grid_axes(self.grid)
            return self._projection.locate(x_m[columns], y_m[rows])
        lat, lon = self._positions
        return lat[rows, columns], lon[rows, columns]

    def cut(
        self, window: Window, angles: dict[str, Floats], source: object
    ) -> tuple[Grid | Swath, Callable[[slice, slice], Geometry]]:
        """The grid and geometry of a window, given those of its angles that the files hold."""
        time_s = self._row_times_s()[window[0]]
        satellite_lon = self._satellite_lon()
        if self.grid and self._projection:
            grid = self.grid.cut(window)
            station = self._projection.lon if satellite_lon is None else satellite_lon
            return grid, GeostationaryGeometry(self._projection, grid, station, time_s)
        lat, lon = map(float32, self.locate(*window))
        found = dict(
            zip(("solar_zenith", "solar_azimuth"), sun_angles(lat, lon, time_s[:, None]), strict=True)
        )
        if satellite_lon is not None:
            found["view_zenith"], found["view_azimuth"] = view_angles(lat, lon, satellite_lon)
        elif "view_zenith" not in angles:
            raise InputError(f"{source}: the satellite's zenith angle is missing (satellite_zenith_angle)")
        elif "view_azimuth" not in angles:
            found["view_azimuth"] = _towards_nadir(lat, lon, angles["view_zenith"])
        found |= {
            name: values % 360 if "azimuth" in name else np.abs(values) for name, values in angles.items()
        }
        geometry = Geometry(lat, lon, **{name: float32(values) for name, values in found.items()})
        return self.grid.cut(window) if self.grid else Swath(lat, lon), StoredGeometry(geometry)

    @cached_property
    def _projection(self) -> GeostationaryProjection | None:
        if self.grid and self.grid.is_geostationary:
            return GeostationaryProjection.from_cf(CRS(self.grid.crs).to_cf())
        return None

    @cached_property
    def _positions(self) -> tuple[Floats, Floats]:
        return positions_of(self.area)

    def _satellite_lon(self) -> float | None:
        """None for a polar orbiter."""
        station = station_lon(self.identity.platform, self.identity.start_time.timestamp())
        orbit = self.attributes.get("orbital_parameters") or {}
        stated = [orbit[key] for key in _SATELLITE_LONGITUDE_KEYS if np.isfinite(orbit.get(key, np.nan))]
        if stated and (station is not None or "projection_longitude" in orbit):
            return float(stated[0])
        return None if station is None else float(station)

    def _row_times_s(self) -> Floats:
        rows = np.arange(self.area.shape[0])
        if self.recorded_time_s is not None:
            known = np.isfinite(self.recorded_time_s)
            return np.asarray(np.interp(rows, rows[known], self.recorded_time_s[known]))
        span_s = [self.identity.start_time.timestamp(), self.identity.end_time.timestamp()]
        if self.grid and self._projection:
            angle = grid_axes(self.grid)[1] / self._projection.height_m
            disk = -FULL_DISK_HALF_ANGLE_RAD, FULL_DISK_HALF_ANGLE_RAD
            return np.asarray(np.interp(angle, disk, span_s if self.scans_northward else span_s[::-1]))
        if self.grid:  # a map projection's rows are not scan lines
            return np.full(len(rows), self.identity.mid_time.timestamp())
        return np.linspace(span_s[0], span_s[1], len(rows))


def _towards_nadir(lat: Floats, lon: Floats, view_zenith: Floats) -> Floats:
    """A cross-track scanner stands over the pixel of each line that it sees most steeply."""
    nadir = np.nan_to_num(np.abs(view_zenith) + 0 * lat, nan=90).argmin(axis=1)[:, np.newaxis]
    return bearing_deg(lat, lon, np.take_along_axis(lat, nadir, 1), np.take_along_axis(lon, nadir, 1))
