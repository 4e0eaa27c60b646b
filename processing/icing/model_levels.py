"""One model time at fixed altitudes, for the outlook. Plain NumPy, because the web server may run it.

The icing fields are stored as products with their weight, so that any mean of them, over places, levels,
times or models, is a plain sum.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Array, Floats, float32
from processing.core.geodesy import METRES_PER_FOOT
from processing.core.grid import Grid
from processing.core.humidity import ZERO_CELSIUS_K
from processing.icing.gfip.columns import ramp
from processing.icing.gfip.diagnosis import diagnose
from processing.icing.gfip.severity import CLASS_LIMITS
from processing.nwp.fields import MAX_LEVEL_STEP_HPA, ModelFields, OutlookField, SurfaceField
from processing.nwp.mixed_phase import as_gfs_gives_it

LAPSE_K_PER_M, STRATOSPHERE_K, SCREEN_HEIGHT_M = 0.0065, 216.65, 2.0
COLDEST_LIQUID_K = 233.15
# Between levels and under the model's ground, the potential is gone by this temperature.
WARMEST_ICING_K = 275.15
# A column speaks down to sea level if it begins this near the ground. Else it fades over the second figure.
GROUND_REACH_M, END_FADE_M = 1000.0, 300.0
# Our own figures, unverified.
FREEZING_RAIN_CHANCE, FREEZING_RAIN_SEVERITY, DRIZZLE_LARGE_DROPS = 0.7, 3.0, 0.5
MELTING_K, MELTING_HUMIDITY_PERCENT = 274.15, 80.0
CLOUD_HUMIDITY_PERCENT, CLOUD_CONDENSATE_G_KG = (70.0, 95.0), (0.001, 0.02)
_COLUMNS_AT_ONCE = 4096


def _levels_ft(*spans: tuple[int, int]) -> tuple[float, ...]:
    """From 0, each span gives a step and the altitude that it runs to."""
    levels = [0]
    for step, last in spans:
        levels += range(levels[-1] + step, last + 1, step)
    return tuple(map(float, levels))


ICING_LEVELS_FT = _levels_ft((250, 8000), (500, 24_000), (1000, 34_000), (2000, 40_000), (20_000, 60_000))
TEMPERATURE_LEVELS_FT = _levels_ft((500, 12_000), (1000, 20_000), (2000, 40_000), (5000, 60_000))
WIND_LEVELS_FT = _levels_ft((2000, 20_000), (4000, 44_000), (8000, 60_000))
CLOUD_LEVELS_FT = _levels_ft((1000, 20_000), (2000, 44_000), (8000, 60_000))


def fields_by_altitude(
    model: ModelFields, grid: Grid, lat: Floats
) -> Iterator[tuple[slice, dict[str, Floats]]]:
    """Runs of the grid's points, in row order, with their fields as [level, point]. `lat` is flat."""
    has_humidity = bool(np.isfinite(model.humidity_percent).any())
    for start in range(0, grid.rows * grid.columns, _COLUMNS_AT_ONCE):
        run = slice(start, start + _COLUMNS_AT_ONCE)
        air = _air(model, run)
        fields = {"terrain_ft": air.terrain_m[None] / METRES_PER_FOOT}
        fields["temperature_c"] = _temperature_k(air, TEMPERATURE_LEVELS_FT) - ZERO_CELSIUS_K
        if OutlookField.EAST_WIND_M_S in air.others:
            ladder = _Ladder(air.height_m, WIND_LEVELS_FT)
            for name in (OutlookField.EAST_WIND_M_S, OutlookField.NORTH_WIND_M_S):
                fields[name.value] = np.where(
                    ladder.over_top_m > END_FADE_M, np.nan, ladder(air.others[name])
                )
        if has_humidity:
            fields |= _icing(air, lat[run])
            fields["cloud"] = _cloud(air)
        yield run, fields


