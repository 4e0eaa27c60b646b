"""Things that look like cloud and are not, and cloud that is easy to miss. The spectra are typical ones."""

import math

import pytest

from processing.products.quality import Quality
from processing.readers import pixel_table
from tests.retrieval.rows import retrieved

DAKOTA = {"lat": 46.0, "lon": -99.0, "air_temperature_k": 264.0, "precipitable_water_cm": 0.5}
NOON, MIDNIGHT = {"time": "2020-01-15T18:45:00Z"}, {"time": "2020-01-15T06:45:00Z"}
SNOW = {
    "refl_0_64": 0.7,
    "refl_1_6": 0.11,
    "refl_1_38": 0.004,
    "bt_3_9": 267.0,
    "bt_11": 263.0,
    "bt_12": 262.7,
}


def flags(row):
    return Quality(int(row["quality"]))


@pytest.mark.parametrize("on_the_map", [0, 1, ""])
def test_snow_is_clear_whatever_the_snow_map_says(tmp_path, on_the_map):
    (row,) = retrieved(tmp_path, DAKOTA | NOON | SNOW | {"snow": on_the_map})
    assert (row["cloud_mask"], row["icing_threat"]) == (0, 0)
    assert Quality.SNOW in flags(row)


def test_stratus_over_snow_is_icing_and_its_depth_follows_1_6_um(tmp_path):
    stratus = DAKOTA | NOON | SNOW | {"snow": 1, "refl_0_64": 0.72, "bt_3_9": 288.0}
    thin, thick = retrieved(tmp_path, stratus | {"refl_1_6": 0.42}, stratus | {"refl_1_6": 0.62})
    assert thin["cloud_phase"] == thick["cloud_phase"] == 2
    assert thin["icing_mask"] == thick["icing_mask"] == 1
    assert thick["optical_depth"] > 1.5 * thin["optical_depth"]


def test_stratus_warmer_than_the_freezing_ground_is_found_by_night(tmp_path):
    ground = DAKOTA | MIDNIGHT | {"bt_11": 259.0, "bt_3_9": 259.0, "bt_12": 259.0}
    clear, stratus = retrieved(tmp_path, ground, ground | {"bt_11": 265.0, "bt_3_9": 262.0, "bt_12": 264.8})
    assert clear["icing_threat"] == 0
    assert stratus["icing_threat"] == 6
    assert stratus["terrain_height"] - 10 <= stratus["icing_base"] < stratus["icing_top"] < 1500


@pytest.mark.parametrize(("lon", "rise_m"), [(-99.0, (250, 450)), (-45.0, (-100, 100))], ids=["land", "sea"])
def test_low_cloud_stands_on_the_nights_inversion_only_over_land(tmp_path, lon, rise_m):
    stratus = DAKOTA | {"lon": lon, "bt_11": 258.0, "bt_12": 257.8}
    day, night = retrieved(
        tmp_path,
        stratus | NOON | {"solar_zenith": 65.0, "refl_0_64": 0.72, "refl_1_6": 0.6, "bt_3_9": 285.0},
        stratus | MIDNIGHT | {"bt_3_9": 254.5},
    )
    assert rise_m[0] < night["top_height"] - day["top_height"] < rise_m[1]


def test_without_3_9_um_a_freezing_night_is_no_data_rather_than_no_icing(tmp_path):
    (row,) = retrieved(tmp_path, DAKOTA | MIDNIGHT | {"bt_11": 262.0, "bt_12": 261.9})
    assert row["icing_threat"] == row["blended_threat"] == -7
    assert Quality.NO_3_9_UM_BAND in flags(row)


def test_by_day_with_no_visible_band_icing_has_no_intensity(tmp_path):
    (row,) = retrieved(
        tmp_path, DAKOTA | NOON | {"bt_11": 260.0, "bt_3_9": 288.0, "bt_12": 259.7, "bt_8_5": 258.2}
    )
    assert row["icing_threat"] == 6
    assert math.isnan(row["liquid_water_path"])
    assert Quality.NO_VISIBLE_BAND in flags(row)


def test_a_dead_visible_band_counts_as_missing(tmp_path):
    (row,) = retrieved(
        tmp_path, DAKOTA | NOON | {"refl_0_64": 0.0, "bt_11": 228.0, "bt_3_9": 250.0, "bt_12": 227.5}
    )
    assert row["icing_threat"] == 1
    assert Quality.NO_VISIBLE_BAND in flags(row)


@pytest.mark.parametrize(
    "bands",
    [
        {"snow": 1, "refl_0_64": 0.8},
        {"snow": 1, "refl_0_64": 0.8, "refl_1_6": 0.0},
        {"refl_0_64": 0.0, "solar_zenith": 85.0},
    ],
)
def test_where_the_working_bands_could_not_show_stratus_there_is_no_data(tmp_path, bands):
    (row,) = retrieved(tmp_path, DAKOTA | NOON | {"bt_11": 262.0} | bands)
    assert row["icing_threat"] == -7


