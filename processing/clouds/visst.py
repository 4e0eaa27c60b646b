"""VISST: cloud properties by day (Minnis et al. 1995).

For each phase, optical depth comes from the visible band, temperature from 11 um and particle size
from 3.9 um, in turn until they stop changing. The bands that the solution did not use then say how
well that phase fits. With no 12 um band this is the three-channel VIST of Young et al. (1998).
"""

import math
from typing import NamedTuple

import numpy as np

from processing.arrays import Floats, Integers, float32, missing
from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.profiles import FREEZING_K
from processing.clouds.solutions import (
    FROZEN,
    HOMOGENEOUS_FREEZING_K,
    IMPOSSIBLE,
    LIQUID,
    LOG_RADIUS_SPREAD,
    MISFIT_FREEDOM,
    MISFIT_POWER,
    USUAL_RADIUS_UM,
    WARM_INDEX_K,
    WINDOW_ERROR_K,
    Field,
    phase_belief,
)
from processing.clouds.sunlight import VISIBLE_ROLES, Sunlight
from processing.clouds.thermal_model import (
    BANDS,
    COLDEST_CLOUD_K,
    SHORTWAVE,
    TERMS,
    TWO_WAY_NEAR,
    WINDOW,
    Thermal,
    emitted_by_black_cloud,
    fill_gas_terms,
    matching_temperature_k,
    modelled,
)
from processing.clouds.visst_steps import (
    EMISSIVITY,
    PLANES,
    THROUGH,
    Solar,
    depth_from_sunlight,
    depth_from_window,
    fill_planes,
    near_misfit,
    radius_from_sunlight,
)
from processing.compiled import bare_kernel, kernel
from processing.optics.axes import depth_at, depth_position, radius_at, radius_position, value_at
from processing.optics.forward import Sight, sight_of
from processing.optics.tables import (
    DEPTH_COUNT,
    DEPTHS_PER_DOUBLING,
    ICE,
    KINDS,
    RADII_UM,
    RADIUS_COUNT,
    WARM_WATER,
    WATER,
    CloudTables,
    band_index,
    load_tables,
)
from processing.pixels import Pixels

MOST_ITERATIONS = 8
SETTLED_STEPS = 0.08  # of the axis of radius, which is about 3%; the next change would be far smaller
FIRST_DEPTH = 8.0
GASES_HOLD_WITHIN_K = 0.5  # of cloud temperature, which is under 100 m of height
# Angles are rounded to these, so that neighbouring pixels share the planes cut from the tables.
ZENITH_STEP_DEG, AZIMUTH_STEP_DEG = 0.25, 0.5
# No solution lies this far on the wrong side of a phase's limit, whatever the radius.
HOPELESS_K = 6.0

_LOG_DEPTH_STEP = math.log(2) / DEPTHS_PER_DOUBLING
_LOG_RADIUS_STEP = tuple(np.log(RADII_UM[:, 1] / RADII_UM[:, 0]).tolist())
_KIND_COUNT = len(KINDS)


class _Scratch(NamedTuple):
    planes: Floats  # [plane, radius, depth] of one kind of particle
    terms: Floats
    row: Floats


def visst(
    pixels: Pixels, air: Air, clear_sky: ClearSky, sunlight: Sunlight, thermal: Thermal, index: Integers
) -> Floats:
    """[phase, field, chosen pixel] for the pixels of `index`, which must have a visible reflectance."""
    wavelengths_um = [
        pixels.channels[role].wavelength_um if role in pixels.channels else 0 for role in VISIBLE_ROLES
    ]
    near = pixels.channels.get(sunlight.near_role)
    has_near = sunlight.near_role in air.columns.two_way
    solar = Solar(
        float32(wavelengths_um),
        np.array([band_index(wavelength) for wavelength in wavelengths_um], np.int64),
        band_index(near.wavelength_um) if near and has_near else -1,
        sunlight.visible_choice,
        sunlight.visible,
        sunlight.of_visible(clear_sky.albedo),
        float32(pixels.band(sunlight.near_role)) if has_near else missing(len(pixels)),
        clear_sky.albedo.get(sunlight.near_role, np.zeros(len(pixels), np.float32)),
        clear_sky.snow_fraction,
        clear_sky.surface.water_fraction,
        air.pressure_hpa(air.surface_height_m),
    )
    angles = np.stack([pixels.solar_zenith[index], pixels.view_zenith[index], pixels.relative_azimuth[index]])
    steps = np.rint(angles / float32([[ZENITH_STEP_DEG], [ZENITH_STEP_DEG], [AZIMUTH_STEP_DEG]])).astype(
        np.int32
    )
    keys = np.ravel_multi_index(
        (*steps, sunlight.visible_choice[index]), (1024, 1024, 1024, len(VISIBLE_ROLES))
    )
    solutions = np.empty((len(index), 2, len(Field)), np.float32)
    _solve_all(solutions, load_tables(), solar, thermal, index, steps, keys, np.argsort(keys, kind="stable"))
    return np.ascontiguousarray(np.moveaxis(solutions, 0, -1))


