"""Cloud layers from humidity, and the icing potential in them."""

from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Array, Booleans, Floats
from processing.core.humidity import ZERO_CELSIUS_K
from processing.icing.gfip.columns import IcingColumns, at_level, ramp

# The humidity of cloud in the tropics, between these latitudes, and nearer the poles.
CLOUD_LATITUDES, CLOUD_HUMIDITIES_PERCENT = (23.5, 66.0), (80.0, 75.0, 70.0)
# NOAA's layer needs two moist levels. Ours: one will do where the next is further off than this.
LONE_LEVEL_STEP_HPA = 60.0
ASCENT_WEIGHT, FULL_ASCENT_PA_S = 0.25, -0.5
LIQUID_WEIGHT, FULL_LIQUID_G_KG = 0.4, 0.2
COLDEST_LIQUID_TOP_K = 259.15
MIN_POTENTIAL = 0.001


@dataclass(frozen=True, eq=False)
class CloudLayers:
    """[level, column]. The last three mean something only inside a layer."""

    is_inside: Booleans
    top: Array  # the level of the layer's top
    base: Array
    top_k: Floats

    def take(self, index: Array) -> "CloudLayers":
        return CloudLayers(*(values.take(index, axis=1) for values in vars(self).values()))


def icing_potential(temperature_k: Floats, humidity_percent: Floats, cloud_top_k: Floats) -> Floats:
    """0 to 1: the product of the interest maps of NOAA's global icing forecast."""
    cold_side = np.clip((temperature_k - 248.15) / 15, 0, 1) ** 1.5
    warm_side = np.clip((ZERO_CELSIUS_K - temperature_k) / 5, 0, 1) ** 0.75
    humidity = np.clip((humidity_percent - 50) / 45, 0, 1) ** 3
    cloud_top = 0.2 + 0.8 * np.clip((cloud_top_k - 223) / 38, 0, 1) ** 2
    return np.asarray(cold_side * warm_side * humidity * cloud_top)


def cloud_layers(columns: IcingColumns) -> CloudLayers:
    """Going down, a layer begins at two moist levels, and ends at the first of two dry ones."""
    threshold = np.take(CLOUD_HUMIDITIES_PERCENT, np.digitize(np.abs(columns.lat), CLOUD_LATITUDES))
    # Humidity in whole percent has been to water and back, and must still meet a threshold that it equals.
    is_moist = columns.humidity_percent >= threshold - 0.01
    is_far_above = -np.diff(columns.pressure_hpa, axis=0) > LONE_LEVEL_STEP_HPA
    is_inside = np.zeros(is_moist.shape, bool)
    top, base = np.zeros((2, *is_moist.shape), np.intp)
    goes_on, last_top = np.zeros(len(threshold), bool), top[0]
    for level in range(len(is_moist) - 1, 0, -1):
        begins = ~goes_on & is_moist[level] & (is_moist[level - 1] | is_far_above[level - 1])
        top[level] = last_top = np.where(begins, level, last_top)
        is_inside[level] = goes_on | begins
        goes_on = is_inside[level] & (is_moist[level] | is_moist[level - 1])
    is_inside[0], top[0] = goes_on, last_top
    for level in range(1, len(is_moist)):
        base[level] = np.where(is_inside[level - 1] & (top[level - 1] == top[level]), base[level - 1], level)
    return CloudLayers(is_inside, top, base, at_level(columns.temperature_k, top))


def layer_potential(columns: IcingColumns, layers: CloudLayers) -> Floats:
    """Ascent, and liquid under a warm top, raise the potential towards 1."""
    potential = icing_potential(columns.temperature_k, columns.humidity_percent, layers.top_k)
    has_liquid_top = (layers.top_k >= COLDEST_LIQUID_TOP_K) & (layers.top_k <= ZERO_CELSIUS_K)
    boost = ASCENT_WEIGHT * ramp(columns.omega_pa_s, 0, FULL_ASCENT_PA_S)
    boost += LIQUID_WEIGHT * ramp(columns.liquid_g_kg, 0, FULL_LIQUID_G_KG) * has_liquid_top
    counts = layers.is_inside & (potential > MIN_POTENTIAL)
    return np.asarray((potential + (1 - potential) * boost) * counts)
