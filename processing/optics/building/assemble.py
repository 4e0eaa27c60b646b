"""Solves every band and kind of particle, and packs the answers into the file that ships."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from processing.optics import tables
from processing.optics.building.crystals import crystals
from processing.optics.building.doubling import MOMENT_COUNT, ScaledMedium, layer_fluxes, multiple_scattering
from processing.optics.building.droplets import droplets, supercooled_index, warm_index
from processing.optics.building.particles import Doubles, Particles

ZENITH_COSINES = np.cos(np.radians(np.arange(tables.ZENITH_COUNT) * tables.ZENITH_STEP_DEG))
FLUX_COSINES = np.cos(np.radians(np.arange(tables.FLUX_ZENITH_COUNT) * tables.FLUX_ZENITH_STEP_DEG))
AZIMUTHS_DEG = np.asarray(np.arange(tables.AZIMUTH_COUNT) * tables.AZIMUTH_STEP_DEG, np.float64)

# Stored values keep this many significant bits (0.003%); the zeroed rest compresses away.
SIGNIFICANT_BITS = 15
# Errors of compression are weighed relative to the value, down to this floor.
NEGLIGIBLE_REFLECTANCE = 0.01

Arrays = dict[str, Doubles]
IndexOfWater = Callable[[float], complex]


def write_tables(
    path: Path, report: Callable[[str], None], water_index: IndexOfWater = supercooled_index
) -> None:
    """Build all the tables. `water_index` gives the kind WATER its refractive index at a wavelength in um."""
    indices = {tables.WATER: water_index, tables.ICE: None, tables.WARM_WATER: warm_index}
    kinds = []
    for kind in tables.KINDS:
        bands = []
        for wavelength_um in tables.WAVELENGTHS_UM:
            report(f"kind {kind + 1} of {len(tables.KINDS)}, {wavelength_um} um")
            bands.append(solve_band(wavelength_um, indices[kind]))
        kinds.append(_stacked(bands))
    stored = {name: _rounded(values) for name, values in _stacked(kinds).items()}
    np.savez_compressed(path, allow_pickle=False, version=tables.FORMAT_VERSION, **stored)


def solve_band(wavelength_um: float, water_index: IndexOfWater | None) -> Arrays:
    """One band's part of each stored array: for drops of the given index, or for ice if there is none."""
    if water_index is None:
        return _solved(wavelength_um, None, None)
    return _solved(wavelength_um, water_index(wavelength_um), water_index(tables.DEPTH_WAVELENGTH_UM))


@cache
def _solved(wavelength_um: float, index: complex | None, visible_index: complex | None) -> Arrays:
    particles = _particles(wavelength_um, index)
    visible = _particles(tables.DEPTH_WAVELENGTH_UM, visible_index)
    ratios = [
        p.extinction_efficiency / v.extinction_efficiency for p, v in zip(particles, visible, strict=True)
    ]
    media = [ScaledMedium.of(p, ratio) for p, ratio in zip(particles, ratios, strict=True)]
    transmittance, albedo, spherical = zip(*(layer_fluxes(m, FLUX_COSINES) for m in media), strict=True)
    arrays = {
        "extinction_ratio": np.array(ratios),
        "scaled_extinction": np.array([medium.extinction for medium in media]),
        "transmittance": np.stack(transmittance, axis=1),
        "albedo": np.stack(albedo, axis=1),
        "spherical_albedo": np.stack(spherical),
    }
    if wavelength_um in tables.SOLAR_WAVELENGTHS_UM:
        planes = np.stack([multiple_scattering(m, ZENITH_COSINES, AZIMUTHS_DEG) for m in media], axis=3)
        arrays["multiple_scores"], arrays["multiple_components"] = _principal_components(planes)
        # The whole phase function, scaled so that it goes with the scaled optical depth.
        arrays["phase_function"] = np.stack(
            [
                p.phase_function * m.albedo / (1 - m.peak_fraction) / 4
                for p, m in zip(particles, media, strict=True)
            ],
            axis=1,
        )
    return arrays


@cache
def _particles(wavelength_um: float, index: complex | None) -> list[Particles]:
    if index is None:
        return [crystals(wavelength_um, radius_um, MOMENT_COUNT) for radius_um in tables.RADII_UM[tables.ICE]]
    return droplets(wavelength_um, index, tables.RADII_UM[tables.WATER], MOMENT_COUNT)


def _principal_components(planes: Doubles) -> tuple[Doubles, Doubles]:
    """Scores [angles..., component] and components [component, radius, depth] whose product is `planes`."""
    rows = planes.reshape(-1, tables.PLANE_SIZE)
    typical = np.median(rows, axis=0) + NEGLIGIBLE_REFLECTANCE
    relative = rows / typical
    shapes = relative / np.linalg.norm(relative, axis=1, keepdims=True)
    basis = np.linalg.svd(shapes, full_matrices=False).Vh[: tables.COMPONENT_COUNT]
    return (relative @ basis.T).reshape(*planes.shape[:3], -1), (basis * typical).reshape(
        -1, *planes.shape[3:]
    )


def _stacked(parts: Sequence[Arrays]) -> Arrays:
    """Join along a new first axis. The thermal bands, which come last, lack the arrays of reflectance."""
    return {name: np.stack([part[name] for part in parts if name in part]) for name in parts[0]}


def _rounded(values: Doubles) -> tables.Table:
    fraction, exponent = np.frexp(values)
    return np.asarray(
        np.ldexp(np.round(fraction * 2**SIGNIFICANT_BITS), exponent - SIGNIFICANT_BITS), np.float32
    )
