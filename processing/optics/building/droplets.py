"""Single scattering by cloud droplets: Mie theory, summed over gamma distributions of size."""

from collections.abc import Sequence
from importlib.resources import files

import miepython
import numpy as np
from scipy.special import roots_legendre

from processing.optics.building.particles import SCATTERING_COSINES, Doubles, Particles

EFFECTIVE_VARIANCE = 0.1
# Radii outside these multiples of the effective radius hold under 0.01% of the cross-section.
SMALLEST_RADIUS_RATIO, LARGEST_RADIUS_RATIO = 0.15, 3.0
# Close enough to average out the resonances of single drops.
LOG_RADIUS_STEP = 0.001
DROPS_PER_BATCH = 200
FEWEST_ANGLES = 720

# Water at 263 K (Rowe et al. 2020), by wavelength in um. Its other bands take the warm index.
SUPERCOOLED_INDEX = {
    1.61: 1.3144 - 9.34e-5j,
    2.25: 1.2868 - 3.78e-4j,
    3.75: 1.3833 - 0.00282j,
    3.9: 1.3688 - 0.00365j,
    8.45: 1.2822 - 0.0371j,
    10.35: 1.1775 - 0.065j,
    10.8: 1.1368 - 0.0962j,
    11.2: 1.1062 - 0.145j,
    12.0: 1.1036 - 0.263j,
    12.3: 1.1174 - 0.303j,
    13.3: 1.1957 - 0.404j,
}


def warm_index(wavelength_um: float) -> complex:
    """Refractive index of water at room temperature (Segelstein 1981), from miepython's copy."""
    with (files("miepython") / "data" / "segelstein81_index.txt").open() as text:
        wavelengths_um, real, imaginary = np.loadtxt(text, skiprows=4, unpack=True)
    return complex(np.interp(wavelength_um, wavelengths_um, real - 1j * imaginary))


def supercooled_index(wavelength_um: float) -> complex:
    """Refractive index of water at 263 K, in one of the tabulated bands."""
    return SUPERCOOLED_INDEX.get(wavelength_um) or warm_index(wavelength_um)


def droplets(
    wavelength_um: float,
    index: complex,
    effective_radii_um: Sequence[float],
    moment_count: int,
    log_radius_step: float = LOG_RADIUS_STEP,
) -> list[Particles]:
    """Bulk properties of drops of any refractive index, one entry for each effective radius."""
    smallest_um = min(effective_radii_um) * SMALLEST_RADIUS_RATIO
    largest_um = max(effective_radii_um) * LARGEST_RADIUS_RATIO
    radii_um = np.exp(np.arange(np.log(smallest_um), np.log(largest_um), log_radius_step))
    sizes = 2 * np.pi * radii_um / wavelength_um
    shares = np.array([_cross_section_shares(radii_um, effective) for effective in effective_radii_um])

    # The phase function is a polynomial of twice the series' order, so this quadrature is exact.
    order_count = len(miepython.an_bn(index, sizes[-1], 0)[0])
    cosines, weights = roots_legendre(max(order_count + moment_count, FEWEST_ANGLES))
    pi, tau = _angular_functions(cosines, order_count)
    batches = [
        _single_drops(index, sizes[start : start + DROPS_PER_BATCH], pi, tau)
        for start in range(0, sizes.size, DROPS_PER_BATCH)
    ]
    extinction = shares @ np.concatenate([batch[0] for batch in batches])
    intensity = shares @ np.concatenate([batch[1] for batch in batches])

    scattering = intensity @ weights / 2
    phase = intensity / scattering[:, None]
    moments = (phase * weights / 2) @ np.polynomial.legendre.legvander(cosines, moment_count - 1)
    return [
        Particles(
            extinction[i],
            min(scattering[i] / extinction[i], 1.0),
            moments[i],
            np.interp(SCATTERING_COSINES, cosines, phase[i]),
        )
        for i in range(len(effective_radii_um))
    ]


def _cross_section_shares(radii_um: Doubles, effective_radius_um: float) -> Doubles:
    """Share of the geometric cross-section in each even step of log radius, for a gamma distribution."""
    ratio = radii_um / effective_radius_um
    shares = np.exp((np.log(ratio) - ratio) / EFFECTIVE_VARIANCE)
    return np.asarray(shares / shares.sum())


def _angular_functions(cosines: Doubles, order_count: int) -> tuple[Doubles, Doubles]:
    """Mie theory's pi and tau as [order, angle], each times (2n + 1) / (n (n + 1))."""
    pi = np.zeros((order_count + 1, cosines.size))
    pi[1] = 1.0
    for n in range(2, order_count + 1):
        pi[n] = ((2 * n - 1) * cosines * pi[n - 1] - n * pi[n - 2]) / (n - 1)
    order = np.arange(1.0, order_count + 1)[:, None]
    tau = order * cosines * pi[1:] - (order + 1) * pi[:-1]
    scale = (2 * order + 1) / (order * (order + 1))
    return scale * pi[1:], scale * tau


def _single_drops(index: complex, sizes: Doubles, pi: Doubles, tau: Doubles) -> tuple[Doubles, Doubles]:
    """Extinction efficiency [drop], and scattering efficiency times phase function [drop, angle].

    Summing the series as a matrix product shares the angular functions among all the drops.
    """
    series = [miepython.an_bn(index, size, 0) for size in sizes]
    order_count = len(series[-1][0])
    a, b = np.zeros((2, sizes.size, order_count), complex)
    for drop, (electric, magnetic) in enumerate(series):
        a[drop, : electric.size], b[drop, : magnetic.size] = electric, magnetic

    extinction = 2 / sizes**2 * ((a + b).real @ (2 * np.arange(1, order_count + 1) + 1))
    pi, tau = pi[:order_count], tau[:order_count]
    # |S1|^2 + |S2|^2 is half of |S1 + S2|^2 + |S1 - S2|^2, which takes half as many products.
    squares = np.abs((a + b) @ (pi + tau)) ** 2 + np.abs((a - b) @ (pi - tau)) ** 2
    return extinction, squares / sizes[:, None] ** 2
