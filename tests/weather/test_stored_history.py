import os
import random
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest
import xarray as xr

from processing.core.grid import Grid
from processing.errors import InputError
from tests.factories import geostationary_grid, make_product
from tests.weather.made_up import KANSAS, MIDNIGHT, model_of, redated, scene_of, swath_of
from webapp import store
from webapp.ancillary import composite_store, intake, model_archive, model_store
from webapp.ancillary.inputs import composites_for, microwave_for, models_for, update_composites
from webapp.ancillary.retention import MAX_COMPOSITE_GRIDS, prune

DAY, HOUR, MINUTE = timedelta(days=1), timedelta(hours=1), timedelta(minutes=1)


def learn(time, window_k=275.0, grid=None):
    scene = scene_of(window_k, time=time, grid=grid)
    update_composites(scene, make_product(time, scene.grid, cloud_mask=0))


def recalled(time=MIDNIGHT, grid=None):
    """(days, warmest), as a worker that has just started would find them."""
    composite_store.load.cache_clear()
    composites = composites_for(scene_of(time=time, grid=grid))
    return composites and (composites.days.max(), composites.warmest_window_k.max())


def snapshots():
    return sorted(entry.key for entry in store.listing("composites") if entry.key.endswith(".npz"))


def keep(*models):
    for model in models:
        model_store.keep(model, model.valid_time)


def test_the_window_is_the_20_days_before_at_the_same_hour():
    for days_before, window_k in [(21, 300), (20, 280), (7, 270), (0, 310), (-1, 320)]:
        learn(MIDNIGHT - days_before * DAY, window_k)
    learn(MIDNIGHT - DAY + HOUR, 330)
    assert recalled() == (2, 280)
    assert recalled(MIDNIGHT + 40 * DAY) is None


def test_an_image_just_before_midnight_belongs_to_the_next_days_first_hour():
    zero_utc = MIDNIGHT - 6 * HOUR
    learn(zero_utc - 4 * MINUTE)
    assert recalled(zero_utc + 6 * MINUTE) is None
    assert recalled(zero_utc + DAY + 6 * MINUTE) == (1, 275)


@pytest.mark.parametrize("seed", range(3))
def test_order_and_repeats_change_nothing(seed):
    arrivals = [(day, minutes) for day in (1, 2, 5) for minutes in (-14, 1, 6)] * 2
    random.Random(seed).shuffle(arrivals)
    for day, minutes in arrivals:
        learn(MIDNIGHT - day * DAY + minutes * MINUTE, 270 + day + abs(minutes))
    assert recalled() == (3, 276)
    assert len(snapshots()) == 3


def test_disk_use_stops_growing_and_a_backfill_does_not_evict_live_history(settings):
    root = Path(urlsplit(settings.STORE_URL).path)
    written = iter(range(10**9, 2 * 10**9))
    seen = set()

    def learn_days(first, count):
        for day in range(count):
            learn(first + day * DAY)
            for key in set(snapshots()) - seen:  # some file systems keep whole seconds only
                os.utime(root / key, (0, next(written)))
                seen.add(key)

    learn_days(MIDNIGHT - 30 * DAY, 30)
    assert len(snapshots()) == 21
    learn_days(MIDNIGHT - 400 * DAY, 30)
    assert len(snapshots()) == 42
    assert recalled()[0] == recalled(MIDNIGHT - 370 * DAY)[0] == 20


def test_a_damaged_snapshot_costs_only_its_day(caplog):
    learn(MIDNIGHT - DAY)
    learn(MIDNIGHT - 2 * DAY, 290)
    store.put(snapshots()[0], store.get(snapshots()[0])[:200])
    assert recalled() == (1, 275)
    assert "damaged" in caplog.text


def test_a_moved_sector_and_a_pass_borrow_but_another_satellite_does_not():
    learn(MIDNIGHT - DAY, grid=geostationary_grid(**KANSAS))
    assert recalled(grid=geostationary_grid(38.6, -99.1, 8, 8)) == (1, 275)
    assert recalled(grid=geostationary_grid(45, -80, 8, 8)) is None
    assert recalled(grid=geostationary_grid(**KANSAS, satellite_lon=-137.0)) is None
    swath = swath_of([[38.5, 38.6]], -99.0, time=MIDNIGHT + 20 * MINUTE)
    assert composites_for(swath).days.max() == 1
    update_composites(swath, make_product(cloud_mask=0))
    assert len(snapshots()) == 1


