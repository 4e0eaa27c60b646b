"""The Gauss-Newton steps of the thermal fit, for lanes of pixels."""

import math
from typing import NamedTuple

from processing.atmosphere.air import Site, at_height, site_of
from processing.atmosphere.planck import radiance
from processing.atmosphere.profiles import STANDARD_LAPSE_K_PER_M
from processing.core.arrays import Floats, Integers
from processing.kernels.compiled import bare_kernel, kernel
from processing.kernels.lanes import WIDTH, each, gather, lane_numbers, scatter, where
from processing.optics.axes import LOG_DEPTH_STEP, LOG_RADIUS_STEP, Four, depth_position, radius_position
from processing.optics.forward import thermal_at
from processing.optics.tables import DEPTHS, ICE, ICE_RADIUS_RANGE_UM, WATER, CloudTables

# A state is [unknown, pixel].
UPPER_M, LOG_DEPTH, LOG_RADIUS, LOWER_K, UNKNOWNS = range(5)
# What else the steps find: the cost expected at the new state, the standard deviation of the lower
# temperature, the lower layer's height, and how far the last step moved two of the unknowns.
COST, LOWER_UNCERTAINTY_K, LOWER_M, LOG_DEPTH_MOVED, LOWER_MOVED_K, OUTCOMES = range(6)

MIN_SEPARATION_M = 1000.0
COLDEST_WATER_K = 238.0
# Steps are cut to this many standard deviations of the prior, within which the model is nearly linear.
LONGEST_STEP = 0.8
_SLOPE_STEP = 0.12  # of the logarithms
_LOG_DEPTH_RANGE = math.log(DEPTHS[0]), math.log(DEPTHS[-1])
_LOG_RADIUS_RANGE = math.log(ICE_RADIUS_RANGE_UM[0]), math.log(ICE_RADIUS_RANGE_UM[1])

Matrix = tuple[Four, Four, Four, Four]


class Problem(NamedTuple):
    """What stays the same while the unknowns are sought."""

    table_bands: Integers
    planck: Floats  # [band, constant]
    transmittance: tuple[Floats, ...]  # of each band, [column, level]
    upwelling: tuple[Floats, ...]
    air_k: Floats  # [column, level]
    corners: Integers
    weights: Floats
    # [band, pixel]
    measured: Floats
    weight: Floats  # the reciprocal of each radiance's error; 0 where it is missing
    clear: Floats
    lower_offset: Floats
    # [unknown, pixel]
    prior: Floats
    spread: Floats
    # [pixel]
    view_zenith: Floats
    lower_m: Floats  # at the prior's temperature
    lowest_m: Floats
    lower_radius_um: Floats
    tropopause_m: Floats


class _Pixel(NamedTuple):
    number: int
    site: Site
    prior: Four
    spread: Four
    view_zenith: float
    lower_m: float
    lowest_m: float
    lower_radius_pos: float
    lower_depth_pos: float
    tropopause_m: float


@kernel
def improve_all(
    states: Floats,
    outcomes: Floats,
    tables: CloudTables,
    problem: Problem,
    lower_depth: Floats,
    chosen: Integers,
    steps: int,
) -> None:
    for first in range(0, len(chosen), WIDTH):
        lanes = lane_numbers(first, len(chosen))
        number = gather(chosen, lanes)
        pixel = _Pixel(
            number,
            site_of(problem.corners, problem.weights, number),
            _unknowns(problem.prior, number),
            _unknowns(problem.spread, number),
            gather(problem.view_zenith, number),
            gather(problem.lower_m, number),
            gather(problem.lowest_m, number),
            radius_position(WATER, gather(problem.lower_radius_um, number)),
            depth_position(gather(lower_depth, number)),
            gather(problem.tropopause_m, number),
        )
        state = before = _possible(pixel, _unknowns(states, number))
        cost = uncertainty_k = each(math.nan)
        for _ in range(steps):
            before = state
            state, cost, uncertainty_k = _stepped(tables, problem, pixel, state)
        for unknown in range(UNKNOWNS):
            scatter(states[unknown], number, state[unknown])
        moved = abs(state[LOG_DEPTH] - before[LOG_DEPTH]), abs(state[LOWER_K] - before[LOWER_K])
        found = cost, uncertainty_k, _lower_height_m(pixel, state[LOWER_K]), moved[0], moved[1]
        for outcome in range(OUTCOMES):
            scatter(outcomes[outcome], lanes, found[outcome])


