"""A model's humidity, kept only where it can be believed: dry air is evidence against icing."""

import numpy as np

from processing.core.arrays import Booleans, Floats, float32, missing
from processing.core.humidity import humidity_from_specific
from processing.nwp.decoding import MAX_OUT_OF_RANGE_SHARE, MIN_PEAK_HUMIDITY_PERCENT, Decoder
from processing.nwp.fields import ICING_TOP_HPA, MAX_LEVEL_STEP_HPA
from processing.nwp.mixed_phase import over_water
from processing.nwp.quantities import Quantity

NO_EVIDENCE = "so it is no evidence for or against icing"


def read_humidity(
    decoder: Decoder, levels_hpa: list[float], temperature_k: Floats, is_air: Booleans
) -> Floats:
    """Percent over water. Specific humidity comes first, because it means the same in every model."""
    matters = is_air & (float32(levels_hpa) >= ICING_TOP_HPA)[:, None, None]
    humidity = missing(temperature_k.shape)
    if (specific := decoder.checked(Quantity.SPECIFIC_HUMIDITY, levels_hpa)) is not None:
        for index, hpa in enumerate(levels_hpa):
            humidity[index] = humidity_from_specific(temperature_k[index], specific[index], hpa)
        in_air = humidity[matters]
        too_moist = (in_air > Quantity.RELATIVE_HUMIDITY.maximum).sum() > MAX_OUT_OF_RANGE_SHARE * in_air.size
        if too_moist or not (in_air > MIN_PEAK_HUMIDITY_PERCENT).any():
            decoder.gaps.append("specific humidity does not fit the temperature and was left out")
            humidity[:] = np.nan
        _drop_zeroed(humidity, matters)
    relative = decoder.checked(Quantity.RELATIVE_HUMIDITY, levels_hpa) if np.isnan(humidity).any() else None
    if relative is not None:
        _drop_zeroed(relative, matters)
        np.copyto(
            humidity, over_water(decoder.group.model, relative, temperature_k), where=np.isnan(humidity)
        )
    np.clip(humidity, 0, 100, out=humidity)

    lacking = np.isnan(humidity) & matters
    if np.isnan(humidity).all():
        decoder.gaps.append(f"it has no usable humidity, {NO_EVIDENCE}")
    elif lacking.any():
        listed = ", ".join(f"{hpa:g}" for hpa in np.compress(lacking.any(axis=(1, 2)), levels_hpa))
        _bridge(humidity, levels_hpa)
        share = (np.isnan(humidity) & matters).any(axis=0).mean()
        outcome = f" over {np.ceil(100 * share):.0f}% of its area, {NO_EVIDENCE} there"
        decoder.gaps.append(
            f"humidity is missing at {listed} hPa{outcome if share else ' and was interpolated'}"
        )
    return humidity


def _drop_zeroed(humidity: Floats, matters: Booleans) -> None:
    """Real air has points of 0%, but none at the ground, and no whole level or column that is nearly so dry.

    Such values are fill, or fractions among percentages.
    """
    is_dry = (humidity <= MIN_PEAK_HUMIDITY_PERCENT) & matters
    is_moist = (humidity > MIN_PEAK_HUMIDITY_PERCENT) & matters
    is_zero_from_ground = np.logical_and.accumulate((humidity <= 0) | ~matters) & matters
    humidity[is_dry.any(axis=(1, 2)) & ~is_moist.any(axis=(1, 2))] = np.nan
    humidity[:, is_dry.any(axis=0) & ~is_moist.any(axis=0)] = np.nan
    humidity[is_zero_from_ground] = np.nan


def _bridge(humidity: Floats, levels_hpa: list[float]) -> None:
    """Fill what lies between two levels that are near enough to each other."""
    for span in range(2, len(levels_hpa)):
        for lower, upper in zip(range(len(levels_hpa) - span), range(span, len(levels_hpa)), strict=True):
            if (step_hpa := levels_hpa[lower] - levels_hpa[upper]) <= MAX_LEVEL_STEP_HPA:
                for level in range(lower + 1, upper):
                    share = (levels_hpa[lower] - levels_hpa[level]) / step_hpa
                    between = humidity[lower] + share * (humidity[upper] - humidity[lower])
                    np.copyto(humidity[level], between, where=np.isnan(humidity[level]))
