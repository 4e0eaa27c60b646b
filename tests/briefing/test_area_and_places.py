import pytest

from tests.briefing.conftest import DECK, THICK_ICE, anywhere, between
from tests.factories import geostationary_grid

pytestmark = pytest.mark.django_db


def area(client, bbox):
    return client.get("/api/v1/area/", {"bbox": bbox}).json()


def test_shares_by_altitude_and_labels_inside_the_icing(client, publish_sky):
    publish_sky((between(41, 42), DECK), (between(40, 40.5), THICK_ICE))
    answer = area(client, "-89,40,-87,42")
    levels = {level["altitude_ft"]: (level["icing"], level["unknown"]) for level in answer["levels"]}
    assert levels[9000] == pytest.approx((0.5, 0.25), abs=0.02)
    assert levels[25_000] == (0, 0)
    assert {(patch["base_ft"], patch["top_ft"], 41 < patch["lat"] < 42) for patch in answer["patches"]} == {
        (4500, 11_500, True)
    }


def test_a_box_across_180_degrees(client, publish_sky):
    publish_sky((anywhere, DECK), grid=geostationary_grid(45, 180, 200, 200, satellite_lon=-137))
    answer = area(client, "179.5,44.5,-179.5,45.5")
    assert answer["coverage"] == 1
    assert all(179.5 < abs(patch["lon"]) <= 180 for patch in answer["patches"])


def test_a_box_with_no_data_has_no_shares(client):
    answer = area(client, "0,0,10,10")
    assert (answer["coverage"], answer["levels"], answer["patches"]) == (0, [], [])


@pytest.mark.parametrize("text", ["KDEN", "den", "denver intern"])
def test_search_finds_an_airport(client, text):
    first = client.get("/api/v1/places/", {"q": text}).json()["results"][0]
    assert (first["name"], first["kind"]) == ("KDEN", "airport")
    assert (first["lat"], first["lon"]) == pytest.approx((39.86, -104.67), abs=0.01)


def test_search_may_find_nothing(client):
    assert client.get("/api/v1/places/", {"q": "<qzqz>"}).json() == {"results": []}