@bare_kernel
def _stepped(tables: CloudTables, problem: Problem, pixel: _Pixel, state: Four) -> tuple[Four, float, float]:
    """The new state, the cost expected there, and the standard deviation of the lower temperature.

    In the normal equations, each unknown is in units of its prior's spread and each band of its error.
    """
    zero, one = each(0.0), each(1.0)
    curvature = (
        (one, zero, zero, zero),
        (zero, one, zero, zero),
        (zero, zero, one, zero),
        (zero, zero, zero, one),
    )
    gradient = _over(_plus(pixel.prior, -1.0, state), pixel.spread)
    cost = _dot(gradient, gradient)
    upper_k = at_height(problem.air_k, pixel.site, state[UPPER_M])
    for band in range(len(problem.table_bands)):
        modelled, change = _radiance_and_change(tables, problem, pixel, band, state, upper_k)
        weight = gather(problem.weight[band], pixel.number)
        misfit = where(weight > 0, (gather(problem.measured[band], pixel.number) - modelled) * weight, 0.0)
        change = _plus((zero, zero, zero, zero), weight, _times(change, pixel.spread))
        curvature = (
            _plus(curvature[0], change[0], change),
            _plus(curvature[1], change[1], change),
            _plus(curvature[2], change[2], change),
            _plus(curvature[3], change[3], change),
        )
        gradient, cost = _plus(gradient, misfit, change), cost + misfit**2

    step, last_variance = _solved(curvature, gradient)
    longest = max(max(abs(step[0]), abs(step[1])), max(abs(step[2]), abs(step[3])))
    stepped = _possible(
        pixel, _plus(state, LONGEST_STEP / max(longest, LONGEST_STEP), _times(step, pixel.spread))
    )
    taken = _over(_plus(stepped, -1.0, state), pixel.spread)
    bent = (
        _dot(curvature[0], taken),
        _dot(curvature[1], taken),
        _dot(curvature[2], taken),
        _dot(curvature[3], taken),
    )
    cost += _dot(taken, _plus(bent, -2.0, gradient))
    return stepped, cost, pixel.spread[LOWER_K] * math.sqrt(last_variance)


@bare_kernel
def _radiance_and_change(
    tables: CloudTables, problem: Problem, pixel: _Pixel, band: int, state: Four, upper_k: float
) -> tuple[float, Four]:
    """The radiance at the satellite, and its change with each unknown. The model is `through_cloud`."""
    upper_m, log_depth, log_radius, lower_k = state
    planck, tabled, view = problem.planck[band], problem.table_bands[band], pixel.view_zenith
    water_own, water_gas = _emitter(problem, pixel, band, _lower_height_m(pixel, lower_k), lower_k)
    water = thermal_at(tables, WATER, tabled, view, pixel.lower_radius_pos, pixel.lower_depth_pos)
    background = water_own * water[0] + water_gas + gather(problem.lower_offset[band], pixel.number)
    background += (gather(problem.clear[band], pixel.number) - water_gas) * water[1]

    # Each difference is taken towards the prior, so that it exists at the ends of the tables.
    depth_step = where(pixel.prior[LOG_DEPTH] < log_depth, -_SLOPE_STEP, _SLOPE_STEP)
    radius_step = where(pixel.prior[LOG_RADIUS] < log_radius, -_SLOPE_STEP, _SLOPE_STEP)
    radius, depth = _radius_pos(log_radius), _depth_pos(log_depth)
    ice = thermal_at(tables, ICE, tabled, view, radius, depth)
    thicker = thermal_at(tables, ICE, tabled, view, radius, _depth_pos(log_depth + depth_step))
    larger = thermal_at(tables, ICE, tabled, view, _radius_pos(log_radius + radius_step), depth)
    own, gas = _emitter(problem, pixel, band, upper_m, upper_k)
    under = background - gas
    # Wien's form is close enough for the slopes with temperature.
    return own * ice[0] + gas + under * ice[1], (
        -STANDARD_LAPSE_K_PER_M * own * planck[1] / upper_k**2 * ice[0],
        (own * (thicker[0] - ice[0]) + under * (thicker[1] - ice[1])) / depth_step,
        (own * (larger[0] - ice[0]) + under * (larger[1] - ice[1])) / radius_step,
        water_own * planck[1] / lower_k**2 * water[0] * ice[1],
    )


