"""Fits ice cloud over water cloud to one pixel's thermal bands, by optimal estimation.

The bands fix the upper layer well once the lower is known, and say a little about the lower when the
upper is thin. So each unknown has a prior, and the fit reports how sure it is of the lower temperature.
"""

import math
from typing import NamedTuple

from processing.arrays import Floats
from processing.clouds.multilayer.infrared import (
    Infrared,
    air_temperature_k,
    emitter,
    radiance_per_kelvin,
    through_cloud,
)
from processing.compiled import bare_kernel
from processing.optics.axes import clamped, depth_position
from processing.optics.forward import thermal_at
from processing.optics.tables import DEPTH_COUNT, ICE, RADIUS_COUNT, WATER, CloudTables

# Error of measurement and model together, in the order of infrared.ROLES.
ERROR_K = (0.3, 0.4, 0.7, 1.2, 1.2, 1.2, 1.2)
# The prior on cirrus: mean and standard deviation. Depth and radius are positions on the tables' axes.
BELOW_TROPOPAUSE_M, HEIGHT_SPREAD_M = 2000.0, 2000.0
DEPTH_POS, DEPTH_SPREAD = 6.0, 5.0  # optical depth 1, within a factor of 6
RADIUS_POS, RADIUS_SPREAD = 5.0, 1.7  # 24 um, within a factor of 1.7

LAPSE_K_PER_M = 0.0065
LEAST_SEPARATION_M = 1000.0
LEAST_TOP_ABOVE_GROUND_M = 200.0
COLDEST_WATER_K = 238.0
# Steps are cut to this many standard deviations of the prior, within which the model is nearly linear.
LONGEST_STEP = 0.8
UNKNOWNS = 4
_SLOPE_STEP = 0.4


class LowerPrior(NamedTuple):
    temperature_k: float
    spread_k: float
    height_m: float
    radius_pos: float


class State(NamedTuple):
    upper_m: float
    upper_depth_pos: float
    upper_radius_pos: float
    lower_k: float


@bare_kernel
def prior_state(infrared: Infrared, pixel: int, lower: LowerPrior) -> State:
    return State(
        infrared.tropopause_m[pixel] - BELOW_TROPOPAUSE_M, DEPTH_POS, RADIUS_POS, lower.temperature_k
    )


@bare_kernel
def lower_height_m(infrared: Infrared, pixel: int, lower: LowerPrior, temperature_k: float) -> float:
    """Moves from the prior by a lapse rate: the profile misplaces cloud that lies under an inversion."""
    height_m = lower.height_m + (lower.temperature_k - temperature_k) / LAPSE_K_PER_M
    return float(max(height_m, infrared.ground_m[pixel] + LEAST_TOP_ABOVE_GROUND_M))


@bare_kernel
def improved(
    scratch: Floats,
    tables: CloudTables,
    infrared: Infrared,
    band_count: int,
    pixel: int,
    lower: LowerPrior,
    lower_depth: float,
    state: State,
) -> tuple[State, float, float]:
    """One Gauss-Newton step on the first `band_count` bands. `scratch` is [UNKNOWNS, UNKNOWNS + 1].

    Returns the new state, the cost expected there, and the standard deviation of the lower temperature.
    """
    prior = prior_state(infrared, pixel, lower)
    spreads = (HEIGHT_SPREAD_M, DEPTH_SPREAD, RADIUS_SPREAD, lower.spread_k)
    # The normal equations, with each unknown in units of its prior's spread.
    cost = 0.0
    for i in range(UNKNOWNS):
        for j in range(UNKNOWNS):
            scratch[i, j] = 1.0 if i == j else 0.0
        scratch[i, UNKNOWNS] = (prior[i] - state[i]) / spreads[i]
        cost += scratch[i, UNKNOWNS] ** 2
    lower_depth_pos = depth_position(lower_depth)
    for band in range(band_count):
        measured = infrared.measured[band, pixel]
        if math.isnan(measured):
            continue
        modelled, slopes = _radiance_and_slopes(tables, infrared, band, pixel, lower, lower_depth_pos, state)
        weight = 1.0 / (ERROR_K[band] * radiance_per_kelvin(infrared, band, measured)) ** 2
        cost += weight * (measured - modelled) ** 2
        for i in range(UNKNOWNS):
            weighted = weight * slopes[i] * spreads[i]
            scratch[i, UNKNOWNS] += weighted * (measured - modelled)
            for j in range(UNKNOWNS):
                scratch[i, j] += weighted * slopes[j] * spreads[j]

    gain = _solve(scratch)
    longest = LONGEST_STEP
    for i in range(UNKNOWNS):
        longest = max(longest, abs(scratch[i, UNKNOWNS]))
    share = LONGEST_STEP / longest
    stepped = State(
        state[0] + share * scratch[0, UNKNOWNS] * spreads[0],
        state[1] + share * scratch[1, UNKNOWNS] * spreads[1],
        state[2] + share * scratch[2, UNKNOWNS] * spreads[2],
        state[3] + share * scratch[3, UNKNOWNS] * spreads[3],
    )
    lower_spread_k = lower.spread_k / math.sqrt(scratch[UNKNOWNS - 1, UNKNOWNS - 1])
    return _possible(infrared, pixel, lower, stepped), cost - gain * share * (2.0 - share), lower_spread_k


