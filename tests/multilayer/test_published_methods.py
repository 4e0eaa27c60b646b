"""Each test of Minnis et al. (2005), on either side of its limits. Zeniths: sun 55 degrees, view 45."""

from typing import get_args

import numpy as np
import pytest

from processing.clouds.multilayer import cbm, com, vbm
from processing.clouds.multilayer.indeterminate import is_too_thick
from processing.clouds.multilayer.infrared import CO2_ROLES
from processing.clouds.multilayer.slicing import slice_clouds
from processing.core.bands import Role
from processing.options import MultilayerMethod
from processing.products.cloud_properties import Phase
from processing.products.layered_cloud import INDETERMINATE, MULTILAYER, SINGLE_LAYER
from processing.readers.instruments import MODIS
from tests.multilayer.handmade import LAND, evidence_of, grey_cloud, layers_of

METHODS = get_args(MultilayerMethod)
WATER_CLOUD = {
    "phase": Phase.SUPERCOOLED,
    "effective_radius_um": 12,
    "top_height_m": 3000,
    "temperature_k": 265,
}


def vbm_detects(evidence):
    return vbm.detect(evidence, evidence.is_sunlit_cloud)


def sliced(evidence):
    return slice_clouds(evidence.infrared(np.arange(1), (Role.BT_11, *CO2_ROLES)))


@pytest.mark.parametrize(
    ("visible", "window_k", "difference_k", "found"),
    [
        (0.4, 260, 1.55, True),  # THb is 1.49 K here
        (0.4, 260, 1.45, False),
        (0.8, 260, 0.8, True),  # and 0.75 K here
        (0.29, 260, 4.0, False),
        (1.01, 260, 4.0, False),
        (0.5, 271, 4.0, False),
    ],
)
def test_vbm_split_window(visible, window_k, difference_k, found):
    assert (
        vbm_detects(evidence_of(refl_0_64=visible, bt_11=window_k, bt_12=window_k - difference_k))[0] == found
    )


def test_vbm_lowers_its_threshold_for_modis():
    assert vbm_detects(evidence_of(channels=MODIS.channels, refl_0_64=0.4, bt_11=260, bt_12=258.7))[0]


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({}, True),
        ({"refl_1_6": 0.17}, False),  # THn is 0.18 over water
        ({"place": LAND}, False),  # and 0.33 over land
        ({"refl_1_6": 0.51}, False),
        ({"bt_11": 281, "bt_12": 281}, False),
        ({"refl_1_38": 0.41, "refl_1_6": 0.45}, False),
        ({"refl_1_38": 0.05}, False),
        ({"refl_1_38": 0.05, "bt_12": 273}, True),
        ({"refl_1_38": 0.02, "bt_12": 273}, False),
    ],
)
def test_vbm_near_infrared(changes, found):
    bands = {"refl_0_64": 0.5, "refl_1_38": 0.1, "refl_1_6": 0.3, "bt_11": 275, "bt_12": 275}
    assert vbm_detects(evidence_of(**bands | changes))[0] == found


def test_vbm_takes_2_1_um_where_1_6_um_is_missing():
    bands = {
        "refl_0_64": 0.5,
        "refl_1_38": 0.1,
        "refl_2_2": [0.10, 0.11],
        "bt_11": 275,
    }  # 0.58 x 0.18 = 0.104
    assert vbm_detects(evidence_of(2, channels=MODIS.channels, **bands)).tolist() == [False, True]


@pytest.mark.parametrize(("height_m", "emissivity"), [(9000, 0.3), (7300, 0.7)])
def test_slicing_finds_a_grey_cloud(height_m, emissivity):
    found = sliced(evidence_of(**grey_cloud(height_m, emissivity)))
    assert found[0][0] == pytest.approx(height_m, abs=200)
    assert found[1][0] == pytest.approx(emissivity, abs=0.02)


