"""Chooses between VISST and SIST and between the phases, and describes each pixel's cloud."""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.profiles import FREEZING_K
from processing.clouds.detection import Detection
from processing.clouds.heights import cloud_heights
from processing.clouds.sist import sist
from processing.clouds.solutions import FROZEN, IMPOSSIBLE, LIQUID, SolutionField, no_solutions
from processing.clouds.sunlight import Sunlight
from processing.clouds.thermal_model import Thermal, thermal_inputs
from processing.clouds.visst import visst
from processing.core.arrays import Booleans, Floats, Integers, float32, missing
from processing.core.bands import Role
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH, Pixels
from processing.products.cloud_properties import Clouds, Phase
from processing.products.quality import Quality

# VISST fades out over these solar zeniths, so that the papers' switch at 82 degrees leaves no seam.
HANDOVER_DEG = (DAY_MAX_SOLAR_ZENITH, 85.0)
TWILIGHT_END_DEG = 90.0
OBLIQUE_VIEW_DEG = 60.0
# Infrared cannot measure beyond an optical depth of about 6, and the icing mask's limit must be passed.
OPAQUE_DEPTH, OPAQUE_MIN_PROBABILITY = 8.0, 0.4
# Ice taken for water is a false alarm, but water taken for thin ice is a missed threat. So a cloud is ice
# only below these log odds of liquid (2 in 5), and is called mixed while they are under the second.
ICE_MAX_LOG_ODDS, MIXED_MAX_LOG_ODDS, MIXED_WARMEST_K = -0.4, 0.7, 268.0
POOR_FIT_MISFIT = 16.0
# By day the infrared takes a second look at ice this thin (Minnis et al. 2005), and at any poor fit.
SECOND_LOOK_ICE_DEPTH, SECOND_LOOK_MISFIT = 4.0, 4.0
CIRRUS_MIN_LOG_ODDS = 1.5
# In the shadow of other cloud, water is as dark at 1.6 and 3.9 um as ice. The infrared is not misled.
SHADED_WATER_MIN_LOG_ODDS = 2.0
MAX_LOG_ODDS = 8.0


@dataclass(frozen=True, eq=False)
class _Choice:
    """The winning solution of each cloudy pixel."""

    fields: Floats  # [field, pixel]
    liquid_log_odds: Floats
    from_sunlight: Booleans
    saturated: Booleans


def retrieve_clouds(pixels: Pixels, air: Air, detection: Detection) -> Clouds:
    clear_sky, sunlight, mask = detection.clear_sky, detection.sunlight, detection.mask
    cloudy = np.flatnonzero(mask == 1)
    choice = _choose(pixels, air, clear_sky, sunlight, cloudy)
    fields = choice.fields
    cloud_k, depth, radius_um = (
        fields[SolutionField.TEMPERATURE_K],
        np.exp(fields[SolutionField.LOG_DEPTH]),
        np.exp(fields[SolutionField.LOG_RADIUS]),
    )
    is_ice = choice.liquid_log_odds < ICE_MAX_LOG_ODDS
    is_mixed = (choice.liquid_log_odds < MIXED_MAX_LOG_ODDS) & (cloud_k < MIXED_WARMEST_K)
    # Warm liquid, supercooled, mixed and ice are numbered in that order, and the colder name wins.
    phase = float32(cloud_k < FREEZING_K) + np.float32(Phase.WARM_LIQUID)
    for colder, is_so in ((Phase.MIXED, is_mixed), (Phase.ICE, is_ice)):
        np.maximum(phase, np.float32(colder) * is_so, out=phase)
    phase[np.isnan(cloud_k)] = np.nan
    cloudy_air, wet = air.take(cloudy), clear_sky.surface.water_fraction[cloudy]
    heights = cloud_heights(
        cloudy_air,
        wet,
        is_ice,
        cloud_k,
        fields[SolutionField.TEMPERATURE_ERROR_K],
        depth,
        pixels.solar_zenith[cloudy],
    )

    def spread(values: Floats, elsewhere: Floats | None = None) -> Floats:
        everywhere = missing(len(pixels)) if elsewhere is None else elsewhere.copy()
        everywhere[cloudy] = values
        return everywhere

    from_sunlight = np.zeros(len(pixels), np.bool_)
    from_sunlight[cloudy] = choice.from_sunlight
    quality = quality_flags(pixels, air, detection)
    quality[cloudy] |= _bit(Quality.POOR_FIT, fields[SolutionField.MISFIT] > POOR_FIT_MISFIT)
    quality[cloudy] |= _bit(Quality.OPTICAL_DEPTH_IS_LOWER_BOUND, choice.saturated)
    return Clouds(
        mask=mask,
        phase=spread(phase, elsewhere=mask),
        optical_depth=spread(depth),
        effective_radius_um=spread(radius_um),
        optical_depth_uncertainty=spread(
            np.where(choice.saturated, np.nan, depth * fields[SolutionField.LOG_DEPTH_ERROR])
        ),
        radius_uncertainty_um=spread(radius_um * fields[SolutionField.LOG_RADIUS_ERROR]),
        temperature_k=spread(cloud_k),
        emissivity=spread(fields[SolutionField.EMISSIVITY]),
        top_height_m=spread(heights.top_m),
        base_height_m=spread(heights.base_m),
        top_pressure_hpa=spread(cloudy_air.pressure_hpa(heights.top_m)),
        height_uncertainty_m=spread(heights.uncertainty_m),
        from_sunlight=from_sunlight,
        quality=quality,
    )


