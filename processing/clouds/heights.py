"""From a cloud's temperature to its height, top and base.

Low cloud lies under an inversion that models smooth away, so matching its temperature in a model's
profile puts it a kilometre or two too high. Low down, the profile is replaced by a fixed lapse rate
from the surface (Minnis et al. 2011), unless it holds a sharp inversion that fits the cloud.
"""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.air import LEVELS, Air, level_of, on_level, site_of
from processing.atmosphere.profiles import HEIGHTS_M, STANDARD_LAPSE_K_PER_M
from processing.core.arrays import Booleans, Floats, Integers, float32, in_quadrature
from processing.kernels.compiled import kernel
from processing.products.cloud_properties import liquid_thickness_m

LAPSE_OVER_WATER_K_PER_M, LAPSE_OVER_LAND_K_PER_M = 0.0070, 0.0056
# Under a low sun or none, land chills the air on it, so the lapse rate starts this much warmer.
NIGHT_INVERSION_K, NIGHT_INVERSION_ONSET_DEG = 2.0, (70.0, 90.0)
# The lapse rate holds up to about 700 hPa and gives way to the profile by about 500 hPa.
LAPSE_TOP_M, LAPSE_MIN_DEPTH_M, MERGE_DEPTH_M = 3000.0, 1000.0, 2500.0
LOWEST_CLOUD_M = 250.0  # above the ground: where a cloud warmer than the surface air is put
INVERSION_MIN_K, INVERSION_MAX_MISFIT_K, INVERSION_MAX_SHIFT_M = 2.0, 3.5, 1200.0
OVERSHOOT_K_PER_M, MAX_OVERSHOOT_M = 0.008, 2000.0

# The top lies one optical depth above the level that radiates.
LIQUID_TOP_OFFSET_M, THICK_ICE_TOP_OFFSET_M = 40.0, 1600.0
COLD_ICE_K, WARM_ICE_K = 245.0, 275.0
THINNEST_CLOUD_M = 100.0

# Errors of the profile, as kelvin of cloud temperature; unverified.
PROFILE_ERROR_WITH_MODEL_K, PROFILE_ERROR_WITHOUT_K = 2.5, 5.0


@dataclass(frozen=True, eq=False)
class Heights:
    top_m: Floats
    base_m: Floats
    uncertainty_m: Floats


def cloud_height_m(
    air: Air,
    temperature_k: Floats,
    water_fraction: Floats | float = 0.5,
    solar_zenith: Floats | float = 0.0,
    *,
    land_lapse_k_per_m: float = LAPSE_OVER_LAND_K_PER_M,
    night_inversion_k: float = NIGHT_INVERSION_K,
) -> Floats:
    """The height above sea level at which a cloud of this temperature radiates.

    Water's lapse rate is lidar's mean (Sun-Mack et al. 2014). Land's, and its night inversion, are what
    tools/fit_low_cloud_lapse.py fits to moist layers in GFS and NAM profiles within 65 degrees of the
    equator, with a mean error of 0.6 km. Over a deeper inversion, cloud comes out too low.
    """
    profiles = air.columns.profiles
    sea_level_k = profiles.air_temperature_k + STANDARD_LAPSE_K_PER_M * profiles.surface_height_m
    surface_k = air.blend(sea_level_k) - STANDARD_LAPSE_K_PER_M * air.surface_height_m
    start_deg, end_deg = NIGHT_INVERSION_ONSET_DEG
    night = np.clip((solar_zenith - start_deg) / (end_deg - start_deg), 0, 1)
    surface_k += night_inversion_k * night * (1 - water_fraction)
    lapse = land_lapse_k_per_m + water_fraction * (LAPSE_OVER_WATER_K_PER_M - land_lapse_k_per_m)
    return _heights(
        float32(temperature_k),
        float32(surface_k),
        float32(np.broadcast_to(lapse, surface_k.shape)).copy(),
        air.surface_height_m,
        air.blend(air.columns.tropopause_m),
        air.blend(air.columns.strongest_inversion_k),
        profiles.temperature_k,
        air.corners,
        air.weights,
    )


