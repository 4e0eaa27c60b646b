"""CO2 slicing: the height and emissivity of semi-transparent high cloud, against the clear sky."""

import numpy as np

from processing.atmosphere.planck import temperatures_k
from processing.clouds.multilayer.infrared import WINDOW, Infrared
from processing.core.arrays import Floats, missing
from processing.core.bands import Role

# Ratio of ln(1 - emissivity) at 13.3 um to that at 11 um in ice cloud. Between two CO2 bands it is 1.
ABSORPTION_RATIO = 1.1
STEP_M = 1000.0
LOWEST_M = 4000.0  # below this the CO2 bands hardly see a cloud
MIN_SIGNAL_K = 1.0  # a band must be this much colder than the clear sky
_ALMOST_OPAQUE = 0.999


def slice_clouds(infrared: Infrared) -> tuple[Floats, Floats]:
    """Height, and emissivity at 11 um; NaN where no high cloud is found.

    The bands are the window and then CO2 bands, from least to most opaque. Each is paired with the one
    before, and the most opaque pair that sees the cloud wins: lower cloud disturbs it least.
    """
    signal_k = temperatures_k(infrared.planck, infrared.clear) - temperatures_k(
        infrared.planck, infrared.measured
    )
    sees_cloud = (signal_k[1:] > MIN_SIGNAL_K) & (signal_k[:-1] > MIN_SIGNAL_K)
    height_m = missing(len(infrared.view_zenith))
    for crossing_m in np.where(sees_cloud, _crossings_m(infrared), np.nan):
        np.copyto(height_m, crossing_m, where=np.isfinite(crossing_m))
    return height_m, _emissivities(infrared, height_m)[WINDOW]


def _crossings_m(infrared: Infrared) -> Floats:
    """For each pair, going down from the tropopause, where the two absorptions first reach their ratio."""
    air = infrared.air
    ratios = np.array([[ABSORPTION_RATIO if role is Role.BT_11 else 1] for role in infrared.roles[:-1]])
    height_m, lowest_m = air.blend(air.columns.tropopause_m), np.maximum(air.surface_height_m, LOWEST_M)
    crossings_m = missing(infrared.measured[1:].shape)
    # A cloud that is past the ratio at the tropopause already can be no higher.
    excess_above = np.full_like(crossings_m, -np.inf)
    while (height_m >= lowest_m).any():
        emissivity = _emissivities(infrared, height_m)
        excess = emissivity[1:] - 1 + (1 - emissivity[:-1]) ** ratios
        found = ((excess >= 0) | (emissivity[:-1] >= _ALMOST_OPAQUE)) & (height_m >= lowest_m)
        with np.errstate(divide="ignore", invalid="ignore"):
            between_m = STEP_M * np.maximum(excess, 0) / (np.abs(excess) - excess_above)
        np.copyto(crossings_m, height_m + between_m, where=found & np.isnan(crossings_m))
        height_m, excess_above = height_m - STEP_M, excess
    return crossings_m


def _emissivities(infrared: Infrared, height_m: Floats) -> Floats:
    """The emissivity that a cloud at this height would need in each band, if it did not scatter."""
    black = infrared.emitter(height_m, infrared.air.temperature_k(height_m))
    contrast, signal = infrared.clear - black.own - black.gas, infrared.clear - infrared.measured
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(signal >= _ALMOST_OPAQUE * contrast, np.float32(_ALMOST_OPAQUE), signal / contrast)
