"""The one or two cloud layers of a pixel, for drawing."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from processing.atmosphere.profiles import FREEZING_K
from processing.core.arrays import Floats
from processing.products.cloud_properties import Phase, liquid_thickness_m

CLOUD_LAYERS = (
    "cloud_phase",
    "top_height",
    "base_height",
    "multilayer",
    "upper_height",
    "lower_height",
    "lower_temperature",
    "lower_optical_depth",
)
PHASE_WORDS = {
    Phase.WARM_LIQUID: "warm liquid",
    Phase.SUPERCOOLED: "supercooled liquid",
    Phase.MIXED: "mixed",
    Phase.ICE: "ice",
}
# The upper of two layers is retrieved as one height, and drawn this thick around it.
CIRRUS_THICKNESS_M = 1000.0


@dataclass(frozen=True, eq=False)
class CloudLayer:
    """NaN heights where there is no such layer."""

    base_m: Floats
    top_m: Floats
    phase: Floats


def cloud_layers(values: Mapping[str, Floats]) -> tuple[CloudLayer, CloudLayer]:
    """The lower of two layers, then the highest or only one."""
    upper_m = values["upper_height"]
    has_two = (values["multilayer"] == 1) & np.isfinite(upper_m + values["lower_height"])
    lower_top_m = np.where(has_two, values["lower_height"], np.nan)
    lower = CloudLayer(
        np.maximum(lower_top_m - liquid_thickness_m(values["lower_optical_depth"]), 0),
        lower_top_m,
        np.where(values["lower_temperature"] < FREEZING_K, Phase.SUPERCOOLED.value, Phase.WARM_LIQUID.value),
    )
    highest = CloudLayer(
        np.where(has_two, upper_m - CIRRUS_THICKNESS_M / 2, values["base_height"]),
        np.where(has_two, upper_m + CIRRUS_THICKNESS_M / 2, values["top_height"]),
        np.where(has_two, Phase.ICE.value, np.nan_to_num(values["cloud_phase"])),
    )
    return lower, highest
