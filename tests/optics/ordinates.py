"""Direct runs of PythonicDISORT, which shares no code with the tables' solver."""

import warnings
from dataclasses import dataclass

import numpy as np
from PythonicDISORT import pydisort, subroutines

STREAMS = 96  # with fewer, the solver's interpolation between its ordinates rings
FEW_STREAMS = 32
MOMENTS = 400
# A series cut off sharply rings at every angle. Fading it out only blurs the forward peak.
FADE = np.cos(np.pi / 2 * np.clip((np.arange(MOMENTS) - STREAMS) / (MOMENTS - STREAMS), 0, 1)) ** 2
VIEWS_DEG = np.degrees(np.arccos(subroutines.Gauss_Legendre_quad(FEW_STREAMS // 2)[0]))
ALMOST_ONE = 1 - 1e-6  # the solver refuses conservative scattering


@dataclass
class Layer:
    depth: float
    albedo: float
    moments: np.ndarray
    source: float = 0.0  # Planck radiance


def cloud_layer(particles, depth, source=0.0):
    return Layer(depth, particles.single_scattering_albedo, particles.legendre_moments, source)


def air_layer(depth):
    moments = np.zeros(MOMENTS)
    moments[[0, 2]] = 1, 0.1
    return Layer(depth, 1.0, moments)


def reflectance(layers, sun_deg, view_deg, azimuth_deg, surface_albedo=0.0):
    sun = np.cos(np.radians(sun_deg))
    field = _solve(layers, STREAMS, mu0=sun, I0=1.0, NT_cor=True, BDRF_Fourier_modes=[surface_albedo])
    at_view = subroutines.interpolate(field, NT_cor="eval")
    return float(
        np.pi * np.squeeze(at_view(np.cos(np.radians(view_deg)), 0.0, np.radians(azimuth_deg))) / sun
    )


def reflectance_on_ordinate(layers, sun_deg, ordinate, azimuth_deg, surface_albedo):
    """Much quicker, for a view along one of `VIEWS_DEG`."""
    sun = np.cos(np.radians(sun_deg))
    field = _solve(layers, FEW_STREAMS, mu0=sun, I0=1.0, NT_cor=True, BDRF_Fourier_modes=[surface_albedo])
    return float(np.pi * np.squeeze(field(0.0, np.radians(azimuth_deg)))[ordinate] / sun)


def emitted_radiance(layers, view_deg, from_below):
    sources = np.array([[layer.source] for layer in layers])
    field = _solve(layers, FEW_STREAMS, mu0=0.0, I0=0.0, NFourier=1, b_pos=from_below, s_poly_coeffs=sources)
    return float(np.squeeze(subroutines.interpolate(field)(np.cos(np.radians(view_deg)), 0.0, 0.0)))


def _solve(layers, streams, **conditions):
    moments = np.array([layer.moments for layer in layers]) * FADE
    moments[:, 0] = 1
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it warns of every albedo near one
        return pydisort(
            np.cumsum([layer.depth for layer in layers]),
            np.minimum([layer.albedo for layer in layers], ALMOST_ONE),
            streams,
            moments,
            phi0=0.0,
            f_arr=np.maximum(moments[:, streams], 0),
            **conditions,
        )[-1]
