"""One pixel: every layer's value, and its column in pilots' words."""

from collections.abc import Mapping
from math import ceil, isnan, log10
from typing import Any

import numpy as np

from processing.core.arrays import Floats, float32
from processing.core.geodesy import METRES_PER_FOOT
from processing.core.geometry import sun_angles
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.icing.altitude import MAX_ALTITUDE_FT, threat_at_altitude
from processing.icing.liquid_profile import liquid_content_g_m3
from processing.products.cloud_properties import Phase
from processing.products.icing_codes import BlendedSource, Threat, threat_codes
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.products.quality import Quality
from webapp.briefing import words
from webapp.briefing.cloud_layers import PHASE_WORDS, cloud_layers
from webapp.briefing.feet import ROUNDING_FT, base_feet, feet, runs_by_column, threat_bands, top_feet
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.stored import StoredScene

PROFILE_POINTS = 11

_ALTITUDES_FT = np.arange(0.0, MAX_ALTITUDE_FT + 1, ROUNDING_FT)


def brief_point(mosaic: Mosaic, lat: float, lon: float, altitude_ft: float | None) -> dict[str, Any]:
    """`image` is the scene that gave the values, or None."""
    sample = sampling.sample(mosaic.without_refusals(), LAYERS, lat, lon)
    values, index = sample.values, int(sample.scene_index[0])
    scene = mosaic.scenes[index] if index >= 0 else None
    threat = Threat(int(threat_codes(values["blended_threat"])[0]))
    at_altitude = None if altitude_ft is None else Threat(int(threat_at_altitude(values, altitude_ft)[0]))
    column = {
        **_column(values, threat),
        **_confidence(values, threat, scene, lat, lon),
        "why_unknown": words.why_unknown(mosaic, threat, values["blended_source"].item()),
        "at_altitude": _altitude_sentence(values, altitude_ft, at_altitude),
    }
    return {
        "lat": lat,
        "lon": lon,
        "altitude_ft": altitude_ft,
        "threat_at_altitude": at_altitude,
        "image": scene,
        "values": {name: _plain_value(layer, values[name][0]) for name, layer in LAYERS.items()},
        "column": column,
    }


def _plain_value(layer: Layer, value: Any) -> float | list[int] | None:
    if np.isnan(value).any():
        return None
    if layer.kind == "image":
        return [int(band) for band in value]
    digits = ceil(-log10(layer.scale) - 1e-9)
    return round(float(value), digits) if digits > 0 else round(float(value))


def _column(values: Mapping[str, Floats], threat: Threat) -> dict[str, Any]:
    source = values["blended_source"].item()
    is_ground = values["terrain_height"] > _ALTITUDES_FT * METRES_PER_FOOT
    codes = np.where(is_ground, 0, threat_at_altitude(values, _ALTITUDES_FT))
    return {
        "threat": threat,
        "headline": words.HEADLINES[threat],
        "base_ft": base_feet(values["blended_base"].item()),
        "top_ft": top_feet(values["blended_top"].item()),
        "freezing_level_ft": base_feet(values["freezing_level"].item()),
        "terrain_ft": feet(values["terrain_height"].item()),
        "source": None if isnan(source) else words.SOURCES[BlendedSource(int(source))],
        "large_drops": values["large_drops"].item() == 1,
        "clouds": [
            {
                "base_ft": base_feet(layer.base_m.item()),
                "top_ft": top_feet(layer.top_m.item()),
                "phase": PHASE_WORDS[Phase(int(layer.phase.item()))],
            }
            for layer in cloud_layers(values)
            if layer.phase.item() and not np.isnan(layer.base_m + layer.top_m).item()
        ],
        "bands": threat_bands(runs_by_column(codes[None], _ALTITUDES_FT)[0]),
        "liquid_profile": _liquid_profile(values),
    }


def _liquid_profile(values: Mapping[str, Floats]) -> list[dict[str, float]]:
    base_m, top_m, path = values["liquid_base"], values["liquid_top"], values["blended_water_path"]
    if not ((top_m > base_m) & np.isfinite(path)).item():
        return []
    heights_m = np.linspace(base_m.item(), top_m.item(), PROFILE_POINTS)
    contents = liquid_content_g_m3(heights_m, base_m, top_m, path)
    return [
        {"altitude_ft": round(height_m / METRES_PER_FOOT), "liquid_g_m3": round(content, 3)}
        for height_m, content in zip(heights_m.tolist(), contents.tolist(), strict=True)
    ]


def _confidence(
    values: Mapping[str, Floats], threat: Threat, scene: StoredScene | None, lat: float, lon: float
) -> dict[str, Any]:
    """Unknown and no data are not answers, so they have no confidence."""
    if scene is None or threat in words.WHY_UNKNOWN:
        return {"confidence": None, "confidence_reasons": []}
    source, quality = (int(np.nan_to_num(values[name].item())) for name in ("blended_source", "quality"))
    solar_zenith, _ = sun_angles(float32([lat]), float32([lon]), scene.time.timestamp())
    is_day = solar_zenith.item() < DAY_MAX_SOLAR_ZENITH
    phase = values["cloud_phase"].item()
    doubts = list(words.doubts(scene, threat, BlendedSource(source), phase, Quality(quality), is_day))
    level = min((level for level, _ in doubts), default=words.Confidence.HIGH)
    worst_first = sorted(doubts, key=lambda doubt: doubt[0])
    return {"confidence": level.name.lower(), "confidence_reasons": [reason for _, reason in worst_first]}


def _altitude_sentence(
    values: Mapping[str, Floats], altitude_ft: float | None, threat: Threat | None
) -> str | None:
    if altitude_ft is None or threat is None:
        return None
    sentence = f"At {altitude_ft:,.0f} ft: {words.HEADLINES[threat].lower()}."
    if threat is Threat.UNKNOWN:
        return f"{sentence} {words.HIDDEN_AT_ALTITUDE}"
    if threat < 0 and altitude_ft * METRES_PER_FOOT < values["terrain_height"].item():
        return words.BELOW_GROUND
    return sentence
