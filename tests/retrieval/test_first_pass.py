"""The clear sky that a scene teaches, over the Great Plains on a winter night with no model."""

import numpy as np
import pytest

from processing.atmosphere.background import surface_under
from processing.clouds.detection import detect_cloud
from processing.core.bands import Role
from processing.retrieval.blocks import cut_block
from processing.retrieval.first_pass import run_first_pass
from processing.retrieval.lattice import lattice_of
from tests.factories import geostationary_grid
from tests.weather.made_up import scene_of

SIDE = 240
GRID = geostationary_grid(41.0, -97.0, SIDE, SIDE)


def detection(window_k):
    """The clear 11 um temperature of the land, and the mask, as images."""
    scene = scene_of(np.float32(window_k), grid=GRID)
    first_pass, block = run_first_pass(scene, lattice_of(scene), ()), cut_block(scene, slice(None))
    surface = surface_under(block.pixels)
    detection = detect_cloud(
        block.pixels, first_pass.air_over(block, surface), surface, first_pass.background.ground
    )
    clear_k = np.where(surface.water_fraction == 0, detection.clear_sky.temperature_k[Role.BT_11], np.nan)
    return clear_k.reshape(SIDE, SIDE), detection.mask.reshape(SIDE, SIDE)


@pytest.mark.parametrize("ground_k", [255.0, 282.0])
def test_ground_far_from_its_climate_is_learnt_without_seams(ground_k):
    window_k = np.tile(np.linspace(ground_k - 3, ground_k + 3, SIDE), (SIDE, 1))
    clear_k, mask = detection(window_k)
    assert mask.mean() < 0.01
    assert np.nanmedian(np.abs(clear_k - window_k)) < 1
    # Tiles with their own constant values would step by about 1 K here.
    assert max(np.nanpercentile(np.abs(np.diff(clear_k, axis=axis)), 99.5) for axis in (0, 1)) < 0.3


def test_an_overcast_tile_with_no_spectral_sign_is_not_taken_for_cold_ground():
    window_k = np.full((SIDE, SIDE), 274.0)
    window_k[80:160, 80:160] = 256.0
    clear_k, mask = detection(window_k)
    assert mask[82:158, 82:158].all()
    assert clear_k[120, 120] == pytest.approx(274, abs=3)
