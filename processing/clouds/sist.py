"""SIST: cloud properties from the infrared alone (Minnis et al. 1995).

Each opacity fixes the cloud temperature that matches 11 um. Every size and phase at that opacity
then predicts 3.9, 8.5, 12 and 13.3 um. The paper keeps the one best match. Many clouds match almost
equally well, so here all are averaged by how well they match, which is steady under noise and gives
the errors and the odds of each phase. In twilight, reflected sunlight is added at 3.9 um.
"""

import math
from typing import NamedTuple

import numpy as np

from processing.arrays import Floats, Integers
from processing.atmosphere.planck import temperature_k
from processing.clouds.sist_candidates import (
    CANDIDATES,
    NODES,
    SIZES,
    THROUGH,
    VIEW_STEP_DEG,
    Candidates,
    candidates_for,
    kind_of,
    radius_of,
)
from processing.clouds.solutions import (
    FROZEN,
    IMPOSSIBLE,
    LIQUID,
    MISFIT_FREEDOM,
    MISFIT_POWER,
    WARM_INDEX_K,
    Field,
    no_solutions,
    phase_belief,
)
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
    emitted_by_black_cloud,
    fill_gas_terms,
    matching_temperature_k,
    modelled,
)
from processing.compiled import bare_kernel, kernel
from processing.optics.axes import value_at
from processing.optics.forward import fill_reflectance, sight_of
from processing.optics.tables import DEPTH_COUNT, LARGEST_ZENITH_DEG, RADIUS_COUNT, CloudTables, load_tables
from processing.pixels import Pixels

# With less transmittance than this, the ground's share of the signal cannot be told from a cloud's.
OPAQUE_THROUGH = 0.15
# Deep ice cloud has a diffuse top, and cirrus often lies over more cloud. Both look like thin ice over
# an opaque layer somewhat warmer than the pixel, so such clouds are tried too, and count as opaque.
DECK_WARMER_K, DECK_CLEAR_OF_GROUND_K = 10.0, 10.0
DECK_NODES = (3, 5, 7, 9)
DECK_BELIEF = 2.0
MOST_WARMING_K = 8.0  # of a cloud over its 11 um temperature
TWILIGHT_ERROR_SHARE = 0.08  # of the sunlight: low sun lights the sides of clouds
ANGLE_STEP_DEG = 1.0
WINDOW_ERROR_K, LEAST_LOG_ERROR = 0.7, 0.12

# The running sums over candidates, each weighted by its probability.
_WEIGHT, _KELVIN, _KELVIN_2, _DEPTH, _DEPTH_2, _EMISSIVITY, _MISFIT, _OPAQUE, _SUMS = range(9)


class _Scratch(NamedTuple):
    terms: Floats
    below: Floats  # [band]: the radiance that the satellite would see without the cloud being tried
    inverse_error: Floats  # [band]
    reflectance: Floats  # [node, candidate] at 3.9 um
    misfit: Floats  # [candidate]
    sums: Floats  # [sum, candidate]


def sist(pixels: Pixels, thermal: Thermal, index: Integers, *, use_3_9: bool = True) -> Floats:
    """[phase, field, chosen pixel] for the pixels of `index`."""
    views = np.rint(np.minimum(pixels.view_zenith[index], LARGEST_ZENITH_DEG) / VIEW_STEP_DEG).astype(
        np.int32
    )
    sun = np.minimum(pixels.solar_zenith[index], LARGEST_ZENITH_DEG)
    angles = np.rint(
        np.stack([sun, pixels.view_zenith[index], pixels.relative_azimuth[index]]) / ANGLE_STEP_DEG
    )
    solutions, candidates = no_solutions(len(index)), candidates_for(tuple(thermal.bands.tolist()))
    _solve_all(solutions, load_tables(), candidates, thermal, index, views, angles.astype(np.int32), use_3_9)
    return solutions


@kernel
def _solve_all(
    solutions: Floats,
    tables: CloudTables,
    candidates: Candidates,
    thermal: Thermal,
    index: Integers,
    views: Integers,
    angles: Integers,
    use_3_9: bool,
) -> None:
    scratch = _Scratch(
        np.zeros(TERMS, np.float32),
        np.zeros(BANDS, np.float32),
        np.zeros(BANDS, np.float32),
        np.zeros((NODES, CANDIDATES), np.float32),
        np.zeros(CANDIDATES, np.float32),
        np.zeros((_SUMS, CANDIDATES), np.float32),
    )
    plane, filled_for = np.zeros((RADIUS_COUNT, DEPTH_COUNT), np.float32), -1
    for n in range(len(index)):
        pixel = index[n]
        warm = int(thermal.window_k[pixel] > WARM_INDEX_K)
        if use_3_9 and thermal.sunlight_3_9[pixel] > 0:
            key = ((angles[0, n] * 1024 + angles[1, n]) * 1024 + angles[2, n]) * 1024 + np.int64(views[n])
            if key != filled_for:
                _fill_reflectances(
                    scratch.reflectance, plane, tables, candidates, thermal, views[n], angles[:, n]
                )
                filled_for = key
        _solve(solutions[:, :, n], scratch, candidates, thermal, pixel, warm, views[n], use_3_9)


