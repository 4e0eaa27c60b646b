"""The air over any place and time: from the best model that covers it, else from climate.

Models are laid over each other from best to worst, each fading out past its edge into the next, and
the standard atmosphere lies under them all.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from processing.atmosphere.model_columns import ModelColumns, model_columns
from processing.atmosphere.profiles import HEIGHTS_M, Profiles
from processing.atmosphere.standard import StandardAir, standard_air
from processing.atmosphere.surface import elevation_at
from processing.core.arrays import Floats, Integers, float32, missing
from processing.core.humidity import saturation_hpa
from processing.nwp.choice import blur_km, time_weights
from processing.nwp.fields import ModelFields, Placement, SurfaceField, place, spacing_km


def profiles_at(
    lat: Floats, lon: Floats, time_s: Floats | float, models: Sequence[ModelFields] = ()
) -> Profiles:
    """Profiles over flat arrays of places. A place with no position or time gets the tropical climate."""
    times_s = np.broadcast_to(np.asarray(time_s, np.float64), lat.shape)
    standard = standard_air(np.nan_to_num(lat), np.nan_to_num(times_s))
    ground_m = np.nan_to_num(elevation_at(lat, lon))
    mean = _WeightedMean(len(lat))
    unclaimed = np.ones(len(lat))
    for series in _best_first(models, times_s):
        placement = place(series[0].grid, lat, lon)
        on_offer = unclaimed * placement.weight
        for model, time_weight in _weighted_times(series, times_s):
            index = np.flatnonzero(on_offer * time_weight > 0)
            if not len(index):
                continue
            here = Placement(placement.row[index], placement.column[index], placement.weight[index])
            columns = model_columns(model, here, _take(standard, index))
            weight = (on_offer * time_weight)[index] * columns.usable
            mean.add(index, weight, _model_values(columns, ground_m[index]))
            unclaimed[index] -= weight
        unclaimed[unclaimed < 1e-6] = 0

    index = np.flatnonzero(unclaimed)
    mean.add(index, unclaimed[index], _standard_values(_take(standard, index), ground_m[index]))
    values = mean.result()
    vapour_hpa = values.pop("humidity_percent") / 100 * saturation_hpa(values["temperature_k"])
    return Profiles(vapour_pressure_hpa=float32(vapour_hpa), model_weight=float32(1 - unclaimed), **values)


def _best_first(models: Sequence[ModelFields], time_s: Floats) -> list[list[ModelFields]]:
    """The times of each model in rising order; of two forecasts for one time, the later run."""
    by_source: dict[object, dict[float, ModelFields]] = defaultdict(dict)
    for model in sorted(models, key=lambda model: model.run_time.timestamp() if model.run_time else 0):
        source = (model.name, model.grid, model.valid_time is None)
        by_source[source][model.valid_time.timestamp() if model.valid_time else 0] = model

    def vagueness(times: dict[float, ModelFields]) -> float:
        model = next(iter(times.values()))
        return blur_km(spacing_km(model.grid), sorted(times), time_s) if model.valid_time else 0.0

    return [[times[key] for key in sorted(times)] for times in sorted(by_source.values(), key=vagueness)]


def _weighted_times(series: list[ModelFields], time_s: Floats) -> Iterator[tuple[ModelFields, Floats]]:
    valid_s = [model.valid_time.timestamp() for model in series if model.valid_time]
    return zip(series, time_weights(valid_s, time_s) if valid_s else [np.ones(len(time_s))], strict=True)


def _model_values(columns: ModelColumns, ground_m: Floats) -> dict[str, Floats]:
    """What the model lacks at the surface comes from the next best thing that it has."""
    surface_m = _filled(columns.surface[SurfaceField.TERRAIN_M], ground_m)
    air_k = _filled(columns.surface[SurfaceField.AIR_TEMPERATURE_K], _at(columns.temperature_k, surface_m))
    return {
        "temperature_k": columns.temperature_k,
        "pressure_hpa": columns.pressure_hpa,
        "humidity_percent": columns.humidity_percent,
        "humidity_weight": float32(columns.has_humidity),
        "surface_height_m": np.maximum(surface_m, 0),
        "air_temperature_k": air_k,
        "skin_temperature_k": _filled(columns.surface[SurfaceField.SKIN_TEMPERATURE_K], air_k),
        "snow_fraction": columns.surface[SurfaceField.SNOW_FRACTION],
    }


def _standard_values(air: StandardAir, ground_m: Floats) -> dict[str, Floats]:
    nowhere = np.zeros(len(ground_m), np.bool_)
    no_surface = {name: missing(len(ground_m)) for name in SurfaceField}
    columns = ModelColumns(
        nowhere, air.temperature_k, air.pressure_hpa, air.humidity_percent, nowhere, no_surface
    )
    return _model_values(columns, ground_m)


class _WeightedMean:
    """Sums of named values over sources whose weights add up to 1 at each place."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._sums: dict[str, Floats] = {}
        self._snow_weight = np.zeros(count, np.float32)

    def add(self, index: Integers, weight: Floats, values: dict[str, Floats]) -> None:
        weight = float32(weight)
        # Snow alone may be unknown, so it is the mean of the sources that know it.
        self._snow_weight[index] += weight * np.isfinite(values["snow_fraction"])
        values = values | {"snow_fraction": np.nan_to_num(values["snow_fraction"])}
        where = slice(None) if len(index) == self._count else index
        for name, part in values.items():
            if name not in self._sums:
                self._sums[name] = np.zeros((self._count, *part.shape[1:]), np.float32)
            self._sums[name][where] += (part.T * weight).T

    def result(self) -> dict[str, Floats]:
        known = self._snow_weight > 0
        snow = np.divide(
            self._sums["snow_fraction"], self._snow_weight, out=missing(self._count), where=known
        )
        return self._sums | {"snow_fraction": snow}


def _take(air: StandardAir, index: Integers) -> StandardAir:
    if len(index) == len(air.temperature_k):
        return air
    return StandardAir(air.temperature_k[index], air.pressure_hpa[index], air.humidity_percent[index])


def _filled(values: Floats, fallback: Floats) -> Floats:
    return np.where(np.isnan(values), fallback, values)


def _at(per_level: Floats, height_m: Floats) -> Floats:
    level = np.interp(height_m, HEIGHTS_M, np.arange(len(HEIGHTS_M)))
    below, places = np.minimum(level.astype(np.intp), len(HEIGHTS_M) - 2), np.arange(len(level))
    lower, upper = per_level[places, below], per_level[places, below + 1]
    return float32(lower + (level - below) * (upper - lower))
