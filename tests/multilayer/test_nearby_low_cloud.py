import numpy as np
import pytest

from processing.clouds.multilayer import map_low_cloud
from processing.products.cloud_properties import Phase
from tests.multilayer.handmade import evidence_of

DECK = {
    "bt_11": 265,
    "phase": Phase.SUPERCOOLED,
    "temperature_k": 265,
    "top_height_m": 1500,
    "top_pressure_hpa": 850,
}


def near(lon, **changes):
    deck = evidence_of(20, place=(50.0, 179.6), **DECK | changes)
    return map_low_cloud(deck.pixels, deck.clouds).at(np.full(len(lon), 50.0), np.array(lon))


def test_a_deck_is_known_nearby_and_across_180_degrees_but_not_far_off():
    low_cloud = near([179.6, -178.5, 170.0, np.nan])
    assert low_cloud.temperature_k == pytest.approx([265, 265, np.nan, np.nan], nan_ok=True)
    assert low_cloud.top_height_m[1] == pytest.approx(1500)


@pytest.mark.parametrize(
    "changes",
    [
        {"phase": Phase.ICE},
        {"top_pressure_hpa": 400},
        {"optical_depth": 2},
        {"bt_8_5": 265, "bt_12": 264},
        {"bt_12": 262.5},
        {"phase": Phase.WARM_LIQUID, "refl_1_38": 0.03},
    ],
)
def test_ice_and_cloud_that_is_high_thin_or_under_cirrus_are_left_out(changes):
    assert np.isnan(near([179.6], **changes).temperature_k[0])


def test_the_spread_grows_with_the_variety_of_the_tops_and_with_distance():
    even, varied = near([179.6, -177.0]), near([179.6], temperature_k=[255, 275] * 10)
    assert even.temperature_spread_k[0] == pytest.approx(3, abs=0.1)
    assert even.temperature_spread_k[1] > 6
    assert varied.temperature_spread_k[0] == pytest.approx(np.hypot(3, 10), abs=0.1)


def test_cover_counts_only_the_sky_that_ice_does_not_hide():
    phase = [Phase.SUPERCOOLED] * 6 + [Phase.CLEAR] * 2 + [Phase.ICE] * 12
    assert near([179.6], phase=phase).cover[0] == pytest.approx(6 / 8)
