"""The radiation products of Minnis et al. (2005): skin temperature, longwave flux and albedos."""

import math

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.planck import radiances, temperatures_k
from processing.atmosphere.surface_optics import bare_albedo, snow_albedo
from processing.core.arrays import Floats, float32, missing
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.kernels.compiled import bare_kernel, kernel
from processing.kernels.lanes import WIDTH, read, where, write
from processing.optics.adding import over_surface, rayleigh_depth
from processing.optics.axes import depth_position, radius_position, value_at
from processing.optics.forward import fluxes_at
from processing.optics.tables import DEPTH_WAVELENGTH_UM, ICE, WATER, CloudTables, band_index, load_tables
from processing.products.cloud_properties import Clouds, Phase

STEFAN_BOLTZMANN_W_M2_K4 = 5.670374e-8
OZONE_DEPTH = 0.029  # at 0.64 um
_DIFFUSE_AIR_MASS = 1.66
# The longwave fit grows with the secant of the view, which has no limit at the limb.
_LONGEST_VIEW_PATH = 4.0
_TYPICAL_RADIUS_UM = 12.0
_MIN_GROUND_TRANSMITTANCE = 0.001  # through more opaque air, nothing of the ground is seen

# Shortwave albedo = slope x visible albedo + offset. The fits are for older imagers.
_OCEAN, _VEGETATION, _DESERT, _SNOW, _OVERCAST = range(5)
_BROADBAND_SLOPE = np.array([0.902, 0.779, 0.804, 0.760, 0.780], np.float32)
_BROADBAND_OFFSET = np.array([0.014, 0.068, 0.028, 0.008, 0.050], np.float32)


def radiation_layers(pixels: Pixels, air: Air, clear_sky: ClearSky, clouds: Clouds) -> dict[str, Floats]:
    visible = visible_albedo(pixels, air, clear_sky, clouds)
    return {
        "skin_temperature": skin_temperature_k(pixels, air, clear_sky, clouds),
        "outgoing_longwave": outgoing_longwave_w_m2(
            pixels.band(Role.BT_11), pixels.band(Role.BT_6_9), pixels.view_cosine
        ),
        "visible_albedo": visible,
        "shortwave_albedo": _shortwave_albedo(visible, clear_sky, clouds),
    }


def skin_temperature_k(pixels: Pixels, air: Air, clear_sky: ClearSky, clouds: Clouds) -> Floats:
    """For clear pixels: the 11 um radiance, less what the air emits and the ground reflects."""
    skin_k = missing(len(pixels))
    clear = np.flatnonzero(clouds.mask == 0)
    if Role.BT_11 not in air.columns.thermal:
        return skin_k
    band, air = air.columns.thermal[Role.BT_11], air.take(clear)
    transmittance, upwelling, downwelling = air.each_at_height(band.terms, air.surface_height_m)
    transmittance[transmittance < _MIN_GROUND_TRANSMITTANCE] = np.nan
    emissivity = 1 - clear_sky.albedo[Role.BT_11][clear]
    leaving = (radiances(band.planck, pixels.band(Role.BT_11)[clear]) - upwelling) / transmittance
    emitted = (leaving - (1 - emissivity) * downwelling) / emissivity
    skin_k[clear] = np.where(emitted > 0, temperatures_k(band.planck, emitted), np.nan)
    return skin_k


def outgoing_longwave_w_m2(window_k: Floats, vapour_k: Floats, view_cosine: Floats) -> Floats:
    """Sigma Tf^4, with the flux temperature Tf from a regression on 11.2 and 6.9 um, fitted for ABI.

    With no 6.9 um value, Tf = T (1.228 - 0.001106 T), which does not know the humidity or the view.
    """
    secant = 1 / np.maximum(view_cosine, 1 / _LONGEST_VIEW_PATH)
    limb_k = (0.00938698 * window_k + 0.00656284 * (vapour_k - window_k)) * secant
    two_band_k = 17.8647 + 0.553889 * window_k + 0.340708 * vapour_k + limb_k
    flux_k = np.where(np.isnan(two_band_k), window_k * (1.228 - 0.001106 * window_k), two_band_k)
    return STEFAN_BOLTZMANN_W_M2_K4 * np.square(np.square(flux_k))


