"""What each kind of evidence says about the pixels whose cloud top does not tell the whole story."""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.profiles import FREEZING_K
from processing.core.arrays import Booleans, Floats, Integers, float32
from processing.icing.bounds import SupercooledLayer, freezing_reach_m, icing_layer
from processing.icing.formulas import THICK_ICE_OPTICAL_DEPTH, Formula
from processing.icing.model_potential import COLDEST_LIQUID_K, ModelIcing
from processing.observations.metars.ceilings import SkyFromBelow
from processing.products.cloud_properties import Clouds, Phase, liquid_thickness_m
from processing.products.icing_codes import Threat, is_icing
from processing.products.layered_cloud import MULTILAYER, SINGLE_LAYER, Layering, LowCloud
from processing.products.quality import Quality

# All of these limits are our own, and unverified.
# A lower layer's temperature is partly borrowed, so "warm" needs this many standard deviations.
WARM_BY_SPREADS = 1.5
# A warmer upper layer may itself be liquid, so a warm layer under it clears nothing.
SURELY_CIRRUS_K = 248.0
# A ceiling this far under the satellite's cloud base belongs to another cloud.
SEPARATE_DECK_GAP_M = 1000.0
# The mean thickness of cloud with reported icing (Smith et al. 2011, Table 4).
TYPICAL_DECK_THICKNESS_M = 1300.0
# With no low cloud in sight to show that a deck is liquid, a colder one is taken to be ice.
COLDEST_UNSEEN_DECK_K = 248.0
MIN_FREEZING_PRECIPITATION_DEPTH_M = 300.0


@dataclass(frozen=True, eq=False)
class Icing:
    """Icing found at some of the pixels. The other arrays have one value for each index."""

    index: Integers
    threat: Floats
    layer: SupercooledLayer
    water_path_g_m2: Floats


def supercooled_lower_layer(layering: Layering, air: Air, is_day: Booleans, formula: Formula) -> Icing:
    """A retrieved lower layer is graded by the published formulas, as if it were in plain view."""
    lower_k, depth = layering.lower_temperature_k, layering.lower_optical_depth
    index = np.flatnonzero(
        (layering.multilayer == MULTILAYER)
        & (lower_k >= COLDEST_LIQUID_K)
        & (lower_k < min(FREEZING_K, formula.warmest_top_k))
        & (depth > formula.thinnest_optical_depth)
    )
    depth, radius_um, top_m = depth[index], layering.lower_radius_um[index], layering.lower_height_m[index]
    water_path = float32(np.where(is_day[index], 2 / 3 * depth * radius_um, np.nan))
    threat = formula.threat(water_path, formula.probability_index(formula.probability(water_path, radius_um)))
    layer = icing_layer(air.take(index), top_m, top_m - liquid_thickness_m(depth), lower_k[index])
    return Icing(index, threat, layer, water_path)


def is_cirrus_over_warm_cloud(layering: Layering, clouds: Clouds, low_cloud: LowCloud) -> Booleans:
    """Where neither of two retrieved layers is a threat: thin ice above, and warm water below."""
    # Broken supercooled cloud over warm ground mimics that, so a liquid top needs the cloud nearby warm too.
    may_be_cold_nearby = (
        low_cloud.temperature_k - WARM_BY_SPREADS * low_cloud.temperature_spread_k < FREEZING_K
    )
    top_is_false = (layering.upper_temperature_k < SURELY_CIRRUS_K) & ~may_be_cold_nearby
    return np.asarray(
        _has_warm_lower_layer(layering)
        & (layering.upper_optical_depth <= THICK_ICE_OPTICAL_DEPTH)
        & (top_is_false | (clouds.phase == Phase.ICE.value))
    )


def is_cirrus_over_doubtful_cloud(layering: Layering, clouds: Clouds, formula: Formula) -> Booleans:
    """Where a second layer is seen under ice, and may or may not be supercooled."""
    return np.asarray(
        (layering.multilayer == MULTILAYER)
        & (clouds.phase == Phase.ICE.value)
        & ~(layering.lower_optical_depth <= formula.thinnest_optical_depth)
        & ~_has_warm_lower_layer(layering)
    )


def _has_warm_lower_layer(layering: Layering) -> Booleans:
    coldest_k = layering.lower_temperature_k - WARM_BY_SPREADS * layering.lower_uncertainty_k
    return np.asarray((layering.multilayer == MULTILAYER) & (coldest_k >= FREEZING_K))


