"""The thermal bands in the form that this package's kernels take, and a cloud's effect on them."""

import math
from typing import NamedTuple

import numpy as np

from processing.arrays import Floats, Integers, float32
from processing.atmosphere.air import Air, at_height
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.planck import radiance, radiances
from processing.bands import Role
from processing.compiled import bare_kernel
from processing.optics.tables import band_index
from processing.pixels import Pixels

ROLES = (Role.BT_11, Role.BT_12, Role.BT_8_5, Role.BT_13_3, Role.BT_13_6, Role.BT_13_9, Role.BT_14_2)
WINDOW, SPLIT_WINDOW, FIRST_CO2_BAND = 0, 1, 3
BAND_COUNT = len(ROLES)


class Infrared(NamedTuple):
    """The first axis follows ROLES. A band that is absent, or has no gas model, is all NaN in `measured`."""

    measured: Floats  # [band, pixel] radiance
    clear: Floats  # [band, pixel] radiance with no cloud
    planck: Floats  # [band, constant]
    table_band: Integers  # [band]
    transmittance: tuple[Floats, ...]  # each [column, level]
    upwelling: tuple[Floats, ...]
    temperature_k: Floats  # [column, level]
    corners: Integers
    weights: Floats
    view_zenith: Floats
    ground_m: Floats
    tropopause_m: Floats


def gather_infrared(pixels: Pixels, air: Air, clear_sky: ClearSky) -> Infrared:
    thermal = air.columns.thermal
    usable = [role in thermal and role in pixels.measured and role in clear_sky.radiance for role in ROLES]
    # Kernels need tuples of one length, so the window band's terms fill the place of a missing band's.
    roles = [role if present else Role.BT_11 for role, present in zip(ROLES, usable, strict=True)]
    measured, clear = np.full((2, BAND_COUNT, len(pixels)), np.nan, np.float32)
    for band in np.flatnonzero(usable):
        role = roles[band]
        measured[band] = radiances(thermal[role].planck, pixels.band(role))
        clear[band] = clear_sky.radiance[role]
    return Infrared(
        measured,
        clear,
        float32([thermal[role].planck for role in roles]),
        np.array([band_index(pixels.channels[role].wavelength_um) for role in roles]),
        tuple(float32(thermal[role].transmittance) for role in roles),
        tuple(float32(thermal[role].upwelling) for role in roles),
        float32(air.columns.profiles.temperature_k),
        air.corners,
        air.weights,
        float32(pixels.view_zenith),
        float32(air.surface_height_m),
        air.blend(air.columns.tropopause_m),
    )


class Emitter(NamedTuple):
    """What a black cloud on one level would show the satellite in one band."""

    own: float  # its own radiance, less what the gas above absorbs
    per_kelvin: float  # the change of `own` with its temperature
    gas: float  # the radiance of the gas above


@bare_kernel
def air_temperature_k(infrared: Infrared, pixel: int, height_m: float) -> float:
    return at_height(infrared.temperature_k, infrared.corners, infrared.weights, pixel, height_m)


@bare_kernel
def emitter(infrared: Infrared, band: int, pixel: int, height_m: float, temperature_k: float) -> Emitter:
    corners, weights, planck = infrared.corners, infrared.weights, infrared.planck[band]
    own = radiance(planck, temperature_k) * at_height(
        infrared.transmittance[band], corners, weights, pixel, height_m
    )
    per_kelvin = own * planck[1] / temperature_k**2  # Wien's form is close enough for a slope
    return Emitter(own, per_kelvin, at_height(infrared.upwelling[band], corners, weights, pixel, height_m))


@bare_kernel
def through_cloud(cloud: Emitter, emissivity: float, transmittance: float, background: float) -> float:
    """Radiance at the satellite, where it would be `background` without the cloud."""
    return cloud.own * emissivity + cloud.gas * (1.0 - transmittance) + background * transmittance


@bare_kernel
def radiance_per_kelvin(infrared: Infrared, band: int, value: float) -> float:
    """The change of a radiance with its brightness temperature."""
    first, second = infrared.planck[band, 0], infrared.planck[band, 1]
    return float(value * math.log(1.0 + first / value) ** 2 / second)
