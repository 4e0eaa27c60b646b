"""The state of the air over a set of places, on one fixed ladder of heights."""

from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Booleans, Floats

FREEZING_K = 273.15
STANDARD_LAPSE_K_PER_M = 0.0065  # of the ICAO atmosphere

# Metres above sea level: close enough low down to hold an inversion.
HEIGHTS_M: Floats = np.concatenate(
    [np.arange(0, 4000, 200), np.arange(4000, 12000, 500), np.arange(12000, 18001, 1000), [20e3, 24e3, 30e3]]
).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Profiles:
    """Float32, finite unless said. Profiles are [place, level], and are extended below the ground.

    The levels below `surface_height_m` serve pixels that lie lower than the model's terrain.
    """

    temperature_k: Floats
    pressure_hpa: Floats
    vapour_pressure_hpa: Floats
    surface_height_m: Floats  # of the model's terrain, or of the real terrain with no model
    air_temperature_k: Floats  # 2 m above that surface
    skin_temperature_k: Floats
    snow_fraction: Floats  # 0 to 1, sea ice included; NaN where the source does not say
    model_weight: Floats  # 1 from a model, 0 from the standard atmosphere, between at a model's edge
    humidity_weight: Floats | None = None  # the share of the humidity that a model gave

    @property
    def from_model(self) -> Booleans:
        return self.model_weight >= 0.5
