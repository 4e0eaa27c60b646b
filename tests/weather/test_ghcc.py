from datetime import timedelta

import numpy as np
import pytest

from processing.clouds import ghcc
from processing.clouds.composites import compose, composite_grid, take_snapshot
from processing.clouds.history import MATURE_DAYS, history_for
from tests.factories import geostationary_grid
from tests.weather.made_up import KANSAS, MIDNIGHT, scene_of, swath_of

EVERYTHING = slice(None)
NOON = MIDNIGHT + timedelta(hours=12, minutes=45)
WEST_HALF = np.arange(16) < 8


def composites_of(*scenes, cloud_mask=0.0):
    return compose(take_snapshot(scene, np.full(scene.grid.shape, cloud_mask)) for scene in scenes)


def mature(**clear_sky):
    return composites_of(*[scene_of(**clear_sky)] * MATURE_DAYS)


def evidence(scene, composites):
    return history_for(scene, composites).evidence(EVERYTHING, EVERYTHING)


def scan(*difference_k, water=False):
    row = np.array([difference_k], np.float32)
    cloudy = ghcc.spatial_tests(row, np.zeros(row.shape, np.uint8), np.full(row.shape, water), lag=1)
    return "".join(".#"[int(pixel)] for pixel in cloudy[0])


def test_an_edge_is_cloud_even_where_fill_in_would_end_the_cloud():
    assert scan(0, -4, 3.5, 3.6) == ".##."
    assert scan(0, -4, 3.2, 3.3) == ".#.."


def test_fill_in_starts_on_a_fall_of_3_k_or_a_rise_of_2_and_lasts_while_the_difference_falls():
    assert scan(0, -2.9, -1.0, 0) == "...."
    assert scan(0, -3.1, -3.5, -3.6, -3.5, -3.6) == ".###.."
    assert scan(0, 2.1, 2.0, 2.0) == ".##."


def test_neither_a_coast_nor_a_gap_is_an_edge():
    assert scan(-2, -2, -14, -14, water=[True, True, False, False]) == "...."
    assert scan(0, np.nan, -20, -20) == "...."


def test_2_km_pixels_are_compared_4_km_apart():
    ramp = scene_of(difference_k=-1.6 * np.clip(np.arange(16) - 7, 0, 2))
    assert np.flatnonzero(evidence(ramp, mature()).ghcc_cloudy[0]).tolist() == [9]


def test_composites_hold_the_differences_nearest_zero_and_the_warmest_window():
    days = [(270, 3.0), (281, 1.0), (240, -9.0), (275, -1.5), (np.nan, np.nan)]
    composites = composites_of(*(scene_of(*day) for day in days))
    planes = (
        composites.days,
        composites.least_positive_k,
        composites.least_negative_k,
        composites.warmest_window_k,
    )
    assert [np.unique(plane).tolist() for plane in planes] == [[4], [1.0], [-1.5], [281]]


@pytest.mark.parametrize(
    ("window_k", "difference_k", "cloudy"),
    [
        (280, 3.4, False),
        (280, 3.6, True),
        (280, -5.9, False),
        (280, -6.1, True),
        (261.6, 0, False),
        (261.5, 0, True),
    ],
)
def test_each_composite_test_turns_at_its_threshold(window_k, difference_k, cloudy):
    composites = composites_of(*[scene_of(280, 1.0), scene_of(278, -2.0)] * 3)
    found = evidence(scene_of(window_k, difference_k), composites)
    assert (found.ghcc_cloudy == cloudy).all()
    assert (found.composite_cloudy == cloudy).all()


def test_the_same_signal_is_clear_over_sand_that_always_shows_it_and_cloud_elsewhere():
    found = evidence(scene_of(difference_k=4.0), mature(difference_k=np.where(WEST_HALF, 3.5, 0.5)))
    assert (found.ghcc_cloudy == ~WEST_HALF).all()


