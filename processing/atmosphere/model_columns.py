"""One model's columns over a set of places, moved from its pressure levels to the ladder of heights."""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.profiles import HEIGHTS_M, STANDARD_LAPSE_K_PER_M
from processing.atmosphere.standard import StandardAir
from processing.core.arrays import Booleans, Floats, float32, missing
from processing.kernels.compiled import kernel
from processing.nwp.fields import (
    HIGHEST_BOTTOM_HPA,
    ICING_TOP_HPA,
    MAX_LEVEL_STEP_HPA,
    ModelFields,
    Placement,
    SurfaceField,
)

_GRAVITY_OVER_GAS_CONSTANT_K_PER_M = 9.80665 / 287.05
_SCREEN_HEIGHT_M = 2.0
_NEAR_GROUND_M = 1000.0
# Above a model's top level, its departure from the standard atmosphere dies away over this height.
_TOP_FADE_M = 5000.0
_HEIGHT, _TEMPERATURE, _LOG_PRESSURE, _HUMIDITY = range(4)


@dataclass(frozen=True, eq=False)
class ModelColumns:
    """Profiles are [place, level]. They mean nothing where `usable` is false."""

    usable: Booleans
    temperature_k: Floats
    pressure_hpa: Floats
    humidity_percent: Floats  # the standard atmosphere's, where the model has none
    has_humidity: Booleans
    surface: dict[SurfaceField, Floats]  # every field; NaN where the model lacks it


def model_columns(model: ModelFields, placement: Placement, standard: StandardAir) -> ModelColumns:
    row, column = float32(placement.row), float32(placement.column)
    surface = {name: missing(len(row)) for name in SurfaceField}
    for name, field in model.surface.items():
        surface[name] = _interpolate(float32(field)[None], row, column)[:, 0].copy()
    height_m, temperature_k, humidity = (
        _interpolate(float32(field), row, column)
        for field in (model.height_m, model.temperature_k, model.humidity_percent)
    )
    ladder = StandardAir(
        standard.temperature_k.copy(), standard.pressure_hpa.copy(), standard.humidity_percent.copy()
    )
    usable = _onto_ladder(
        float32(np.log(model.pressure_hpa)),
        height_m,
        temperature_k,
        humidity,
        surface[SurfaceField.TERRAIN_M],
        surface[SurfaceField.AIR_TEMPERATURE_K],
        surface[SurfaceField.AIR_HUMIDITY_PERCENT],
        ladder.temperature_k,
        ladder.pressure_hpa,
        ladder.humidity_percent,
    )
    has_humidity = _has_whole_humidity(
        model.pressure_hpa, height_m + 0 * temperature_k, humidity, surface[SurfaceField.TERRAIN_M]
    )
    return ModelColumns(
        usable, ladder.temperature_k, ladder.pressure_hpa, ladder.humidity_percent, has_humidity, surface
    )


def _has_whole_humidity(
    pressure_hpa: Floats, height_m: Floats, humidity: Floats, terrain_m: Floats
) -> Booleans:
    """Where no cloud could hide from the model in the air where ice forms. A height of NaN is no level."""
    is_level = np.isfinite(height_m)
    is_air = is_level & ~(height_m <= terrain_m[:, None])
    lacks_humidity = (is_air & (pressure_hpa >= ICING_TOP_HPA) & np.isnan(humidity)).any(axis=1)
    # The pressure of the last level at or under each, and NaN under the first.
    last_hpa = np.fmin.accumulate(np.where(is_level, pressure_hpa, np.nan), axis=1)
    has_hole = (last_hpa[:, :-1] - np.maximum(pressure_hpa[1:], ICING_TOP_HPA) > MAX_LEVEL_STEP_HPA).any(
        axis=1
    )
    begins_low = (pressure_hpa[0] >= HIGHEST_BOTTOM_HPA) | (height_m[:, 0] - terrain_m <= _NEAR_GROUND_M)
    return np.asarray(np.isfinite(humidity).any(axis=1) & begins_low & ~lacks_humidity & ~has_hole)


@kernel
def _interpolate(field: Floats, row: Floats, column: Floats) -> Floats:
    """Bilinear, from [level, row, column] to [place, level]."""
    levels, rows, columns = field.shape
    values = np.empty((len(row), levels), np.float32)
    for place in range(len(row)):
        first_row, first_column = int(row[place]), int(column[place])
        down, across = row[place] - np.float32(first_row), column[place] - np.float32(first_column)
        next_row, next_column = min(first_row + 1, rows - 1), (first_column + 1) % columns
        first_column %= columns
        for level in range(levels):
            near, far = field[level, first_row, first_column], field[level, next_row, first_column]
            near += across * (field[level, first_row, next_column] - near)
            far += across * (field[level, next_row, next_column] - far)
            values[place, level] = near + down * (far - near)
    return values


