"""Single scattering by ice: the rough general habit mixture of Baum et al. (2014)."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from processing.optics.building.particles import SCATTERING_COSINES, Particles

# Each table below is keyed by wavelength in um, and runs over these effective radii.
KNOWN_RADII_UM = (5.0, 10.0, 20.0, 30.0, 40.0, 60.0)
EXTINCTION_EFFICIENCY = {
    0.47: (2.12, 2.08, 2.04, 2.02, 2.01, 2.01),
    0.64: (2.13, 2.08, 2.04, 2.02, 2.02, 2.01),
    0.86: (2.14, 2.09, 2.05, 2.03, 2.02, 2.02),
    1.61: (2.17, 2.1, 2.06, 2.03, 2.03, 2.02),
    2.13: (2.27, 2.16, 2.09, 2.05, 2.03, 2.03),
    2.25: (2.28, 2.16, 2.08, 2.04, 2.03, 2.03),
    3.75: (2.42, 2.31, 2.2, 2.12, 2.09, 2.07),
    3.9: (2.4, 2.3, 2.18, 2.1, 2.08, 2.06),
    8.45: (1.78, 2.18, 2.18, 2.03, 2.03, 2.04),
    10.35: (0.89, 1.42, 1.77, 1.94, 1.97, 1.96),
    10.8: (1.04, 1.41, 1.68, 1.81, 1.86, 1.89),
    11.2: (1.36, 1.67, 1.83, 1.9, 1.93, 1.94),
    12.0: (1.68, 1.91, 1.99, 1.99, 2.0, 2.0),
    12.3: (1.75, 1.97, 2.02, 2.01, 2.01, 2.01),
    13.3: (1.89, 2.1, 2.1, 2.05, 2.04, 2.04),
}
SINGLE_SCATTERING_ALBEDO = {
    0.47: (1.0, 1.0, 1.0, 1.0, 1.0, 1.0),
    0.64: (1.0, 1.0, 1.0, 1.0, 1.0, 1.0),
    0.86: (1.0, 1.0, 0.9999, 0.9999, 0.9999, 0.9998),
    1.61: (0.9896, 0.9798, 0.9603, 0.9415, 0.9254, 0.9004),
    2.13: (0.9859, 0.9723, 0.9458, 0.921, 0.9006, 0.8712),
    2.25: (0.9947, 0.9895, 0.9789, 0.9682, 0.9587, 0.9424),
    3.75: (0.8904, 0.8259, 0.7441, 0.6887, 0.658, 0.6335),
    3.9: (0.881, 0.8093, 0.7227, 0.6659, 0.6366, 0.6153),
    8.45: (0.7713, 0.724, 0.6584, 0.5973, 0.5786, 0.5692),
    10.35: (0.4202, 0.5031, 0.5275, 0.5418, 0.5356, 0.5269),
    10.8: (0.287, 0.3813, 0.4509, 0.4864, 0.4979, 0.5034),
    11.2: (0.3288, 0.4128, 0.4748, 0.5071, 0.5174, 0.5231),
    12.0: (0.3767, 0.4445, 0.4942, 0.5201, 0.5288, 0.5337),
    12.3: (0.3906, 0.4521, 0.4973, 0.521, 0.5291, 0.5337),
    13.3: (0.4393, 0.4753, 0.5037, 0.5201, 0.5268, 0.5303),
}
ASYMMETRY = {
    0.47: (0.769, 0.778, 0.786, 0.797, 0.802, 0.81),
    0.64: (0.772, 0.78, 0.79, 0.8, 0.805, 0.813),
    0.86: (0.774, 0.782, 0.791, 0.803, 0.808, 0.816),
    1.61: (0.788, 0.794, 0.814, 0.833, 0.845, 0.861),
    2.13: (0.811, 0.811, 0.832, 0.853, 0.865, 0.881),
    2.25: (0.82, 0.812, 0.826, 0.841, 0.85, 0.863),
    3.75: (0.777, 0.81, 0.866, 0.907, 0.925, 0.934),
    3.9: (0.794, 0.828, 0.884, 0.923, 0.937, 0.944),
    8.45: (0.861, 0.879, 0.918, 0.949, 0.96, 0.964),
    10.35: (0.885, 0.928, 0.955, 0.972, 0.978, 0.982),
    10.8: (0.871, 0.926, 0.955, 0.971, 0.977, 0.979),
    11.2: (0.85, 0.906, 0.939, 0.957, 0.963, 0.965),
    12.0: (0.82, 0.884, 0.919, 0.938, 0.943, 0.946),
    12.3: (0.813, 0.879, 0.914, 0.933, 0.939, 0.942),
    13.3: (0.791, 0.865, 0.905, 0.927, 0.933, 0.936),
}

# Rough crystals have no halos: a diffraction peak, a broad refracted lobe, and nearly flat side and back
# scattering. These constants give that shape; they are our own choice, not fitted to a measured one.
LOBE_ASYMMETRY = 0.7
PEAK_SHARE_OF_DEFLECTION = 1 / 15  # the peak's 1 - g over the whole function's
FLAT_SHARE_OF_DEFLECTION = 1 / 2


def crystals(wavelength_um: float, effective_radius_um: float, moment_count: int) -> Particles:
    """Bulk properties in a tabulated band, with a smooth phase function of the right asymmetry."""
    known = [table[wavelength_um] for table in (EXTINCTION_EFFICIENCY, SINGLE_SCATTERING_ALBEDO, ASYMMETRY)]
    by_log_radius = PchipInterpolator(np.log(KNOWN_RADII_UM), known, axis=1)
    extinction, albedo, asymmetry = by_log_radius(np.log(effective_radius_um))

    deflection = 1 - asymmetry
    peak_asymmetry = 1 - PEAK_SHARE_OF_DEFLECTION * deflection
    flat = FLAT_SHARE_OF_DEFLECTION * deflection
    lobe = ((1 - flat) * peak_asymmetry - asymmetry) / (peak_asymmetry - LOBE_ASYMMETRY)
    weights = np.array([flat, lobe, 1 - flat - lobe])
    g = np.array([0.0, LOBE_ASYMMETRY, peak_asymmetry])[:, None]

    henyey_greenstein = (1 - g**2) / (1 + g**2 - 2 * g * SCATTERING_COSINES) ** 1.5
    moments = weights @ g ** np.arange(moment_count)
    return Particles(extinction, min(albedo, 1.0), moments, weights @ henyey_greenstein)
