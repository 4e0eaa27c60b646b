"""Which model speaks for each place and time, and how much each of its times counts."""

from collections.abc import Sequence

import numpy as np

from processing.core.arrays import Floats
from processing.nwp.fields import MAX_TIME_OFFSET_S

# Weather moves about this far in an hour, so that a fine but stale model can lose to a coarse fresh one.
DRIFT_KM_PER_HOUR = 10.0


def time_weights(valid_s: Sequence[float], time_s: Floats) -> Floats:
    """[valid time, place] weights for rising valid times: linear between the two around each place's time.

    A valid time more than `MAX_TIME_OFFSET_S` away never counts; with none near enough, all weights are 0.
    """
    valid = np.asarray(valid_s, np.float64)
    weights = np.zeros((len(valid), len(time_s)))
    after = np.searchsorted(valid, time_s)
    places = np.arange(len(time_s))
    for index in (after - 1, after):
        offset_s = np.abs(valid[np.clip(index, 0, len(valid) - 1)] - time_s)
        near = (index >= 0) & (index < len(valid)) & (offset_s <= MAX_TIME_OFFSET_S)
        if index is not after:
            near &= ~np.isin(time_s, valid)  # a time that is valid itself needs no other
        # Between two points, inverse distance is linear interpolation.
        weights[index[near], places[near]] = 1 / np.maximum(offset_s[near], 1e-9)
    total = weights.sum(axis=0)
    return np.asarray(np.divide(weights, total, out=weights, where=total > 0))


def blur_km(spacing_km: float, valid_s: Sequence[float], time_s: Floats) -> float:
    """How vague a model is at these times: its grid spacing plus the drift since its fields. Less is better.

    Interpolation between two times follows the drift, so it leaves only a quarter of it.
    """
    weights = time_weights(valid_s, time_s)
    covered = weights.any(axis=0)
    if not covered.any():
        return np.inf
    hours = np.abs(np.subtract.outer(valid_s, time_s[covered])) / 3600
    between = (weights[:, covered] > 0).sum(axis=0) > 1
    drift_hours = (weights[:, covered] * hours).sum(axis=0) * np.where(between, 0.25, 1.0)
    return spacing_km + DRIFT_KM_PER_HOUR * float(drift_hours.mean())