def may_hide_icing(threat: Floats, clouds: Clouds, formula: Formula) -> Booleans:
    """Ice cloud that is thick, or that is thin but has optical depth to spare for a layer beneath."""
    is_ice = clouds.phase == Phase.ICE.value
    return np.asarray(is_ice & ~is_icing(threat) & (clouds.optical_depth > formula.thinnest_optical_depth))


def supercooled_deck(
    index: Integers, sky: SkyFromBelow, threat: Floats, clouds: Clouds, low_cloud: LowCloud, air: Air
) -> Icing:
    """A reported ceiling shows that there is a deck; nearby low cloud gives its top and temperature.

    This is the method that Minnis et al. (2005) propose. `sky` has one value for each index.
    """
    is_hidden = (threat[index] == Threat.UNKNOWN.value) | (
        sky.ceiling_m < clouds.base_height_m[index] - SEPARATE_DECK_GAP_M
    )
    has_deck = is_hidden & np.isfinite(sky.ceiling_m)
    index, ceiling_m, air = index[has_deck], sky.ceiling_m[has_deck], air.take(index[has_deck])

    # Low cloud whose top is under the ceiling is another cloud, and ground above it has no such deck.
    low_top_m = low_cloud.top_height_m[index]
    is_visible = low_top_m > ceiling_m
    top_m = np.where(is_visible, low_top_m, ceiling_m + TYPICAL_DECK_THICKNESS_M)
    top_k = np.where(is_visible, low_cloud.temperature_k[index], air.temperature_k(top_m))
    coldest_k = np.where(is_visible, COLDEST_LIQUID_K, COLDEST_UNSEEN_DECK_K)
    ices = (top_k < FREEZING_K) & (top_k >= coldest_k) & (top_m > air.surface_height_m)
    return _possible(index[ices], icing_layer(air.take(ices), top_m[ices], ceiling_m[ices], top_k[ices]))


def freezing_precipitation(index: Integers, sky: SkyFromBelow, air: Air) -> Icing:
    """Freezing rain or drizzle at an airport is supercooled water, from the ground up."""
    index, ceiling_m = index[sky.freezing_precipitation], sky.ceiling_m[sky.freezing_precipitation]
    air = air.take(index)
    ground_m = air.surface_height_m
    deck_top_m = np.fmax(ceiling_m, ground_m) + TYPICAL_DECK_THICKNESS_M
    top_m = np.maximum(
        freezing_reach_m(air, ground_m, deck_top_m), ground_m + MIN_FREEZING_PRECIPITATION_DEPTH_M
    )
    return _possible(index, SupercooledLayer(top_m, ground_m, ground_m))


def modelled_icing(
    index: Integers, model: ModelIcing, threat: Floats, clouds: Clouds, layering: Layering, air: Air
) -> Icing:
    """Where most of the model columns around a pixel hold moist air at icing temperatures."""
    # Under thin ice cloud, the image's own word that there is one layer outweighs the model.
    is_unknown = threat[index] == Threat.UNKNOWN.value
    index = index[is_unknown | (layering.multilayer[index] != SINGLE_LAYER)]
    share = air.take(index).blend(model.has_icing)
    index, share = index[share >= 0.5], share[share >= 0.5]
    air = air.take(index)
    top_m, base_m = air.blend(model.top_m) / share, air.blend(model.base_m) / share
    top_m = np.fmin(top_m, clouds.top_height_m[index])
    top_k = air.temperature_k(top_m)
    ices = (top_m > np.maximum(base_m, air.surface_height_m)) & (top_k < FREEZING_K)
    return _possible(index[ices], icing_layer(air.take(ices), top_m[ices], base_m[ices], top_k[ices]))


def cloudless_in_icing_range(index: Integers, model: ModelIcing, clouds: Clouds, air: Air) -> Integers:
    """Where the cloud in view ends above -40 C, and every model column around is dry from there to 0 C."""
    air = air.take(index)
    base_is_known = clouds.quality[index] & Quality.OPTICAL_DEPTH_IS_LOWER_BOUND.value == 0
    is_too_cold = air.temperature_k(clouds.base_height_m[index]) < COLDEST_LIQUID_K
    return np.asarray(index[base_is_known & is_too_cold & (air.blend(model.may_hold_cloud) == 0)])


def _possible(index: Integers, layer: SupercooledLayer) -> Icing:
    threat = np.full(len(index), Threat.POSSIBLE, np.float32)
    return Icing(index, threat, layer, threat * np.float32(np.nan))