@dataclass(frozen=True, eq=False)
class _Air:
    """Profiles are [level, column], from the first usable level above the ground. The last one repeats."""

    is_usable: Array
    pressure_hpa: Floats
    height_m: Floats
    temperature_k: Floats
    humidity_percent: Floats  # as GFS gives it
    others: dict[OutlookField, Floats]
    terrain_m: Floats
    screen_k: Floats


def _air(model: ModelFields, run: slice) -> _Air:
    def cut(values: Floats) -> Floats:
        return values.reshape(*values.shape[:-2], -1)[..., run]

    height_m, temperature_k = cut(model.height_m), cut(model.temperature_k)
    terrain_m, screen_k = (
        cut(model.surface[name]) if name in model.surface else np.full_like(height_m[0], np.nan)
        for name in (SurfaceField.TERRAIN_M, SurfaceField.AIR_TEMPERATURE_K)
    )
    # Models make up values for the levels under their ground.
    is_air = np.isfinite(height_m + temperature_k) & ~(height_m <= terrain_m)
    count = is_air.sum(axis=0)
    rank = np.minimum(np.arange(len(is_air))[:, None], np.maximum(count - 1, 0))
    level = np.take_along_axis(np.argsort(~is_air, axis=0, kind="stable"), rank, axis=0)

    def raised(values: Floats) -> Floats:
        return np.take_along_axis(values, level, axis=0) if values.ndim == 2 else values

    temperature_k = np.nan_to_num(raised(temperature_k), nan=STRATOSPHERE_K)
    return _Air(
        count >= 2,
        model.pressure_hpa[level],
        np.nan_to_num(raised(height_m)),
        temperature_k,
        as_gfs_gives_it(raised(cut(model.humidity_percent)), temperature_k),
        {name: raised(cut(values)) for name, values in model.outlook.items()},
        terrain_m,
        screen_k,
    )


class _Ladder:
    """Interpolates profiles to fixed altitudes. Their end levels stand for all beyond them."""

    def __init__(self, height_m: Floats, levels_ft: tuple[float, ...]) -> None:
        altitude_m = float32(levels_ft)[:, None] * np.float32(METRES_PER_FOOT)
        below = np.zeros((len(altitude_m), height_m.shape[1]), np.uint8)
        for level_m in height_m[1:-1]:
            below += level_m <= altitude_m
        self._below = below.astype(np.intp) * height_m.shape[1] + np.arange(height_m.shape[1])
        lower_m, upper_m = self.below(height_m), self.below(height_m[1:])
        self.share = np.clip((altitude_m - lower_m) / np.maximum(upper_m - lower_m, 1), 0, 1)
        self.under_bottom_m = np.maximum(height_m[0] - altitude_m, 0)
        self.over_top_m = np.maximum(altitude_m - height_m[-1], 0)

    def below(self, profiles: Array) -> Array:
        return np.asarray(profiles.reshape(-1).take(self._below))

    def __call__(self, profiles: Floats, share: Floats | None = None) -> Floats:
        lower = self.below(profiles)
        return np.asarray(
            lower + (self.share if share is None else share) * (self.below(profiles[1:]) - lower)
        )


def _temperature_k(air: _Air, levels_ft: tuple[float, ...]) -> Floats:
    """From the 2 m air up. Under that, and over a top too cold for liquid, the lapse rate is standard."""
    has_screen = np.isfinite(air.screen_k) & (air.terrain_m + SCREEN_HEIGHT_M < air.height_m[0])
    height_m = np.vstack(
        [np.where(has_screen, air.terrain_m + SCREEN_HEIGHT_M, air.height_m[0]), air.height_m]
    )
    ladder = _Ladder(height_m, levels_ft)
    kelvin = ladder(np.vstack([np.where(has_screen, air.screen_k, air.temperature_k[0]), air.temperature_k]))
    top_k = air.temperature_k[-1]
    kelvin += LAPSE_K_PER_M * ladder.under_bottom_m
    kelvin -= np.minimum(LAPSE_K_PER_M * ladder.over_top_m, np.maximum(top_k - STRATOSPHERE_K, 0))
    kelvin[((ladder.over_top_m > END_FADE_M) & (top_k > COLDEST_LIQUID_K)) | ~air.is_usable] = np.nan
    return kelvin


