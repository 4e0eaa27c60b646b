"""The two-layer retrieval (Minnis et al. 2005, section 3.3).

The lower layer starts as the low cloud nearby. The thermal bands give the upper layer against that
background, the visible reflectance then gives the lower layer's optical depth, and the two steps repeat
until the model matches both.
"""

import math
from typing import NamedTuple

import numpy as np

from processing.arrays import Booleans, Floats, float32, missing
from processing.clouds.multilayer import emission
from processing.clouds.multilayer.emission import LowerPrior, State
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.infrared import BAND_COUNT, FIRST_CO2_BAND, Infrared, air_temperature_k
from processing.clouds.multilayer.reflection import (
    cloud_slab,
    matching_depth,
    setting_of,
    two_layer_reflectance,
)
from processing.clouds.multilayer.sunlight import Sunlight
from processing.clouds.types import LowCloud
from processing.compiled import bare_kernel
from processing.optics.axes import depth_at, radius_position
from processing.optics.forward import Sight, sight_of
from processing.optics.tables import ICE, WATER, CloudTables, load_tables

# How far the hidden cloud's top may differ from the cloud nearby, as a standard deviation.
NEARBY_SPREAD_K = 4.0
# With no low cloud nearby, the prior is broad.
USUAL_TOP_ABOVE_GROUND_M, USUAL_SPREAD_K = 2000.0, 12.0
USUAL_DROP_RADIUS_UM, USUAL_OPTICAL_DEPTH = 10.0, 10.0

MOST_ROUNDS, MOST_THERMAL_STEPS = 3, 6
SETTLED_DEPTH_POS, SETTLED_LOWER_K = 0.1, 0.7
# Past this optical depth the lower layer is black in the infrared, so a change in it alters nothing.
OPAQUE_DEPTH = 7.0
SETTLED_DEPTH_SHARE = 0.15

# The rival to a liquid lower layer: ice, which is as bright in the visible at a smaller optical depth.
RIVAL_ICE_RADIUS_UM, RIVAL_ICE_DEPTH_SHARE = 30.0, 0.7


class TwoLayers(NamedTuple):
    """Flat arrays, NaN where no retrieval was asked for or none was found."""

    upper_height_m: Floats
    upper_temperature_k: Floats
    upper_optical_depth: Floats
    lower_height_m: Floats
    lower_temperature_k: Floats
    lower_optical_depth: Floats
    lower_radius_um: Floats
    lower_spread_k: Floats  # standard deviation of the lower temperature
    thermal_cost: Floats  # sum of squared misfits to the bands and the priors, in standard deviations
    # From the 1.6 um reflectance: 1 where it fits a liquid lower layer, 0 where it fits one of ice.
    liquid_score: Floats

    @classmethod
    def empty(cls, count: int) -> "TwoLayers":
        return cls(*(missing(count) for _ in cls._fields))


def retrieve_two_layers(
    evidence: Evidence, nearby: LowCloud, chosen: Booleans, use_co2: bool = True
) -> TwoLayers:
    layers = TwoLayers.empty(len(chosen))
    if chosen.any():
        guess = float32(
            [nearby.temperature_k, nearby.top_height_m, nearby.optical_depth, nearby.effective_radius_um]
        )
        scratch = np.empty((emission.UNKNOWNS, emission.UNKNOWNS + 1))
        band_count = BAND_COUNT if use_co2 else FIRST_CO2_BAND
        _retrieve_each(
            layers, scratch, load_tables(), evidence.infrared, band_count, evidence.sunlight, guess, chosen
        )
    return layers


