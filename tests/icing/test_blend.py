from datetime import timedelta

import numpy as np
import pytest

from processing.icing.model_potential import icing_potential
from processing.products.cloud_properties import Phase
from processing.products.icing_codes import BlendedSource
from processing.products.quality import Quality
from tests.icing.skies import (
    CLEAR,
    DRY,
    IMAGE_TIME,
    LAT,
    MOIST_FROM_1_TO_3_KM,
    NAN,
    SUPERCOOLED,
    THICK_ICE,
    THIN_ICE,
    WARM,
    WARM_NOSE,
    airport,
    cloud,
    run,
    two_layers,
)

UNKNOWN, NO_ICING = (1, BlendedSource.CLOUD_TOP), (0, BlendedSource.CLOUD_TOP)
COLD_DECK = {"temperature_k": 265.0, "top_height_m": 2300.0}
WARM_DECK = {"temperature_k": 275.0, "top_height_m": 700.0}


def verdict(properties, **evidence):
    layers = run(properties, **evidence)
    return layers["blended_threat"].item(), layers["blended_source"].item()


def test_without_evidence_the_blend_is_the_published_threat():
    assert [verdict(properties) for properties in (CLEAR, THICK_ICE, SUPERCOOLED)] == [
        NO_ICING,
        UNKNOWN,
        (3, 0),
    ]


def test_failed_pixels_stay_failed_whatever_is_reported():
    np.testing.assert_equal(verdict({"mask": 1}, airports=[airport(4000, freezing=True)]), (-7, NAN))


@pytest.mark.parametrize("properties", [THICK_ICE, THIN_ICE])
@pytest.mark.parametrize(("lower_depth", "expected"), [(2, 2), (15, 3), (60, 4), (90, 5)])
def test_a_supercooled_lower_layer_is_graded_by_the_formulas(properties, lower_depth, expected):
    assert verdict(properties, layering=two_layers(260, 3000, lower_depth)) == (
        expected,
        BlendedSource.TWO_LAYERS,
    )


def test_the_lower_layer_gives_the_heights_and_the_water():
    layers = run(THICK_ICE, layering=two_layers(260, 3000, lower_depth=15))
    assert (layers["liquid_top"], layers["blended_top"]) == (3000, 3500)
    assert layers["liquid_base"] == pytest.approx(1954, abs=1)  # 0.39 ln 15 - 0.01 km thick
    assert layers["supercooled_water_path"] == pytest.approx(100)
    assert np.isnan(layers["large_drops"])


@pytest.mark.parametrize("properties", [THICK_ICE, SUPERCOOLED])
def test_cirrus_over_warm_cloud_is_no_threat(properties):
    assert verdict(properties, layering=two_layers(279, 300)) == (0, BlendedSource.TWO_LAYERS)


@pytest.mark.parametrize(
    "layering",
    [
        pytest.param(two_layers(274, 900), id="barely warm"),
        pytest.param(two_layers(284, 300, uncertainty_k=11), id="warm, but not surely"),
        pytest.param(two_layers(NAN, NAN), id="lower layer not retrieved"),
        pytest.param(two_layers(279, 300, upper_depth=8), id="thick upper layer"),
        pytest.param(two_layers(225, 8000), id="ice below"),
        pytest.param({"multilayer": 0}, id="one layer"),
    ],
)
def test_doubtful_layers_leave_it_unknown(layering):
    assert verdict(THICK_ICE, layering=layering) == UNKNOWN


@pytest.mark.parametrize("layering", [two_layers(276, 600, uncertainty_k=11), two_layers(NAN, NAN, NAN)])
def test_a_layer_that_may_be_supercooled_under_thin_cirrus_is_unknown_and_not_clear(layering):
    layers = run(THIN_ICE, layering=layering)
    assert (layers["icing_threat"], layers["blended_threat"]) == (0, 1)
    assert layers["blended_source"] == BlendedSource.TWO_LAYERS
    assert layers["unseen_top"] > 7000  # up to -40 C


def test_an_uncertain_lower_temperature_widens_the_layer():
    layers = run(THICK_ICE, layering=two_layers(260, 3000, uncertainty_k=9.75))
    assert layers["blended_top"] == pytest.approx(3000 + 9.75 / 0.0065, abs=1)


def test_a_supercooled_top_stays_within_the_icing_when_a_lower_layer_is_found():
    layers = run(cloud(Phase.SUPERCOOLED, temperature_k=250, top_m=4600), layering=two_layers(260, 3000))
    assert (layers["liquid_top"], layers["blended_top"]) == (3000, 4600)


def test_a_supercooled_top_keeps_its_icing_amid_cloud_that_may_be_supercooled():
    nearby = {"temperature_k": 276, "temperature_spread_k": 6}
    assert verdict(SUPERCOOLED, layering=two_layers(282, 300), low_cloud=nearby) == (
        3,
        BlendedSource.CLOUD_TOP,
    )


def test_an_upper_layer_that_may_be_liquid_keeps_its_icing():
    assert verdict(SUPERCOOLED, layering=two_layers(279, 300, upper_k=258)) == (3, BlendedSource.CLOUD_TOP)


@pytest.mark.parametrize("properties", [THICK_ICE, THIN_ICE])
def test_a_ceiling_with_supercooled_cloud_nearby_makes_icing_possible(properties):
    layers = run(properties, airports=[airport(4000, elevation_m=600)], low_cloud=COLD_DECK)
    assert (layers["blended_threat"], layers["blended_source"]) == (6, BlendedSource.METAR)
    # The ceiling is above ground: 600 m + 4,000 ft is 1,819 m, and the margin is 610 m.
    assert layers["blended_base"] == pytest.approx(1819 - 610, abs=1)
    assert layers["blended_top"] == 2800