def _choose(pixels: Pixels, air: Air, clear_sky: ClearSky, sunlight: Sunlight, cloudy: Integers) -> _Choice:
    thermal = thermal_inputs(pixels, air, clear_sky)
    start_deg, end_deg = HANDOVER_DEG
    day_share = np.clip((end_deg - pixels.solar_zenith[cloudy]) / (end_deg - start_deg), 0, 1)
    day_share *= np.isfinite(sunlight.visible[cloudy])

    dark, lit = _where(day_share < 1), _where(day_share > 0)
    if isinstance(dark, slice):
        solutions = sist(pixels, thermal, cloudy)
        saturated = _saturate(solutions)
    else:
        solutions, saturated = no_solutions(len(cloudy)), np.zeros((2, len(cloudy)), np.bool_)
        if dark is not None:
            by_night = sist(pixels, thermal, cloudy[dark])
            saturated[:, dark] = _saturate(by_night)
            solutions[..., dark] = by_night
    if lit is not None:
        by_day = visst(pixels, air, clear_sky, sunlight, thermal, cloudy[lit])
        _take_second_look(by_day, pixels, thermal, cloudy[lit])
        dusk = np.flatnonzero(day_share[lit] < 1)
        among_cloudy = np.arange(len(cloudy))[lit][dusk]
        by_day[..., dusk] = _handed_over(
            by_day[..., dusk], solutions[..., among_cloudy], day_share[among_cloudy]
        )
        solutions[..., lit] = by_day

    log_odds = _liquid_log_odds(solutions)
    is_ice = log_odds < ICE_MAX_LOG_ODDS
    fields = np.where(is_ice, solutions[FROZEN], solutions[LIQUID])
    fields[:, np.flatnonzero(fields[SolutionField.LOG_EVIDENCE] <= IMPOSSIBLE)] = np.nan
    return _Choice(fields, log_odds, day_share == 1, np.where(is_ice, saturated[FROZEN], saturated[LIQUID]))


def _where(wanted: Booleans) -> Integers | slice | None:
    """An index that spares the copying when it is all or nothing, as it is in most blocks."""
    return None if not wanted.any() else slice(None) if wanted.all() else np.flatnonzero(wanted)


def _liquid_log_odds(solutions: Floats) -> Floats:
    return np.asarray(
        solutions[LIQUID, SolutionField.LOG_EVIDENCE] - solutions[FROZEN, SolutionField.LOG_EVIDENCE]
    )


def _saturate(solutions: Floats) -> Booleans:
    """Raise ice that is probably opaque to the lower bound. Water needs no such care: its limit is 1."""
    log_depth = solutions[:, SolutionField.LOG_DEPTH]
    opaque = solutions[:, SolutionField.OPAQUE] > OPAQUE_MIN_PROBABILITY
    opaque[LIQUID] &= log_depth[LIQUID] > np.log(OPAQUE_DEPTH / 2)
    np.copyto(log_depth, np.log(OPAQUE_DEPTH), where=opaque, casting="same_kind")
    return opaque


