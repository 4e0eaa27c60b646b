"""Small scenes and models whose right answers are plain."""

from datetime import UTC, datetime, timedelta

import eccodes
import numpy as np

from processing.core.bands import Channel, Role
from processing.core.geometry import GeostationaryGeometry, GeostationaryProjection, StoredGeometry
from processing.core.grid import Grid, Swath
from processing.core.imagery import Geometry, Imagery, SceneIdentity
from processing.nwp.fields import LAT_LON_CRS, ModelFields
from tests.factories import geostationary_grid

MIDNIGHT = datetime(2024, 1, 21, 6, tzinfo=UTC)  # over the Great Plains
KANSAS = {"lat": 38.5, "lon": -99.0}
# The ICAO atmosphere, from its published table.
ICAO_HPA = np.array([1000, 925, 850, 700, 500, 400, 300, 250, 200, 100], np.float32)
ICAO_M = np.array([111, 762, 1457, 3012, 5574, 7185, 9164, 10363, 11784, 16180], np.float32)
ICAO_K = np.array([287.4, 283.2, 278.7, 268.6, 251.9, 241.4, 228.6, 220.8, 216.65, 216.65], np.float32)
_WAVELENGTHS_UM = {Role.BT_11: 11.2, Role.BT_3_9: 3.9, Role.REFL_0_64: 0.64}


def scene_of(window_k=275.0, difference_k=0.0, reflectance=None, time=MIDNIGHT, grid=None, **more):
    """A GOES-East image with the given 11 um and 11 - 3.9 um, as numbers or arrays."""
    grid = grid or geostationary_grid(**KANSAS, rows=16, columns=16)
    geometry = GeostationaryGeometry(
        GeostationaryProjection(-75.0), grid, -75.0, np.full(grid.rows, time.timestamp())
    )
    return _scene(grid, geometry, time, window_k, difference_k, reflectance, **more)


def swath_of(
    lat, lon, window_k=275.0, difference_k=0.0, time=MIDNIGHT, solar_zenith=150.0, view_azimuth=90.0
):
    """A pass seen from 30 degrees off the vertical, with the sun in the south."""
    lat, lon = (np.array(values, np.float32) for values in np.broadcast_arrays(lat, lon))
    angles = (np.full_like(lat, angle) for angle in (solar_zenith, 180.0, 30.0, view_azimuth))
    geometry = StoredGeometry(Geometry(lat, lon, *angles))
    return _scene(Swath(lat, lon), geometry, time, window_k, difference_k, None)


def _scene(grid, geometry, time, window_k, difference_k, reflectance, **more):
    values = {Role.BT_11: window_k, Role.BT_3_9: np.subtract(window_k, difference_k)}
    if reflectance is not None:
        values[Role.REFL_0_64] = reflectance
    images = {role: np.full(grid.shape, value, np.float32) for role, value in values.items()}
    channels = {role: Channel(_WAVELENGTHS_UM[role]) for role in images}
    identity = SceneIdentity("GOES-16", "abi", "conus", time, time + timedelta(minutes=2))
    return Imagery(identity, grid, channels, images, geometry, **more)


def model_of(warmer_k=0.0, time=MIDNIGHT, name="GFS", box=(-110, 30, -90, 50), step=1.0, **more):
    """The ICAO atmosphere at 80% humidity over a box (W, S, E, N), made warmer by a number or a 2-D array."""
    west, south, east, north = box
    shape = round((north - south) / step) + 1, round((east - west) / step) + 1
    grid = Grid(LAT_LON_CRS, west - step / 2, south - step / 2, step, step, *shape)
    ones = np.ones((len(ICAO_HPA), *shape), np.float32)
    surface = {key: np.full(shape, value, np.float32) for key, value in more.get("surface", {}).items()}
    return ModelFields(
        name,
        time,
        more.get("run_time", time),
        grid,
        ICAO_HPA,
        ones * ICAO_K[:, None, None] + np.float32(warmer_k),
        ones * ICAO_M[:, None, None],
        ones * more.get("humidity", 80.0),
        surface,
    )


def messages(path):
    """Each message of a GRIB file, valid until the next is taken."""
    with path.open("rb") as file:
        while message := eccodes.codes_grib_new_from_file(file):
            yield message
            eccodes.codes_release(message)


def redated(source, target, time, surface_error_k=0.0):
    """Copy a GRIB 2 file as an analysis for another hour, with its skin and 2 m temperatures made wrong."""
    with target.open("wb") as file:
        for message in messages(source):
            name, level = (eccodes.codes_get(message, key) for key in ("shortName", "typeOfLevel"))
            if eccodes.codes_get(message, "stepType") != "instant":
                continue
            for key, value in (("dataDate", f"{time:%Y%m%d}"), ("hour", time.hour), ("forecastTime", 0)):
                eccodes.codes_set(message, key, int(value))
            if surface_error_k and (name == "2t" or (name, level) == ("t", "surface")):
                values = eccodes.codes_get_values(message)
                eccodes.codes_set(message, "packingType", "grid_simple")
                eccodes.codes_set_values(message, values + surface_error_k)
            eccodes.codes_write(message, file)
    return target
