"""MVI: microwave liquid water under cloud that the imager calls ice (Minnis et al. 2005, section 3.1).

Microwaves pass through ice, so this is the one method that works under thick cloud. It needs the sea,
whose emission is low and known.
"""

import math
from dataclasses import dataclass

import numpy as np

from processing.arrays import Booleans, Floats, Integers, float32, missing
from processing.cloud_properties import liquid_thickness_m
from processing.clouds.multilayer.emission import LAPSE_K_PER_M, LEAST_TOP_ABOVE_GROUND_M
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.reflection import cloud_slab, matching_depth, setting_of
from processing.clouds.multilayer.retrieval import USUAL_DROP_RADIUS_UM, TwoLayers
from processing.clouds.multilayer.sunlight import Sunlight
from processing.clouds.types import LowCloud
from processing.compiled import bare_kernel
from processing.microwave import NO_FOOTPRINT, Microwave
from processing.optics.axes import radius_position
from processing.optics.forward import sight_of
from processing.optics.tables import ICE, WATER, CloudTables, load_tables

LEAST_ICE_COVER = 0.98
MOST_SOLAR_ZENITH = 78.0
LEAST_WATER_PATH_G_M2 = 40.0
LEAST_WARMER_THAN_TOP_K = 5.0


@dataclass(frozen=True, eq=False)
class Verdict:
    """For each pixel, from its footprint. A pixel in none of the three classes was not tested."""

    single_layer: Booleans
    multilayer: Booleans
    raining: Booleans
    water_path_g_m2: Floats
    water_temperature_k: Floats


def examine(evidence: Evidence, microwave: Microwave) -> Verdict:
    pixels = evidence.pixels
    index = np.flatnonzero(evidence.clear_sky.is_water & (pixels.solar_zenith < MOST_SOLAR_ZENITH))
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

    dry_ice = (ice_cover >= LEAST_ICE_COVER) & evidence.is_ice & (rain == 0)
    return Verdict(
        single_layer=dry_ice & (water_path <= LEAST_WATER_PATH_G_M2),
        multilayer=dry_ice
        & (water_path > LEAST_WATER_PATH_G_M2)
        & (water_k - top_k > LEAST_WARMER_THAN_TOP_K),
        raining=(rain == 1) & (evidence.is_ice | evidence.clouds.is_liquid),
        water_path_g_m2=water_path,
        water_temperature_k=water_k,
    )


def retrieve(evidence: Evidence, verdict: Verdict, nearby: LowCloud) -> TwoLayers:
    """The lower layer from the microwaves; the upper layer's depth from the visible light left over."""
    clouds, ground_m = evidence.clouds, evidence.air.surface_height_m

    def kept(values: Floats) -> Floats:
        return float32(np.where(verdict.multilayer, values, np.nan))

    radius_um = kept(np.nan_to_num(nearby.effective_radius_um, nan=USUAL_DROP_RADIUS_UM))
    depth = 1.5 * verdict.water_path_g_m2 / radius_um
    # Microwaves give the temperature of the middle of the water; icing is judged at its top.
    top_k = verdict.water_temperature_k - LAPSE_K_PER_M * liquid_thickness_m(depth) / 2
    above_ground_m = (evidence.air.temperature_k(ground_m) - top_k) / LAPSE_K_PER_M
    top_m = np.minimum(ground_m + np.maximum(above_ground_m, LEAST_TOP_ABOVE_GROUND_M), clouds.top_height_m)
    layers = TwoLayers.empty(len(depth))._replace(
        upper_height_m=kept(clouds.top_height_m),
        upper_temperature_k=kept(clouds.temperature_k),
        lower_height_m=kept(top_m),
        lower_temperature_k=kept(top_k),
        lower_optical_depth=kept(depth),
        lower_radius_um=radius_um,
    )
    _fill_upper_depth(layers, load_tables(), evidence.sunlight, float32(clouds.effective_radius_um))
    return layers


def _footprint_means(footprint: Integers, values: Floats) -> Floats:
    """For each pixel, the mean of the known values that share its footprint."""
    member, known = np.unique(footprint, return_inverse=True)[1], np.isfinite(values)
    total, count = np.bincount(member, np.where(known, values, 0))[member], np.bincount(member, known)[member]
    return np.asarray(np.divide(total, count, out=missing(len(member)), where=count > 0))


@bare_kernel
def _fill_upper_depth(
    layers: TwoLayers, tables: CloudTables, sunlight: Sunlight, ice_radius_um: Floats
) -> None:
    for pixel in range(len(ice_radius_um)):
        upper_m, lower_m = layers.upper_height_m[pixel] * 1.0, layers.lower_height_m[pixel] * 1.0
        if math.isnan(upper_m + lower_m):
            continue
        sight = sight_of(
            sunlight.angles_deg[0, pixel], sunlight.angles_deg[1, pixel], sunlight.angles_deg[2, pixel]
        )
        setting = setting_of(sunlight, sunlight.depth_band[pixel], pixel, sight, upper_m, lower_m)
        drops_pos, depth = (
            radius_position(WATER, layers.lower_radius_um[pixel]),
            layers.lower_optical_depth[pixel] * 1.0,
        )
        lower = cloud_slab(tables, setting, WATER, drops_pos, depth)
        crystals_pos = radius_position(ICE, ice_radius_um[pixel])
        layers.upper_optical_depth[pixel] = matching_depth(tables, setting, lower, ICE, crystals_pos, depth)
