"""The cloud tables: their axes, their file, and their form in memory.

Everything is tabulated as *planes* of particle radius by optical depth, because a retrieval fixes the
band and the angles first and then searches those two.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float32]

TABLES_PATH = Path(__file__).parent / "data" / "cloud_tables.npz"
FORMAT_VERSION = 1

# The kinds of particle. WATER has the refractive index of 263 K, WARM_WATER that of room temperature.
WATER, ICE, WARM_WATER = 0, 1, 2
KINDS = (WATER, ICE, WARM_WATER)

SOLAR_WAVELENGTHS_UM = (0.47, 0.64, 0.86, 1.61, 2.13, 2.25, 3.75, 3.9)
WAVELENGTHS_UM = (*SOLAR_WAVELENGTHS_UM, 8.45, 10.35, 10.8, 11.2, 12.0, 12.3, 13.3)
DEPTH_WAVELENGTH_UM = 0.64

# Both axes of a plane are geometric, so a position on either is one logarithm away.
DEPTH_COUNT = 21
THINNEST_DEPTH = 0.125
DEPTHS_PER_DOUBLING = 2
DEPTHS = THINNEST_DEPTH * 2.0 ** (np.arange(DEPTH_COUNT) / DEPTHS_PER_DOUBLING)

RADIUS_COUNT = 9
DROP_RADIUS_RANGE_UM = (2.0, 32.0)
ICE_RADIUS_RANGE_UM = (5.0, 60.0)
RADII_UM = np.array(
    [np.geomspace(*(ICE_RADIUS_RANGE_UM if k == ICE else DROP_RADIUS_RANGE_UM), RADIUS_COUNT) for k in KINDS]
)
PLANE_SIZE = RADIUS_COUNT * DEPTH_COUNT

# The angle axes are even, and start at zero.
ZENITH_STEP_DEG, ZENITH_COUNT = 5.0, 18
AZIMUTH_STEP_DEG, AZIMUTH_COUNT = 10.0, 19
FLUX_ZENITH_STEP_DEG, FLUX_ZENITH_COUNT = 2.5, 35
SCATTERING_STEP_DEG, SCATTERING_COUNT = 0.25, 721
LARGEST_ZENITH_DEG = ZENITH_STEP_DEG * (ZENITH_COUNT - 1)

# The planes of multiple scattering are so alike that this many principal components describe them all.
COMPONENT_COUNT = 16

# The reciprocal of the two-way air mass runs from 0 (grazing) to 0.5 (sun and satellite overhead).
INVERSE_AIR_MASS_STEP, INVERSE_AIR_MASS_COUNT = 0.5 / 63, 64


class CloudTables(NamedTuple):
    """Properties of one uniform cloud layer over a black surface. The first axis of each is the kind.

    Reflectance is (multiple scattering + phase function x intercepted) / (sun cosine + view cosine).
    """

    radii_um: Table  # [kind, radius]
    extinction_ratio: Table  # [kind, band, radius]: optical depth in the band over that at 0.64 um
    transmittance: Table  # [kind, band, zenith, flat plane]: direct and diffuse together
    albedo: Table  # [kind, band, zenith, flat plane]
    spherical_albedo: Table  # [kind, band, radius, depth]
    multiple_scores: Table  # [kind, solar band, sun, view, azimuth, component]
    multiple_components: Table  # [kind, solar band, component, flat plane]
    phase_function: Table  # [kind, solar band, scattering angle, radius], times scaled albedo / 4
    intercepted: Table  # [kind, solar band, inverse air mass, flat plane]: 1 - exp(-depth x air mass)


def band_index(wavelength_um: float) -> int:
    """The tabulated band nearest to a channel's wavelength."""
    return int(np.argmin(np.abs(np.array(WAVELENGTHS_UM) - wavelength_um)))


@cache
def load_tables() -> CloudTables:
    """The shipped tables, read once in a process."""
    with np.load(TABLES_PATH) as stored:
        if stored["version"] != FORMAT_VERSION:
            raise RuntimeError(f"{TABLES_PATH} is of another version: run tools/build_cloud_tables.py")
        arrays = dict(stored, radii_um=RADII_UM, intercepted=_intercepted(stored["scaled_extinction"]))
    for name in ("transmittance", "albedo", "multiple_components", "intercepted"):
        arrays[name] = arrays[name].reshape(*arrays[name].shape[:3], PLANE_SIZE)
    return CloudTables(*(np.ascontiguousarray(arrays[name], np.float32) for name in CloudTables._fields))


def _intercepted(scaled_extinction: Table) -> NDArray[np.float64]:
    """Tabulating this spares the forward model an exponential at every point of a plane."""
    inverse_air_mass = np.maximum(np.arange(INVERSE_AIR_MASS_COUNT) * INVERSE_AIR_MASS_STEP, 1e-9)
    scaled_depth = scaled_extinction[:, : len(SOLAR_WAVELENGTHS_UM), None, :, None] * DEPTHS
    return np.asarray(-np.expm1(-scaled_depth / inverse_air_mass[:, None, None]))
