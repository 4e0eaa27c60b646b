"""Where a pixel is, and where the sun and the satellite stand in its sky.

Angles are degrees. Azimuths run clockwise from north, from the pixel towards the sun or the satellite.
Everything is NumPy on whole blocks, in float32 except near the limb, where lines of sight graze the Earth.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.core.imagery import Geometry

EQUATOR_RADIUS_M = 6378137.0
POLAR_RADIUS_M = 6356752.31414
GEOSTATIONARY_HEIGHT_M = 35786023.0
# Scan angle from the centre of a geostationary full disk to its edge.
FULL_DISK_HALF_ANGLE_RAD = 0.151872
J2000_S = 946728000.0  # 2000-01-01 12:00 UTC, in seconds since 1970

_DEGREES = np.float32(180 / np.pi)
_RADIANS = np.float32(np.pi / 180)


def sun_distance_au(time_s: ArrayLike) -> Floats:
    """Distance to the sun by the Astronomical Almanac's short formula, for 1950 to 2050."""
    anomaly = _mean_anomaly(_days_since_2000(time_s))
    return np.asarray(1.00014 - 0.01671 * np.cos(anomaly) - 0.00014 * np.cos(2 * anomaly))


def sun_angles(lat: Floats, lon: Floats, time_s: ArrayLike) -> tuple[Floats, Floats]:
    """Solar zenith and azimuth without refraction (Astronomical Almanac; 0.01 degrees, 1950 to 2050)."""
    days = _days_since_2000(time_s)
    anomaly = _mean_anomaly(days)
    ecliptic = np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    obliquity = np.radians(23.439 - 4e-7 * days)
    declination = np.arcsin(np.sin(obliquity) * np.sin(ecliptic)).astype(np.float32)
    right_ascension = np.degrees(np.arctan2(np.cos(obliquity) * np.sin(ecliptic), np.cos(ecliptic)))
    subsolar_lon = ((right_ascension - 280.46061837 - 360.98564736629 * days) % 360).astype(np.float32)

    phi, east_of_pixel = lat * _RADIANS, (subsolar_lon - lon) * _RADIANS
    sin_lat, cos_lat = np.sin(phi), np.cos(phi)
    outward, polar = np.cos(declination) * np.cos(east_of_pixel), np.sin(declination)
    east = np.cos(declination) * np.sin(east_of_pixel)
    return _sky_angles(east, cos_lat * polar - sin_lat * outward, sin_lat * polar + cos_lat * outward)


def view_angles(
    lat: Floats, lon: Floats, satellite_lon: ArrayLike, height_m: float = GEOSTATIONARY_HEIGHT_M
) -> tuple[Floats, Floats]:
    """Zenith and azimuth of a satellite over the equator, seen from the ellipsoid."""
    phi, east_of_pixel = lat * _RADIANS, (np.asarray(satellite_lon, np.float32) - lon) * _RADIANS
    sin_lat, cos_lat = np.sin(phi), np.cos(phi)
    # Lengths are in equatorial radii.
    orbit = np.float32(1 + height_m / EQUATOR_RADIUS_M)
    eccentricity2 = np.float32(1 - (POLAR_RADIUS_M / EQUATOR_RADIUS_M) ** 2)
    normal_length = 1 / np.sqrt(1 - eccentricity2 * sin_lat * sin_lat)
    outward = orbit * np.cos(east_of_pixel) - normal_length * cos_lat
    polar = (eccentricity2 - 1) * normal_length * sin_lat
    east = orbit * np.sin(east_of_pixel)
    return _sky_angles(east, cos_lat * polar - sin_lat * outward, sin_lat * polar + cos_lat * outward)