def visible_albedo(pixels: Pixels, air: Air, clear_sky: ClearSky, clouds: Clouds) -> Floats:
    """Albedo at 0.64 um at the top of the atmosphere, by day.

    A reflectance holds for one direction only. So cloud takes the plane albedo of its retrieved optical
    depth, and water that of the sun's height. Clear land is taken as Lambertian, and keeps its reflectance.
    """
    if not pixels.is_day.any():
        return missing(len(pixels))
    clear = clouds.mask == 0
    depth = np.where(clear, 0, np.where(clouds.from_sunlight, clouds.optical_depth, np.nan))
    open_water = clear_sky.is_water & ~clear_sky.snow
    ground = np.where(open_water, water_albedo(pixels.solar_cosine), _ground_albedo(clear_sky))
    inputs = (
        depth,
        clouds.effective_radius_um,
        pixels.solar_zenith,
        ground,
        air.pressure_hpa(air.surface_height_m),
    )
    albedo, is_ice = missing(len(pixels)), clouds.phase == Phase.ICE.value
    for kind, of_kind in ((ICE, is_ice), (WATER, ~is_ice)):
        index = np.flatnonzero(of_kind & pixels.is_day & ~np.isnan(depth))
        chosen = (float32(values.take(index)) for values in inputs)
        albedo[index] = _plane_albedos(load_tables(), band_index(DEPTH_WAVELENGTH_UM), kind, *chosen)
    if Role.REFL_0_64 in pixels.measured:
        observed = pixels.band(Role.REFL_0_64)
        albedo = np.where(clear & pixels.is_day & ~open_water & np.isfinite(observed), observed, albedo)
    return np.clip(albedo, 0, 1)


def water_albedo(solar_cosine: Floats) -> Floats:
    """Of the open sea for direct sunlight: the usual fit, ascribed to Briegleb et al. (1986); unverified."""
    cosine = np.maximum(solar_cosine, 0)
    return float32(0.026 / (cosine**1.7 + 0.065) + 0.15 * (cosine - 0.1) * (cosine - 0.5) * (cosine - 1))


def _ground_albedo(clear_sky: ClearSky) -> Floats:
    """At 0.64 um: corrected by the scene if it has that band, and otherwise the usual one for the cover."""
    if Role.REFL_0_64 in clear_sky.albedo:
        return clear_sky.albedo[Role.REFL_0_64]
    bare = bare_albedo(Role.REFL_0_64, clear_sky.surface.land_cover)
    return bare + clear_sky.snow_fraction * (snow_albedo(Role.REFL_0_64) - bare)


def _shortwave_albedo(visible: Floats, clear_sky: ClearSky, clouds: Clouds) -> Floats:
    if np.isnan(visible).all():
        return visible
    scene = np.select(
        [clouds.mask == 1, clear_sky.snow, clear_sky.is_water, clear_sky.surface.is_desert],
        [_OVERCAST, _SNOW, _OCEAN, _DESERT],
        _VEGETATION,
    )
    return float32(_BROADBAND_SLOPE[scene] * visible + _BROADBAND_OFFSET[scene])


@kernel
def _plane_albedos(
    tables: CloudTables,
    band: int,
    kind: int,
    depths: Floats,
    radii_um: Floats,
    solar_zenith: Floats,
    ground_albedo: Floats,
    ground_hpa: Floats,
) -> Floats:
    albedos = np.empty_like(depths)
    for first in range(0, len(depths), WIDTH):
        optical_depth, radius_um = read(depths, first), read(radii_um, first)
        sun_deg, ground = read(solar_zenith, first), read(ground_albedo, first)
        radius = radius_position(kind, where(math.isnan(radius_um), _TYPICAL_RADIUS_UM, radius_um))
        depth = depth_position(optical_depth)
        through, plane = fluxes_at(tables, kind, band, sun_deg, radius, depth)
        spherical = value_at(tables.spherical_albedo[kind, band], radius, depth)
        beam = over_surface(plane, through, 1 - spherical, spherical, ground)
        diffuse = over_surface(spherical, 1 - spherical, 1 - spherical, spherical, ground)
        beam, diffuse = where(optical_depth > 0, beam, ground), where(optical_depth > 0, diffuse, ground)
        air_depth = rayleigh_depth(DEPTH_WAVELENGTH_UM, read(ground_hpa, first))
        write(albedos, first, _through_air(beam, diffuse, air_depth, math.cos(sun_deg * math.pi / 180)))
    return albedos


@bare_kernel
def _through_air(beam_albedo: float, diffuse_albedo: float, air_depth: float, solar_cosine: float) -> float:
    """Add Rayleigh scattering, which sends half of its light each way, and the ozone above it."""
    air_beam, air_diffuse = air_depth / (air_depth + 2 * solar_cosine), air_depth / (air_depth + 1)
    returned = (1 - air_beam) * beam_albedo * (1 - air_diffuse) / (1 - air_diffuse * diffuse_albedo)
    return (air_beam + returned) * math.exp(-OZONE_DEPTH * (1 / solar_cosine + _DIFFUSE_AIR_MASS))