@bare_kernel
def _fill_reflectances(
    out: Floats,
    plane: Floats,
    tables: CloudTables,
    candidates: Candidates,
    thermal: Thermal,
    view: int,
    angles: Integers,
) -> None:
    sight = sight_of(angles[0] * ANGLE_STEP_DEG, angles[1] * ANGLE_STEP_DEG, angles[2] * ANGLE_STEP_DEG)
    for c in range(CANDIDATES):
        if c % SIZES == 0:
            fill_reflectance(plane, tables, kind_of(c, 0), np.int64(thermal.bands[SHORTWAVE]), sight)
        radius = radius_of(c)
        for node in range(NODES):
            out[node, c] = value_at(plane, radius, float(candidates.depth[0, view, node, c]))


@bare_kernel
def _solve(
    out: Floats,
    scratch: _Scratch,
    candidates: Candidates,
    thermal: Thermal,
    pixel: int,
    warm: int,
    view: int,
    use_3_9: bool,
) -> None:
    terms, below, inverse_error = scratch.terms, scratch.below, scratch.inverse_error
    scratch.sums[:] = 0
    for band in range(BANDS):
        below[band], inverse_error[band] = thermal.clear[band, pixel], thermal.inverse_error[band, pixel]
    sun_error = TWILIGHT_ERROR_SHARE * thermal.sunlight_3_9[pixel] * inverse_error[SHORTWAVE]
    inverse_error[SHORTWAVE] *= use_3_9 / math.sqrt(1 + sun_error**2)

    window_k = float(thermal.window_k[pixel])
    fill_gas_terms(terms, thermal, pixel, window_k)
    for node in range(NODES):
        if not _try_node(scratch, candidates, thermal, pixel, warm, view, node, False):
            break

    deck_k = window_k + DECK_WARMER_K
    ground_k = temperature_k(thermal.planck[WINDOW], thermal.clear[WINDOW, pixel])
    if deck_k + DECK_CLEAR_OF_GROUND_K < ground_k:
        fill_gas_terms(terms, thermal, pixel, deck_k)
        for band in range(BANDS):
            if thermal.bands[band] >= 0:
                black = emitted_by_black_cloud(terms, thermal, band, deck_k)
                below[band] = modelled(terms, band, black, 0.0, 1.0, 0.0)
        for node in DECK_NODES:
            if not _try_node(scratch, candidates, thermal, pixel, warm, view, node, True):
                break

    for phase in (LIQUID, FROZEN):
        _summarise(out[phase], scratch.sums, candidates.log_radius, phase * SIZES, window_k)


