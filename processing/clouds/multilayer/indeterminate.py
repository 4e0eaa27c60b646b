"""Ice cloud too thick to tell what lies under it (Minnis et al. 2005, tests 3.3.III)."""

import numpy as np

from processing.clouds.multilayer.evidence import Evidence
from processing.core.arrays import Booleans
from processing.core.bands import Role

MIN_OPTICAL_DEPTH = 20.0
# A band this close to 11 um sees the same opaque top. One band stands for the paper's 3.7 and 4.0 um.
SAME_TOP_WITHIN_K = {
    Role.BT_12: 0.5,
    Role.BT_3_9: 3.0,
    Role.BT_6_9: 3.0,
    Role.BT_8_5: 0.5,
    Role.BT_13_3: 3.0,
}


def is_too_thick(evidence: Evidence) -> Booleans:
    too_thick = evidence.is_ice & (evidence.clouds.optical_depth > MIN_OPTICAL_DEPTH)
    index, band = np.flatnonzero(too_thick), evidence.pixels.band
    window_k = band(Role.BT_11)[index]
    same_top = [np.abs(window_k - band(role)[index]) < limit_k for role, limit_k in SAME_TOP_WITHIN_K.items()]
    too_thick[index] = np.any(same_top, axis=0)
    return np.asarray(too_thick)
