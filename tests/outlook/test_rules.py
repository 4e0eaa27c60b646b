"""Each rule of the combination, through the API."""

import numpy as np
import pytest

from processing.outlook.answers import UNGRADED, Status
from processing.outlook.column import freezing_levels_ft
from processing.outlook.contract import Severity
from tests.factories import NOON, geostationary_grid
from tests.outlook.conftest import (
    BAD,
    CLEAR,
    DECK,
    DECK_FT,
    DECK_TOP_M,
    LAT,
    LON,
    NIGHT_DECK,
    THICK_ICE,
    ask,
    at_minute,
    guidance,
    model,
    pirep,
    place_of,
    sky,
    text,
)
from webapp.scenes.models import Scene

KM_OF_LATITUDE = 1 / 111.2


def test_with_nothing_stored_there_is_no_data_and_no_chance(point):
    for answer in (point(), point(None)):
        assert (answer["status"], answer["chance"], answer["severity"]) == ("no_data", None, None)
        assert (answer["sources"], answer["basis"], answer["freezing_levels_ft"]) == ([], None, None)
    assert point(0)["status"] == "below_ground"


def test_a_deck_is_a_layer_with_doubt_around_it_and_nothing_known_under_it(point):
    sky(DECK)
    answer = point()
    assert (answer["severity"], answer["basis"], answer["sources"]) == ("light", "observed", ["satellite"])
    assert answer["top_ft"] == pytest.approx(DECK_TOP_M / 0.3048, abs=400)
    assert answer["base_ft"] == pytest.approx(2300 / 0.3048, abs=400)
    assert answer["moderate_chance"] / answer["chance"] == pytest.approx(0.32, abs=0.02)
    assert answer["chance"] > point(10_700)["chance"] > point(13_000)["chance"] == 0
    assert point(3000)["status"] == "unknown"
    assert point(None)["chance"] == answer["chance"]
    below = ask(np.arange(1000, DECK_FT, 50))
    assert (below.has_ice | (below.status == Status.UNKNOWN)).all()


def test_ice_with_no_height_is_in_the_whole_column(point):
    sky(DECK | {"icing_top": np.nan, "icing_base": np.nan})
    model(10)
    assert ask([9000, 20_000], minutes=10).has_ice.all()


def test_the_papers_mean_moderate_cloud_is_moderate(point):
    sky(DECK | {"optical_depth": 40.5})
    assert point()["severity"] == "moderate"


@pytest.mark.parametrize(("optical_depth", "expected"), [(4, None), (20, 0.5)])
def test_large_drops_are_hinted_only_in_thick_cloud(point, optical_depth, expected):
    sky(DECK | {"optical_depth": optical_depth, "large_drops": 1})
    assert point()["large_drops"] == pytest.approx(expected, abs=0.01)


def test_by_night_the_grade_is_null_or_another_sources(point, tmp_path):
    sky(NIGHT_DECK)
    assert [point()[name] for name in ("status", "severity", "moderate_chance")] == ["ok", None, None]
    guidance(tmp_path, 0.5, severity=3)
    assert point()["severity"] == "moderate"


@pytest.mark.parametrize(("kind", "status"), [(THICK_ICE, "unknown"), (BAD, "no_data")])
def test_what_the_satellite_cannot_see_is_left_to_the_model(point, kind, status):
    sky(kind)
    assert {point(feet)["status"] for feet in (2000, DECK_FT, 20_000, None)} == {status}
    model(100)
    assert (point(12_000)["sources"], point(2000)["severity"]) == (["model"], "none")
    assert point(12_000)["chance"] == point(12_000, sources="model")["chance"] > 0.1


def test_what_the_blended_threat_took_from_a_model_is_not_the_satellites_word(point):
    sky(THICK_ICE | {"blended_threat": 6, "blended_source": 3})
    assert point()["status"] == "unknown"


