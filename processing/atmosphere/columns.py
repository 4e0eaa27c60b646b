"""What the gases add to and take from each band, at every level of a set of profiles."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from processing.atmosphere.gases import Absorbers, GasBand, gas_band, sunlight_gas_band
from processing.atmosphere.planck import planck_constants, radiances
from processing.atmosphere.profiles import FREEZING_K, HEIGHTS_M, Profiles
from processing.core.arrays import Floats, Integers, float32
from processing.core.bands import Channel, Role
from processing.core.threads import in_threads
from processing.kernels.compiled import kernel

_DIFFUSE_AIR_MASS = 1.66  # Elsasser (1942)
# A flat atmosphere's air mass grows without limit; a round one's does not.
_MIN_COSINE = 0.06
# Beside 11 um, the band model makes these ABI bands colder than real clear skies are, in dry air as in
# moist. Their well-mixed gases are weakened to this share, for emission; each scene corrects the rest.
_MIXED_GAS_SHARE_BY_WAVELENGTH_UM = {3.9: 0.7, 12.3: 0.4, 13.3: 0.7}
_TROPOPAUSE_LAPSE_K_PER_M = 0.002  # the WMO's definition
# A blend of standard atmospheres goes on cooling slowly between its two tropopauses.
_BLENDED_TROPOPAUSE_LAPSE_K_PER_M = 0.0033
_TROPOPAUSE_RANGE_M = (7000.0, 17000.0)
_HIGHEST_LID_M = 12000.0
_ROUNDING_K = 0.01


@dataclass(frozen=True, eq=False)
class ThermalBand:
    """[column, level] terms. A black cloud on a level shows planck(T) x transmittance + upwelling."""

    planck: Floats  # `planck_constants` of the channel
    # [term, column, level]: the two below, then the mean radiance that the gas above sends down.
    terms: Floats

    @property
    def transmittance(self) -> Floats:
        """From the level to the satellite."""
        return float32(self.terms[0])

    @property
    def upwelling(self) -> Floats:
        """Radiance that the gas above the level sends to the satellite."""
        return float32(self.terms[1])


@dataclass(frozen=True, eq=False)
class Columns:
    """Profiles with their radiative terms. Bands with no gas model are absent."""

    profiles: Profiles
    thermal: Mapping[Role, ThermalBand] = field(default_factory=dict)
    # [column, level] transmittance from the sun to the level and on to the satellite; 3.9 um included.
    two_way: Mapping[Role, Floats] = field(default_factory=dict)

    @cached_property
    def strongest_inversion_k(self) -> Floats:
        """The most that the air warms over two levels, as high as a cloud's lid can lie."""
        temperature_k = self.profiles.temperature_k[:, HEIGHTS_M <= _HIGHEST_LID_M]
        return float32((temperature_k[:, 2:] - temperature_k[:, :-2]).max(axis=1))

    @cached_property
    def warm_levels(self) -> Integers:
        """How many levels, from sea level up, are all above freezing by more than rounding."""
        is_warm = self.profiles.temperature_k > FREEZING_K + _ROUNDING_K
        return np.asarray(is_warm.argmin(axis=1), np.int32)

    @cached_property
    def tropopause_m(self) -> Floats:
        """The first level in the usual range above which the air cools by under 2 K a kilometre."""
        temperature_k = self.profiles.temperature_k
        lapse = (temperature_k[:, :-2] - temperature_k[:, 2:]) / (HEIGHTS_M[2:] - HEIGHTS_M[:-2])
        lowest_m, highest_m = _TROPOPAUSE_RANGE_M
        heights_m = HEIGHTS_M[:-2]
        limit = np.where(
            self.profiles.from_model, _TROPOPAUSE_LAPSE_K_PER_M, _BLENDED_TROPOPAUSE_LAPSE_K_PER_M
        )
        found = ((lapse < limit[:, None]) & (heights_m >= lowest_m)) | (heights_m >= highest_m)
        return float32(heights_m[found.argmax(axis=1)])


def air_mass(zenith_deg: Floats) -> Floats:
    return float32(1 / np.maximum(np.cos(np.radians(zenith_deg)), _MIN_COSINE))


def build_columns(
    profiles: Profiles, channels: Mapping[Role, Channel], solar_zenith: Floats, view_zenith: Floats
) -> Columns:
    absorbers = Absorbers(profiles)
    view_mass = air_mass(view_zenith)
    both_ways_mass = view_mass + air_mass(solar_zenith)
    bands = {role: band for role, channel in channels.items() if (band := gas_band(channel))}

    def emitting(role: Role) -> tuple[Role, ThermalBand]:
        return role, _thermal_band(absorbers, bands[role], planck_constants(channels[role]), view_mass)

    def passing(role: Role) -> tuple[Role, Floats]:
        return role, absorbers.transmittance(sunlight_gas_band(channels[role]) or bands[role], both_ways_mass)

    thermal = in_threads(emitting, (role for role in bands if not role.is_reflectance))
    two_way = in_threads(passing, (role for role in bands if role.is_reflectance or role is Role.BT_3_9))
    return Columns(profiles, dict(thermal), dict(two_way))


def _thermal_band(absorbers: Absorbers, band: GasBand, planck: Floats, view_mass: Floats) -> ThermalBand:
    """Schwarzschild's equation, with each layer emitting at its mean temperature."""
    band = band._replace(d=band.d * _MIXED_GAS_SHARE_BY_WAVELENGTH_UM.get(band.wavelength_um, 1.0))
    source = radiances(planck, absorbers.layer_temperature_k)
    depths = absorbers.depths(band)
    diffuse = depths.transmittance(np.full_like(view_mass, _DIFFUSE_AIR_MASS))
    return ThermalBand(planck, _terms(depths.transmittance(view_mass), diffuse, float32(source)))


@kernel
def _terms(to_satellite: Floats, diffuse: Floats, source: Floats) -> Floats:
    columns, levels = source.shape
    terms = np.empty((3, columns, levels), np.float32)
    for column in range(columns):
        up = down = 0.0
        above = diffuse_above = 1.0
        for level in range(levels - 1, -1, -1):
            passed, emitted = to_satellite[column, level], source[column, level]
            layer = diffuse[column, level] / max(diffuse_above, 1e-30)
            up, down = up + emitted * (above - passed), down * layer + emitted * (1 - layer)
            terms[0, column, level], terms[1, column, level], terms[2, column, level] = passed, up, down
            above, diffuse_above = passed, diffuse[column, level]
    return terms