@pytest.mark.parametrize("days", [0, 2])
def test_stratus_is_found_before_any_clear_night_has_been_seen(days):
    stratus = scene_of(difference_k=4.0)
    found = evidence(stratus, composites_of(*[stratus] * days))
    assert found.ghcc_cloudy.all()
    assert (found.days == days).all()
    assert not found.composite_cloudy.any()
    assert not evidence(scene_of(difference_k=0.3), None).ghcc_cloudy.any()


def test_no_3_9_um_value_gives_no_answer():
    assert np.isnan(evidence(scene_of(200, np.nan), mature()).ghcc_cloudy).all()


@pytest.mark.parametrize(
    ("place", "view_azimuth", "least_cloudy_k"),
    [(KANSAS, 180, 4), ({"lat": 26, "lon": -90}, 180, 6), ({"lat": 26, "lon": -90}, 0, 25)],
    ids=["land", "ocean", "glint"],
)
def test_ocean_and_glint_need_a_larger_difference_by_day(place, view_azimuth, least_cloudy_k):
    composites = mature(difference_k=-2.0, grid=geostationary_grid(**place, rows=16, columns=16))
    for margin_k, cloudy in ((-0.1, False), (0.1, True)):
        swath = swath_of(
            [[place["lat"]]], place["lon"], 275, -2 - least_cloudy_k - margin_k, NOON, 30, view_azimuth
        )
        assert evidence(swath, composites).ghcc_cloudy.item() == cloudy


def test_goes_composites_are_remapped_to_a_pass():
    learnt = scene_of(window_k=260.0 + np.arange(16) // 2 + 10 * (np.arange(16)[:, None] // 2))
    where = learnt.geometry(EVERYTHING, EVERYTHING)
    lat, lon = ([[*values[[1, 9, 14], [3, 12, 6]], 0.0, np.nan]] for values in (where.lat, where.lon))
    found = evidence(swath_of(lat, lon), composites_of(learnt))
    assert found.warmest_window_k[0] == pytest.approx([261, 306, 333, np.nan, np.nan], nan_ok=True)
    assert found.days[0].tolist() == [1, 1, 1, 0, 0]


def test_blocks_and_thinned_copies_match_the_whole_image():
    noise = np.random.default_rng(1).normal(size=(2, 16, 16))
    history = history_for(scene_of(275 + 10 * noise[0], 2 * noise[1]), mature(window_k=280 + 5 * noise[1]))
    whole, part = (
        history.evidence(EVERYTHING, EVERYTHING),
        history.evidence(slice(3, 12, 2), slice(5, None, 3)),
    )
    for name, values in vars(part).items():
        np.testing.assert_array_equal(values, getattr(whole, name)[3:12:2, 5::3])


def test_the_visible_composite_ignores_cloud_night_and_one_shadow():
    cosine = np.cos(np.radians(scene_of(time=NOON).geometry(EVERYTHING, EVERYTHING).solar_zenith))
    days = [scene_of(reflectance=value * cosine, time=NOON) for value in (0.16, 0.04, 0.12, 0.6)]
    assert composites_of(*days).clear_reflectance == pytest.approx(0.12, abs=0.003)
    assert np.isnan(composites_of(*days, cloud_mask=1.0).clear_reflectance).all()
    assert np.isnan(composites_of(scene_of(reflectance=0.001)).clear_reflectance).all()


def test_flagged_radiances_teach_the_composites_nothing():
    composites = composites_of(scene_of(270), scene_of(330, flagged=np.ones((16, 16), bool)))
    assert (composites.warmest_window_k == 270).all()


def test_an_odd_sized_image_and_a_full_disk_get_whole_cells():
    odd = scene_of(grid=geostationary_grid(**KANSAS, rows=5, columns=7))
    assert (evidence(odd, composites_of(odd)).warmest_window_k == 275).all()
    assert composite_grid(geostationary_grid(0, -75, 5424, 5424)).shape == (1356, 1356)
