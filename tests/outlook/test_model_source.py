from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from processing.nwp.fields import OutlookField, SurfaceField
from processing.nwp.files import read_model
from processing.outlook.contract import Points
from processing.outlook.model_steps import ModelStep
from processing.outlook.sources.model import ModelSource
from tests.weather.made_up import ICAO_HPA, MIDNIGHT, model_of
from webapp import store
from webapp.ancillary import cube_store
from webapp.ancillary.forecasts import model_source
from webapp.ancillary.models import ModelCube

pytestmark = pytest.mark.django_db

HOUR = timedelta(hours=1)
# 700 hPa in the ICAO atmosphere, where it is -4.55 C.
ALTITUDE_FT, STANDARD_C = 9882, -4.55


def keep(hours=0, cycle_hours=None, warmer_k=0.0, change=lambda model: model, **more):
    time = MIDNIGHT + hours * HOUR
    run_time = time if cycle_hours is None else MIDNIGHT + cycle_hours * HOUR
    cube_store.keep(change(model_of(warmer_k, time, run_time=run_time, **more)), time)


def source():
    return model_source(MIDNIGHT - 12 * HOUR, MIDNIGHT + 30 * HOUR, None)


def at(hours=0.0, known_hours=np.inf, lat=40.0, lon=-100.0, altitude_ft=(ALTITUDE_FT,)):
    lat, lon, hours, known_hours = map(np.ravel, np.broadcast_arrays(lat, lon, hours, known_hours))
    time_s, known_s = (MIDNIGHT.timestamp() + 3600.0 * values for values in (hours, known_hours))
    return Points(lat, lon, time_s, known_s, np.float32(altitude_ft)[:, None])


def warmth(points):
    return source().temperature_c(points)[0] - STANDARD_C


def weights(points):
    estimate = source().estimate(points)
    return np.broadcast_to(estimate.weight if estimate else 0, points.shape).squeeze()


def test_each_place_takes_the_newest_cycle_known_by_then_and_older_ones_fill_in():
    for hours in (0, 1, 2, 3):
        keep(hours, -6, warmer_k=hours)
    for hours in (0, 1):
        keep(hours, 0, warmer_k=10)
    assert warmth(at(0.5, [-7, -1, 0])) == pytest.approx([np.nan, 0.5, 10], abs=0.15, nan_ok=True)
    assert warmth(at([1, 1.5, 2.5])) == pytest.approx([10, 6, 2.5], abs=0.15)
    assert (source().estimate(at([0.5, 2.5])).input_time_s - MIDNIGHT.timestamp()).tolist() == [0, -6 * 3600]


def test_a_forecast_ends_within_an_hour_but_a_lone_step_serves_for_six():
    keep(0, -3)
    assert weights(at([-6, -3, 3, 4.5, 6])) == pytest.approx([0, 1, 1, 0.5, 0])
    keep(3, -3)
    assert weights(at([1.5, 3, 3.5, 4])) == pytest.approx([1, 1, 0.5, 0])
    assert source().estimate(at(4.1)) is None
    assert model_source(MIDNIGHT + 16 * HOUR, MIDNIGHT + 17 * HOUR, None) is None


def test_no_later_input_changes_an_answer_and_time_has_no_jump():
    random = np.random.default_rng(16)
    points = at(np.arange(-7, 26, 1 / 12), known_hours=-2.5)
    before = None
    for cycle in (-9, -6, -3, 0, 3):
        for hours in random.choice(np.arange(max(cycle, 0), 19), 3, replace=False).tolist():
            keep(hours, cycle, humidity=random.uniform(70, 100), step=10)
        if cycle == -3:
            before = source().estimate(points)
    after = source().estimate(points)
    assert np.array_equal(before.weight, after.weight)
    assert np.array_equal(before.chance, after.chance)
    assert max(np.abs(np.diff(values)).max() for values in (after.weight, after.weight * after.chance)) < 0.09


def test_the_finest_model_comes_first_and_fades_into_the_next():
    keep(warmer_k=0, step=2.0)
    keep(warmer_k=5, name="RAP", box=(-104, 36, -100, 44), step=0.25)
    across = warmth(at(lon=np.arange(-101, -98, 0.02)))
    assert (across[0], across[-1]) == pytest.approx((5, 0), abs=0.15)
    assert np.abs(np.diff(across)).max() < 0.2
    assert weights(at(lon=[-90, -89.5, -88])) == pytest.approx([1, 0.44, 0], abs=0.01)


