"""COM: CO2 slicing against the single-layer retrieval (Minnis et al. 2005, section 3.3).

Slicing sees only the upper cloud. If that is too thin, or too high, to be the cloud that reflects
the sunlight, another lies below.
"""

import numpy as np

from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.indeterminate import is_too_thick
from processing.clouds.multilayer.infrared import CO2_ROLES
from processing.clouds.multilayer.slicing import slice_clouds
from processing.core.arrays import Booleans, Floats, missing
from processing.core.bands import Role

# Test I, for pixels retrieved as water
MIN_EMISSIVITY_EXCESS = 0.3
MIN_HEIGHT_EXCESS_M = 1500.0
MIN_WATER_EMISSIVITY = 0.9
MIN_DROP_RADIUS_UM = 9.0
WATER_MAX_PRESSURE_HPA = 450.0
# Test II, for pixels retrieved as ice
ICE_MAX_PRESSURE_HPA = 500.0
MAX_ICE_EMISSIVITY = 0.85
DEPTH_LIMIT_OFFSET, DEPTH_LIMIT_SLOPE = 0.96, 1.09


def classify(evidence: Evidence) -> Floats:
    tested = evidence.is_sunlit_cloud & np.isfinite(evidence.pixels.band(Role.BT_13_3))
    return evidence.classes(tested, detect(evidence, tested), is_too_thick(evidence))


def detect(evidence: Evidence, among: Booleans) -> Booleans:
    clouds = evidence.clouds
    opaque_water = (
        clouds.is_liquid
        & (clouds.emissivity > MIN_WATER_EMISSIVITY)
        & (clouds.effective_radius_um > MIN_DROP_RADIUS_UM)
    )
    height_m, emissivity = missing((2, len(among)))
    if len(index := np.flatnonzero(among & (opaque_water | evidence.is_ice))):
        height_m[index], emissivity[index] = slice_clouds(evidence.infrared(index, (Role.BT_11, *CO2_ROLES)))
    pressure_hpa = evidence.air.pressure_hpa(height_m)
    over_water = (
        opaque_water
        & (clouds.emissivity - emissivity > MIN_EMISSIVITY_EXCESS)
        & (height_m - clouds.top_height_m > MIN_HEIGHT_EXCESS_M)
        & (pressure_hpa < WATER_MAX_PRESSURE_HPA)
    )
    over_ice = (
        evidence.is_ice
        & (pressure_hpa < ICE_MAX_PRESSURE_HPA)
        & (emissivity < MAX_ICE_EMISSIVITY)
        & (clouds.optical_depth > optical_depth_limit(emissivity, evidence.pixels.view_cosine))
    )
    return np.asarray(over_water | over_ice)


def optical_depth_limit(emissivity: Floats, view_cosine: Floats) -> Floats:
    """ODL = 0.96 - 1.09 mu ln(1 - emissivity): the paper's equation 2, with its bracket closed."""
    return np.asarray(DEPTH_LIMIT_OFFSET - DEPTH_LIMIT_SLOPE * view_cosine * np.log1p(-emissivity))
