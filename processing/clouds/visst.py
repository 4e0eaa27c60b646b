"""VISST: cloud properties by day (Minnis et al. 1995).

For each phase, optical depth comes from the visible band, temperature from 11 um and particle size
from 3.9 um, in turn until they stop changing. The bands that the solution did not use then say how
well that phase fits. With no 12 um band this is the three-channel VIST of Young et al. (1998).
"""

import math

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.planck import temperature_k
from processing.atmosphere.profiles import FREEZING_K
from processing.clouds.groups import Groups, grouped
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
    SolutionField,
    no_solutions,
    phase_belief,
)
from processing.clouds.sunlight import VISIBLE_ROLES, Sunlight
from processing.clouds.thermal_model import (
    BANDS,
    COLDEST_CLOUD_K,
    SHORTWAVE,
    WINDOW,
    Gas,
    Thermal,
    emitted_by_black_cloud,
    gas_above,
    matching_black,
    modelled,
    near_two_way,
)
from processing.clouds.visst_steps import (
    EMISSIVITY,
    PLANES,
    THROUGH,
    Above,
    Cloudy,
    Solar,
    VisstWorkspace,
    cloudy_pixels,
    depth_from_sunlight,
    depth_from_window,
    fill_planes,
    near_misfit,
    radius_from_sunlight,
)
from processing.core.arrays import Floats, Integers, float32, missing
from processing.core.pixels import Pixels
from processing.kernels.compiled import bare_kernel, kernel
from processing.kernels.lanes import WIDTH, any_lane, each, gather, lane_numbers, negated, scatter, where
from processing.optics.axes import (
    LOG_DEPTH_STEP,
    LOG_RADIUS_STEP,
    Spot,
    depth_at,
    depth_position,
    radius_at,
    radius_position,
    spot_at,
    value_in,
)
from processing.optics.forward import viewing_geometry
from processing.optics.tables import (
    DEPTH_COUNT,
    ICE,
    RADIUS_COUNT,
    WARM_WATER,
    WATER,
    CloudTables,
    band_index,
    load_tables,
)

MAX_ITERATIONS = 8
SETTLED_STEPS = 0.08  # of the axis of radius, which is about 3%; the next change would be far smaller
FIRST_DEPTH = 8.0
GASES_HOLD_WITHIN_K = 0.5  # of cloud temperature, which is under 100 m of height
# Angles are rounded to these, so that neighbouring pixels share the planes cut from the tables.
ZENITH_STEP_DEG, AZIMUTH_STEP_DEG = 0.25, 0.5
# No solution lies this far on the wrong side of a phase's limit, whatever the radius.
HOPELESS_K = 6.0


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
        sunlight.visible,
        sunlight.of_visible(clear_sky.albedo),
        float32(pixels.band(sunlight.near_role)) if has_near else missing(len(pixels)),
        clear_sky.albedo.get(sunlight.near_role, np.zeros(len(pixels), np.float32)),
        clear_sky.snow_fraction,
        clear_sky.surface.water_fraction,
        air.pressure_hpa(air.surface_height_m),
    )
    shared = np.array(
        [
            np.rint(pixels.solar_zenith[index] / np.float32(ZENITH_STEP_DEG)),
            np.rint(pixels.view_zenith[index] / np.float32(ZENITH_STEP_DEG)),
            np.rint(pixels.relative_azimuth[index] / np.float32(AZIMUTH_STEP_DEG)),
            sunlight.visible_choice[index],
        ],
        np.int32,
    )
    groups = grouped(shared, thermal.window_k[index])
    solutions = no_solutions(len(index))
    planes = np.zeros((PLANES, RADIUS_COUNT, DEPTH_COUNT), np.float32)
    rows = np.zeros((DEPTH_COUNT, WIDTH), np.float32)
    _solve_all(solutions, planes, rows, load_tables(), solar, thermal, index[groups.order], groups)
    return solutions


