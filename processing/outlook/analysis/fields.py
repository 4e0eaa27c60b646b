"""The maps of a stored analysis, a byte a pixel, on the image's grid and corrected for parallax."""

from collections.abc import Callable
from dataclasses import replace

from processing.core.arrays import Array
from processing.raster.cubes import CubeField

ReadLayer = Callable[[str, slice], Array]
"""Gives some rows of one of an image's stored layers."""

# An analysis of an older method is made again.
METHOD_VERSION = 1

SHARE = CubeField(1 / 250)
HEIGHT_FT = CubeField(150)
SEVERITY = CubeField(1 / 80, 1)
# Pixels a minute, up to 100 m/s on a 2 km grid.
MOTION = CubeField(1 / 10_000, -3.2, dtype="uint16", group="motion")

# The chance is stored for these leads: that of the image itself, then ever more spread.
LEADS_MIN = (0.0, 15.0, 30.0, 60.0, 150.0)
CHANCES = tuple(f"chance_{lead:.0f}" for lead in LEADS_MIN)

_ALWAYS_READ = {
    CHANCES[0]: SHARE,
    # The likely layer, and how far doubt reaches from it. A pixel with no ice has its neighbours' values.
    "top_ft": HEIGHT_FT,
    "base_ft": HEIGHT_FT,
    "doubt_above_ft": HEIGHT_FT,
    "doubt_below_ft": HEIGHT_FT,
    "severity": SEVERITY,
    "severity_weight": SHARE,
    # How much the image can say: above `hidden_top_ft`, and as a share of that, under it.
    "weight": SHARE,
    "hidden_top_ft": HEIGHT_FT,
    "weight_below": SHARE,
}
FIELDS = {
    **{name: replace(field, group="always") for name, field in _ALWAYS_READ.items()},
    **dict.fromkeys((*CHANCES[1:], "spread_weight_below"), replace(SHARE, group="later")),
    "large_drops": SHARE,
}
# On a coarser grid of its own. No value where the images do not show how the icing layer moves.
MOTION_FIELDS = {"rows_a_minute": MOTION, "columns_a_minute": MOTION}
MOTION_STEP = 4
