"""Turns the loose fields that a model file holds into `ModelFields`, the same way for every format."""

from itertools import pairwise
from pathlib import Path

import numpy as np

from processing.core.arrays import Booleans, Floats, float32
from processing.core.humidity import humidity_from_dewpoint
from processing.errors import InputError
from processing.nwp.decoding import Decoder
from processing.nwp.fields import HIGHEST_BOTTOM_HPA, MAX_LEVEL_STEP_HPA, ModelFields, SurfaceField
from processing.nwp.grouping import FieldGroup, levels_shortfall, widest_step_hpa
from processing.nwp.humidity import NO_EVIDENCE, read_humidity
from processing.nwp.mixed_phase import over_water
from processing.nwp.outlook_fields import read_outlook_fields
from processing.nwp.quantities import Quantity

TEMPERATURE_RANGE_K = (Quantity.TEMPERATURE.minimum, Quantity.TEMPERATURE.maximum)
# A level's mean height is within this many metres, plus this share, of the standard atmosphere's.
HEIGHT_TOLERANCE_M, HEIGHT_TOLERANCE = 800.0, 0.15
# From the lowest level to the highest. A polar stratosphere can be somewhat warmer than the ground.
MAX_WARMING_UPWARDS_K = 30.0
FULL_COVER_SNOW_M, FULL_COVER_SNOW_KG_M2 = 0.05, 10.0


class EmptyStepError(InputError):
    """A file of several runs and steps has a blank where one run lacks a step."""


def assemble(group: FieldGroup, *, for_outlook: bool = False) -> ModelFields:
    """Decode one group that has no `shortfall`."""
    decoder, levels = Decoder(group), group.levels(Quantity.TEMPERATURE, Quantity.HEIGHT)
    path = group.fields[Quantity.TEMPERATURE, levels[0]][0].path
    temperature_k, height_m = decoder.raw(Quantity.TEMPERATURE, levels), decoder.raw(Quantity.HEIGHT, levels)
    check_plausible(path, temperature_k, height_m)
    if not (has_values := np.isfinite(temperature_k + height_m).any(axis=(1, 2))).all():
        blank = ", ".join(f"{hpa:g}" for hpa in np.compress(~has_values, levels))
        decoder.gaps.append(f"temperature or height is missing at {blank} hPa")
        levels = np.compress(has_values, levels).tolist()
        temperature_k, height_m = temperature_k[has_values], height_m[has_values]
        if reason := levels_shortfall(levels, "values"):
            raise InputError(f"{path}: {reason}")
    _check_heights(path, levels, height_m)
    _check_order(path, levels, temperature_k, height_m)
    surface = _surface(decoder)
    is_air = np.isfinite(temperature_k + height_m)
    decoder.gaps += _level_gaps(levels, is_air)
    is_air &= ~(height_m <= surface.get(SurfaceField.TERRAIN_M, -np.inf))
    return ModelFields(
        group.model,
        group.valid_time,
        group.run_time,
        decoder.grid,
        float32(levels),
        temperature_k,
        height_m,
        read_humidity(decoder, levels, temperature_k, is_air),
        surface,
        read_outlook_fields(decoder, levels, temperature_k) if for_outlook else {},
        tuple(decoder.gaps),
    )


def check_plausible(path: Path, temperature_k: Floats, height_m: Floats) -> None:
    """Wrong units would otherwise pass as weather."""
    if not np.isfinite(temperature_k + height_m).any():
        raise EmptyStepError(f"{path}: every temperature or height is missing")
    coldest, warmest = np.nanmin(temperature_k), np.nanmax(temperature_k)
    if coldest < TEMPERATURE_RANGE_K[0] or warmest > TEMPERATURE_RANGE_K[1]:
        raise InputError(f"{path}: temperatures of {coldest:.0f} to {warmest:.0f} K are not those of air")
    if not 4000 < (highest := np.nanmax(height_m)) < Quantity.HEIGHT.maximum:
        raise InputError(f"{path}: the highest level is at {highest:.0f} m, which does not fit its pressure")


