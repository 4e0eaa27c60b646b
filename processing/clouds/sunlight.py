"""Reflected sunlight, freed of the gases and of the air's own scattering."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.planck import radiances
from processing.atmosphere.surface_optics import hot_spot
from processing.core.arrays import Booleans, Floats, Integers, float32, missing
from processing.core.bands import Role
from processing.core.pixels import LOWEST_USEFUL_SUN_DEG, Pixels
from processing.kernels.compiled import kernel
from processing.kernels.lanes import WIDTH, read, write
from processing.optics.adding import SEA_LEVEL_PRESSURE_HPA, rayleigh_depth, rayleigh_layer
from processing.optics.forward import viewing_geometry

VISIBLE_ROLES = (Role.REFL_0_64, Role.REFL_0_86, Role.REFL_0_47)
_SCALE_HEIGHT_M = 8200.0
# The 3.9 um reflectance is undefined where the sun's radiance is close to the cloud's own.
_MIN_SUN_TO_EMISSION = 1.5


@dataclass(frozen=True, eq=False)
class Sunlight:
    """Flat arrays, NaN where the band is missing or the sun is down.

    An *apparent albedo* is that of the land or water that would look as the pixel does.
    """

    visible_choice: Integers  # index into VISIBLE_ROLES of the band that serves each pixel
    visible: Floats  # its reflectance with no absorbing gas
    hot_spot: Floats  # the factor by which the apparent albedos have been lowered
    visible_apparent: Floats
    near_role: Role  # 1.6 um, or 2.2 um in its place
    near_apparent: Floats
    reflectance_3_9: Floats  # of an opaque body at the pixel's 11 um temperature

    @property
    def visible_is_substitute(self) -> Booleans:
        return (self.visible_choice > 0) & np.isfinite(self.visible)

    def of_visible(self, by_role: Mapping[Role, Floats]) -> Floats:
        """For each pixel, the value that belongs to its visible band."""
        values = missing(len(self.visible))
        for choice, role in enumerate(VISIBLE_ROLES):
            if role in by_role:
                np.copyto(values, by_role[role], where=self.visible_choice == choice)
        return values


def read_sunlight(pixels: Pixels, air: Air, clear_sky: ClearSky) -> Sunlight:
    near_role = Role.REFL_1_6 if Role.REFL_1_6 in air.columns.two_way else Role.REFL_2_2
    choice, nothing = np.zeros(len(pixels), np.uint8), missing(len(pixels))
    lit = pixels.solar_zenith < LOWEST_USEFUL_SUN_DEG
    if not lit.any():
        return Sunlight(choice, nothing, nothing, nothing, near_role, nothing, nothing)

    def without_gases(role: Role) -> Floats:
        if role not in air.columns.two_way:
            return nothing
        on_ground = air.at_height(air.columns.two_way[role], air.surface_height_m)
        return np.where(lit, pixels.band(role) / on_ground, nothing)

    # Where 0.64 um is missing: water is dark at 0.86 um, and land at 0.47 um.
    visible, wavelength_um = nothing.copy(), nothing.copy()
    open_water = clear_sky.surface.water_fraction > 0.99
    for role, allowed in zip(VISIBLE_ROLES, (lit, lit & open_water, lit), strict=True):
        wanted = allowed & np.isnan(visible) & np.isfinite(pixels.band(role))
        if wanted.any():
            np.copyto(visible, without_gases(role), where=wanted)
            wavelength_um[wanted] = pixels.channels[role].wavelength_um
            choice[wanted] = VISIBLE_ROLES.index(role)
    factor = hot_spot(pixels, clear_sky.surface.water_fraction)
    apparent = apparent_albedo(pixels, air, visible, wavelength_um) / factor
    near, reflectance_3_9 = (
        without_gases(near_role) / factor,
        _reflectance_3_9(pixels, air, clear_sky) / factor,
    )
    return Sunlight(choice, visible, factor, apparent, near_role, near, reflectance_3_9)


def apparent_albedo(pixels: Pixels, air: Air, reflectance: Floats, wavelength_um: Floats) -> Floats:
    angles = pixels.solar_zenith, pixels.view_zenith, pixels.relative_azimuth
    return _apparent_albedo(*map(float32, (reflectance, wavelength_um, air.surface_height_m, *angles)))


@kernel
def _apparent_albedo(
    reflectance: Floats, wavelength_um: Floats, ground_m: Floats, sun: Floats, view: Floats, azimuth: Floats
) -> Floats:
    """Inverts R = R_air + A t(sun) t(view) / (1 - A S), for a Lambertian surface under clear air."""
    albedo = np.empty_like(reflectance)
    for first in range(0, len(albedo), WIDTH):
        pressure_hpa = SEA_LEVEL_PRESSURE_HPA * math.exp(-read(ground_m, first) / _SCALE_HEIGHT_M)
        viewing = viewing_geometry(read(sun, first), read(view, first), read(azimuth, first))
        air = rayleigh_layer(rayleigh_depth(read(wavelength_um, first), pressure_hpa), viewing)
        through = (air.sun_direct + air.sun_diffuse) * (air.view_direct + air.view_diffuse)
        excess = read(reflectance, first) - air.reflectance
        write(albedo, first, excess / (through + air.spherical_albedo * max(excess, 0.0)))
    return albedo


def black_radiance_3_9(pixels: Pixels, air: Air, clear_sky: ClearSky) -> Floats:
    """What 3.9 um would show if the pixel were the clear sky, only at its own 11 um temperature."""
    usual_k = clear_sky.temperature_k[Role.BT_3_9] - clear_sky.temperature_k[Role.BT_11]
    return radiances(air.columns.thermal[Role.BT_3_9].planck, pixels.band(Role.BT_11) + usual_k)


def _reflectance_3_9(pixels: Pixels, air: Air, clear_sky: ClearSky) -> Floats:
    """Solves L = r S + (1 - r) B for r, with B scaled so that the clear sky gives its own albedo."""
    if Role.BT_3_9 not in air.columns.thermal:
        return missing(len(pixels))
    observed = radiances(air.columns.thermal[Role.BT_3_9].planck, pixels.band(Role.BT_3_9))
    emitted = black_radiance_3_9(pixels, air, clear_sky) / np.maximum(1 - clear_sky.albedo[Role.BT_3_9], 0.8)
    sun = clear_sky.ground_sunlight_3_9
    defined = sun > _MIN_SUN_TO_EMISSION * emitted
    return np.divide(observed - emitted, sun - emitted, out=missing(len(pixels)), where=defined)
