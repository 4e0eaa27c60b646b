"""Weighs SIST's candidate clouds for a batch of pixels that share their angles.

Every inner loop runs over the pixels of the batch, in float32 and without calls, so that it becomes
vector code. The batch is one flat array of rows at fixed offsets, which shows the compiler that they
do not overlap. The model is that of `thermal_model`.
"""

import numpy as np

from processing.arrays import Floats, Integers
from processing.atmosphere.profiles import FREEZING_K
from processing.clouds.sist_candidates import SIZES, THROUGH, Candidates
from processing.clouds.solutions import EVEN_ODDS_K, HOMOGENEOUS_FREEZING_K, MISFIT_FREEDOM, ODDS_SCALE_K
from processing.clouds.thermal_model import (
    BANDS,
    COLDEST_CLOUD_K,
    DOWNWELLING,
    SHORTWAVE,
    TERMS,
    TRANSMITTANCE,
    TWO_WAY_3_9,
    UPWELLING,
    WINDOW,
    Thermal,
    fill_gas_terms,
)
from processing.compiled import bare_kernel
from processing.vector_maths import ONE, ZERO, exp32, log32

f32 = np.float32

# With less transmittance than this, the ground's share of the signal cannot be told from a cloud's.
OPAQUE_THROUGH = 0.15
# The opaque layer that may lie under thin ice. Ice over it counts as opaque.
DECK_WARMER_K, DECK_CLEAR_OF_GROUND_K, DECK_BELIEF = f32(10), f32(10), f32(2)
MOST_WARMING_K = f32(8)  # of a cloud over its 11 um temperature
TWILIGHT_ERROR_SHARE = 0.08  # of the sunlight: low sun lights the sides of clouds

# Each gas term is fitted as a + b y + c y^5, where y runs from 0 at the tropopause to 1 at the pixel's
# 11 um temperature: carbon dioxide thins out evenly on the way up, and water vapour quickly.
_MIDDLE_Y, _MOST_Y, _LEAST_SPAN_K = 0.65, f32(1.15), 10.0

# The sums over candidates, each weighted by its probability.
WEIGHT, MISFIT, DEPTH, DEPTH_2, RADIUS, RADIUS_2, KELVIN, KELVIN_2, EMISSIVITY, OPAQUE, SUMS = range(11)

LANES = 64
_SIZES_OF_ROWS = (1,) * 14 + (BANDS,) * 6 + (TERMS,) * 3 + (SUMS, 2 * SUMS)
ROWS = sum(_SIZES_OF_ROWS)
# fmt: off
(
    _WINDOW_K, _COLDEST_K, _INVERSE_SPAN, _SUNLIGHT, _GROUND_LIGHT, _ALLOWED,
    _CLOUD_K, _Y, _Y5, _LIQUID, _ICE, _SUN, _CHI_SQUARE, _BLACK,
    _SEEN, _BELOW, _SCALE, _CONSTANT, _EMITTED, _PASSED,
    _GAS_A, _GAS_B, _GAS_C, _NODE_SUMS, _SUMS,
) = (LANES * sum(_SIZES_OF_ROWS[:row]) for row in range(len(_SIZES_OF_ROWS)))
# fmt: on


