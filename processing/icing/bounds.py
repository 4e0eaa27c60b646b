"""Where the icing layer lies within a supercooled cloud."""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.air import LEVELS, Air, at_height, level_of, on_level, site_of
from processing.atmosphere.profiles import FREEZING_K, HEIGHTS_M
from processing.core.arrays import Floats, Integers, float32
from processing.icing.liquid_profile import path_above_g_m2
from processing.kernels.compiled import kernel

MIN_THICKNESS_M = 50.0
IN_CLOUD_LAPSE_K_PER_M = 0.006  # the saturated adiabat near 0 C and 800 hPa


@dataclass(frozen=True, eq=False)
class SupercooledLayer:
    """A liquid cloud and its supercooled part, which shares its top. Metres above sea level."""

    top_m: Floats
    base_m: Floats
    cloud_base_m: Floats

    def supercooled_path_g_m2(self, water_path_g_m2: Floats) -> Floats:
        return path_above_g_m2(self.base_m, self.cloud_base_m, self.top_m, water_path_g_m2)


def icing_layer(air: Air, top_m: Floats, cloud_base_m: Floats, top_temperature_k: Floats) -> SupercooledLayer:
    """From cloud top down to cloud base, or to the first 0 C crossing below the top if that is higher.

    Models smooth inversions away, so the profile can be above freezing where the satellite measures a
    supercooled top. The measurement then wins, and the crossing follows from the in-cloud lapse rate.
    """
    ground_m = air.surface_height_m
    top_m = np.maximum(top_m, ground_m + MIN_THICKNESS_M)
    highest_base_m = top_m - MIN_THICKNESS_M
    cloud_base_m = np.minimum(np.fmax(cloud_base_m, ground_m), highest_base_m)
    by_profile_m = freezing_reach_m(air, top_m, cloud_base_m)
    by_cloud_m = top_m - (FREEZING_K - top_temperature_k) / IN_CLOUD_LAPSE_K_PER_M
    crossing_m = np.where(by_profile_m < top_m, by_profile_m, by_cloud_m)
    base_m = np.minimum(np.fmax(crossing_m, cloud_base_m), highest_base_m)
    return SupercooledLayer(float32(top_m), float32(base_m), float32(cloud_base_m))


def raised_top_m(air: Air, top_m: Floats, margin_m: Floats) -> Floats:
    """A supercooled top raised by its uncertainty, but not from freezing air into warm.

    A profile that is warm at the top itself is wrong there, and only says whether freezing air is in reach.
    """
    raised_m = freezing_reach_m(air, top_m, top_m + margin_m)
    stuck = np.flatnonzero(raised_m == top_m)
    limit_m = top_m[stuck] + margin_m[stuck]
    raised_m[stuck] = np.where(air.take(stuck).temperature_k(limit_m) <= FREEZING_K, limit_m, top_m[stuck])
    return raised_m


def freezing_reach_m(air: Air, start_m: Floats, limit_m: Floats) -> Floats:
    """How far freezing air reaches, up or down, from a start towards a limit. Warm air gives the start."""
    temperature_k = air.columns.profiles.temperature_k
    return _freezing_reach(temperature_k, air.corners, air.weights, float32(start_m), float32(limit_m))


@kernel
def _freezing_reach(
    temperature_k: Floats, corners: Integers, weights: Floats, start_m: Floats, limit_m: Floats
) -> Floats:
    reach_m = start_m.copy()
    for pixel in range(len(start_m)):
        near_m, end_m = start_m[pixel], limit_m[pixel]
        if np.isnan(near_m) or np.isnan(end_m):
            continue
        near_k = at_height(temperature_k, site_of(corners, weights, pixel), near_m)
        if near_k > FREEZING_K:
            continue
        step = 1 if end_m > near_m else -1
        level = level_of(near_m)[0] + max(step, 0)
        reach_m[pixel] = end_m
        while 0 <= level < LEVELS and (end_m - near_m) * step > 0:
            far_m, far_k = HEIGHTS_M[level], on_level(temperature_k, site_of(corners, weights, pixel), level)
            if far_k > FREEZING_K:
                crossing_m = near_m + (far_m - near_m) * (FREEZING_K - near_k) / (far_k - near_k)
                if (end_m - crossing_m) * step > 0:
                    reach_m[pixel] = crossing_m
                break
            near_m, near_k = far_m, far_k
            level += step
    return reach_m