@kernel
def _solve_all(
    solutions: Floats,
    planes: Floats,
    rows: Floats,
    tables: CloudTables,
    solar: Solar,
    thermal: Thermal,
    in_order: Integers,
    groups: Groups,
) -> None:
    for g in range(len(groups.shared)):
        sun, view, azimuth, choice = groups.shared[g]
        viewing = viewing_geometry(sun * ZENITH_STEP_DEG, view * ZENITH_STEP_DEG, azimuth * AZIMUTH_STEP_DEG)
        space = VisstWorkspace(planes, rows, thermal.planck, viewing, solar.wavelengths_um[choice])
        coldest, stop = groups.firsts[g], groups.firsts[g + 1]
        liquid = warm = coldest
        for n in range(coldest, stop):
            liquid += thermal.window_k[in_order[n]] < HOMOGENEOUS_FREEZING_K - 1
            warm += thermal.window_k[in_order[n]] <= WARM_INDEX_K
        for kind, start, end in ((ICE, coldest, stop), (WATER, liquid, warm), (WARM_WATER, warm, stop)):
            if start < end:
                fill_planes(planes, tables, kind, viewing, solar, thermal, choice)
            for first in range(start, end, WIDTH):
                lanes = lane_numbers(first, end)
                _solve(
                    solutions,
                    gather(groups.order, lanes),
                    space,
                    kind,
                    solar,
                    thermal,
                    gather(in_order, lanes),
                )


@bare_kernel
def _solve(
    solutions: Floats,
    place: int,
    space: VisstWorkspace,
    kind: int,
    solar: Solar,
    thermal: Thermal,
    number: int,
) -> None:
    """Each lane stops changing once it has settled, so a pixel's answer does not depend on the others."""
    phase, pixel = FROZEN if kind == ICE else LIQUID, cloudy_pixels(solar, thermal, number)
    usual = radius_position(kind, USUAL_RADIUS_UM[phase])
    spread = LOG_RADIUS_SPREAD[phase] / LOG_RADIUS_STEP[kind]
    coldest_k = max(min(gather(thermal.tropopause_k, number), pixel.window_k - 2), COLDEST_CLOUD_K)
    if phase == LIQUID:
        coldest_k = max(coldest_k, HOMOGENEOUS_FREEZING_K)
    radius, depth, cloud_k = each(usual), each(depth_position(FIRST_DEPTH)), pixel.window_k
    depth_error = radius_error = misfit = each(0.0)
    gases_k, active, hopeless = cloud_k, each(True), each(False)
    above = _above(thermal, pixel, gases_k)

    for iteration in range(MAX_ITERATIONS):
        visible_depth, error = depth_from_sunlight(space, pixel, above, radius, depth)
        found_k = _temperature_k(space, pixel, above.window, spot_at(radius, visible_depth))
        too_thin, found_k = found_k < coldest_k, max(found_k, coldest_k)
        moved = active & (abs(found_k - gases_k) > GASES_HOLD_WITHIN_K)
        if any_lane(moved):
            gases_k = where(moved, found_k, gases_k)
            above = _above(thermal, pixel, gases_k)
            again_k = _temperature_k(space, pixel, above.window, spot_at(radius, visible_depth))
            found_k = where(too_thin, found_k, max(again_k, coldest_k))
        found_depth = visible_depth
        if any_lane(active & too_thin):  # to be so cold: the infrared is the better judge of its depth
            by_window = depth_from_window(space, pixel, above.window, radius, found_k)
            found_depth = where(too_thin, by_window, visible_depth)
        if phase == FROZEN:
            hopeless |= active & (found_k > FREEZING_K + HOPELESS_K)
            active &= negated(hopeless)
            if not any_lane(active):
                break
        found_radius, size_error, size_misfit = radius_from_sunlight(
            space, pixel, above, found_depth, found_k, usual, spread
        )
        if iteration >= MAX_ITERATIONS // 2:  # thin cloud can swing between two sizes
            found_radius = (found_radius + radius) / 2
        settled = (abs(found_radius - radius) < SETTLED_STEPS) & (
            abs(found_depth - depth) < 4 * SETTLED_STEPS
        )
        radius, radius_error = where(active, found_radius, radius), where(active, size_error, radius_error)
        depth, depth_error = where(active, found_depth, depth), where(active, error, depth_error)
        misfit = where(active, size_misfit + ((found_depth - visible_depth) / error) ** 2, misfit)
        cloud_k = where(active, found_k, cloud_k)
        active &= negated(settled)
        if not any_lane(active):
            break
    if not any_lane(negated(hopeless)):
        return

    spot = spot_at(radius, depth)
    misfit += near_misfit(space.planes, pixel, above.near_two_way, spot)
    misfit += _window_misfit(space, thermal, pixel, number, spot, cloud_k, gases_k)
    belief = phase_belief(phase, cloud_k)
    evidence = math.log(belief) - MISFIT_POWER * math.log(1 + misfit / MISFIT_FREEDOM)
    evidence = max(evidence - ((radius - usual) / spread) ** 2 / 2, IMPOSSIBLE)
    thicker_k = max(
        _temperature_k(space, pixel, above.window, spot_at(radius, depth + depth_error)), coldest_k
    )
    # In the order of `SolutionField`.
    fields = (
        where((belief > 0) & negated(hopeless), evidence, IMPOSSIBLE),
        cloud_k,
        math.log(depth_at(depth)),
        math.log(radius_at(kind, radius)),
        value_in(space.planes, EMISSIVITY + WINDOW, spot),
        math.hypot(WINDOW_ERROR_K, thicker_k - cloud_k),
        depth_error * LOG_DEPTH_STEP,
        radius_error * LOG_RADIUS_STEP[kind],
        misfit,
        each(0.0),
    )
    for field in range(len(fields)):
        unsolved = hopeless & (field != SolutionField.LOG_EVIDENCE.value)
        scatter(solutions[phase, field], place, where(unsolved, math.nan, fields[field]))


