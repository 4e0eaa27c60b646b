"""The codes of the icing layers (Smith et al. 2011, Tables 3 and 5 to 7), and their order."""

from enum import IntEnum

import numpy as np

from processing.core.arrays import Array, Booleans


class IcingMask(IntEnum):
    NO_ICING = 0
    ICING = 1
    UNKNOWN = 2


class Probability(IntEnum):
    NO_RETRIEVAL = -7
    NO_ICING = 0
    POSSIBLE = 1
    LOW = 2
    MEDIUM = 3
    HIGH = 4


class Intensity(IntEnum):
    NO_RETRIEVAL = -7
    NO_ICING = 0
    UNKNOWN = 1
    LIGHT = 2
    MODERATE_OR_GREATER = 3


class Threat(IntEnum):
    OUTSIDE = -9
    NO_RETRIEVAL = -7
    NO_ICING = 0
    UNKNOWN = 1
    LIGHT_LOW = 2
    LIGHT_MEDIUM = 3
    LIGHT_HIGH = 4
    MODERATE_OR_GREATER = 5
    POSSIBLE = 6


class BlendedSource(IntEnum):
    """The evidence that decided a pixel of the blended threat."""

    CLOUD_TOP = 0
    TWO_LAYERS = 1
    METAR = 2
    MODEL = 3


# From least to most threat. No data ranks above no icing, so the worst of several pixels never hides a gap.
THREAT_ORDER = (
    Threat.NO_ICING,
    Threat.OUTSIDE,
    Threat.NO_RETRIEVAL,
    Threat.UNKNOWN,
    Threat.LIGHT_LOW,
    Threat.LIGHT_MEDIUM,
    Threat.POSSIBLE,
    Threat.LIGHT_HIGH,
    Threat.MODERATE_OR_GREATER,
)
_THREAT_OF_RANK = np.array(THREAT_ORDER, np.int8)
# Negative codes index from the end, where nothing else lies.
_RANK_OF_THREAT = np.zeros(max(Threat) - min(Threat) + 1, np.int8)
_RANK_OF_THREAT[_THREAT_OF_RANK] = np.arange(len(THREAT_ORDER))


def threat_codes(values: Array) -> Array:
    """A threat layer as int8 codes. A missing value is outside the image."""
    return np.where(np.isnan(values), Threat.OUTSIDE.value, values).astype(np.int8)


def threat_rank(codes: Array) -> Array:
    """Each code's place in `THREAT_ORDER`."""
    return np.asarray(_RANK_OF_THREAT[codes.astype(np.int8, copy=False)])


def worst_threat(codes: Array, axis: int) -> Array:
    return np.asarray(_THREAT_OF_RANK[threat_rank(codes).max(axis=axis)])


def is_icing(codes: Array) -> Booleans:
    return np.asarray(codes >= Threat.LIGHT_LOW.value)
