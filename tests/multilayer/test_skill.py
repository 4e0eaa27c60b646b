"""The default method through the whole pipeline, on simulated cloud and on a real scene."""

import pytest

from tests.multilayer.scoring import california_scores, simulate, simulated_scores, surprise_scores


@pytest.fixture(scope="module")
def simulations():
    return simulate(count=12, first_seed=0)


def test_simulated_cirrus_over_water(simulations):
    scores = simulated_scores(simulations)
    assert scores["detected"] >= 0.8
    assert scores["depth error"] < 0.3
    assert scores["single flagged"] < 0.05
    assert scores["icing if detected"] == 1


def test_with_no_deck_in_view_a_supercooled_layer_is_icing_or_unknown(simulations):
    scores = simulated_scores(simulations, open_deck=False)
    assert scores["detected"] >= 0.8
    assert scores["depth error"] < 0.3
    assert scores["no icing"] < 0.1


def test_supercooled_cloud_over_a_warm_deck_is_not_taken_for_cirrus():
    assert surprise_scores(6, under_cirrus=False)["blended_threat"] == 0


def test_a_warm_deck_in_view_seldom_clears_supercooled_cloud_under_cirrus():
    no_icing = surprise_scores(8, under_cirrus=True)
    assert no_icing["blended_threat"] <= no_icing["icing_threat"]


def test_cirrus_over_stratocumulus_off_california(shared):
    scores = california_scores(shared)
    assert scores["cirrus over warm"] >= 0.5
    assert scores["stratocumulus single"] >= 0.9
    assert scores["unknown resolved"] >= 0.3
    assert scores["Nevada's icing kept"] == 1
