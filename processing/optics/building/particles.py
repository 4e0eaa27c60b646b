"""How a population of particles scatters light once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from processing.optics.tables import SCATTERING_COUNT, SCATTERING_STEP_DEG

Doubles = NDArray[np.float64]

SCATTERING_COSINES = np.cos(np.radians(np.arange(SCATTERING_COUNT) * SCATTERING_STEP_DEG))


@dataclass(frozen=True)
class Particles:
    """Bulk single-scattering properties at one wavelength and one effective radius."""

    extinction_efficiency: float
    single_scattering_albedo: float
    legendre_moments: Doubles  # the first is 1, the second the asymmetry parameter
    phase_function: Doubles  # at SCATTERING_COSINES; its mean over the sphere is 1
