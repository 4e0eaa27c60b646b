"""What is believed about the land and the water under each column, before and after seeing the image."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from processing.atmosphere.profiles import STANDARD_LAPSE_K_PER_M, Profiles
from processing.atmosphere.standard import sea_temperature_k
from processing.atmosphere.surface import Surface
from processing.atmosphere.surface_optics import skin_minus_air_k
from processing.core.arrays import Booleans, Floats, float32
from processing.core.bands import Role

LAND, WATER = 0, 1
SEA_FREEZING_K = 271.3
# Standard deviations of the first guess of skin temperature.
_LAND_WITH_WEATHER_K, _LAND_FROM_CLIMATE_K = 4.0, 9.0
_SEA_WITH_WEATHER_K, _SEA_FROM_CLIMATE_K = 2.0, 2.2
_LAKE_WITH_WEATHER_K, _LAKE_FROM_CLIMATE_K = 4.0, 6.0
HIGHEST_SEA_M = 30.0
SEA_WARMER_THAN_AIR_K = 1.0


@dataclass(frozen=True, eq=False)
class GroundState:
    """Arrays are [LAND or WATER, column]: a column near a coast serves pixels of both kinds."""

    # Brought down to sea level at the standard lapse rate, so that it can follow each pixel's terrain.
    skin_temperature_k: Floats
    skin_uncertainty_k: Floats
    snow_fraction: Floats  # of snow on land and of ice on water; NaN where unknown
    # Added to the first guess of the snow-free albedo.
    albedo_offset: Mapping[Role, Floats] = field(default_factory=dict)
    # Added to the modelled clear brightness temperature, for errors of emissivity and of the gases.
    bias_k: Mapping[Role, Floats] = field(default_factory=dict)


def first_guess(
    profiles: Profiles,
    surface: Surface,
    place: tuple[Floats, Floats, Floats],
    solar_zenith: Floats,
    air_is_known: Booleans,
) -> GroundState:
    """From the model's own skin where it has one of the right kind, else from the air or the sea's climate.

    `place` is latitude, longitude and time. `air_is_known` marks an air temperature of the day.
    """
    air_k, model_skin_k = profiles.air_temperature_k, profiles.skin_temperature_k
    has_skin = profiles.from_model & (np.abs(model_skin_k - air_k) > 1e-3)
    land_k = air_k + skin_minus_air_k(surface.land_cover, solar_zenith)
    land_k = np.where(has_skin & ~surface.is_water, model_skin_k, land_k)

    is_sea = surface.elevation_m < HIGHEST_SEA_M
    water_k = np.where(is_sea, sea_temperature_k(*place), np.maximum(air_k, SEA_FREEZING_K))
    water_k = np.where(has_skin & surface.is_water, model_skin_k, water_k)

    sea_sigma = np.where(has_skin, _SEA_WITH_WEATHER_K, _SEA_FROM_CLIMATE_K)
    lake_sigma = np.where(air_is_known, _LAKE_WITH_WEATHER_K, _LAKE_FROM_CLIMATE_K)
    land_sigma = np.where(air_is_known, _LAND_WITH_WEATHER_K, _LAND_FROM_CLIMATE_K)
    # Water that may be frozen is as hard to guess as land.
    may_freeze = (water_k < SEA_FREEZING_K + 2) & ~has_skin
    water_sigma = np.where(may_freeze, land_sigma, np.where(is_sea, sea_sigma, lake_sigma))
    return GroundState(
        float32(np.stack([land_k, water_k]) + STANDARD_LAPSE_K_PER_M * profiles.surface_height_m),
        float32(np.stack([land_sigma, water_sigma])),
        float32(np.stack([profiles.snow_fraction, profiles.snow_fraction])),
    )
