"""Intervals from resampling whole days, since the reports of one day share their weather."""

import numpy as np
from scipy.special import stdtrit

from processing.core.arrays import Floats, Integers
from processing.verification.scores import CONFIDENCE, Score

DAY_S = 86_400
RESAMPLES = 500
MIN_DAYS_FOR_INTERVAL = 3
# A longer period is resampled in runs of neighbouring days, which bounds the work.
MAX_BLOCKS = 60
# A score that so many resamples cannot give, for lack of reports of one kind, has no interval.
MAX_UNDEFINED_SHARE = 0.1


class ResampledDays:
    """The same resamples serve every source, so that differences between sources are paired."""

    def __init__(self, time_s: Floats) -> None:
        days, day = np.unique(time_s // DAY_S, return_inverse=True)
        self.days, self.blocks = len(days), max(min(len(days), MAX_BLOCKS), 1)
        self.block: Integers = day * self.blocks // max(self.days, 1)
        drawn = np.random.default_rng(0).integers(self.blocks, size=(RESAMPLES, self.blocks))
        drawn += np.arange(RESAMPLES)[:, None] * self.blocks
        times = np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape)
        # [resample, block]: how often each block counts. The first row is the sample itself.
        self.weights: Floats = np.vstack([np.ones(self.blocks), times])
        sizes = np.bincount(self.block).astype(float)
        # Kish's effective number: a few busy days among quiet ones count as few.
        self._effective = max(sizes.sum() ** 2 / max((sizes**2).sum(), 1), 2)

    def totals(self, values: Floats) -> Floats:
        """[resample]: the sum of a value of each report."""
        return self.weights @ np.bincount(self.block, values, self.blocks)

    def score(
        self,
        values: Floats,
        count: int,
        bounds: tuple[float, float] = (0, 1),
        confidence: float = CONFIDENCE,
    ) -> Score:
        """From a score of each resample. Student's t widens the interval, as percentiles are too narrow."""
        value, others = float(values[0]), values[1:][np.isfinite(values[1:])]
        if not np.isfinite(value):
            return Score(count=count)
        if self.days < MIN_DAYS_FOR_INTERVAL or len(others) < (1 - MAX_UNDEFINED_SHARE) * RESAMPLES:
            return Score(value, count=count)
        freedom = self._effective - 1
        error = others.std() * np.sqrt(self._effective / freedom)
        reach = float(stdtrit(freedom, (1 + confidence) / 2) * error)
        return Score(value, max(value - reach, bounds[0]), min(value + reach, bounds[1]), count)


def ratio(above: Floats, below: Floats) -> Floats:
    """NaN where there is nothing to divide by."""
    return np.asarray(np.divide(above, below, out=np.full(np.shape(above), np.nan), where=below > 0))