def test_a_ceiling_in_freezing_air_counts_with_no_low_cloud_in_sight():
    assert verdict(THICK_ICE, airports=[airport(5000)]) == (6, BlendedSource.METAR)


@pytest.mark.parametrize(
    ("airports", "low_cloud"),
    [
        pytest.param([airport(None)], COLD_DECK, id="no ceiling"),
        pytest.param([airport(1000)], WARM_DECK, id="warm deck"),
        pytest.param([airport(25_000)], COLD_DECK, id="the ceiling is the cirrus"),
        pytest.param([airport(4000, lat=LAT + 0.5)], COLD_DECK, id="too far"),
        pytest.param([airport(4000, time=IMAGE_TIME - timedelta(hours=2))], COLD_DECK, id="too old"),
        pytest.param(
            [airport(None), airport(4000, lat=LAT + 0.2, station="KBBB")], COLD_DECK, id="nearest wins"
        ),
        pytest.param(
            [airport(None), airport(4000, time=IMAGE_TIME - timedelta(hours=1))],
            COLD_DECK,
            id="timeliest wins",
        ),
    ],
)
def test_other_reports_leave_it_unknown(airports, low_cloud):
    assert verdict(THICK_ICE, airports=airports, low_cloud=low_cloud) == UNKNOWN


def test_freezing_rain_overrules_a_warm_cloud_top():
    in_the_nose = cloud(Phase.WARM_LIQUID, temperature_k=274.5, top_m=2200, base_m=600)
    layers = run(in_the_nose, airports=[airport(2000, freezing=True)], celsius=WARM_NOSE)
    assert (layers["icing_threat"], layers["blended_threat"], layers["blended_source"]) == (
        0,
        6,
        BlendedSource.METAR,
    )
    assert (layers["blended_base"].item(), layers["blended_top"].item()) == pytest.approx((0, 1500), abs=1)


@pytest.mark.parametrize(
    ("temperature_k", "humidity", "top_k", "expected"),
    [
        (265, 95, 261, 1),
        (255.65, 100, 270, 0.5**1.5),
        (270.65, 100, 270, 0.5**0.75),
        (265, 72.5, 270, 0.125),
        (265, 100, 242, 0.4),
        (265, 100, 210, 0.2),
        (274, 100, 270, 0),
        (247, 100, 270, 0),
    ],
)
def test_model_potential(temperature_k, humidity, top_k, expected):
    assert icing_potential(*map(np.array, (temperature_k, humidity, top_k))) == pytest.approx(expected)


def test_a_moist_freezing_layer_in_the_model_makes_icing_possible():
    layers = run(THICK_ICE, humidity=MOIST_FROM_1_TO_3_KM)
    assert (layers["blended_threat"], layers["blended_source"]) == (6, BlendedSource.MODEL)
    assert (layers["blended_base"].item(), layers["blended_top"].item()) == pytest.approx((1000, 3600), abs=1)


def test_the_model_yields_to_what_the_image_shows():
    moist = {"humidity": MOIST_FROM_1_TO_3_KM}
    assert verdict(CLEAR, **moist) == verdict(WARM, **moist) == NO_ICING
    assert verdict(THIN_ICE, layering={"multilayer": 0}, **moist) == NO_ICING
    assert verdict(THIN_ICE, layering={"multilayer": 2}, **moist) == (6, BlendedSource.MODEL)


def test_a_dry_column_under_cloud_colder_than_minus_40_has_no_icing():
    assert verdict(THICK_ICE, humidity=DRY) == (0, BlendedSource.MODEL)


@pytest.mark.parametrize(
    ("properties", "evidence"),
    [
        pytest.param(THICK_ICE, {}, id="no model"),
        pytest.param(THICK_ICE, {"humidity": DRY, "humidity_weight": 0}, id="model without humidity"),
        pytest.param(THICK_ICE, {"humidity": ((0, 55), (30_000, 55))}, id="neither dry nor moist"),
        pytest.param({**THICK_ICE, "base_height_m": 5000}, {"humidity": DRY}, id="cloud reaches down"),
        pytest.param(
            {**THICK_ICE, "quality": Quality.OPTICAL_DEPTH_IS_LOWER_BOUND},
            {"humidity": DRY},
            id="base unknown",
        ),
        pytest.param(THICK_ICE, {"humidity": DRY, "airports": [airport(20_000)]}, id="ceiling reported"),
        pytest.param(THICK_ICE, {"humidity": DRY, "layering": two_layers(NAN, NAN)}, id="second layer seen"),
    ],
)
def test_no_icing_needs_positive_evidence(properties, evidence):
    assert verdict(properties, **evidence) == UNKNOWN


def test_evidence_is_taken_in_order():
    model = {"humidity": MOIST_FROM_1_TO_3_KM}
    reported = {**model, "airports": [airport(4000)], "low_cloud": COLD_DECK}
    retrieved = {**reported, "layering": two_layers(260, 3000)}
    sources = [verdict(THICK_ICE, **evidence)[1] for evidence in (retrieved, reported, model)]
    assert sources == [BlendedSource.TWO_LAYERS, BlendedSource.METAR, BlendedSource.MODEL]