def test_temperature_alone_is_no_word_on_icing_and_an_older_cycle_speaks_for_it():
    keep(humidity=np.nan, warmer_k=-2)
    assert source().estimate(at()) is None
    assert np.isnan(source().cloud(at()))
    assert np.isnan(source().wind_m_s(at())).all()
    keep(0, -6, humidity=100)
    assert (warmth(at()), weights(at())) == (pytest.approx(-2, abs=0.15), 1)
    assert source().cloud(at()) == 1


def test_the_column_is_known_from_under_the_models_ground_to_60000_ft():
    keep(surface={SurfaceField.TERRAIN_M: 1200, SurfaceField.AIR_TEMPERATURE_K: 280.35})
    points = at(altitude_ft=[0, 3000, 34_000, 60_000])
    assert weights(points).tolist() == [1] * 4
    assert not source().estimate(points).chance.any()
    assert source().temperature_c(points)[:, 0] == pytest.approx([15, 9.1, -52.35, -56.5], abs=0.4)


def test_levels_with_no_humidity_have_no_weight():
    def blanked(model):
        model.humidity_percent[np.isin(ICAO_HPA, (700, 500))] = np.nan
        return model

    keep(change=blanked)
    assert weights(at(altitude_ft=[2000, ALTITUDE_FT, 15_000, 40_000])) == pytest.approx(
        [1, 0, 0, 1], abs=0.03
    )


@pytest.mark.parametrize("rain_mm_h", [0, 1])
def test_rain_through_a_warm_nose_is_large_drops_in_the_cold_air_under_it(rain_mm_h):
    def with_nose(model):
        model.temperature_k[:3] = np.float32([268, 269, 277])[:, None, None]
        rain = np.full(model.grid.shape, rain_mm_h, np.float32)
        return replace(model, outlook={OutlookField.PRECIPITATION_MM_H: rain})

    keep(humidity=98, change=with_nose)
    estimate = source().estimate(at(altitude_ft=[1000, 5000, 15_000]))
    assert np.isfinite(estimate.large_drops[:, 0]).tolist() == [bool(rain_mm_h), False, False]
    assert (estimate.chance[0] > 0.5, np.rint(estimate.severity[0]) >= 3) == (bool(rain_mm_h),) * 2


@pytest.mark.parametrize("kept_share", [0, 0.5, None])
def test_a_damaged_cube_costs_only_itself(kept_share):
    keep(0, -6, warmer_k=1, humidity=99)
    keep(0, 0, warmer_k=np.random.default_rng(1).uniform(-2, 2, (21, 21)), humidity=99 - (kept_share or 0))
    key = ModelCube.objects.get(cycle=MIDNIGHT).key
    content = store.get(key)
    store.delete(key)
    if kept_share is not None:
        store.put(key, content[: int(kept_share * len(content))])
    assert source().estimate(at()).input_time_s == (MIDNIGHT - 6 * HOUR).timestamp()


@pytest.mark.parametrize(
    ("name", "box"),
    [
        ("gfs.t12z.pgrbf120.2p5deg.grib2", (-20, 40, 20, 70)),
        ("gfs.t12z.pgrbf120.2p5deg.grib2", (170, 40, 190, 90)),
        ("fh.0012_tl.press_gr.awp211.grb2", (-150, 35, -100, 65)),
    ],
)
def test_a_tile_agrees_with_its_points(shared, name, box):
    (model,) = read_model(shared / "nwp" / name)
    cube_store.keep(replace(model, run_time=MIDNIGHT), MIDNIGHT)
    lon, lat = np.meshgrid(np.linspace(box[0], box[2], 128), np.linspace(box[1], box[3], 128))
    tile = at(lat=lat, lon=(lon + 180) % 360 - 180, altitude_ft=[6100])
    track = replace(tile, time_s=tile.time_s + lat.ravel(), altitude_ft=np.full(tile.shape, 6100, np.float32))
    first, second = source().estimate(tile), source().estimate(track)
    assert first.chance.max() > 0.5
    assert np.abs(first.weight * first.chance - second.weight * second.chance).max() < 1e-3
    np.testing.assert_allclose(source().wind_m_s(tile), source().wind_m_s(track), atol=0.01)


def test_its_version_reads_the_same_in_any_process_and_order():
    def version(order):
        return repr(ModelSource(ModelStep(f"k{n}", "gfs", n, 0, 0, 0, lambda: None) for n in order).version)

    assert version(range(20)) == version(reversed(range(20)))
    assert " at 0x" not in version([1])
