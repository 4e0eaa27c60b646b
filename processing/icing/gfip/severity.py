"""The severity index, 0 to 1: a weighted mean of signs of liquid water, damped by signs of ice crystals.

The sign of moisture keeps its weight but counts as 0. That is so in the answers of NOAA's code that this is
checked against, although the code's text gives the sign a value (docs/weather-models.md has both scores).
"""

from typing import NamedTuple

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.humidity import ZERO_CELSIUS_K
from processing.icing.gfip.columns import (
    IcingColumns,
    at_level,
    equivalent_potential_k,
    ramp,
    saturation_g_kg,
)
from processing.icing.gfip.potential import FULL_ASCENT_PA_S, CloudLayers
from processing.icing.gfip.precipitation import Precipitation, precipitation_kind, storm_severity

# Where trace, light, moderate and heavy begin.
CLASS_LIMITS = (0.08, 0.21, 0.37, 0.67)
COLD_TOP_K = 261.15
MIN_CONDENSATE_G_KG = 0.001
STABLE_RISE_K = 4.0
_COLD_AIR = (
    (248.15, 248.65, 249.15, 251.15, 253.15, 255.15, 257.15, 259.15, 261.15),
    (1.0, 0.8039, 0.7226, 0.5196, 0.3798, 0.2662, 0.1679, 0.0801, 0.0),
)
_COLD_TOP = (223.15, 233.15, 243.15, 253.15, 261.15), (0.8, 0.7446, 0.5784, 0.3014, 0.0)


class _Scenario(NamedTuple):
    # Of adiabatic water, water path, height over the base, ascent, moisture and potential.
    weights: tuple[float, float, float, float, float, float]
    # Of cold air, a cold top nearby, and precipitation near the lowest base.
    dampings: tuple[float, float, float]
    full_path_g_m2: float
    over_base_m: tuple[float, float]
    full_falling_g_kg: float
    max_falling: float = 1.0


_DRY = _Scenario((3, 0, 3.5, 4, 4, 3), (9, 4.5, 0), 1000, (0, 1828.8), 0.2)
_UNDER_WARM_NOSE = _Scenario((0, 3, 0, 3.5, 4, 2), (6.5, 3, 3), 1000, (0, 1828.8), 0.2)
_SNOW = _Scenario((0, 3, 3.5, 3.5, 4, 3), (9, 4, 4), 1000, (914.4, 2743.2), 0.25)
_COLD_RAIN = _Scenario((0, 3, 3.5, 3.5, 4, 2), (8, 4, 4), 1000, (1524, 4267.2), 0.2)
_WARM_TOP = _Scenario((2, 3, 3, 3, 3.5, 4), (9, 4.5, 4.5), 500, (0, 1828.8), 0.15, 0.5)
_FREEZING = _COLD_RAIN._replace(full_falling_g_kg=0.15, max_falling=0.5)


def severity_index(columns: IcingColumns, layers: CloudLayers, potential: Floats) -> Floats:
    """[level, column]; 0 where the potential is."""
    adiabatic = np.minimum(_adiabatic_g_m3(columns, layers), 1)
    path_g_m2 = _water_path_g_m2(columns)
    over_base_m = columns.height_m - at_level(columns.height_m, layers.base)
    under_top_m = at_level(columns.height_m, layers.top) - columns.height_m
    is_lowest = layers.base == layers.is_inside.argmax(axis=0)
    falling_g_kg = np.broadcast_to(columns.falling_g_kg, potential.shape)
    severity = np.zeros_like(potential)
    for scenario, applies in _scenarios(columns, layers):
        at = np.nonzero(applies & (potential > 0))
        signs = (
            adiabatic[at],
            ramp(path_g_m2[at], 0, scenario.full_path_g_m2),
            ramp(over_base_m[at], *scenario.over_base_m),
            ramp(columns.omega_pa_s[at], 0, FULL_ASCENT_PA_S),
            np.zeros(1),
            potential[at],
        )
        falling = scenario.max_falling * ramp(falling_g_kg[at], 0.05, scenario.full_falling_g_kg)
        dampers = (
            np.interp(columns.temperature_k[at], *_COLD_AIR),
            np.interp(layers.top_k[at], *_COLD_TOP) * ramp(under_top_m[at], 3048, 609.6),
            falling * ramp(over_base_m[at], 1524, 304.8) * is_lowest[at],
        )
        severity[at] = _weighted(scenario.weights, signs) / (
            sum(scenario.weights) + _weighted(scenario.dampings, dampers)
        )
    storms, in_storms = storm_severity(columns)
    severity[:, storms] = in_storms * (potential[:, storms] > 0)
    return severity


