"""The order in which grids speak. After a change of region a model has two cuts, and one is not renewed."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import reduce
from itertools import groupby
from typing import Any, Protocol, TypeVar

import numpy as np

from processing.core.arrays import Booleans, Floats


class _Input(Protocol):
    @property
    def cycle_s(self) -> float: ...


Series = TypeVar("Series")
Input = TypeVar("Input", bound=_Input)

_EVERYWHERE = np.ones(1, bool)


def in_turn(
    series: Iterable[Series],
    rank: Callable[[Series], Any],
    weights_of: Callable[[Series], Mapping[Input, Floats]],
) -> Iterator[tuple[Series, Booleans]]:
    """Each series, with the places [place] or [1] at which it speaks next. All must have weights.

    Among those of one rank, the newest cycle speaks first. Only inputs with weight at a place count there,
    so one that came after that place's `known_at_s` changes nothing.
    """
    for _, group in groupby(sorted(series, key=rank), rank):
        equals = list(group)
        if len(equals) == 1:
            yield equals[0], _EVERYWHERE
            continue
        cycles_s = np.stack([_newest_cycle_s(weights_of(one)) for one in equals])
        for turn in np.argsort(-cycles_s, axis=0, kind="stable"):
            for number in np.unique(turn):
                yield equals[number], turn == number


def _newest_cycle_s(weights: Mapping[Input, Floats]) -> Floats:
    cycles_s = (np.where(weight > 0, item.cycle_s, -np.inf) for item, weight in weights.items())
    return np.asarray(reduce(np.maximum, cycles_s))
