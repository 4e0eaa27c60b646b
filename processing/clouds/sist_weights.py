"""Weighs SIST's candidate clouds for lanes of pixels that share their angles.

The model is that of `thermal_model`.
"""

import math
from typing import NamedTuple

from processing.atmosphere.air import site_of
from processing.atmosphere.planck import radiance, temperature_k
from processing.clouds.sist_candidates import NODES, SIZES, THROUGH, Candidates
from processing.clouds.solutions import FROZEN, LIQUID, MISFIT_FREEDOM, MISFIT_POWER, phase_belief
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
)
from processing.core.arrays import Floats
from processing.kernels.compiled import bare_kernel
from processing.kernels.lanes import any_lane, each, gather, load, store, where

# With less transmittance than this, the ground's share of the signal cannot be told from a cloud's.
OPAQUE_THROUGH = 0.15
# Deep ice cloud has a diffuse top, and cirrus often lies over more cloud. Both look like thin ice over
# an opaque layer somewhat warmer than the pixel, so such clouds are tried too, at these opacities.
DECK_NODES = (3, 5, 7, 9)
DECK_WARMER_K, DECK_CLEAR_OF_GROUND_K, DECK_BELIEF = 10.0, 10.0, 2.0
MAX_WARMING_K = 8.0  # of a cloud over its 11 um temperature
HOPELESS_K = 10.0  # once a cloud must be this much too cold, no thinner one will do
TWILIGHT_ERROR_SHARE = 0.08  # of the sunlight: low sun lights the sides of clouds

# Each gas term is fitted as a + b y + c y^5, where y runs from 0 at the tropopause to 1 at the pixel's
# 11 um temperature: carbon dioxide thins out evenly on the way up, and water vapour quickly.
_MIDDLE_Y, _MAX_Y, _MIN_SPAN_K = 0.65, 1.15, 10.0
# The limit keeps the power of a misfit clear of denormal numbers, which are slow.
_MAX_MISFIT = 3e4
_MIN_BLACK_RADIANCE = 1e-3

# The sums over candidates, each weighted by its probability.
WEIGHT, MISFIT, DEPTH, DEPTH_2, RADIUS, RADIUS_2, KELVIN, KELVIN_2, EMISSIVITY, OPAQUE, SUMS = range(11)
# What is kept for each band: a, b and c of each gas term, then these.
_OBSERVED, _BELOW, _SCALE, BAND_ROWS = range(12, 16)


class SistWorkspace(NamedTuple):
    sums: Floats  # [phase, sum, lane]
    bands: Floats  # [band, row, lane]
    is_used: tuple[bool, ...]  # by band
    reflectance: Floats  # [node, candidate] at 3.9 um
    warm: int  # with `view_node`, the place in the candidates' tables
    view_node: int


class _Pixel(NamedTuple):
    window_k: float
    coldest_k: float
    inverse_span: float
    sunlight: float
    ground_light: float


class _Line(NamedTuple):
    """A band's misfit, in standard deviations, is linear in emissivity, transmittance and reflectance."""

    constant: float
    emitted: float
    passed: float
    reflected: float


@bare_kernel
def weigh(space: SistWorkspace, candidates: Candidates, thermal: Thermal, number: int) -> None:
    """Fills the workspace's sums. Each opacity's temperature starts from that of the one before."""
    pixel = _loaded(space, thermal, number)
    cloud_k, searching = pixel.window_k, each(True)
    for step in range(NODES + len(DECK_NODES)):
        over_deck = step >= NODES
        if step == NODES:
            cloud_k, searching = pixel.window_k, _put_deck(space, thermal, pixel)
        if not any_lane(searching):
            continue
        node = DECK_NODES[step - NODES] if over_deck else step
        emissivity = candidates.window_emissivity[space.warm, space.view_node, node]
        for _ in range(2):
            cloud_k = _matching_temperature_k(space, thermal, pixel, cloud_k, emissivity, THROUGH[node])
        if node == 0:
            cloud_k = min(max(cloud_k, COLDEST_CLOUD_K), pixel.window_k + MAX_WARMING_K)
        too_cold_k, too_warm_k = pixel.coldest_k - cloud_k, cloud_k - (pixel.window_k + MAX_WARMING_K)
        # A thinner cloud may fit where this one is too warm, but not where it is too cold.
        searching &= (too_cold_k < HOPELESS_K) | (node == 0)
        allowed = searching & ((max(too_cold_k, too_warm_k) <= 0) | (node == 0))
        if any_lane(allowed):
            _add_node(space, candidates, thermal, pixel, node, over_deck, cloud_k, allowed)


