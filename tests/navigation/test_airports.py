import json
from pathlib import Path

import pytest

import frontend
from processing.navigation.gazetteer import shipped_gazetteer

LABELS = Path(frontend.__file__).parent / "static/frontend/basemap/airports.json"


def test_every_airport_on_the_map_is_where_a_route_puts_it():
    labels = json.loads(LABELS.read_text())
    assert len(labels) > 14_000
    for code, lon, lat, _ in labels:
        place = shipped_gazetteer().locate(code, prefer="airport")
        assert abs(place.lat - lat) + abs(place.lon - lon) < 0.02, code


@pytest.mark.parametrize(("code", "lat", "lon"), [("KPBI", 26.68, -80.10), ("EBBR", 50.90, 4.48)])
def test_old_codes_and_misplaced_airports(code, lat, lon):
    place = shipped_gazetteer().locate(code)
    assert (place.lat, place.lon) == pytest.approx((lat, lon), abs=0.01)


@pytest.mark.parametrize(
    ("text", "ident"),
    [
        ("Reno, NV", "KRNO"),
        ("Saint Louis", "KSTL"),
        ("st. louis", "KSTL"),
        ("Detroit", "KDTW"),
        ("Seattle", "KSEA"),
        ("Portland", "KPDX"),
        ("portland maine", "KPWM"),
        ("Jackson", "KJAN"),
        ("Midway", "KMDW"),
        ("Toronto", "CYYZ"),
    ],
)
def test_the_main_airport_comes_first(text, ident):
    assert shipped_gazetteer().search(text)[0].ident == ident


def test_a_city_comes_before_a_fix_that_is_spelled_like_it(faa):
    assert [place.ident for place in faa.gazetteer.search("Miami", 2)] == ["KMIA", "MIAMI"]


@pytest.mark.django_db
def test_the_api_gives_city_and_state(client):
    first = client.get("/api/v1/places/", {"q": "Reno, NV"}).json()["results"][0]
    assert (first["name"], first["city"], first["state"]) == ("KRNO", "Reno", "NV")
