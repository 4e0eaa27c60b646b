"""The Flight Icing Threat as published (Smith et al. 2011), from the top of the cloud alone."""

import numpy as np

from processing.atmosphere.air import Air
from processing.core.arrays import Booleans, Floats, float32, missing
from processing.icing.bounds import icing_layer
from processing.icing.formulas import THICK_ICE_OPTICAL_DEPTH, Formula, formula_for
from processing.options import Options
from processing.products.cloud_properties import Clouds, Phase
from processing.products.icing_codes import IcingMask, Intensity, Probability, Threat
from processing.products.quality import Quality

# Drizzle grows from large drops, and stays liquid under tops too warm to make ice. Both are unverified.
LARGE_DROP_RADIUS_UM = 16.0
LARGE_DROP_COLDEST_TOP_K = 261.0
_SPOILS_RADIUS = int(Quality.SNOW | Quality.POOR_FIT | Quality.NO_3_9_UM_BAND)

# The code of each index where the mask says no icing, unknown, or nothing.
_CODES_WITHOUT_ICING = {
    "icing_probability": (0.0, np.nan, np.nan),
    "icing_probability_index": (Probability.NO_ICING, Probability.NO_RETRIEVAL, Probability.NO_RETRIEVAL),
    "icing_intensity": (Intensity.NO_ICING, Intensity.UNKNOWN, Intensity.NO_RETRIEVAL),
    "icing_threat": (Threat.NO_ICING, Threat.UNKNOWN, Threat.NO_RETRIEVAL),
    "large_drops": (0.0, np.nan, np.nan),
}


def assess_icing(clouds: Clouds, air: Air, is_day: Booleans, options: Options) -> dict[str, Floats]:
    """The published icing layers by name, with the supercooled water path and the large-drop hint."""
    formula = formula_for(options)
    mask = icing_mask(clouds, formula)
    water_path = np.where(is_day, clouds.liquid_water_path_g_m2, np.float32(np.nan))
    layers = {"icing_mask": mask, **_indices_without_icing(mask), **_layer(clouds, air, mask, water_path)}

    icing = np.flatnonzero(mask == IcingMask.ICING.value)
    radius_um = clouds.effective_radius_um[icing]
    for name, values in _indices_of_icing(water_path[icing], radius_um, formula).items():
        layers[name][icing] = values
    radius_holds = np.isfinite(water_path[icing]) & (clouds.quality[icing] & _SPOILS_RADIUS == 0)
    hint = (radius_um >= LARGE_DROP_RADIUS_UM) & (clouds.temperature_k[icing] >= LARGE_DROP_COLDEST_TOP_K)
    layers["large_drops"][icing] = np.where(radius_holds, hint, np.nan)
    return layers


def icing_mask(clouds: Clouds, formula: Formula) -> Floats:
    """Table 3. NaN where the data or the retrieval failed."""
    depth = clouds.optical_depth
    is_cold_liquid, is_ice = _is_cold_liquid(clouds), clouds.phase == Phase.ICE.value
    can_ice = (depth > formula.thinnest_optical_depth) & ~(clouds.temperature_k > formula.warmest_top_k)
    mask = float32(is_cold_liquid & can_ice)
    mask[is_ice & (depth > THICK_ICE_OPTICAL_DEPTH)] = IcingMask.UNKNOWN
    mask[np.isnan(clouds.mask) | np.isnan(clouds.phase) | ((is_cold_liquid | is_ice) & np.isnan(depth))] = (
        np.nan
    )
    return mask


def _is_cold_liquid(clouds: Clouds) -> Booleans:
    return np.asarray((clouds.phase == Phase.SUPERCOOLED.value) | (clouds.phase == Phase.MIXED.value))


def _indices_without_icing(mask: Floats) -> dict[str, Floats]:
    case = (mask != IcingMask.NO_ICING.value).astype(np.intp) + np.isnan(mask)
    return {name: float32(codes).take(case) for name, codes in _CODES_WITHOUT_ICING.items()}


def _indices_of_icing(water_path_g_m2: Floats, radius_um: Floats, formula: Formula) -> dict[str, Floats]:
    probability = formula.probability(water_path_g_m2, radius_um)
    probability_index = formula.probability_index(probability)
    threat = formula.threat(water_path_g_m2, probability_index)
    intensity = np.select(
        [threat == Threat.POSSIBLE.value, threat == Threat.MODERATE_OR_GREATER.value],
        [Intensity.UNKNOWN, Intensity.MODERATE_OR_GREATER],
        Intensity.LIGHT,
    )
    return {
        "icing_probability": probability,
        "icing_probability_index": probability_index,
        "icing_intensity": float32(intensity),
        "icing_threat": threat,
    }


def _layer(clouds: Clouds, air: Air, mask: Floats, water_path_g_m2: Floats) -> dict[str, Floats]:
    cold = np.flatnonzero(_is_cold_liquid(clouds))
    layer = icing_layer(
        air.take(cold), clouds.top_height_m[cold], clouds.base_height_m[cold], clouds.temperature_k[cold]
    )
    supercooled_path = 0 * water_path_g_m2
    supercooled_path[cold] = layer.supercooled_path_g_m2(water_path_g_m2[cold])
    top_m, base_m = missing(len(mask)), missing(len(mask))
    ices = mask[cold] == IcingMask.ICING.value
    top_m[cold[ices]], base_m[cold[ices]] = layer.top_m[ices], layer.base_m[ices]
    return {"icing_top": top_m, "icing_base": base_m, "supercooled_water_path": supercooled_path}
