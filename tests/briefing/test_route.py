from datetime import timedelta

import numpy as np
import pytest
from django.utils import timezone
from pyproj import Geod

from tests.briefing.conftest import DECK, THICK_ICE, anywhere, between
from tests.factories import NOON, geostationary_grid
from webapp.briefing import serializers
from webapp.reports.intake import ingest_bytes

pytestmark = pytest.mark.django_db

NORTHWARDS = "40,-88 42,-88"  # 120 NM
SPHERE = Geod(a=6_371_008.77, f=0)
PARTS = ("icing_nm", "unknown_nm", "no_data_nm", "no_icing_nm", "terrain_nm")


def route(client, path=NORTHWARDS, **query):
    response = client.get("/api/v1/route/", {"path": path, **query})
    assert response.status_code == 200, response.content
    return response.json()


def miles(answer, altitude_ft):
    return next(row for row in answer["summary"] if row["altitude_ft"] == altitude_ft)


def test_miles_by_class_at_each_altitude(client, publish_sky):
    publish_sky((between(40.5, 41), DECK), (between(41.5, 41.75), THICK_ICE))
    answer = route(client, corridor_nm=0, altitude_ft=9250)
    assert answer["distance_nm"] == pytest.approx(120.1, abs=0.1)
    for row in (miles(answer, 9000), answer["selected"]):
        assert (row["light_high_nm"], row["unknown_nm"]) == pytest.approx((30, 15), abs=2)
        assert (row["icing_nm"], row["worst"], row["no_data_nm"]) == (row["light_high_nm"], 4, 0)
    assert miles(answer, 4000)["unknown_nm"] == pytest.approx(45, abs=3)
    assert (miles(answer, 15_000)["icing_nm"], miles(answer, 15_000)["worst"]) == (0, 1)
    assert miles(answer, 25_000)["no_icing_nm"] == answer["distance_nm"]
    for row in answer["summary"]:
        assert sum(row[part] for part in PARTS) == pytest.approx(answer["distance_nm"], abs=0.3)


def test_the_section_gives_terrain_freezing_level_cloud_and_icing(client, publish_sky):
    publish_sky((anywhere, DECK))
    sample = route(client, altitude_ft=9000)["samples"][60]
    assert 500 <= sample["terrain_ft"] <= 900  # the Illinois plain
    assert (sample["freezing_level_ft"], sample["threat"], sample["threat_at_altitude"]) == (3200, 4, 4)
    assert sample["clouds"] == [{"base_ft": 6250, "top_ft": 10_250, "phase": "supercooled liquid"}]
    assert sample["bands"] == [
        {"base_ft": 2750, "top_ft": 4750, "threat": 1},
        {"base_ft": 4750, "top_ft": 11_250, "threat": 4},
    ]


def test_a_thin_layer_cannot_slip_between_two_levels(client, publish_sky):
    thin = {
        "blended_base": 2920,
        "liquid_base": 2920,
        "liquid_top": 2980,
        "blended_top": 2980,
    }  # 9,580 to 9,780 ft
    publish_sky((anywhere, {**DECK, **thin}))
    assert route(client)["samples"][60]["threat"] == 4


def test_the_answer_has_the_documented_fields(client, publish_sky):
    publish_sky((anywhere, DECK))
    answer = route(client, altitude_ft=9000)
    assert set(answer) == set(serializers.RouteSerializer().fields)
    assert set(answer["samples"][0]) == set(serializers.RouteSampleSerializer().fields)
    assert set(answer["selected"]) == set(serializers.AltitudeMilesSerializer().fields)
    assert set(answer["waypoints"][0]) == set(serializers.WaypointSerializer().fields)


def test_the_corridor_catches_icing_beside_the_route(client, publish_sky):
    publish_sky((lambda lat, lon: lon > -87.8, DECK))  # 9 NM to the east
    assert [miles(route(client, corridor_nm=nm), 9000)["icing_nm"] for nm in (5, 12)] == [0, 120.1]


def test_icing_is_placed_where_it_is_not_where_it_appears(client, publish_sky):
    # Seen from the south at a slant of 2 to 1, cloud 3 km up appears 6 km (3.2 NM) too far north.
    high = {**DECK, "blended_top": 6200}
    publish_sky((between(41, 43), high), parallax_north=-2, parallax_east=0)
    answer = route(client, corridor_nm=0)
    assert miles(answer, 10_000)["icing_nm"] == pytest.approx(60 + 3.2, abs=1.3)
    assert miles(answer, 20_000)["icing_nm"] == pytest.approx(60 + 6.5, abs=1.3)


def test_each_side_of_a_seam_keeps_its_own_satellite(client, publish_sky):
    for platform, satellite_lon, lean, patches in (
        ("GOES-16", -75, 2, ()),
        ("GOES-18", -137, -2, [(anywhere, DECK)]),
    ):
        grid = geostationary_grid(41, -99, 120, 120, satellite_lon)
        publish_sky(
            *patches, grid=grid, identity={"platform": platform}, parallax_east=lean, parallax_north=0
        )
    samples = route(client, "41,-99.5 41,-98.5", corridor_nm=0, altitude_ft=10_000)["samples"]
    assert [sample["threat_at_altitude"] for sample in samples] == [
        4 * (each["lon"] < -99) for each in samples
    ]


