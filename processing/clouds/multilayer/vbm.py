"""VBM: visible reflectance against the split window and 1.38 um (Minnis et al. 2005, section 3.2).

One layer bright enough to be opaque has little 11 - 12 um difference. One layer of ice that shows at
1.38 um is dark at 1.6 um. A pixel that breaks either rule holds cirrus over water.
"""

import numpy as np
from scipy.ndimage import map_coordinates

from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.sunlight import phase_role, visible_reflectance
from processing.core.arrays import Booleans, Floats, Integers
from processing.core.bands import Role

# Test I
VISIBLE_RANGE = (0.3, 1.0)
SPLIT_WINDOW_WARMEST_K = 270.0
# Test II
CIRRUS_BAND_RANGE = (0.025, 0.4)
NEAR_INFRARED_WARMEST_K = 280.0
FAINT_CIRRUS_BELOW = 0.08  # such cirrus must show in the split window too
THRESHOLD_AT_2_1_UM = 0.58  # of that at 1.6 um

# THb for AVHRR, as [sun, view, visible reflectance], at the middles of its bins of angle.
_SUN_DEG, _VIEW_DEG, _REFLECTANCE = (25, 45, 55, 65, 75), (35, 45, 55), (0.3, 0.4, 0.5, 0.6)
_SPLIT_WINDOW_K = np.array(
    [
        [[1.44, 0.95, 0.70, 0.70], [1.61, 1.08, 0.79, 0.75], [1.66, 1.07, 0.80, 0.80]],
        [[1.81, 1.22, 0.82, 0.70], [1.97, 1.32, 0.89, 0.75], [1.99, 1.27, 0.82, 0.80]],
        [[2.01, 1.36, 0.87, 0.70], [2.14, 1.49, 1.00, 0.75], [2.42, 1.76, 1.18, 0.90]],
        [[2.13, 1.44, 0.94, 0.80], [2.17, 1.48, 0.98, 0.80], [2.71, 1.87, 1.12, 0.90]],
        [[2.49, 1.61, 0.93, 0.80], [2.43, 1.59, 0.93, 0.80], [3.20, 2.42, 1.53, 0.90]],
    ]
)
# The two bands lie closer together on MODIS, and so differ less.
NARROW_SPLIT_UM, NARROW_SPLIT_OFFSET_K = 1.05, -0.25

# THn by 1.38 um reflectance.
_CIRRUS_BAND = (0.03, 0.1, 0.2, 0.3, 0.39)
_NEAR_INFRARED_OVER_WATER = (0.11, 0.18, 0.25, 0.29, 0.32)
_NEAR_INFRARED_OVER_LAND = (0.36, 0.33, 0.31, 0.30, 0.30)


def classify(evidence: Evidence) -> Floats:
    pixels = evidence.pixels
    has_bands = np.isfinite(pixels.band(Role.BT_12)) | np.isfinite(pixels.band(Role.REFL_1_38))
    tested = evidence.is_sunlit_cloud & has_bands
    return evidence.classes(tested, detect(evidence, tested))


def detect(evidence: Evidence, among: Booleans) -> Booleans:
    pixels = evidence.pixels
    index = np.flatnonzero(among & (pixels.band(Role.BT_11) < NEAR_INFRARED_WARMEST_K))
    visible = visible_reflectance(pixels, evidence.clear_sky, index)
    split = evidence.difference_k(Role.BT_12)[index] > _split_window_threshold_k(evidence, index, visible)
    cold = pixels.band(Role.BT_11)[index] < SPLIT_WINDOW_WARMEST_K
    first = _inside(visible, VISIBLE_RANGE) & split & cold

    cirrus = pixels.band(Role.REFL_1_38)[index]
    role = phase_role(pixels)
    scale = THRESHOLD_AT_2_1_UM if role is Role.REFL_2_2 else 1.0
    near_infrared = pixels.band(role)[index]
    threshold = scale * np.where(
        evidence.clear_sky.is_water[index],
        np.interp(cirrus, _CIRRUS_BAND, _NEAR_INFRARED_OVER_WATER),
        np.interp(cirrus, _CIRRUS_BAND, _NEAR_INFRARED_OVER_LAND),
    )
    watery = (near_infrared > threshold) & (near_infrared < visible)
    second = _inside(cirrus, CIRRUS_BAND_RANGE) & watery & (split | (cirrus >= FAINT_CIRRUS_BELOW))

    found = np.zeros(len(pixels), bool)
    found[index] = first | second
    return found


def _split_window_threshold_k(evidence: Evidence, index: Integers, visible: Floats) -> Floats:
    pixels = evidence.pixels
    axes = zip(
        (pixels.solar_zenith[index], pixels.view_zenith[index], np.nan_to_num(visible)),
        (_SUN_DEG, _VIEW_DEG, _REFLECTANCE),
        strict=True,
    )
    positions = [np.interp(values, nodes, np.arange(len(nodes))) for values, nodes in axes]
    threshold_k = np.asarray(map_coordinates(_SPLIT_WINDOW_K, positions, order=1, mode="nearest"))
    if Role.BT_12 in pixels.channels:
        apart_um = pixels.channels[Role.BT_12].wavelength_um - pixels.channels[Role.BT_11].wavelength_um
        if apart_um < NARROW_SPLIT_UM:
            threshold_k += NARROW_SPLIT_OFFSET_K
    return threshold_k


def _inside(values: Floats, bounds: tuple[float, float]) -> Booleans:
    return (values > bounds[0]) & (values < bounds[1])