@bare_kernel
def _emitter(
    problem: Problem, pixel: _Pixel, band: int, height_m: float, cloud_k: float
) -> tuple[float, float]:
    own = radiance(problem.planck[band], cloud_k) * at_height(
        problem.transmittance[band], pixel.site, height_m
    )
    return own, at_height(problem.upwelling[band], pixel.site, height_m)


@bare_kernel
def _depth_pos(log_depth: float) -> float:
    return (log_depth - _LOG_DEPTH_RANGE[0]) / LOG_DEPTH_STEP


@bare_kernel
def _radius_pos(log_radius: float) -> float:
    step: float = LOG_RADIUS_STEP[ICE]
    return (log_radius - _LOG_RADIUS_RANGE[0]) / step


@bare_kernel
def _lower_height_m(pixel: _Pixel, lower_k: float) -> float:
    """Moves from the prior by a lapse rate: the profile misplaces cloud that lies under an inversion."""
    return max(pixel.lower_m + (pixel.prior[LOWER_K] - lower_k) / STANDARD_LAPSE_K_PER_M, pixel.lowest_m)


@bare_kernel
def _possible(pixel: _Pixel, state: Four) -> Four:
    """The nearest state with liquid below, and ice above it and under the tropopause."""
    lower_k = max(state[LOWER_K], COLDEST_WATER_K)
    return (
        max(min(state[UPPER_M], pixel.tropopause_m), _lower_height_m(pixel, lower_k) + MIN_SEPARATION_M),
        min(max(state[LOG_DEPTH], _LOG_DEPTH_RANGE[0]), _LOG_DEPTH_RANGE[1]),
        min(max(state[LOG_RADIUS], _LOG_RADIUS_RANGE[0]), _LOG_RADIUS_RANGE[1]),
        lower_k,
    )


@bare_kernel
def _solved(matrix: Matrix, right: Four) -> tuple[Four, float]:
    """A positive-definite system, by elimination; and the variance of the last unknown."""
    (a, b, c, d), (p, q, r, s) = matrix, right
    b, q = _eliminated(b, q, a, p, 0)
    c, r = _eliminated(c, r, a, p, 0)
    d, s = _eliminated(d, s, a, p, 0)
    c, r = _eliminated(c, r, b, q, 1)
    d, s = _eliminated(d, s, b, q, 1)
    d, s = _eliminated(d, s, c, r, 2)
    s = s / d[3]
    r = (r - c[3] * s) / c[2]
    q = (q - b[2] * r - b[3] * s) / b[1]
    return ((p - a[1] * q - a[2] * r - a[3] * s) / a[0], q, r, s), 1 / d[3]


@bare_kernel
def _eliminated(row: Four, right: float, pivot: Four, pivot_right: float, column: int) -> tuple[Four, float]:
    factor = -row[column] / pivot[column]
    return _plus(row, factor, pivot), right + factor * pivot_right


@bare_kernel
def _unknowns(array: Floats, number: int) -> Four:
    return (
        gather(array[0], number),
        gather(array[1], number),
        gather(array[2], number),
        gather(array[3], number),
    )


@bare_kernel
def _plus(a: Four, factor: float, b: Four) -> Four:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2], a[3] + factor * b[3]


@bare_kernel
def _times(a: Four, b: Four) -> Four:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]


@bare_kernel
def _over(a: Four, b: Four) -> Four:
    return a[0] / b[0], a[1] / b[1], a[2] / b[2], a[3] / b[3]


@bare_kernel
def _dot(a: Four, b: Four) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
