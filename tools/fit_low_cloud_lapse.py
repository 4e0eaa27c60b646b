"""Fit land's lapse rate and night inversion, in processing/clouds/heights.py, to weather-model columns.

python tools/fit_low_cloud_lapse.py MODEL_FILE...

A column's highest moist level stands for a cloud top. Its temperature goes to `cloud_height_m`, and the
constants that give back its height with the least mean error win. No satellite data enters. The same fit
over the sea checks the method: lidar gives 6.9 to 7.2 K/km there (Sun-Mack et al. 2014).
"""

import itertools
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pyproj import Proj

from processing.atmosphere.air import Air
from processing.atmosphere.columns import Columns
from processing.atmosphere.surface import surface_at
from processing.atmosphere.weather import profiles_at
from processing.clouds import heights
from processing.core.arrays import Booleans, Floats, float32
from processing.core.geodesy import wrap_longitude
from processing.core.geometry import sun_angles
from processing.core.grid import Grid
from processing.errors import InputError
from processing.nwp.fields import LAT_LON_CRS, ModelFields, SurfaceField
from processing.nwp.files import read_model

MOIST_PERCENT = 90.0
HIGHEST_TOP_M = heights.LAPSE_TOP_M + heights.MERGE_DEPTH_M  # above it, the constants have no say
MAX_LATITUDE_DEG = 65.0  # about as far as a geostationary imager is of use
# Every file is thinned to about this spacing, so that a fine grid does not outvote a coarse one.
SPACING_DEG = 1.0
LAPSES_K_PER_KM, INVERSIONS_K = np.arange(3, 9.01, 0.1), np.arange(0, 8.01, 0.5)
TRIALS = list(itertools.product(LAPSES_K_PER_KM, INVERSIONS_K))


@dataclass(frozen=True, eq=False)
class Tops:
    air: Air
    height_m: Floats
    temperature_k: Floats
    solar_zenith: Floats

    def errors_m(self, lapse_k_per_km: float, inversion_k: float) -> Floats:
        found_m = heights.cloud_height_m(
            self.air,
            self.temperature_k,
            0.0,
            self.solar_zenith,
            land_lapse_k_per_m=lapse_k_per_km / 1000,
            night_inversion_k=inversion_k,
        )
        return np.asarray(found_m - self.height_m)


def grid_points(grid: Grid) -> tuple[Floats, Floats]:
    x, y = np.meshgrid(
        grid.x_edge + grid.x_step * (np.arange(grid.columns) + 0.5),
        grid.y_edge + grid.y_step * (np.arange(grid.rows) + 0.5),
    )
    lon, lat = (x, y) if grid.crs == LAT_LON_CRS else Proj(grid.crs)(x, y, inverse=True)
    return float32(lat.ravel()), float32(wrap_longitude(lon.ravel()))


def thinned(lat: Floats, lon: Floats) -> Booleans:
    cells = np.floor(np.stack([lat, lon]) / SPACING_DEG)
    kept = np.zeros(len(lat), np.bool_)
    kept[np.unique(cells, axis=1, return_index=True)[1]] = True
    return kept & (np.abs(lat) <= MAX_LATITUDE_DEG)


def moist_tops(model: ModelFields, water_fraction: float) -> Tops:
    """The columns over plain land (0) or plain water (1) whose highest moist level is low."""
    assert isinstance(model.grid, Grid)
    assert model.valid_time is not None
    lat, lon = grid_points(model.grid)
    moist = model.humidity_percent.reshape(-1, len(lat)) >= MOIST_PERCENT
    highest = len(moist) - 1 - moist[::-1].argmax(axis=0), np.arange(len(lat))
    top_m, top_k = (field.reshape(-1, len(lat))[highest] for field in (model.height_m, model.temperature_k))
    of_kind = surface_at(lat, lon).water_fraction == water_fraction
    index = np.flatnonzero(thinned(lat, lon) & of_kind & moist.any(axis=0) & (top_m < HIGHEST_TOP_M))

    time_s = np.full(len(index), model.valid_time.timestamp())
    profiles = profiles_at(lat[index], lon[index], time_s, [model])
    air = Air.one_column_each(Columns(profiles), profiles.surface_height_m)
    solar_zenith = sun_angles(lat[index], lon[index], time_s)[0]
    aloft = top_m[index] >= profiles.surface_height_m + heights.LOWEST_CLOUD_M
    return Tops(air.take(aloft), top_m[index][aloft], top_k[index][aloft], solar_zenith[aloft])


def usable_models(paths: list[Path]) -> Iterator[ModelFields]:
    """The first time of each file that has the air at 2 m."""
    for path in paths:
        try:
            model = next(read_model(path))
        except InputError as error:
            print(f"Left out: {error}", file=sys.stderr)
            continue
        if isinstance(model.grid, Grid) and SurfaceField.AIR_TEMPERATURE_K in model.surface:
            yield model
        else:
            print(f"Left out: {path}: not a grid with the air at 2 m", file=sys.stderr)


def summed_errors_m(tops: Tops) -> Floats:
    """One sum for each of `TRIALS`."""
    return np.array([np.abs(tops.errors_m(*trial)).sum() for trial in TRIALS])


def describe(name: str, count: int, sums_m: Floats) -> None:
    lapse, inversion_k = TRIALS[sums_m.argmin()]
    error_m = sums_m.min() / count
    print(f"{name}: {count} columns, {lapse:.1f} K/km and {inversion_k:.1f} K, mean error {error_m:.0f} m")


def main() -> None:
    models = list(usable_models([Path(name) for name in sys.argv[1:]]))
    if not models:
        sys.exit(__doc__)
    land, sea = ([moist_tops(model, wet) for model in models] for wet in (0.0, 1.0))
    counts = np.array([len(tops.height_m) for tops in land])
    sums_m = np.array([summed_errors_m(tops) for tops in land])
    describe("Land", counts.sum(), sums_m.sum(axis=0))
    for model, count, own_m in zip(models, counts, sums_m, strict=True):
        if 0 < count < counts.sum():
            describe(f"  without {model.label}", counts.sum() - count, sums_m.sum(axis=0) - own_m)
    describe("Sea", sum(len(tops.height_m) for tops in sea), np.sum(list(map(summed_errors_m, sea)), axis=0))

    in_use = 1000 * heights.LAPSE_OVER_LAND_K_PER_M, heights.NIGHT_INVERSION_K
    errors_m = np.concatenate([tops.errors_m(*in_use) for tops in land])
    print(
        f"In use over land: {in_use[0]:.1f} K/km and {in_use[1]:.1f} K, "
        f"mean error {np.abs(errors_m).mean():.0f} m, median bias {np.median(errors_m):+.0f} m"
    )


if __name__ == "__main__":
    main()