@kernel
def _onto_ladder(
    log_pressure: Floats,
    height_m: Floats,
    temperature_k: Floats,
    humidity: Floats,
    terrain_m: Floats,
    air_temperature_k: Floats,
    air_humidity: Floats,
    ladder_k: Floats,
    ladder_hpa: Floats,
    ladder_humidity: Floats,
) -> Booleans:
    """Overwrite the ladder, which arrives holding the standard atmosphere. Says which places had data."""
    usable = np.zeros(len(height_m), np.bool_)
    nodes = np.empty((len(log_pressure) + 1, 4), np.float32)
    for place in range(len(height_m)):
        # Models make up values for the levels under their ground: the 2 m air replaces those.
        has_screen = not np.isnan(terrain_m[place] + air_temperature_k[place])
        last_m = terrain_m[place] + _SCREEN_HEIGHT_M if has_screen else -1e4
        count = int(has_screen)
        for level in range(len(log_pressure)):
            if np.isnan(height_m[place, level] + temperature_k[place, level]):
                continue
            if height_m[place, level] > last_m + 1:
                last_m = nodes[count, _HEIGHT] = height_m[place, level]
                nodes[count, _TEMPERATURE] = temperature_k[place, level]
                nodes[count, _LOG_PRESSURE] = log_pressure[level]
                nodes[count, _HUMIDITY] = humidity[place, level]
                count += 1
        if count < 3:
            continue
        if has_screen:
            nodes[0, _HEIGHT] = terrain_m[place] + _SCREEN_HEIGHT_M
            nodes[0, _TEMPERATURE] = air_temperature_k[place]
            nodes[0, _LOG_PRESSURE] = _log_pressure_from(nodes[1], nodes[0, _HEIGHT], nodes[0, _TEMPERATURE])
            nodes[0, _HUMIDITY] = (
                nodes[1, _HUMIDITY] if np.isnan(air_humidity[place]) else air_humidity[place]
            )
        _fill_column(nodes[:count], ladder_k[place], ladder_hpa[place], ladder_humidity[place])
        usable[place] = True
    return usable


@kernel
def _fill_column(nodes: Floats, ladder_k: Floats, ladder_hpa: Floats, ladder_humidity: Floats) -> None:
    lowest, highest = nodes[0], nodes[-1]
    top_departure_k = np.nan
    upper = 1
    for level in range(len(HEIGHTS_M)):
        height_m = HEIGHTS_M[level]
        if height_m <= lowest[_HEIGHT]:
            temperature_k = lowest[_TEMPERATURE] + STANDARD_LAPSE_K_PER_M * (lowest[_HEIGHT] - height_m)
            log_pressure, humidity = _log_pressure_from(lowest, height_m, temperature_k), lowest[_HUMIDITY]
        elif height_m > highest[_HEIGHT]:
            if np.isnan(top_departure_k):
                # The level below is overwritten already, so the standard slope is taken from above.
                above = min(level + 1, len(HEIGHTS_M) - 1)
                slope = (ladder_k[above] - ladder_k[level]) / max(HEIGHTS_M[above] - height_m, 1.0)
                standard_k = ladder_k[level] - slope * (height_m - highest[_HEIGHT])
                top_departure_k = highest[_TEMPERATURE] - standard_k
            fade = max(1 - (height_m - highest[_HEIGHT]) / _TOP_FADE_M, 0.0)
            temperature_k = ladder_k[level] + fade * top_departure_k
            log_pressure, humidity = _log_pressure_from(highest, height_m, temperature_k), np.nan
        else:
            while nodes[upper, _HEIGHT] < height_m:
                upper += 1
            lower = upper - 1
            share = (height_m - nodes[lower, _HEIGHT]) / (nodes[upper, _HEIGHT] - nodes[lower, _HEIGHT])
            temperature_k = (1 - share) * nodes[lower, _TEMPERATURE] + share * nodes[upper, _TEMPERATURE]
            log_pressure = (1 - share) * nodes[lower, _LOG_PRESSURE] + share * nodes[upper, _LOG_PRESSURE]
            humidity = (1 - share) * nodes[lower, _HUMIDITY] + share * nodes[upper, _HUMIDITY]
        ladder_k[level], ladder_hpa[level] = temperature_k, np.exp(log_pressure)
        if not np.isnan(humidity):
            ladder_humidity[level] = humidity


@kernel
def _log_pressure_from(node: Floats, height_m: float, temperature_k: float) -> float:
    """The hypsometric equation for dry air, from a node to another height."""
    mean_k = (node[_TEMPERATURE] + temperature_k) / 2
    return float(
        node[_LOG_PRESSURE] - _GRAVITY_OVER_GAS_CONSTANT_K_PER_M * (height_m - node[_HEIGHT]) / mean_k
    )
