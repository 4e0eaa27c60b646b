"""Snow, smoke and fire: things that a cloud test would take for cloud."""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.clear_sky import ClearSky
from processing.clouds.sunlight import Sunlight
from processing.core.arrays import Booleans, Floats, missing
from processing.core.bands import Role
from processing.core.pixels import Pixels

# A pixel that is partly snow and partly sunlit ground can be this warm.
SNOW_WARMEST_K = 283.0
SNOW_MIN_BRIGHTENING = 0.05
# Patchy snow and shaded cloud of large drops are alike, so the lower ratio holds only where snow is expected.
SNOW_MIN_VISIBLE_TO_NEAR, UNEXPECTED_SNOW_MIN_VISIBLE_TO_NEAR, EXPECTED_SNOW_FRACTION = 1.15, 2.2, 0.2
SNOW_MAX_NEAR_ALBEDO = 0.33
SNOW_MAX_REFLECTANCE_3_9, UNVOUCHED_SNOW_MAX_REFLECTANCE_3_9 = 0.09, 0.04
SEA_ICE_WARMEST_WATER_K = 277.0
# Smoke's particles are too small to scatter much beyond the visible.
SMOKE_MIN_BRIGHTENING = 0.05
SMOKE_MAX_NEAR_TO_VISIBLE = 0.3
SMOKE_MAX_REFLECTANCE_3_9 = 0.03
SMOKE_MAX_CHILL_K = 4.0
FIRE_MIN_3_9_K = 305.0
FIRE_MIN_DIFFERENCE_K = 12.0
FIRE_DAY_EXTRA_K = 15.0


@dataclass(frozen=True, eq=False)
class Lookalikes:
    snow: Booleans  # has the spectrum of snow or floating ice, which thick ice cloud can share
    smoke: Booleans
    fire: Booleans


def find_lookalikes(pixels: Pixels, clear_sky: ClearSky, sunlight: Sunlight) -> Lookalikes:
    """Snow is bright in the visible and dark at 1.6 and 3.9 um, where water cloud is bright in all three."""
    window_k = pixels.band(Role.BT_11)
    chill_k = clear_sky.temperature_k[Role.BT_11] - window_k
    could_be_fire = _could_be_fire(pixels, clear_sky, chill_k)
    visible, near = sunlight.visible_apparent, sunlight.near_apparent
    if np.isnan(visible).all() and np.isnan(near).all():
        nowhere = np.zeros(len(pixels), np.bool_)
        return Lookalikes(nowhere, nowhere, could_be_fire)
    nothing = missing(len(pixels))
    brightening = visible - sunlight.of_visible(clear_sky.bare_albedo)

    # Either infrared band can vouch for snow, provided that the other does not deny it.
    expected = np.minimum(clear_sky.snow_fraction / EXPECTED_SNOW_FRACTION, 1)
    min_ratio = expected * SNOW_MIN_VISIBLE_TO_NEAR + (1 - expected) * UNEXPECTED_SNOW_MIN_VISIBLE_TO_NEAR
    dark_near = (visible > min_ratio * near) & (near < SNOW_MAX_NEAR_ALBEDO)
    is_vouched_for = dark_near | (expected == 1)
    max_3_9 = np.where(
        is_vouched_for, np.float32(SNOW_MAX_REFLECTANCE_3_9), np.float32(UNVOUCHED_SNOW_MAX_REFLECTANCE_3_9)
    )
    dark_3_9 = sunlight.reflectance_3_9 < max_3_9
    dark = (dark_near | np.isnan(near)) & (dark_3_9 | (np.isnan(sunlight.reflectance_3_9) & dark_near))
    can_freeze = ~clear_sky.is_water | (
        clear_sky.skin_temperature_k - clear_sky.skin_uncertainty_k < SEA_ICE_WARMEST_WATER_K
    )
    snow = dark & (brightening > SNOW_MIN_BRIGHTENING) & (window_k < SNOW_WARMEST_K) & can_freeze

    near_brightening = near - clear_sky.bare_albedo.get(sunlight.near_role, nothing)
    excess_3_9 = sunlight.reflectance_3_9 - clear_sky.bare_albedo.get(Role.BT_3_9, nothing)
    smoke = (
        (brightening > SMOKE_MIN_BRIGHTENING)
        & (near_brightening < SMOKE_MAX_NEAR_TO_VISIBLE * brightening)
        & (excess_3_9 < SMOKE_MAX_REFLECTANCE_3_9)
        & (chill_k < SMOKE_MAX_CHILL_K + clear_sky.skin_uncertainty_k)
        & ~snow
    )

    return Lookalikes(snow, smoke, could_be_fire & ~(near_brightening > 2 * SMOKE_MIN_BRIGHTENING))


def _could_be_fire(pixels: Pixels, clear_sky: ClearSky, chill_k: Floats) -> Booleans:
    band_3_9_k, sun_k = pixels.band(Role.BT_3_9), FIRE_DAY_EXTRA_K * np.maximum(pixels.solar_cosine, 0)
    return np.asarray(
        (band_3_9_k > FIRE_MIN_3_9_K + sun_k)
        & (band_3_9_k - pixels.band(Role.BT_11) > FIRE_MIN_DIFFERENCE_K + sun_k)
        & (chill_k < 2 * clear_sky.skin_uncertainty_k)
        & ~clear_sky.is_water
    )