@dataclass(frozen=True)
class GeostationaryProjection:
    """Scan angles to places. GOES-R sweeps about x; Meteosat and Himawari about y."""

    lon: float
    height_m: float = GEOSTATIONARY_HEIGHT_M
    equator_radius_m: float = EQUATOR_RADIUS_M
    polar_radius_m: float = POLAR_RADIUS_M
    sweep: str = "x"

    @classmethod
    def from_cf(cls, attributes: dict[str, Any]) -> Self:
        return cls(
            float(attributes["longitude_of_projection_origin"]),
            float(attributes["perspective_point_height"]),
            float(attributes["semi_major_axis"]),
            float(attributes["semi_minor_axis"]),
            str(attributes["sweep_angle_axis"]),
        )

    @property
    def crs(self) -> str:
        return (
            f"+proj=geos +lon_0={self.lon} +h={self.height_m} +a={self.equator_radius_m} "
            f"+b={self.polar_radius_m} +sweep={self.sweep} +units=m +no_defs"
        )

    def locate(self, x_m: Floats, y_m: Floats) -> tuple[Floats, Floats]:
        """Latitude and longitude [y, x] of the lines of sight, NaN where they miss the Earth.

        Each line is intersected with the ellipsoid, as in the GOES-R Product User's Guide.
        """
        x, y = x_m[np.newaxis, :] / self.height_m, y_m[:, np.newaxis] / self.height_m
        # The line of sight, scaled so that its component towards the Earth's centre is 1.
        if self.sweep == "x":
            east, north = np.tan(x) / np.cos(y), np.tan(y)
        else:
            east, north = np.tan(x), np.tan(y) / np.cos(x)
        orbit = 1 + self.height_m / self.equator_radius_m
        stretch = (self.equator_radius_m / self.polar_radius_m) ** 2
        quadratic = east * east + (1 + stretch * north * north)
        with np.errstate(invalid="ignore"):
            reach = (orbit - np.sqrt(orbit * orbit - quadratic * (orbit * orbit - 1))) / quadratic
        towards, across = (orbit - reach).astype(np.float32), (reach * east).astype(np.float32)
        above = (reach * (stretch * north)).astype(np.float32)
        lat = np.arctan(above / np.sqrt(towards * towards + across * across)) * _DEGREES
        lon = np.arctan(across / towards) * _DEGREES + np.float32(self.lon)
        lon[lon >= 180] -= 360
        lon[lon < -180] += 360
        return lat, lon


def unit_vectors(lat: Floats, lon: Floats) -> Floats:
    """Places as [..., 3] points on the unit sphere, where searches know no poles and no date line."""
    phi, lam = np.radians(lat, dtype=np.float64), np.radians(lon, dtype=np.float64)
    parts = np.broadcast_arrays(np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi))
    return np.stack(parts, axis=-1)


def grid_axes(grid: Grid) -> tuple[Floats, Floats]:
    """The x of each column and the y of each row, in the projection's units."""
    return (
        grid.x_edge + (np.arange(grid.columns) + 0.5) * grid.x_step,
        grid.y_edge + (np.arange(grid.rows) + 0.5) * grid.y_step,
    )


@dataclass(frozen=True, eq=False)
class GeostationaryGeometry:
    """An `Imagery.geometry` that computes each block on demand, so that memory does not follow image size."""

    projection: GeostationaryProjection
    grid: Grid
    satellite_lon: float  # where it really is, which may differ from the projection's longitude
    row_time_s: Floats

    def locate(self, rows: slice, columns: slice) -> tuple[Floats, Floats]:
        x_m, y_m = grid_axes(self.grid)
        return self.projection.locate(x_m[columns], y_m[rows])

    def __call__(self, rows: slice, columns: slice) -> Geometry:
        lat, lon = self.locate(rows, columns)
        sun = sun_angles(lat, lon, self.row_time_s[rows, np.newaxis])
        return Geometry(lat, lon, *sun, *view_angles(lat, lon, self.satellite_lon, self.projection.height_m))


@dataclass(frozen=True, eq=False)
class StoredGeometry:
    """An `Imagery.geometry` for images whose positions and angles are already arrays."""

    whole: Geometry

    def __call__(self, rows: slice, columns: slice) -> Geometry:
        return Geometry(**{name: values[rows, columns].copy() for name, values in vars(self.whole).items()})


def _days_since_2000(time_s: ArrayLike) -> Floats:
    return (np.asarray(time_s, np.float64) - J2000_S) / 86400


def _mean_anomaly(days: Floats) -> Floats:
    return np.radians(357.528 + 0.9856003 * days)


def _sky_angles(east: Floats, north: Floats, up: Floats) -> tuple[Floats, Floats]:
    zenith = np.arctan2(np.sqrt(east * east + north * north), up) * _DEGREES
    # The opposite direction plus 180 lands in 0..360 without a slow modulo.
    return zenith, np.arctan2(-east, -north) * _DEGREES + np.float32(180)
