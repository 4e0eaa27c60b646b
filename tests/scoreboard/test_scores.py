"""The arithmetic, against scikit-learn and against simulations whose truth is known."""

import numpy as np
import pytest
from scipy.stats import norm
from sklearn import calibration, metrics

from processing.verification.chances import ChanceScores
from processing.verification.resampling import DAY_S, ResampledDays
from processing.verification.rivals import Cases, SideBySide

NO_ANSWER = 1001


def clustered(random, days=30, skill=1.0):
    """A day's reports share its share of ice, its bias and its skill, and some days are much busier."""
    day = np.repeat(np.arange(days), random.integers(5, 60, days))
    share, bias, gap = random.beta(4, 3, days), random.normal(0, 0.5, days), random.normal(skill, 0.4, days)
    observed = random.random(len(day)) < share[day]
    signal = random.normal(bias[day] + gap[day] * observed)
    return day * float(DAY_S), observed, np.rint(1000 * norm.cdf(signal - 0.5)).astype(int)


def scored(time_s, observed, chance):
    return ChanceScores(chance, observed, ResampledDays(time_s))


def side_by_side(time_s, observed, **chances):
    air = {name: chance[:, None] for name, chance in chances.items()}
    return SideBySide(Cases(time_s, observed, chances, air), list(chances))


@pytest.mark.parametrize(("days", "step"), [(1, 1), (30, 1), (30, 250), (200, 1)])
def test_scores_equal_scikit_learns(days, step):
    time_s, observed, chance = clustered(np.random.default_rng(days), days)
    chance = chance // step * step
    scores, share = scored(time_s, observed, chance), chance / 1000
    brier = metrics.brier_score_loss(observed, share)
    assert {name: score.value for name, score in scores.summary(400).items()} == pytest.approx(
        {
            "auc": metrics.roc_auc_score(observed, share),
            "brier": brier,
            "brier_skill": metrics.d2_brier_score(observed, share),
            "pody": metrics.recall_score(observed, share >= 0.4),
            "podn": metrics.recall_score(observed, share >= 0.4, pos_label=False),
            "tss": metrics.balanced_accuracy_score(observed, share >= 0.4, adjusted=True),
        }
    )
    shares, means = calibration.calibration_curve(observed, share, n_bins=10)
    assert [each["observed"]["value"] for each in scores.reliability()] == pytest.approx(shares)
    assert [each["chance"] for each in scores.reliability()] == pytest.approx(means)
    for point in scores.curve(np.arange(1000))[::7]:
        warns = share >= point["threshold"]
        assert point["pody"] == pytest.approx(metrics.recall_score(observed, warns))
        assert point["pofd"] == pytest.approx(warns[~observed].mean())
        assert point["volume"] == pytest.approx(max(1 - point["threshold"], 0))


def test_intervals_cover_the_truth_on_clustered_days_and_shuffled_reports_have_no_skill():
    random = np.random.default_rng(1)
    _, observed, chance = clustered(random, 30_000)
    truth = {
        "auc": metrics.roc_auc_score(observed, chance),
        "brier": np.mean((chance / 1000 - observed) ** 2),
        "pody": np.mean(chance[observed] >= 400),
    }
    covered = []
    for _ in range(300):
        time_s, observed, chance = clustered(random)
        summary = scored(time_s, observed, chance).summary(400)
        shuffled = scored(time_s, random.permutation(observed), chance).summary(400)["auc"]
        covered.append([summary[name].low <= value <= summary[name].high for name, value in truth.items()])
        covered[-1].append(shuffled.low <= 0.5 <= shuffled.high)
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.03)


def test_sources_are_compared_only_where_both_answered():
    time_s, observed, chance = clustered(np.random.default_rng(2))
    # The rival gives the same chances, but only where they are right.
    is_easy = (chance >= 500) == observed
    duel = side_by_side(time_s, observed, outlook=chance, cip=np.where(is_easy, chance, NO_ANSWER)).duel()
    assert (duel["reports"], duel["auc_difference"]["value"], duel["winner"]) == (is_easy.sum(), 0, None)


@pytest.mark.parametrize(("days", "winner"), [(30, "outlook"), (6, None), (1, None)])
def test_few_days_name_no_winner_however_wide_the_gap(days, winner):
    time_s, observed, chance = clustered(np.random.default_rng(3), days, skill=3)
    duel = side_by_side(time_s, observed, outlook=chance, cip=1000 - chance).duel()
    assert (duel["enough"], duel["winner"]) == (bool(winner), winner)
    assert (duel["auc"]["low"] is None) == (days == 1)


def test_reports_of_one_kind_have_no_area():
    time_s, observed, chance = clustered(np.random.default_rng(4))
    table = side_by_side(time_s, observed | True, outlook=chance, cip=chance).table(100, with_curves=True)
    assert (table["enough"], table["scores"][0]["auc"]["value"]) == (False, None)
