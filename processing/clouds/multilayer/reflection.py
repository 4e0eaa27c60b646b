"""Sunlight reflected by ice cloud over air over a lower cloud over the ground, by adding the layers."""

import math
from typing import NamedTuple

import numpy as np

from processing.clouds.multilayer.sunlight import SolarBand
from processing.core.arrays import Floats, Integers, float32
from processing.kernels.compiled import bare_kernel, kernel
from processing.kernels.lanes import WIDTH, any_lane, each, gather, lane_numbers, negated, scatter, where
from processing.optics.adding import ThinLayer, over_surface, rayleigh_depth, rayleigh_layer, under_thin_layer
from processing.optics.axes import depth_position, radius_position, value_at
from processing.optics.forward import ViewingGeometry, fluxes_at, reflectance_at, viewing_geometry
from processing.optics.tables import DEPTHS, THINNEST_DEPTH, CloudTables, load_tables

# A beam at this zenith angle passes through a cloud as diffuse light does.
DIFFUSE_ZENITH_DEG = 53.0
# The rest of what ice scatters is diffracted so little that it still counts as the direct beam.
DEFLECTED_SHARE = 0.5
THICKEST_DEPTH = float(DEPTHS[-1])

# Reflectance is nearly linear in depth / (depth + this), so a secant search on that ends in a few steps.
HALF_BRIGHT_DEPTH = 9.0
FIRST_SLOPE = 0.7
MATCHED_WITHIN = 0.015  # the step from there is still taken
MAX_STEPS = 8

_UPPER, _LOWER, _NEITHER = 0, 1, 2


class ScatteringLayer(NamedTuple):
    kind: int  # of the tables' particles
    height_m: Floats
    radius_um: Floats
    depth: Floats

    def take(self, index: Integers) -> "ScatteringLayer":
        return ScatteringLayer(self.kind, self.height_m[index], self.radius_um[index], self.depth[index])


def two_layer_reflectance(band: SolarBand, upper: ScatteringLayer, lower: ScatteringLayer) -> Floats:
    """As the satellite would measure it."""
    return _solved(band, upper, lower, _NEITHER)


def matching_lower_depth(band: SolarBand, upper: ScatteringLayer, lower: ScatteringLayer) -> Floats:
    """The optical depth at which the two reflect what was measured, searched from the layer's own.

    The answer stops at the ends of the tables, and is NaN where more cloud would not be brighter.
    """
    return _solved(band, upper, lower, _LOWER)


def matching_upper_depth(band: SolarBand, upper: ScatteringLayer, lower: ScatteringLayer) -> Floats:
    """As `matching_lower_depth`."""
    return _solved(band, upper, lower, _UPPER)


def _solved(band: SolarBand, upper: ScatteringLayer, lower: ScatteringLayer, sought: int) -> Floats:
    # Part of the light turns back at each layer.
    gases = (band.two_way(upper.height_m) + 2 * band.two_way(lower.height_m)) / 3
    pressure_hpa = band.air.pressure_hpa(lower.height_m)
    settings = float32(
        [*band.angles_deg, band.wavelength_um, pressure_hpa, band.ground, band.measured / gases]
    )
    clouds = float32([[layer.radius_um, layer.depth] for layer in (upper, lower)])
    kinds, answers = np.array([upper.kind, lower.kind]), np.empty_like(gases)
    for table_band in np.flatnonzero(np.bincount(band.table_band)):
        chosen = np.flatnonzero(band.table_band == table_band)
        _solve_all(
            answers, load_tables(), _Problems(int(table_band), chosen, settings, kinds, clouds, sought)
        )
    return answers * gases if sought == _NEITHER else answers


class _Problems(NamedTuple):
    table_band: int
    chosen: Integers
    # [sun zenith, view zenith, relative azimuth, wavelength, pressure, ground albedo or reflectance; pixel]
    settings: Floats
    kinds: Integers  # [layer]
    clouds: Floats  # [layer, radius or depth, pixel]
    sought: int


class _Reflector(NamedTuple):
    """Everything from some level down, as seen from above."""

    reflectance: float
    sun_albedo: float
    view_albedo: float
    spherical_albedo: float


class _Slab(NamedTuple):
    """One layer over nothing."""

    alone: _Reflector
    thin_layer: ThinLayer
    diffuse_transmittance: float


@kernel
def _solve_all(answers: Floats, tables: CloudTables, problems: _Problems) -> None:
    # A loop in here would count references to the tables, which takes longer than the arithmetic.
    _solve_each(answers, tables, problems)