def cloud_heights(
    air: Air,
    water_fraction: Floats,
    is_ice: Booleans,
    temperature_k: Floats,
    temperature_uncertainty_k: Floats,
    optical_depth: Floats,
    solar_zenith: Floats | float = 0.0,
) -> Heights:
    """Top and base. The base is above the ground and below the top."""
    radiating_m = cloud_height_m(air, temperature_k, water_fraction, solar_zenith)
    coldness = np.where(is_ice, np.clip((WARM_ICE_K - temperature_k) / (WARM_ICE_K - COLD_ICE_K), 0, 1), 0)
    thickness_m = liquid_thickness_m(optical_depth)
    thickness_m += coldness * (_ice_thickness_m(temperature_k, optical_depth) - thickness_m)
    thickness_m = np.maximum(thickness_m, THINNEST_CLOUD_M)

    offset_m = np.minimum(LIQUID_TOP_OFFSET_M + coldness * THICK_ICE_TOP_OFFSET_M, thickness_m / 2)
    ceiling_m = np.maximum(air.blend(air.columns.tropopause_m) + MAX_OVERSHOOT_M / 2, radiating_m)
    top_m = np.minimum(radiating_m + offset_m, ceiling_m)
    base_m = np.maximum(top_m - thickness_m, air.surface_height_m)

    profile_error_k = np.where(air.from_model, PROFILE_ERROR_WITH_MODEL_K, PROFILE_ERROR_WITHOUT_K)
    uncertainty_m = in_quadrature(
        in_quadrature(temperature_uncertainty_k, profile_error_k) / STANDARD_LAPSE_K_PER_M, offset_m / 2
    )
    return Heights(float32(top_m), float32(base_m), float32(uncertainty_m))


def _ice_thickness_m(temperature_k: Floats, optical_depth: Floats) -> Floats:
    """7.2 - 0.024 Tc + 0.95 ln(tau) km, for ice up to 245 K (after Chakrapani et al. 2002; unverified)."""
    cold_k = np.minimum(temperature_k, COLD_ICE_K)
    return np.asarray(1000 * (7.2 - 0.024 * cold_k + 0.95 * np.log(np.maximum(optical_depth, 0.3))))


@kernel
def _heights(
    cloud_k: Floats,
    surface_k: Floats,
    lapse_k_per_m: Floats,
    ground_m: Floats,
    tropopause_m: Floats,
    inversion_k: Floats,
    profile_k: Floats,
    corners: Integers,
    weights: Floats,
) -> Floats:
    heights = np.full(len(cloud_k), np.nan, np.float32)
    for i in range(len(cloud_k)):
        if np.isnan(cloud_k[i]):
            continue
        lapse_top_m = max(LAPSE_TOP_M, ground_m[i] + LAPSE_MIN_DEPTH_M)
        first, site = level_of(ground_m[i])[0] + 1, site_of(corners, weights, i)

        # Climb until the air is as cold as the cloud.
        below_m, below_k, height_m = ground_m[i], surface_k[i], ground_m[i]
        # The lapse rate gives the last level that is surely warmer, and the climb can start there.
        warmer_m = min(
            ground_m[i] + (surface_k[i] - cloud_k[i]) / lapse_k_per_m[i], lapse_top_m, tropopause_m[i]
        )
        for level in range(max(first, level_of(warmer_m)[0] - 1), LEVELS if cloud_k[i] < surface_k[i] else 0):
            level_m = HEIGHTS_M[level]
            level_k = surface_k[i] - lapse_k_per_m[i] * (level_m - ground_m[i])
            if level_m > lapse_top_m:
                share = min((level_m - lapse_top_m) / MERGE_DEPTH_M, 1.0)
                level_k += share * (on_level(profile_k, site, level) - level_k)
            if level_k <= cloud_k[i]:
                height_m = below_m + (level_m - below_m) * (below_k - cloud_k[i]) / (below_k - level_k)
                break
            if level_m >= tropopause_m[i]:
                height_m = tropopause_m[i] + min((level_k - cloud_k[i]) / OVERSHOOT_K_PER_M, MAX_OVERSHOOT_M)
                break
            below_m, below_k = level_m, level_k

        # An inversion that the profile resolves, at about the cloud's temperature, is the cloud's lid.
        lowest = max(first, level_of(height_m - INVERSION_MAX_SHIFT_M)[0] + 1)
        highest = level_of(min(height_m + INVERSION_MAX_SHIFT_M, lapse_top_m + MERGE_DEPTH_M / 2))[0]
        min_misfit_k = INVERSION_MAX_MISFIT_K
        for level in range(lowest, highest + 1 if inversion_k[i] > INVERSION_MIN_K else 0):
            level_k = on_level(profile_k, site, level)
            misfit_k = abs(level_k - cloud_k[i])
            if (
                misfit_k < min_misfit_k
                and on_level(profile_k, site, level + 2) > level_k + INVERSION_MIN_K
                and on_level(profile_k, site, level + 1) >= level_k
                and on_level(profile_k, site, level - 1) >= level_k
            ):
                min_misfit_k, height_m = misfit_k, HEIGHTS_M[level]
        heights[i] = max(height_m, ground_m[i] + LOWEST_CLOUD_M)
    return heights
