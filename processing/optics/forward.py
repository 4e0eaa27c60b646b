"""The forward model of one cloud layer over a black surface, callable from other kernels.

Multiple scattering is smooth in angle and is interpolated. Single scattering holds the rainbow and the
glory, so it is added at the exact scattering angle. The `fill_` functions write a caller's plane of
radius by depth; those ending in `_at` give one point of that plane, or one in each lane. None allocates.
"""

import math
from typing import NamedTuple

import numpy as np

from processing.core.arrays import Floats
from processing.kernels.compiled import bare_kernel
from processing.kernels.lanes import gather_four, gather_two, where, whole
from processing.optics.axes import Four, Spot, between, cell_of, four_between, spot_at, value_in
from processing.optics.tables import (
    AZIMUTH_COUNT,
    AZIMUTH_STEP_DEG,
    COMPONENT_COUNT,
    DEPTH_COUNT,
    FLUX_ZENITH_COUNT,
    FLUX_ZENITH_STEP_DEG,
    INVERSE_AIR_MASS_COUNT,
    INVERSE_AIR_MASS_STEP,
    LARGEST_ZENITH_DEG,
    PLANE_SIZE,
    RADIUS_COUNT,
    SCATTERING_COUNT,
    SCATTERING_STEP_DEG,
    ZENITH_COUNT,
    ZENITH_STEP_DEG,
    CloudTables,
    Table,
)

Cell = tuple[int, float]

_RADIANS = math.pi / 180


class ViewingGeometry(NamedTuple):
    """A pixel's sun and view angles, with their cells on the tables' axes."""

    sun_zenith_deg: float
    view_zenith_deg: float
    sun_cosine: float
    view_cosine: float
    scattering_cosine: float
    scattering_angle_deg: float
    sun_cell: Cell
    view_cell: Cell
    azimuth_cell: Cell
    scattering_cell: Cell
    air_mass_cell: Cell


@bare_kernel
def viewing_geometry(
    sun_zenith_deg: float, view_zenith_deg: float, relative_azimuth_deg: float
) -> ViewingGeometry:
    """Relative azimuth 180 is backscatter. Zeniths beyond the tables are taken at the tables' edge."""
    sun_deg = where(sun_zenith_deg > LARGEST_ZENITH_DEG, LARGEST_ZENITH_DEG, sun_zenith_deg * 1.0)
    view_deg = where(view_zenith_deg > LARGEST_ZENITH_DEG, LARGEST_ZENITH_DEG, view_zenith_deg * 1.0)
    turned_deg = abs(relative_azimuth_deg)
    azimuth_deg = abs(turned_deg - 360.0 * whole(turned_deg / 360.0 + 0.5))
    sun, view = math.cos(sun_deg * _RADIANS), math.cos(view_deg * _RADIANS)
    sines = math.sqrt(abs((1 - sun * sun) * (1 - view * view)))
    cosine = sines * math.cos(azimuth_deg * _RADIANS) - sun * view
    scattering_deg = math.acos(where(cosine < -1.0, -1.0, cosine)) / _RADIANS
    return ViewingGeometry(
        sun_deg,
        view_deg,
        sun,
        view,
        cosine,
        scattering_deg,
        cell_of(sun_deg / ZENITH_STEP_DEG, ZENITH_COUNT),
        cell_of(view_deg / ZENITH_STEP_DEG, ZENITH_COUNT),
        cell_of(azimuth_deg / AZIMUTH_STEP_DEG, AZIMUTH_COUNT),
        cell_of(scattering_deg / SCATTERING_STEP_DEG, SCATTERING_COUNT),
        cell_of(sun * view / (sun + view) / INVERSE_AIR_MASS_STEP, INVERSE_AIR_MASS_COUNT),
    )


@bare_kernel
def fill_reflectance(
    out: Floats, tables: CloudTables, kind: int, band: int, viewing: ViewingGeometry
) -> None:
    """Bidirectional reflectance in a solar band."""
    scale = 1.0 / (viewing.sun_cosine + viewing.view_cosine)
    m, weight = viewing.air_mass_cell[0], np.float32(viewing.air_mass_cell[1])
    intercepted, components = tables.intercepted, tables.multiple_components
    node, node_weight = viewing.scattering_cell
    phases = tables.phase_function[kind, band]
    for r in range(RADIUS_COUNT):
        phase = np.float32(scale * between(phases[node, r], phases[node + 1, r], node_weight))
        for d in range(out.shape[1]):
            low = intercepted[kind, band, m, r * DEPTH_COUNT + d]
            out[r, d] = phase * (low + weight * (intercepted[kind, band, m + 1, r * DEPTH_COUNT + d] - low))

    # Flat, and four components a pass, so that the loop is long vector operations with few stores.
    flat = out.flat
    for c in range(0, COMPONENT_COUNT, 4):
        scores = _four_scores(tables.multiple_scores[kind, band], viewing, c)
        s0, s1 = np.float32(scale * scores[0]), np.float32(scale * scores[1])
        s2, s3 = np.float32(scale * scores[2]), np.float32(scale * scores[3])
        for i in range(out.size):
            flat[i] += (
                s0 * components[kind, band, c, i]
                + s1 * components[kind, band, c + 1, i]
                + s2 * components[kind, band, c + 2, i]
                + s3 * components[kind, band, c + 3, i]
            )


