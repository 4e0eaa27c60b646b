"""The icing threat at one altitude, computed from the 2-D layers.

Plain NumPy, because the web server runs it for tiles, points and routes.
"""

from collections.abc import Mapping

import numpy as np

from processing.core.arrays import Array, Booleans, Floats
from processing.core.geodesy import METRES_PER_FOOT
from processing.icing.liquid_profile import liquid_content_g_m3
from processing.products.icing_codes import Threat, is_icing, threat_codes
from processing.products.quality import Quality

MAX_ALTITUDE_FT = 60_000
ALTITUDE_LAYERS = (
    "blended_threat",
    "blended_top",
    "blended_base",
    "liquid_top",
    "liquid_base",
    "blended_water_path",
    "unseen_top",
    "freezing_level",
    "terrain_height",
    "quality",
)

# The papers place icing within 500 m most of the time (Minnis et al. 2005).
TOP_MARGIN_M = 500.0
# Hidden air this far below the freezing level may yet be freezing. Both are unverified.
MODEL_FREEZING_MARGIN_M = 150.0
ESTIMATED_FREEZING_MARGIN_M = 600.0
# An older scale of intensity by liquid water content, unverified.
TRACE_BELOW_G_M3 = 0.1
MODERATE_FROM_G_M3 = 0.6


def threat_at_altitude(values: Mapping[str, Floats], altitude_ft: float | Floats) -> Array:
    """The blended threat's code at an altitude above sea level, as int8; no data below the ground.

    `values` holds `ALTITUDE_LAYERS` in their units, NaN where missing, and broadcasts with the altitude.
    """
    height_m = np.asarray(altitude_ft, np.float32) * np.float32(METRES_PER_FOOT)
    column = threat_codes(values["blended_threat"])
    in_layer = is_icing(column) & (height_m >= values["blended_base"]) & (height_m <= values["blended_top"])

    threat = _is_unseen(values, column, height_m).astype(np.int8)
    if in_layer.any():
        np.copyto(threat, _graded(values, column, height_m), where=in_layer)
    np.copyto(threat, np.int8(Threat.OUTSIDE), where=~in_layer & (height_m < values["terrain_height"]))
    np.copyto(threat, column, where=column < 0)
    return threat


def has_quality(values: Mapping[str, Floats], flag: Quality) -> Booleans:
    return np.asarray(np.nan_to_num(values["quality"]).astype(np.uint16) & flag.value != 0)


def _is_unseen(values: Mapping[str, Floats], column: Array, height_m: Floats) -> Booleans:
    """Whether the air may be freezing and the satellite cannot see it."""
    # A threat whose heights are missing could lie anywhere.
    is_unplaced = np.where(
        is_icing(column),
        np.isnan(values["blended_top"] + values["blended_base"]),
        (column == Threat.UNKNOWN.value) & np.isnan(values["unseen_top"]),
    )
    margin_m = np.where(
        has_quality(values, Quality.NO_MODEL_DATA),
        np.float32(ESTIMATED_FREEZING_MARGIN_M),
        np.float32(MODEL_FREEZING_MARGIN_M),
    )
    is_warm = height_m < values["freezing_level"] - margin_m
    return np.asarray(~is_warm & (is_unplaced | (height_m <= values["unseen_top"])))


def _graded(values: Mapping[str, Floats], column: Array, height_m: Floats) -> Array:
    """The column's class near cloud top, where the water is, and less where the profile runs dry."""
    top_m = values["liquid_top"]
    # The cloud may lie lower than retrieved by as much as its bounds were widened, so the wettest
    # level within that reach counts.
    reach_m = np.maximum(values["blended_top"] - top_m, values["liquid_base"] - values["blended_base"])
    wettest_m = np.minimum(height_m + np.maximum(reach_m, TOP_MARGIN_M), top_m)
    content = liquid_content_g_m3(wettest_m, values["liquid_base"], top_m, values["blended_water_path"])
    below_peak = (wettest_m < top_m) & (column != Threat.POSSIBLE.value)
    is_light = below_peak & (column == Threat.MODERATE_OR_GREATER.value) & (content < MODERATE_FROM_G_M3)
    graded = np.where(is_light, np.int8(Threat.LIGHT_HIGH), column)
    return np.where(below_peak & (content < TRACE_BELOW_G_M3), np.int8(Threat.LIGHT_LOW), graded)
