"""Which times of one model serve each place, and how much."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from processing.core.arrays import Array, Floats
from processing.nwp.fields import MAX_TIME_OFFSET_S
from processing.raster.cube_reader import Cube

# A step counts in full this far from its time, and fades to nothing at `MAX_TIME_OFFSET_S`.
FULL_REACH_S = 3 * 3600.0
# The last step of a forecast fades in this time instead.
FORECAST_END_S = 3600.0
# Steps no further apart are interpolated, with at least this weight.
MAX_GAP_S, MIN_WEIGHT_BETWEEN = 2 * MAX_TIME_OFFSET_S, 0.6


@dataclass(frozen=True)
class ModelStep:
    """One valid time of one cycle. Times are seconds since 1970."""

    key: str  # names its content
    series: str  # one model on one grid
    valid_s: float
    cycle_s: float
    known_s: float
    # When an earlier step of its cycle was first known, which made this one part of a forecast.
    follows_s: float
    open: Callable[[], Cube] = field(compare=False)


def step_shares(steps: Sequence[ModelStep], time_s: Floats, known_at_s: Floats) -> dict[ModelStep, Floats]:
    """The weights [place] of the steps of one series that count anywhere. They add up to 1 or less."""
    known_s = np.unique([(step.known_s, step.follows_s) for step in steps])
    known_s = known_s[np.isfinite(known_s)]
    epoch = np.searchsorted(known_s, known_at_s, side="right")
    shares: dict[ModelStep, Floats] = {}
    for number in np.unique(epoch[epoch > 0]):
        places, until_s = np.flatnonzero(epoch == number), known_s[number - 1]
        known = sorted((step for step in steps if step.known_s <= until_s), key=_newness)
        line = sorted({step.valid_s: step for step in known}.values(), key=lambda step: step.valid_s)
        for index, weight in _on_either_side(line, time_s[places], until_s) if line else ():
            for position in np.unique(index[weight > 0]):
                share = shares.setdefault(line[position], np.zeros(len(time_s), np.float32))
                chosen = (index == position) & (weight > 0)
                share[places[chosen]] += weight[chosen]
    return shares


def _newness(step: ModelStep) -> tuple[float, float]:
    return step.cycle_s, step.known_s


def _on_either_side(line: list[ModelStep], time_s: Floats, until_s: float) -> list[tuple[Array, Floats]]:
    """For the step before each time and the step after it: its index, and its weight."""
    far_s = 10 * MAX_GAP_S
    valid_s = np.array([step.valid_s for step in line])
    before = np.searchsorted(valid_s, time_s, side="right") - 1
    since_s = np.where(before >= 0, time_s - valid_s[before], far_s)
    to_go_s = np.where(before + 1 < len(line), valid_s.take(before + 1, mode="clip") - time_s, far_s)
    ends_forecast = np.array([step.follows_s <= until_s for step in line])[before]
    alone = np.where(ends_forecast, np.clip(1 - since_s / FORECAST_END_S, 0, 1), _reach(since_s))
    gap_s = since_s + to_go_s
    per_s = np.maximum(_reach(np.minimum(since_s, to_go_s)), MIN_WEIGHT_BETWEEN) / gap_s
    return [
        (before, np.where(gap_s <= MAX_GAP_S, per_s * to_go_s, alone)),
        (before + 1, np.where(gap_s <= MAX_GAP_S, per_s * since_s, _reach(to_go_s))),
    ]


def _reach(offset_s: Floats) -> Floats:
    return np.asarray(np.clip((MAX_TIME_OFFSET_S - offset_s) / (MAX_TIME_OFFSET_S - FULL_REACH_S), 0, 1))
