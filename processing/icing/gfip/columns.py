"""The method's inputs, and the moist thermodynamics that its parts share."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.humidity import ZERO_CELSIUS_K

_DRY_AIR_J_KG_K = 287.05
_LATENT_HEAT_OVER_HEAT_CAPACITY_K_PER_G_KG = 2.49
_BISECTIONS = 12


@dataclass(frozen=True, eq=False)
class IcingColumns:
    """Finite float32. Profiles are [level, column], from the first level above the ground upwards."""

    pressure_hpa: Floats
    height_m: Floats
    temperature_k: Floats
    humidity_percent: Floats  # over ice in cold air, as GFS gives it
    omega_pa_s: Floats
    liquid_g_kg: Floats  # cloud water and rain
    ice_g_kg: Floats  # cloud ice, snow and graupel
    # [column]
    lat: Floats
    is_precipitating: Array
    falling_g_kg: Floats  # precipitation summed over the lowest three levels; else all condensate there
    convective_mm_h: Floats
    cape_j_kg: Floats
    cin_j_kg: Floats

    def take(self, index: Array) -> "IcingColumns":
        return IcingColumns(*(getattr(self, field.name).take(index, axis=-1) for field in fields(self)))

    @cached_property
    def density_kg_m3(self) -> Floats:
        return 100 * self.pressure_hpa / (_DRY_AIR_J_KG_K * self.temperature_k)

    @cached_property
    def depth_m(self) -> Floats:
        """From each level to the next one up."""
        return np.diff(self.height_m, axis=0, append=self.height_m[-1:])

    @cached_property
    def dewpoint_k(self) -> Floats:
        """Bolton (1980), eq. 11."""
        logarithm = np.log(np.maximum(self.humidity_percent, 1e-6) / 100) + _magnus(self.temperature_k)
        return np.asarray(ZERO_CELSIUS_K + 243.5 * logarithm / (17.67 - logarithm))

    @cached_property
    def wet_bulb_k(self) -> Floats:
        vapour = saturation_g_kg(self.dewpoint_k, self.pressure_hpa)
        low, high = self.dewpoint_k, self.temperature_k
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            evaporated = saturation_g_kg(middle, self.pressure_hpa) - vapour
            too_warm = self.temperature_k - _LATENT_HEAT_OVER_HEAT_CAPACITY_K_PER_G_KG * evaporated < middle
            low, high = np.where(too_warm, low, middle), np.where(too_warm, middle, high)
        return (low + high) / 2


def saturation_g_kg(temperature_k: Floats, pressure_hpa: Floats | float) -> Floats:
    """The saturation mixing ratio: Bolton (1980), eq. 10, with the enhancement of real air."""
    vapour_hpa = 6.112 * 1.003 * np.exp(_magnus(temperature_k))
    return np.asarray(621.97 * vapour_hpa / (pressure_hpa - vapour_hpa))


def equivalent_potential_k(temperature_k: Floats, dewpoint_k: Floats, pressure_hpa: Floats | float) -> Floats:
    """Bolton (1980), eqs. 15 and 43."""
    vapour = saturation_g_kg(dewpoint_k, pressure_hpa)
    condensation_k = 56 + 1 / (1 / (dewpoint_k - 56) + np.log(temperature_k / dewpoint_k) / 800)
    dry = temperature_k * (1000 / pressure_hpa) ** (2 / 7 * (1 - 0.00028 * vapour))
    return np.asarray(dry * np.exp((3.376 / condensation_k - 0.00254) * vapour * (1 + 0.00081 * vapour)))


def ramp(values: Floats, zero_at: float | Floats, one_at: float | Floats) -> Floats:
    return np.asarray(np.clip((values - zero_at) / (one_at - zero_at), 0, 1))


def at_level(profiles: Floats, level: Array) -> Floats:
    return np.take_along_axis(profiles, level, axis=0)


def _magnus(temperature_k: Floats) -> Floats:
    celsius = temperature_k - ZERO_CELSIUS_K
    return 17.67 * celsius / (celsius + 243.5)