@pytest.mark.parametrize(("kind", "altitude_ft"), [(CLEAR, DECK_FT), (DECK, 14_000)])
def test_clear_air_overrules_a_forecast_and_the_answer_says_so(point, tmp_path, kind, altitude_ft):
    sky(kind)
    guidance(tmp_path, 1.0)
    answer = point(altitude_ft, minutes=10)
    assert answer["chance"] < 0.1
    assert [(word["source"], word["age_minutes"]) for word in answer["by_source"]] == [
        ("satellite", 10),
        ("cip", 10),
    ]
    assert "CIP" in answer["notes"][0]


def test_cloud_that_is_seen_stands_against_a_dry_model_a_cip_of_0_and_a_report_of_no_ice(point, tmp_path):
    sky(DECK)
    model(10)
    guidance(tmp_path, 0, severity=0)
    text(tmp_path, pirep("NEG"))
    assert point()["chance"] > 0.8


@pytest.mark.parametrize(("warmer_k", "status"), [(7, "ok"), (15, "unknown")])
def test_a_model_that_is_too_warm_does_not_clear_cloud_that_is_seen(point, warmer_k, status):
    sky(DECK)
    model(10, warmer_k=warmer_k)
    assert point()["status"] == point(None)["status"] == status
    assert status == "unknown" or point()["chance"] >= 0.3


def test_cip_is_not_counted_twice_with_the_model_and_undefined_drops_stay_so(point, tmp_path):
    model(100)
    guidance(tmp_path, 0.3, severity=1)
    answer = point()
    assert answer["chance"] == pytest.approx(0.3, abs=0.01)
    assert (answer["severity"], answer["large_drops"], answer["sources"]) == ("trace", None, ["cip"])


def test_a_report_raises_the_answer_and_fades_with_distance_height_and_age(point, tmp_path):
    model(10)
    text(tmp_path, pirep("MOD RIME"))
    assert (point()["severity"], point()["basis"]) == ("moderate", "observed")
    assert point(lat=LAT + 25 * KM_OF_LATITUDE)["severity"] == "moderate"
    steps = np.arange(30)
    for away in (
        ask(lat=LAT + 4 * steps * KM_OF_LATITUDE),
        ask(DECK_FT + 200 * steps),
        ask(minutes=5 * steps),
    ):
        assert away.chance[0] > 0.8
        assert away.chance[-1] < 0.01
        assert (np.diff(away.chance) <= 1e-6).all()


def test_in_unknown_air_a_report_fades_to_ungraded_ice_and_never_to_a_lighter_class(tmp_path):
    sky(THICK_ICE)
    text(tmp_path, pirep("MOD RIME"))
    steps = np.arange(30)
    for away in (ask(lat=LAT + 3 * steps * KM_OF_LATITUDE), ask(minutes=4 * steps)):
        assert set(away.severity[away.status == Status.OK].tolist()) == {Severity.MODERATE, UNGRADED}


def test_a_report_is_placed_at_its_ice_and_with_no_altitude_warns_of_all_the_cold_air(point, tmp_path):
    model(10)
    text(
        tmp_path, pirep("MOD RIME 080-120", level="350"), pirep("MOD RIME", level="UNKN", place="4300N08400W")
    )
    assert (point(35_000)["severity"], point()["severity"]) == ("none", "moderate")
    assert ask([3000, 10_000, 16_000, 29_000], lat=43, lon=-84).has_ice.tolist() == [False, True, True, False]


def test_no_ice_lowers_a_forecast_but_not_what_another_pilot_met(point, tmp_path):
    guidance(tmp_path, 0.6)
    text(tmp_path, pirep("NEG"))
    assert 0.05 < point()["chance"] < 0.3
    text(tmp_path, pirep("SEV CLR", clock="1750"))
    assert (point()["severity"], point()["chance"]) == ("severe", pytest.approx(0.9, abs=0.01))