def _icing(air: _Air, lat: Floats) -> dict[str, Floats]:
    # A level with no humidity must not end the cloud next to it.
    padded = np.pad(air.humidity_percent, ((1, 1), (0, 0)), "edge")
    humidity = np.where(np.isnan(padded[1:-1]), np.nan_to_num(np.fmax(padded[:-2], padded[2:])), padded[1:-1])
    found = diagnose(lat, air.pressure_hpa, air.height_m, air.temperature_k, humidity, air.others)
    # Rounding gives NOAA's class, which is "none" for a fifth of the levels that have some potential.
    grade = float32(np.interp(found.severity, (0, *CLASS_LIMITS, 1), (0, 0.5, 1.5, 2.5, 3.5, 4)))
    ladder, kelvin = _Ladder(air.height_m, ICING_LEVELS_FT), _temperature_k(air, ICING_LEVELS_FT)
    # Flat at each of the model's levels, so that the fixed altitudes on either side keep its value.
    share = ladder.share * ladder.share * (3 - 2 * ladder.share)
    is_cold = np.nan_to_num(ramp(kelvin, WARMEST_ICING_K, ZERO_CELSIUS_K + 0.5))
    chance = ladder(found.potential, share) * is_cold
    severity = ladder(found.potential * grade, share) * is_cold
    large_drops = ladder(DRIZZLE_LARGE_DROPS * found.potential * found.is_drizzling, share) * is_cold

    rain = FREEZING_RAIN_CHANCE * _freezing_rain(kelvin, ladder(humidity), found.is_precipitating)
    chance, large_drops = np.maximum(chance, rain), np.maximum(large_drops, rain)
    severity = np.maximum(severity, rain * FREEZING_RAIN_SEVERITY)
    weight = np.where(kelvin < COLDEST_LIQUID_K, np.float32(1), _weight(air, ladder))
    return {
        "weight": weight,
        "chance": weight * chance,
        "severity": weight * severity,
        "large_drops": weight * large_drops,
    }


def _freezing_rain(kelvin: Floats, humidity_percent: Floats, is_precipitating: Array) -> Floats:
    """0 to 1: air below 0 C, under a moist warm nose through which something falls."""
    melts = (kelvin >= MELTING_K) & (humidity_percent >= MELTING_HUMIDITY_PERCENT) & is_precipitating
    is_under = np.logical_or.accumulate(melts[::-1])[::-1]
    return np.asarray(is_under * np.nan_to_num(ramp(kelvin, ZERO_CELSIUS_K, ZERO_CELSIUS_K - 1)))


def _weight(air: _Air, ladder: _Ladder) -> Floats:
    """0 where humidity is missing, between levels too far apart, and beyond the column's ends."""
    weight = ladder(float32(np.isfinite(air.humidity_percent) & air.is_usable))
    is_wide = ladder.below(-np.diff(air.pressure_hpa, axis=0) > MAX_LEVEL_STEP_HPA)
    weight *= 1 - is_wide * ramp(np.abs(ladder.share - 0.5), 0.5, 0.35)
    begins_aloft = air.height_m[0] - np.nan_to_num(air.terrain_m) > GROUND_REACH_M
    return np.asarray(weight * ramp(ladder.over_top_m + ladder.under_bottom_m * begins_aloft, END_FADE_M, 0))


def _cloud(air: _Air) -> Floats:
    cloud = ramp(air.humidity_percent, *CLOUD_HUMIDITY_PERCENT)
    for name in air.others.keys() & {OutlookField.CLOUD_WATER_G_KG, OutlookField.CLOUD_ICE_G_KG}:
        cloud = np.maximum(cloud, np.nan_to_num(ramp(air.others[name], *CLOUD_CONDENSATE_G_KG)))
    ladder = _Ladder(air.height_m, CLOUD_LEVELS_FT)
    return np.where(_weight(air, ladder) > 0.5, ladder(cloud), np.nan)
