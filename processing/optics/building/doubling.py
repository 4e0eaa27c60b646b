"""Multiple scattering in a uniform layer: the discrete-ordinate equations, solved by doubling.

Doubling gives every sun angle, view angle and optical depth of a table in one pass, where a general
solver needs a run for each sun angle and depth. The table's own angles ride along as ordinates of zero
weight, so nothing is interpolated. The forward peak is removed by delta-M scaling.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import roots_legendre

from processing.optics.building.particles import Doubles, Particles
from processing.optics.tables import DEPTH_COUNT, DEPTHS, DEPTHS_PER_DOUBLING

STREAM_COUNT = 64
MOMENT_COUNT = STREAM_COUNT + 1
# The starting layer is this many halvings below the table's thinnest: it scatters only once.
STARTING_HALVINGS = 12

_nodes, _weights = roots_legendre(STREAM_COUNT // 2)
ORDINATES = (_nodes + 1) / 2
FLUX_WEIGHTS = ORDINATES * _weights  # turns radiances at the ordinates into a flux; sums to 1
ORDINATE_COUNT = STREAM_COUNT // 2


@dataclass(frozen=True)
class ScaledMedium:
    """A cloud's substance after delta-M scaling."""

    extinction: float  # scaled optical depth for each unit of the table's optical depth
    albedo: float
    moments: Doubles
    peak_fraction: float

    @classmethod
    def of(cls, particles: Particles, extinction_ratio: float) -> "ScaledMedium":
        peak = particles.legendre_moments[STREAM_COUNT]
        kept = 1 - particles.single_scattering_albedo * peak
        return cls(
            extinction=extinction_ratio * kept,
            albedo=particles.single_scattering_albedo * (1 - peak) / kept,
            moments=(particles.legendre_moments[:STREAM_COUNT] - peak) / (1 - peak),
            peak_fraction=peak,
        )


@dataclass(frozen=True)
class _Slab:
    reflection: Doubles  # [azimuth mode, outgoing, incoming]
    transmission: Doubles  # diffuse only
    direct: Doubles  # [direction]


def layer_fluxes(medium: ScaledMedium, cosines: Doubles) -> tuple[Doubles, Doubles, Doubles]:
    """Total transmittance and plane albedo as [cosine, depth], and spherical albedo as [depth]."""
    directions = np.concatenate([ORDINATES, cosines])
    transmittance, albedo = np.empty((2, directions.size, DEPTH_COUNT))
    for depth, slab in _slabs(medium, directions, mode_count=1):
        transmittance[:, depth] = slab.direct + FLUX_WEIGHTS @ slab.transmission[0, :ORDINATE_COUNT]
        albedo[:, depth] = FLUX_WEIGHTS @ slab.reflection[0, :ORDINATE_COUNT]
    return transmittance[ORDINATE_COUNT:], albedo[ORDINATE_COUNT:], FLUX_WEIGHTS @ albedo[:ORDINATE_COUNT]


def multiple_scattering(medium: ScaledMedium, cosines: Doubles, azimuths_deg: Doubles) -> Doubles:
    """Reflectance of light scattered more than once, times the sum of the two cosines.

    The axes are [sun, view, azimuth, depth]; azimuth 180 is backscatter.
    """
    modes = np.arange(STREAM_COUNT)[:, None]
    harmonics = np.where(modes == 0, 1, 2) * np.cos(modes * np.radians(azimuths_deg))
    backward, _ = _phase_modes(medium, cosines, STREAM_COUNT)
    air_mass = 1 / cosines + 1 / cosines[:, None]

    multiple = np.empty((cosines.size, cosines.size, azimuths_deg.size, DEPTH_COUNT))
    for depth, slab in _slabs(medium, np.concatenate([ORDINATES, cosines]), STREAM_COUNT):
        total = slab.reflection[:, ORDINATE_COUNT:, ORDINATE_COUNT:] * (cosines + cosines[:, None])
        single = medium.albedo / 4 * backward * -np.expm1(-medium.extinction * DEPTHS[depth] * air_mass)
        multiple[..., depth] = np.tensordot(total - single, harmonics, axes=(0, 0))
    return multiple


def _slabs(medium: ScaledMedium, directions: Doubles, mode_count: int) -> Iterator[tuple[int, _Slab]]:
    """The layer at each of the table's depths, with that depth's index, in no particular order."""
    backward, forward = _phase_modes(medium, directions, mode_count)
    for first in range(DEPTHS_PER_DOUBLING):
        thin = medium.extinction * DEPTHS[first] / 2**STARTING_HALVINGS
        scattered = medium.albedo * thin / (4 * directions * directions[:, None])
        # 1 - x, not exp(-x): the beam must lose exactly what is scattered, or thick cloud leaks energy.
        slab = _Slab(scattered * backward, scattered * forward, 1 - thin / directions)
        for _ in range(STARTING_HALVINGS - 1):
            slab = _doubled(slab)
        for depth in range(first, DEPTH_COUNT, DEPTHS_PER_DOUBLING):
            slab = _doubled(slab)
            yield depth, slab


def _doubled(slab: _Slab) -> _Slab:
    """Two such slabs, one on the other. `down` and `up` are the diffuse light between them."""
    reflection, transmission, direct = slab.reflection, slab.transmission, slab.direct
    bounce = _then(reflection, reflection)
    source = transmission + bounce * direct
    feedback = np.eye(ORDINATE_COUNT) - bounce[:, :ORDINATE_COUNT, :ORDINATE_COUNT] * FLUX_WEIGHTS
    down = source + _then(np.linalg.solve(feedback, source[:, :ORDINATE_COUNT]), bounce)
    up = reflection * direct + _then(down, reflection)
    return _Slab(
        reflection + direct[:, None] * up + _then(up, transmission),
        transmission * direct + direct[:, None] * down + _then(down, transmission),
        direct**2,
    )


def _then(first: Doubles, second: Doubles) -> Doubles:
    """Light redistributed by one operator and then by another."""
    return np.asarray((second[:, :, :ORDINATE_COUNT] * FLUX_WEIGHTS) @ first[:, :ORDINATE_COUNT])


def _phase_modes(medium: ScaledMedium, cosines: Doubles, mode_count: int) -> tuple[Doubles, Doubles]:
    """Azimuthal Fourier modes of the phase function into the opposite hemisphere, and into the same."""
    degrees = np.arange(STREAM_COUNT)
    legendre = _normalised_legendre(cosines, mode_count)
    weighted = legendre.transpose(0, 2, 1) * ((2 * degrees + 1) * medium.moments)
    parity = (-1.0) ** (np.arange(mode_count)[:, None, None] + degrees)
    return (weighted * parity) @ legendre, weighted @ legendre


def _normalised_legendre(cosines: Doubles, mode_count: int) -> Doubles:
    """Associated Legendre functions times sqrt((n - m)! / (n + m)!), as [order m, degree n, cosine]."""
    values = np.zeros((mode_count, STREAM_COUNT, cosines.size))
    diagonal = np.ones_like(cosines)
    for m in range(mode_count):
        values[m, m] = diagonal
        for n in range(m + 1, STREAM_COUNT):
            older = np.sqrt((n - 1) ** 2 - m**2) * values[m, n - 2]
            values[m, n] = ((2 * n - 1) * cosines * values[m, n - 1] - older) / np.sqrt(n**2 - m**2)
        diagonal = diagonal * np.sqrt((1 - cosines**2) * (2 * m + 1) / (2 * m + 2))
    return values
