"""Which of NOAA's analyses or forecast steps count at a time, and for how much."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.raster.cube_reader import Cube


@dataclass(frozen=True, eq=False)
class GuidanceInput:
    """One stored time. Of two with the same cycle and valid time, the later in a list counts."""

    name: str  # never used for other content
    grid: Grid
    cycle_s: float
    valid_s: float
    known_at_s: float
    open: Callable[[], Cube]


@dataclass(frozen=True)
class Persistence:
    """How long a field serves with no neighbour: in full until one age, not at all by another."""

    after_s: tuple[float, float]
    before_s: tuple[float, float]
    # Times further apart are not interpolated. No field may reach further alone, or it would blur the next.
    longest_gap_s: float


def fade(distance: Floats, full_until: float, gone_by: float) -> Floats:
    """From 1 to 0 along the smoothstep curve, which has no corner at either end."""
    share = np.clip((gone_by - distance) / (gone_by - full_until), 0, 1).astype(np.float32, copy=False)
    return np.asarray(share * share * (3 - 2 * share))


def input_weights(
    persistence: Persistence, inputs: Sequence[GuidanceInput], time_s: Floats, known_at_s: Floats
) -> dict[GuidanceInput, Floats]:
    """The weight at each place of every input that has any. They are of one grid, and sum to 1 or less."""
    arrivals_s = np.unique([item.known_at_s for item in inputs])
    arrived = np.searchsorted(arrivals_s, known_at_s, side="right")
    by_cycle = sorted(inputs, key=lambda item: item.cycle_s)
    weights: dict[GuidanceInput, Floats] = {}
    for count in np.unique(arrived[arrived > 0]):
        places = np.flatnonzero(arrived == count)
        newest = {item.valid_s: item for item in by_cycle if item.known_at_s <= arrivals_s[count - 1]}
        valid_s = sorted(newest)
        for step, weight in _step_weights(np.array(valid_s), persistence, time_s[places]):
            item = newest[valid_s[step]]
            if item not in weights:
                weights[item] = np.zeros(len(time_s), np.float32)
            weights[item][places] = weight
    return weights


def _step_weights(valid_s: Floats, persistence: Persistence, time_s: Floats) -> Iterator[tuple[int, Floats]]:
    following = np.searchsorted(valid_s, time_s, side="right")
    padded_s = np.r_[-np.inf, valid_s, np.inf]
    since_s, until_s = time_s - padded_s[following], padded_s[following + 1] - time_s
    gap_s = np.diff(padded_s)[following]
    is_between = gap_s <= persistence.longest_gap_s
    share = np.divide(since_s, gap_s, out=np.zeros(len(time_s)), where=is_between)
    later = np.where(is_between, share, fade(until_s, *persistence.before_s))
    earlier = np.where(is_between, 1 - share, np.minimum(fade(since_s, *persistence.after_s), 1 - later))
    for step in np.union1d(following[earlier > 0] - 1, following[later > 0]):
        yield step, np.where(following == step, later, np.where(following == step + 1, earlier, 0))