def _take_second_look(by_day: Floats, pixels: Pixels, thermal: Thermal, index: Integers) -> None:
    """Let the window bands place cirrus, which sunlight confuses with the ground or cloud beneath it."""
    if not (thermal.bands[2:] >= 0).any():
        return
    is_ice = _liquid_log_odds(by_day) < ICE_MAX_LOG_ODDS
    misfit = np.where(is_ice, by_day[FROZEN, SolutionField.MISFIT], by_day[LIQUID, SolutionField.MISFIT])
    thin_ice = is_ice & (by_day[FROZEN, SolutionField.LOG_DEPTH] < np.log(SECOND_LOOK_ICE_DEPTH))
    doubtful = np.flatnonzero(thin_ice | (misfit > SECOND_LOOK_MISFIT))
    infrared = sist(pixels, thermal, index[doubtful], use_3_9=False)
    shaded = doubtful[is_ice[doubtful] & (_liquid_log_odds(infrared) > SHADED_WATER_MIN_LOG_ODDS)]
    shaded = shaded[by_day[LIQUID, SolutionField.LOG_EVIDENCE, shaded] > IMPOSSIBLE]
    by_day[LIQUID, SolutionField.LOG_EVIDENCE, shaded] = by_day[FROZEN, SolutionField.LOG_EVIDENCE, shaded]

    is_cirrus = _liquid_log_odds(infrared) < np.where(is_ice[doubtful], 0, -CIRRUS_MIN_LOG_ODDS)
    cirrus, infrared = doubtful[is_cirrus], infrared[FROZEN][:, is_cirrus]

    # Where ice had no solution in sunlight, the column keeps the optical depth that it had as liquid.
    ice = by_day[FROZEN]
    unsolved = cirrus[np.isnan(ice[SolutionField.LOG_DEPTH, cirrus])]
    ice[:, unsolved] = by_day[LIQUID][:, unsolved]
    ice[SolutionField.LOG_RADIUS, unsolved] = np.nan
    for field in (SolutionField.TEMPERATURE_K, SolutionField.TEMPERATURE_ERROR_K, SolutionField.EMISSIVITY):
        ice[field, cirrus] = infrared[field]
    radius = ice[SolutionField.LOG_RADIUS, cirrus]
    ice[SolutionField.LOG_RADIUS, cirrus] = np.where(
        np.isnan(radius), infrared[SolutionField.LOG_RADIUS], radius
    )
    rival = by_day[LIQUID, SolutionField.LOG_EVIDENCE, cirrus] + CIRRUS_MIN_LOG_ODDS
    ice[SolutionField.LOG_EVIDENCE, cirrus] = np.maximum(ice[SolutionField.LOG_EVIDENCE, cirrus], rival)


def _handed_over(by_day: Floats, by_night: Floats, day_share: Floats) -> Floats:
    """The two methods' solutions and odds, weighted. A phase that one lacks takes the other's."""
    day_odds, night_odds = (
        np.clip(_liquid_log_odds(s), -MAX_LOG_ODDS, MAX_LOG_ODDS) for s in (by_day, by_night)
    )
    unsolved_by_day, unsolved_by_night = (
        s[:, SolutionField.LOG_EVIDENCE, None] <= IMPOSSIBLE for s in (by_day, by_night)
    )
    mean = by_night + day_share * (by_day - by_night)
    mean = np.where(unsolved_by_day, by_night, np.where(unsolved_by_night, by_day, mean))
    log_odds = night_odds + day_share * (day_odds - night_odds)
    evidence = np.stack([log_odds / 2, -log_odds / 2])
    mean[:, SolutionField.LOG_EVIDENCE] = np.where(
        (unsolved_by_day & unsolved_by_night)[:, 0], IMPOSSIBLE, evidence
    )
    return mean


def _bit(flag: Quality, where: Booleans | bool) -> Integers:
    return np.asarray(np.uint16(flag) * np.asarray(where), np.uint16)


def quality_flags(pixels: Pixels, air: Air, detection: Detection) -> Integers:
    """The flags that do not depend on how the cloud was retrieved."""
    clear_sky, sunlight, lookalikes, mask = (
        detection.clear_sky,
        detection.sunlight,
        detection.lookalikes,
        detection.mask,
    )
    substituted = any(channel.substitute for channel in pixels.channels.values())
    twilight = ~pixels.is_day & (pixels.solar_zenith < TWILIGHT_END_DEG)
    return (
        _bit(Quality.SUBSTITUTED_BAND, sunlight.visible_is_substitute | substituted)
        | _bit(Quality.NO_MODEL_DATA, ~air.from_model)
        | _bit(Quality.SNOW, clear_sky.snow | (lookalikes.snow & (mask == 0)))
        | _bit(Quality.GLINT, clear_sky.glint)
        | _bit(Quality.TWILIGHT, twilight)
        | _bit(Quality.VIEW_BEYOND_60_DEGREES, pixels.view_zenith > OBLIQUE_VIEW_DEG)
        | _bit(Quality.FLAGGED_RADIANCE, pixels.flagged)
        | _bit(Quality.NO_VISIBLE_BAND, pixels.is_day & np.isnan(sunlight.visible))
        | _bit(Quality.NO_3_9_UM_BAND, np.isnan(pixels.band(Role.BT_3_9)))
        | _bit(Quality.SMOKE_OR_FIRE, (lookalikes.smoke | lookalikes.fire) & (mask == 0))
    )
