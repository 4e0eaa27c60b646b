"""SIST: cloud properties from the infrared alone (Minnis et al. 1995).

Each opacity fixes the cloud temperature that matches 11 um. Every size and phase at that opacity
then predicts 3.9, 8.5, 12 and 13.3 um. The paper keeps the one best match. Many clouds match almost
equally well, so here all are averaged by how well they match, which is steady under noise and gives
the errors and the odds of each phase. In twilight, reflected sunlight is added at 3.9 um.
"""

import numpy as np

from processing.clouds.groups import Groups, grouped
from processing.clouds.sist_candidates import (
    CANDIDATES,
    NODES,
    SIZES,
    VIEW_STEP_DEG,
    Candidates,
    candidates_for,
    kind_of,
    radius_of,
)
from processing.clouds.sist_weights import (
    BAND_ROWS,
    DEPTH,
    DEPTH_2,
    EMISSIVITY,
    KELVIN,
    KELVIN_2,
    MISFIT,
    OPAQUE,
    RADIUS,
    RADIUS_2,
    SUMS,
    WEIGHT,
    SistWorkspace,
    weigh,
)
from processing.clouds.solutions import IMPOSSIBLE, WARM_INDEX_K, WINDOW_ERROR_K, SolutionField
from processing.clouds.thermal_model import BANDS, SHORTWAVE, Thermal
from processing.core.arrays import Floats, Integers
from processing.core.pixels import Pixels
from processing.kernels.compiled import kernel
from processing.kernels.lanes import WIDTH, gather, lane_numbers, load, scatter
from processing.optics.axes import value_at
from processing.optics.forward import fill_reflectance, viewing_geometry
from processing.optics.tables import DEPTH_COUNT, LARGEST_ZENITH_DEG, RADIUS_COUNT, CloudTables, load_tables

SUN_STEP_DEG, AZIMUTH_STEP_DEG = 1.0, 2.0
MIN_LOG_ERROR = 0.12
_MIN_WEIGHT = 1e-25
# What the pixels of a group share.
_WARM, _VIEW, _SUN, _AZIMUTH = range(4)
# The sum that gives each mean; and for each spread, its mean, the sum of its squares, and its floor.
_MEANS = {
    SolutionField.TEMPERATURE_K: KELVIN,
    SolutionField.LOG_DEPTH: DEPTH,
    SolutionField.LOG_RADIUS: RADIUS,
    SolutionField.EMISSIVITY: EMISSIVITY,
    SolutionField.MISFIT: MISFIT,
    SolutionField.OPAQUE: OPAQUE,
}
_SPREADS = {
    SolutionField.TEMPERATURE_ERROR_K: (SolutionField.TEMPERATURE_K, KELVIN_2, WINDOW_ERROR_K),
    SolutionField.LOG_DEPTH_ERROR: (SolutionField.LOG_DEPTH, DEPTH_2, MIN_LOG_ERROR),
    SolutionField.LOG_RADIUS_ERROR: (SolutionField.LOG_RADIUS, RADIUS_2, MIN_LOG_ERROR),
}


def sist(pixels: Pixels, thermal: Thermal, index: Integers, *, use_3_9: bool = True) -> Floats:
    """[phase, field, chosen pixel] for the pixels of `index`."""
    window_k, lit = thermal.window_k[index], (thermal.sunlight_3_9[index] > 0) & use_3_9
    shared = np.zeros((4, len(index)), np.int32)
    shared[_WARM] = window_k > WARM_INDEX_K
    shared[_VIEW] = np.rint(np.minimum(pixels.view_zenith[index], LARGEST_ZENITH_DEG) / VIEW_STEP_DEG)
    if lit.any():
        sun_deg = np.minimum(pixels.solar_zenith[index], LARGEST_ZENITH_DEG)
        shared[_SUN] = lit * np.rint(1 + sun_deg / SUN_STEP_DEG)
        shared[_AZIMUTH] = lit * np.rint(pixels.relative_azimuth[index] / AZIMUTH_STEP_DEG)
    groups = grouped(shared, window_k)

    candidates = candidates_for(tuple(thermal.bands.tolist()))
    reflectance = np.zeros((len(groups.shared) if lit.any() else 1, NODES, CANDIDATES), np.float32)
    if lit.any():
        _fill_reflectances(
            reflectance, load_tables(), candidates.depth, int(thermal.bands[SHORTWAVE]), groups.shared
        )
    is_used = tuple(
        bool(band >= 0) and (use_3_9 or slot != SHORTWAVE) for slot, band in enumerate(thermal.bands)
    )
    sums = np.empty((2, SUMS, len(index)), np.float32)
    _sum_all(sums, candidates, reflectance, thermal, is_used, index[groups.order], groups)
    return _summary(sums, window_k)


@kernel
def _fill_reflectances(out: Floats, tables: CloudTables, depth: Floats, band: int, groups: Integers) -> None:
    plane = np.empty((RADIUS_COUNT, DEPTH_COUNT), np.float32)
    for g in range(len(groups)):
        view, sun, azimuth = groups[g, _VIEW], groups[g, _SUN], groups[g, _AZIMUTH]
        viewing = viewing_geometry((sun - 1) * SUN_STEP_DEG, view * VIEW_STEP_DEG, azimuth * AZIMUTH_STEP_DEG)
        for c in range(CANDIDATES if sun else 0):
            if c % SIZES == 0:
                fill_reflectance(plane, tables, kind_of(c, 0), band, viewing)
            radius = radius_of(c)
            for node in range(NODES):
                out[g, node, c] = value_at(plane, radius, np.float64(depth[0, view, node, c]))


@kernel
def _sum_all(
    sums: Floats,
    candidates: Candidates,
    reflectance: Floats,
    thermal: Thermal,
    is_used: tuple[bool, ...],
    in_order: Integers,
    groups: Groups,
) -> None:
    lane_sums, bands = np.zeros((2, SUMS, WIDTH), np.float32), np.zeros((BANDS, BAND_ROWS, WIDTH), np.float32)
    for g in range(len(groups.shared)):
        lit, stop = reflectance[min(g, len(reflectance) - 1)], groups.firsts[g + 1]
        space = SistWorkspace(
            lane_sums, bands, is_used, lit, groups.shared[g, _WARM], groups.shared[g, _VIEW]
        )
        for first in range(groups.firsts[g], stop, WIDTH):
            lanes = lane_numbers(first, stop)
            weigh(space, candidates, thermal, gather(in_order, lanes))
            place = gather(groups.order, lanes)
            for phase, which in np.ndindex(2, SUMS):
                scatter(sums[phase, which], place, load(lane_sums[phase], which))


def _summary(sums: Floats, window_k: Floats) -> Floats:
    solutions = np.empty((2, len(SolutionField), len(window_k)), np.float32)
    for phase, fields in zip(sums, solutions, strict=True):
        total = np.where(phase[WEIGHT] > _MIN_WEIGHT, phase[WEIGHT], np.float32(np.nan))
        np.fmax(np.log(total), IMPOSSIBLE, out=fields[SolutionField.LOG_EVIDENCE])
        for field, first in _MEANS.items():
            np.divide(phase[first], total, out=fields[field])
        for field, (of_field, second, floor) in _SPREADS.items():
            variance = phase[second] / total - fields[of_field] ** 2
            np.sqrt(np.maximum(variance, 0) + floor**2, out=fields[field])
        fields[SolutionField.TEMPERATURE_K] += window_k
    return solutions
