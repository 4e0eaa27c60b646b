"""Radiance and brightness temperature. Radiances are in mW m-2 sr-1 per cm-1."""

import math

import numpy as np

from processing.core.arrays import Floats, float32
from processing.core.bands import Channel
from processing.kernels.compiled import bare_kernel, kernel
from processing.kernels.lanes import WIDTH, read, where, write

FIRST_RADIATION_CONSTANT = 1.191042972e-5  # mW m-2 sr-1 cm4 (CODATA 2018)
SECOND_RADIATION_CONSTANT = 1.438776877  # K cm
# About 0.1 K at 300 K, as imagers are specified, which is 3 K at 230 K.
RADIANCE_NOISE_3_9 = 0.004
_MIN_RADIANCE = 1e-7


def planck_constants(channel: Channel) -> Floats:
    """The four numbers that the functions below take for a channel."""
    wavenumber = 1e4 / channel.wavelength_um
    first, second = FIRST_RADIATION_CONSTANT * wavenumber**3, SECOND_RADIATION_CONSTANT * wavenumber
    return np.array([first, second, channel.planck_offset_k, channel.planck_slope], np.float32)


def radiances(constants: Floats, temperature_k: Floats) -> Floats:
    """`radiance` for arrays. With constants of [constant, band, 1], the result is [band, pixel]."""
    return _converted(constants, temperature_k, True)


def temperatures_k(constants: Floats, radiance_values: Floats) -> Floats:
    """The inverse of `radiances`."""
    return _converted(constants, radiance_values, False)


def slopes(constants: Floats, temperature_k: Floats) -> Floats:
    """Radiance per kelvin, in Wien's limit: within 2% for these bands on Earth."""
    return np.asarray(radiances(constants, temperature_k) * constants[1] / temperature_k**2)


@bare_kernel
def radiance(constants: Floats, temperature_k: float) -> float:
    """Planck's law at the band's centre, with the linear correction for the band's width."""
    first: float = constants[0]
    return first / (math.exp(constants[1] / (constants[2] + constants[3] * temperature_k)) - 1)


@bare_kernel
def temperature_k(constants: Floats, radiance_value: float) -> float:
    """The inverse of `radiance`."""
    ratio = constants[0] / where(radiance_value < _MIN_RADIANCE, _MIN_RADIANCE, radiance_value)
    kelvin: float = (constants[1] / math.log(1 + ratio) - constants[2]) / constants[3]
    return kelvin


def _converted(constants: Floats, values: Floats, to_radiance: bool) -> Floats:
    if constants.ndim == 1:
        return _convert(float32(values).ravel(), float32(constants), to_radiance).reshape(np.shape(values))
    rows = values if values.ndim > 1 else [values] * constants.shape[1]
    return np.stack([_converted(constants[:, band, 0], row, to_radiance) for band, row in enumerate(rows)])


@kernel
def _convert(values: Floats, constants: Floats, to_radiance: bool) -> Floats:
    converted = np.empty_like(values)
    for first in range(0, len(values), WIDTH):
        value = read(values, first)
        write(
            converted, first, radiance(constants, value) if to_radiance else temperature_k(constants, value)
        )
    return converted
