"""The published fits of icing probability and intensity to water path and drop size."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from processing.core.arrays import Array, Floats, float32
from processing.options import Options
from processing.products.icing_codes import Probability, Threat

THICK_ICE_OPTICAL_DEPTH = 6.0  # thicker ice cloud may hide supercooled cloud
SMALL_DROP_UM, LARGE_DROP_UM = 5.0, 16.0
MEDIUM_PROBABILITY, HIGH_PROBABILITY = 0.4, 0.7
_MIN_WATER_PATH_G_M2 = 1e-6  # keeps the logarithm finite; the probability is 0 long before


@dataclass(frozen=True)
class Formula:
    """Probability = slope x log(water path) + offset, fitted once for small drops and once for large."""

    logarithm: Callable[[Floats], Floats]
    small_drop_fit: tuple[float, float]
    large_drop_fit: tuple[float, float]
    is_high: Callable[[Floats, float], Array]
    heavy_water_path_g_m2: float
    # Liquid cloud is no threat if its top is warmer, or if it is this thin or thinner.
    warmest_top_k: float
    thinnest_optical_depth: float

    def probability(self, water_path_g_m2: Floats, radius_um: Floats) -> Floats:
        """Linear in radius between the two fits, constant beyond them, and clipped to 0..1."""
        log_path = self.logarithm(np.maximum(water_path_g_m2, _MIN_WATER_PATH_G_M2))
        small, large = (
            slope * log_path + offset for slope, offset in (self.small_drop_fit, self.large_drop_fit)
        )
        weight = np.clip((radius_um - SMALL_DROP_UM) / (LARGE_DROP_UM - SMALL_DROP_UM), 0, 1)
        return float32(np.clip(small + weight * (large - small), 0, 1))

    def probability_index(self, probability: Floats) -> Floats:
        """Table 5 for icing cloud. With no probability, icing is only possible."""
        steps = float32(probability >= MEDIUM_PROBABILITY) + self.is_high(probability, HIGH_PROBABILITY)
        return float32(np.where(np.isnan(probability), Probability.POSSIBLE.value, Probability.LOW + steps))

    def threat(self, water_path_g_m2: Floats, probability_index: Floats) -> Floats:
        """Table 7 for icing cloud.

        The table has no class for heavy water at less than high probability. It gets the highest, so as
        never to understate.
        """
        is_heavy = water_path_g_m2 > self.heavy_water_path_g_m2
        # The three classes of light icing have the codes of their probability.
        graded = np.where(is_heavy, Threat.MODERATE_OR_GREATER.value, probability_index)
        return float32(
            np.where(probability_index == Probability.POSSIBLE.value, Threat.POSSIBLE.value, graded)
        )


# Smith et al. (2011), eq. 1 and 2. They print ln, but scale the curve to 1 at 1050 g m-2 and 16 um,
# which only log10 does.
SMITH_2011 = Formula(
    logarithm=np.log10,
    small_drop_fit=(0.244, 0.026),
    large_drop_fit=(0.32, 0.034),
    is_high=np.greater,
    heavy_water_path_g_m2=488.0,
    warmest_top_k=np.inf,  # the phase alone decides
    thinnest_optical_depth=1.0,
)
# Minnis et al. (2005), "Near real-time satellite cloud products for nowcasting applications", eq. 1 and 2.
MINNIS_2005 = Formula(
    logarithm=np.log,
    small_drop_fit=(0.147, -0.084),
    large_drop_fit=(0.138, -0.024),
    is_high=np.greater_equal,
    heavy_water_path_g_m2=432.0,
    warmest_top_k=272.0,
    thinnest_optical_depth=0.0,
)


def formula_for(options: Options) -> Formula:
    formula = {"2011": SMITH_2011, "2005": MINNIS_2005}[options.icing_formula]
    if options.heavy_water_path_g_m2 is None:
        return formula
    return replace(formula, heavy_water_path_g_m2=options.heavy_water_path_g_m2)
