"""A cloud seen at a slant appears farther from the satellite than it is.

Images place each pixel where the line of sight meets sea level. A cloud top is where that line passes
the top's height: towards the satellite, by about the height times the tangent of the view zenith.
"""

import numpy as np

from processing.core.arrays import Floats, radians
from processing.core.geodesy import EARTH_RADIUS_KM


def parallax_shift_km(
    height_m: Floats | float, view_zenith: Floats, view_azimuth: Floats
) -> tuple[Floats, Floats]:
    """Kilometres (north, east) from a pixel to the point under its line of sight at a height.

    The line is intersected with a sphere, so the shift stays finite at the limb.
    """
    zenith, azimuth = radians(view_zenith), radians(view_azimuth)
    sine, cosine = np.sin(zenith), np.cos(zenith)
    height = np.maximum(np.asarray(height_m, zenith.dtype), 0) / (EARTH_RADIUS_KM * 1000)
    # The quadratic's root in the form that loses no digits in float32; lengths are in Earth radii.
    excess = height * (2 + height)
    slant = excess / np.maximum(cosine + np.sqrt(cosine**2 + excess), 1e-9)
    distance_km = EARTH_RADIUS_KM * slant * sine / (1 + height)
    return distance_km * np.cos(azimuth), distance_km * np.sin(azimuth)
