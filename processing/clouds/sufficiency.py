"""Where the bands at hand cannot rule supercooled cloud out. The limits are our own."""

from collections.abc import Collection

import numpy as np

from processing.atmosphere.profiles import FREEZING_K
from processing.clouds.detection import Detection
from processing.clouds.mask import CLOUDY_SCORE
from processing.clouds.retrieval import HANDOVER_DEG
from processing.core.arrays import Booleans
from processing.core.bands import Role
from processing.core.pixels import Pixels

# Without any one of these, real scenes lose over half a percent of their icing. The visible comes on top.
NEEDED_BY_DAY = (Role.REFL_1_6, Role.BT_3_9, Role.BT_8_5, Role.BT_12)
# This finds cloud but does not describe it, so it matters only where the sky seems clear.
NEEDED_FOR_CLEAR_DAY = (Role.REFL_1_38,)
NEEDED_BY_NIGHT = (Role.BT_3_9, Role.BT_8_5, Role.BT_12, Role.BT_13_3)
# The thinnest cloud that counts as icing, of optical depth 1, lets through about this much at 11 um.
THINNEST_TRANSMITTANCE, WARM_MARGIN_K = 0.65, 1.0
# A clear pixel with a cloud score under this is so far from cloudy that a missing test would not tip it.
PLAINLY_CLEAR_SCORE = CLOUDY_SCORE / 2


def lacks_bands(pixels: Pixels, detection: Detection, offered: Collection[Role]) -> Booleans:
    """Where a band is missing that the retrieval leans on, of those that the instrument has."""

    def lacks(roles: Collection[Role]) -> Booleans:
        lacking = np.zeros(len(pixels), np.bool_)
        for role in roles:
            if role in offered:
                lacking |= np.isnan(pixels.band(role))
        return lacking

    lacks_visible = (pixels.solar_zenith < HANDOVER_DEG[1]) & ~_has_visible(pixels)
    by_day = lacks(NEEDED_BY_DAY) | (lacks(NEEDED_FOR_CLEAR_DAY) & (detection.mask == 0))
    return np.asarray(np.where(pixels.is_day, by_day, lacks(NEEDED_BY_NIGHT)) | lacks_visible)


def may_be_supercooled(pixels: Pixels, detection: Detection) -> Booleans:
    """Where 11 um leaves room for such cloud, and no band that sees low cloud shows plainly clear sky."""
    clear_k = detection.clear_sky.temperature_k[Role.BT_11]
    warmest_k = FREEZING_K + WARM_MARGIN_K + THINNEST_TRANSMITTANCE * np.maximum(clear_k - FREEZING_K, 0)
    sees_low_cloud = np.where(pixels.is_day, _has_visible(pixels), np.isfinite(pixels.band(Role.BT_3_9)))
    is_plainly_clear = sees_low_cloud & (detection.mask == 0) & (detection.score < PLAINLY_CLEAR_SCORE)
    return np.asarray((pixels.band(Role.BT_11) < warmest_k) & ~is_plainly_clear)


def _has_visible(pixels: Pixels) -> Booleans:
    """0.47 um stands in for 0.64 um over land, and 0.86 um over water."""
    spares = pixels.band(Role.REFL_0_47) + pixels.band(Role.REFL_0_86)
    return np.asarray(np.isfinite(pixels.band(Role.REFL_0_64)) | np.isfinite(spares))