@bare_kernel
def _try_node(
    scratch: _Scratch,
    candidates: Candidates,
    thermal: Thermal,
    pixel: int,
    warm: int,
    view: int,
    node: int,
    over_deck: bool,
) -> bool:
    """Weigh every size and phase at one opacity. False if no cloud so thin can match 11 um."""
    terms, below, misfit, sums = scratch.terms, scratch.below, scratch.misfit, scratch.sums
    window_k, emissivity = thermal.window_k[pixel], candidates.window_emissivity[warm, view, node]
    cloud_k = matching_temperature_k(terms, thermal, pixel, below[WINDOW], emissivity, THROUGH[node])
    fill_gas_terms(terms, thermal, pixel, cloud_k)
    cloud_k = matching_temperature_k(terms, thermal, pixel, below[WINDOW], emissivity, THROUGH[node])
    if node == 0:
        cloud_k = min(max(cloud_k, COLDEST_CLOUD_K), window_k + MOST_WARMING_K)
    elif not thermal.tropopause_k[pixel] <= cloud_k <= window_k + MOST_WARMING_K:
        return False

    for c in range(len(misfit)):
        misfit[c] = 0
    for band in range(SHORTWAVE, BANDS):
        scale = scratch.inverse_error[band]
        if scale == 0:
            continue
        # The model is linear in emissivity and transmittance, so the candidates are one vector operation.
        sky, upwelling = terms[TRANSMITTANCE + band] * terms[DOWNWELLING + band], terms[UPWELLING + band]
        lit = band == SHORTWAVE and thermal.sunlight_3_9[pixel] > 0
        sun = np.float32(scale * thermal.sunlight_3_9[pixel] * terms[TWO_WAY_3_9] if lit else 0.0)
        ground = thermal.ground_light_3_9[pixel] * THROUGH[node] if lit else 0.0
        constant = np.float32(scale * (upwelling + sky - thermal.seen[band, pixel]))
        emitted = np.float32(scale * (emitted_by_black_cloud(terms, thermal, band, cloud_k) - sky))
        passed = np.float32(scale * (below[band] + ground - upwelling - sky))
        emissivities, throughs = (
            candidates.emissivity[warm, view, node, band],
            candidates.through[warm, view, node, band],
        )
        reflectances = scratch.reflectance[node]
        for c in range(len(misfit)):
            error = constant + emitted * emissivities[c] + passed * throughs[c] + sun * reflectances[c]
            misfit[c] += error * error

    ice_belief = np.float32(phase_belief(FROZEN, cloud_k))
    liquid_belief = np.float32(0.0 if over_deck else 1 - ice_belief)
    ice_belief *= np.float32(DECK_BELIEF if over_deck else 1.0)
    opaque = np.float32(over_deck or THROUGH[node] < OPAQUE_THROUGH)
    kelvin, one = np.float32(cloud_k - window_k), np.float32(1)
    beliefs, log_depths = candidates.belief[node], candidates.log_depth[warm, view, node]
    for c in range(len(misfit)):
        fit = one / (one + misfit[c] * np.float32(1 / MISFIT_FREEDOM))
        weight = beliefs[c] * (liquid_belief if c < SIZES else ice_belief) * _power(fit)
        sums[_WEIGHT, c] += weight
        sums[_KELVIN, c] += weight * kelvin
        sums[_KELVIN_2, c] += weight * kelvin * kelvin
        sums[_DEPTH, c] += weight * log_depths[c]
        sums[_DEPTH_2, c] += weight * log_depths[c] * log_depths[c]
        sums[_EMISSIVITY, c] += weight * emissivity
        sums[_MISFIT, c] += weight * misfit[c]
        sums[_OPAQUE, c] += weight * opaque
    return True


@bare_kernel
def _power(fit: float) -> float:
    result = fit
    for _ in range(MISFIT_POWER - 1):
        result *= fit
    return result


@bare_kernel
def _summarise(out: Floats, sums: Floats, log_radius: Floats, first: int, window_k: float) -> None:
    total = _total(sums, _WEIGHT, first)
    if not total > 1e-25:
        return
    radius = radius_2 = 0.0
    for c in range(first, first + SIZES):
        radius += sums[_WEIGHT, c] * log_radius[c] / total
        radius_2 += sums[_WEIGHT, c] * log_radius[c] ** 2 / total
    kelvin, depth = _total(sums, _KELVIN, first) / total, _total(sums, _DEPTH, first) / total
    out[Field.LOG_EVIDENCE.value] = max(math.log(total), IMPOSSIBLE + 1)
    out[Field.TEMPERATURE_K.value] = window_k + kelvin
    out[Field.LOG_DEPTH.value] = depth
    out[Field.LOG_RADIUS.value] = radius
    out[Field.EMISSIVITY.value] = _total(sums, _EMISSIVITY, first) / total
    out[Field.TEMPERATURE_ERROR_K.value] = _spread(
        kelvin, _total(sums, _KELVIN_2, first) / total, WINDOW_ERROR_K
    )
    out[Field.LOG_DEPTH_ERROR.value] = _spread(depth, _total(sums, _DEPTH_2, first) / total, LEAST_LOG_ERROR)
    out[Field.LOG_RADIUS_ERROR.value] = _spread(radius, radius_2, LEAST_LOG_ERROR)
    out[Field.MISFIT.value] = _total(sums, _MISFIT, first) / total
    out[Field.OPAQUE.value] = _total(sums, _OPAQUE, first) / total


@bare_kernel
def _total(sums: Floats, which: int, first: int) -> float:
    total = 0.0
    for c in range(first, first + SIZES):
        total += sums[which, c]
    return total


@bare_kernel
def _spread(mean: float, mean_square: float, floor: float) -> float:
    return math.sqrt(max(mean_square - mean**2, 0.0) + floor**2)
