"""Radiance and brightness temperature. Radiances are in mW m-2 sr-1 per cm-1."""

import math

import numpy as np

from processing.arrays import Floats
from processing.bands import Channel
from processing.compiled import kernel

FIRST_RADIATION_CONSTANT = 1.191042972e-5  # mW m-2 sr-1 cm4 (CODATA 2018)
SECOND_RADIATION_CONSTANT = 1.438776877  # K cm
_LEAST_RADIANCE = 1e-7


def planck_constants(channel: Channel) -> Floats:
    """The four numbers that the functions below take for a channel."""
    wavenumber = 1e4 / channel.wavelength_um
    first, second = FIRST_RADIATION_CONSTANT * wavenumber**3, SECOND_RADIATION_CONSTANT * wavenumber
    return np.array([first, second, channel.planck_offset_k, channel.planck_slope], np.float32)


def radiances(constants: Floats, temperature_k: Floats) -> Floats:
    """Planck's law at the band's centre, with the linear correction for the band's width."""
    return np.asarray(constants[0] / np.expm1(constants[1] / (constants[2] + constants[3] * temperature_k)))


def temperatures_k(constants: Floats, radiance_values: Floats) -> Floats:
    """The inverse of `radiances`."""
    ratio = constants[0] / np.maximum(radiance_values, np.float32(_LEAST_RADIANCE))
    return np.asarray((constants[1] / np.log1p(ratio) - constants[2]) / constants[3])


@kernel
def radiance(constants: Floats, temperature_k: float) -> float:
    """`radiances` of one value, for kernels."""
    return float(constants[0] / (math.exp(constants[1] / (constants[2] + constants[3] * temperature_k)) - 1))


@kernel
def temperature_k(constants: Floats, radiance_value: float) -> float:
    """`temperatures_k` of one value, for kernels."""
    ratio = constants[0] / (_LEAST_RADIANCE if radiance_value < _LEAST_RADIANCE else radiance_value)
    return float((constants[1] / math.log(1 + ratio) - constants[2]) / constants[3])