@bare_kernel
def _loaded(space: SistWorkspace, thermal: Thermal, number: int) -> _Pixel:
    for which in range(SUMS):
        store(space.sums[LIQUID], which, 0.0)
        store(space.sums[FROZEN], which, 0.0)
    window_k, coldest_k = gather(thermal.window_k, number), gather(thermal.tropopause_k, number)
    span_k, site = max(window_k - coldest_k, _MIN_SPAN_K), site_of(thermal.corners, thermal.weights, number)
    sunlight = gather(thermal.sunlight_3_9, number)
    for band in range(BANDS):
        if not space.is_used[band]:
            continue
        rows, scale = space.bands[band], gather(thermal.inverse_error[band], number)
        if band == SHORTWAVE:
            scale /= math.hypot(1.0, TWILIGHT_ERROR_SHARE * sunlight * scale)
        store(rows, _SCALE, scale)
        store(rows, _OBSERVED, gather(thermal.observed[band], number))
        store(rows, _BELOW, gather(thermal.clear[band], number))
        for n, y in enumerate((0.0, _MIDDLE_Y, 1.0)):
            gas = gas_above(thermal, site, band, window_k - (1 - y) * span_k)
            for term in range(len(gas)):
                store(rows, 3 * term + n, gas[term])
        for a in range(0, _OBSERVED, 3):
            middle, whole = load(rows, a + 1) - load(rows, a), load(rows, a + 2) - load(rows, a)
            steep = (whole * _MIDDLE_Y - middle) / (_MIDDLE_Y - _MIDDLE_Y**5)
            store(rows, a + 1, whole - steep)
            store(rows, a + 2, steep)
    return _Pixel(window_k, coldest_k, 1 / span_k, sunlight, gather(thermal.ground_light_3_9, number))


@bare_kernel
def _put_deck(space: SistWorkspace, thermal: Thermal, pixel: _Pixel) -> bool:
    """Put an opaque layer under each pixel, and say which have room for one."""
    deck_k = pixel.window_k + DECK_WARMER_K
    clear = load(space.bands[WINDOW], _BELOW)
    for band in range(BANDS):
        if space.is_used[band]:
            gas = _fitted_gas(space.bands[band], pixel, deck_k)
            deck = gas.upwelling + emitted_by_black_cloud(gas, thermal.planck[band], deck_k)
            store(space.bands[band], _BELOW, deck)
    return radiance(thermal.planck[WINDOW], deck_k + DECK_CLEAR_OF_GROUND_K) < clear


@bare_kernel
def _matching_temperature_k(
    space: SistWorkspace, thermal: Thermal, pixel: _Pixel, gases_k: float, emissivity: float, through: float
) -> float:
    rows = space.bands[WINDOW]
    gas = _fitted_gas(rows, pixel, gases_k)
    black = matching_black(gas, load(rows, _OBSERVED), load(rows, _BELOW), emissivity, through)
    return temperature_k(thermal.planck[WINDOW], max(black, _MIN_BLACK_RADIANCE))


