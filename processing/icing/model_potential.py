"""What a weather model's temperature and humidity say about icing, column by column."""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.profiles import FREEZING_K, HEIGHTS_M, Profiles
from processing.core.arrays import Booleans, Floats, float32
from processing.core.humidity import ice_saturation_hpa, saturation_hpa
from processing.icing.gfip.potential import icing_potential

COLDEST_LIQUID_K = 233.15
CLOUD_HUMIDITY_PERCENT = 75.0
# Our own limits, unverified. Under deep ice cloud the potential cannot exceed 0.2.
MIN_POTENTIAL = 0.1
CLOUDLESS_ICE_HUMIDITY_PERCENT = 60.0

# Above this there is no liquid water, though the stratosphere can be warmer than -40 C.
_LEVELS = int(np.searchsorted(HEIGHTS_M, 14_000))
_LAYER_TOPS_M = (HEIGHTS_M[:_LEVELS] + HEIGHTS_M[1 : _LEVELS + 1]) / 2
_LAYER_BASES_M = np.concatenate([HEIGHTS_M[:1], _LAYER_TOPS_M[:-1]])


@dataclass(frozen=True, eq=False)
class ModelIcing:
    """One value a column, as 0 or 1 where it is a yes or no, so that it can be blended between columns."""

    has_icing: Floats
    # Of the levels with icing; 0 where there are none.
    top_m: Floats
    base_m: Floats
    may_hold_cloud: Floats  # anywhere between 0 and -40 C


def model_icing(profiles: Profiles) -> ModelIcing:
    temperature_k = profiles.temperature_k[:, :_LEVELS]
    vapour_hpa = profiles.vapour_pressure_hpa[:, :_LEVELS]
    humidity = 100 * vapour_hpa / saturation_hpa(temperature_k)
    ice_humidity = 100 * vapour_hpa / ice_saturation_hpa(np.minimum(temperature_k, FREEZING_K))
    is_air = profiles.surface_height_m[:, None] < _LAYER_TOPS_M
    # Cold cloud is saturated over ice, which is far from saturation over water.
    is_cloud = is_air & (np.maximum(humidity, ice_humidity) >= CLOUD_HUMIDITY_PERCENT)

    potential = icing_potential(temperature_k, humidity, _cloud_top_k(temperature_k, is_cloud))
    ices = is_cloud & (potential >= MIN_POTENTIAL)
    has_icing = ices.any(axis=1)
    can_be_liquid = is_air & (temperature_k <= FREEZING_K) & (temperature_k >= COLDEST_LIQUID_K)
    is_moist = (can_be_liquid & (ice_humidity >= CLOUDLESS_ICE_HUMIDITY_PERCENT)).any(axis=1)
    has_humidity = _has_model_humidity(profiles)
    has_icing &= has_humidity
    return ModelIcing(
        has_icing=float32(has_icing),
        top_m=float32(has_icing * _LAYER_TOPS_M[_LEVELS - 1 - ices[:, ::-1].argmax(axis=1)]),
        base_m=float32(has_icing * _LAYER_BASES_M[ices.argmax(axis=1)]),
        may_hold_cloud=float32(is_moist | ~has_humidity),
    )


def coldest_liquid_height_m(profiles: Profiles) -> Floats:
    """The first level above all air that is warm enough for liquid water."""
    is_warm_enough = profiles.temperature_k[:, :_LEVELS] >= COLDEST_LIQUID_K
    level_above = _LEVELS - is_warm_enough[:, ::-1].argmax(axis=1)
    return float32(HEIGHTS_M[level_above] * is_warm_enough.any(axis=1))


def _has_model_humidity(profiles: Profiles) -> Booleans:
    weight = profiles.model_weight if profiles.humidity_weight is None else profiles.humidity_weight
    return weight >= 0.5


def _cloud_top_k(temperature_k: Floats, is_cloud: Booleans) -> Floats:
    """For each level in cloud, the temperature at the top of that cloud."""
    top_k = temperature_k.copy()
    for level in reversed(range(_LEVELS - 1)):
        np.copyto(top_k[:, level], top_k[:, level + 1], where=is_cloud[:, level + 1])
    return top_k
