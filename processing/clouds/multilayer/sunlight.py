"""The reflected bands of some pixels: one that gives optical depth, and one that tells water from ice."""

from dataclasses import dataclass, fields

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.core.arrays import Floats, Integers, float32, missing
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.optics.tables import band_index

ROLES = (Role.REFL_0_64, Role.REFL_0_86, Role.REFL_0_47, Role.REFL_1_6, Role.REFL_2_2)
RED, NEAR_INFRARED, BLUE = range(3)
# Ice absorbs more than water at 2.13 um, as at 1.6 um, but not at 2.25 um.
LONGEST_PHASE_BAND_UM = 2.2


@dataclass(frozen=True, eq=False)
class SolarBand:
    """One band for each pixel, not always the same. `measured` is NaN where a pixel lacks its band."""

    air: Air
    choice: Integers  # index into ROLES
    table_band: Integers
    wavelength_um: Floats
    measured: Floats  # reflectance
    ground: Floats  # albedo
    angles_deg: Floats  # [sun zenith, view zenith or relative azimuth; pixel]

    def take(self, index: Integers) -> "SolarBand":
        arrays = (getattr(self, field.name).take(index, axis=-1) for field in fields(self)[1:])
        return SolarBand(self.air.take(index), *arrays)

    def two_way(self, height_m: Floats) -> Floats:
        """Transmittance of the gases from the sun to a height, and on to the satellite."""
        passed = missing(len(height_m))
        for choice, role in enumerate(ROLES):
            if role in self.air.columns.two_way and (chosen := self.choice == choice).any():
                np.copyto(passed, self.air.at_height(self.air.columns.two_way[role], height_m), where=chosen)
        return passed


def depth_band(pixels: Pixels, air: Air, clear_sky: ClearSky, index: Integers) -> SolarBand:
    """A visible band, except over snow, which is as bright as cloud there and dark where ice absorbs."""
    role = phase_role(pixels)
    on_snow = clear_sky.snow[index] & np.isfinite(pixels.band(role)[index])
    choice = np.where(on_snow, ROLES.index(role), _visible_choice(pixels, clear_sky, index))
    return _gathered(pixels, air, clear_sky, index, choice)


def phase_band(pixels: Pixels, air: Air, clear_sky: ClearSky, index: Integers) -> SolarBand:
    return _gathered(pixels, air, clear_sky, index, np.full(len(index), ROLES.index(phase_role(pixels))))


def phase_role(pixels: Pixels) -> Role:
    """1.6 um, or 2.1 um in its place."""
    stand_in = pixels.channels.get(Role.REFL_2_2)
    if Role.REFL_1_6 not in pixels.measured and stand_in and stand_in.wavelength_um < LONGEST_PHASE_BAND_UM:
        return Role.REFL_2_2
    return Role.REFL_1_6


def visible_reflectance(pixels: Pixels, clear_sky: ClearSky, index: Integers) -> Floats:
    """Reflectance at 0.64 um, or in the band that stands in for it."""
    bands = [pixels.band(role)[index] for role in ROLES[: BLUE + 1]]
    return np.asarray(np.choose(_visible_choice(pixels, clear_sky, index), bands))


def _visible_choice(pixels: Pixels, clear_sky: ClearSky, index: Integers) -> Integers:
    """0.64 um; else the band in which the ground is darker: 0.86 um over water, 0.47 um over land."""
    red, near_infrared, blue = (np.isfinite(pixels.band(role)[index]) for role in ROLES[: BLUE + 1])
    is_water = clear_sky.is_water[index]
    return np.where(red, RED, np.where(near_infrared & (is_water | ~blue), NEAR_INFRARED, BLUE))


def _gathered(pixels: Pixels, air: Air, clear_sky: ClearSky, index: Integers, choice: Integers) -> SolarBand:
    table_band = np.zeros(len(index), np.intp)
    wavelength_um, measured, ground = missing((3, len(index)))
    for number, role in enumerate(ROLES):
        if role in pixels.measured and role in clear_sky.albedo:
            chosen = np.flatnonzero(choice == number)
            wavelength_um[chosen] = pixels.channels[role].wavelength_um
            table_band[chosen] = band_index(pixels.channels[role].wavelength_um)
            measured[chosen] = pixels.band(role)[index[chosen]]
            ground[chosen] = clear_sky.albedo[role][index[chosen]]
    angles = pixels.solar_zenith, pixels.view_zenith, pixels.relative_azimuth
    angles_deg = float32([angle[index] for angle in angles])
    return SolarBand(air.take(index), choice, table_band, wavelength_um, measured, ground, angles_deg)