@bare_kernel
def _retrieve_each(
    out: TwoLayers,
    scratch: Floats,
    tables: CloudTables,
    infrared: Infrared,
    band_count: int,
    sunlight: Sunlight,
    nearby: Floats,
    chosen: Booleans,
) -> None:
    for pixel in range(len(chosen)):
        if not chosen[pixel]:
            continue
        lower, lower_depth, radius_um = _first_guess(infrared, nearby, pixel)
        state = emission.prior_state(infrared, pixel, lower)
        sight = sight_of(
            sunlight.angles_deg[0, pixel], sunlight.angles_deg[1, pixel], sunlight.angles_deg[2, pixel]
        )
        cost = spread_k = lower_m = math.nan
        for _ in range(MOST_ROUNDS):
            for _ in range(MOST_THERMAL_STEPS):
                before = state
                state, cost, spread_k = emission.improved(
                    scratch, tables, infrared, band_count, pixel, lower, lower_depth, state
                )
                if math.isnan(cost) or _has_settled(before, state):
                    break
            if math.isnan(cost):
                break
            lower_m = emission.lower_height_m(infrared, pixel, lower, state.lower_k)
            setting = setting_of(sunlight, sunlight.depth_band[pixel], pixel, sight, state.upper_m, lower_m)
            upper = cloud_slab(tables, setting, ICE, state.upper_radius_pos, depth_at(state.upper_depth_pos))
            assumed_depth = min(lower_depth, OPAQUE_DEPTH)
            lower_depth = matching_depth(tables, setting, upper, WATER, lower.radius_pos, lower_depth)
            if not abs(min(lower_depth, OPAQUE_DEPTH) - assumed_depth) > SETTLED_DEPTH_SHARE * assumed_depth:
                break
        if math.isnan(cost + lower_depth):
            continue
        out.upper_height_m[pixel] = state.upper_m
        out.upper_temperature_k[pixel] = air_temperature_k(infrared, pixel, state.upper_m)
        out.upper_optical_depth[pixel] = depth_at(state.upper_depth_pos)
        out.lower_height_m[pixel], out.lower_temperature_k[pixel] = lower_m, state.lower_k
        out.lower_optical_depth[pixel], out.lower_radius_um[pixel] = lower_depth, radius_um
        out.lower_spread_k[pixel], out.thermal_cost[pixel] = spread_k, cost
        out.liquid_score[pixel] = _liquid_score(
            tables, sunlight, pixel, sight, state, lower, lower_m, lower_depth
        )


@bare_kernel
def _first_guess(infrared: Infrared, nearby: Floats, pixel: int) -> tuple[LowerPrior, float, float]:
    """The prior on the lower layer, its optical depth and its drop radius."""
    temperature_k, height_m, spread_k = nearby[0, pixel] * 1.0, nearby[1, pixel] * 1.0, NEARBY_SPREAD_K
    depth, radius_um = nearby[2, pixel] * 1.0, nearby[3, pixel] * 1.0
    if math.isnan(temperature_k):
        depth, radius_um = USUAL_OPTICAL_DEPTH, USUAL_DROP_RADIUS_UM
    # A deck that tops out below this pixel's ground does not reach here.
    if not height_m > infrared.ground_m[pixel]:
        height_m, spread_k = infrared.ground_m[pixel] + USUAL_TOP_ABOVE_GROUND_M, USUAL_SPREAD_K
        temperature_k = air_temperature_k(infrared, pixel, height_m)
    return LowerPrior(temperature_k, spread_k, height_m, radius_position(WATER, radius_um)), depth, radius_um


@bare_kernel
def _has_settled(before: State, after: State) -> bool:
    steady_depth = abs(after.upper_depth_pos - before.upper_depth_pos) < SETTLED_DEPTH_POS
    return steady_depth and abs(after.lower_k - before.lower_k) < SETTLED_LOWER_K


@bare_kernel
def _liquid_score(
    tables: CloudTables,
    sunlight: Sunlight,
    pixel: int,
    sight: Sight,
    state: State,
    lower: LowerPrior,
    lower_m: float,
    lower_depth: float,
) -> float:
    """NaN where the band is absent, or was spent on the optical depth."""
    if sunlight.phase_band == sunlight.depth_band[pixel]:
        return math.nan
    setting = setting_of(sunlight, sunlight.phase_band, pixel, sight, state.upper_m, lower_m)
    upper = cloud_slab(tables, setting, ICE, state.upper_radius_pos, depth_at(state.upper_depth_pos))
    water = cloud_slab(tables, setting, WATER, lower.radius_pos, lower_depth)
    ice_radius_pos = radius_position(ICE, RIVAL_ICE_RADIUS_UM)
    ice = cloud_slab(tables, setting, ICE, ice_radius_pos, RIVAL_ICE_DEPTH_SHARE * lower_depth)
    if_ice = two_layer_reflectance(setting, upper, ice)
    return (setting.measured - if_ice) / (two_layer_reflectance(setting, upper, water) - if_ice)
