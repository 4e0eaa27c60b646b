"""Climate in place of weather: what is assumed where no model covers a place.

The five AFGL atmospheres (Anderson et al. 1986) are blended by latitude and season, so that no line
on the map or day of the year brings a jump. On a given day they can be 15 K wrong near the ground.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import ndimage

from processing.atmosphere.profiles import HEIGHTS_M, STANDARD_LAPSE_K_PER_M
from processing.atmosphere.surface import DATA_FOLDER
from processing.core.arrays import Floats, float32
from processing.core.humidity import saturation_hpa

_ATMOSPHERES = (
    "tropical",
    "midlatitude_summer",
    "midlatitude_winter",
    "subarctic_summer",
    "subarctic_winter",
)
_LATITUDES = (15.0, 45.0, 60.0)  # of the tropical, midlatitude and subarctic atmospheres
_YEAR_S = 365.2425 * 86400
_NORTHERN_MIDWINTER = 20 / 365  # as a fraction of the year
_SEA_CELL_DEG = 2.0


@dataclass(frozen=True, eq=False)
class StandardAir:
    """[place, level] on `HEIGHTS_M`."""

    temperature_k: Floats
    pressure_hpa: Floats
    humidity_percent: Floats


def standard_air(lat: Floats, time_s: Floats) -> StandardAir:
    shares = _shares(lat, time_s)
    return StandardAir(*(shares @ table for table in _afgl_tables()))


def standard_ground_k(lat: Floats, elevation_m: Floats, time_s: float) -> Floats:
    """The temperature of the air on the ground, cheaply enough for every pixel."""
    parallels = np.linspace(-90, 90, 37)
    sea_level_k = _shares(parallels, time_s) @ _afgl_tables()[0, :, 0]
    return float32(np.interp(lat, parallels, sea_level_k)) - STANDARD_LAPSE_K_PER_M * elevation_m


def sea_temperature_k(lat: Floats, lon: Floats, time_s: Floats) -> Floats:
    """The usual sea-surface temperature for the date (COADS, 2 degrees). It says nothing true of lakes."""
    month = np.broadcast_to(time_s / _YEAR_S % 1 * 12 - 0.5, lat.shape)
    table = _sea_table()
    row = np.clip((lat + 90) / _SEA_CELL_DEG - 0.5, 0, table.shape[1] - 1)
    column = (lon + 180) / _SEA_CELL_DEG - 0.5
    return float32(ndimage.map_coordinates(table, [month, row, column], order=1, mode="grid-wrap"))


def _shares(lat: Floats, time_s: Floats | float) -> Floats:
    """[place, atmosphere] weights."""
    north_winter = np.cos(2 * np.pi * (time_s / _YEAR_S - _NORTHERN_MIDWINTER))
    winter = (1 + np.sign(lat) * north_winter) / 2
    tropical, middle, subarctic = (np.interp(np.abs(lat), _LATITUDES, share) for share in np.eye(3))
    shares = [tropical, middle * (1 - winter), middle * winter, subarctic * (1 - winter), subarctic * winter]
    return float32(np.stack(shares, axis=1))


@cache
def _afgl_tables() -> Floats:
    """[quantity, atmosphere, level], in the order of `StandardAir`'s fields."""
    tables = []
    with np.load(DATA_FOLDER / "climate.npz") as archive:
        for name in _ATMOSPHERES:
            height_km, pressure_hpa, temperature_k, vapour_ppmv = archive[name]
            humidity = 100 * vapour_ppmv * 1e-6 * pressure_hpa / saturation_hpa(temperature_k)
            on_ladder = [
                np.interp(HEIGHTS_M, height_km * 1000, values)
                for values in (temperature_k, np.log(pressure_hpa), humidity)
            ]
            tables.append([on_ladder[0], np.exp(on_ladder[1]), on_ladder[2]])
    return float32(np.swapaxes(tables, 0, 1))


@cache
def _sea_table() -> Floats:
    with np.load(DATA_FOLDER / "climate.npz") as archive:
        return float32(archive["sea_temperature_k"])
