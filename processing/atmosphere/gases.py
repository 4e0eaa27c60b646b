"""Transmittance of the gases between each level and space.

A band model of the LOWTRAN kind, with today's carbon dioxide:

    t = exp(-[a (m W)^b + c m C + d (m D)^e])

m is the air mass. With u a layer's water in g cm-2, P its pressure and v its vapour pressure over
1013.25 hPa, and R its temperature over 273.15 K, the sums over the layers above a level are
W = sum u P R^2 (water lines), C = sum u v exp(1800 (1/T - 1/296)) (self-broadened continuum) and
D = sum dP P^f R^h (well-mixed gases). It holds to about 1-2 K in brightness temperature.
"""

from typing import NamedTuple

import numpy as np

from processing.atmosphere.profiles import FREEZING_K, Profiles
from processing.core.arrays import Floats
from processing.core.bands import Channel

STANDARD_PRESSURE_HPA = 1013.25
_WATER_TO_AIR_MASS = 0.622
_G_CM2_PER_HPA = 1.0197
_CONTINUUM_TEMPERATURE_K, _CONTINUUM_REFERENCE_K = 1800.0, 296.0


class GasBand(NamedTuple):
    wavelength_um: float
    a: float
    b: float
    c: float
    d: float
    e: float
    f: float
    h: float
    ozone: float = 0.0  # optical depth, all of it above any cloud


# The visible bands have no Rayleigh term: scattering belongs to the forward model.
GAS_BANDS: dict[str, GasBand] = {
    "0.47": GasBand(0.47, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, ozone=0.004),
    "0.64": GasBand(0.64, 0.003, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, ozone=0.029),
    "0.86": GasBand(0.86, 0.003, 0.8, 0.0, 0.0, 1.0, 0.0, 0.0),
    "1.61": GasBand(1.61, 0.0092, 0.7567, 0.0207, 0.0403, 0.6127, 0.7152, 0.6013),
    "2.25": GasBand(2.25, 0.0198, 0.8170, 0.1045, 0.0801, 0.5978, 0.7479, 0.0083),
    "3.9": GasBand(3.9, 0.0536, 0.7301, 0.0739, 0.1778, 0.7400, 0.8142, 0.1520),
    "8.45": GasBand(8.45, 0.1926, 0.6244, 4.1810, 0.0984, 0.6421, 0.4807, 0.0505),
    "10.35": GasBand(10.35, 0.0534, 0.7663, 5.3525, 0.0531, 0.6570, 0.1295, 1.5059),
    "11.2": GasBand(11.2, 0.0577, 0.6509, 8.3316, 0.0099, 0.5187, 1.0273, 3.0142),
    "12.3": GasBand(12.3, 0.1154, 0.6130, 12.4654, 0.0787, 0.5755, 0.5757, 1.5591),
    "13.3": GasBand(13.3, 0.1593, 0.5527, 18.6438, 1.2200, 0.5856, 0.5554, 1.8961),
    # Bands that ABI lacks, from tools/fit_gas_bands.py.
    "2.13": GasBand(2.13, 0.0314, 0.7140, 0.1182, 0.0404, 0.6156, 0.8809, 3.7529),
    "3.70": GasBand(3.7, 0.1322, 0.6098, 0.2880, 0.0785, 0.5935, 0.8256, 2.6206),
    "3.74": GasBand(3.74, 0.0983, 0.6323, 0.2701, 0.1413, 0.6600, 0.8427, 1.4941),
    "3.785": GasBand(3.785, 0.0952, 0.6345, 0.3008, 0.1079, 0.6444, 0.8720, 2.2559),
    "8.7": GasBand(8.7, 0.1121, 0.6933, 3.6030, 0.0780, 0.6608, 0.0551, -0.0667),
    "10.8": GasBand(10.8, 0.0549, 0.7403, 6.5849, 0.0315, 0.6148, 0.3566, 2.9211),
    "12.0": GasBand(12.0, 0.0979, 0.6497, 10.8945, 0.0280, 0.5344, 0.4749, 0.3789),
    "13.68": GasBand(13.68, 0.3115, 0.6362, 16.1567, 2.9669, 0.6167, 0.5514, 2.0520),
    "13.91": GasBand(13.91, 0.3032, 0.6066, 18.3633, 4.6476, 0.6129, 0.5761, 2.0269),
    "14.19": GasBand(14.19, 0.0000, 0.4223, 39.9994, 9.2291, 0.6041, 0.6418, 2.0138),
    # Emission lies mostly at this wide band's long end, beside CO2; sunlight lies mostly at its short end.
    "seviri-3.9": GasBand(3.94, 0.0333, 0.9056, 0.0000, 0.4325, 0.5843, 0.6866, 1.4054),
    "seviri-3.9-sunlight": GasBand(3.94, 0.0454, 0.8281, 0.0000, 0.3233, 0.6116, 0.7942, 1.5033),
}
# A band further than this from every entry has no gas terms, and the retrieval does not model it.
_MAX_WAVELENGTH_MISMATCH = 0.06


