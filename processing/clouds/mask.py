"""The cloud mask: how far each pixel lies from its clear sky, in the directions that cloud moves it.

Each test gives a departure in units of its own threshold, and a pixel is cloudy when their squares sum
to nearly 1. So one strong sign is enough, and so are several weak ones. Every threshold is
continuous in the sun's height, which leaves no line between day, twilight and night.
"""

from collections.abc import Iterator

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.planck import RADIANCE_NOISE_3_9, radiances, slopes
from processing.atmosphere.profiles import FREEZING_K
from processing.clouds.consistency import is_warmer_than_any_ground
from processing.clouds.history import MATURE_DAYS
from processing.clouds.lookalikes import EXPECTED_SNOW_FRACTION, Lookalikes
from processing.clouds.sunlight import Sunlight, black_radiance_3_9
from processing.clouds.types import HistoryEvidence
from processing.core.arrays import Booleans, Floats, float32, in_quadrature, missing
from processing.core.bands import Role
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH, Pixels
from processing.optics.tables import LARGEST_ZENITH_DEG
from processing.options import MaskMethod

CLOUDY_SCORE = 0.8
# Nearer the limb than this, the cloud tables end and a flat atmosphere no longer holds.
MAX_VIEW_ZENITH_DEG = LARGEST_ZENITH_DEG
COLD_SIGMAS, COLD_MARGIN_K = 2.3, 1.5
COLD_WHEN_SNOW_LIKE_K = 15.0  # snow can be this much colder than the bare ground beside it
# What is cold but no brighter than the ground is more likely a current or a wet valley than cloud.
DARK_MAX_BRIGHTENING, DARK_LAND_EXTRA_COLD, DARK_WATER_EXTRA_COLD = 0.06, 0.5, 1.0
DARK_FADES_OVER_DEG = 10.0  # as the sun sinks, cloud is often in shadow
TEXTURE_LAND_K, TEXTURE_WATER_K, TEXTURE_PER_KM_K = 2.2, 0.7, 1.2
SPLIT_WINDOW_K, SPLIT_WINDOW_PER_K = 1.3, 0.6  # grows with the clear difference, that is, with humidity
ICE_8_5_K = 1.8
DROPLETS_LAND_K, DROPLETS_WATER_K, DROPLETS_DESERT_K = 1.0, 1.3, 2.5
CIRRUS_3_9_K = 2.2
NOISE_SIGMAS = 1.5
VISIBLE_LAND, VISIBLE_WATER = 0.08, 0.06
NEAR_LAND, NEAR_WATER = 0.16, 0.06
REFLECTANCE_3_9_LAND, REFLECTANCE_3_9_WATER = 0.09, 0.05
# Ground is not matt, and the longer the light's path the less so.
ALBEDO_SHARE, LOW_SUN_ALBEDO = 0.45, 0.006
SHORE_ALBEDO = 0.12  # the map may have put the coast a pixel out
CIRRUS_1_38, CIRRUS_1_38_PER_KM = 0.025, 0.02
# Ground this hot is not cloud, however bright: sand and salt.
HOT_GROUND_K = (288.0, 300.0)
# The GHCC mask errs towards cloud, so it can tip a doubtful pixel but not decide alone.
HISTORY_FULL_DAYS, HISTORY_GHCC_WEIGHT, HISTORY_COMPOSITE_WEIGHT = 10.0, 0.25, 0.5
STRATUS_REFLECTANCE_3_9 = 0.2
# A cloud that the bands cannot show matters only if it could be supercooled.
BLIND_WARMEST_K = FREEZING_K + 2


def cloud_mask(
    pixels: Pixels,
    air: Air,
    clear_sky: ClearSky,
    sunlight: Sunlight,
    score: Floats,
    history: HistoryEvidence | None = None,
    method: MaskMethod = "combined",
) -> Floats:
    """0 clear, 1 cloudy; NaN for bad data, and where supercooled stratus could not have been seen."""
    window_k = pixels.band(Role.BT_11)
    if method == "combined" and history is not None:
        votes = (
            HISTORY_GHCC_WEIGHT * (history.ghcc_cloudy == 1)
            + HISTORY_COMPOSITE_WEIGHT * history.composite_cloudy
        )
        score = score + votes * np.minimum(np.nan_to_num(history.days) / HISTORY_FULL_DAYS, 1)
    mask = float32(score > CLOUDY_SCORE)
    if method == "ghcc" and history is not None:
        # Without its composites it misses much low cloud, so it cannot yet overrule the clear-sky tests.
        disputed = (history.ghcc_cloudy == 0) & (mask == 1) & ~(history.days >= MATURE_DAYS)
        mask = float32(np.where(disputed & (window_k < BLIND_WARMEST_K), np.nan, history.ghcc_cloudy))

    white_on_white = (clear_sky.snow_fraction >= EXPECTED_SNOW_FRACTION) & np.isnan(sunlight.near_apparent)
    doubtful = (mask == 0) & (window_k < BLIND_WARMEST_K) & (np.isnan(sunlight.visible) | white_on_white)
    if doubtful.any():
        mask[doubtful & _blind_at_3_9(pixels, air, clear_sky)] = np.nan
    is_bad = np.isnan(window_k) | is_warmer_than_any_ground(pixels, clear_sky)
    mask[is_bad | (pixels.view_zenith > MAX_VIEW_ZENITH_DEG)] = np.nan
    return mask


