"""The one table of layers. Files, legends, the API, STAC and the map's menu all follow from it."""

from itertools import cycle
from typing import Any

from processing.products.layer_format import TRANSPARENT, Layer, LayerClass
from processing.products.quality import Quality

ICING, CLOUD, HEIGHTS, LAYERING = "Icing", "Cloud", "Heights", "Cloud layers"
RADIATION, IMAGERY, CONFIDENCE = "Surface and radiation", "Imagery", "Confidence"

_VIRIDIS = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725")
_PLASMA = ("#0d0887", "#6a00a8", "#b12a90", "#e16462", "#fca636", "#f0f921")
_GREYS = ("#101010", "#404040", "#707070", "#a0a0a0", "#d0d0d0", "#ffffff")
_DIVERGING = ("#2166ac", "#67a9cf", "#d1e5f0", "#fddbc7", "#ef8a62", "#b2182b")
# The lowest bits hold for whole scenes, so they are the palest.
_FLAG_COLOURS = (
    *("#eeeebb", "#bbccee", "#88ccee", "#ddcc77", "#aa4499", "#44aa99"),
    *("#cc3311", "#882255", "#332288", "#999933", "#117733", "#ee7733"),
)

_NO_ICING = LayerClass(0, "No icing seen", TRANSPARENT)
_UNKNOWN_COLOUR = "#4b5058"
_NO_RETRIEVAL = LayerClass(-7, "No data: bad image or no retrieval", "#2a3039", "dots")
_OUTSIDE = LayerClass(-9, "No data: outside the image", "#2a3039", "dots")
_POSSIBLE_COLOUR, _HEAVY_COLOUR = "#f2c14e", "#c2187a"
_LOW_COLOUR, _MEDIUM_COLOUR, _HIGH_COLOUR = "#9fd4f2", "#4a9fe0", "#1a5cc4"

# From least to most threat, then no data.
_THREATS = (
    _NO_ICING,
    LayerClass(1, "Unknown: hidden by cloud", _UNKNOWN_COLOUR, "hatch"),
    LayerClass(2, "Light icing, low chance", _LOW_COLOUR),
    LayerClass(3, "Light icing, medium chance", _MEDIUM_COLOUR),
    LayerClass(6, "Icing possible, intensity unknown", _POSSIBLE_COLOUR),
    LayerClass(4, "Light icing, high chance", _HIGH_COLOUR),
    LayerClass(5, "Moderate or greater icing", _HEAVY_COLOUR),
    _NO_RETRIEVAL,
    _OUTSIDE,
)


def _classes(name: str, title: str, meaning: str, group: str, *classes: LayerClass, **more: Any) -> Layer:
    if _OUTSIDE in classes:  # int16, because GeoTIFF readers older than GDAL 3.7 have no signed bytes
        return Layer(name, title, meaning, group, "classes", classes=classes, outside=_OUTSIDE.value, **more)
    return Layer(name, title, meaning, group, "classes", dtype="uint8", fill=255, classes=classes, **more)


def _flag(bit: Quality, colour: str) -> LayerClass:
    return LayerClass(bit.value, str(bit.name).capitalize().replace("3_9", "3.9").replace("_", " "), colour)


def _ramp(colours: tuple[str, ...], *values: float) -> tuple[tuple[float, str], ...]:
    return tuple(zip(values, colours, strict=True))


_BYTE: dict[str, Any] = {"dtype": "uint8", "fill": 255}
_FRACTION: dict[str, Any] = {**_BYTE, "scale": 0.005, "stops": _ramp(_GREYS, 0, 0.2, 0.4, 0.6, 0.8, 1)}
_HEIGHT: dict[str, Any] = {"unit": "m", "stops": _ramp(_VIRIDIS, 0, 1500, 3000, 4500, 7500, 12000)}
# In winter it lies in the lowest few thousand feet, so those get most of the colours.
_FREEZING_COLOURS = ("#2d1160", "#3b4cc0", "#2c9fd8", "#8fe0d0", "#3fa34d", "#e6e040", "#f28e2b", "#b5281e")
_FREEZING_STOPS = _ramp(_FREEZING_COLOURS, 0, 610, 1220, 1830, 2440, 3050, 3960, 5490)
_COARSE_HEIGHT: dict[str, Any] = {**_HEIGHT, "scale": 10}
_DEPTH: dict[str, Any] = {"scale": 0.01, "stops": _ramp(_VIRIDIS, 0, 3, 8, 20, 50, 128)}
_RADIUS: dict[str, Any] = {"unit": "um", "scale": 0.1, "stops": _ramp(_PLASMA, 4, 8, 12, 18, 30, 60)}
_PATH: dict[str, Any] = {"unit": "g m-2", "scale": 0.5, "stops": _ramp(_VIRIDIS, 0, 50, 150, 300, 500, 1000)}
_KELVIN: dict[str, Any] = {
    "unit": "K",
    "scale": 0.05,
    "stops": _ramp(_DIVERGING, 210, 245, 270, 276, 290, 315),
}
_SHIFT: dict[str, Any] = {"scale": 0.01, "stops": _ramp(_DIVERGING, -3, -1, -0.1, 0.1, 1, 3)}

