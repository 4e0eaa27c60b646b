"""Another system's cloud products in place of the retrieval, as the icing paper uses NOAA's.

What the products give is kept. What they leave out comes from the profile, and the water path is
recomputed, because NOAA's own takes 5/9 where the icing formulas were fitted with 2/3.
"""

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.profiles import FREEZING_K, HEIGHTS_M
from processing.clouds.heights import THINNEST_CLOUD_M, cloud_height_m, cloud_heights
from processing.core.arrays import Floats, float32, missing
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.products.cloud_properties import Clouds, Phase, liquid_thickness_m

# Absorption at 11 um is about half the extinction in the visible.
ABSORPTION_PER_OPTICAL_DEPTH = 0.5
# Where a profile contradicts the given phase, the cloud is put this far on the phase's side of freezing.
PHASE_MARGIN_K = 1.5

_SCALE_HEIGHT_M = 7500.0
_PRESSURE_ITERATIONS = 5


def clouds_from_products(pixels: Pixels, air: Air) -> Clouds:
    """Cloud that a product misses or contradicts is a failed retrieval, never clear sky."""
    count = len(pixels)
    mask, phase = _mask_and_phase(
        *(pixels.cloud_products.get(name, missing(count)) for name in ("cloud_mask", "cloud_phase"))
    )
    cloudy = phase >= Phase.WARM_LIQUID

    def cloud_products(name: str) -> Floats:
        return float32(np.where(cloudy, pixels.cloud_products.get(name, np.nan), np.nan))

    depth, product_k, product_hpa = (
        cloud_products("optical_depth"),
        cloud_products("cloud_temperature"),
        cloud_products("top_pressure"),
    )
    top_m = _first(cloud_products("top_height"), _height_of_pressure_m(air, product_hpa))
    # The height products are coarser than the phase, and miss small clouds; the 11 um band does not.
    observed_k = _first(product_k, np.where(cloudy & np.isnan(top_m), pixels.band(Role.BT_11), np.nan))
    temperature_k = _first(product_k, _fitting_phase(_first(observed_k, air.temperature_k(top_m)), phase))
    top_m = _first(top_m, cloud_height_m(air, np.where(np.isnan(top_m), temperature_k, np.nan)))
    top_m = np.maximum(top_m, air.surface_height_m + np.float32(THINNEST_CLOUD_M))
    # Icing with no altitude cannot be placed.
    phase[((phase == Phase.SUPERCOOLED) | (phase == Phase.MIXED)) & np.isnan(top_m)] = np.nan

    is_ice, zeros = phase == Phase.ICE, np.zeros(count, np.float32)
    own = cloud_heights(air, zeros + 0.5, is_ice, temperature_k, zeros, depth)
    thickness_m = np.maximum(
        np.where(is_ice, own.top_m - own.base_m, liquid_thickness_m(depth)), THINNEST_CLOUD_M
    )
    return Clouds(
        mask=mask,
        phase=phase,
        optical_depth=depth,
        effective_radius_um=cloud_products("effective_radius"),
        optical_depth_uncertainty=missing(count),
        radius_uncertainty_um=missing(count),
        temperature_k=temperature_k,
        emissivity=float32(-np.expm1(-ABSORPTION_PER_OPTICAL_DEPTH * depth / pixels.view_cosine)),
        top_height_m=top_m,
        base_height_m=float32(np.maximum(top_m - thickness_m, air.surface_height_m)),
        top_pressure_hpa=_first(product_hpa, air.pressure_hpa(top_m)),
        height_uncertainty_m=own.uncertainty_m,
        from_sunlight=pixels.is_day & np.isfinite(depth),
        quality=np.zeros(count, np.uint16),
    )


def _mask_and_phase(product_mask: Floats, product_phase: Floats) -> tuple[Floats, Floats]:
    """Cloudy if either product says so."""
    mask = np.fmax(product_mask, np.minimum(product_phase, 1))
    phase = np.where(mask == 0, Phase.CLEAR, np.where(product_phase > Phase.CLEAR, product_phase, np.nan))
    return float32(mask), float32(phase)


def _first(preferred: Floats, otherwise: Floats) -> Floats:
    return float32(np.where(np.isnan(preferred), otherwise, preferred))


def _fitting_phase(temperature_k: Floats, phase: Floats) -> Floats:
    warm = np.maximum(temperature_k, FREEZING_K + PHASE_MARGIN_K)
    return np.where(phase == Phase.WARM_LIQUID, warm, np.minimum(temperature_k, FREEZING_K - PHASE_MARGIN_K))


def _height_of_pressure_m(air: Air, pressure_hpa: Floats) -> Floats:
    """Newton's method with a fixed scale height: each step leaves at most a fifth of the error."""
    height_m = 0 * pressure_hpa
    if np.isfinite(pressure_hpa).any():
        for _ in range(_PRESSURE_ITERATIONS):
            step_m = _SCALE_HEIGHT_M * np.log(air.pressure_hpa(height_m) / np.maximum(pressure_hpa, 1))
            height_m = np.clip(height_m + step_m, 0, HEIGHTS_M[-1])
    return height_m
