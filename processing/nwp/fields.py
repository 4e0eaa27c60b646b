"""One weather model's state at one time, whatever file it came from. A sounding is a model of one column."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import StrEnum

import numpy as np
from pyproj import Proj

from processing.core.arrays import Booleans, Floats
from processing.core.geodesy import KM_PER_DEGREE, distance_km
from processing.core.grid import Grid
from processing.core.imagery import Imagery

LAT_LON_CRS = "+proj=longlat +datum=WGS84"
MAX_TIME_OFFSET_S = 6 * 3600.0
# A model's edge values are carried this far outwards, fading, so that its edge leaves no seam.
EDGE_FADE_KM = 100.0
SOUNDING_REACH_KM = 300.0
# Levels further apart can hide a whole cloud layer. It is the step from 700 to 500 hPa.
MAX_LEVEL_STEP_HPA = 200.0
# To speak about icing, a model needs levels and humidity from the first pressure up to the second.
HIGHEST_BOTTOM_HPA, ICING_TOP_HPA = 850.0, 400.0
_SAMPLES_A_SIDE = 128


class SurfaceField(StrEnum):
    TERRAIN_M = "terrain_m"
    SKIN_TEMPERATURE_K = "skin_temperature_k"
    AIR_TEMPERATURE_K = "air_temperature_k"  # at 2 m
    AIR_HUMIDITY_PERCENT = "air_humidity_percent"
    SNOW_FRACTION = "snow_fraction"  # sea ice included


class OutlookField(StrEnum):
    """What only the outlook asks of a model."""

    OMEGA_PA_S = "omega_pa_s"  # negative in rising air
    EAST_WIND_M_S = "east_wind_m_s"  # towards true east
    NORTH_WIND_M_S = "north_wind_m_s"
    CLOUD_WATER_G_KG = "cloud_water_g_kg"  # all condensate, in a model that gives no cloud ice
    CLOUD_ICE_G_KG = "cloud_ice_g_kg"
    RAIN_G_KG = "rain_g_kg"
    SNOW_G_KG = "snow_g_kg"  # graupel included
    # The rest are at the surface.
    PRECIPITATION_MM_H = "precipitation_mm_h"
    CONVECTIVE_PRECIPITATION_MM_H = "convective_precipitation_mm_h"
    CAPE_J_KG = "cape_j_kg"
    CIN_J_KG = "cin_j_kg"


@dataclass(frozen=True)
class Station:
    """Where a sounding was launched. A file that does not say is taken to apply everywhere."""

    lat: float | None
    lon: float | None


@dataclass(frozen=True, eq=False)
class ModelFields:
    """Float32, NaN where missing. Profiles are [level, row, column], lowest level first."""

    name: str  # "GFS", "RAP", "sounding", ...
    valid_time: datetime | None  # None only for a sounding whose file has no date
    run_time: datetime | None
    grid: Grid | Station
    pressure_hpa: Floats  # [level]
    temperature_k: Floats
    height_m: Floats
    humidity_percent: Floats
    surface: Mapping[SurfaceField, Floats]
    outlook: Mapping[OutlookField, Floats] = field(default_factory=dict)
    # What the file lacked or had wrong, in words for its user.
    gaps: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """How a product names this among its inputs."""
        if self.valid_time is None:
            return f"{self.name}, undated"
        return f"{self.name} {self.valid_time.astimezone(UTC):%Y-%m-%dT%H:%MZ}"

    @property
    def notes(self) -> list[str]:
        return [f"{self.label}: {gap}" for gap in self.gaps]


@dataclass(frozen=True, eq=False)
class Placement:
    """Where points fall in a model's arrays, in fractional indices that always lie inside them."""

    row: Floats
    column: Floats  # on a grid that circles the Earth, the last column is followed by the first
    weight: Floats  # 1 inside the model's area, fading to 0 outside it


def place(grid: Grid | Station, lat: Floats, lon: Floats) -> Placement:
    if isinstance(grid, Station):
        origin = np.zeros(lat.shape)
        if grid.lat is None or grid.lon is None:
            return Placement(origin, origin, _fade(np.where(np.isfinite(lat + lon), 0.0, np.nan)))
        return Placement(origin, origin, _fade(distance_km(grid.lat, grid.lon, lat, lon) - SOUNDING_REACH_KM))
    x, y = np.asarray(lon, np.float64), np.asarray(lat, np.float64)
    if grid.crs == LAT_LON_CRS:
        middle = grid.x_edge + grid.x_step * (grid.columns + circles_earth(grid)) / 2
        x = middle + (x - middle + 180) % 360 - 180
    else:
        x, y = (np.asarray(values) for values in Proj(grid.crs)(x, y))
    row, column = (y - grid.y_edge) / grid.y_step - 0.5, (x - grid.x_edge) / grid.x_step - 0.5
    inner_row = np.clip(np.nan_to_num(row), 0, grid.rows - 1)
    inner_column = np.clip(np.nan_to_num(column), 0, grid.columns - 1 + circles_earth(grid))
    cells_outside = np.hypot(row - inner_row, column - inner_column)
    return Placement(inner_row, inner_column, _fade(cells_outside * spacing_km(grid)))


def covers(grid: Grid | Station, lat: Floats, lon: Floats) -> Booleans:
    """Where the model would count for more than whatever lies behind it."""
    return place(grid, lat, lon).weight >= 0.5


def sample_places(scene: Imagery) -> tuple[Floats, Floats]:
    """Flat latitudes and longitudes spread over a scene, close enough to find any model that touches it."""
    geometry = scene.geometry(*(slice(0, None, max(side // _SAMPLES_A_SIDE, 1)) for side in scene.grid.shape))
    on_earth = np.isfinite(geometry.lat + geometry.lon)
    return geometry.lat[on_earth], geometry.lon[on_earth]


def circles_earth(grid: Grid) -> bool:
    return grid.crs == LAT_LON_CRS and abs(abs(grid.x_step) * grid.columns - 360) < abs(grid.x_step) / 2


def spacing_km(grid: Grid | Station) -> float:
    if isinstance(grid, Station):
        return 0.0
    return abs(grid.y_step) * (KM_PER_DEGREE if grid.crs == LAT_LON_CRS else 1e-3)


def _fade(km_outside: Floats) -> Floats:
    return np.asarray(np.clip(np.nan_to_num(1 - km_outside / EDGE_FADE_KM), 0, 1))
