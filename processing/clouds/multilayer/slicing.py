"""CO2 slicing: the height and emissivity of semi-transparent high cloud, against the clear sky."""

import math

import numpy as np

from processing.arrays import Booleans, Floats
from processing.clouds.multilayer.infrared import (
    BAND_COUNT,
    FIRST_CO2_BAND,
    WINDOW,
    Infrared,
    air_temperature_k,
    emitter,
    radiance_per_kelvin,
)
from processing.compiled import bare_kernel, kernel

# Ratio of ln(1 - emissivity) at 13.3 um to that at 11 um in ice cloud. Between two CO2 bands it is 1.
ABSORPTION_RATIO = 1.1
STEP_M = 1000.0
LOWEST_M = 4000.0  # below this the CO2 bands hardly see a cloud
LEAST_SIGNAL_K = 1.0  # a band must be this much colder than the clear sky
_ALMOST_OPAQUE = 0.999


@kernel
def slice_clouds(infrared: Infrared, chosen: Booleans) -> tuple[Floats, Floats]:
    """Height, and emissivity at 11 um, of the chosen pixels; NaN where no high cloud is found."""
    heights_m = np.full(len(chosen), np.nan, np.float32)
    emissivities = heights_m.copy()
    _slice_each(infrared, chosen, heights_m, emissivities)
    return heights_m, emissivities


@bare_kernel
def _slice_each(infrared: Infrared, chosen: Booleans, heights_m: Floats, emissivities: Floats) -> None:
    for pixel in range(len(chosen)):
        if not chosen[pixel]:
            continue
        # The most opaque pair that sees the cloud wins: lower cloud disturbs it least.
        for band in range(BAND_COUNT - 1, FIRST_CO2_BAND - 1, -1):
            clearer, ratio = (WINDOW, ABSORPTION_RATIO) if band == FIRST_CO2_BAND else (band - 1, 1.0)
            if not (_sees_cloud(infrared, band, pixel) and _sees_cloud(infrared, clearer, pixel)):
                continue
            height_m = _crossing_m(infrared, band, clearer, ratio, pixel)
            if not math.isnan(height_m):
                heights_m[pixel] = height_m
                emissivities[pixel] = _emissivity(infrared, WINDOW, pixel, height_m)
                break


@bare_kernel
def _sees_cloud(infrared: Infrared, band: int, pixel: int) -> bool:
    clear = infrared.clear[band, pixel]
    if math.isnan(clear):
        return False
    return bool(
        clear - infrared.measured[band, pixel] > LEAST_SIGNAL_K * radiance_per_kelvin(infrared, band, clear)
    )


@bare_kernel
def _crossing_m(infrared: Infrared, band: int, clearer: int, ratio: float, pixel: int) -> float:
    """Going down from the tropopause, where the two bands' absorptions first reach the ratio."""
    height_m, above = float(infrared.tropopause_m[pixel]), math.nan
    while height_m >= max(LOWEST_M, infrared.ground_m[pixel]):
        clearer_emissivity = _emissivity(infrared, clearer, pixel, height_m)
        excess = _emissivity(infrared, band, pixel, height_m) - 1.0 + (1.0 - clearer_emissivity) ** ratio
        if excess >= 0.0 or clearer_emissivity >= _ALMOST_OPAQUE:
            # Past the ratio at the tropopause already: the cloud can be no higher.
            return (
                height_m
                if math.isnan(above)
                else height_m + STEP_M * max(excess, 0.0) / (abs(excess) - above)
            )
        height_m, above = height_m - STEP_M, excess
    return math.nan


@bare_kernel
def _emissivity(infrared: Infrared, band: int, pixel: int, height_m: float) -> float:
    """The emissivity that a cloud at this height would need, if it did not scatter."""
    black = emitter(infrared, band, pixel, height_m, air_temperature_k(infrared, pixel, height_m))
    clear = infrared.clear[band, pixel]
    contrast = clear - black.own - black.gas
    signal = clear - infrared.measured[band, pixel]
    return float(signal / contrast) if signal < _ALMOST_OPAQUE * contrast else _ALMOST_OPAQUE
