"""What a hole in the image does to the pixels around it.

The ground's temperature is learnt from clear pixels nearby, and a hole may have held the best of them.
So near one, "no icing" must also hold over warmer and over colder ground. The limits are our own.
"""

from dataclasses import replace

import numpy as np

from processing.atmosphere.ground_state import GroundState
from processing.atmosphere.tiles import TileField, tile_of
from processing.core.arrays import Booleans, Floats, float32
from processing.core.bands import Role
from processing.core.imagery import Imagery
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.retrieval.first_pass import MAX_VIEW_ZENITH, MIN_SKIN_UNCERTAINTY_K, SKIN_REACH_DEG
from processing.retrieval.lattice import Lattice

# How far the loss can move the skin temperature of land and of water.
SKIN_SHIFT_K = (4.0, 1.5)
# The weight of a hole's tiles (see `TileField`) at which it counts half, and the least share that counts.
HALF_WEIGHT, MIN_NEARNESS = 0.0003, 0.1
# Colder than this, 3.9 um is often lost in its noise, and no ground is hidden by the loss.
COLDEST_GROUND_K = 235.0


def nearness_to_holes(scene: Imagery, lattice: Lattice) -> Floats:
    """At each node, from 1 beside a hole in any band to 0 out of reach of all."""
    nodes = lattice.nodes
    if scene.cloud_products:
        return np.zeros_like(nodes.lat)
    # A lone bad pixel is no hole.
    in_hole = _is_lost(scene, lattice, 0) & _is_lost(scene, lattice, 1)
    in_hole &= nodes.view_zenith < MAX_VIEW_ZENITH
    if not in_hole.any():
        return np.zeros_like(nodes.lat)
    tiles = tile_of(nodes.lat[in_hole], nodes.lon[in_hole])
    field = TileField.from_tiles(tiles, np.ones(len(tiles), np.float32), SKIN_REACH_DEG)
    nearness = field.support_at(nodes.lat, nodes.lon, HALF_WEIGHT)
    return float32(nearness * (nearness >= MIN_NEARNESS))


def other_grounds(ground: GroundState, nearness: Floats) -> list[GroundState]:
    """The warmest and the coldest that the whole image might have taught, and as surely as it can."""
    shift_k = float32(SKIN_SHIFT_K)[:, np.newaxis] * nearness
    excess_k = np.maximum(ground.skin_uncertainty_k - float32(MIN_SKIN_UNCERTAINTY_K)[:, np.newaxis], 0)
    surer = replace(ground, skin_uncertainty_k=ground.skin_uncertainty_k - nearness * excess_k / 2)
    return [replace(surer, skin_temperature_k=ground.skin_temperature_k + sign * shift_k) for sign in (1, -1)]


def _is_lost(scene: Imagery, lattice: Lattice, offset: int) -> Booleans:
    """Whether a band is missing at the pixel this far down and to the right of each node."""
    at = np.ix_(*(np.minimum(np.arange(0, n, lattice.step) + offset, n - 1) for n in scene.grid.shape))
    window_k = scene.images[Role.BT_11][at].ravel()
    is_day = lattice.nodes.solar_zenith < DAY_MAX_SOLAR_ZENITH
    lost = np.isnan(window_k)
    for role, image in scene.images.items():
        lost |= (
            np.isnan(image[at].ravel()) & (window_k > COLDEST_GROUND_K) & (is_day | (not role.is_reflectance))
        )
    return lost
