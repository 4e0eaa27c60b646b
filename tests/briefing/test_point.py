from datetime import timedelta

import numpy as np
import pytest

from processing.products.layers import LAYERS
from processing.products.quality import Quality
from tests.briefing.conftest import DECK, THICK_ICE, anywhere
from tests.factories import NOON

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _fresh_image(monkeypatch):
    monkeypatch.setattr("django.utils.timezone.now", lambda: NOON + timedelta(minutes=10))


def point(client, **query):
    response = client.get("/api/v1/point/", {"lat": 41, "lon": -88, **query})
    assert response.status_code == 200, response.content
    return response.json()


def test_values_hold_every_layer_in_its_unit(client, publish_sky):
    scene = publish_sky((anywhere, DECK), rgb=120)
    answer = point(client, scene=scene.id)
    values = answer["values"]
    assert list(values) == list(LAYERS)
    assert (values["optical_depth"], values["top_height"], values["ice_water_path"]) == (40.25, 3000, None)
    assert values["rgb"] == [120, 120, 120]
    assert (answer["image"]["id"], answer["image"]["age_seconds"]) == (scene.id, 600)


def test_the_column_is_in_feet_and_pilots_words(client, publish_sky):
    publish_sky((anywhere, DECK))
    column = point(client)["column"]
    assert column["headline"] == "Light icing, high chance"
    assert (column["base_ft"], column["top_ft"], column["freezing_level_ft"]) == (4500, 11_500, 3200)
    assert (column["confidence"], column["why_unknown"]) == ("high", None)
    assert column["clouds"] == [{"base_ft": 6500, "top_ft": 9900, "phase": "supercooled liquid"}]
    assert [band["threat"] for band in column["bands"]] == [1, 2, 4]
    profile = [(level["liquid_g_m3"], level["altitude_ft"] * 0.3048) for level in column["liquid_profile"]]
    assert np.trapezoid(*zip(*profile, strict=True)) == pytest.approx(400, rel=0.01)


@pytest.mark.parametrize(
    ("altitude_ft", "threat", "words"),
    [
        (0, -9, "below the ground"),
        (2000, 0, "no icing"),
        (4000, 1, "hides"),
        (9000, 4, "9,000 ft: light icing"),
    ],
)
def test_at_an_altitude(client, publish_sky, altitude_ft, threat, words):
    publish_sky((anywhere, DECK))
    answer = point(client, altitude_ft=altitude_ft)
    assert answer["threat_at_altitude"] == threat
    assert words in answer["column"]["at_altitude"]


def test_two_layers_are_both_given(client, publish_sky):
    layers = {"upper_height": 9000, "lower_height": 3000, "lower_temperature": 260, "lower_optical_depth": 15}
    publish_sky((anywhere, {**THICK_ICE, **layers, "multilayer": 1}))
    clouds = point(client)["column"]["clouds"]
    assert [(cloud["phase"], cloud["top_ft"]) for cloud in clouds] == [
        ("supercooled liquid", 9900),
        ("ice", 31_200),
    ]


@pytest.mark.parametrize(
    ("values", "query", "threat", "why"),
    [
        (THICK_ICE, {}, 1, "Thick ice cloud"),
        ({**THICK_ICE, "blended_source": 1}, {}, 1, "under the cirrus"),
        (
            {"blended_threat": -7, "icing_threat": -7, "blended_source": np.nan},
            {},
            -7,
            "could not be measured",
        ),
        (DECK, {"lat": 10}, -9, "outside the satellite image"),
        (DECK, {"lon": 100}, -9, "outside the satellite image"),
        (DECK, {"scene": "2020-01-01T0000Z"}, -9, "no satellite image"),
    ],
)
def test_it_says_why_it_does_not_know(client, publish_sky, values, query, threat, why):
    publish_sky((anywhere, values))
    answer = point(client, altitude_ft=9000, **query)
    column = answer["column"]
    assert (column["threat"], answer["threat_at_altitude"], column["confidence"]) == (threat, threat, None)
    assert why in column["why_unknown"]
    assert [band["threat"] for band in column["bands"]] == [threat]


@pytest.mark.parametrize(
    ("values", "age", "confidence", "reason"),
    [
        ({"quality": Quality.NO_MODEL_DATA}, timedelta(), "medium", "no weather model"),
        ({"quality": Quality.SNOW | Quality.POOR_FIT}, timedelta(), "low", "unlike"),
        ({"blended_threat": 6, "blended_source": 2}, timedelta(), "low", "airport"),
        ({}, timedelta(hours=3), "low", "3 hours old"),
    ],
)
def test_confidence_falls_with_its_reason(client, publish_sky, values, age, confidence, reason):
    publish_sky((anywhere, {**DECK, **values}), identity={"time": NOON - age})
    column = point(client)["column"]
    assert column["confidence"] == confidence
    assert reason in column["confidence_reasons"][0]


@pytest.mark.parametrize(
    ("query", "status", "named"),
    [
        ("lon=0", 400, "lat"),
        ("lat=91&lon=0", 400, "lat"),
        ("lat=0&lon=nan", 400, "lon"),
        ("lat=0&lon=0&altitude_ft=1e9", 400, "altitude_ft"),
        ("lat=0&lon=0&scene=nowhere", 404, "nowhere"),
    ],
)
def test_bad_queries_name_their_fault(client, query, status, named):
    response = client.get(f"/api/v1/point/?{query}")
    assert response.status_code == status
    assert named in response.json()["detail"]
