"""The two-layer retrieval (Minnis et al. 2005, section 3.3).

The lower layer starts as the low cloud nearby. The thermal bands give the upper layer against that
background, the visible reflectance then gives the lower layer's optical depth, and the two steps repeat
until the model matches both.
"""

from typing import NamedTuple

import numpy as np

from processing.clouds.multilayer.emission import ThermalFit
from processing.clouds.multilayer.emission_steps import (
    COST,
    LOG_DEPTH,
    LOG_DEPTH_MOVED,
    LOG_RADIUS,
    LOWER_K,
    LOWER_M,
    LOWER_MOVED_K,
    LOWER_UNCERTAINTY_K,
    OUTCOMES,
    UPPER_M,
)
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.infrared import ROLES, WINDOW, WINDOW_ROLES
from processing.clouds.multilayer.lower_prior import lower_prior
from processing.clouds.multilayer.reflection import (
    ScatteringLayer,
    matching_lower_depth,
    two_layer_reflectance,
)
from processing.clouds.multilayer.sunlight import SolarBand, depth_band, phase_band
from processing.core.arrays import Booleans, Floats, Integers, missing
from processing.core.bands import Role
from processing.optics.tables import ICE, WATER
from processing.products.layered_cloud import LowCloud

MAX_ROUNDS, THERMAL_STEPS_A_ROUND = 4, 2
SETTLED_UPPER_SHARE, SETTLED_LOWER_K = 0.08, 1.0
# Past this optical depth the lower layer is black in the infrared, so a change in it alters nothing.
OPAQUE_DEPTH = 6.0
SETTLED_LOWER_DEPTH, MIN_FIRST_DEPTH = 1.0, 1.5
# Thicker water is no brighter at 1.6 um, where only the size of its drops then counts.
SATURATED_PHASE_BAND_DEPTH = 30.0

# Beyond these, more water shows through the cirrus than its fitted depth allows.
MAX_EXCESS_OVER_LIQUID, MAX_DEPTH_OVER_LIQUID_TOP = 0.06, 1.5

# Ice is as bright as water in the visible at this share of its optical depth.
ICE_DEPTH_SHARE = 0.7
PHASE_BAND_ERROR = 0.025  # in reflectance
RIVAL_ICE_RADIUS_UM = 25.0  # of the ice that is tried in place of a liquid lower layer


class TwoLayers(NamedTuple):
    """Flat arrays, NaN where no retrieval was asked for or none was found."""

    upper_height_m: Floats
    upper_temperature_k: Floats
    upper_optical_depth: Floats
    lower_height_m: Floats
    lower_temperature_k: Floats
    lower_optical_depth: Floats
    lower_radius_um: Floats
    lower_uncertainty_k: Floats
    thermal_cost: Floats  # sum of squared misfits to the bands and the priors, in standard deviations
    # Under an ice top, the 1.6 um reflectance less what a liquid lower layer would give; and, where that
    # is clearly negative, less what a lower layer of ice would.
    excess_over_liquid: Floats
    excess_over_ice: Floats

    @classmethod
    def empty(cls, count: int) -> "TwoLayers":
        return cls(*missing((len(cls._fields), count)))


def retrieve_two_layers(
    evidence: Evidence, nearby: LowCloud, chosen: Booleans, use_co2: bool = True
) -> TwoLayers:
    layers, index = TwoLayers.empty(len(chosen)), np.flatnonzero(chosen)
    if len(index):
        found = _retrieved(evidence, nearby, index, use_co2)
        solved = np.isfinite(found.thermal_cost + found.lower_optical_depth)
        for everywhere, values in zip(layers, found, strict=True):
            everywhere[index[solved]] = values[solved]
    return layers