def test_a_cold_current_is_judged_alike_on_both_sides_of_82_degrees(tmp_path):
    sea = NOON | {"lat": 40.0, "lon": -55.0, "refl_0_64": 0.1}
    rows = [
        sea | {"bt_11": kelvin, "solar_zenith": sun} for sun in (81.99, 82.01) for kelvin in range(276, 290)
    ]
    masks = [row["cloud_mask"] for row in retrieved(tmp_path, *rows)]
    assert masks[:14] == masks[14:]
    assert set(masks) == {0, 1}


@pytest.mark.parametrize("noisy_k", [205.0, 215.0, 232.0])
def test_noise_at_3_9_um_does_not_change_a_cold_storm_top(tmp_path, noisy_k):
    (row,) = retrieved(tmp_path, DAKOTA | MIDNIGHT | {"bt_11": 220.0, "bt_3_9": noisy_k, "bt_12": 219.6})
    assert (row["cloud_phase"], row["icing_threat"]) == (4, 1)


def test_sand_is_clear_by_day_and_by_night(tmp_path):
    sonora = {"lat": 31.9, "lon": -114.2, "precipitable_water_cm": 1.0}
    day = {"time": "2020-01-15T19:45:00Z", "air_temperature_k": 293.0, "refl_0_64": 0.36, "refl_1_6": 0.52}
    day |= {"bt_11": 302.0, "bt_3_9": 312.0, "bt_12": 301.0, "bt_8_5": 294.0}
    night = MIDNIGHT | {
        "air_temperature_k": 283.0,
        "bt_11": 279.0,
        "bt_3_9": 276.0,
        "bt_12": 279.3,
        "bt_8_5": 272.5,
    }
    assert [row["cloud_mask"] for row in retrieved(tmp_path, sonora | day, sonora | night)] == [0, 0]


def test_glint_is_clear_where_the_same_brightness_elsewhere_is_cloud(tmp_path):
    sea = {
        "time": "2020-03-20T17:00:00Z",
        "lat": 25.0,
        "lon": -60.0,
        "solar_zenith": 30.0,
        "view_zenith": 30.0,
    }
    sea |= {"refl_0_64": 0.25, "refl_1_6": 0.24, "bt_11": 293.0, "bt_3_9": 308.0, "solar_azimuth": 0.0}
    mirror, away = retrieved(tmp_path, sea | {"view_azimuth": 180.0}, sea | {"view_azimuth": 0.0})
    assert (mirror["cloud_mask"], away["cloud_mask"]) == (0, 1)
    assert Quality.GLINT in flags(mirror)
    assert Quality.GLINT not in flags(away)


def test_a_fire_is_not_cloud(tmp_path):
    forest = {"lat": 33.0, "lon": -87.0, "air_temperature_k": 285.0, "bt_11": 286.0, "bt_12": 285.0}
    (row,) = retrieved(tmp_path, forest | MIDNIGHT | {"bt_3_9": 335.0})
    assert row["cloud_mask"] == 0
    assert Quality.SMOKE_OR_FIRE in flags(row)


def test_stratus_under_the_arm_sondes_inversion(shared, tmp_path):
    """The sonde left cloud at -11 C, 1.4 km up, and met air above freezing over it."""
    site = {"time": "2019-01-01T05:35:00Z", "lat": 36.61, "lon": -97.49, "elevation_m": 315.0}
    stratus = {"bt_11": 262.1, "bt_3_9": 259.3, "bt_12": 262.0}
    (row,) = retrieved(
        tmp_path, site | stratus, nwp=shared / "soundings/sgpsondewnpnC1.b1.20190101.053200.cdf"
    )
    assert row["cloud_temperature"] == pytest.approx(262.15, abs=1)
    assert row["top_height"] == pytest.approx(1400, abs=500)
    assert 315 <= row["icing_base"] < row["icing_top"] == row["top_height"]
    assert Quality.NO_MODEL_DATA not in flags(row)


def test_more_vapour_than_cold_air_can_hold_gives_no_overflow(tmp_path, recwarn):
    sodden = {"elevation_m": 9000, "air_temperature_k": 230, "precipitable_water_cm": 12, "view_zenith": 80}
    retrieved(tmp_path, DAKOTA | MIDNIGHT | sodden | {"bt_11": 230.0, "bt_3_9": 228.0})
    assert not recwarn.list


def test_a_long_table_is_retrieved_in_parts_with_the_same_answers(tmp_path, monkeypatch):
    rows = [DAKOTA | MIDNIGHT | {"bt_11": 240.0 + 4 * n, "bt_3_9": 237.0 + 4 * n} for n in range(7)]
    whole = retrieved(tmp_path, *rows)
    monkeypatch.setattr(pixel_table, "GROUP_ROWS", 3)
    assert retrieved(tmp_path, *rows) == [pytest.approx(row, nan_ok=True) for row in whole]
