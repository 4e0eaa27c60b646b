"""Some models measure relative humidity against ice in cold air, blended to water at 0 C."""

import numpy as np

from processing.core.arrays import Floats
from processing.core.humidity import ice_saturation_hpa, saturation_hpa

# All ice below this, in K, and the power of the blend.
_BLENDS = {"GFS": (253.16, 1), "ERA5": (250.16, 2), "ECMWF": (250.16, 2)}
_TRIPLE_POINT_K = 273.16


def over_water(model: str, humidity_percent: Floats, temperature_k: Floats) -> Floats:
    if model not in _BLENDS:
        return humidity_percent
    return np.asarray(humidity_percent * _saturation_ratio(model, temperature_k))


def as_gfs_gives_it(over_water_percent: Floats, temperature_k: Floats) -> Floats:
    return np.asarray(np.minimum(over_water_percent / _saturation_ratio("GFS", temperature_k), 100))


def _saturation_ratio(model: str, temperature_k: Floats) -> Floats:
    all_ice_k, power = _BLENDS[model]
    liquid = np.clip((temperature_k - all_ice_k) / (_TRIPLE_POINT_K - all_ice_k), 0, 1) ** power
    ice_over_water = ice_saturation_hpa(temperature_k) / saturation_hpa(temperature_k)
    return np.asarray(liquid + (1 - liquid) * ice_over_water)
