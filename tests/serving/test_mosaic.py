from datetime import timedelta

import numpy as np
import pytest
from django.utils import timezone

from tests.factories import NOON, geostationary_grid
from tests.serving.conftest import colour_of, full_disk, published, rgba
from webapp.rasters import sampling
from webapp.scenes import catalogue

pytestmark = pytest.mark.database
MINUTE = timedelta(minutes=1)


def east(time=NOON, **values):
    return published(time, full_disk(-75.2), "GOES-19", **{"icing_threat": 2, "top_height": 1000, **values})


def west(time=NOON, **values):
    return published(time, full_disk(-137.2), "GOES-18", **{"icing_threat": 5, "top_height": 2000, **values})


def along_40_north(lons, address="latest", layer="icing_threat"):
    found = sampling.sample(catalogue.resolve(address), [layer], np.full(len(lons), 40), lons)
    return found.values[layer].tolist()


def ids(address):
    return [scene.id for scene in catalogue.resolve(address).scenes]


def test_east_and_west_meet_at_the_seam(settings):
    east(), west(NOON - MINUTE)
    assert along_40_north([175, -99.01, -98.99, -30, 60]) == [5, 5, 2, 2, -9]
    settings.SEAM_LONGITUDE = -110
    assert along_40_north([-110.01, -109.99]) == [5, 2]


def test_the_seam_is_in_the_tiles_too(client):
    east(), west()
    row = rgba(client.get("/tiles/latest/icing_threat/3/1/3.png"))[100]  # 135 W to 90 W
    seam = round((135 - 99) / 45 * 256)
    assert (row[:seam] == colour_of("icing_threat", 5)).all()
    assert (row[seam:] == colour_of("icing_threat", 2)).all()


@pytest.mark.parametrize("missing", [-7, -9])
def test_one_fills_in_where_the_other_is_missing(missing):
    east(), west(icing_threat=missing)
    assert along_40_north([-120, 175]) == [2, missing]
    assert along_40_north([-120], layer="top_height") == [1000]


def test_all_layers_of_a_place_come_from_one_scene():
    east(), west(top_height=np.nan)
    assert np.isnan(along_40_north([-120], layer="top_height"))


def test_a_newer_sector_lies_over_its_satellites_wider_one():
    east()
    published(NOON + MINUTE, geostationary_grid(40, -88, satellite_lon=-75.2), "GOES-19", "meso1")
    assert along_40_north([-88, -80]) == [0, 2]


def test_a_time_gives_the_map_as_it_stood():
    first, second = east(NOON + timedelta(seconds=27)), east(NOON + 5 * MINUTE)
    assert ids("2024-01-15T1800Z") == ids("2024-01-15T18:04Z") == [first.id]
    assert ids("2024-01-15T1805Z") == ids("latest") == [second.id]
    assert ids("2024-01-15T1759Z") == ids("2024-01-15T1930Z") == []


def test_an_old_image_is_left_out_of_latest():
    newest = east()
    west(NOON - 61 * MINUTE)
    assert ids("latest") == [newest.id]


def test_an_image_dated_in_the_future_is_not_the_latest():
    present = east()
    west(timezone.now() + timedelta(days=300))
    assert ids("latest") == [present.id]


def test_a_live_map_goes_stale_and_then_empty(client, settings):
    settings.LIVE = True
    scene = east(timezone.now() - 20 * MINUTE)
    assert client.get("/api/v1/mosaics/latest/").json()["stale"] is False

    settings.STALE_AFTER_MINUTES = 10
    assert client.get("/api/v1/mosaics/latest/").json()["stale"] is True
    assert client.get(f"/api/v1/scenes/{scene.id}/").json()["stale"] is True

    settings.MAX_IMAGE_AGE_MINUTES = 15
    answer = client.get("/api/v1/mosaics/latest/").json()
    assert (answer["scenes"], answer["stale"], answer["time"]) == ([], True, None)
    assert answer["last_image_time"] == f"{scene.time:%Y-%m-%dT%H:%M:%SZ}"
    assert along_40_north([-88]) == [-9]


def test_a_fresh_west_does_not_vouch_for_a_stale_east():
    west(timezone.now()), east(timezone.now() - 45 * MINUTE)
    assert catalogue.latest().is_stale


def test_the_sample_never_mixes_with_real_data(client, settings):
    sample = east(is_sample=True)
    answer = client.get("/api/v1/mosaics/latest/").json()
    assert (answer["sample"], answer["stale"]) == (True, True)
    assert "sample" in answer["scenes"][0]["notes"][0]

    settings.LIVE = True
    assert ids("latest") == []
    settings.LIVE = False

    real = west(NOON - MINUTE)
    assert ids("latest") == ids("2024-01-15T1800Z") == [real.id]
    assert [frame["sample"] for frame in client.get("/api/v1/mosaics/").json()["results"]] == [False]
    assert ids(sample.id) == [sample.id]


def test_frames_step_by_five_minutes_and_skip_gaps(client):
    for minutes in (-600, 1, 2, 6):
        published(NOON + minutes * MINUTE)
    page = client.get("/api/v1/mosaics/?limit=2").json()
    assert [frame["at"] for frame in page["results"]] == ["2024-01-15T1806Z", "2024-01-15T1802Z"]
    rest = client.get(page["next"]).json()
    assert ([frame["at"] for frame in rest["results"]], rest["next"]) == (["2024-01-15T0800Z"], None)
    for frame in page["results"]:
        assert ids(frame["at"]) == ids(frame["address"]) == [frame["scenes"][0]["id"]]
