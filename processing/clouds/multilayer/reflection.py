"""Sunlight reflected by ice cloud over air over a lower cloud over the ground, by adding the layers."""

import math
from typing import NamedTuple

from processing.atmosphere.air import at_height
from processing.clouds.multilayer.sunlight import Sunlight
from processing.compiled import bare_kernel
from processing.optics.adding import Veil, over_surface, rayleigh_depth, rayleigh_veil, under_veil
from processing.optics.axes import depth_position, value_at
from processing.optics.forward import Sight, fluxes_at, reflectance_at
from processing.optics.tables import DEPTHS, ICE, THINNEST_DEPTH, CloudTables

# A beam at this zenith angle passes through a cloud as diffuse light does.
DIFFUSE_ZENITH_DEG = 53.0
# The rest of what ice scatters is diffracted so little that it still counts as the direct beam.
DEFLECTED_SHARE = 0.5
THICKEST_DEPTH = float(DEPTHS[-1])

# Reflectance is nearly linear in depth / (depth + this), so a secant search on that ends in a few steps.
HALF_BRIGHT_DEPTH = 9.0
MATCHED_WITHIN = 0.002
MOST_STEPS = 8


class Reflector(NamedTuple):
    """Everything from some level down, as seen from above."""

    reflectance: float
    sun_albedo: float
    view_albedo: float
    spherical_albedo: float


class Slab(NamedTuple):
    """One layer over nothing."""

    alone: Reflector
    veil: Veil
    diffuse_transmittance: float


class Setting(NamedTuple):
    """One pixel in one band, apart from its clouds."""

    sight: Sight
    table_band: int
    measured: float  # with the absorption by gases taken out
    ground: float
    air: Slab


@bare_kernel
def setting_of(
    sunlight: Sunlight, band: int, pixel: int, sight: Sight, upper_m: float, lower_m: float
) -> Setting:
    corners, weights = sunlight.corners, sunlight.weights
    # Part of the light turns back at each layer.
    gases = (
        at_height(sunlight.two_way[band], corners, weights, pixel, upper_m)
        + 2.0 * at_height(sunlight.two_way[band], corners, weights, pixel, lower_m)
    ) / 3.0
    pressure_hpa = at_height(sunlight.pressure_hpa, corners, weights, pixel, lower_m)
    veil = rayleigh_veil(rayleigh_depth(sunlight.wavelength_um[band], pressure_hpa), sight)
    sun_albedo, view_albedo = (
        1.0 - veil.sun_direct - veil.sun_diffuse,
        1.0 - veil.view_direct - veil.view_diffuse,
    )
    alone = Reflector(veil.reflectance, sun_albedo, view_albedo, veil.spherical_albedo)
    air = Slab(alone, veil, 1.0 - veil.spherical_albedo)
    measured = sunlight.measured[band, pixel] / gases
    return Setting(sight, sunlight.table_band[band], measured, sunlight.ground[band, pixel] * 1.0, air)


@bare_kernel
def cloud_slab(tables: CloudTables, setting: Setting, kind: int, radius_pos: float, depth: float) -> Slab:
    sight, band, depth_pos = setting.sight, setting.table_band, depth_position(depth)
    sun_total, sun_albedo = fluxes_at(tables, kind, band, sight.sun_zenith_deg, radius_pos, depth_pos)
    view_total, view_albedo = fluxes_at(tables, kind, band, sight.view_zenith_deg, radius_pos, depth_pos)
    diffuse_total, _ = fluxes_at(tables, kind, band, DIFFUSE_ZENITH_DEG, radius_pos, depth_pos)
    spherical = value_at(tables.spherical_albedo[kind, band], radius_pos, depth_pos)
    reflectance = reflectance_at(tables, kind, band, sight, radius_pos, depth_pos)
    sun_direct = math.exp(-DEFLECTED_SHARE * depth / sight.sun_cosine)
    view_direct = math.exp(-DEFLECTED_SHARE * depth / sight.view_cosine)
    veil = Veil(
        reflectance, sun_direct, view_direct, sun_total - sun_direct, view_total - view_direct, spherical, 0.0
    )
    return Slab(Reflector(reflectance, sun_albedo, view_albedo, spherical), veil, diffuse_total)


@bare_kernel
def two_layer_reflectance(setting: Setting, upper: Slab, lower: Slab) -> float:
    """All the air is put between the clouds: moving the little that lies above the cirrus changes little."""
    ground = Reflector(setting.ground, setting.ground, setting.ground, setting.ground)
    return _stacked(upper, _stacked(setting.air, _stacked(lower, ground))).reflectance


@bare_kernel
def matching_depth(
    tables: CloudTables, setting: Setting, known: Slab, kind: int, radius_pos: float, first_guess: float
) -> float:
    """The optical depth of one layer at which the two reflect what was measured.

    The layer sought is the upper if it is ice, and the lower otherwise. The answer stops at the ends of
    the tables, and is NaN where more cloud would not be brighter.
    """
    least, most = _brightness(THINNEST_DEPTH), _brightness(THICKEST_DEPTH)
    brightness = min(max(_brightness(first_guess), least), most)
    before, misfit_before = math.nan, math.nan
    for _ in range(MOST_STEPS):
        sought = cloud_slab(tables, setting, kind, radius_pos, _depth(brightness))
        upper, lower = (sought, known) if kind == ICE else (known, sought)
        misfit = two_layer_reflectance(setting, upper, lower) - setting.measured
        slope = 0.7 if math.isnan(before) else (misfit - misfit_before) / (brightness - before)
        if math.isnan(misfit) or slope <= 0.0:
            return math.nan
        before, misfit_before = brightness, misfit
        brightness = min(max(brightness - misfit / slope, least), most)
        if abs(misfit) < MATCHED_WITHIN or brightness == before:
            break
    return _depth(brightness)


@bare_kernel
def _brightness(depth: float) -> float:
    return depth / (depth + HALF_BRIGHT_DEPTH)


@bare_kernel
def _depth(brightness: float) -> float:
    return HALF_BRIGHT_DEPTH * brightness / (1.0 - brightness)


@bare_kernel
def _stacked(slab: Slab, below: Reflector) -> Reflector:
    veil, alone, through = slab.veil, slab.alone, slab.diffuse_transmittance
    sun_up = veil.sun_direct * below.sun_albedo + veil.sun_diffuse * below.spherical_albedo
    view_up = veil.view_direct * below.view_albedo + veil.view_diffuse * below.spherical_albedo
    escaping = through / (1.0 - alone.spherical_albedo * below.spherical_albedo)
    return Reflector(
        under_veil(veil, below.reflectance, below.sun_albedo, below.view_albedo, below.spherical_albedo),
        alone.sun_albedo + sun_up * escaping,
        alone.view_albedo + view_up * escaping,
        over_surface(
            alone.spherical_albedo, through, through, alone.spherical_albedo, below.spherical_albedo
        ),
    )