def _check_heights(path: Path, levels_hpa: list[float], height_m: Floats) -> None:
    for hpa, heights in zip(levels_hpa, height_m, strict=True):
        standard_m = 44_331 * (1 - (hpa / 1013.25) ** 0.1903)  # ICAO's troposphere; 6% low at 50 hPa
        tolerance_m = HEIGHT_TOLERANCE_M + HEIGHT_TOLERANCE * abs(standard_m)
        for found_m, slack in ((np.nanmean(heights), 1), (np.nanmin(heights), 2), (np.nanmax(heights), 2)):
            if abs(found_m - standard_m) > slack * tolerance_m:
                raise InputError(
                    f"{path}: a height of {found_m:.0f} m does not fit its pressure, {hpa:g} hPa"
                )


def _check_order(path: Path, levels_hpa: list[float], temperature_k: Floats, height_m: Floats) -> None:
    """A field whose levels were sorted apart from their pressures has only plausible values."""
    for (lower, upper), thickness_m in zip(pairwise(levels_hpa), np.diff(height_m, axis=0), strict=True):
        if (thickness_m < 0).sum() > (thickness_m > 0).sum():
            raise InputError(f"{path}: its heights at {upper:g} hPa lie under those at {lower:g} hPa")
    if (warming_k := np.nanmean(temperature_k[-1]) - np.nanmean(temperature_k[0])) > MAX_WARMING_UPWARDS_K:
        raise InputError(
            f"{path}: it is {warming_k:.0f} K warmer at {levels_hpa[-1]:g} than at {levels_hpa[0]:g} hPa; "
            "its temperatures seem to be upside down"
        )


def _level_gaps(levels_hpa: list[float], has_value: Booleans) -> list[str]:
    gaps = []
    step_hpa, lower, upper = widest_step_hpa(levels_hpa)
    if step_hpa > MAX_LEVEL_STEP_HPA:
        gaps.append(f"it has no level between {lower:g} and {upper:g} hPa, {NO_EVIDENCE} there")
    if levels_hpa[0] < HIGHEST_BOTTOM_HPA:
        gaps.append(f"it has no level under {levels_hpa[0]:g} hPa, {NO_EVIDENCE} there")
    # Blanks under a column's first value are the ground.
    if holes := (np.logical_or.accumulate(has_value) & ~has_value).any(axis=0).mean():
        gaps.append(f"some temperatures or heights are missing over {np.ceil(100 * holes):.0f}% of its area")
    return gaps


def _surface(decoder: Decoder) -> dict[SurfaceField, Floats]:
    load = decoder.surface
    air_k = load(Quantity.AIR_TEMPERATURE)
    humidity = humidity_from_dewpoint(air_k, load(Quantity.AIR_DEWPOINT))
    relative = over_water(decoder.group.model, load(Quantity.AIR_HUMIDITY), air_k)
    snow = np.fmax(
        load(Quantity.SNOW_DEPTH) / FULL_COVER_SNOW_M, load(Quantity.SNOW_WATER) / FULL_COVER_SNOW_KG_M2
    )
    if np.isfinite(snow).any():  # models leave snow undefined over open water
        snow = np.nan_to_num(np.fmax(snow, load(Quantity.SEA_ICE)))
    surface = {
        SurfaceField.TERRAIN_M: load(Quantity.TERRAIN),
        SurfaceField.SKIN_TEMPERATURE_K: load(Quantity.SKIN_TEMPERATURE),
        SurfaceField.AIR_TEMPERATURE_K: air_k,
        SurfaceField.AIR_HUMIDITY_PERCENT: np.clip(np.where(np.isnan(humidity), relative, humidity), 0, 100),
        SurfaceField.SNOW_FRACTION: np.clip(snow, 0, 1),
    }
    return {name: float32(values) for name, values in surface.items() if np.isfinite(values).any()}