@bare_kernel
def _above(thermal: Thermal, pixel: Cloudy, cloud_k: float) -> Above:
    return Above(
        gas_above(thermal, pixel.site, WINDOW, cloud_k),
        gas_above(thermal, pixel.site, SHORTWAVE, cloud_k),
        near_two_way(thermal, pixel.site, cloud_k),
    )


@bare_kernel
def _temperature_k(space: VisstWorkspace, pixel: Cloudy, gas: Gas, spot: Spot) -> float:
    emissivity = value_in(space.planes, EMISSIVITY + WINDOW, spot)
    through = value_in(space.planes, THROUGH + WINDOW, spot)
    black = matching_black(gas, pixel.observed, pixel.clear, emissivity, through)
    # Thin cloud over ground that is warmer than expected would otherwise come out hotter than any air.
    return min(temperature_k(space.planck[WINDOW], black), pixel.window_k + HOPELESS_K)


@bare_kernel
def _window_misfit(
    space: VisstWorkspace,
    thermal: Thermal,
    pixel: Cloudy,
    number: int,
    spot: Spot,
    cloud_k: float,
    gases_k: float,
) -> float:
    """Chi-square at 8.5, 12 and 13.3 um."""
    misfit = each(0.0)
    for band in range(SHORTWAVE + 1, BANDS):
        inverse_error = gather(thermal.inverse_error[band], number)
        if any_lane(inverse_error > 0):
            gas = gas_above(thermal, pixel.site, band, gases_k)
            expected = modelled(
                gas,
                emitted_by_black_cloud(gas, space.planck[band], cloud_k),
                gather(thermal.clear[band], number),
                value_in(space.planes, EMISSIVITY + band, spot),
                value_in(space.planes, THROUGH + band, spot),
            )
            error = (expected - gather(thermal.observed[band], number)) * inverse_error
            misfit += where(inverse_error > 0, error**2, 0.0)
    return misfit
