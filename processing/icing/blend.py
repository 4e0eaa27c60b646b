"""The blended threat: the published one, with what can be learnt of the cloud under the cirrus.

Evidence is taken in order, and the first that speaks decides: the two-layer retrieval, airport reports,
the weather model. Only positive evidence lowers a threat. Without any, unknown stays unknown.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.profiles import STANDARD_LAPSE_K_PER_M, Profiles
from processing.core.arrays import Booleans, Floats, Integers, float32, in_quadrature, missing
from processing.core.pixels import Pixels
from processing.icing import evidence
from processing.icing.altitude import TOP_MARGIN_M
from processing.icing.bounds import SupercooledLayer, freezing_reach_m, raised_top_m
from processing.icing.formulas import formula_for
from processing.icing.model_potential import coldest_liquid_height_m, model_icing
from processing.observations.metars.ceilings import Ceilings
from processing.options import Options
from processing.products.cloud_properties import Clouds, Phase
from processing.products.icing_codes import BlendedSource, Threat, is_icing
from processing.products.layered_cloud import MULTILAYER, Layering, LowCloud
from processing.products.quality import Quality

# The spread of cloud thickness at a given optical depth is at most this (Smith et al. 2011, Table 4).
THICKNESS_MARGIN_M = 350.0
# Liquid cloud thicker than this hides what is under it. Our own limit, unverified.
OPAQUE_LIQUID_OPTICAL_DEPTH = 3.0

Summary = TypeVar("Summary")


def _once_per_scene(summarise: Callable[[Profiles], Summary]) -> Callable[[Profiles], Summary]:
    """Every block of a scene shares one set of profiles."""
    kept: WeakKeyDictionary[Profiles, Summary] = WeakKeyDictionary()

    def summary_of(profiles: Profiles) -> Summary:
        if profiles not in kept:
            kept[profiles] = summarise(profiles)
        return kept[profiles]

    return summary_of


_model_icing = _once_per_scene(model_icing)
_coldest_liquid_height_m = _once_per_scene(coldest_liquid_height_m)


@dataclass(frozen=True, eq=False)
class CloudAnalysis:
    """All that the retrieval found at some pixels, and the air that it found it in."""

    pixels: Pixels
    air: Air
    clouds: Clouds
    layering: Layering
    low_cloud: LowCloud


class _BlendedThreat:
    """Each pixel's threat and icing layer, which start as published and change as evidence comes."""

    def __init__(self, icing: Mapping[str, Floats], clouds: Clouds) -> None:
        self.threat = icing["icing_threat"].copy()
        self.source = np.where(self.threat < 0, np.float32(np.nan), np.float32(BlendedSource.CLOUD_TOP))
        self.top_m, self.base_m = icing["icing_top"].copy(), icing["icing_base"].copy()
        self.cloud_base_m = np.minimum(clouds.base_height_m, self.base_m)
        self.supercooled_path = icing["supercooled_water_path"].copy()
        has_path = is_icing(self.threat) & np.isfinite(self.supercooled_path)
        self.water_path = np.where(has_path, clouds.liquid_water_path_g_m2, np.float32(np.nan))

    @property
    def is_open(self) -> Booleans:
        return np.asarray(self.source == BlendedSource.CLOUD_TOP.value)

    def find(self, found: evidence.Icing, source: BlendedSource) -> None:
        self._set(found.index, found.threat, found.layer, found.water_path_g_m2, source)
        self.supercooled_path[found.index] = found.layer.supercooled_path_g_m2(found.water_path_g_m2)

    def rule_out(self, index: Integers, source: BlendedSource) -> None:
        nothing = missing(len(index))
        self._set(index, np.zeros_like(nothing), SupercooledLayer(nothing, nothing, nothing), nothing, source)
        self.supercooled_path[index] = 0

    def doubt(self, where: Booleans, source: BlendedSource) -> None:
        self.threat[where], self.source[where], self.supercooled_path[where] = Threat.UNKNOWN, source, np.nan

    def _set(
        self, index: Integers, threat: Floats, layer: SupercooledLayer, path: Floats, source: BlendedSource
    ) -> None:
        self.threat[index], self.source[index], self.water_path[index] = threat, source, path
        self.top_m[index], self.base_m[index] = layer.top_m, layer.base_m
        self.cloud_base_m[index] = layer.cloud_base_m