def gas_band(channel: Channel) -> GasBand | None:
    """The band that the channel names, else the nearest that is named by its wavelength alone."""
    if channel.gas_band is not None:
        return GAS_BANDS[channel.gas_band]
    general = (band for key, band in GAS_BANDS.items() if key[0].isdigit())
    nearest = min(general, key=lambda band: abs(band.wavelength_um - channel.wavelength_um))
    close = abs(nearest.wavelength_um / channel.wavelength_um - 1) <= _MAX_WAVELENGTH_MISMATCH
    return nearest if close else None


def sunlight_gas_band(channel: Channel) -> GasBand | None:
    """As `gas_band`, for reflected light. The two differ only in a very wide band."""
    return GAS_BANDS.get(f"{channel.gas_band}-sunlight") or gas_band(channel)


def _layer_means(per_level: Floats) -> Floats:
    """Each level's mean with the one above. The last layer reaches to space."""
    means = per_level.copy()
    means[:, :-1] = (per_level[:, :-1] + per_level[:, 1:]) / 2
    return means


def _log(values: Floats) -> Floats:
    """Powers are taken through logarithms, since NumPy has no vector code for `**` on most processors."""
    return np.log(np.maximum(values, np.float32(1e-30)))


def _sum_above(per_layer: Floats) -> Floats:
    return np.ascontiguousarray(np.cumsum(per_layer[:, ::-1], axis=1)[:, ::-1])


class Absorbers:
    """The amounts of gas above each level of a set of profiles."""

    def __init__(self, profiles: Profiles) -> None:
        pressure_hpa = profiles.pressure_hpa
        self.layer_temperature_k = _layer_means(profiles.temperature_k)
        self._thickness = -np.diff(pressure_hpa, axis=1, append=np.float32(0)) / STANDARD_PRESSURE_HPA
        pressure = _layer_means(pressure_hpa) / STANDARD_PRESSURE_HPA
        warmth = self.layer_temperature_k / FREEZING_K
        self._log_pressure, self._log_warmth = _log(pressure), _log(warmth)
        vapour = _layer_means(profiles.vapour_pressure_hpa) / STANDARD_PRESSURE_HPA
        humidity = _WATER_TO_AIR_MASS * vapour / (pressure - (1 - _WATER_TO_AIR_MASS) * vapour)
        water_g_cm2 = humidity * self._thickness * (STANDARD_PRESSURE_HPA * _G_CM2_PER_HPA)
        chill = _CONTINUUM_TEMPERATURE_K * (1 / self.layer_temperature_k - 1 / _CONTINUUM_REFERENCE_K)
        self.water_above_cm = _sum_above(water_g_cm2)
        self._log_lines = _log(_sum_above(water_g_cm2 * pressure * warmth**2))
        self._continuum = _sum_above(water_g_cm2 * vapour * np.exp(chill))

    def transmittance(self, band: GasBand, air_mass: Floats) -> Floats:
        """[column, level], for one air mass a column: the sun's plus the view's for reflected light."""
        return self.depths(band).transmittance(air_mass)

    def depths(self, band: GasBand) -> "Depths":
        """What the paths of all air masses share."""
        lines = np.exp(band.b * self._log_lines)
        mixed = None
        if band.d:
            per_layer = self._thickness * np.exp(band.f * self._log_pressure + band.h * self._log_warmth)
            mixed = np.exp(band.e * _log(_sum_above(per_layer)))
        return Depths(band, lines, band.c * self._continuum + band.ozone, mixed)


class Depths(NamedTuple):
    """The three terms of a band's optical depth straight up, [column, level]."""

    band: GasBand
    lines: Floats  # W^b
    linear: Floats  # c C, and ozone
    mixed: Floats | None  # D^e

    def transmittance(self, air_mass: Floats) -> Floats:
        band, mass = self.band, air_mass[:, None]
        log_transmittance = -band.a * mass**band.b * self.lines
        log_transmittance -= mass * self.linear
        if self.mixed is not None:
            log_transmittance -= band.d * mass**band.e * self.mixed
        return np.exp(log_transmittance).astype(np.float32, copy=False)
