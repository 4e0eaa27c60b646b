"""How evidence fades with distance and age."""

import numpy as np
from numpy.typing import ArrayLike

from processing.core.arrays import Floats


def ramp(value: ArrayLike, zero_at: float, one_at: float) -> Floats:
    """A straight line between 0 and 1, level beyond its ends. It may rise or fall."""
    share = np.asarray(np.subtract(value, zero_at) * (1 / (one_at - zero_at)), np.float32)
    return share.clip(0, 1, out=share)


def fade(value: ArrayLike, zero_at: float, one_at: float) -> Floats:
    """The same with no corners (a cubic Hermite step)."""
    share = ramp(value, zero_at, one_at)
    return np.asarray(share * share * (3 - 2 * share))


def layer_shape(
    altitude_ft: Floats,
    base_ft: Floats | float,
    top_ft: Floats | float,
    below_ft: Floats | float,
    above_ft: Floats | float,
) -> Floats:
    """1 within a layer, falling quickly and then slowly to 0 at the given distances below and above it."""
    beyond = np.maximum((altitude_ft - top_ft) / above_ft, (base_ft - altitude_ft) / below_ft)
    near = np.clip(1 - beyond, 0, 1)
    return np.asarray(near * near * near, np.float32)
