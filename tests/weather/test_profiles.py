from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from processing.atmosphere.profiles import HEIGHTS_M
from processing.atmosphere.standard import sea_temperature_k
from processing.atmosphere.weather import profiles_at
from processing.nwp.fields import SurfaceField
from tests.weather.made_up import MIDNIGHT, model_of

HOUR = timedelta(hours=1)
JULY = datetime(2024, 7, 21, tzinfo=UTC)
ICAO_K_AT_2_KM = 275.15


def at(models=(), lat=40.0, lon=-100.0, time=MIDNIGHT):
    lat, lon = np.broadcast_arrays(np.atleast_1d(lat), lon)
    return profiles_at(lat, lon, time.timestamp(), models)


def on(values, height_m):
    return values[:, HEIGHTS_M.tolist().index(height_m)]


def warming_k(profiles):
    return on(profiles.temperature_k, 2000) - ICAO_K_AT_2_KM


@pytest.mark.parametrize(
    ("lat", "time", "sea_level_k"),  # Anderson et al. (1986)
    [(45, MIDNIGHT, 272.2), (45, JULY, 294.2), (-45, JULY, 272.2), (70, MIDNIGHT, 257.2), (0, JULY, 299.7)],
)
def test_with_no_model_the_season_and_latitude_give_the_profile(lat, time, sea_level_k):
    profiles = at(lat=float(lat), time=time)
    assert on(profiles.temperature_k, 0) == pytest.approx(sea_level_k, abs=0.1)
    assert not profiles.from_model.any()
    assert np.isnan(profiles.snow_fraction).all()


def test_the_standard_atmosphere_has_no_jump_in_latitude_or_over_new_year():
    assert np.abs(np.diff(at(lat=np.arange(-90, 90, 0.1)).temperature_k, axis=0)).max() < 0.2
    new_year = datetime(2025, 1, 1, tzinfo=UTC)
    assert at(time=new_year - HOUR).temperature_k == pytest.approx(at(time=new_year).temperature_k, abs=0.02)


def test_the_sea_is_cold_off_california_and_warm_in_the_gulf():
    sea_k = sea_temperature_k(np.array([37.0, 25.0]), np.array([-124.0, -90.0]), np.array(JULY.timestamp()))
    assert sea_k - 273.15 == pytest.approx([14.5, 29.5], abs=1.5)


def test_a_model_of_the_icao_atmosphere_gives_its_table_between_and_below_the_levels():
    profiles = at([model_of()])
    for height_m, kelvin, hpa in [(0, 288.15, 1013.25), (2000, 275.15, 795.0), (8000, 236.15, 356.0)]:
        assert on(profiles.temperature_k, height_m) == pytest.approx(kelvin, abs=0.1)
        assert on(profiles.pressure_hpa, height_m) == pytest.approx(hpa, rel=0.003)
    assert on(profiles.pressure_hpa, 20000) == pytest.approx(54.75, rel=0.02)
    assert on(profiles.vapour_pressure_hpa, 0) == pytest.approx(0.8 * 17.05, rel=0.005)
    assert np.all(np.diff(profiles.pressure_hpa) < 0)


def test_fields_are_interpolated_in_space():
    rows, columns = np.mgrid[:21, :21]
    profiles = at([model_of(warmer_k=0.2 * rows + 0.1 * columns)], lat=32.5, lon=[-107.25, 252.75])
    assert warming_k(profiles) == pytest.approx([0.775, 0.775], abs=0.05)


def test_a_global_model_is_interpolated_across_its_last_column():
    model = model_of(warmer_k=4.0 * (np.arange(36) == 0), box=(0, -90, 350, 90), step=10)
    assert warming_k(at([model], lon=[-5.0, 0.0, 5.0, 180.0])) == pytest.approx([2, 4, 2, 0], abs=0.05)


@pytest.mark.parametrize(("hours", "expected_k"), [(0, 0), (1, 2), (3, 6), (5, 6), (9, 6), (-6, 0)])
def test_fields_are_interpolated_in_time_and_held_for_six_hours(hours, expected_k):
    models = [model_of(6.0, MIDNIGHT + 3 * HOUR), model_of(0.0)]
    assert warming_k(at(models, time=MIDNIGHT + hours * HOUR)) == pytest.approx(expected_k, abs=0.05)


def test_a_model_more_than_six_hours_off_is_never_used():
    time = MIDNIGHT + timedelta(hours=6, minutes=1)
    assert not at([model_of()], time=time).from_model.any()
    assert warming_k(
        at([model_of(), model_of(9.0, time + 7 * HOUR), model_of(3.0, time + HOUR)], time=time)
    ) == (pytest.approx(3, abs=0.05))


def test_each_row_of_a_table_has_its_own_time():
    times_s = MIDNIGHT.timestamp() + np.array([0, 86400.0])
    assert profiles_at(np.full(2, 40.0), np.full(2, -100.0), times_s, [model_of()]).from_model.tolist() == [
        1,
        0,
    ]


def test_the_finer_model_wins_and_fades_into_the_coarser_past_its_edge():
    models = [model_of(), model_of(4.0, name="RAP", box=(-102, 38, -98, 42), step=0.125)]
    warming = warming_k(at(models, lon=np.arange(-100, -95, 0.02)))
    assert warming[[0, 100, -1]] == pytest.approx([4, 4, 0], abs=0.05)
    assert np.abs(np.diff(warming)).max() < 0.15


def test_a_fresh_coarse_model_beats_a_stale_fine_one():
    stale = model_of(4.0, MIDNIGHT - 5 * HOUR, name="RAP", step=0.125, box=(-102, 38, -98, 42))
    assert warming_k(at([stale, model_of(step=0.25)])) == pytest.approx(0, abs=0.05)


def test_of_two_forecasts_for_one_time_the_later_run_counts():
    models = [model_of(1.0, run_time=MIDNIGHT - HOUR), model_of(5.0, run_time=MIDNIGHT - 6 * HOUR)]
    assert warming_k(at(models)) == pytest.approx(1, abs=0.05)


def test_the_surface_air_replaces_levels_under_the_ground():
    surface = {
        SurfaceField.TERRAIN_M: 998,
        SurfaceField.AIR_TEMPERATURE_K: 265,
        SurfaceField.SNOW_FRACTION: 1,
    }
    profiles = at([model_of(surface=surface)])
    assert on(profiles.temperature_k, 1000) == pytest.approx(265, abs=0.05)
    assert on(profiles.temperature_k, 0) == pytest.approx(271.5, abs=0.05)
    assert (profiles.skin_temperature_k, profiles.snow_fraction) == (265, 1)


def test_a_model_without_humidity_is_marked_and_not_taken_as_dry():
    profiles = at([model_of(humidity=np.nan)])
    assert (profiles.model_weight, profiles.humidity_weight) == (1, 0)
    assert 5 < on(profiles.vapour_pressure_hpa, 0) < 17


def test_a_hole_in_a_model_and_a_missing_position_fall_back_to_climate():
    holed = model_of(warmer_k=np.where(np.arange(21) < 5, np.nan, 0.0))
    profiles = at([holed], lat=[40.0, 40.0, np.nan], lon=[-108.0, -100.0, np.nan])
    assert profiles.from_model.tolist() == [False, True, False]
    assert np.isfinite(profiles.temperature_k).all()


def test_no_places_give_no_profiles():
    assert at([model_of()], lat=np.empty(0)).temperature_k.shape == (0, len(HEIGHTS_M))
