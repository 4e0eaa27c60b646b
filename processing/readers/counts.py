"""The visible count calibrations of the wave-cloud study (Young et al. 1998, equation 1).

The printed equation is mended: 526.9 W m-2 sr-1 um-1 is already per steradian, so GOES-8 takes no pi,
and AVHRR's coefficients give percent albedo rather than radiance.
"""

from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Floats

# The coefficients are from spring 1996, and both sensors lost sensitivity from year to year.
CALIBRATION_YEAR = 1996
MAX_COUNT = 1023


@dataclass(frozen=True)
class CountCalibration:
    offset: float
    gain: float
    overhead_sun: float  # offset + gain x count for a white surface under an overhead sun at 1 AU

    def reflectance_at_1_au(self, counts: Floats) -> Floats:
        """From 10-bit counts; not yet corrected for the sun's distance or its zenith angle."""
        signal = np.maximum(self.offset + self.gain * counts, 0) / self.overhead_sun
        return signal.astype(np.float32)


COUNT_CALIBRATIONS = {
    "GOES-8": CountCalibration(-19.2, 0.674, 526.9),
    "NOAA-14": CountCalibration(-4.93, 0.120, 100.0),
}
