"""MVI: microwave liquid water under cloud that the imager calls ice (Minnis et al. 2005, section 3.1).

Microwaves pass through ice, so this is the one method that works under thick cloud. It needs the sea,
whose emission is low and known.
"""

from dataclasses import dataclass

import numpy as np

from processing.clouds.heights import LAPSE_OVER_WATER_K_PER_M, cloud_height_m
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.lower_prior import USUAL_DROP_RADIUS_UM
from processing.clouds.multilayer.reflection import ScatteringLayer, matching_upper_depth
from processing.clouds.multilayer.retrieval import TwoLayers
from processing.clouds.multilayer.sunlight import depth_band
from processing.core.arrays import Booleans, Floats, Integers, float32, missing
from processing.observations.microwave import NO_FOOTPRINT, Microwave
from processing.optics.tables import ICE, WATER
from processing.products.cloud_properties import liquid_thickness_m
from processing.products.layered_cloud import LowCloud

MIN_ICE_COVER = 0.98
MAX_SOLAR_ZENITH = 78.0
MIN_WATER_PATH_G_M2 = 40.0
MIN_WARMER_THAN_TOP_K = 5.0
WATER_TEMPERATURE_ERROR_K = 5.0  # our own figure, unverified


@dataclass(frozen=True, eq=False)
class FootprintClasses:
    """For each pixel, from its footprint. A pixel in none of the three classes was not tested."""

    single_layer: Booleans
    multilayer: Booleans
    raining: Booleans
    water_path_g_m2: Floats
    water_temperature_k: Floats


def examine(evidence: Evidence, microwave: Microwave) -> FootprintClasses:
    pixels = evidence.pixels
    index = np.flatnonzero(evidence.clear_sky.is_water & (pixels.solar_zenith < MAX_SOLAR_ZENITH))
    footprint = microwave.footprint_of(pixels.lat[index], pixels.lon[index], pixels.time_s[index])
    index, footprint = index[footprint != NO_FOOTPRINT], footprint[footprint != NO_FOOTPRINT]

    def spread(values: Floats) -> Floats:
        per_pixel = missing(len(pixels))
        per_pixel[index] = values
        return per_pixel

    ice_cover = spread(_footprint_means(footprint, float32(evidence.is_ice[index])))
    top_k = spread(_footprint_means(footprint, evidence.clouds.temperature_k[index]))
    water_path = spread(microwave.liquid_water_path_g_m2[footprint])
    water_k, rain = spread(microwave.water_temperature_k[footprint]), spread(microwave.rain[footprint])

    dry_ice = (ice_cover >= MIN_ICE_COVER) & evidence.is_ice & (rain == 0)
    return FootprintClasses(
        single_layer=dry_ice & (water_path <= MIN_WATER_PATH_G_M2),
        multilayer=dry_ice & (water_path > MIN_WATER_PATH_G_M2) & (water_k - top_k > MIN_WARMER_THAN_TOP_K),
        raining=(rain == 1) & (evidence.is_ice | evidence.clouds.is_liquid),
        water_path_g_m2=water_path,
        water_temperature_k=water_k,
    )


def retrieve(evidence: Evidence, verdict: FootprintClasses, nearby: LowCloud) -> TwoLayers:
    """The lower layer from the microwaves; the upper layer's depth from the visible light left over."""
    clouds, index = evidence.clouds, np.flatnonzero(verdict.multilayer)
    radius_um = np.nan_to_num(nearby.effective_radius_um[index], nan=USUAL_DROP_RADIUS_UM)
    depth = 1.5 * verdict.water_path_g_m2[index] / radius_um
    # Microwaves give the temperature of the middle of the water; icing is judged at its top.
    top_k = verdict.water_temperature_k[index] - LAPSE_OVER_WATER_K_PER_M * liquid_thickness_m(depth) / 2
    top_m = cloud_height_m(evidence.air.take(index), top_k, water_fraction=1.0)
    upper = ScatteringLayer(
        ICE, clouds.top_height_m[index], clouds.effective_radius_um[index], clouds.optical_depth[index]
    )
    lower = ScatteringLayer(WATER, np.minimum(top_m, upper.height_m), radius_um, depth)
    visible = depth_band(evidence.pixels, evidence.air, evidence.clear_sky, index)

    layers = TwoLayers.empty(len(verdict.multilayer))
    layers.upper_height_m[index], layers.upper_temperature_k[index] = (
        upper.height_m,
        clouds.temperature_k[index],
    )
    layers.upper_optical_depth[index] = matching_upper_depth(visible, upper, lower)
    layers.lower_height_m[index], layers.lower_temperature_k[index] = lower.height_m, top_k
    layers.lower_optical_depth[index], layers.lower_radius_um[index] = depth, radius_um
    layers.lower_uncertainty_k[index] = WATER_TEMPERATURE_ERROR_K
    return layers


def _footprint_means(footprint: Integers, values: Floats) -> Floats:
    """For each pixel, the mean of the known values that share its footprint."""
    member, known = np.unique(footprint, return_inverse=True)[1], np.isfinite(values)
    total, count = np.bincount(member, np.where(known, values, 0))[member], np.bincount(member, known)[member]
    return np.asarray(np.divide(total, count, out=missing(len(member)), where=count > 0))
