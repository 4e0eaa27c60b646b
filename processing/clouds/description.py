"""Each pixel's cloud, from the retrieval or from another system, and the layers that describe it."""

from dataclasses import replace

import numpy as np

from processing.atmosphere.air import Air
from processing.clouds.cloud_products import clouds_from_products
from processing.clouds.detection import Detection
from processing.clouds.retrieval import quality_flags, retrieve_clouds
from processing.core.arrays import Array
from processing.core.parallax import parallax_shift_km
from processing.core.pixels import Pixels
from processing.products.cloud_properties import Clouds, Phase
from processing.products.layered_cloud import Layering


def describe_clouds(pixels: Pixels, air: Air, detection: Detection) -> Clouds:
    if not pixels.cloud_products:
        return retrieve_clouds(pixels, air, detection)
    return replace(clouds_from_products(pixels, air), quality=quality_flags(pixels, air, detection))


def cloud_layers(clouds: Clouds) -> dict[str, Array]:
    return {
        "cloud_mask": clouds.mask,
        "cloud_phase": clouds.phase,
        "optical_depth": clouds.optical_depth,
        "effective_radius": clouds.effective_radius_um,
        "ice_diameter": np.where(
            clouds.phase == Phase.ICE.value, 2 * clouds.effective_radius_um, np.float32(np.nan)
        ),
        "liquid_water_path": clouds.liquid_water_path_g_m2,
        "ice_water_path": clouds.ice_water_path_g_m2,
        "cloud_temperature": clouds.temperature_k,
        "cloud_emissivity": clouds.emissivity,
        "top_height": clouds.top_height_m,
        "base_height": clouds.base_height_m,
        "top_pressure": clouds.top_pressure_hpa,
        "optical_depth_uncertainty": clouds.optical_depth_uncertainty,
        "effective_radius_uncertainty": clouds.radius_uncertainty_um,
        "height_uncertainty": clouds.height_uncertainty_m,
        "quality": clouds.quality,
    }


def two_layer_layers(layering: Layering) -> dict[str, Array]:
    return {
        "multilayer": layering.multilayer,
        "upper_height": layering.upper_height_m,
        "upper_temperature": layering.upper_temperature_k,
        "upper_optical_depth": layering.upper_optical_depth,
        "lower_height": layering.lower_height_m,
        "lower_temperature": layering.lower_temperature_k,
        "lower_optical_depth": layering.lower_optical_depth,
    }


def geometry_layers(pixels: Pixels, air: Air) -> dict[str, Array]:
    """What a reader needs to place any height of the column, cloudy or not."""
    north, east = parallax_shift_km(1000.0, pixels.view_zenith, pixels.view_azimuth)
    return {"freezing_level": air.freezing_level_m, "parallax_north": north, "parallax_east": east}
