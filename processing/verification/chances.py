"""Scores of a chance against reports of yes or no. Chances are whole thousandths, so nothing is binned."""

from dataclasses import asdict
from functools import cached_property
from typing import Any

import numpy as np

from processing.core.arrays import Booleans, Floats, Integers
from processing.verification.resampling import ResampledDays, ratio
from processing.verification.scores import Score

CERTAIN = 1000
RELIABILITY_BINS = 10
# The thresholds at which the curves are drawn, from warning nowhere to warning everywhere.
CURVE_THRESHOLDS = np.r_[CERTAIN + 1, CERTAIN:99:-25, 90:9:-10, 5, 1, 0]


class ChanceScores:
    """One source on some reports. Each score is an array over the resamples, the sample itself first."""

    def __init__(self, chance: Integers, observed: Booleans, days: ResampledDays) -> None:
        self._days, self._observed, self._chance = days, observed, chance
        self.count, self.yes_count = len(chance), int(observed.sum())
        self._yes, self._no = days.totals(observed.astype(float)), days.totals((~observed).astype(float))

    @cached_property
    def auc(self) -> Floats:
        """The area under the ROC curve: how often a yes had a higher chance than a no. Ties count half."""
        days, is_used = self._days, np.bincount(self._chance, minlength=1) > 0
        rank, ranks = (np.cumsum(is_used) - 1)[self._chance], int(is_used.sum())
        cell = (self._observed * days.blocks + days.block) * ranks + rank
        no, yes = np.bincount(cell, minlength=2 * days.blocks * ranks).reshape(2, days.blocks, ranks)
        # [block of the yes, block of the no], so that a resample only weighs these.
        wins = yes.astype(float) @ (no.cumsum(axis=1) - no / 2).T
        return ratio(((days.weights @ wins) * days.weights).sum(axis=1), self._yes * self._no)

    @cached_property
    def brier(self) -> Floats:
        """The mean squared error of the chance."""
        errors = (self._chance / CERTAIN - self._observed) ** 2
        return ratio(self._days.totals(errors), self._yes + self._no)

    @property
    def brier_skill(self) -> Floats:
        """Against always giving the share of yes among these same reports."""
        return 1 - ratio(self.brier, ratio(self._yes * self._no, (self._yes + self._no) ** 2))

    def summary(self, threshold: int) -> dict[str, Score]:
        """A chance of `threshold` or more is a warning."""
        days, warns = self._days, self._chance >= threshold
        pody = ratio(days.totals((warns & self._observed).astype(float)), self._yes)
        podn = ratio(days.totals((~warns & ~self._observed).astype(float)), self._no)
        return {
            "auc": days.score(self.auc, self.count),
            "brier": days.score(self.brier, self.count),
            "brier_skill": days.score(self.brier_skill, self.count, (-np.inf, 1)),
            "pody": days.score(pody, self.yes_count),
            "podn": days.score(podn, self.count - self.yes_count),
            "tss": days.score(pody + podn - 1, self.count, (-1, 1)),
        }

    def reliability(self) -> list[dict[str, Any]]:
        """For each tenth of the scale that was used: the mean chance, and how often the answer was yes."""
        tenth = np.maximum(self._chance.astype(int) - 1, 0) * RELIABILITY_BINS // CERTAIN
        bins = []
        for number in np.unique(tenth):
            within = tenth == number
            yes, count = (self._days.totals(each.astype(float)) for each in (within & self._observed, within))
            observed = self._days.score(ratio(yes, count), int(count[0]))
            bins.append({"chance": self._chance[within].mean() / CERTAIN, "observed": asdict(observed)})
        return bins

    def curve(self, air: Integers) -> list[dict[str, float | None]]:
        """Detection against false alarms, and against the share of the samples of `air` that is warned."""
        columns = {
            "threshold": (CURVE_THRESHOLDS / CERTAIN).tolist(),
            "pody": _shares_warned(self._chance[self._observed]),
            "pofd": _shares_warned(self._chance[~self._observed]),
            "volume": _shares_warned(air),
        }
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _shares_warned(chance: Integers) -> list[float | None]:
    if not len(chance):
        return [None] * len(CURVE_THRESHOLDS)
    at_least = np.bincount(chance, minlength=CERTAIN + 2)[::-1].cumsum()[::-1]
    return list((at_least[CURVE_THRESHOLDS] / len(chance)).tolist())
