"""What each pixel of an image says of its column: the likely icing layer, and what is hidden.

Only what the image itself shows counts. Where the blended threat rests on an airport or a model, the pixel
is hidden here, since those speak for themselves. Limits without a source are our own, and unverified.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.geodesy import METRES_PER_FOOT
from processing.outlook.analysis.fields import FIELDS, HEIGHT_FT, SHARE
from processing.outlook.fading import ramp
from processing.outlook.severity import severity_of_optical_depth
from processing.products.cloud_properties import Phase, liquid_thickness_m
from processing.products.icing_codes import BlendedSource, Threat
from processing.products.layers import LAYERS

PIXEL_LAYERS = (
    *("blended_threat", "blended_source", "icing_probability", "icing_top", "icing_base", "large_drops"),
    *("cloud_phase", "cloud_temperature", "optical_depth", "top_height", "height_uncertainty", "unseen_top"),
    *("lower_height", "lower_temperature", "lower_optical_depth", "freezing_level"),
)

# Of reports in cloud that the method calls icing, 92% are of ice (Smith et al. 2011, Table 9).
CLOUD_TOP_CHANCE, LOWER_LAYER_CHANCE = 0.9, 0.8
# By day, the paper's probability moves that by this much for each unit from its usual value.
CHANCE_PER_PROBABILITY, USUAL_PROBABILITY = 0.2, 0.65
# The lower quartile and median of 2,681 layers that pilots reported in 2020.
MIN_DEPTH_FT, USUAL_DEPTH_FT = 1500.0, 2500.0
IN_CLOUD_LAPSE_K_PER_FT = 0.0018
# The chance is nil this many standard deviations from the layer, and about a tenth at half that.
DOUBT_DEVIATIONS = 1.5
DOUBT_RANGE_FT = (2400.0, 4200.0)
# Thin cloud takes the height of the opaque deck around it, unless that is so far above as to be another.
THIN_OPTICAL_DEPTH, OPAQUE_OPTICAL_DEPTH = 4.0, 12.0
SAME_DECK_FT, OTHER_DECK_FT = 8000.0, 12_000.0
# The radius of thinner cloud is mostly an artefact of the ground and of broken cover.
LARGE_DROP_MIN_OPTICAL_DEPTH, LARGE_DROP_CHANCE = 8.0, 0.5
# By optical depth, how well the air under a cloud is seen.
LIQUID_SEEN_THROUGH = ((1.0, 3.0, 5.0), (0.8, 0.2, 0.0))
ICE_SEEN_THROUGH = ((0.3, 1.0, 3.0, 6.0), (0.95, 0.75, 0.4, 0.0))
# Air under a warm top is warmer still, unless there is an inversion.
UNDER_WARM_CLOUD_WEIGHT = 0.45
WARM_CLOUD_SEEN_THROUGH = ((1.0, 5.0), (0.9, UNDER_WARM_CLOUD_WEIGHT))
# From the freezing level to -40 C in a standard atmosphere, and a margin.
LIQUID_DEPTH_M = 7000.0
UNPLACED_TOP_FT = 24_000.0
_FULL = round(1 / SHARE.scale)


@dataclass(frozen=True, eq=False)
class Surroundings:
    """What each pixel needs from beyond itself."""

    daylight: Floats  # 1 by day, fading to 0 where the retrieval stops using the sun
    deck_top_ft: Floats  # of the opaque supercooled cloud nearby
    deck_weight: Floats  # 0 where there is none


def has_icing(stored: Mapping[str, Array]) -> Array:
    return (stored["blended_threat"] >= Threat.LIGHT_LOW.value) & (
        stored["blended_source"] <= BlendedSource.TWO_LAYERS.value
    )


def icing_layers(stored: Mapping[str, Array], around: Surroundings) -> dict[str, Array]:
    """Packed fields of pixels that have icing, from their stored layers. All arrays are flat."""
    layer = {name: LAYERS[name].unpack(values) for name, values in stored.items()}
    is_lower = stored["blended_source"] == BlendedSource.TWO_LAYERS.value

    def judged(lower: str, upper: str) -> Floats:
        return np.where(is_lower, layer[lower], layer[upper])

    optical_depth = np.nan_to_num(judged("lower_optical_depth", "optical_depth"), nan=OPAQUE_OPTICAL_DEPTH)
    own_top_ft = judged("lower_height", "icing_top") / METRES_PER_FOOT
    under_deck_ft = np.maximum(around.deck_top_ft - own_top_ft, 0)
    belonging = ramp(optical_depth, OPAQUE_OPTICAL_DEPTH, THIN_OPTICAL_DEPTH) * around.deck_weight * ~is_lower
    rise_ft = under_deck_ft * belonging * ramp(under_deck_ft, OTHER_DECK_FT, SAME_DECK_FT)
    top_ft = own_top_ft + rise_ft

    # By night the optical depth is only a lower bound, so the thickness that follows from it is too.
    has_sun = np.isfinite(layer["icing_probability"]) | is_lower
    sunlit = around.daylight * has_sun
    thickness_ft = np.maximum(liquid_thickness_m(optical_depth) / METRES_PER_FOOT, MIN_DEPTH_FT)
    thickness_ft += (1 - sunlit) * np.maximum(USUAL_DEPTH_FT - thickness_ft, 0)
    cold_ft = (273.15 - judged("lower_temperature", "cloud_temperature")) / IN_CLOUD_LAPSE_K_PER_FT + rise_ft
    published_ft = np.where(is_lower, 0, layer["icing_top"] - layer["icing_base"]) / METRES_PER_FOOT
    depth_ft = np.fmax(np.fmin(thickness_ft, np.fmax(cold_ft, published_ft)), MIN_DEPTH_FT / 2)

    deviation_ft = np.nan_to_num(layer["height_uncertainty"]) / METRES_PER_FOOT
    doubt_ft = np.where(
        is_lower, DOUBT_RANGE_FT[1], np.clip(DOUBT_DEVIATIONS * deviation_ft, *DOUBT_RANGE_FT)
    )
    # A supercooled top may yet be what it seemed, and a thin cloud may lie where it was found.
    seeming_ft = layer["icing_top"] / METRES_PER_FOOT - top_ft
    by_day = CHANCE_PER_PROBABILITY * sunlit * np.nan_to_num(layer["icing_probability"] - USUAL_PROBABILITY)
    radius_holds = (optical_depth >= LARGE_DROP_MIN_OPTICAL_DEPTH) & (sunlit > 0)
    fields = {
        "chance_0": np.where(is_lower, LOWER_LAYER_CHANCE, CLOUD_TOP_CHANCE + by_day),
        "top_ft": top_ft,
        "base_ft": top_ft - depth_ft,
        "doubt_above_ft": np.fmax(doubt_ft, 2 * seeming_ft),
        "doubt_below_ft": np.maximum(doubt_ft, 2 * (rise_ft - depth_ft)),
        "severity": severity_of_optical_depth(optical_depth),
        "severity_weight": sunlit * np.where(is_lower, 0.5, 1),
        "large_drops": np.where(radius_holds, LARGE_DROP_CHANCE * sunlit * layer["large_drops"], np.nan),
        "hidden_top_ft": top_ft,
        "weight_below": np.interp(optical_depth, *LIQUID_SEEN_THROUGH)
        * (np.isnan(layer["unseen_top"]) & ~is_lower),
    }
    # Ice with no height could be anywhere in the column.
    is_unplaced = np.isnan(top_ft)
    for name, anywhere in (("top_ft", UNPLACED_TOP_FT), ("hidden_top_ft", UNPLACED_TOP_FT), ("base_ft", 0)):
        fields[name] = np.where(is_unplaced, anywhere, fields[name])
    fields["doubt_below_ft"] = np.fmax(fields["doubt_below_ft"], doubt_ft)
    return {name: FIELDS[name].pack(values) for name, values in fields.items()}


def hiding(stored: Mapping[str, Array]) -> dict[str, Array]:
    """Packed `hidden_top_ft`, `weight_below` and `large_drops` of pixels as if they had no icing layer.

    It is most of an image, so the work is done on the stored integers, by tables.
    """
    phase, threat, source = stored["cloud_phase"], stored["blended_threat"], stored["blended_source"]
    is_cloud = phase != Phase.CLEAR.value
    through_liquid, through_ice = _weights_by_optical_depth()
    depth = stored["optical_depth"].view(np.uint16)
    weight = np.where(phase == Phase.ICE.value, through_ice.take(depth), through_liquid.take(depth))
    weight[~is_cloud] = _FULL
    # Two layers that are both harmless, of which the lower is warm.
    weight[source == BlendedSource.TWO_LAYERS.value] = round(_FULL * UNDER_WARM_CLOUD_WEIGHT)
    weight *= (threat == Threat.NO_ICING.value) & (source <= BlendedSource.TWO_LAYERS.value)
    # Bad data has no weight at all, and hides nothing of its neighbours.
    weight[threat < 0] = _FULL

    top, unseen, freezing = (
        _packed_heights(name, above_m).take(stored[name].view(np.uint16))
        for name, above_m in (("top_height", 0), ("unseen_top", 0), ("freezing_level", LIQUID_DEPTH_M))
    )
    hidden = np.where(
        unseen == HEIGHT_FT.fill, np.minimum(np.minimum(top, freezing), HEIGHT_FT.fill - 1), unseen
    )
    return {
        "hidden_top_ft": hidden * (weight < _FULL),
        "weight_below": weight,
        # Cloud that hides air may hide large drops.
        "large_drops": (weight == 0) * np.uint8(SHARE.fill),
    }


def _every_value(name: str) -> Floats:
    return LAYERS[name].unpack(np.arange(2**16, dtype=np.uint16).view(np.int16))


@cache
def _weights_by_optical_depth() -> tuple[Array, Array]:
    depth = _every_value("optical_depth")
    warm, ice = np.interp(depth, *WARM_CLOUD_SEEN_THROUGH), np.interp(depth, *ICE_SEEN_THROUGH)
    return SHARE.pack(np.nan_to_num(warm, nan=UNDER_WARM_CLOUD_WEIGHT)), SHARE.pack(np.nan_to_num(ice))


@cache
def _packed_heights(name: str, above_m: float) -> Array:
    return HEIGHT_FT.pack((_every_value(name) + above_m) / METRES_PER_FOOT)
