"""What a retrieval returns for each phase, and what is believed of clouds before looking."""

import math
from enum import IntEnum

import numpy as np

from processing.atmosphere.profiles import FREEZING_K
from processing.core.arrays import Floats
from processing.kernels.compiled import bare_kernel
from processing.kernels.lanes import where

LIQUID, FROZEN = 0, 1
HOMOGENEOUS_FREEZING_K = 233.0
# Half of all cloud tops at this temperature are liquid: a logistic fit in the manner of Hu et al. (2010).
EVEN_ODDS_K, ODDS_SCALE_K = 249.0, 5.0
# Log-normal beliefs about effective radius, liquid then ice.
USUAL_RADIUS_UM = (10.0, 26.0)
LOG_RADIUS_SPREAD = (0.45, 0.5)
# Warmer than this at 11 um, drops take the refractive index of warm water.
WARM_INDEX_K = 271.0
# Misfits follow Student's t, so that one band that the model cannot explain does not decide the phase.
MISFIT_FREEDOM, MISFIT_POWER = 8.0, 6
IMPOSSIBLE = -60.0
WINDOW_ERROR_K = 0.7  # the least error of a cloud temperature


class SolutionField(IntEnum):
    """The middle axis of a [phase, field, pixel] array of solutions."""

    LOG_EVIDENCE = 0  # `IMPOSSIBLE` where the phase has no solution
    TEMPERATURE_K = 1
    LOG_DEPTH = 2
    LOG_RADIUS = 3
    EMISSIVITY = 4
    TEMPERATURE_ERROR_K = 5
    LOG_DEPTH_ERROR = 6
    LOG_RADIUS_ERROR = 7
    MISFIT = 8  # chi-square over the bands
    OPAQUE = 9  # the probability that the infrared cannot see through to the ground


def no_solutions(count: int) -> Floats:
    solutions = np.full((2, len(SolutionField), count), np.nan, np.float32)
    solutions[:, SolutionField.LOG_EVIDENCE] = IMPOSSIBLE
    return solutions


@bare_kernel
def phase_belief(phase: int, cloud_k: float) -> float:
    """The probability of a phase, given only the cloud's temperature."""
    liquid = 1 / (1 + math.exp((EVEN_ODDS_K - cloud_k) / ODDS_SCALE_K))
    liquid = where(cloud_k > FREEZING_K, 1.0, where(cloud_k < HOMOGENEOUS_FREEZING_K, 0.0, liquid))
    return liquid if phase == LIQUID else 1 - liquid
