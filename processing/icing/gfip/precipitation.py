"""What falls from a column, and whether it is a thunderstorm's."""

from enum import IntEnum

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.humidity import ZERO_CELSIUS_K
from processing.icing.gfip.columns import IcingColumns, at_level, equivalent_potential_k, ramp

MIN_PRECIPITATION_MM_H, MIN_FALLING_G_KG = 0.045, 0.01
PRECIPITATING_HUMIDITY_PERCENT = 90.01
WARMEST_SNOWING_TOP_K = 265.15
MELTING_AREA_K_M, REFREEZING_AREA_K_M, REFREEZING_DEPTH_M = 350.0, -250.0, 1500.0
STORM_MM_H, STORM_CAPE_J_KG, STORM_CIN_J_KG = 1.0, 1000.0, -100.0
_STORM_TEMPERATURE = (
    (243.15, 265.15, 269.15, 270.15, 271.15, 272.15, 273.15),
    (0.0, 1.0, 1.0, 0.87, 0.71, 0.5, 0.0),
)


class Precipitation(IntEnum):
    """Of two kinds in a column, the later counts."""

    NONE = 0
    RAIN = 1
    SNOW = 2
    OTHER = 3  # drizzle, freezing rain or ice pellets


def precipitation_kind(columns: IcingColumns) -> Array:
    """[column], from the lowest two levels."""
    kind = np.zeros(len(columns.lat), np.intp)
    wet = np.flatnonzero(columns.is_precipitating)
    falling = columns.take(wet)
    kind[wet] = np.maximum(_kind_at(falling, 0), _kind_at(falling, 1))
    return kind


def _kind_at(columns: IcingColumns, level: int) -> Array:
    """After Baldwin and Contorno (1993): by the cloud's coldest level, and the wet bulb's areas under it."""
    levels = np.arange(len(columns.height_m))[:, None]
    here_k = columns.temperature_k[level]
    is_cloud = (levels > level) & (columns.humidity_percent > PRECIPITATING_HUMIDITY_PERCENT)
    cloud_k = np.where(is_cloud, columns.temperature_k, np.inf)
    coldest_k, under_coldest = cloud_k.min(axis=0), levels <= cloud_k.argmin(axis=0)
    area = (columns.wet_bulb_k - ZERO_CELSIUS_K) * columns.depth_m * under_coldest
    melting = np.maximum(area[level:], 0).sum(axis=0)
    refrozen = _at_or_under(_at_or_under(area > 0) & (columns.temperature_k < ZERO_CELSIUS_K))
    is_low = columns.height_m[:-1] <= columns.height_m[0] + REFREEZING_DEPTH_M
    refreezing = (area[:-1] * (refrozen[1:] & is_low)).sum(axis=0)
    is_freezing = here_k <= ZERO_CELSIUS_K
    return np.select(
        [
            coldest_k >= here_k,
            coldest_k > WARMEST_SNOWING_TOP_K,
            is_freezing & (melting < MELTING_AREA_K_M),
            is_freezing | ((melting >= MELTING_AREA_K_M) & (refreezing <= REFREEZING_AREA_K_M)),
        ],
        [Precipitation.NONE, Precipitation.OTHER, Precipitation.SNOW, Precipitation.OTHER],
        Precipitation.RAIN,
    )


def _at_or_under(marks: Array) -> Array:
    return np.logical_or.accumulate(marks[::-1])[::-1]


def storm_severity(columns: IcingColumns) -> tuple[Array, Floats]:
    """Which columns are convective, and the severity at their levels."""
    index = np.flatnonzero(
        (columns.convective_mm_h >= STORM_MM_H)
        & (columns.cape_j_kg >= STORM_CAPE_J_KG)
        & (columns.cin_j_kg > STORM_CIN_J_KG)
    )
    storms = columns.take(index)
    t850, t700, t500 = (_at_pressure(storms, storms.temperature_k, hpa) for hpa in (850, 700, 500))
    dew850, dew700 = (_at_pressure(storms, storms.dewpoint_k, hpa) for hpa in (850, 700))
    lifted_index = t500 - _lifted_to_500_hpa_k(storms)
    k_index = t850 - t500 + dew850 - ZERO_CELSIUS_K - (t700 - dew700)
    total_totals = t850 + dew850 - 2 * t500
    severity = (
        4 * np.sqrt(np.interp(storms.temperature_k, *_STORM_TEMPERATURE))
        + 3 * ramp(storms.convective_mm_h, 1, 3)
        + 5 * ramp(storms.cape_j_kg, 1000, 2500)
        + 5 * ramp(lifted_index, 0, -10)
        + 2 * ramp(k_index, 20, 40)
        + 2 * ramp(total_totals, 20, 55)
    ) / 21
    return index[lifted_index < 0], severity[:, lifted_index < 0]


def _at_pressure(columns: IcingColumns, values: Floats, hpa: float) -> Floats:
    below = np.clip((columns.pressure_hpa >= hpa).sum(axis=0, keepdims=True) - 1, 0, len(values) - 2)
    below_hpa, above_hpa = at_level(columns.pressure_hpa, below), at_level(columns.pressure_hpa, below + 1)
    share = np.clip((below_hpa - hpa) / np.maximum(below_hpa - above_hpa, 1), 0, 1)
    return np.asarray((at_level(values, below) * (1 - share) + at_level(values, below + 1) * share)[0])


def _lifted_to_500_hpa_k(columns: IcingColumns) -> Floats:
    saturated_k = np.arange(220, 300, 0.5, dtype=np.float32)
    parcel = equivalent_potential_k(columns.temperature_k[0], columns.dewpoint_k[0], columns.pressure_hpa[0])
    return np.asarray(np.interp(parcel, equivalent_potential_k(saturated_k, saturated_k, 500), saturated_k))
