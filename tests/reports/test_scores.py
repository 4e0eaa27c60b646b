from dataclasses import astuple

import pytest
from scipy.stats import binomtest

from processing.observations.reports.types import IcingClass
from processing.verification.scores import DetectionTable, Tally, proportion, true_skill_score
from processing.verification.water_path import best_threshold, clearly_splits, frequency_bins

LIGHT, MODERATE = IcingClass.LIGHT, IcingClass.MODERATE_OR_GREATER


def test_table_9_of_the_icing_paper():
    scores = DetectionTable(yy=3703, yn=328, ny=273, nn=151).scores(unknown_as_miss=False)
    assert {name: round(score.value, 3) for name, score in scores.items()} == {
        "pody": 0.931, "podn": 0.315, "pofa": 0.081, "ss": 0.863, "tss": 0.247,
    }  # fmt: skip


@pytest.mark.parametrize(("successes", "count"), [(0, 5), (5, 5), (3, 10), (3703, 3976)])
def test_intervals_are_wilson_s(successes, count):
    expected = binomtest(successes, count).proportion_ci(method="wilson")
    assert astuple(proportion(successes, count))[1:3] == pytest.approx(tuple(expected))


def test_the_tss_interval_covers_the_truth_95_times_in_100():
    from scipy.stats import binom

    coverage = sum(
        binom.pmf(hits, 60, 0.8) * binom.pmf(negatives, 25, 0.45)
        for hits in range(61)
        for negatives in range(26)
        if (tss := true_skill_score(proportion(hits, 60), proportion(negatives, 25))).low <= 0.25 <= tss.high
    )
    assert coverage == pytest.approx(0.95, abs=0.015)


def test_unknown_is_left_out_or_counted_as_a_miss():
    table = DetectionTable(yy=6, yn=1, ny=2, nn=3, unknown_yes=4, unknown_no=2)
    for as_miss, expected in ((False, [6 / 8, 3 / 4, 1 / 7]), (True, [6 / 12, 3 / 6, 1 / 7])):
        assert [table.scores(as_miss)[name].value for name in ("pody", "podn", "pofa")] == expected


def test_an_empty_table_gives_null():
    empty = Tally().as_json()
    scores = [empty["podl"], empty["podm"], empty["unknown_share"], *empty["without_unknown"].values()]
    assert scores == [{"value": None, "low": None, "high": None, "count": 0}] * 8


def test_intensity_is_scored_only_where_both_sides_graded_it():
    tally = Tally()
    tally.add(True, LIGHT, "icing", LIGHT, 3)
    tally.add(True, LIGHT, "icing", MODERATE)
    tally.add(True, MODERATE, "icing", None, 9)
    tally.add(True, MODERATE, "no_icing", None, 9)
    assert (tally.as_json()["podl"]["value"], tally.as_json()["podm"]["value"]) == (0.75, None)


def test_the_best_threshold_weighs_both_classes_alike():
    counts = {(10, LIGHT): 80, (30, LIGHT): 20, (25, MODERATE): 6, (60, MODERATE): 4}
    assert astuple(best_threshold(counts)) == (100, 0.8, 1.0, 110)
    assert best_threshold({(10, LIGHT): 5}) is None


def test_frequency_bins():
    bins = frequency_bins({(0, LIGHT): 1, (10, LIGHT): 2, (11, LIGHT): 4, (900, LIGHT): 8})
    assert [(each["min_g_m2"], each["light"]) for each in bins if each["light"]] == [
        (0, 3),
        (100, 4),
        (1200, 8),
    ]


@pytest.mark.parametrize(
    ("moderate_step", "count", "splits"), [(30, 50, True), (30, 1, False), (10, 50, False)]
)
def test_a_threshold_must_beat_a_guess_to_split(moderate_step, count, splits):
    counts = {(10, IcingClass.LIGHT): count, (moderate_step, IcingClass.MODERATE_OR_GREATER): count}
    assert clearly_splits(best_threshold(counts), counts) == splits
