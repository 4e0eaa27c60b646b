"""Distances and bearings on the sphere that PostGIS uses for `geography` without the spheroid."""

import numpy as np
from numpy.typing import ArrayLike

from processing.core.arrays import Floats

EARTH_RADIUS_KM = 6371.0087714
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180
KM_PER_NAUTICAL_MILE = 1.852
METRES_PER_FOOT = 0.3048


def wrap_longitude(lon: ArrayLike) -> Floats:
    """Longitude in [-180, 180)."""
    return np.asarray((np.asarray(lon) + 180.0) % 360.0 - 180.0)


def distance_km(lat: ArrayLike, lon: ArrayLike, other_lat: ArrayLike, other_lon: ArrayLike) -> Floats:
    """Great-circle distance by the haversine formula, which stays exact at short range."""
    a, b = np.radians(lat), np.radians(other_lat)
    half_lon = np.radians(np.subtract(other_lon, lon)) / 2
    haversine = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(half_lon) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0))))


def bearing_deg(lat: ArrayLike, lon: ArrayLike, other_lat: ArrayLike, other_lon: ArrayLike) -> Floats:
    """True bearing at the first point of the great circle to the second, 0 to 360."""
    a, b, east = np.radians(lat), np.radians(other_lat), np.radians(np.subtract(other_lon, lon))
    north = np.cos(a) * np.sin(b) - np.sin(a) * np.cos(b) * np.cos(east)
    return np.asarray(np.degrees(np.arctan2(np.sin(east) * np.cos(b), north)) % 360.0)


def destination(lat: ArrayLike, lon: ArrayLike, bearing: ArrayLike, km: ArrayLike) -> tuple[Floats, Floats]:
    """Latitude and longitude reached along a great circle that starts on a true bearing."""
    start, course, arc = np.radians(lat), np.radians(bearing), np.divide(km, EARTH_RADIUS_KM)
    sine = np.clip(np.sin(start) * np.cos(arc) + np.cos(start) * np.sin(arc) * np.cos(course), -1.0, 1.0)
    east = np.arctan2(np.sin(course) * np.sin(arc) * np.cos(start), np.cos(arc) - np.sin(start) * sine)
    return np.asarray(np.degrees(np.arcsin(sine))), wrap_longitude(np.add(lon, np.degrees(east)))