@bare_kernel
def _solve_each(answers: Floats, tables: CloudTables, problems: _Problems) -> None:
    """The depth of the sought layer or, if neither is sought, the reflectance.

    All the air is put between the clouds: moving the little that lies above the cirrus changes little.
    """
    band, chosen, settings, kinds, clouds, sought = problems
    varied = min(sought, _LOWER)
    fixed = 1 - varied
    for first in range(0, len(chosen), WIDTH):
        pixel = gather(chosen, lane_numbers(first, len(chosen)))
        albedo, measured = gather(settings[5], pixel), gather(settings[6], pixel)
        viewing = viewing_geometry(
            gather(settings[0], pixel), gather(settings[1], pixel), gather(settings[2], pixel)
        )
        air = _air_slab(rayleigh_depth(gather(settings[3], pixel), gather(settings[4], pixel)), viewing)
        ground = _Reflector(albedo, albedo, albedo, albedo)
        known = _cloud_slab(
            tables,
            kinds[fixed],
            band,
            viewing,
            gather(clouds[fixed, 0], pixel),
            gather(clouds[fixed, 1], pixel),
        )
        radius_um, brightness = (
            gather(clouds[varied, 0], pixel),
            _brightness(gather(clouds[varied, 1], pixel)),
        )
        before = misfit_before = answer = each(math.nan)
        active = each(True)
        for step in range(MAX_STEPS):
            tried = _cloud_slab(tables, kinds[varied], band, viewing, radius_um, _depth(brightness))
            upper, lower = (tried, known) if varied == _UPPER else (known, tried)
            reflectance = _stacked(upper, _stacked(air, _stacked(lower, ground))).reflectance
            if sought == _NEITHER:
                answer = reflectance
                break
            misfit = reflectance - measured
            slope = (misfit - misfit_before) / (brightness - before) if step else each(FIRST_SLOPE)
            failed = math.isnan(misfit) | (slope <= 0.0)
            before, misfit_before = brightness, misfit
            brightness = _within_tables(brightness - misfit / slope)
            answer = where(active, where(failed, math.nan, _depth(brightness)), answer)
            active &= negated(failed | (abs(misfit) < MATCHED_WITHIN) | (brightness == before))
            if not any_lane(active):
                break
        scatter(answers, pixel, answer)


@bare_kernel
def _air_slab(depth: float, viewing: ViewingGeometry) -> _Slab:
    thin_layer = rayleigh_layer(depth, viewing)
    sun_albedo = 1.0 - thin_layer.sun_direct - thin_layer.sun_diffuse
    view_albedo = 1.0 - thin_layer.view_direct - thin_layer.view_diffuse
    alone = _Reflector(thin_layer.reflectance, sun_albedo, view_albedo, thin_layer.spherical_albedo)
    return _Slab(alone, thin_layer, 1.0 - thin_layer.spherical_albedo)


@bare_kernel
def _cloud_slab(
    tables: CloudTables, kind: int, band: int, viewing: ViewingGeometry, radius_um: float, depth: float
) -> _Slab:
    radius_pos, depth_pos = radius_position(kind, radius_um), depth_position(depth)
    sun_total, sun_albedo = fluxes_at(tables, kind, band, viewing.sun_zenith_deg, radius_pos, depth_pos)
    view_total, view_albedo = fluxes_at(tables, kind, band, viewing.view_zenith_deg, radius_pos, depth_pos)
    diffuse_total, _ = fluxes_at(tables, kind, band, each(DIFFUSE_ZENITH_DEG), radius_pos, depth_pos)
    spherical = value_at(tables.spherical_albedo[kind, band], radius_pos, depth_pos)
    reflectance = reflectance_at(tables, kind, band, viewing, radius_pos, depth_pos)
    sun_direct = math.exp(-DEFLECTED_SHARE * depth / viewing.sun_cosine)
    view_direct = math.exp(-DEFLECTED_SHARE * depth / viewing.view_cosine)
    thin_layer = ThinLayer(
        reflectance,
        sun_direct,
        view_direct,
        sun_total - sun_direct,
        view_total - view_direct,
        spherical,
        each(0.0),
    )
    return _Slab(_Reflector(reflectance, sun_albedo, view_albedo, spherical), thin_layer, diffuse_total)


@bare_kernel
def _stacked(slab: _Slab, below: _Reflector) -> _Reflector:
    thin_layer, alone, through = slab.thin_layer, slab.alone, slab.diffuse_transmittance
    sun_up = thin_layer.sun_direct * below.sun_albedo + thin_layer.sun_diffuse * below.spherical_albedo
    view_up = thin_layer.view_direct * below.view_albedo + thin_layer.view_diffuse * below.spherical_albedo
    escaping = through / (1.0 - alone.spherical_albedo * below.spherical_albedo)
    return _Reflector(
        under_thin_layer(
            thin_layer, below.reflectance, below.sun_albedo, below.view_albedo, below.spherical_albedo
        ),
        alone.sun_albedo + sun_up * escaping,
        alone.view_albedo + view_up * escaping,
        over_surface(
            alone.spherical_albedo, through, through, alone.spherical_albedo, below.spherical_albedo
        ),
    )


_DIMMEST, _BRIGHTEST = (depth / (depth + HALF_BRIGHT_DEPTH) for depth in (THINNEST_DEPTH, THICKEST_DEPTH))


@bare_kernel
def _within_tables(brightness: float) -> float:
    return min(max(brightness, _DIMMEST), _BRIGHTEST)


@bare_kernel
def _brightness(depth: float) -> float:
    return _within_tables(depth / (depth + HALF_BRIGHT_DEPTH))


@bare_kernel
def _depth(brightness: float) -> float:
    return HALF_BRIGHT_DEPTH * brightness / (1.0 - brightness)
