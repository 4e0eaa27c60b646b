"""The false-colour image of Minnis et al. (2005), with a form for the night.

By day red is visible reflectance, green is 3.9 - 11 um and blue is 11 um, inverted. Small drops reflect at
3.9 um and ice does not, so water cloud is white to peach, and snow and thick ice cloud are pink to magenta.
The paper gives no stretches; these are ours.

By night water cloud is colder at 3.9 um than at 11 um. That difference lights red and green, which keeps
water cloud pale and warm in hue, and coldness keeps high cloud purple, so that colours mean much the same.
"""

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.bands import Role
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH, Pixels

REFLECTANCE_RANGE = (0.02, 0.75)
BLUE_HAZE = 0.08  # about what the air adds at 0.47 um over 0.64 um
# Of 3.9 - 11 um under an overhead sun. The range shrinks with the sunlight, so that hues keep their meaning.
DAY_DIFFERENCE_RANGE_K = (-15.0, 58.0)
MIN_DAY_RANGE_SHARE = 0.25
NIGHT_DIFFERENCE_RANGE_K = (-1.0, 4.5)  # 11 - 3.9 um
WINDOW_RANGE_K = (310.0, 212.0)
# The 3.9 um band is noise in the coldest cloud, so its part fades out over this range of 11 um.
NOISE_RANGE_K = (232.0, 245.0)
GREYS_WITHOUT_IMAGERY = (50, 170)  # for the clear and cloudy pixels of another system's products
DUSK_RANGE_DEG = (DAY_MAX_SOLAR_ZENITH + 6, DAY_MAX_SOLAR_ZENITH - 2)


def false_colour(pixels: Pixels) -> Array:
    """[3, pixel] bytes. Zero is kept for pixels with no 11 um value; a missing band leaves a greyer image."""
    window_k = pixels.band(Role.BT_11)
    cold = _stretch(window_k, WINDOW_RANGE_K)
    difference_k = pixels.band(Role.BT_3_9) - window_k
    water = np.fmax(_stretch(-difference_k, NIGHT_DIFFERENCE_RANGE_K), 0) * _stretch(window_k, NOISE_RANGE_K)
    red, green = np.maximum(0.95 * water, 0.85 * cold * cold), np.maximum(0.85 * water, 0.55 * cold * cold)

    daylight = _stretch(pixels.solar_zenith, DUSK_RANGE_DEG)
    if daylight.any():
        reflectance = _first_present(
            pixels.band(Role.REFL_0_64), pixels.band(Role.REFL_0_47) - BLUE_HAZE, pixels.band(Role.REFL_0_86)
        )
        # A root lifts dark ground and sea out of the black.
        day_red = _first_present(_stretch(reflectance, REFLECTANCE_RANGE) ** 0.7, cold)
        sun = MIN_DAY_RANGE_SHARE + (1 - MIN_DAY_RANGE_SHARE) * np.maximum(pixels.solar_cosine, 0)
        day_green = _first_present(_stretch(difference_k / sun, DAY_DIFFERENCE_RANGE_K), day_red)
        red, green = red + daylight * (day_red - red), green + daylight * (day_green - green)
    # With no 3.9 um value nothing tells water from ice, and a hue would suggest otherwise.
    blue = np.where(np.isnan(difference_k), np.maximum(cold, red), cold)
    colours = np.stack([red, green, blue])
    colours *= 254
    colours += 1.5
    if pixels.cloud_products:  # the map draws a threat only over an image
        cloudy = _first_present(
            *(pixels.cloud_products.get(name, window_k) for name in ("cloud_mask", "cloud_phase"))
        )
        greys = np.interp(cloudy, (0, 1), GREYS_WITHOUT_IMAGERY)
        colours = np.where(np.isnan(colours).any(axis=0), greys, colours)
    colours[:, np.flatnonzero(np.isnan(colours).any(axis=0))] = 0
    return colours.astype(np.uint8)


def _stretch(values: Floats, limits: tuple[float, float]) -> Floats:
    dark, bright = limits
    return np.clip((values - dark) / (bright - dark), 0, 1)


def _first_present(values: Floats, *fallbacks: Floats) -> Floats:
    for fallback in fallbacks:
        values = np.where(np.isnan(values), fallback, values)
    return values
