import numpy as np
import pytest

from processing.icing.altitude import ALTITUDE_LAYERS, threat_at_altitude
from processing.products.cloud_properties import Phase
from processing.products.icing_codes import worst_threat
from processing.products.layers import LAYERS
from tests.icing.skies import (
    CLEAR,
    DRY,
    MOIST_FROM_1_TO_3_KM,
    SUPERCOOLED,
    THICK_ICE,
    WARM,
    WARM_NOSE,
    cloud,
    run,
    two_layers,
)


def threats(layers, *heights_m):
    """From the layers as they are stored."""
    stored = {name: LAYERS[name].unpack(LAYERS[name].pack(layers[name])) for name in ALTITUDE_LAYERS}
    return threat_at_altitude(stored, np.array(heights_m) / 0.3048).tolist()


def test_a_supercooled_deck_from_the_ground_up():
    layers = run(SUPERCOOLED, humidity=DRY)  # 2 to 3 km, widened to 1.39 to 3.5 km; 0 C at 1 km
    assert threats(layers, 500, 900, 1350, 1450, 2500, 3450, 3550) == [0, 1, 1, 2, 3, 3, 0]


def test_with_no_model_the_freezing_level_is_trusted_less():
    assert threats(run(SUPERCOOLED), 300, 500) == [0, 1]


def test_an_uncertain_top_widens_the_layer():
    assert threats(run({**SUPERCOOLED, "height_uncertainty_m": 1200}), 4100, 4300) == [3, 0]


def test_a_top_that_is_colder_than_the_profile_is_widened_too():
    layers = run(cloud(Phase.SUPERCOOLED, temperature_k=272, top_m=800, base_m=100))  # 0 C at 1 km
    assert threats(layers, 1250, 1350) == [3, 0]


def test_heavy_icing_is_near_the_top():
    heavy = cloud(Phase.SUPERCOOLED, 75, 12, top_m=4000, base_m=2400)  # 600 g m-2: 0.75 g m-3 at the top
    assert threats(run(heavy), 4400, 3300, 2600, 1900) == [5, 5, 4, 2]


def test_night_icing_is_possible_throughout_the_layer():
    assert threats(run(SUPERCOOLED, is_day=False), 1450, 3450) == [6, 6]


def test_thin_cloud_hides_nothing():
    assert threats(run(cloud(Phase.SUPERCOOLED, 2, base_m=2750)), 1500, 3000) == [0, 2]


def test_thick_ice_hides_the_air_between_0_and_minus_40():
    assert threats(run(THICK_ICE), 200, 1500, 7000, 9000) == [0, 1, 1, 0]


def test_icing_from_the_model_leaves_the_rest_of_the_column_unknown():
    assert threats(run(THICK_ICE, humidity=MOIST_FROM_1_TO_3_KM), 2000, 5000) == [6, 1]


def test_the_air_between_two_layers_is_seen():
    assert threats(run(THICK_ICE, layering=two_layers(260, 3000)), 1100, 2800, 5000) == [1, 3, 0]


def test_warm_cloud_hides_only_freezing_air():
    assert threats(run(WARM), 0, 500, 1000, 3000) == [0, 0, 0, 0]
    in_the_nose = cloud(Phase.WARM_LIQUID, temperature_k=274.5, top_m=2200, base_m=1700)
    assert threats(run(in_the_nose, celsius=WARM_NOSE), 500, 3000) == [1, 0]
    assert run(in_the_nose, celsius=WARM_NOSE)["blended_threat"] == 1


def test_underground_and_failed_pixels_have_no_data():
    assert threats(run(CLEAR, ground_m=1500), 1000, 2000) == [-9, 0]
    assert threats(run({}), 1000, 9000) == [-7, -7]


@pytest.mark.parametrize(("column", "expected"), [(np.nan, -9), (-9, -9), (1, 1), (5, 1), (6, 1), (0, 0)])
def test_missing_heights_never_read_as_no_icing(column, expected):
    values = {name: np.full((2, 3), np.nan, np.float32) for name in ALTITUDE_LAYERS}
    values["blended_threat"][:] = column
    assert threat_at_altitude(values, 9000).tolist() == [[expected] * 3] * 2


@pytest.mark.parametrize(
    ("codes", "expected"), [([0, -9], -9), ([-7, 1], 1), ([3, 6], 6), ([6, 4], 4), ([5, 4], 5)]
)
def test_the_worst_of_several_threats(codes, expected):
    assert worst_threat(np.array(codes), axis=0) == expected
