"""Ties the standard atmosphere to what is known of the ground on the day. Model profiles are left alone."""

from dataclasses import replace

import numpy as np

from processing.atmosphere.gases import Absorbers
from processing.atmosphere.profiles import HEIGHTS_M, STANDARD_LAPSE_K_PER_M, Profiles
from processing.core.arrays import Floats, float32
from processing.core.humidity import saturation_hpa

# A warm air mass is deep. A cold one hugs the ground, under an inversion.
_WARM_DEPTH_M, _COLD_DEPTH_M = 6000.0, 3000.0
_MAX_VAPOUR_SHARE = 0.1  # of the pressure: twice that of the most humid air


def on_surface(per_level: Floats, height_m: Floats) -> Floats:
    """[place, level] values, each at its own height."""
    position = np.interp(height_m, HEIGHTS_M, np.arange(len(HEIGHTS_M)))
    level = np.minimum(position.astype(np.intp), len(HEIGHTS_M) - 2)
    below, above = (per_level[np.arange(len(level)), level + step] for step in (0, 1))
    return float32(below + (position - level) * (above - below))


def with_air_temperature(profiles: Profiles, air_temperature_k: Floats) -> Profiles:
    """Shift each profile to this temperature at the ground, less with height, at the same humidity."""
    shift_k = np.nan_to_num(air_temperature_k - profiles.air_temperature_k) * (1 - profiles.model_weight)
    depth_m = np.where(shift_k > 0, np.float32(_WARM_DEPTH_M), np.float32(_COLD_DEPTH_M))
    above_m = np.maximum(HEIGHTS_M - profiles.surface_height_m[:, None], 0)
    temperature_k = profiles.temperature_k + shift_k[:, None] * np.exp(-((above_m / depth_m[:, None]) ** 2))
    moistening = saturation_hpa(temperature_k) / saturation_hpa(profiles.temperature_k)
    return replace(
        profiles,
        temperature_k=float32(temperature_k),
        vapour_pressure_hpa=float32(profiles.vapour_pressure_hpa * moistening),
        air_temperature_k=float32(profiles.air_temperature_k + shift_k),
        skin_temperature_k=float32(profiles.skin_temperature_k + shift_k),
    )


def with_ground(profiles: Profiles, height_m: Floats) -> Profiles:
    """Move the ground of the standard atmosphere to a known height."""
    height_m = np.where(profiles.from_model, profiles.surface_height_m, height_m)
    cooling_k = STANDARD_LAPSE_K_PER_M * (height_m - profiles.surface_height_m)
    return replace(
        profiles,
        surface_height_m=float32(height_m),
        air_temperature_k=float32(profiles.air_temperature_k - cooling_k),
        skin_temperature_k=float32(profiles.skin_temperature_k - cooling_k),
    )


def with_pressure_and_water(profiles: Profiles, pressure_hpa: Floats, water_cm: Floats) -> Profiles:
    """Scale each profile to a surface pressure and a precipitable water, where those are known."""

    def factor(wanted: Floats, per_level: Floats) -> Floats:
        ratio = np.nan_to_num(wanted / on_surface(per_level, profiles.surface_height_m), nan=1.0)
        return float32(np.where(profiles.from_model, 1, ratio)[:, None])

    profiles = replace(
        profiles, pressure_hpa=profiles.pressure_hpa * factor(pressure_hpa, profiles.pressure_hpa)
    )
    moistening = factor(water_cm, Absorbers(profiles).water_above_cm)
    vapour_hpa = np.minimum(
        profiles.vapour_pressure_hpa * moistening, _MAX_VAPOUR_SHARE * profiles.pressure_hpa
    )
    return replace(profiles, vapour_pressure_hpa=vapour_hpa)
