"""The reflected bands in the form that this package's kernels take."""

from typing import NamedTuple

import numpy as np

from processing.arrays import Floats, Integers, float32
from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.bands import Role
from processing.optics.tables import band_index
from processing.pixels import Pixels

ROLES = (Role.REFL_0_64, Role.REFL_0_86, Role.REFL_0_47, Role.REFL_1_6, Role.REFL_2_2)
RED, NEAR_INFRARED, BLUE, PHASE_BAND, SECOND_PHASE_BAND = range(len(ROLES))
# Ice absorbs more than water at 2.13 um, as at 1.6 um, but not at 2.25 um.
LONGEST_PHASE_BAND_UM = 2.2


class Sunlight(NamedTuple):
    """The first axis follows ROLES. A band that is absent is all NaN in `measured`."""

    measured: Floats  # [band, pixel] reflectance
    ground: Floats  # [band, pixel] albedo
    wavelength_um: Floats  # [band]
    table_band: Integers  # [band]
    two_way: tuple[Floats, ...]  # each [column, level]
    pressure_hpa: Floats  # [column, level]
    corners: Integers
    weights: Floats
    angles_deg: Floats  # [sun zenith, view zenith or relative azimuth; pixel]
    depth_band: Integers  # [pixel]: the band that gives optical depth
    phase_band: int  # the band that tells water from ice


def gather_sunlight(pixels: Pixels, air: Air, clear_sky: ClearSky) -> Sunlight:
    two_way, pressure_hpa = air.columns.two_way, float32(air.columns.profiles.pressure_hpa)
    measured, ground = np.full((2, len(ROLES), len(pixels)), np.nan, np.float32)
    wavelengths_um = np.ones(len(ROLES), np.float32)
    for band, role in enumerate(ROLES):
        if role in pixels.measured and role in two_way and role in clear_sky.albedo:
            measured[band], ground[band] = pixels.band(role), clear_sky.albedo[role]
            wavelengths_um[band] = pixels.channels[role].wavelength_um
    stands_in = (
        Role.REFL_1_6 not in pixels.measured and wavelengths_um[SECOND_PHASE_BAND] < LONGEST_PHASE_BAND_UM
    )
    phase_band = SECOND_PHASE_BAND if stands_in else PHASE_BAND
    # Snow is as bright as cloud in the visible, and dark where ice absorbs.
    on_snow = clear_sky.snow & np.isfinite(measured[phase_band])
    return Sunlight(
        measured,
        ground,
        wavelengths_um,
        np.array([band_index(wavelength_um) for wavelength_um in wavelengths_um]),
        # Kernels need tuples of one length; the filler for a missing band is never used.
        tuple(float32(two_way.get(role, pressure_hpa)) for role in ROLES),
        pressure_hpa,
        air.corners,
        air.weights,
        float32([pixels.solar_zenith, pixels.view_zenith, pixels.relative_azimuth]),
        np.where(on_snow, phase_band, _visible_band(pixels, clear_sky)),
        phase_band,
    )


def visible_reflectance(pixels: Pixels, clear_sky: ClearSky) -> Floats:
    """Reflectance at 0.64 um, or in the band that stands in for it."""
    return np.asarray(
        np.choose(_visible_band(pixels, clear_sky), [pixels.band(role) for role in ROLES[:PHASE_BAND]])
    )


def _visible_band(pixels: Pixels, clear_sky: ClearSky) -> Integers:
    """0.64 um; else the band in which the ground is darker: 0.86 um over water, 0.47 um over land."""
    red, near_infrared, blue = (np.isfinite(pixels.band(role)) for role in ROLES[:PHASE_BAND])
    return np.where(red, RED, np.where(near_infrared & (clear_sky.is_water | ~blue), NEAR_INFRARED, BLUE))