def blend(
    icing: Mapping[str, Floats], analysis: CloudAnalysis, ceilings: Ceilings | None, options: Options
) -> dict[str, Floats]:
    """The blended layers by name, and the layers from which the threat at an altitude follows."""
    formula = formula_for(options)
    air, clouds, layering = analysis.air, analysis.clouds, analysis.layering
    blended = _BlendedThreat(icing, clouds)

    lower_layer = evidence.supercooled_lower_layer(layering, air, analysis.pixels.is_day, formula)
    blended.find(lower_layer, BlendedSource.TWO_LAYERS)
    is_harmless = evidence.is_cirrus_over_warm_cloud(layering, clouds, analysis.low_cloud) & blended.is_open
    blended.rule_out(np.flatnonzero(is_harmless), BlendedSource.TWO_LAYERS)

    may_hide = evidence.may_hide_icing(blended.threat, clouds, formula)
    has_ceiling = np.zeros_like(may_hide)
    if ceilings is not None:
        has_ceiling = _weigh_airports(blended, may_hide, ceilings, analysis)
    if air.columns.profiles.from_model.any():
        _weigh_model(blended, may_hide, has_ceiling, analysis)
    is_doubtful = evidence.is_cirrus_over_doubtful_cloud(layering, clouds, formula)
    blended.doubt(is_doubtful & (blended.threat == Threat.NO_ICING.value), BlendedSource.TWO_LAYERS)
    # "Too thin to ice" and "all ice" are no answers from a cold cloud that fits no table.
    is_unexplained = (clouds.quality & int(Quality.POOR_FIT) > 0) & (clouds.phase > Phase.WARM_LIQUID.value)
    blended.doubt(
        is_unexplained & blended.is_open & (blended.threat == Threat.NO_ICING.value),
        BlendedSource.CLOUD_TOP,
    )
    return _layers(blended, icing, analysis)


def _weigh_airports(
    blended: _BlendedThreat, may_hide: Booleans, ceilings: Ceilings, analysis: CloudAnalysis
) -> Booleans:
    """Returns where a ceiling is reported under ice cloud."""
    pixels, air, clouds = analysis.pixels, analysis.air, analysis.clouds
    hidden = np.flatnonzero(may_hide & blended.is_open)
    sky = ceilings.at(pixels.lat[hidden], pixels.lon[hidden])
    blended.find(
        evidence.supercooled_deck(hidden, sky, blended.threat, clouds, analysis.low_cloud, air),
        BlendedSource.METAR,
    )
    has_ceiling = np.zeros_like(may_hide)
    has_ceiling[hidden] = np.isfinite(sky.ceiling_m)

    if ceilings.has_freezing_precipitation:
        # Freezing rain falls from warm cloud too, so it overrules every "no icing" under cloud.
        cloudy = np.flatnonzero((clouds.mask == 1) & (blended.threat >= 0) & ~is_icing(blended.threat))
        sky = ceilings.at(pixels.lat[cloudy], pixels.lon[cloudy])
        blended.find(evidence.freezing_precipitation(cloudy, sky, air), BlendedSource.METAR)
    return has_ceiling


def _weigh_model(
    blended: _BlendedThreat, may_hide: Booleans, has_ceiling: Booleans, analysis: CloudAnalysis
) -> None:
    air, clouds, layering = analysis.air, analysis.clouds, analysis.layering
    model = _model_icing(air.columns.profiles)
    hidden = np.flatnonzero(may_hide & blended.is_open)
    blended.find(
        evidence.modelled_icing(hidden, model, blended.threat, clouds, layering, air), BlendedSource.MODEL
    )
    # A ceiling, or a second layer in the image, is cloud that a dry model has missed.
    is_undisputed = (
        (blended.threat == Threat.UNKNOWN.value) & ~has_ceiling & (layering.multilayer != MULTILAYER)
    )
    dry = evidence.cloudless_in_icing_range(np.flatnonzero(is_undisputed), model, clouds, air)
    blended.rule_out(dry, BlendedSource.MODEL)