def cloud_score(
    pixels: Pixels, air: Air, clear_sky: ClearSky, sunlight: Sunlight, lookalikes: Lookalikes
) -> Floats:
    score = np.zeros(len(pixels), np.float32)
    for _, departure in departures(pixels, air, clear_sky, sunlight, lookalikes):
        score += np.square(np.fmax(departure, 0))
    return score


def departures(
    pixels: Pixels, air: Air, clear_sky: ClearSky, sunlight: Sunlight, lookalikes: Lookalikes
) -> Iterator[tuple[str, Floats]]:
    """Each test that the bands allow, by name. NaN means that it has nothing to say."""
    yield from _window_tests(pixels, air, clear_sky, sunlight, lookalikes)
    if Role.BT_3_9 in air.columns.thermal:
        yield from _emission_3_9_tests(pixels, air, clear_sky, sunlight, lookalikes)
    if (pixels.solar_cosine > 0).any():
        yield from _sunlight_tests(pixels, air, clear_sky, sunlight, lookalikes)


def _by_surface(clear_sky: ClearSky, land: float, water: float) -> Floats:
    """Any land in a pixel makes it as hard as land."""
    return np.where(clear_sky.surface.water_fraction > 0.99, np.float32(water), np.float32(land))


def _window_tests(
    pixels: Pixels, air: Air, clear_sky: ClearSky, sunlight: Sunlight, lookalikes: Lookalikes
) -> Iterator[tuple[str, Floats]]:
    window_k, clear_k = pixels.band(Role.BT_11), clear_sky.temperature_k
    chill_k = clear_k[Role.BT_11] - window_k
    cold_k = COLD_SIGMAS * clear_sky.skin_uncertainty_k + COLD_MARGIN_K
    if pixels.is_day.any():
        brightening = sunlight.visible_apparent - sunlight.of_visible(clear_sky.bare_albedo)
        darkness = np.fmax(np.minimum(1 - brightening / DARK_MAX_BRIGHTENING, 1), 0)
        darkness *= np.clip((DAY_MAX_SOLAR_ZENITH - pixels.solar_zenith) / DARK_FADES_OVER_DEG, 0, 1)
        cold_k *= 1 + darkness * _by_surface(clear_sky, DARK_LAND_EXTRA_COLD, DARK_WATER_EXTRA_COLD)
    yield "cold", chill_k / np.where(lookalikes.snow, np.float32(COLD_WHEN_SNOW_LIKE_K), cold_k)

    # Only the cold side of an edge is cloud. Coasts and mountains have edges of their own.
    rough_k = (
        _by_surface(clear_sky, TEXTURE_LAND_K, TEXTURE_WATER_K)
        + TEXTURE_PER_KM_K / 1000 * air.surface_height_m
    )
    cold_side = np.clip(chill_k / clear_sky.skin_uncertainty_k, 0, 1)
    yield (
        "texture",
        cold_side * pixels.window_texture_k / (rough_k * (1 + np.maximum(pixels.solar_cosine, 0))),
    )

    if Role.BT_12 in clear_k:
        usual_k = clear_k[Role.BT_11] - clear_k[Role.BT_12]
        excess_k = window_k - pixels.band(Role.BT_12) - usual_k
        # Ground hotter than expected widens the difference too.
        spread_k = SPLIT_WINDOW_PER_K * np.maximum(usual_k, 0) + 0.1 * np.maximum(-chill_k, 0)
        yield "split window", excess_k / (SPLIT_WINDOW_K + spread_k)
    if Role.BT_8_5 in clear_k:
        # Ground that is less sandy than expected gives a difference near zero, but not above it.
        usual_k = clear_k[Role.BT_8_5] - clear_k[Role.BT_11]
        usual_k *= _by_surface(clear_sky, 0.3, 0.8)
        yield "ice", (pixels.band(Role.BT_8_5) - window_k - usual_k) / ICE_8_5_K