# fmt: off
_TABLE = (
    _classes("blended_threat", "Icing threat",
             "How likely and how heavy icing is, with what can be learnt of the cloud under the cirrus",
             ICING, *_THREATS, for_pilots=True),
    Layer("blended_top", "Icing top",
          "Top of the icing above sea level, with a margin for error",
          ICING, for_pilots=True, **_HEIGHT),
    Layer("blended_base", "Icing base",
          "Base of the icing above sea level, with a margin for error",
          ICING, for_pilots=True, **_HEIGHT),
    Layer("freezing_level", "Freezing level",
          "Lowest height above sea level where the air is at or below 0 C", HEIGHTS, for_pilots=True,
          unit="m", stops=_FREEZING_STOPS),
    Layer("rgb", "Satellite image", "The clouds as the satellite sees them, in false colour", IMAGERY,
          "image", dtype="uint8", fill=0, for_pilots=True),
    _classes("blended_source", "Evidence for the threat", "What decided the blended threat", ICING,
             LayerClass(0, "Cloud top, as published", "#bbbbbb"),
             LayerClass(1, "Two-layer retrieval", "#0077bb"),
             LayerClass(2, "Airport report (METAR)", "#ee7733"),
             LayerClass(3, "Weather model", "#009988")),
    _classes("icing_threat", "Icing threat, as published", "The Flight Icing Threat of Smith et al. (2011)",
             ICING, *_THREATS),
    _classes("icing_mask", "Icing mask", "Whether the cloud top is an icing threat", ICING,
             _NO_ICING, LayerClass(1, "Icing", _MEDIUM_COLOUR),
             LayerClass(2, "Unknown", _UNKNOWN_COLOUR, "hatch")),
    Layer("icing_probability", "Icing probability", "Probability of icing in the cloud, by day", ICING,
          scale=0.001, stops=_ramp(_PLASMA, 0, 0.2, 0.4, 0.6, 0.8, 1)),
    _classes("icing_probability_index", "Icing probability class", "The probability of icing, in classes",
             ICING, _NO_ICING, LayerClass(1, "Icing possible", _POSSIBLE_COLOUR),
             LayerClass(2, "Low", _LOW_COLOUR), LayerClass(3, "Medium", _MEDIUM_COLOUR),
             LayerClass(4, "High", _HIGH_COLOUR),
             LayerClass(-7, "Unknown, or no retrieval", _UNKNOWN_COLOUR, "hatch"), _OUTSIDE),
    _classes("icing_intensity", "Icing intensity", "Light, or moderate or greater, by day", ICING,
             _NO_ICING, LayerClass(1, "Unknown", _UNKNOWN_COLOUR, "hatch"),
             LayerClass(2, "Light", _MEDIUM_COLOUR), LayerClass(3, "Moderate or greater", _HEAVY_COLOUR),
             _NO_RETRIEVAL, _OUTSIDE),
    Layer("icing_top", "Icing top, as published", "Top of the icing layer, above sea level", ICING,
          **_HEIGHT),
    Layer("icing_base", "Icing base, as published", "Base of the icing layer, above sea level", ICING,
          **_HEIGHT),
    Layer("supercooled_water_path", "Supercooled water path", "Liquid water in air below freezing", ICING,
          **_PATH),
    Layer("blended_water_path", "Icing cloud water path",
          "Liquid water in the cloud that the blended threat was graded on", ICING, **_PATH),
    _classes("large_drops", "Large-drop hint",
             "A hint, not a detection, of supercooled drizzle, from the drops at cloud top", ICING,
             LayerClass(0, "No hint", TRANSPARENT), LayerClass(1, "Large drops at cloud top", "#cc33cc")),
    _classes("cloud_mask", "Cloud mask", "Clear or cloudy", CLOUD,
             LayerClass(0, "Clear", TRANSPARENT), LayerClass(1, "Cloudy", "#7fa3c7")),
    _classes("cloud_phase", "Cloud phase", "What the top of the cloud is made of", CLOUD,
             LayerClass(0, "Clear", TRANSPARENT), LayerClass(1, "Warm liquid", "#009e73"),
             LayerClass(2, "Supercooled liquid", "#56b4e9"), LayerClass(3, "Mixed", "#f0e442"),
             LayerClass(4, "Ice", "#cc79a7")),
    Layer("optical_depth", "Optical depth", "Cloud optical depth at 0.64 um", CLOUD,
          standard_name="atmosphere_optical_thickness_due_to_cloud", **_DEPTH),
    Layer("effective_radius", "Particle radius", "Effective radius of the drops or ice at cloud top", CLOUD,
          **_RADIUS),
    Layer("ice_diameter", "Ice diameter",
          "Effective diameter of the ice: 1.5 x volume / projected area, twice the effective radius", CLOUD,
          unit="um", scale=0.2, stops=_ramp(_PLASMA, 10, 25, 45, 65, 90, 120)),
    Layer("liquid_water_path", "Liquid water path", "Liquid water in the column, by day", CLOUD,
          standard_name="atmosphere_mass_content_of_cloud_liquid_water", **_PATH),
    Layer("ice_water_path", "Ice water path", "Ice in the column, by day", CLOUD,
          standard_name="atmosphere_mass_content_of_cloud_ice", **_PATH),
    Layer("cloud_temperature", "Cloud temperature", "Effective radiating temperature of the cloud", CLOUD,
          **_KELVIN),
    Layer("cloud_emissivity", "Cloud emissivity", "Emissivity of the cloud at 11 um", CLOUD, **_FRACTION),
    Layer("top_height", "Cloud top", "Height of the cloud top above sea level", HEIGHTS,
          standard_name="cloud_top_altitude", **_HEIGHT),
    Layer("base_height", "Cloud base", "Height of the cloud base above sea level, from its optical depth",
          HEIGHTS, standard_name="cloud_base_altitude", **_HEIGHT),
    Layer("liquid_top", "Icing cloud top", "Top of the cloud that the blended threat was graded on", HEIGHTS,
          **_COARSE_HEIGHT),
    Layer("liquid_base", "Icing cloud base", "Base of that cloud, which may lie below the freezing level",
          HEIGHTS, **_COARSE_HEIGHT),
    Layer("unseen_top", "Hidden below", "Height under which cloud hides freezing air from the satellite",
          HEIGHTS, **_COARSE_HEIGHT),
    Layer("terrain_height", "Terrain", "Height of the ground, smoothed over about 10 km: not for clearance",
          HEIGHTS, standard_name="surface_altitude", **_COARSE_HEIGHT),
    Layer("top_pressure", "Cloud-top pressure", "Air pressure at the cloud top", HEIGHTS, unit="hPa",
          scale=0.5, stops=_ramp(_VIRIDIS[::-1], 150, 350, 550, 700, 850, 1000),
          standard_name="air_pressure_at_cloud_top"),
    Layer("parallax_north", "Parallax, north",
          "How far north of the pixel a cloud really is, in km for each km of its height", HEIGHTS, **_SHIFT),
    Layer("parallax_east", "Parallax, east",
          "How far east of the pixel a cloud really is, in km for each km of its height", HEIGHTS, **_SHIFT),
    _classes("multilayer", "Multilayer cloud", "Whether thin high cloud lies over lower cloud", LAYERING,
             LayerClass(0, "Single layer", "#88ccee"), LayerClass(1, "Multilayer", "#ee7733"),
             LayerClass(2, "Indeterminate", _UNKNOWN_COLOUR, "hatch")),
    Layer("upper_height", "Upper layer height", "Height of the upper of two layers", LAYERING, **_HEIGHT),
    Layer("upper_temperature", "Upper layer temperature", "Temperature of the upper of two layers",
          LAYERING, **_KELVIN),
    Layer("upper_optical_depth", "Upper layer optical depth", "Optical depth of the upper of two layers",
          LAYERING, **_DEPTH),
    Layer("lower_height", "Lower layer top", "Top of the lower of two layers", LAYERING, **_HEIGHT),
    Layer("lower_temperature", "Lower layer temperature", "Temperature of the lower of two layers",
          LAYERING, **_KELVIN),
    Layer("lower_optical_depth", "Lower layer optical depth", "Optical depth of the lower of two layers",
          LAYERING, **_DEPTH),
    Layer("skin_temperature", "Skin temperature", "Temperature of the surface, where it is clear", RADIATION,
          standard_name="surface_temperature", **_KELVIN),
    Layer("outgoing_longwave", "Outgoing longwave", "Longwave flux that leaves the atmosphere", RADIATION,
          unit="W m-2", scale=0.5, stops=_ramp(_PLASMA, 90, 140, 190, 240, 290, 340),
          standard_name="toa_outgoing_longwave_flux"),
    Layer("visible_albedo", "Visible albedo", "Albedo at 0.64 um at the top of the atmosphere", RADIATION,
          **_FRACTION),
    Layer("shortwave_albedo", "Shortwave albedo", "Broadband albedo at the top of the atmosphere",
          RADIATION, **_FRACTION),
    Layer("optical_depth_uncertainty", "Optical depth uncertainty", "One standard deviation", CONFIDENCE,
          scale=0.1, stops=_ramp(_PLASMA, 0, 1, 3, 8, 20, 60)),
    Layer("effective_radius_uncertainty", "Radius uncertainty", "One standard deviation", CONFIDENCE,
          unit="um", scale=0.1, stops=_ramp(_PLASMA, 0, 1, 2, 4, 8, 16), **_BYTE),
    Layer("height_uncertainty", "Height uncertainty", "One standard deviation of the cloud top", CONFIDENCE,
          unit="m", scale=20, stops=_ramp(_PLASMA, 0, 300, 600, 1000, 2000, 4000), **_BYTE),
    Layer("quality", "Quality flags", "Conditions that weaken the retrieval, as bits", CONFIDENCE, "flags",
          dtype="uint16", fill=65535,
          classes=tuple(map(_flag, Quality, cycle(_FLAG_COLOURS)))),
)
# fmt: on

LAYERS: dict[str, Layer] = {layer.name: layer for layer in _TABLE}
