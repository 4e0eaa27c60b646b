"""SIST: cloud properties from the infrared alone (Minnis et al. 1995).

Each opacity fixes the cloud temperature that matches 11 um. Every size and phase at that opacity
then predicts 3.9, 8.5, 12 and 13.3 um. The paper keeps the one best match. Many clouds match almost
equally well, so here all are averaged by how well they match, which is steady under noise and gives
the errors and the odds of each phase. In twilight, reflected sunlight is added at 3.9 um.
"""

import numpy as np

from processing.arrays import Floats, Integers
from processing.clouds.sist_batch import (
    DEPTH,
    DEPTH_2,
    EMISSIVITY,
    KELVIN,
    KELVIN_2,
    LANES,
    MISFIT,
    OPAQUE,
    RADIUS,
    RADIUS_2,
    ROWS,
    SUMS,
    WEIGHT,
    load_batch,
    read_sums,
    try_node,
    use_deck,
)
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
from processing.clouds.solutions import IMPOSSIBLE, WARM_INDEX_K, WINDOW_ERROR_K, Field
from processing.clouds.thermal_model import SHORTWAVE, TERMS, Thermal
from processing.compiled import kernel
from processing.optics.axes import value_at
from processing.optics.forward import fill_reflectance, sight_of
from processing.optics.tables import DEPTH_COUNT, LARGEST_ZENITH_DEG, RADIUS_COUNT, CloudTables, load_tables
from processing.pixels import Pixels

# Deep ice cloud has a diffuse top, and cirrus often lies over more cloud. Both look like thin ice over
# an opaque layer somewhat warmer than the pixel, so such clouds are tried too, at these opacities.
DECK_NODES = (3, 5, 7, 9)
SUN_STEP_DEG, AZIMUTH_STEP_DEG = 1.0, 2.0
LEAST_LOG_ERROR = 0.12
_LEAST_WEIGHT = 1e-25
# What the pixels of a batch share.
_WARM, _VIEW, _SUN, _AZIMUTH = range(4)


def sist(pixels: Pixels, thermal: Thermal, index: Integers, *, use_3_9: bool = True) -> Floats:
    """[phase, field, chosen pixel] for the pixels of `index`."""
    window_k, lit = thermal.window_k[index], (thermal.sunlight_3_9[index] > 0) & use_3_9
    shared = np.array(
        [
            window_k > WARM_INDEX_K,
            np.rint(np.minimum(pixels.view_zenith[index], LARGEST_ZENITH_DEG) / VIEW_STEP_DEG),
            lit * np.rint(1 + np.minimum(pixels.solar_zenith[index], LARGEST_ZENITH_DEG) / SUN_STEP_DEG),
            lit * np.rint(pixels.relative_azimuth[index] / AZIMUTH_STEP_DEG),
        ],
        np.int32,
    )
    group = np.asarray(np.ravel_multi_index(tuple(shared), (2, 256, 256, 256)))
    # Within a group, pixels of like temperature run out of possible clouds together.
    order = np.argsort(group * 512 + window_k.astype(np.int64))
    firsts = np.flatnonzero(np.diff(group[order], prepend=-1))
    groups = np.ascontiguousarray(shared[:, order[firsts]].T)

    candidates = candidates_for(tuple(thermal.bands.tolist()))
    reflectance = np.zeros((len(groups) if lit.any() else 1, NODES, CANDIDATES), np.float32)
    if lit.any():
        _fill_reflectances(
            reflectance, load_tables(), candidates.depth, int(thermal.bands[SHORTWAVE]), groups
        )
    sums = np.empty((2, SUMS, len(index)), np.float32)
    _sum_all(
        sums, candidates, reflectance, thermal, index, order, np.append(firsts, len(index)), groups, use_3_9
    )
    return _summary(sums, window_k)


@kernel
def _fill_reflectances(out: Floats, tables: CloudTables, depth: Floats, band: int, groups: Integers) -> None:
    plane = np.empty((RADIUS_COUNT, DEPTH_COUNT), np.float32)
    for g in range(len(groups)):
        view, sun, azimuth = groups[g, _VIEW], groups[g, _SUN], groups[g, _AZIMUTH]
        sight = sight_of((sun - 1) * SUN_STEP_DEG, view * VIEW_STEP_DEG, azimuth * AZIMUTH_STEP_DEG)
        for c in range(CANDIDATES if sun else 0):
            if c % SIZES == 0:
                fill_reflectance(plane, tables, kind_of(c, 0), band, sight)
            radius = radius_of(c)
            for node in range(NODES):
                out[g, node, c] = value_at(plane, radius, np.float64(depth[0, view, node, c]))


@kernel
def _sum_all(
    sums: Floats,
    candidates: Candidates,
    reflectance: Floats,
    thermal: Thermal,
    index: Integers,
    order: Integers,
    firsts: Integers,
    groups: Integers,
    use_3_9: bool,
) -> None:
    batch, terms = np.zeros(ROWS * LANES, np.float32), np.zeros(TERMS, np.float32)
    for g in range(len(groups)):
        warm, view, lit = groups[g, _WARM], groups[g, _VIEW], reflectance[min(g, len(reflectance) - 1)]
        for first in range(firsts[g], firsts[g + 1], LANES):
            chosen = order[first : min(first + LANES, firsts[g + 1])]
            load_batch(batch, terms, thermal, index, chosen, use_3_9)
            possible = True
            for step in range(NODES + len(DECK_NODES)):
                over_deck = step >= NODES
                if step == NODES:
                    possible = use_deck(batch, thermal)
                if possible:
                    node = DECK_NODES[step - NODES] if over_deck else step
                    possible = try_node(batch, candidates, lit, thermal, warm, view, node, over_deck)
            read_sums(sums, batch, chosen)


def _summary(sums: Floats, window_k: Floats) -> Floats:
    solved = sums[:, WEIGHT] > _LEAST_WEIGHT
    total = np.where(solved, sums[:, WEIGHT], np.float32(np.nan))
    mean = sums / total[:, None]

    def spread(first: int, second: int, floor: float) -> Floats:
        return np.asarray(np.sqrt(np.maximum(mean[:, second] - mean[:, first] ** 2, 0) + floor**2))

    fields = {
        Field.LOG_EVIDENCE: np.fmax(np.log(total), IMPOSSIBLE),
        Field.TEMPERATURE_K: window_k + mean[:, KELVIN],
        Field.LOG_DEPTH: mean[:, DEPTH],
        Field.LOG_RADIUS: mean[:, RADIUS],
        Field.EMISSIVITY: mean[:, EMISSIVITY],
        Field.TEMPERATURE_ERROR_K: spread(KELVIN, KELVIN_2, WINDOW_ERROR_K),
        Field.LOG_DEPTH_ERROR: spread(DEPTH, DEPTH_2, LEAST_LOG_ERROR),
        Field.LOG_RADIUS_ERROR: spread(RADIUS, RADIUS_2, LEAST_LOG_ERROR),
        Field.MISFIT: mean[:, MISFIT],
        Field.OPAQUE: mean[:, OPAQUE],
    }
    return np.stack([fields[field] for field in Field], axis=1)
