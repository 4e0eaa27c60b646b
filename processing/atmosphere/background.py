"""The air and the ground at a set of places, as they are believed to be before the image is read."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing.atmosphere.anchor import with_air_temperature, with_ground, with_pressure_and_water
from processing.atmosphere.columns import Columns, build_columns
from processing.atmosphere.ground_state import HIGHEST_SEA_M, SEA_WARMER_THAN_AIR_K, GroundState, first_guess
from processing.atmosphere.standard import sea_temperature_k
from processing.atmosphere.surface import Surface, surface_at
from processing.atmosphere.weather import profiles_at
from processing.core.arrays import Floats, float32
from processing.core.pixels import Pixels
from processing.nwp.fields import ModelFields


@dataclass(frozen=True, eq=False)
class Background:
    columns: Columns
    ground: GroundState


def surface_under(pixels: Pixels) -> Surface:
    """The shipped maps, with each pixel's own elevation where that is known."""
    surface = surface_at(pixels.lat, pixels.lon)
    if "elevation_m" not in pixels.known:
        return surface
    return Surface(
        _known_or(pixels, "elevation_m", surface.elevation_m), surface.land_cover, surface.water_fraction
    )


def background_of_each(pixels: Pixels, surface: Surface, models: Sequence[ModelFields]) -> Background:
    """A column for each of some unrelated pixels, from the models or from what is known of each place."""
    profiles = with_ground(profiles_at(pixels.lat, pixels.lon, pixels.time_s, models), surface.elevation_m)
    place, air_k = (pixels.lat, pixels.lon, pixels.time_s), pixels.hint("air_temperature_k")
    at_sea = surface.is_water & (surface.elevation_m < HIGHEST_SEA_M)
    sea_air_k = float32(np.where(at_sea, sea_temperature_k(*place) - SEA_WARMER_THAN_AIR_K, np.nan))
    profiles = with_pressure_and_water(
        with_air_temperature(profiles, _known_or(pixels, "air_temperature_k", sea_air_k)),
        pixels.hint("surface_pressure_hpa"),
        pixels.hint("precipitable_water_cm"),
    )
    ground = first_guess(
        profiles, surface, place, pixels.solar_zenith, profiles.from_model | np.isfinite(air_k)
    )
    ground.snow_fraction[:] = _known_or(pixels, "snow", profiles.snow_fraction)
    return Background(
        build_columns(profiles, pixels.channels, pixels.solar_zenith, pixels.view_zenith), ground
    )


def _known_or(pixels: Pixels, name: str, otherwise: Floats) -> Floats:
    return float32(np.where(np.isnan(pixels.hint(name)), otherwise, pixels.hint(name)))
