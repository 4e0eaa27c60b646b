"""The four tests of the GHCC cloud mask (Haines et al. 2004), on the difference image 11 - 3.9 um.

The paper prints no thresholds. Those for land are recalled from the method's literature and are
unverified. For ocean and glint it says only that they find less cloud, mainly in the negative test: ours do.
"""

from dataclasses import dataclass, replace

import numpy as np

from processing.core.arrays import Booleans, Floats, Integers
from processing.kernels.compiled import kernel

NEIGHBOUR_KM = 4.0  # the spacing that the edge and fill-in thresholds are meant for
GLINT_ANGLE_DEG = 30.0


@dataclass(frozen=True)
class Thresholds:
    edge_variance_k2: float = 27.2
    after_cloud_k: float = 0.0
    after_clear_k: float = 3.0  # a fall of this much, or a rise of two thirds of it
    positive_k: float = 2.5
    negative_k: float = 4.0
    window_k: float = 18.5


# The sets of thresholds. Water takes the land's at night, as in the paper.
LAND, DAY_OCEAN, GLINT = range(3)
THRESHOLDS = (
    Thresholds(),
    Thresholds(negative_k=6.0),
    replace(Thresholds(), after_clear_k=6.0, negative_k=25.0),
)


def spatial_tests(difference_k: Floats, regime: Integers, is_water: Booleans, lag: int) -> Booleans:
    """The edge test and the fill-in test, along each row, comparing each pixel with the one `lag` before.

    A coast is an edge in the difference image too, so pixels on opposite sides of one are not compared.
    """
    limits = (_by_regime(name) for name in ("edge_variance_k2", "after_cloud_k", "after_clear_k"))
    return _scan_rows(difference_k, regime, is_water, lag, *limits)


def minimum_difference_test(
    difference_k: Floats, least_positive_k: Floats, least_negative_k: Floats, regime: Integers
) -> Booleans:
    """Cloud where the difference lies well outside the values nearest zero that the place has shown."""
    too_positive = difference_k - least_positive_k > _by_regime("positive_k")[regime]
    too_negative = difference_k - least_negative_k < -_by_regime("negative_k")[regime]
    return np.asarray(too_positive | too_negative)


def infrared_test(window_k: Floats, warmest_k: Floats, regime: Integers) -> Booleans:
    """Cloud where 11 um is much colder than the warmest that the place has been."""
    return np.asarray(warmest_k - window_k >= _by_regime("window_k")[regime])


def _by_regime(name: str) -> Floats:
    return np.array([getattr(thresholds, name) for thresholds in THRESHOLDS], np.float32)


@kernel
def _scan_rows(
    difference_k: Floats,
    regimes: Integers,
    is_water: Booleans,
    lag: int,
    edge_variance_k2: Floats,
    after_cloud_k: Floats,
    after_clear_k: Floats,
) -> Booleans:
    cloudy = np.zeros(difference_k.shape, np.bool_)
    for row in range(difference_k.shape[0]):
        for column in range(lag, difference_k.shape[1]):
            before, regime = column - lag, regimes[row, column]
            if is_water[row, column] != is_water[row, before]:
                continue
            change_k = difference_k[row, column] - difference_k[row, before]
            if change_k * change_k / 2 > edge_variance_k2[regime]:  # the sample variance of two values
                cloudy[row, column] = True
            elif cloudy[row, before]:
                cloudy[row, column] = change_k < after_cloud_k[regime]
            else:
                cloudy[row, column] = (
                    change_k < -after_clear_k[regime] or change_k > after_clear_k[regime] * 2 / 3
                )
    return cloudy
