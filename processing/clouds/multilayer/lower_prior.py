"""What is expected of the cloud under the cirrus, before the pixel itself is looked at."""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.planck import radiances, slopes, temperatures_k
from processing.clouds.multilayer.infrared import WINDOW, Infrared, through_cloud
from processing.core.arrays import Floats, Integers, float32, missing
from processing.optics.tables import WATER
from processing.products.layered_cloud import LowCloud

# With no low cloud nearby, the prior is broad.
USUAL_TOP_ABOVE_GROUND_M, USUAL_SPREAD_K = 2500.0, 12.0
USUAL_DROP_RADIUS_UM, USUAL_OPTICAL_DEPTH = 10.0, 10.0
# The error in a band's difference from 11 um, as a share of it: as modelled, and as seen nearby.
MODELLED_GAS_ERROR, OBSERVED_GAS_ERROR = 0.25, 0.08


@dataclass(frozen=True, eq=False)
class LowerPrior:
    temperature_k: Floats
    spread_k: Floats
    height_m: Floats
    radius_um: Floats
    depth: Floats
    # [band, pixel]: what that cloud would show in the open; how much of it the model misses; its error.
    radiance: Floats
    radiance_offset: Floats
    radiance_error: Floats


def lower_prior(infrared: Infrared, nearby: LowCloud, index: Integers) -> LowerPrior:
    """The low cloud near each pixel of `index`, or a usual one.

    The air just above a deck is often far warmer and drier than a profile says, which would be mistaken
    for a property of the cirrus. The deck in the open measures that error in each band.
    """
    air, planck = infrared.air, infrared.planck
    # A deck that tops out below this pixel's ground does not reach here.
    is_near = nearby.top_height_m[index] > air.surface_height_m

    def near_or(values: Floats, usual: Floats | float) -> Floats:
        return float32(np.where(is_near, values[index], usual))

    height_m = near_or(nearby.top_height_m, air.surface_height_m + USUAL_TOP_ABOVE_GROUND_M)
    temperature_k = near_or(nearby.temperature_k, air.temperature_k(height_m))
    radius_um = near_or(nearby.effective_radius_um, USUAL_DROP_RADIUS_UM)
    depth = near_or(nearby.optical_depth, USUAL_OPTICAL_DEPTH)

    opacity = infrared.opacity(WATER, radius_um, depth)
    modelled = through_cloud(infrared.emitter(height_m, temperature_k), opacity, infrared.clear)
    modelled_k, unseen = temperatures_k(planck, modelled), missing(len(nearby.temperature_k))
    observed_k = float32([near_or(nearby.brightness_k.get(role, unseen), np.nan) for role in infrared.roles])
    expected_k = modelled_k[WINDOW] + observed_k - observed_k[WINDOW]
    is_observed = np.isfinite(expected_k)
    expected_k = np.where(is_observed, expected_k, modelled_k)
    error_k = float32(np.where(is_observed, OBSERVED_GAS_ERROR, MODELLED_GAS_ERROR)) * (
        modelled_k[WINDOW] - modelled_k
    )

    radiance = radiances(planck, expected_k)
    spread_k = near_or(nearby.temperature_spread_k, USUAL_SPREAD_K)
    error = error_k * slopes(planck, expected_k)
    return LowerPrior(
        temperature_k, spread_k, height_m, radius_um, depth, radiance, radiance - modelled, error
    )