def _retrieved(evidence: Evidence, nearby: LowCloud, index: Integers, use_co2: bool) -> TwoLayers:
    infrared = evidence.infrared(index, ROLES if use_co2 else WINDOW_ROLES)
    fit = ThermalFit.of(infrared, lower_prior(infrared, nearby, index))
    inputs = evidence.pixels, evidence.air, evidence.clear_sky, index
    visible, phase = depth_band(*inputs), phase_band(*inputs)
    as_liquid = np.where(evidence.is_ice[index], np.float32(1 / ICE_DEPTH_SHARE), np.float32(1))
    total_depth = as_liquid * evidence.clouds.optical_depth[index]
    state, lower_depth, outcomes = _iterated(fit, visible, total_depth)
    cost, uncertainty_k = outcomes[COST], outcomes[LOWER_UNCERTAINTY_K]

    # Over snow the phase band is spent on the optical depth, and cannot also test the phase.
    is_spent = phase.choice == visible.choice
    np.minimum(lower_depth, SATURATED_PHASE_BAND_DEPTH, out=lower_depth, where=is_spent)
    upper, lower = _cloud_layers(state, outcomes, fit.lower.radius_um, lower_depth)
    over_liquid, over_ice = _phase_excesses(phase, upper, lower, evidence.is_ice[index] & ~is_spent)
    # A cold lower layer that is taken for the warm deck nearby makes the cirrus seem too thick. Sunlight
    # shows that, and the lower layer may then be as cold as the pixel looks.
    too_thick = np.where(
        evidence.is_ice[index],
        over_liquid > MAX_EXCESS_OVER_LIQUID,
        upper.depth > MAX_DEPTH_OVER_LIQUID_TOP,
    )
    half_range_k = (state[LOWER_K] - evidence.pixels.band(Role.BT_11)[index]) / 2
    np.maximum(uncertainty_k, half_range_k, out=uncertainty_k, where=too_thick)
    return TwoLayers(
        upper_height_m=upper.height_m,
        upper_temperature_k=infrared.air.temperature_k(upper.height_m),
        upper_optical_depth=upper.depth,
        lower_height_m=lower.height_m,
        lower_temperature_k=state[LOWER_K],
        lower_optical_depth=lower_depth,
        lower_radius_um=lower.radius_um,
        lower_uncertainty_k=uncertainty_k,
        thermal_cost=np.where(np.isnan(infrared.measured[WINDOW]), np.nan, cost),
        excess_over_liquid=over_liquid,
        excess_over_ice=over_ice,
    )


def _iterated(fit: ThermalFit, visible: SolarBand, total_depth: Floats) -> tuple[Floats, Floats, Floats]:
    """The thermal state, the lower optical depth, and the outcomes of the last thermal step."""
    states = fit.first_state()
    # The brightness that the first guess at the cirrus leaves unexplained.
    depths = np.fmax(total_depth - np.exp(states[LOG_DEPTH]) / ICE_DEPTH_SHARE, MIN_FIRST_DEPTH)
    outcomes, active = missing((OUTCOMES, len(depths))), np.arange(len(depths))
    for _ in range(MAX_ROUNDS):
        outcomes[:, active] = outcome = fit.improve(states, depths, active, THERMAL_STEPS_A_ROUND)
        assumed_depth = depths[active]
        layers = _cloud_layers(
            states.take(active, axis=1), outcome, fit.lower.radius_um[active], assumed_depth
        )
        depths[active] = depth = matching_lower_depth(visible, *layers)

        thinned = np.abs(np.minimum(depth, OPAQUE_DEPTH) - np.minimum(assumed_depth, OPAQUE_DEPTH))
        unsettled = np.flatnonzero(
            np.isfinite(depth)
            & (
                (outcome[LOG_DEPTH_MOVED] > SETTLED_UPPER_SHARE)
                | (outcome[LOWER_MOVED_K] > SETTLED_LOWER_K)
                | (thinned > SETTLED_LOWER_DEPTH)
            )
        )
        if not len(unsettled):
            break
        active, visible = active[unsettled], visible.take(unsettled)
    return states, depths, outcomes


def _phase_excesses(
    phase: SolarBand, upper: ScatteringLayer, lower: ScatteringLayer, among: Booleans
) -> tuple[Floats, Floats]:
    def excess(chosen: Booleans, tried: ScatteringLayer) -> Floats:
        values, index = missing(len(chosen)), np.flatnonzero(chosen)
        band = phase.take(index)
        values[index] = band.measured - two_layer_reflectance(band, upper.take(index), tried.take(index))
        return values

    rival_radius_um = np.full_like(lower.depth, RIVAL_ICE_RADIUS_UM)
    rival = ScatteringLayer(ICE, lower.height_m, rival_radius_um, ICE_DEPTH_SHARE * lower.depth)
    over_liquid = excess(among, lower)
    return over_liquid, excess(over_liquid < -PHASE_BAND_ERROR, rival)


def _cloud_layers(
    state: Floats, outcome: Floats, lower_radius_um: Floats, lower_depth: Floats
) -> tuple[ScatteringLayer, ScatteringLayer]:
    return (
        ScatteringLayer(ICE, state[UPPER_M], np.exp(state[LOG_RADIUS]), np.exp(state[LOG_DEPTH])),
        ScatteringLayer(WATER, outcome[LOWER_M], lower_radius_um, lower_depth),
    )