def test_beyond_the_image_is_no_data_and_not_no_icing(client, publish_sky):
    publish_sky()
    answer = route(client, "41,-88 30,-88")
    row = miles(answer, 9000)
    assert (row["worst"], row["no_data_nm"] > 450, row["no_icing_nm"] > 100) == (-9, True, True)
    assert answer["samples"][-1]["bands"][-1]["threat"] == -9
    assert any("no data" in warning for warning in answer["warnings"])
    assert any("old" in warning for warning in answer["warnings"])


def test_with_no_image_all_is_no_data(client):
    answer = route(client)
    assert miles(answer, 9000)["no_data_nm"] == answer["distance_nm"]
    assert answer["warnings"] == ["There is no satellite image for this time."]


def test_altitudes_in_the_mountains_are_terrain(client, publish_sky):
    publish_sky(grid=geostationary_grid(39.5, -106, 200, 200))
    answer = route(client, "KDEN KASE")
    assert (miles(answer, 3000)["terrain_nm"], miles(answer, 3000)["worst"]) == (answer["distance_nm"], -9)
    assert 40 < miles(answer, 8000)["terrain_nm"] < answer["distance_nm"]
    assert miles(answer, 15_000)["no_icing_nm"] == answer["distance_nm"]


def test_the_route_follows_the_great_circle_across_180_degrees(client):
    answer = route(client, "61,-150 36,140")
    course, _, length_m = SPHERE.inv(-150, 61, 140, 36)
    assert answer["distance_nm"] == pytest.approx(length_m / 1852, abs=0.1)
    samples = answer["samples"]
    assert len(samples) <= 500
    assert [each["start_nm"] for each in samples[1:]] == [each["end_nm"] for each in samples[:-1]]
    expected = [SPHERE.fwd(-150, 61, course, each["distance_nm"] * 1852)[:2] for each in samples]
    np.testing.assert_allclose([(each["lon"], each["lat"]) for each in samples], expected, atol=1e-3)


@pytest.mark.parametrize(
    "path",
    [
        "KSFO SAC 39.5,-119.77",
        " ksfo  dct sac 39.5, -119.77",
        "KSFO..SAC\n+39.50,\N{MINUS SIGN}119.77",
        "SFO,SAC 39.5,-119.77",
    ],
)
def test_waypoints_as_people_type_them(client, path):
    waypoints = route(client, path)["waypoints"]
    assert [each["kind"] for each in waypoints] == ["airport", "navaid", "position"]
    places = [(each["lat"], each["lon"]) for each in waypoints]
    np.testing.assert_allclose(places, [(37.62, -122.37), (38.44, -121.55), (39.5, -119.77)], atol=0.01)


def test_a_repeated_waypoint_adds_nothing(client):
    assert route(client, "40,-88 41,-88 41,-88 42,-88")["distance_nm"] == route(client)["distance_nm"]


@pytest.mark.parametrize(
    ("query", "named"),
    [
        ({"path": "KSFO QZQZQ KRNO"}, "QZQZQ"),
        ({"path": "KSFO"}, "two waypoints"),
        ({"path": "KSFO KSFO"}, "no length"),
        ({"path": "KSFO 95,10"}, "95,10"),
        ({"path": "0,0 0,180"}, "8,000 NM"),
        ({"path": "1,1 1,2 " * 51}, "100 waypoints"),
        ({"path": NORTHWARDS, "corridor_nm": 51}, "50"),
        ({}, "path"),
    ],
)
def test_bad_routes_name_their_fault(client, query, named):
    response = client.get("/api/v1/route/", query)
    assert response.status_code == 400
    assert named in response.json()["detail"]


@pytest.mark.database
def test_pilot_reports_near_the_route_and_the_image_time(client, publish_sky):
    publish_sky()
    reports = [
        f"IKK UA /OV {place}/TM {time:%H%M}/FL080/TP C182/IC MOD RIME"
        for place, time in (
            ("4130N08810W", NOON),
            ("4130N09000W", NOON),
            ("4100N08800W", NOON - timedelta(hours=4)),
        )
    ]
    ingest_bytes("\n".join(reports).encode(), "reports", NOON.date())
    (report,) = route(client)["reports"]
    assert (report["raw"], report["altitude_ft"]) == (reports[0], 8000)
    assert (report["distance_nm"], report["offset_nm"]) == pytest.approx((90, 7.5), abs=0.7)


@pytest.mark.database
@pytest.mark.parametrize("is_now", [True, False])
def test_pilot_reports_do_not_vanish_with_the_imagery(client, is_now):
    time = timezone.now() if is_now else NOON
    raw = f"IKK UUA /OV 4130N08810W/TM {time:%H%M}/FL080/TP C182/IC SEV CLR"
    ingest_bytes(raw.encode(), "reports", time.date())
    answer = route(client, scene="latest" if is_now else f"{time:%Y-%m-%dT%H%MZ}")
    assert (answer["scene"]["time"], [report["raw"] for report in answer["reports"]]) == (None, [raw])