@bare_kernel
def _radiance_and_slopes(
    tables: CloudTables,
    infrared: Infrared,
    band: int,
    pixel: int,
    lower: LowerPrior,
    lower_depth_pos: float,
    state: State,
) -> tuple[float, State]:
    """The radiance at the satellite, and its change with each unknown."""
    table_band, view_deg = infrared.table_band[band], infrared.view_zenith[pixel]
    water = emitter(
        infrared, band, pixel, lower_height_m(infrared, pixel, lower, state.lower_k), state.lower_k
    )
    water_emissivity, water_passes = thermal_at(
        tables, WATER, table_band, view_deg, lower.radius_pos, lower_depth_pos
    )
    background = through_cloud(water, water_emissivity, water_passes, infrared.clear[band, pixel])

    ice = emitter(infrared, band, pixel, state.upper_m, air_temperature_k(infrared, pixel, state.upper_m))
    radius, depth = state.upper_radius_pos, state.upper_depth_pos
    emissivity, passes = thermal_at(tables, ICE, table_band, view_deg, radius, depth)
    seen = through_cloud(ice, emissivity, passes, background)

    # Each difference is taken towards the middle of its axis, so that it exists at the ends.
    depth_step = math.copysign(_SLOPE_STEP, DEPTH_POS - depth)
    radius_step = math.copysign(_SLOPE_STEP, RADIUS_POS - radius)
    thicker = thermal_at(tables, ICE, table_band, view_deg, radius, depth + depth_step)
    larger = thermal_at(tables, ICE, table_band, view_deg, radius + radius_step, depth)
    return seen, State(
        -LAPSE_K_PER_M * ice.per_kelvin * emissivity,
        (through_cloud(ice, thicker[0], thicker[1], background) - seen) / depth_step,
        (through_cloud(ice, larger[0], larger[1], background) - seen) / radius_step,
        water.per_kelvin * water_emissivity * passes,
    )


@bare_kernel
def _possible(infrared: Infrared, pixel: int, lower: LowerPrior, state: State) -> State:
    """The nearest state with liquid below, and ice above it and under the tropopause."""
    warmest_k = lower.temperature_k + LAPSE_K_PER_M * max(lower.height_m - infrared.ground_m[pixel], 0.0)
    lower_k = min(max(state.lower_k, COLDEST_WATER_K), warmest_k)
    lowest_m = lower_height_m(infrared, pixel, lower, lower_k) + LEAST_SEPARATION_M
    return State(
        max(min(state.upper_m, infrared.tropopause_m[pixel]), lowest_m),
        clamped(state.upper_depth_pos, DEPTH_COUNT),
        clamped(state.upper_radius_pos, RADIUS_COUNT),
        lower_k,
    )


@bare_kernel
def _solve(system: Floats) -> float:
    """Gaussian elimination of a positive-definite system, in place, leaving the solution in the last column.

    Returns the product of the solution and the right-hand side, which is the fall in the cost. The last
    pivot is the reciprocal of the last unknown's variance.
    """
    gain = 0.0
    for i in range(UNKNOWNS):
        gain += system[i, UNKNOWNS] ** 2 / system[i, i]
        for row in range(i + 1, UNKNOWNS):
            factor = system[row, i] / system[i, i]
            for column in range(i, UNKNOWNS + 1):
                system[row, column] -= factor * system[i, column]
    for i in range(UNKNOWNS - 1, -1, -1):
        for column in range(i + 1, UNKNOWNS):
            system[i, UNKNOWNS] -= system[i, column] * system[column, UNKNOWNS]
        system[i, UNKNOWNS] /= system[i, i]
    return gain