@pytest.mark.django_db
def test_pruning_bounds_the_grids_and_drops_what_was_written_long_ago(settings):
    for step in range(MAX_COMPOSITE_GRIDS + 2):
        learn(MIDNIGHT, grid=geostationary_grid(38, -99 + step, 4, 4))
    keep(model_of())
    now = datetime.now(UTC)
    prune(now)
    assert (len(snapshots()), len(models_for(scene_of()))) == (MAX_COMPOSITE_GRIDS, 1)
    prune(now + (settings.RETENTION_DAYS + 1) * DAY)
    assert (len(snapshots()), len(models_for(scene_of()))) == (MAX_COMPOSITE_GRIDS, 0)
    prune(now + 22 * DAY)
    assert list(store.listing("composites")) == []


def test_a_scene_takes_the_times_around_it_of_the_models_that_cover_it():
    time = MIDNIGHT - 6 * HOUR + 20 * MINUTE
    keep(*(model_of(time=MIDNIGHT + hours * HOUR) for hours in (-10, -7, -4, -1)))
    keep(model_of(time=time, name="ERA5", box=(0, 40, 10, 50)), model_of(time=time + 7 * HOUR, name="RAP"))
    labels = [model.label for model in models_for(scene_of(time=time))]
    assert labels == ["GFS 2024-01-20T23:00Z", "GFS 2024-01-21T02:00Z"]


def test_the_latest_run_replaces_earlier_forecasts_whenever_it_arrives():
    keep(*(model_of(hours, run_time=MIDNIGHT - hours * HOUR) for hours in (6, 1, 3)))
    (model,) = models_for(scene_of())
    assert model.temperature_k[0, 0, 0] == pytest.approx(288.4, abs=0.03)
    assert len(list(store.listing("models"))) == 1


def test_storing_keeps_values_and_gaps():
    model = model_of(humidity=np.nan, warmer_k=np.linspace(0, 1, 21))
    again = model_archive.from_bytes(model_archive.to_bytes(model))
    assert (again.label, again.grid, again.run_time) == (model.label, model.grid, model.run_time)
    assert again.temperature_k == pytest.approx(model.temperature_k, abs=0.026)
    assert np.isnan(again.humidity_percent).all()


@pytest.mark.django_db
def test_ingest_keeps_real_models_and_sondes(shared, tmp_path):
    launch = datetime(2019, 1, 1, 6, tzinfo=UTC)
    nam = redated(shared / "nwp/nam.t00z.awp21100.tm00.grib2", tmp_path / "nam", launch)
    assert intake.ingest(nam, None) == f"{nam}: kept NAM 2019-01-01T06:00Z"
    intake.ingest(shared / "soundings/sgpsondewnpnC1.b1.20190101.053200.cdf", None)
    models = models_for(scene_of(time=launch))
    assert [(model.name, isinstance(model.grid, Grid)) for model in models] == [
        ("NAM", True),
        ("sounding", False),
    ]
    with pytest.raises(InputError, match="when and where"):
        intake.ingest(shared / "soundings/jan20_sounding.txt", None)


def test_microwave_footprints_are_kept_once_and_found_by_time(tmp_path):
    minutes = ("footprint", [-25.0, 10.0, 200.0], {"units": f"minutes since {MIDNIGHT:%Y-%m-%d %H:%M}"})
    xr.Dataset(
        {
            "liquid_water_path": ("footprint", [100.0, 200.0, 300.0], {"units": "g m-2"}),
            "water_temperature": ((), 265.0, {"units": "K"}),
            "time": minutes,
            **dict.fromkeys(("lat", "lon", "rain"), ((), 0.0)),
        }
    ).to_netcdf(path := tmp_path / "pass.nc")
    assert intake.recognises(path)
    for _ in range(2):
        intake.ingest(path, None)
    assert microwave_for(scene_of()).liquid_water_path_g_m2.tolist() == [100, 200]
    assert microwave_for(scene_of(time=MIDNIGHT + DAY)) is None
