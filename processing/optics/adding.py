"""Puts a cloud over a surface, or under a thin layer such as the air, by the adding formulas."""

import math
from typing import NamedTuple

from processing.kernels.compiled import bare_kernel
from processing.optics.forward import ViewingGeometry

SEA_LEVEL_PRESSURE_HPA = 1013.25
# Thin air scatters more of its light at grazing angles than an even sky does, and a cloud returns more of
# such light to a slanting path. This is that gain for each unit by which the path's plane albedo exceeds
# the spherical albedo (so a Lambertian surface has none), fitted to discrete-ordinates runs.
AIR_GRAZING_GAIN = 1.5


class ThinLayer(NamedTuple):
    """A thin scattering layer. Direct light keeps its direction through it; diffuse light forgets it."""

    reflectance: float
    sun_direct: float
    view_direct: float
    sun_diffuse: float
    view_diffuse: float
    spherical_albedo: float
    grazing_gain: float  # see AIR_GRAZING_GAIN


@bare_kernel
def over_surface(
    reflectance: float,
    sun_transmittance: float,
    view_transmittance: float,
    spherical_albedo: float,
    surface_albedo: float,
) -> float:
    """Reflectance of a layer with a Lambertian surface under it: R + A t(sun) t(view) / (1 - A S), exact."""
    bounces = 1.0 - surface_albedo * spherical_albedo
    return reflectance + surface_albedo * sun_transmittance * view_transmittance / bounces


@bare_kernel
def rayleigh_depth(wavelength_um: float, pressure_hpa: float) -> float:
    """Scattering optical depth of the air above a level: the fourth-power law with its dispersion terms."""
    inverse_square = 1.0 / (wavelength_um * wavelength_um)
    dispersion = 1.0 + inverse_square * (0.0113 + 0.00013 * inverse_square)
    return 0.008569 * inverse_square * inverse_square * dispersion * pressure_hpa / SEA_LEVEL_PRESSURE_HPA


@bare_kernel
def rayleigh_layer(depth: float, viewing: ViewingGeometry) -> ThinLayer:
    """Air of optical depth up to 0.2, without polarisation.

    Single scattering is exact and the transmittances are Eddington's. Multiple scattering is taken as
    isotropic; its coefficients and the spherical albedo's are fitted to discrete-ordinates runs.
    """
    sun, view = viewing.sun_cosine, viewing.view_cosine
    sun_direct, view_direct = math.exp(-depth / sun), math.exp(-depth / view)
    phase = 0.75 * (1.0 + viewing.scattering_cosine**2)
    single = phase * (1.0 - sun_direct * view_direct) / (4.0 * (sun + view))
    multiple = (1.0 - sun_direct) * (1.0 - view_direct) * (0.38 + 0.008 / (depth + 0.022))
    return ThinLayer(
        single + multiple,
        sun_direct,
        view_direct,
        _eddington_transmittance(depth, sun, sun_direct) - sun_direct,
        _eddington_transmittance(depth, view, view_direct) - view_direct,
        depth / (1.03 + 1.5 * depth),
        AIR_GRAZING_GAIN + 0 * depth,  # lanes, if the others are
    )


@bare_kernel
def under_thin_layer(
    thin_layer: ThinLayer, reflectance: float, sun_albedo: float, view_albedo: float, spherical_albedo: float
) -> float:
    """Reflectance seen through a thin layer, of a reflector with the given plane and spherical albedos."""
    indirect = _indirect_light(thin_layer, sun_albedo, view_albedo, spherical_albedo)
    return indirect + thin_layer.sun_direct * thin_layer.view_direct * reflectance


@bare_kernel
def without_thin_layer(
    thin_layer: ThinLayer, observed: float, sun_albedo: float, view_albedo: float, spherical_albedo: float
) -> float:
    """The inverse of `under_thin_layer`."""
    indirect = _indirect_light(thin_layer, sun_albedo, view_albedo, spherical_albedo)
    return (observed - indirect) / (thin_layer.sun_direct * thin_layer.view_direct)


@bare_kernel
def _indirect_light(
    thin_layer: ThinLayer, sun_albedo: float, view_albedo: float, spherical_albedo: float
) -> float:
    """All that reaches the satellite other than by passing straight through the thin layer both ways."""
    sent_up = thin_layer.sun_direct * sun_albedo + thin_layer.sun_diffuse * spherical_albedo
    returned = sent_up * thin_layer.spherical_albedo / (1.0 - thin_layer.spherical_albedo * spherical_albedo)
    diffuse_to_view = thin_layer.view_direct * view_albedo + thin_layer.view_diffuse * spherical_albedo
    sun_excess, view_excess = (
        max(sun_albedo - spherical_albedo, 0.0),
        max(view_albedo - spherical_albedo, 0.0),
    )
    grazing = (
        thin_layer.sun_direct * sun_excess * thin_layer.view_diffuse
        + thin_layer.sun_diffuse * view_excess * thin_layer.view_direct
    )
    return (
        thin_layer.reflectance
        + thin_layer.grazing_gain * grazing
        + thin_layer.sun_direct * sun_albedo * thin_layer.view_diffuse
        + (thin_layer.sun_diffuse + returned) * diffuse_to_view
    )


@bare_kernel
def _eddington_transmittance(depth: float, cosine: float, direct: float) -> float:
    return (2 / 3 + cosine + (2 / 3 - cosine) * direct) / (4 / 3 + depth)