@pytest.mark.parametrize("weather", ["-FZRA", "FZDZ", "PL"])
def test_freezing_precipitation_is_large_drops_from_the_ground_up_until_it_ends(point, tmp_path, weather):
    sky(THICK_ICE)
    text(
        tmp_path,
        *(
            f"METAR KORD 15{at}Z 09010KT 2SM {now} OVC010 M01/M02 A2990"
            for at, now in (("1751", weather), ("1820", "BR"))
        ),
    )
    airport = {"lat": 41.98, "lon": -87.91}
    for altitude_ft in (800, 3000):
        assert point(altitude_ft, **airport)["large_drops"] > 0.8
    assert point(3000, minutes=25, **airport)["status"] == "unknown"


def test_a_ceiling_in_cold_air_is_doubt_of_a_dry_model_but_not_of_cip(point, tmp_path):
    model(10, warmer_k=-15)
    text(tmp_path, "METAR KORD 151751Z 09010KT 9SM OVC030 M01/M02 A2990")
    airport = {"lat": 41.98, "lon": -87.91}
    assert point(4500, **airport)["chance"] > 0.3
    assert point(1500, **airport)["severity"] == "none"
    guidance(tmp_path, 0, severity=0)
    assert point(4500, **airport)["severity"] == "none"


def test_temperatures_and_freezing_levels_are_the_models(point):
    model(50)
    answer = point(10_000)
    assert answer["temperature_c"] == pytest.approx(15 - 6.5 * 3.048, abs=0.6)
    assert answer["freezing_levels_ft"] == [pytest.approx(15 / 6.5 / 0.0003048, abs=300)]
    warm_nose = np.array([np.nan, -3, 3, 1, -1])
    assert freezing_levels_ft(warm_nose, 1000.0 * np.arange(5)) == [1500, 3500]


def test_cloud_lies_towards_the_satellite_from_its_pixel():
    sky(CLEAR, (np.s_[38:58, 38:58], DECK | {"icing_top": 8000, "icing_base": 7300}))
    lat, lon = np.meshgrid(LAT + np.linspace(-0.6, 0.6, 121), LON + np.linspace(-0.6, 0.6, 121))
    has_ice = ask(25_500, lat=lat, lon=lon).has_ice
    north_km, east_km = (
        (lat.ravel()[has_ice].mean() - LAT) * 111.2,
        (lon.ravel()[has_ice].mean() - LON) * 83.9,
    )
    # From 41 N, 88 W, a satellite at 75 W stands 49.3 degrees from the zenith, on a bearing of 160.6.
    assert np.hypot(north_km, east_km) == pytest.approx(8 * np.tan(np.radians(49.3)), abs=1.5)
    assert np.degrees(np.arctan2(east_km, north_km)) == pytest.approx(160.6, abs=12)


def test_there_is_no_step_at_an_images_edge_or_between_two_satellites(tmp_path):
    sky(CLEAR)
    model(100)
    lat, lon = place_of(48, np.arange(70, 110, 0.25))
    chance = ask(12_000, lat=lat, lon=lon).chance
    assert chance[0] < 0.05 * chance[-1]
    assert np.abs(np.diff(chance)).max() < 0.15 * chance[-1]
    sky(DECK, grid=geostationary_grid(LAT, LON + 1.5, 96, 96, satellite_lon=-80), platform="GOES-18")
    chance = ask(lat=lat, lon=lon, sources=["satellite"]).chance
    assert np.ptp(chance) > 0.25
    assert np.nanmax(np.abs(np.diff(chance))) < 0.3


def test_there_is_no_step_at_dusk():
    """The sun is 82 degrees from the zenith at about 21:50, when the retrieval stops using it."""
    answers = []
    for minutes, kind in ((225, DECK | {"icing_probability": 0.3, "optical_depth": 3}), (235, NIGHT_DECK)):
        sky(kind, time=at_minute(minutes))
        answers.append(ask(np.arange(7500, 13_000, 250), minutes).chance)
    np.testing.assert_allclose(*answers, atol=0.1)


