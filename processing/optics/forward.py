"""The forward model of one cloud layer over a black surface, callable from other kernels.

Multiple scattering is smooth in angle and is interpolated. Single scattering holds the rainbow and the
glory, so it is added at the exact scattering angle. The `fill_` functions write a caller's plane of
radius by depth; those ending in `_at` give one point of that plane. None of them allocates.
"""

import math
from typing import NamedTuple

import numpy as np

from processing.arrays import Floats
from processing.compiled import bare_kernel
from processing.optics.axes import between, cell_of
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
    RADIUS_COUNT,
    SCATTERING_COUNT,
    SCATTERING_STEP_DEG,
    ZENITH_COUNT,
    ZENITH_STEP_DEG,
    CloudTables,
    Table,
)

Cell = tuple[int, float]


class Sight(NamedTuple):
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
def sight_of(sun_zenith_deg: float, view_zenith_deg: float, relative_azimuth_deg: float) -> Sight:
    """Relative azimuth 180 is backscatter. Zeniths beyond the tables are taken at the tables' edge."""
    sun_deg = LARGEST_ZENITH_DEG if sun_zenith_deg > LARGEST_ZENITH_DEG else sun_zenith_deg * 1.0
    view_deg = LARGEST_ZENITH_DEG if view_zenith_deg > LARGEST_ZENITH_DEG else view_zenith_deg * 1.0
    azimuth_deg = abs(relative_azimuth_deg - 360.0 * np.rint(relative_azimuth_deg / 360.0))
    sun, view = math.cos(math.radians(sun_deg)), math.cos(math.radians(view_deg))
    sines = math.sqrt(abs((1 - sun * sun) * (1 - view * view)))
    cosine = sines * math.cos(math.radians(azimuth_deg)) - sun * view
    scattering_deg = 180.0 if cosine < -1.0 else math.degrees(math.acos(cosine))
    return Sight(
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
def fill_reflectance(out: Floats, tables: CloudTables, kind: int, band: int, sight: Sight) -> None:
    """Bidirectional reflectance in a solar band."""
    scale = 1.0 / (sight.sun_cosine + sight.view_cosine)
    m, weight = sight.air_mass_cell[0], np.float32(sight.air_mass_cell[1])
    intercepted, components = tables.intercepted, tables.multiple_components
    for r in range(RADIUS_COUNT):
        phase = np.float32(scale * _phase(tables.phase_function, kind, band, sight, r))
        for d in range(out.shape[1]):
            low = intercepted[kind, band, m, r * DEPTH_COUNT + d]
            out[r, d] = phase * (low + weight * (intercepted[kind, band, m + 1, r * DEPTH_COUNT + d] - low))

    # Flat, and four components a pass, so that the loop is long vector operations with few stores.
    flat, scores = out.flat, tables.multiple_scores
    for c in range(0, COMPONENT_COUNT, 4):
        s0 = np.float32(scale * _score(scores, kind, band, sight, c))
        s1 = np.float32(scale * _score(scores, kind, band, sight, c + 1))
        s2 = np.float32(scale * _score(scores, kind, band, sight, c + 2))
        s3 = np.float32(scale * _score(scores, kind, band, sight, c + 3))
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
    tables: CloudTables, kind: int, band: int, sight: Sight, radius_pos: float, depth_pos: float
) -> float:
    r, radius_weight = cell_of(radius_pos, RADIUS_COUNT)
    d, depth_weight = cell_of(depth_pos, DEPTH_COUNT)
    m, weight = sight.air_mass_cell
    total = 0.0
    for row, share in ((r, 1.0 - radius_weight), (r + 1, radius_weight)):
        i = row * DEPTH_COUNT + d
        intercepted = between(
            _along_depth(tables.intercepted, kind, band, m, i, depth_weight),
            _along_depth(tables.intercepted, kind, band, m + 1, i, depth_weight),
            weight,
        )
        total += share * intercepted * _phase(tables.phase_function, kind, band, sight, row)
    for c in range(COMPONENT_COUNT):
        component = _in_plane(
            tables.multiple_components, kind, band, c, (r, radius_weight), (d, depth_weight)
        )
        total += component * _score(tables.multiple_scores, kind, band, sight, c)
    return total / (sight.sun_cosine + sight.view_cosine)


@bare_kernel
def fluxes_at(
    tables: CloudTables, kind: int, band: int, zenith_deg: float, radius_pos: float, depth_pos: float
) -> tuple[float, float]:
    """Total transmittance and plane albedo."""
    z, weight = cell_of(zenith_deg / FLUX_ZENITH_STEP_DEG, FLUX_ZENITH_COUNT)
    radius, depth = cell_of(radius_pos, RADIUS_COUNT), cell_of(depth_pos, DEPTH_COUNT)
    transmittance = between(
        _in_plane(tables.transmittance, kind, band, z, radius, depth),
        _in_plane(tables.transmittance, kind, band, z + 1, radius, depth),
        weight,
    )
    albedo = between(
        _in_plane(tables.albedo, kind, band, z, radius, depth),
        _in_plane(tables.albedo, kind, band, z + 1, radius, depth),
        weight,
    )
    return transmittance, albedo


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
def _phase(table: Table, kind: int, band: int, sight: Sight, radius: int) -> float:
    node, weight = sight.scattering_cell
    return between(table[kind, band, node, radius], table[kind, band, node + 1, radius], weight)


@bare_kernel
def _score(scores: Table, kind: int, band: int, sight: Sight, c: int) -> float:
    (s, sun_weight), (v, view_weight), (a, weight) = sight.sun_cell, sight.view_cell, sight.azimuth_cell
    higher_sun = between(
        between(scores[kind, band, s, v, a, c], scores[kind, band, s, v, a + 1, c], weight),
        between(scores[kind, band, s, v + 1, a, c], scores[kind, band, s, v + 1, a + 1, c], weight),
        view_weight,
    )
    lower_sun = between(
        between(scores[kind, band, s + 1, v, a, c], scores[kind, band, s + 1, v, a + 1, c], weight),
        between(scores[kind, band, s + 1, v + 1, a, c], scores[kind, band, s + 1, v + 1, a + 1, c], weight),
        view_weight,
    )
    return between(higher_sun, lower_sun, sun_weight)


@bare_kernel
def _along_depth(table: Table, kind: int, band: int, plane: int, i: int, weight: float) -> float:
    return between(table[kind, band, plane, i], table[kind, band, plane, i + 1], weight)


@bare_kernel
def _in_plane(table: Table, kind: int, band: int, plane: int, radius: Cell, depth: Cell) -> float:
    i = radius[0] * DEPTH_COUNT + depth[0]
    smaller = _along_depth(table, kind, band, plane, i, depth[1])
    return between(smaller, _along_depth(table, kind, band, plane, i + DEPTH_COUNT, depth[1]), radius[1])
