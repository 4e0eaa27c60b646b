"""Runs the chosen multilayer method, and the retrieval that goes with it."""

from dataclasses import fields

import numpy as np

from processing.arrays import Booleans, Floats
from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.profiles import FREEZING_K
from processing.cloud_properties import Clouds
from processing.clouds.multilayer import cbm, com, combined, mvi, vbm
from processing.clouds.multilayer.evidence import INDETERMINATE, MULTILAYER, SINGLE_LAYER, Evidence
from processing.clouds.multilayer.indeterminate import is_too_thick
from processing.clouds.multilayer.retrieval import NEARBY_SPREAD_K, TwoLayers, retrieve_two_layers
from processing.clouds.types import Layering, LowCloud
from processing.microwave import Microwave
from processing.options import MultilayerMethod
from processing.pixels import Pixels

# Calling a hidden layer warm removes a threat, so that takes this many standard deviations above 0 C.
WARM_BY_SPREADS = 1.0

_IMAGER_METHODS = {"vbm": vbm.classify, "com": com.classify, "cbm": cbm.classify}


def find_layers(
    pixels: Pixels,
    air: Air,
    clear_sky: ClearSky,
    clouds: Clouds,
    low_cloud: LowCloud,
    microwave: Microwave | None = None,
    method: MultilayerMethod = "combined",
) -> Layering:
    """Classify each cloudy pixel, and describe both layers of those that have two."""
    evidence = Evidence(pixels, air, clear_sky, clouds)
    nowhere = np.zeros(len(pixels), bool)
    classes, layers = evidence.classes(nowhere, nowhere), TwoLayers.empty(len(pixels))

    if method != "mvi" and evidence.is_sunlit_cloud.any():
        if method == "combined":
            layers = retrieve_two_layers(evidence, low_cloud, combined.propose(evidence))
            found = combined.confirm(layers)
            tested = evidence.is_sunlit_cloud & combined.has_bands(pixels)
            classes = evidence.classes(tested, found, is_too_thick(evidence) & ~found)
        else:
            classes = _IMAGER_METHODS[method](evidence)
            layers = retrieve_two_layers(evidence, low_cloud, classes == MULTILAYER, use_co2=method != "cbm")
        _withhold_doubtful_warmth(layers)

    if microwave is not None and method in ("mvi", "combined"):
        verdict = mvi.examine(evidence, microwave)
        # Microwaves miss thin water, so they cannot overrule an imager that has seen some.
        classes[verdict.single_layer & (classes != MULTILAYER)] = SINGLE_LAYER
        classes[verdict.raining & (classes != MULTILAYER)] = INDETERMINATE
        classes[verdict.multilayer] = MULTILAYER
        layers = _where(verdict.multilayer, mvi.retrieve(evidence, verdict, low_cloud), layers)
    return _published(classes, layers)


def _withhold_doubtful_warmth(layers: TwoLayers) -> None:
    warmth_k = layers.lower_temperature_k - FREEZING_K
    unaided = layers.lower_spread_k > NEARBY_SPREAD_K
    doubtful = unaided & (warmth_k > 0) & (warmth_k < WARM_BY_SPREADS * layers.lower_spread_k)
    layers.lower_temperature_k[doubtful] = layers.lower_height_m[doubtful] = np.nan


def _where(condition: Booleans, chosen: TwoLayers, otherwise: TwoLayers) -> TwoLayers:
    return TwoLayers(*(np.where(condition, a, b) for a, b in zip(chosen, otherwise, strict=True)))


def _published(classes: Floats, layers: TwoLayers) -> Layering:
    single = np.flatnonzero((classes != MULTILAYER) & np.isfinite(layers.lower_optical_depth))
    for values in layers:
        values[single] = np.nan
    return Layering(classes, *(getattr(layers, field.name) for field in fields(Layering)[1:]))