@bare_kernel
def load_batch(
    batch: Floats, terms: Floats, thermal: Thermal, index: Integers, chosen: Integers, use_3_9: bool
) -> None:
    for i in range(2 * SUMS * LANES):
        batch[_SUMS + i] = 0
    for i in range(LANES):
        batch[_ALLOWED + i] = i < len(chosen)
    for i in range(len(chosen)):
        pixel = index[chosen[i]]
        window_k = np.float64(thermal.window_k[pixel])
        span_k = max(window_k - thermal.tropopause_k[pixel], _LEAST_SPAN_K)
        batch[_WINDOW_K + i], batch[_COLDEST_K + i] = window_k, thermal.tropopause_k[pixel]
        batch[_INVERSE_SPAN + i] = 1 / span_k
        batch[_SUNLIGHT + i] = thermal.sunlight_3_9[pixel]
        batch[_GROUND_LIGHT + i] = thermal.ground_light_3_9[pixel]
        for band in range(BANDS):
            at = band * LANES + i
            batch[_SEEN + at], batch[_BELOW + at] = thermal.seen[band, pixel], thermal.clear[band, pixel]
            batch[_SCALE + at] = thermal.inverse_error[band, pixel]
        sun_error = (
            TWILIGHT_ERROR_SHARE * thermal.sunlight_3_9[pixel] * thermal.inverse_error[SHORTWAVE, pixel]
        )
        batch[_SCALE + SHORTWAVE * LANES + i] *= use_3_9 / np.sqrt(1 + sun_error**2)
        for row, y in ((_GAS_A, 0.0), (_GAS_B, _MIDDLE_Y), (_GAS_C, 1.0)):
            fill_gas_terms(terms, thermal, pixel, window_k - (1 - y) * span_k)
            for term in range(TERMS):
                batch[row + term * LANES + i] = terms[term]
        for term in range(TERMS):
            at = term * LANES + i
            middle, whole = batch[_GAS_B + at] - batch[_GAS_A + at], batch[_GAS_C + at] - batch[_GAS_A + at]
            steep = (whole * f32(_MIDDLE_Y) - middle) * f32(1 / (_MIDDLE_Y - _MIDDLE_Y**5))
            batch[_GAS_B + at], batch[_GAS_C + at] = whole - steep, steep


@bare_kernel
def use_deck(batch: Floats, thermal: Thermal) -> bool:
    """Put an opaque layer under each pixel that has room for one. False if none has."""
    planck, count = _constants(thermal, WINDOW), ZERO
    for i in range(LANES):
        deck_k = batch[_WINDOW_K + i] + DECK_WARMER_K
        room = _radiance(planck, deck_k + DECK_CLEAR_OF_GROUND_K) < batch[_BELOW + i]
        batch[_ALLOWED + i] *= ONE if room else ZERO
        count += batch[_ALLOWED + i]
        _set_cloud_temperature(batch, i, deck_k)
    for band in range(BANDS if count else 0):
        _fill_black(batch, thermal, band)
        shifted = batch[band * LANES :]
        for i in range(LANES):
            upwelling = _gas(shifted, UPWELLING, i, batch[_Y + i], batch[_Y5 + i])
            through = _gas(shifted, TRANSMITTANCE, i, batch[_Y + i], batch[_Y5 + i])
            shifted[_BELOW + i] = upwelling + through * batch[_BLACK + i]
    return bool(count > 0)


@bare_kernel
def try_node(
    batch: Floats,
    candidates: Candidates,
    reflectance: Floats,
    thermal: Thermal,
    warm: int,
    view: int,
    node: int,
    over_deck: bool,
) -> bool:
    """Weigh every size and phase at one opacity. False if no cloud so thin can match 11 um in any pixel."""
    emissivity = candidates.window_emissivity[warm, view, node]
    _match_window(batch, thermal, emissivity, THROUGH[node], node == 0 or (over_deck and node < 4))
    liquid, ice = _set_beliefs(batch, node == 0, over_deck)
    if not (liquid or ice):
        return False
    for band in range(SHORTWAVE, BANDS):
        if thermal.bands[band] >= 0:
            _linearise(batch, thermal, band, THROUGH[node])

    opaque = ONE if over_deck or THROUGH[node] < OPAQUE_THROUGH else ZERO
    for phase in range(0 if liquid else 1, 2 if ice else 1):
        for i in range(KELVIN * LANES):
            batch[_NODE_SUMS + i] = 0
        for c in range(phase * SIZES, (phase + 1) * SIZES):
            for i in range(LANES):
                batch[_CHI_SQUARE + i] = 0
            for band in range(SHORTWAVE, BANDS):
                if thermal.bands[band] >= 0:
                    optics = (
                        candidates.emissivity[warm, view, node, band, c],
                        candidates.through[warm, view, node, band, c],
                    )
                    _add_misfit(batch, band, optics, reflectance[node, c] if band == SHORTWAVE else ZERO)
            _add_candidate(
                batch,
                candidates.belief[node, c],
                candidates.log_depth[warm, view, node, c],
                candidates.log_radius[c],
            )
        _add_node(batch, phase, emissivity, opaque)
    return True