def _weighted(weights: tuple[float, ...], terms: tuple[Floats, ...]) -> Floats:
    return np.asarray(sum(weight * term for weight, term in zip(weights, terms, strict=True)))


def _scenarios(columns: IcingColumns, layers: CloudLayers) -> list[tuple[_Scenario, Array]]:
    """Where two apply, the later counts."""
    kind, is_cold_top = precipitation_kind(columns), layers.top_k < COLD_TOP_K
    is_rain, is_other = kind == Precipitation.RAIN, kind == Precipitation.OTHER
    has_warm_above = np.logical_or.accumulate(columns.temperature_k[::-1] > ZERO_CELSIUS_K)[::-1]
    return [
        (_DRY, kind == Precipitation.NONE),
        (_SNOW, kind == Precipitation.SNOW),
        (_COLD_RAIN, is_rain & is_cold_top),
        (_FREEZING, is_other & is_cold_top),
        (_WARM_TOP, (is_rain | is_other) & ~is_cold_top),
        # NOAA's code keeps this scenario for a layer whose top also lies under the nose.
        (_UNDER_WARM_NOSE, (is_rain | is_other) & is_cold_top & at_level(has_warm_above, layers.top)),
    ]


def _water_path_g_m2(columns: IcingColumns) -> Floats:
    """The condensate below 0 C in the unbroken run of condensate that each level belongs to."""
    total_g_kg = columns.liquid_g_kg + columns.ice_g_kg
    holds = total_g_kg > MIN_CONDENSATE_G_KG
    path = total_g_kg * columns.density_kg_m3 * columns.depth_m * (columns.temperature_k <= ZERO_CELSIUS_K)
    path *= holds
    for level in range(1, len(path)):
        path[level] += path[level - 1] * holds[level]
    for level in reversed(range(len(path) - 1)):
        path[level] = np.maximum(path[level], path[level + 1]) * holds[level]
    return np.asarray(path)


def _adiabatic_g_m3(columns: IcingColumns, layers: CloudLayers) -> Floats:
    """The water that air would condense in rising from the base, less where it is stable or not saturated."""
    theta_e = equivalent_potential_k(columns.temperature_k, columns.dewpoint_k, columns.pressure_hpa)
    saturation = saturation_g_kg(columns.temperature_k, columns.pressure_hpa)
    condensed = np.maximum(-np.diff(saturation, axis=0), 0) * columns.density_kg_m3[1:]
    summed_percent = np.cumsum(columns.humidity_percent, axis=0) - columns.humidity_percent
    water = np.zeros_like(theta_e)
    for level in range(1, len(water)):
        at = np.flatnonzero(layers.is_inside[level] & (columns.temperature_k[level] > _COLD_AIR[0][0]))
        below = np.arange(level)[:, None]
        rise_k = theta_e[level, at] - theta_e[:level, at]
        total_percent = summed_percent[level, at] + columns.humidity_percent[level, at]
        mean_percent = (total_percent - summed_percent[:level, at]) / (level + 1 - below)
        parts = condensed[:level, at] * ramp(rise_k, STABLE_RISE_K, 0) * ramp(mean_percent, 70, 100)
        water[level, at] = (parts * (below >= layers.base[level, at])).sum(axis=0)
    return water
