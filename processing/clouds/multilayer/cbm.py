"""CBM: the split window against the single-layer retrieval (Minnis et al. 2005, section 3.4).

One thick layer has an 11 - 12 um difference near zero, so a large optical depth with a large difference
means thin cloud above. The paper gives its limits only in a flow chart that we do not have. Ours is the
difference that the forward model gives for the pixel's own phase, depth, size and height, plus a margin.
"""

import numpy as np

from processing.atmosphere.planck import temperatures_k
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.indeterminate import is_too_thick
from processing.clouds.multilayer.infrared import through_cloud
from processing.core.arrays import Booleans, Floats, missing
from processing.core.bands import Role
from processing.optics.tables import ICE, WATER

# Thinner single layers have a large difference of their own, which depends too much on their size.
MIN_OPTICAL_DEPTH = 4.0
# Allows for error in the humidity above the cloud, and for a top that is diffuse rather than sharp.
MARGIN_K = 0.75


def classify(evidence: Evidence) -> Floats:
    tested = evidence.is_sunlit_cloud & np.isfinite(evidence.pixels.band(Role.BT_12))
    return evidence.classes(tested, detect(evidence, tested), is_too_thick(evidence))


def detect(evidence: Evidence, among: Booleans) -> Booleans:
    thick = among & (evidence.clouds.optical_depth > MIN_OPTICAL_DEPTH)
    return excess_difference_k(evidence, thick & (evidence.difference_k(Role.BT_12) > MARGIN_K)) > MARGIN_K


def excess_difference_k(evidence: Evidence, among: Booleans, first: Role = Role.BT_11) -> Floats:
    """How much warmer than 12 um a band is, beyond what the single-layer retrieval explains."""
    pixels, clouds, excess_k = evidence.pixels, evidence.clouds, missing(len(among))
    for kind, of_kind in ((ICE, evidence.is_ice), (WATER, clouds.is_liquid)):
        if not len(index := np.flatnonzero(among & of_kind)):
            continue
        infrared = evidence.infrared(index, (first, Role.BT_12))
        black = infrared.emitter(clouds.top_height_m[index], clouds.temperature_k[index])
        opacity = infrared.opacity(kind, clouds.effective_radius_um[index], clouds.optical_depth[index])
        first_k, second_k = temperatures_k(infrared.planck, through_cloud(black, opacity, infrared.clear))
        excess_k[index] = pixels.band(first)[index] - pixels.band(Role.BT_12)[index] - (first_k - second_k)
    return excess_k