@pytest.mark.parametrize("loss", ["never made", "deleted", "emptied"])
def test_a_scene_without_its_analysis_gets_one(point, settings, loss):
    scene = sky(DECK)
    (path,) = (settings.HOME / "store").rglob("outlook-*.cube")
    path.write_bytes(b"") if loss == "emptied" else path.unlink()
    if loss == "never made":
        Scene.objects.filter(pk=scene.pk).update(analysis=None)
    assert point()["severity"] == "light"


def test_an_analysis_that_is_damaged_within_is_no_calm_and_is_made_again(point, settings):
    sky(DECK)
    (path,) = (settings.HOME / "store").rglob("outlook-*.cube")
    path.write_bytes(path.read_bytes()[:-600] + bytes(600))
    assert [point()["status"], point()["severity"]] == ["no_data", "light"]


def test_a_model_that_is_too_warm_does_not_clear_ice_that_a_pilot_met(point, tmp_path):
    model(10, warmer_k=15)
    text(tmp_path, pirep("SEV CLR"))
    assert (point()["status"], point(3000)["severity"]) == ("unknown", "none")


def test_with_no_motion_a_small_cloud_fades_without_a_jump():
    sky(CLEAR, (np.s_[46:50, 46:50], DECK))
    lat, lon = place_of(49, 48)
    chance = ask(minutes=np.arange(0, 60, 5), lat=lat, lon=lon).chance
    assert chance[0] > 0.8
    assert np.abs(np.diff(chance)).max() < 0.2


def test_an_archives_present_is_its_newest_image_and_is_called_stale(client):
    sky(CLEAR)
    answer = client.get("/api/v1/icing/", {"lat": LAT, "lon": LON}).json()
    assert (answer["time"], answer["stale"], answer["severity"]) == (f"{NOON:%FT%TZ}", True, "none")
    assert "not current" in answer["notes"][0]
    assert client.get("/api/v1/icing/", {"lat": LAT, "lon": LON, "time": "now"}).json()["status"] == "no_data"


def test_a_live_server_says_when_the_model_stands_in_for_noaa(client, settings, monkeypatch, tmp_path):
    settings.LIVE = True
    monkeypatch.setattr("django.utils.timezone.now", lambda: at_minute(5))
    sky(CLEAR)
    model(50)
    assert client.get("/api/v1/outlook/").json()["notes"] == [
        "NOAA's icing analysis and forecast: late or missing. The weather model takes over."
    ]
    guidance(tmp_path, 0.2)
    guidance(tmp_path, 0.2, step_h=2)
    overview = client.get("/api/v1/outlook/").json()
    assert (overview["notes"], overview["forecast_until"]) == ([], f"{at_minute(120):%FT%TZ}")


def test_ice_that_a_warm_model_overrules_is_still_its_sources_word(point, tmp_path):
    model(20)
    guidance(tmp_path, 0.7)
    text(tmp_path, pirep("SEV CLR", level="020"))
    answer = point(2000)
    assert answer["temperature_c"] > 5
    words = {word["source"]: word["severity"] for word in answer["by_source"]}
    assert (words["pirep"], words["cip"], words["model"]) == ("severe", "light", "none")
    assert sum("ice is likely here" in note for note in answer["notes"]) == 2


@pytest.mark.parametrize(
    ("weather", "severity"),
    [("", "none"), ("-SN BR", "none"), *((code, None) for code in ("UP", "FZFG", "-SNRA", "DZ", "VCFZRA"))],
)
def test_air_under_an_airports_cloud_is_ice_free_only_if_it_is_dry(point, tmp_path, weather, severity):
    text(tmp_path, f"METAR KORD {NOON:%d}1755Z 09010KT 2SM {weather} OVC080 M02/M03 A2992 RMK RAE20")
    assert point(2500, lat=41.98, lon=-87.9)["severity"] == severity
