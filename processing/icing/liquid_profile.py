"""How a cloud's liquid water is spread through its depth.

A satellite measures only the column's total. The shape here is the adiabatic one: air that rises
through a layer cloud condenses water at a nearly constant rate, so the content grows linearly from
nothing at the base. Precipitation and ice, which flatten real profiles, are left out.
"""

import numpy as np

from processing.core.arrays import Floats


def liquid_content_g_m3(height_m: Floats, base_m: Floats, top_m: Floats, path_g_m2: Floats) -> Floats:
    """Liquid water content at a height: 0 outside the cloud, and integrating to the water path."""
    thickness_m = top_m - base_m
    with np.errstate(divide="ignore", invalid="ignore"):
        content = 2 * path_g_m2 * (height_m - base_m) / thickness_m**2
    return np.asarray(np.where((height_m < base_m) | (height_m > top_m), 0 * path_g_m2, content))


def path_above_g_m2(height_m: Floats, base_m: Floats, top_m: Floats, path_g_m2: Floats) -> Floats:
    """The part of the water path that lies above a height."""
    with np.errstate(divide="ignore", invalid="ignore"):
        depth_below = np.clip((height_m - base_m) / (top_m - base_m), 0, 1)
    return np.asarray(path_g_m2 * (1 - depth_below**2))
