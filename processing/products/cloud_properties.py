"""The single-layer description of a pixel's cloud, on which icing is assessed."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from processing.core.arrays import Booleans, Floats, Integers, missing

ICE_DENSITY_FACTOR = 0.611  # (2/3) x 0.917 g cm-3


class Phase(IntEnum):
    CLEAR = 0
    WARM_LIQUID = 1
    SUPERCOOLED = 2
    MIXED = 3
    ICE = 4


@dataclass(frozen=True, eq=False)
class Clouds:
    """Flat float32 arrays, NaN where there is no value. Clear pixels have only a mask and a phase.

    A NaN mask is bad data. A cloudy mask with a NaN phase is a failed retrieval.
    """

    mask: Floats  # 0 clear, 1 cloudy
    phase: Floats  # a `Phase`
    optical_depth: Floats  # at 0.64 um
    effective_radius_um: Floats
    optical_depth_uncertainty: Floats  # one standard deviation
    radius_uncertainty_um: Floats
    temperature_k: Floats  # effective radiating temperature
    emissivity: Floats  # at 11 um, along the line of sight
    top_height_m: Floats  # above sea level
    base_height_m: Floats
    top_pressure_hpa: Floats
    height_uncertainty_m: Floats
    from_sunlight: Booleans  # optical depth came from reflectance, so the water path means something
    quality: Integers  # uint16 `Quality` bits

    @property
    def is_liquid(self) -> Booleans:
        return (self.phase >= Phase.WARM_LIQUID.value) & (self.phase <= Phase.MIXED.value)

    @property
    def liquid_water_path_g_m2(self) -> Floats:
        """(2/3) x optical depth x radius, for a uniform cloud (Stephens 1978). From sunlight only."""
        return self._water_path(self.is_liquid, 2 / 3)

    @property
    def ice_water_path_g_m2(self) -> Floats:
        """The same for ice, with the effective radius of Baum et al. (2014)."""
        return self._water_path(self.phase == Phase.ICE.value, ICE_DENSITY_FACTOR)

    def _water_path(self, where: Booleans, factor: float) -> Floats:
        if not self.from_sunlight.any():
            return missing(len(where))
        path = np.float32(factor) * self.optical_depth * self.effective_radius_um
        return np.where(where & self.from_sunlight, path, np.float32(np.nan))


def liquid_thickness_m(optical_depth: Floats) -> Floats:
    """The larger of 0.39 ln(tau) - 0.01 km and 0.085 sqrt(tau) km, for stratiform water cloud.

    After Chakrapani et al. (2002). It matches Table 4 of Smith et al. (2011) within 0.07 km.
    """
    depth = np.maximum(optical_depth, np.float32(0.01))
    return np.asarray(1000 * np.maximum(0.39 * np.log(depth) - 0.01, 0.085 * np.sqrt(depth)))
