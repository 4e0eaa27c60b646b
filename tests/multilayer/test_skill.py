"""The default method through the whole pipeline, on simulated cloud and on a real scene.

Each limit lies just beyond what these skies score.
"""

import pytest

from tests.multilayer.scoring import california_scores, simulate, simulated_scores, surprise_scores


@pytest.fixture(scope="module")
def simulations():
    return simulate(count=12, first_seed=0)


def test_simulated_cirrus_over_water(simulations):
    scores = simulated_scores(simulations)
    assert scores["detected"] >= 0.85
    assert scores["depth error"] < 0.07
    assert scores["kelvin error"] < 1.6
    assert scores["single flagged"] < 0.025
    assert scores["icing"] >= 0.9
    assert scores["icing if detected"] == 1


def test_with_no_deck_in_view_a_supercooled_layer_is_icing_or_unknown(simulations):
    scores = simulated_scores(simulations, open_deck=False)
    assert scores["detected"] >= 0.87
    assert scores["depth error"] < 0.09
    assert scores["no icing"] < 0.03


def test_supercooled_cloud_over_a_warm_deck_is_not_taken_for_cirrus():
    assert surprise_scores(6, under_cirrus=False)["blended_threat"] == 0


def test_the_blend_keeps_supercooled_cloud_under_cirrus_that_the_published_threat_clears():
    no_icing = surprise_scores(8, under_cirrus=True)
    assert no_icing["icing_threat"] > 0, "these skies no longer mislead the one-layer retrieval"
    assert no_icing["blended_threat"] == 0


def test_cirrus_over_stratocumulus_off_california(shared):
    scores = california_scores(shared)
    assert scores["cirrus over warm"] >= 0.65
    assert scores["stratocumulus single"] >= 0.99
    assert scores["unknown resolved"] >= 0.45
    assert scores["Nevada's icing kept"] == 1