def _layers(
    blended: _BlendedThreat, icing: Mapping[str, Floats], analysis: CloudAnalysis
) -> dict[str, Floats]:
    air, clouds, layering = analysis.air, analysis.clouds, analysis.layering
    from_cloud_top = blended.is_open
    margin_m = _margin_m(blended, clouds, layering)
    # A supercooled top may yet be what it seemed, though a layer under cirrus fits better.
    upward_m = np.fmax(margin_m, icing["icing_top"] - blended.top_m)
    ground_m = air.surface_height_m
    lowest_m = np.maximum(blended.base_m - in_quadrature(margin_m, THICKNESS_MARGIN_M), ground_m)
    has_path = np.isfinite(blended.water_path)
    unseen_top_m = _unseen_top_m(blended, analysis, upward_m)
    # Warm cloud over freezing air is where freezing rain falls, and the column is no better than its worst.
    blended.threat[(blended.threat == Threat.NO_ICING.value) & np.isfinite(unseen_top_m)] = Threat.UNKNOWN
    return {
        "blended_threat": blended.threat,
        "blended_source": blended.source,
        "blended_top": raised_top_m(air, blended.top_m, upward_m),
        "blended_base": freezing_reach_m(air, blended.base_m, lowest_m),
        "liquid_top": np.where(has_path, blended.top_m, np.float32(np.nan)),
        "liquid_base": np.where(has_path, np.maximum(blended.cloud_base_m, ground_m), np.float32(np.nan)),
        "blended_water_path": blended.water_path,
        "supercooled_water_path": blended.supercooled_path,
        # Ice above a liquid cloud makes its drops look large.
        "large_drops": np.where(
            from_cloud_top & (layering.multilayer != MULTILAYER),
            icing["large_drops"],
            np.where(blended.threat == Threat.NO_ICING.value, np.float32(0), np.float32(np.nan)),
        ),
        "unseen_top": unseen_top_m,
        # Supercooled cloud is itself a measurement of freezing air.
        "freezing_level": np.fmin(air.freezing_level_m, blended.base_m),
        "terrain_height": ground_m,
    }


def _margin_m(blended: _BlendedThreat, clouds: Clouds, layering: Layering) -> Floats:
    """The uncertainty of the top that was judged. That of the top in view says nothing of one beneath."""
    uncertainty_m = np.where(blended.is_open, clouds.height_uncertainty_m, np.float32(np.nan))
    lower_m = layering.lower_uncertainty_k / np.float32(STANDARD_LAPSE_K_PER_M)
    np.copyto(uncertainty_m, lower_m, where=blended.source == BlendedSource.TWO_LAYERS.value)
    return np.fmax(uncertainty_m, np.float32(TOP_MARGIN_M))


def _unseen_top_m(blended: _BlendedThreat, analysis: CloudAnalysis, margin_m: Floats) -> Floats:
    """The height under which the satellite cannot see air that might hold supercooled water."""
    air, clouds, layering = analysis.air, analysis.clouds, analysis.layering
    is_unknown = blended.threat == Threat.UNKNOWN.value
    has_two_layers = (blended.source == BlendedSource.TWO_LAYERS.value) & ~is_unknown
    top_m = np.where(has_two_layers, layering.lower_height_m, clouds.top_height_m)
    depth = np.where(has_two_layers, layering.lower_optical_depth, clouds.optical_depth)
    is_opaque_liquid = (has_two_layers | clouds.is_liquid) & (depth > OPAQUE_LIQUID_OPTICAL_DEPTH)
    # Warm cloud hides nothing that matters unless there is an inversion, with freezing air well under it.
    hides_freezing_air = is_icing(blended.threat) | (air.freezing_level_m < top_m - TOP_MARGIN_M)
    is_inferred = (blended.source >= BlendedSource.METAR.value) & is_icing(blended.threat)
    hides = (is_opaque_liquid & hides_freezing_air & (blended.threat >= 0)) | is_inferred | is_unknown

    coldest_m = air.blend(_coldest_liquid_height_m(air.columns.profiles))
    unseen_top_m = np.fmin(top_m + margin_m * (blended.threat != Threat.NO_ICING.value), coldest_m)
    return float32(np.where(hides, unseen_top_m, np.nan))
