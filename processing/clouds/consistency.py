"""Checks a pixel's infrared bands against each other, and against the ground.

The limits are our own. They lie well outside what cloud, dust, ash and polar inversions are known to do.
"""

from dataclasses import replace

import numpy as np

from processing.atmosphere.clear_sky import ClearSky
from processing.core.arrays import Booleans
from processing.core.bands import Role
from processing.core.pixels import Pixels

# The least and the most by which each band can be warmer than 11 um, in kelvin. Fire has no limit at 3.9 um.
DIFFERENCE_LIMITS_K = {
    Role.BT_3_9: (-25.0, np.inf),
    Role.BT_6_9: (-110.0, 20.0),
    Role.BT_8_5: (-20.0, 22.0),
    Role.BT_12: (-16.0, 8.0),
    Role.BT_13_3: (-55.0, 16.0),
}
# These see nearly what 11 um sees, so they can vouch for it.
WITNESSES = (Role.BT_8_5, Role.BT_12)
# Sand chills 8.5 um and thin ice 12 um, but only vapour chills both, and only warm air holds much of it.
MAX_ABOVE_BOTH_BY_WINDOW_K = (285.0, 300.0), (7.0, 11.0)
# Nothing but fire is this much warmer than the clear sky, beyond the doubt about the ground.
MAX_WARMTH_K, MAX_WARMTH_SIGMAS = 20.0, 3.0
# The hottest deserts, seen through their air.
HOTTEST_WINDOW_K = 340.0


def without_contradictions(pixels: Pixels) -> Pixels:
    """A band that contradicts 11 um is missing and flagged. So is 11 um, unless it is plainly right.

    It is so where only one band contradicts it, and another window band agrees.
    """
    window_k = pixels.band(Role.BT_11)
    wrong = {}
    for role in DIFFERENCE_LIMITS_K.keys() & pixels.measured.keys():
        min_k, max_k = DIFFERENCE_LIMITS_K[role]
        difference_k = pixels.band(role) - window_k
        if (outside := (difference_k < min_k) | (difference_k > max_k)).any():
            wrong[role] = outside
    too_hot = window_k > HOTTEST_WINDOW_K
    above_both_k = window_k - np.maximum(*map(pixels.band, WITNESSES))
    high = np.flatnonzero(above_both_k > min(MAX_ABOVE_BOTH_BY_WINDOW_K[1]))
    too_hot[high] |= above_both_k[high] > np.interp(window_k[high], *MAX_ABOVE_BOTH_BY_WINDOW_K)
    if not wrong and not too_hot.any():
        return pixels
    against = sum(wrong.values(), np.zeros(len(pixels), np.uint8))
    measured = dict(pixels.measured)
    for role, outside in wrong.items():
        measured[role] = np.where(outside, np.float32(np.nan), measured[role])
    is_vouched_for = np.zeros(len(pixels), np.bool_)
    for role in measured.keys() & WITNESSES:
        is_vouched_for |= np.isfinite(measured[role])
    is_bad = too_hot | (against > is_vouched_for)
    measured[Role.BT_11] = np.where(is_bad, np.float32(np.nan), window_k)
    return replace(pixels, measured=measured, flagged=pixels.flagged | is_bad | (against > 0))


def is_warmer_than_any_ground(pixels: Pixels, clear_sky: ClearSky) -> Booleans:
    warmth_k = pixels.band(Role.BT_11) - clear_sky.temperature_k[Role.BT_11]
    return np.asarray(warmth_k > MAX_WARMTH_K + MAX_WARMTH_SIGMAS * clear_sky.skin_uncertainty_k)
