"""Water vapour in its several measures. Relative humidity is over liquid water, as pilots meet it."""

import numpy as np

from processing.core.arrays import Floats

ZERO_CELSIUS_K = 273.15
_MOLAR_MASS_RATIO = 0.622


def saturation_hpa(temperature_k: Floats) -> Floats:
    """Over liquid water: Magnus's form with the constants of Alduchov and Eskridge (1996), -40 to 50 C."""
    celsius = temperature_k - ZERO_CELSIUS_K
    return 6.1094 * np.exp(17.625 * celsius / (celsius + 243.04))


def ice_saturation_hpa(temperature_k: Floats) -> Floats:
    """The same over ice, -80 to 0 C."""
    celsius = temperature_k - ZERO_CELSIUS_K
    return 6.1121 * np.exp(22.587 * celsius / (celsius + 273.86))


def humidity_from_dewpoint(temperature_k: Floats, dewpoint_k: Floats) -> Floats:
    """Relative humidity in percent."""
    return 100 * saturation_hpa(dewpoint_k) / saturation_hpa(temperature_k)


def humidity_from_specific(temperature_k: Floats, specific_kg_kg: Floats, pressure_hpa: float) -> Floats:
    """Relative humidity in percent."""
    vapour_hpa = (
        specific_kg_kg * pressure_hpa / (_MOLAR_MASS_RATIO + (1 - _MOLAR_MASS_RATIO) * specific_kg_kg)
    )
    return np.asarray(100 * vapour_hpa / saturation_hpa(temperature_k))