@bare_kernel
def read_sums(sums: Floats, batch: Floats, chosen: Integers) -> None:
    for phase in range(2):
        for which in range(SUMS):
            for i in range(len(chosen)):
                sums[phase, which, chosen[i]] = batch[_SUMS + (phase * SUMS + which) * LANES + i]


@bare_kernel
def _match_window(batch: Floats, thermal: Thermal, emissivity: f32, through: f32, restart: bool) -> None:
    """The temperature that gives the 11 um radiance. The gases depend on it, so it starts from the last."""
    first, second, offset, slope = _constants(thermal, WINDOW)
    for i in range(LANES if restart else 0):
        _set_cloud_temperature(batch, i, batch[_WINDOW_K + i])
    for _ in range(2):
        for i in range(LANES):
            y, y5 = batch[_Y + i], batch[_Y5 + i]
            above, upwelling = _gas(batch, TRANSMITTANCE, i, y, y5), _gas(batch, UPWELLING, i, y, y5)
            reflected = (ONE - emissivity - through) * above * _gas(batch, DOWNWELLING, i, y, y5)
            own = batch[_SEEN + i] - upwelling - through * (batch[_BELOW + i] - upwelling) - reflected
            black = max(own / (emissivity * above + f32(1e-9)), f32(1e-3))
            _set_cloud_temperature(batch, i, (second / log32(ONE + first / black) - offset) / slope)


@bare_kernel
def _set_beliefs(batch: Floats, is_opaque: bool, over_deck: bool) -> tuple[bool, bool]:
    """`phase_belief`, or 0 where the temperature is impossible. Says which phases are possible at all."""
    for i in range(LANES if is_opaque else 0):
        cloud_k = min(max(batch[_CLOUD_K + i], f32(COLDEST_CLOUD_K)), batch[_WINDOW_K + i] + MOST_WARMING_K)
        batch[_CLOUD_K + i] = cloud_k
    liquid_share, ice_share = (ZERO, DECK_BELIEF) if over_deck else (ONE, ONE)
    slack_k = f32(1000) if is_opaque else ZERO
    any_liquid = any_ice = ZERO
    for i in range(LANES):
        cloud_k = batch[_CLOUD_K + i]
        possible = (cloud_k + slack_k >= batch[_COLDEST_K + i]) & (
            cloud_k <= batch[_WINDOW_K + i] + MOST_WARMING_K
        )
        allowed = batch[_ALLOWED + i] * (ONE if possible else ZERO)
        liquid = ONE / (ONE + exp32((f32(EVEN_ODDS_K) - cloud_k) * f32(1 / ODDS_SCALE_K)))
        liquid = ONE if cloud_k > f32(FREEZING_K) else liquid
        liquid = ZERO if cloud_k < f32(HOMOGENEOUS_FREEZING_K) else liquid
        batch[_LIQUID + i], batch[_ICE + i] = (
            allowed * liquid_share * liquid,
            allowed * ice_share * (ONE - liquid),
        )
        any_liquid += batch[_LIQUID + i]
        any_ice += batch[_ICE + i]
    return bool(any_liquid > 0), bool(any_ice > 0)


@bare_kernel
def _linearise(batch: Floats, thermal: Thermal, band: int, through: f32) -> None:
    """A band's misfit, in standard deviations, is linear in emissivity, transmittance and reflectance."""
    _fill_black(batch, thermal, band)
    shifted, lit = batch[band * LANES :], through if band == SHORTWAVE else ZERO
    for i in range(LANES):
        y, y5, scale = batch[_Y + i], batch[_Y5 + i], shifted[_SCALE + i]
        above, upwelling = _gas(shifted, TRANSMITTANCE, i, y, y5), _gas(shifted, UPWELLING, i, y, y5)
        sky = above * _gas(shifted, DOWNWELLING, i, y, y5)
        shifted[_CONSTANT + i] = scale * (upwelling + sky - shifted[_SEEN + i])
        shifted[_EMITTED + i] = scale * (above * batch[_BLACK + i] - sky)
        shifted[_PASSED + i] = scale * (
            shifted[_BELOW + i] + lit * batch[_GROUND_LIGHT + i] - upwelling - sky
        )
    for i in range(LANES if band == SHORTWAVE else 0):
        two_way = _gas(batch, TWO_WAY_3_9, i, batch[_Y + i], batch[_Y5 + i])
        batch[_SUN + i] = batch[_SCALE + SHORTWAVE * LANES + i] * batch[_SUNLIGHT + i] * two_way