@bare_kernel
def _add_node(
    space: SistWorkspace,
    candidates: Candidates,
    thermal: Thermal,
    pixel: _Pixel,
    node: int,
    over_deck: bool,
    cloud_k: float,
    allowed: bool,
) -> None:
    """Weigh every size and phase at one opacity."""
    lines = (
        _linearised(space, thermal, pixel, SHORTWAVE, node, cloud_k),
        _linearised(space, thermal, pixel, SHORTWAVE + 1, node, cloud_k),
        _linearised(space, thermal, pixel, SHORTWAVE + 2, node, cloud_k),
        _linearised(space, thermal, pixel, SHORTWAVE + 3, node, cloud_k),
    )
    place = space.warm, space.view_node, node
    emissivities, throughs, log_depths = (
        candidates.emissivity[place], candidates.through[place], candidates.log_depth[place],
    )  # fmt: skip
    liquid, kelvin = phase_belief(LIQUID, cloud_k), cloud_k - pixel.window_k
    for phase in range(FROZEN if over_deck else LIQUID, FROZEN + 1):
        belief = where(allowed, liquid if phase == LIQUID else 1 - liquid, 0.0)
        if not any_lane(belief > 0):
            continue
        total = misfits = depth = depth_2 = radius = radius_2 = each(0.0)
        for c in range(phase * SIZES, (phase + 1) * SIZES):
            misfit = each(0.0)
            for n in range(len(lines)):
                if space.is_used[SHORTWAVE + n]:
                    line, band = lines[n], SHORTWAVE + n
                    error = (
                        line.constant + line.emitted * emissivities[band, c] + line.passed * throughs[band, c]
                    )
                    if band == SHORTWAVE:
                        error += line.reflected * space.reflectance[node, c]
                    misfit += error * error
            misfit = min(misfit, _MAX_MISFIT)
            weight = candidates.belief[node, c] * (1 / (1 + misfit / MISFIT_FREEDOM)) ** MISFIT_POWER
            by_depth, by_radius = weight * log_depths[c], weight * candidates.log_radius[c]
            total, misfits = total + weight, misfits + weight * misfit
            depth, depth_2 = depth + by_depth, depth_2 + by_depth * log_depths[c]
            radius, radius_2 = radius + by_radius, radius_2 + by_radius * candidates.log_radius[c]
        parts = (
            total, misfits, depth, depth_2, radius, radius_2, total * kelvin, total * kelvin**2,
            total * candidates.window_emissivity[place],
            total * (over_deck or THROUGH[node] < OPAQUE_THROUGH),
        )  # fmt: skip
        belief, sums = belief * (DECK_BELIEF if over_deck else 1.0), space.sums[phase]
        for which in range(SUMS):
            store(sums, which, load(sums, which) + where(allowed, belief * parts[which], 0.0))


@bare_kernel
def _linearised(
    space: SistWorkspace, thermal: Thermal, pixel: _Pixel, band: int, node: int, cloud_k: float
) -> _Line:
    if not space.is_used[band]:
        return _Line(each(0.0), each(0.0), each(0.0), each(0.0))
    rows = space.bands[band]
    gas, scale = _fitted_gas(rows, pixel, cloud_k), load(rows, _SCALE)
    sky = gas.transmittance * gas.downwelling
    below = load(rows, _BELOW) + (THROUGH[node] if band == SHORTWAVE else 0.0) * pixel.ground_light
    return _Line(
        scale * (gas.upwelling + sky - load(rows, _OBSERVED)),
        scale * (emitted_by_black_cloud(gas, thermal.planck[band], cloud_k) - sky),
        scale * (below - gas.upwelling - sky),
        scale * pixel.sunlight * gas.extra,
    )


@bare_kernel
def _fitted_gas(rows: Floats, pixel: _Pixel, cloud_k: float) -> Gas:
    y = min(max(1 + (cloud_k - pixel.window_k) * pixel.inverse_span, 0.0), _MAX_Y)
    return Gas(_term(rows, 0, y), _term(rows, 3, y), _term(rows, 6, y), _term(rows, 9, y))


@bare_kernel
def _term(rows: Floats, a: int, y: float) -> float:
    return load(rows, a) + load(rows, a + 1) * y + load(rows, a + 2) * y**5
