"""The clouds that SIST tries: a ladder of opacities, each with a range of drop and crystal sizes."""

from functools import cache
from typing import NamedTuple

import numpy as np

from processing.clouds.solutions import FROZEN, LIQUID, LOG_RADIUS_SPREAD, USUAL_RADIUS_UM
from processing.clouds.thermal_model import BANDS, WINDOW
from processing.core.arrays import Floats, Integers, float32
from processing.kernels.compiled import bare_kernel, kernel
from processing.optics.axes import depth_at, depth_position, invert_depth, radius_position, value_at
from processing.optics.forward import fill_thermal
from processing.optics.tables import (
    DEPTH_COUNT,
    ICE,
    LARGEST_ZENITH_DEG,
    RADIUS_COUNT,
    WARM_WATER,
    WATER,
    CloudTables,
    load_tables,
)

# Transmittance at 11 um along the line of sight, from opaque to barely there.
THROUGH = float32([0.0001, 0.01, 0.04, 0.1, 0.18, 0.28, 0.39, 0.5, 0.61, 0.71, 0.8, 0.87, 0.92, 0.96])
# How common each is. Most water cloud is opaque; much ice cloud is not.
_LIQUID_OPACITY = (40, 14, 9, 6, 4, 3, 3, 2, 2, 2, 2, 2, 2, 2)
_ICE_OPACITY = (10, 5, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8)
RADII_UM = float32([[3.2, 4.6, 6.3, 8.2, 10.4, 13, 16.5, 22], [8, 11, 15, 20, 26, 34, 45, 60]])
NODES, SIZES = len(THROUGH), RADII_UM.shape[1]
CANDIDATES = 2 * SIZES  # the liquid sizes, then the ice sizes
VIEW_STEP_DEG = 0.5
_VIEWS = int(LARGEST_ZENITH_DEG / VIEW_STEP_DEG) + 1
_DEEPEST = 32.0


class Candidates(NamedTuple):
    """The first two axes are cold or warm drops, and view zenith."""

    emissivity: Floats  # [.., node, band, candidate]
    through: Floats
    depth: Floats  # [.., node, candidate], as a position on the tables' axis
    log_depth: Floats
    window_emissivity: Floats  # [.., node]: the mean, which all of a node's candidates are taken to share
    belief: Floats  # [node, candidate]; sums to 1 for each phase
    log_radius: Floats  # [candidate]


@cache
def candidates_for(bands: tuple[int, ...]) -> Candidates:
    """`bands` are the thermal model's, as indices into the cloud tables."""
    emissivity, through, depth, log_depth = _optics(load_tables(), np.array(bands))
    belief = []
    for phase, opacity in ((LIQUID, _LIQUID_OPACITY), (FROZEN, _ICE_OPACITY)):
        log_radius = np.log(RADII_UM[phase] / USUAL_RADIUS_UM[phase])
        size = np.exp(-((log_radius / LOG_RADIUS_SPREAD[phase]) ** 2) / 2) * np.gradient(log_radius)
        belief.append(np.outer(opacity, size) / (sum(opacity) * size.sum()))
    window_emissivity = float32(emissivity[..., WINDOW, :].mean(axis=-1))
    log_radii = np.log(RADII_UM).ravel()
    return Candidates(
        emissivity, through, depth, log_depth, window_emissivity, float32(np.hstack(belief)), log_radii
    )


@bare_kernel
def kind_of(candidate: int, warm: int) -> int:
    return ICE if candidate >= SIZES else WARM_WATER if warm else WATER


@bare_kernel
def radius_of(candidate: int) -> float:
    return radius_position(kind_of(candidate, 0), RADII_UM[candidate // SIZES, candidate % SIZES])


@kernel
def _optics(tables: CloudTables, bands: Integers) -> tuple[Floats, Floats, Floats, Floats]:
    emissivity = np.zeros((2, _VIEWS, NODES, BANDS, CANDIDATES), np.float32)
    through = np.zeros_like(emissivity)
    depth = np.zeros((2, _VIEWS, NODES, CANDIDATES), np.float32)
    log_depth = np.zeros_like(depth)
    emitted = np.zeros((RADIUS_COUNT, DEPTH_COUNT), np.float32)
    passed = np.zeros_like(emitted)
    for warm, view, c, slot in np.ndindex(2, _VIEWS, CANDIDATES, BANDS):
        if bands[slot] < 0:
            continue
        radius = radius_of(c)
        fill_thermal(emitted, passed, tables, kind_of(c, warm), int(bands[slot]), view * VIEW_STEP_DEG)
        for node in range(NODES):
            if slot == WINDOW:  # the first slot, so the others find the depth ready
                found = min(invert_depth(passed, radius, THROUGH[node]), depth_position(_DEEPEST))
                depth[warm, view, node, c], log_depth[warm, view, node, c] = found, np.log(depth_at(found))
            emissivity[warm, view, node, slot, c] = value_at(emitted, radius, depth[warm, view, node, c])
            through[warm, view, node, slot, c] = value_at(passed, radius, depth[warm, view, node, c])
    return emissivity, through, depth, log_depth
