"""CBM: the split window against the single-layer retrieval (Minnis et al. 2005, section 3.4).

One thick layer has an 11 - 12 um difference near zero, so a large optical depth with a large difference
means thin cloud above. The paper gives its limits only in a flow chart that we do not have. Ours is the
difference that the forward model gives for the pixel's own phase, depth, size and height, plus a margin.
"""

import math

import numpy as np

from processing.arrays import Booleans, Floats, float32, missing
from processing.atmosphere.planck import temperature_k
from processing.bands import Role
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.indeterminate import is_too_thick
from processing.clouds.multilayer.infrared import SPLIT_WINDOW, WINDOW, Infrared, emitter, through_cloud
from processing.compiled import bare_kernel
from processing.optics.axes import depth_position, radius_position
from processing.optics.forward import thermal_at
from processing.optics.tables import ICE, WATER, CloudTables, load_tables

# Thinner single layers have a large difference of their own, which depends too much on their size.
LEAST_OPTICAL_DEPTH = 4.0
# Allows for error in the humidity above the cloud, and for a top that is diffuse rather than sharp.
MARGIN_K = 0.75


def classify(evidence: Evidence) -> Floats:
    tested = evidence.is_sunlit_cloud & np.isfinite(evidence.pixels.band(Role.BT_12))
    return evidence.classes(tested, detect(evidence), is_too_thick(evidence))


def detect(evidence: Evidence) -> Booleans:
    clouds = evidence.clouds
    thick = evidence.is_sunlit_cloud & (clouds.optical_depth > LEAST_OPTICAL_DEPTH)
    cloud = float32(
        [clouds.optical_depth, clouds.effective_radius_um, clouds.top_height_m, clouds.temperature_k]
    )
    expected_k = missing(len(thick))
    _one_layer_differences(expected_k, load_tables(), evidence.infrared, thick, evidence.is_ice, cloud)
    return np.asarray(evidence.difference_k(Role.BT_12) > expected_k + MARGIN_K)


@bare_kernel
def _one_layer_differences(
    out_k: Floats, tables: CloudTables, infrared: Infrared, chosen: Booleans, is_ice: Booleans, cloud: Floats
) -> None:
    for pixel in range(len(chosen)):
        depth, radius_um, height_m, cloud_k = (
            cloud[0, pixel],
            cloud[1, pixel],
            cloud[2, pixel],
            cloud[3, pixel],
        )
        if not chosen[pixel] or math.isnan(height_m):
            continue
        kind = ICE if is_ice[pixel] else WATER
        radius_pos, depth_pos = radius_position(kind, radius_um), depth_position(depth)
        difference_k = 0.0
        for band, sign in ((WINDOW, 1.0), (SPLIT_WINDOW, -1.0)):
            emissivity, transmittance = thermal_at(
                tables, kind, infrared.table_band[band], infrared.view_zenith[pixel], radius_pos, depth_pos
            )
            black = emitter(infrared, band, pixel, height_m, cloud_k)
            seen = through_cloud(black, emissivity, transmittance, infrared.clear[band, pixel])
            difference_k += sign * temperature_k(infrared.planck[band], seen)
        out_k[pixel] = difference_k
