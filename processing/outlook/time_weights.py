"""Every tile of a view asks a source about the same time, so its weights for that time are kept."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np

from processing.core.arrays import Floats

Input = TypeVar("Input", bound=Hashable)
Weigh = Callable[[Sequence[Input], Floats, Floats], Mapping[Input, Floats]]
"""From inputs, `time_s` and `known_at_s`, the weight at each place of those that count."""

_KEPT = 32


def remembering(weigh: Weigh[Input]) -> Weigh[Input]:
    @lru_cache(_KEPT)
    def at_one_time(inputs: tuple[Input, ...], time_s: float, known_at_s: float) -> Mapping[Input, Floats]:
        return weigh(inputs, np.array([time_s]), np.array([known_at_s]))

    def weights(inputs: Sequence[Input], time_s: Floats, known_at_s: Floats) -> Mapping[Input, Floats]:
        if len(time_s) > 1:
            return weigh(inputs, time_s, known_at_s)
        return at_one_time(tuple(inputs), time_s.item(), known_at_s.item())

    return weights