@bare_kernel
def fill_fluxes(
    transmittance: Floats, albedo: Floats, tables: CloudTables, kind: int, band: int, zenith_deg: float
) -> None:
    """Total transmittance and plane albedo for a beam at one zenith angle."""
    _fill_at_zenith(transmittance, tables.transmittance, kind, band, zenith_deg)
    _fill_at_zenith(albedo, tables.albedo, kind, band, zenith_deg)


@bare_kernel
def fill_thermal(
    emissivity: Floats,
    transmittance: Floats,
    tables: CloudTables,
    kind: int,
    band: int,
    view_zenith_deg: float,
) -> None:
    """Emissivity (by Kirchhoff's law), and transmittance of the isotropic radiance from below."""
    fill_fluxes(transmittance, emissivity, tables, kind, band, view_zenith_deg)
    emitted, transmitted = emissivity.flat, transmittance.flat
    for i in range(emissivity.size):
        emitted[i] = np.float32(1.0) - emitted[i] - transmitted[i]


@bare_kernel
def reflectance_at(
    tables: CloudTables, kind: int, band: int, viewing: ViewingGeometry, radius_pos: float, depth_pos: float
) -> float:
    spot, (r, radius_weight) = spot_at(radius_pos, depth_pos), cell_of(radius_pos, RADIUS_COUNT)
    node, weight = viewing.scattering_cell
    phases, at = tables.phase_function[kind, band], node * RADIUS_COUNT + r
    (smaller, larger), (next_smaller, next_larger) = (
        gather_two(phases, at),
        gather_two(phases, at, RADIUS_COUNT),
    )
    intercepted = tables.intercepted[kind, band]
    total = between(
        between(smaller, next_smaller, weight)
        * _across_planes(intercepted, viewing.air_mass_cell, spot, 0.0),
        between(larger, next_larger, weight) * _across_planes(intercepted, viewing.air_mass_cell, spot, 1.0),
        radius_weight,
    )
    for c in range(0, COMPONENT_COUNT, 4):
        scores = _four_scores(tables.multiple_scores[kind, band], viewing, c)
        for n in range(4):
            total += scores[n] * value_in(tables.multiple_components[kind, band], c + n, spot)
    return total / (viewing.sun_cosine + viewing.view_cosine)


@bare_kernel
def fluxes_at(
    tables: CloudTables, kind: int, band: int, zenith_deg: float, radius_pos: float, depth_pos: float
) -> tuple[float, float]:
    """Total transmittance and plane albedo."""
    zenith, spot = (
        cell_of(zenith_deg / FLUX_ZENITH_STEP_DEG, FLUX_ZENITH_COUNT),
        spot_at(radius_pos, depth_pos),
    )
    return (
        _across_planes(tables.transmittance[kind, band], zenith, spot, spot.radius_weight),
        _across_planes(tables.albedo[kind, band], zenith, spot, spot.radius_weight),
    )


@bare_kernel
def thermal_at(
    tables: CloudTables, kind: int, band: int, view_zenith_deg: float, radius_pos: float, depth_pos: float
) -> tuple[float, float]:
    """Emissivity and transmittance."""
    transmittance, albedo = fluxes_at(tables, kind, band, view_zenith_deg, radius_pos, depth_pos)
    return 1.0 - transmittance - albedo, transmittance


@bare_kernel
def _fill_at_zenith(out: Floats, table: Table, kind: int, band: int, zenith_deg: float) -> None:
    z, exact_weight = cell_of(zenith_deg / FLUX_ZENITH_STEP_DEG, FLUX_ZENITH_COUNT)
    flat, weight = out.flat, np.float32(exact_weight)
    for i in range(out.size):
        low = table[kind, band, z, i]
        flat[i] = low + weight * (table[kind, band, z + 1, i] - low)


@bare_kernel
def _across_planes(planes: Table, plane: Cell, spot: Spot, radius_weight: float) -> float:
    in_first = Spot(plane[0] * PLANE_SIZE + spot.corner, radius_weight, spot.depth_weight)
    return between(value_in(planes, 0, in_first), value_in(planes, 1, in_first), plane[1])


@bare_kernel
def _four_scores(scores: Table, viewing: ViewingGeometry, first: int) -> Four:
    """From [sun, view, azimuth, component]."""
    (s, sun_weight), (v, view_weight), (a, _) = viewing.sun_cell, viewing.view_cell, viewing.azimuth_cell
    next_view = AZIMUTH_COUNT * COMPONENT_COUNT
    next_sun = ZENITH_COUNT * next_view
    at = s * next_sun + v * next_view + a * COMPONENT_COUNT
    higher_sun = four_between(
        _along_azimuth(scores, viewing, at, first),
        _along_azimuth(scores, viewing, at, first + next_view),
        view_weight,
    )
    lower_sun = four_between(
        _along_azimuth(scores, viewing, at, first + next_sun),
        _along_azimuth(scores, viewing, at, first + next_sun + next_view),
        view_weight,
    )
    return four_between(higher_sun, lower_sun, sun_weight)


@bare_kernel
def _along_azimuth(scores: Table, viewing: ViewingGeometry, at: int, offset: int) -> Four:
    low, high = gather_four(scores, at, offset), gather_four(scores, at, offset + COMPONENT_COUNT)
    return four_between(low, high, viewing.azimuth_cell[1])
