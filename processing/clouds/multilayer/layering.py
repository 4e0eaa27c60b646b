"""Runs the chosen multilayer method, and the retrieval that goes with it."""

from dataclasses import fields

import numpy as np

from processing.clouds.multilayer import cbm, com, combined, mvi, vbm
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.retrieval import TwoLayers, retrieve_two_layers
from processing.core.arrays import Booleans, Floats
from processing.observations.microwave import Microwave
from processing.options import MultilayerMethod
from processing.products.layered_cloud import INDETERMINATE, MULTILAYER, SINGLE_LAYER, Layering, LowCloud

_IMAGER_METHODS = {"vbm": vbm.classify, "com": com.classify, "cbm": cbm.classify}


def find_layers(
    evidence: Evidence,
    low_cloud: LowCloud,
    microwave: Microwave | None = None,
    method: MultilayerMethod = "combined",
) -> Layering:
    """Classify each cloudy pixel, and describe both layers of those that have two."""
    count = len(evidence.pixels)
    nowhere = np.zeros(count, bool)
    classes, layers = evidence.classes(nowhere, nowhere), TwoLayers.empty(count)

    if method != "mvi" and evidence.is_sunlit_cloud.any():
        if method == "combined":
            classes, layers = combined.classify(evidence, low_cloud)
        else:
            classes = _IMAGER_METHODS[method](evidence)
            layers = retrieve_two_layers(evidence, low_cloud, classes == MULTILAYER, use_co2=method != "cbm")

    if microwave is not None and method in ("mvi", "combined"):
        verdict = mvi.examine(evidence, microwave)
        # Microwaves miss thin water, so they cannot overrule an imager that has seen some.
        classes[verdict.single_layer & (classes != MULTILAYER)] = SINGLE_LAYER
        classes[verdict.raining & (classes != MULTILAYER)] = INDETERMINATE
        classes[verdict.multilayer] = MULTILAYER
        layers = _where(verdict.multilayer, mvi.retrieve(evidence, verdict, low_cloud), layers)
    return _published(classes, layers)


def _where(condition: Booleans, chosen: TwoLayers, otherwise: TwoLayers) -> TwoLayers:
    return TwoLayers(*(np.where(condition, a, b) for a, b in zip(chosen, otherwise, strict=True)))


def _published(classes: Floats, layers: TwoLayers) -> Layering:
    single = np.flatnonzero((classes != MULTILAYER) & np.isfinite(layers.lower_optical_depth))
    for values in layers:
        values[single] = np.nan
    return Layering(classes, *(getattr(layers, field.name) for field in fields(Layering)[1:]))