@bare_kernel
def _add_misfit(batch: Floats, band: int, optics: tuple[f32, f32], reflectance: f32) -> None:
    (emissivity, through), shifted = optics, batch[band * LANES :]
    for i in range(LANES):
        error = shifted[_CONSTANT + i] + shifted[_EMITTED + i] * emissivity + shifted[_PASSED + i] * through
        error += batch[_SUN + i] * reflectance
        batch[_CHI_SQUARE + i] += error * error


@bare_kernel
def _add_candidate(batch: Floats, belief: f32, log_depth: f32, log_radius: f32) -> None:
    for i in range(LANES):
        # The limit keeps the sixth power clear of denormal numbers, which are slow.
        misfit = min(batch[_CHI_SQUARE + i], f32(3e4))
        fit = ONE / (ONE + misfit * f32(1 / MISFIT_FREEDOM))
        cubed = fit * fit * fit
        weight = belief * cubed * cubed  # Student's t, to `MISFIT_POWER`
        batch[_NODE_SUMS + WEIGHT * LANES + i] += weight
        batch[_NODE_SUMS + MISFIT * LANES + i] += weight * misfit
        batch[_NODE_SUMS + DEPTH * LANES + i] += weight * log_depth
        batch[_NODE_SUMS + DEPTH_2 * LANES + i] += weight * log_depth * log_depth
        batch[_NODE_SUMS + RADIUS * LANES + i] += weight * log_radius
        batch[_NODE_SUMS + RADIUS_2 * LANES + i] += weight * log_radius * log_radius


@bare_kernel
def _add_node(batch: Floats, phase: int, emissivity: f32, opaque: f32) -> None:
    for i in range(LANES):
        weight, kelvin = batch[_NODE_SUMS + i], batch[_CLOUD_K + i] - batch[_WINDOW_K + i]
        batch[_NODE_SUMS + KELVIN * LANES + i] = weight * kelvin
        batch[_NODE_SUMS + KELVIN_2 * LANES + i] = weight * kelvin * kelvin
        batch[_NODE_SUMS + EMISSIVITY * LANES + i] = weight * emissivity
        batch[_NODE_SUMS + OPAQUE * LANES + i] = weight * opaque
    belief = batch[_ICE if phase else _LIQUID :]
    for which in range(SUMS):
        total, part = batch[_SUMS + (phase * SUMS + which) * LANES :], batch[_NODE_SUMS + which * LANES :]
        for i in range(LANES):
            total[i] += belief[i] * part[i]


@bare_kernel
def _set_cloud_temperature(batch: Floats, i: int, cloud_k: f32) -> None:
    y = min(max(ONE + (cloud_k - batch[_WINDOW_K + i]) * batch[_INVERSE_SPAN + i], ZERO), _MOST_Y)
    batch[_CLOUD_K + i], batch[_Y + i], batch[_Y5 + i] = cloud_k, y, y * y * y * y * y


@bare_kernel
def _gas(batch: Floats, term: int, i: int, y: f32, y5: f32) -> f32:
    at = term * LANES + i
    return f32(batch[_GAS_A + at] + batch[_GAS_B + at] * y + batch[_GAS_C + at] * y5)


@bare_kernel
def _fill_black(batch: Floats, thermal: Thermal, band: int) -> None:
    planck = _constants(thermal, band)
    for i in range(LANES):
        batch[_BLACK + i] = _radiance(planck, batch[_CLOUD_K + i])


@bare_kernel
def _constants(thermal: Thermal, band: int) -> tuple[f32, f32, f32, f32]:
    return thermal.planck[band, 0], thermal.planck[band, 1], thermal.planck[band, 2], thermal.planck[band, 3]


@bare_kernel
def _radiance(planck: tuple[f32, f32, f32, f32], kelvin: f32) -> f32:
    return f32(planck[0] / (exp32(planck[1] / (planck[2] + planck[3] * kelvin)) - ONE))