def _emission_3_9_tests(
    pixels: Pixels, air: Air, clear_sky: ClearSky, sunlight: Sunlight, lookalikes: Lookalikes
) -> Iterator[tuple[str, Floats]]:
    """Droplets emit less at 3.9 um than at 11 um; thin ice lets the warm ground through more.

    The tests work in radiance, where the band's noise is the same at every temperature.
    """
    planck = air.columns.thermal[Role.BT_3_9].planck
    per_k = slopes(planck, pixels.band(Role.BT_11))
    emitted = black_radiance_3_9(pixels, air, clear_sky)
    sun = clear_sky.ground_sunlight_3_9 * np.fmax(sunlight.hot_spot, 1)
    reflected = clear_sky.albedo[Role.BT_3_9] * sun
    excess = radiances(planck, pixels.band(Role.BT_3_9)) - emitted
    noise = NOISE_SIGMAS * RADIANCE_NOISE_3_9
    droplets_k = _by_surface(clear_sky, DROPLETS_LAND_K, DROPLETS_WATER_K)
    droplets_k[clear_sky.surface.is_desert] = DROPLETS_DESERT_K
    # Vapour makes 3.9 um the warmer band, but the air may be much drier or moister than is believed.
    humid = per_k * np.maximum(clear_sky.temperature_k[Role.BT_3_9] - clear_sky.temperature_k[Role.BT_11], 0)
    yield "droplets", -(excess + humid) / in_quadrature(droplets_k * per_k, noise)

    sun_error = _by_surface(clear_sky, REFLECTANCE_3_9_LAND, REFLECTANCE_3_9_WATER)
    sun_error += ALBEDO_SHARE * clear_sky.albedo[Role.BT_3_9] + 2 * clear_sky.max_glint
    limit = in_quadrature(in_quadrature(CIRRUS_3_9_K * per_k + humid / 2, noise), sun_error * sun)
    yield (
        "bright at 3.9",
        (excess - reflected) / limit * _could_be_cloud(pixels, clear_sky) * ~lookalikes.fire,
    )


def _sunlight_tests(
    pixels: Pixels, air: Air, clear_sky: ClearSky, sunlight: Sunlight, lookalikes: Lookalikes
) -> Iterator[tuple[str, Floats]]:
    slant = LOW_SUN_ALBEDO / np.maximum(pixels.solar_cosine * pixels.view_cosine, 0.01)
    wet = clear_sky.surface.water_fraction
    slack = slant + 1.5 * clear_sky.max_glint + np.float32(SHORE_ALBEDO) * ((wet > 0.3) & (wet <= 0.99))
    weight = _could_be_cloud(pixels, clear_sky) * ~lookalikes.smoke

    ground = sunlight.of_visible(clear_sky.albedo)
    limit = _by_surface(clear_sky, VISIBLE_LAND, VISIBLE_WATER) + ALBEDO_SHARE * ground + slack
    yield "visible", (sunlight.visible_apparent - ground) / limit * weight * ~lookalikes.snow

    ground = clear_sky.albedo.get(sunlight.near_role, missing(len(pixels)))
    # A snow map may be out of date, and bare ground is the brighter here.
    ground = np.maximum(ground, clear_sky.bare_albedo.get(sunlight.near_role, ground))
    limit = _by_surface(clear_sky, NEAR_LAND, NEAR_WATER) + ALBEDO_SHARE / 2 * ground + slack
    yield "near infrared", (sunlight.near_apparent - ground) / limit * weight

    # Vapour hides the ground at 1.38 um, except in the dry air over mountains and snow.
    dry = CIRRUS_1_38_PER_KM / 1000 * air.surface_height_m * (1 + lookalikes.snow)
    cirrus = np.where(np.isfinite(sunlight.visible), pixels.band(Role.REFL_1_38), np.float32(0))
    yield "cirrus", cirrus / (CIRRUS_1_38 + dry + slant / 2)


def _could_be_cloud(pixels: Pixels, clear_sky: ClearSky) -> Floats:
    warm_k, hot_k = HOT_GROUND_K
    cool = np.clip((hot_k - pixels.band(Role.BT_11)) / (hot_k - warm_k), 0, 1)
    chill = (clear_sky.temperature_k[Role.BT_11] - pixels.band(Role.BT_11)) / clear_sky.skin_uncertainty_k
    return float32(np.where(clear_sky.is_water, 1, np.maximum(cool, np.clip(chill, 0, 1))))


def _blind_at_3_9(pixels: Pixels, air: Air, clear_sky: ClearSky) -> Booleans:
    """With no such band, or near sunrise, when what stratus reflects makes up for what it does not emit."""
    if Role.BT_3_9 not in air.columns.thermal:
        return np.ones(len(pixels), np.bool_)
    contrast = clear_sky.ground_sunlight_3_9 - black_radiance_3_9(pixels, air, clear_sky)
    per_k = slopes(air.columns.thermal[Role.BT_3_9].planck, pixels.band(Role.BT_11))
    faint = STRATUS_REFLECTANCE_3_9 * np.abs(contrast) < CIRRUS_3_9_K * per_k
    return (faint & (pixels.solar_cosine > 0)) | np.isnan(pixels.band(Role.BT_3_9))
