"""The default: any method that the bands allow may propose a pixel, and the two-layer retrieval decides.

The published tests each miss much and each raise false alarms. Their union misses less, and a proposal
stands only if thin ice over a substantial liquid layer really explains the pixel. The limits are ours.
"""

import numpy as np

from processing.arrays import Booleans
from processing.bands import Role
from processing.clouds.multilayer import cbm, com, vbm
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.retrieval import TwoLayers
from processing.pixels import Pixels

# Thinner ice changes the thermal bands by no more than errors in humidity do; thicker ice hides all below.
UPPER_DEPTH_RANGE = (0.3, 4.5)
WARMEST_UPPER_K = 253.0
LEAST_SEPARATION_M = 2000.0
# A smaller excess of brightness can come from the ground, or from the shape of the crystals.
LEAST_LOWER_DEPTH = 3.0
MOST_THERMAL_COST = 16.0
LEAST_LIQUID_SCORE = 0.5


def has_bands(pixels: Pixels) -> Booleans:
    """Whether any of the imager's methods can be applied."""
    needed = [pixels.band(role) for role in (Role.BT_12, Role.BT_13_3, Role.REFL_1_38)]
    return np.asarray(np.isfinite(needed).any(axis=0))


def propose(evidence: Evidence) -> Booleans:
    possible = evidence.is_sunlit_cloud & (evidence.clouds.optical_depth > LEAST_LOWER_DEPTH)
    proposed = possible & (vbm.detect(evidence) | cbm.detect(evidence))
    return proposed | com.detect(evidence, among=possible & ~proposed)


def confirm(layers: TwoLayers) -> Booleans:
    return np.asarray(
        (layers.upper_optical_depth > UPPER_DEPTH_RANGE[0])
        & (layers.upper_optical_depth < UPPER_DEPTH_RANGE[1])
        & (layers.upper_temperature_k < WARMEST_UPPER_K)
        & (layers.upper_height_m - layers.lower_height_m > LEAST_SEPARATION_M)
        & (layers.lower_optical_depth > LEAST_LOWER_DEPTH)
        & (layers.thermal_cost < MOST_THERMAL_COST)
        & ~(layers.liquid_score < LEAST_LIQUID_SCORE)
    )