def test_slicing_prefers_the_more_opaque_bands_of_modis():
    roles = (Role.BT_11, Role.BT_13_3, Role.BT_13_6, Role.BT_13_9, Role.BT_14_2)
    bands = grey_cloud(9000, 0.6, MODIS.channels, roles)
    bands["bt_11"] -= 5  # as a low cloud would, which the CO2 bands hardly see
    heights_m, _ = sliced(evidence_of(channels=MODIS.channels, **bands))
    assert heights_m[0] == pytest.approx(9000, abs=200)


@pytest.mark.parametrize(
    ("cloud", "retrieved", "expected"),
    [
        ((9000, 0.5), {"optical_depth": 1.6}, MULTILAYER),  # ODL = 0.96 + 1.09 x 0.707 x 0.693 = 1.49
        ((9000, 0.5), {"optical_depth": 1.4}, SINGLE_LAYER),
        ((9000, 0.9), {}, SINGLE_LAYER),
        ((4800, 0.5), {}, SINGLE_LAYER),
        ((9000, 0.3), WATER_CLOUD, MULTILAYER),
        ((9000, 0.3), WATER_CLOUD | {"effective_radius_um": 8}, SINGLE_LAYER),
        ((9000, 0.3), WATER_CLOUD | {"emissivity": 0.85}, SINGLE_LAYER),
        ((9000, 0.3), WATER_CLOUD | {"top_height_m": 8000}, SINGLE_LAYER),
        ((9000, 0.75), WATER_CLOUD, SINGLE_LAYER),
        ((11500, 0.99), {"optical_depth": 40}, INDETERMINATE),
    ],
)
def test_com(cloud, retrieved, expected):
    assert com.classify(evidence_of(**grey_cloud(*cloud), **retrieved))[0] == expected


@pytest.mark.parametrize(
    ("depth", "difference_k", "expected"),
    [(15, 2.5, MULTILAYER), (15, 0.6, SINGLE_LAYER), (2, 4.0, SINGLE_LAYER), (30, 0.2, INDETERMINATE)],
)
def test_cbm(depth, difference_k, expected):
    assert cbm.classify(evidence_of(bt_11=250, bt_12=250 - difference_k, optical_depth=depth))[0] == expected


@pytest.mark.parametrize(
    ("band", "limit_k"), [("bt_12", 0.5), ("bt_3_9", 3), ("bt_6_9", 3), ("bt_8_5", 0.5), ("bt_13_3", 3)]
)
def test_any_band_that_sees_the_same_top_makes_thick_ice_indeterminate(band, limit_k):
    others_k = 230 + limit_k * np.array([0.9, -0.9, 1.1, -1.1, 0, 0])
    evidence = evidence_of(
        6, bt_11=230, optical_depth=[21, 21, 21, 21, 19, 21], phase=[4, 4, 4, 4, 4, 2], **{band: others_k}
    )
    assert is_too_thick(evidence).tolist() == [True, True, False, False, False, False]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("lack", [{"sun_deg": 120, "bt_12": 247, "bt_13_3": 235}, {"refl_0_64": 0.6}])
def test_without_sunlight_or_bands_ice_is_indeterminate(method, lack):
    evidence = evidence_of(4, bt_11=250, phase=[Phase.ICE, Phase.SUPERCOOLED, Phase.CLEAR, np.nan], **lack)
    layers = layers_of(evidence, method)
    np.testing.assert_array_equal(layers.multilayer, [INDETERMINATE, SINGLE_LAYER, np.nan, np.nan])
    assert np.isnan(layers.lower_temperature_k).all()


@pytest.mark.parametrize("method", METHODS)
def test_a_pixel_with_a_missing_value_gets_no_lower_layer(method):
    bands = {
        "refl_0_64": [np.nan, 0.6],
        "bt_11": [250, np.nan],
        "bt_12": [247, np.nan],
        "bt_13_3": [235, np.nan],
    }
    assert np.isnan(layers_of(evidence_of(2, **bands), method).lower_optical_depth).all()