@kernel
def _solve_all(
    solutions: Floats,
    tables: CloudTables,
    solar: Solar,
    thermal: Thermal,
    index: Integers,
    angles: Integers,
    keys: Integers,
    order: Integers,
) -> None:
    planes = np.zeros((_KIND_COUNT, PLANES, RADIUS_COUNT, DEPTH_COUNT), np.float32)
    filled_for = np.full(_KIND_COUNT, -1, np.int64)
    terms, row = np.zeros(TERMS, np.float32), np.zeros(DEPTH_COUNT, np.float32)
    sight, sight_key = sight_of(0.0, 0.0, 0.0), -1
    for n in order:
        pixel, key = index[n], keys[n]
        if key != sight_key:
            sun_deg, view_deg = angles[0, n] * ZENITH_STEP_DEG, angles[1, n] * ZENITH_STEP_DEG
            sight, sight_key = sight_of(sun_deg, view_deg, angles[2, n] * AZIMUTH_STEP_DEG), key
        for phase in range(2):
            out = solutions[n, phase]
            for field in range(len(out)):
                out[field] = IMPOSSIBLE if field == Field.LOG_EVIDENCE.value else math.nan
            if phase == LIQUID and thermal.window_k[pixel] < HOMOGENEOUS_FREEZING_K - 1:
                continue
            kind = ICE if phase == FROZEN else WARM_WATER if thermal.window_k[pixel] > WARM_INDEX_K else WATER
            if filled_for[kind] != key:
                fill_planes(planes[kind], tables, kind, sight, solar, thermal, pixel)
                filled_for[kind] = key
            scratch = _Scratch(planes[kind], terms, row)
            _solve(out, scratch, phase, kind, sight, solar, thermal, pixel)


