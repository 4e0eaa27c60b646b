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
from processing.core.grid import Swath
from processing.core.imagery import Imagery
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.retrieval.first_pass import MAX_VIEW_ZENITH, MIN_SKIN_UNCERTAINTY_K, SKIN_REACH_DEG
from processing.retrieval.lattice import Lattice

# Changes of skin temperature to try, of land and of water. Cloud taken for ground makes it far too cold.
SKIN_SHIFTS_K = ((-4.0, -1.5), (3.0, 1.5), (9.0, 3.0))
# Holes are looked for among every so many pixels. Smaller ones cost too few samples to matter.
SAMPLE_STEP = 4
# The weight of a hole's tiles (see `TileField`) at which it counts half, and the least share that counts.
HALF_WEIGHT, MIN_NEARNESS = 0.0003, 0.1
# Colder than this, 3.9 um is often lost in its noise, and no ground is hidden by the loss.
COLDEST_GROUND_K = 235.0


def nearness_to_holes(scene: Imagery, lattice: Lattice) -> Floats:
    """At each node, from 1 beside a hole in any band to 0 out of reach of all."""
    nodes = lattice.nodes
    if scene.cloud_products:
        return np.zeros_like(nodes.lat)
    in_hole = _has_hole(scene, lattice) & (nodes.view_zenith < MAX_VIEW_ZENITH)
    if not in_hole.any():
        return np.zeros_like(nodes.lat)
    tiles = tile_of(nodes.lat[in_hole], nodes.lon[in_hole])
    field = TileField.from_tiles(tiles, np.ones(len(tiles), np.float32), SKIN_REACH_DEG)
    nearness = field.support_at(nodes.lat, nodes.lon, HALF_WEIGHT)
    return float32(nearness * (nearness >= MIN_NEARNESS))


def other_grounds(ground: GroundState, nearness: Floats) -> list[GroundState]:
    """Warmer and colder ground that the whole image might have taught, and more surely."""
    excess_k = np.maximum(ground.skin_uncertainty_k - float32(MIN_SKIN_UNCERTAINTY_K)[:, np.newaxis], 0)
    surer = replace(ground, skin_uncertainty_k=ground.skin_uncertainty_k - nearness * excess_k / 2)
    return [
        replace(surer, skin_temperature_k=ground.skin_temperature_k + shift_k[:, np.newaxis] * nearness)
        for shift_k in float32(SKIN_SHIFTS_K)
    ]


def _has_hole(scene: Imagery, lattice: Lattice) -> Booleans:
    """Whether a band is missing, at four neighbouring samples, below and to the right of each node."""
    thinned = slice(None, None, SAMPLE_STEP), slice(None, None, SAMPLE_STEP)
    window_k = scene.images[Role.BT_11][thinned]
    node = np.ix_(*(np.arange(0, size, SAMPLE_STEP) // lattice.step for size in scene.grid.shape))
    is_day = (lattice.nodes.solar_zenith < DAY_MAX_SOLAR_ZENITH).reshape(lattice.shape)[node]
    lost, may_be_ground = np.isnan(window_k), window_k > COLDEST_GROUND_K
    if isinstance(scene.grid, Swath):  # archives pad the sides of a swath
        lost &= ~lost.all(axis=0)
    for role, image in scene.images.items():
        lost |= np.isnan(image[thinned]) & may_be_ground & (is_day if role.is_reflectance else True)
    rows, columns = np.nonzero(lost[:-1, :-1] & lost[1:, :-1] & lost[:-1, 1:] & lost[1:, 1:])
    found = np.zeros(lattice.shape, np.bool_)
    found[rows * SAMPLE_STEP // lattice.step, columns * SAMPLE_STEP // lattice.step] = True
    return found.ravel()
