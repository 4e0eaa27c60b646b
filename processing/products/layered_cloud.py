"""What is known of the cloud under the cirrus. Arrays are flat, one value a pixel, NaN where missing."""

from collections.abc import Mapping
from dataclasses import dataclass

from processing.core.arrays import Floats, missing
from processing.core.bands import Role

# The codes of the `multilayer` layer.
SINGLE_LAYER, MULTILAYER, INDETERMINATE = 0, 1, 2


@dataclass(frozen=True, eq=False)
class LowCloud:
    """The mean of the single-layer liquid cloud near each pixel; NaN where there is none."""

    temperature_k: Floats
    top_height_m: Floats
    optical_depth: Floats
    effective_radius_um: Floats
    cover: Floats  # its share of the sky around, where nothing hides it
    temperature_spread_k: Floats  # how far the cloud at the pixel may differ, as a standard deviation
    brightness_k: Mapping[Role, Floats]  # what that cloud shows in the thermal bands

    @classmethod
    def nowhere(cls, count: int) -> "LowCloud":
        nothing = missing(count)
        return cls(nothing, nothing, nothing, nothing, nothing, nothing, {})


@dataclass(frozen=True, eq=False)
class Layering:
    """Whether a pixel holds two layers, and each layer's properties where it does."""

    multilayer: Floats  # one of the codes; NaN where clear or unretrieved
    upper_height_m: Floats
    upper_temperature_k: Floats
    upper_optical_depth: Floats
    lower_height_m: Floats  # of the lower layer's top
    lower_temperature_k: Floats
    lower_optical_depth: Floats
    lower_radius_um: Floats
    lower_uncertainty_k: Floats  # one standard deviation of its temperature
