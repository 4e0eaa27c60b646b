import csv

import numpy as np
import pytest

from processing import retrieve
from processing.core.bands import Role
from processing.products.quality import Quality
from processing.readers.imagery import read_scene

SCENES = ["california-day", "california-night", "full-disk-night"]


@pytest.mark.parametrize("scene", SCENES)
def test_landmarks(shared, real_product, scene):
    with (shared / "abi/landmarks.csv").open() as file:
        boxes = [box for box in csv.DictReader(file) if box["scene"] == scene]
    assert boxes
    for box in boxes:
        rows, columns = (
            slice(int(box[f"{axis}_start"]), int(box[f"{axis}_stop"])) for axis in ("row", "column")
        )
        values = real_product(scene).layers[box["layer"]][rows, columns]
        share = np.isin(values, [int(value) for value in box["values"].split()]).mean()
        assert share >= float(box["least_share"]), box["name"]


@pytest.mark.parametrize("scene", SCENES)
def test_every_icing_pixel_has_its_base_below_its_top_and_above_the_ground(real_product, scene):
    layers = real_product(scene).layers
    icing = layers["icing_mask"] == 1
    base_m, top_m, ground_m = (layers[name][icing] for name in ("icing_base", "icing_top", "terrain_height"))
    assert icing.any()
    assert (base_m < top_m).all()
    assert (base_m >= 10 * ground_m - 10).all()  # the terrain is stored in tens of metres


def test_space_has_no_cloud_value_and_the_limb_is_no_data(real_product):
    layers = real_product("full-disk-night").layers
    threat = layers["icing_threat"]
    assert (layers["cloud_mask"][threat == -9] == 255).all()
    equator = threat[len(threat) // 2]
    assert equator[equator != -9][[0, -1]].tolist() == [-7, -7]
    assert (threat == -7).sum() < 0.02 * (threat != -9).sum()


def test_the_open_sea_is_clear_and_its_smoke_is_flagged(real_product):
    product = real_product("california-day")
    sea = np.s_[190:320, :150]
    assert product.values("cloud_mask")[sea].mean() < 0.02
    assert (product.layers["quality"][295:312, 75:130] & Quality.SMOKE_OR_FIRE).any()
    assert (product.layers["quality"] & Quality.SUBSTITUTED_BAND).all()


def test_opaque_cloud_by_night_is_flagged_as_a_lower_bound_and_has_no_water_path(real_product):
    product, storm = real_product("california-night"), np.s_[160:230, 260:320]
    assert (product.values("optical_depth")[storm] > 6).all()
    assert (product.layers["quality"][storm] & Quality.OPTICAL_DEPTH_IS_LOWER_BOUND).all()
    assert np.isnan(product.values("ice_water_path")).all()


def test_an_overcast_box_learns_its_clear_sky_from_around_it(shared):
    small, large = (
        retrieve(shared / "abi/full-disk-night", bbox=box).icing_threat
        for box in [(-77, 44, -73, 46), (-82, 39, -68, 50)]
    )
    in_large = large.sel(x=small.x, y=small.y, method="nearest").to_numpy()
    assert (small.to_numpy()[in_large == 6] == 0).mean() < 0.03


def test_a_cold_cloud_that_fits_no_table_is_never_free_of_icing_in_the_blend(real_product):
    layers = real_product("california-night").layers
    unexplained = (layers["quality"] & Quality.POOR_FIT > 0) & np.isin(layers["cloud_phase"], [2, 3, 4])
    assert (layers["icing_threat"][unexplained] == 0).any()
    assert (layers["blended_threat"][unexplained] != 0).all()


def test_warm_droplet_cloud_at_the_limb_is_not_taken_for_deep_ice(shared, real_product):
    """Through so much air an opaque cloud would have to be too warm, but a thinner one fits."""
    scene, product = read_scene([shared / "abi/full-disk-night"]), real_product("full-disk-night")
    window_k = scene.images[Role.BT_11]
    droplets = (window_k > 280) & (scene.images[Role.BT_3_9] < window_k) & (product.layers["cloud_mask"] == 1)
    at_the_limb = droplets & (scene.geometry(slice(None), slice(None)).view_zenith > 78)
    assert at_the_limb.sum() > 5000
    # Two bands leave cool pixels unknown too, which is no mistake of phase.
    for_want_of_bands = product.layers["quality"] & Quality.ICING_NOT_RULED_OUT.value > 0
    assert ((product.layers["blended_threat"] == 1) & ~for_want_of_bands)[at_the_limb].mean() < 0.02


def test_thin_cirrus_over_hot_ground_is_ice(real_product):
    """Model-labelled: the pixel is 4 K warmer at 11 um than at 12 um, and bright at 1.38 um."""
    assert real_product("california-day").layers["cloud_phase"][403, 489] == 4