@bare_kernel
def _solve(
    out: Floats,
    scratch: _Scratch,
    phase: int,
    kind: int,
    sight: Sight,
    solar: Solar,
    thermal: Thermal,
    pixel: int,
) -> None:
    planes, terms, row = scratch
    usual = radius_position(kind, USUAL_RADIUS_UM[phase])
    spread = LOG_RADIUS_SPREAD[phase] / _LOG_RADIUS_STEP[kind]
    radius, depth, cloud_k = usual, depth_position(FIRST_DEPTH), float(thermal.window_k[pixel])
    coldest_k = max(min(thermal.tropopause_k[pixel], cloud_k - 2), COLDEST_CLOUD_K)
    if phase == LIQUID:
        coldest_k = max(coldest_k, HOMOGENEOUS_FREEZING_K)
    depth_error = radius_error = misfit = visible_misfit = 0.0
    terms_k = cloud_k
    fill_gas_terms(terms, thermal, pixel, terms_k)

    for iteration in range(MOST_ITERATIONS):
        before_radius, before_depth = radius, depth
        depth, depth_error = depth_from_sunlight(planes, terms, row, sight, solar, pixel, radius, depth)
        cloud_k = _temperature_k(planes, terms, thermal, pixel, radius, depth)
        too_thin, visible_misfit, visible_depth = cloud_k < coldest_k, 0.0, depth
        cloud_k = max(cloud_k, coldest_k)
        if abs(cloud_k - terms_k) > GASES_HOLD_WITHIN_K:
            terms_k = cloud_k
            fill_gas_terms(terms, thermal, pixel, terms_k)
            if not too_thin:
                cloud_k = max(_temperature_k(planes, terms, thermal, pixel, radius, depth), coldest_k)
        if too_thin:  # to be so cold: the infrared is the better judge of its depth
            depth = depth_from_window(planes, terms, row, thermal, pixel, radius, cloud_k)
            visible_misfit = ((depth - visible_depth) / depth_error) ** 2
        if phase == FROZEN and cloud_k > FREEZING_K + HOPELESS_K:
            return
        radius, radius_error, misfit = radius_from_sunlight(
            planes, terms, row, solar, thermal, pixel, depth, cloud_k, usual, spread
        )
        if iteration >= MOST_ITERATIONS // 2:  # thin cloud can swing between two sizes
            radius = (radius + before_radius) / 2
        if abs(radius - before_radius) < SETTLED_STEPS and abs(depth - before_depth) < 4 * SETTLED_STEPS:
            break

    misfit += visible_misfit + near_misfit(planes, terms[TWO_WAY_NEAR], solar, pixel, radius, depth)
    misfit += _window_misfit(planes, terms, thermal, pixel, radius, depth, cloud_k)
    belief = phase_belief(phase, cloud_k)
    evidence = (
        math.log(belief) - MISFIT_POWER * math.log1p(misfit / MISFIT_FREEDOM) if belief > 0 else IMPOSSIBLE
    )
    out[Field.LOG_EVIDENCE.value] = max(evidence - ((radius - usual) / spread) ** 2 / 2, IMPOSSIBLE)
    out[Field.TEMPERATURE_K.value] = cloud_k
    out[Field.LOG_DEPTH.value] = math.log(depth_at(depth))
    out[Field.LOG_RADIUS.value] = math.log(radius_at(kind, radius))
    out[Field.EMISSIVITY.value] = value_at(planes[EMISSIVITY + WINDOW], radius, depth)
    thicker_k = max(_temperature_k(planes, terms, thermal, pixel, radius, depth + depth_error), coldest_k)
    out[Field.TEMPERATURE_ERROR_K.value] = math.hypot(WINDOW_ERROR_K, thicker_k - cloud_k)
    out[Field.LOG_DEPTH_ERROR.value] = depth_error * _LOG_DEPTH_STEP
    out[Field.LOG_RADIUS_ERROR.value] = radius_error * _LOG_RADIUS_STEP[kind]
    out[Field.MISFIT.value] = misfit
    out[Field.OPAQUE.value] = 0


@bare_kernel
def _temperature_k(
    planes: Floats, terms: Floats, thermal: Thermal, pixel: int, radius: float, depth: float
) -> float:
    emissivity = value_at(planes[EMISSIVITY + WINDOW], radius, depth)
    through = value_at(planes[THROUGH + WINDOW], radius, depth)
    cloud_k = matching_temperature_k(terms, thermal, pixel, thermal.clear[WINDOW, pixel], emissivity, through)
    # Thin cloud over ground that is warmer than expected would otherwise come out hotter than any air.
    return min(cloud_k, thermal.window_k[pixel] + HOPELESS_K)


@bare_kernel
def _window_misfit(
    planes: Floats, terms: Floats, thermal: Thermal, pixel: int, radius: float, depth: float, cloud_k: float
) -> float:
    """Chi-square at 8.5, 12 and 13.3 um."""
    misfit = 0.0
    for band in range(SHORTWAVE + 1, BANDS):
        if thermal.inverse_error[band, pixel] > 0:
            black = emitted_by_black_cloud(terms, thermal, band, cloud_k)
            emissivity = value_at(planes[EMISSIVITY + band], radius, depth)
            through = value_at(planes[THROUGH + band], radius, depth)
            expected = modelled(terms, band, black, thermal.clear[band, pixel], emissivity, through)
            misfit += ((expected - thermal.seen[band, pixel]) * thermal.inverse_error[band, pixel]) ** 2
    return misfit
