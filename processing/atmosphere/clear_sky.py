"""What each pixel would show if it had no cloud."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.ground_state import LAND, WATER, GroundState
from processing.atmosphere.planck import radiances, temperatures_k
from processing.atmosphere.profiles import STANDARD_LAPSE_K_PER_M
from processing.atmosphere.surface import Surface
from processing.atmosphere.surface_optics import (
    SNOW_COOLING_K,
    SNOW_UNCERTAINTY_K,
    bare_albedo,
    snow_albedo,
    sun_glint,
)
from processing.core.arrays import Booleans, Floats, float32
from processing.core.bands import Role
from processing.core.geometry import sun_distance_au
from processing.core.pixels import Pixels

GLINT_FLAG_REFLECTANCE = 0.05
# The map places a coast only to a pixel or two, so a shore may be any mix of land and water.
_SHORE_CONTRAST_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class ClearSky:
    """Flat arrays. A role is present only if the pixels have that band and the gases are modelled in it."""

    surface: Surface
    skin_temperature_k: Floats
    skin_uncertainty_k: Floats
    # Emission that reaches the satellite, with no reflected sunlight in it.
    radiance: Mapping[Role, Floats]
    temperature_k: Mapping[Role, Floats]
    ground_transmittance: Mapping[Role, Floats]  # from the ground to the satellite
    # Of the ground, with snow and glint; in the infrared, 1 - emissivity.
    albedo: Mapping[Role, Floats]
    bare_albedo: Mapping[Role, Floats]  # the same without snow
    snow_fraction: Floats
    max_glint: Floats  # the reflectance that glint could reach, whatever the wind
    # 3.9 um radiance of a white surface in the sun above the gases, and of one on the ground.
    sunlight_3_9: Floats
    ground_sunlight_3_9: Floats

    @property
    def is_water(self) -> Booleans:
        return self.surface.is_water

    @property
    def snow(self) -> Booleans:
        return self.snow_fraction >= 0.5

    @property
    def glint(self) -> Booleans:
        return self.max_glint > GLINT_FLAG_REFLECTANCE


def expected_clear_sky(pixels: Pixels, air: Air, surface: Surface, ground: GroundState) -> ClearSky:
    ground_m = air.surface_height_m
    # Corners that point into the water's half of each flattened [kind, column] array, over water.
    over_water = np.repeat(surface.is_water, 4).reshape(-1, 4)
    own_kind = replace(air, corners=air.corners + over_water * np.int32(ground.snow_fraction.shape[1]))

    def corrected(values: Floats, corrections: Mapping[Role, Floats], role: Role) -> Floats:
        return values + own_kind.blend(corrections[role].ravel()) if role in corrections else values

    land_k, water_k = (air.blend(ground.skin_temperature_k[kind]) for kind in (LAND, WATER))
    wet = surface.water_fraction
    skin_k = land_k + wet * (water_k - land_k) - STANDARD_LAPSE_K_PER_M * ground_m
    shore_k = _SHORE_CONTRAST_SHARE * np.sqrt(4 * wet * (1 - wet)) * (water_k - land_k)
    uncertainty_k = np.sqrt(own_kind.blend(ground.skin_uncertainty_k.ravel()) ** 2 + shore_k**2)

    snow = own_kind.blend(ground.snow_fraction.ravel())
    snow = np.where(surface.is_permanent_snow, np.float32(1), snow)
    snow = np.fmax(snow, np.float32(0))
    dry_snow = snow * (1 - wet)
    skin_k -= SNOW_COOLING_K * dry_snow
    uncertainty_k = np.sqrt(uncertainty_k**2 + (SNOW_UNCERTAINTY_K * dry_snow) ** 2)
    usual_glint, max_glint = sun_glint(pixels, wet)

    albedo, bare = {}, {}
    for role in {Role.REFL_0_64, *air.columns.two_way, *air.columns.thermal}:
        bare[role] = np.maximum(
            corrected(bare_albedo(role, surface.land_cover), ground.albedo_offset, role), 0.005
        )
        if role.is_reflectance:
            bare[role] += usual_glint
        albedo[role] = bare[role] + snow * (snow_albedo(role) - bare[role])

    radiance, temperature_k, transmittance = {}, {}, {}
    for role, band in air.columns.thermal.items():
        transmittance[role], upwelling, downwelling = air.each_at_height(band.terms, ground_m)
        leaving = (1 - albedo[role]) * radiances(band.planck, skin_k) + albedo[role] * downwelling
        modelled_k = temperatures_k(band.planck, upwelling + transmittance[role] * leaving)
        temperature_k[role] = corrected(modelled_k, ground.bias_k, role)
        radiance[role] = radiances(band.planck, temperature_k[role])

    sunlight = ground_sunlight = float32(np.zeros(len(pixels), np.float32))
    if Role.BT_3_9 in air.columns.two_way and (pixels.solar_cosine > 0).any():
        at_earth = pixels.channels[Role.BT_3_9].solar_radiance / _squared_sun_distance(pixels.time_s)
        sunlight = float32(at_earth * np.maximum(pixels.solar_cosine, 0))
        ground_sunlight = float32(sunlight * air.at_height(air.columns.two_way[Role.BT_3_9], ground_m))
        bare[Role.BT_3_9] = bare[Role.BT_3_9] + usual_glint
        albedo[Role.BT_3_9] = albedo[Role.BT_3_9] + (1 - snow) * usual_glint

    return ClearSky(
        surface, skin_k, uncertainty_k, radiance, temperature_k, transmittance, albedo, bare,
        snow, max_glint, sunlight, ground_sunlight,
    )  # fmt: skip


def _squared_sun_distance(time_s: Floats) -> Floats:
    """The pixels of a scene share one time, which spares the trigonometry for each."""
    return np.asarray(sun_distance_au(time_s[:1] if time_s.min() == time_s.max() else time_s)) ** 2
