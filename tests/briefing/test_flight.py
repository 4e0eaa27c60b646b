"""A flight due north over the sea: 240 NM at 120 kt, so each degree of latitude takes 30 minutes."""

import io
import json
import re
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
import shapely
from django.core.management import CommandError, call_command
from django.utils import timezone
from rest_framework import serializers as fields

from processing.observations.advisories.records import Advisory, AdvisoryKind, AdvisoryProduct, IssueStatus
from processing.outlook.contract import Severity
from processing.outlook.flight import better_plan
from processing.outlook.outlook import Outlook
from tests.advisories.made_up import cache_file
from tests.briefing.made_up_weather import NOON, Block, MadeUpWeather
from tests.factories import geostationary_grid, make_product
from webapp import store
from webapp.advisories.intake import ingest_feed
from webapp.briefing.flight import weather
from webapp.briefing.flight.asking import flight_of
from webapp.briefing.flight.briefing import brief_flight
from webapp.briefing.flight.serializers import FlightSerializer
from webapp.ingest.sample_scene import ingest_sample
from webapp.reports.intake import ingest_bytes
from webapp.reports.models import Observation
from webapp.scenes.publishing import publish

pytestmark = pytest.mark.django_db

FLIGHT = {
    "path": "30,-60 34,-60",
    "altitude_ft": 9000,
    "departure": "2024-01-15T12:00Z",
    "speed_kt": 120,
    "climb_fpm": 500,
    "descent_fpm": 1000,
}


@pytest.fixture
def sky(monkeypatch):
    def make(*blocks, **air):
        source = MadeUpWeather(blocks, **air)
        monkeypatch.setattr(weather, "outlook_for", lambda *_: Outlook({"ifi": source}, source))

    return make


@pytest.fixture
def brief(client):
    def get(**query):
        response = client.get("/api/v1/flight/", FLIGHT | query)
        assert response.status_code == 200, response.content
        return response.json()

    return get


def report(text, minutes_ago=20):
    made = NOON - timedelta(minutes=minutes_ago)
    ingest_bytes(f"BDA UA /OV 3200N06010W/TM {made:%H%M}/{text}".encode(), "report", NOON.date())


def advise(monkeypatch, base_ft, top_ft, hours=(0, 3)):
    start, end = (NOON + timedelta(hours=each) for each in hours)
    kind, box = AdvisoryKind.GAIRMET_ICE, shapely.box(-61, 31, -59, 32)
    advisory = Advisory(
        kind, "1E", IssueStatus.ROUTINE, NOON, start, end, NOON, "moderate", base_ft, top_ft, False, box
    )
    monkeypatch.setattr(weather, "in_force", lambda *_: [advisory])


def cell(plans, altitude_ft, hour):
    return plans["cells"][plans["altitudes_ft"].index(altitude_ft)][
        plans["departures"].index(f"2024-01-15T{hour}:00:00Z")
    ]


def chosen(plans):
    return plans["best"]["altitude_ft"], plans["best"]["departure"][11:16]


def test_clear_air(sky, brief):
    sky()
    answer = brief(plans=True)
    assert (answer["verdict"], answer["summary"]) == (
        "no_icing_expected",
        "No icing is expected on this flight.",
    )
    assert (answer["distance_nm"], answer["minutes"]) == pytest.approx((240, 120), abs=0.3)
    assert [(leg["phase"], round(leg["end_nm"])) for leg in answer["profile"]] == [
        ("climb", 36), ("cruise", 222), ("descent", 240)
    ]  # fmt: skip
    assert answer["plans"]["best"]["is_filed"]


def test_a_layer_to_climb_through(sky, brief):
    sky(Block(feet=(4000, 7000), severity=Severity.MODERATE))
    answer = brief(plans=True)
    assert answer["minutes_in_ice_by_phase"] == pytest.approx(
        {"climb": 6, "cruise": 0, "descent": 3}, abs=0.3
    )
    assert "oderate icing" in answer["summary"]
    assert "9 min in ice (6 in the climb, 3 in the descent)" in answer["summary"]
    assert cell(answer["plans"], 12_000, 12)["minutes_in_ice"] == pytest.approx(9, abs=0.3)
    assert cell(answer["plans"], 5000, 12)["minutes_in_ice"] == pytest.approx(108, abs=0.5)
    assert chosen(answer["plans"]) == (3000, "12:00")


def test_the_way_out_of_a_layer(sky, brief):
    sky(Block(feet=(7200, 10_800), lat=(31, 32)), Block(feet=(7200, 12_300), lat=(31.5, 32)))
    (stretch,) = brief()["stretches"]
    assert (stretch["start_nm"], stretch["end_nm"], stretch["minutes_in_ice"]) == pytest.approx(
        (60, 120, 30), abs=1
    )
    way_out = stretch["way_out"]
    assert (way_out["above"]["altitude_ft"], way_out["below"]["altitude_ft"]) == (12_500, 7000)
    assert way_out["warm_below_ft"] is None
    assert brief(ceiling_ft=12_000)["stretches"][0]["way_out"]["above"]["air"] == "none"


def test_there_may_be_no_way_out(sky, brief):
    sky(Block(feet=(1200, 20_000), lat=(31, 32)))
    assert brief()["stretches"][0]["way_out"]["words"].startswith("No way out")


def test_unknown_air_is_no_way_out(sky, brief):
    sky(Block(feet=(8000, 10_000), lat=(31, 32)), Block(feet=(0, 7999), lat=(31.4, 31.5), severity=None))
    below = brief()["stretches"][0]["way_out"]["below"]
    assert (below["air"], below["altitude_ft"]) == ("unknown", None)


@pytest.mark.parametrize("max_places", [400_000, 20_000], ids=["whole", "coarse"])
def test_a_band_that_arrives_an_hour_after_departure(sky, brief, monkeypatch, max_places):
    monkeypatch.setattr(better_plan, "MAX_GRID_PLACES", max_places)
    sky(Block(lat=(31.5, 33), hours=(1, 3.5)))
    answer = brief(plans=True)
    assert answer["minutes_in_ice"] == pytest.approx(
        30, abs=1
    )  # it is over the band's ground from 45 to 90 min
    by_hour = [cell(answer["plans"], 9000, hour)["minutes_in_ice"] for hour in (12, 13, 14, 15)]
    assert by_hour == pytest.approx([30, 45, 45, 0], abs=2)
    assert chosen(answer["plans"]) == (9000, "15:00")
    earlier = brief(plans=True, known_at="2024-01-15T10:30Z")["plans"]
    assert (earlier["departures"][0][11:16], chosen(earlier)) == ("11:00", (9000, "11:00"))


def test_a_warm_nose(sky, brief):
    celsius = {0: -4, 2000: -4, 4000: 4, 6000: 4, 8000: -4, 30_000: -40}
    rain = Block(feet=(0, 3000), lat=(33.5, 35), severity=Severity.SEVERE, large_drops=0.9)
    sky(rain, Block(feet=(7000, 20_000), lat=(31, 32)), celsius_by_ft=celsius)
    answer = brief()
    assert answer["section"]["columns"][100]["freezing_levels_ft"] == [3000, 7000]
    cloud, descent = answer["stretches"]
    assert (cloud["way_out"]["below"]["air"], cloud["way_out"]["below"]["altitude_ft"]) == ("warm", 6500)
    assert (descent["way_out"]["above"]["air"], descent["way_out"]["above"]["altitude_ft"]) == ("warm", 3500)
    assert answer["minutes_in_large_drops"] == pytest.approx(3, abs=0.3)
    assert answer["summary"].startswith("At worst severe icing")
    assert "large drops" in answer["summary"]
    assert [end["freezing_precipitation"] for end in answer["ends"]] == ["unknown", "possible"]


def test_a_hole_in_the_data_is_never_clear_nor_best(sky, brief):
    sky(Block(lat=(31, 31.5), feet=(8500, 30_000), severity=None), Block(lat=(32, 32.2), feet=(0, 8400)))
    answer = brief(plans=True)
    assert (answer["verdict"], answer["minutes_in_ice"]) == ("incomplete", 0)
    assert answer["minutes_unknown"] == pytest.approx(15, abs=1)
    assert "no icing" not in answer["summary"].lower()
    assert chosen(answer["plans"]) == (8000, "12:00")


def test_graded_ice_hides_neither_ungraded_ice_nor_a_gap_beside_it(sky, brief):
    moderate = Block(lat=(31, 32), severity=Severity.MODERATE)
    sky(
        moderate,
        Block(lat=(32, 32.5), is_graded=False),
        Block(lat=(31, 31.3), lon=(-59.97, 0), severity=None),
    )
    answer = brief(plans=True)
    assert re.fullmatch(
        "Moderate icing .* with 4[56] min in ice .*; for 1[456] min there is ice of unknown severity, "
        "which may be severe; icing is unknown beside the ice for (9|10) min.",
        answer["summary"],
    )
    assert [stretch["has_ungraded"] for stretch in answer["stretches"]] == [True]
    assert cell(answer["plans"], 9000, "12")["minutes_unknown"] == pytest.approx(9, abs=1.5)
    assert answer["plans"]["best"] is None


def test_with_no_data_at_all(brief):
    answer = brief(plans=True)
    assert (answer["verdict"], answer["minutes_unknown"]) == ("incomplete", answer["minutes"])
    assert answer["plans"]["best"] is None
    assert {band["condition"] for column in answer["section"]["columns"] for band in column["bands"]} == {
        "unknown"
    }


def test_ice_of_unknown_severity_is_ice(sky, brief):
    sky(Block(lat=(31, 32), is_graded=False))
    answer = brief()
    assert (answer["verdict"], answer["worst"]["severity"]) == ("icing", "ungraded")


@pytest.mark.parametrize(
    ("wind_kt", "minutes"), [((0, -40), 180), ((0, 40), 90), ((72, 0), 150), ((0, -200), 600)]
)
def test_the_wind_triangle(sky, brief, wind_kt, minutes):
    sky(wind_kt=wind_kt)
    assert brief()["minutes"] == pytest.approx(minutes, rel=0.002)


def test_the_outside_of_a_turn_is_looked_at(sky, brief):
    sky(Block(lat=(32.05, 32.15), lon=(-60.2, -60.07)))
    assert brief(path="30,-60 32,-60 32,-58", corridor_nm=10)["verdict"] == "icing"
    assert brief(path="30,-60 32,-60 32,-58", corridor_nm=2)["verdict"] == "no_icing_expected"


def test_a_steep_climb_steps_over_no_layer(sky, brief):
    sky(Block(feet=(5000, 5400), lat=(29, 31)))
    assert brief(climb_fpm=5000, speed_kt=60)["verdict"] == "icing"


def test_the_grid_keeps_between_the_terrain_and_the_ceiling(sky, brief):
    sky()
    answer = brief(path="KSAC KRNO", altitude_ft=5000, plans=True)
    assert answer["verdict"] == "incomplete"  # it is under the Sierra Nevada
    assert "may not clear the terrain" in answer["warnings"][0]
    assert 10_000 <= answer["plans"]["altitudes_ft"][0] <= answer["plans"]["altitudes_ft"][-1] == 14_000
    assert brief(path="KSAC KRNO", ceiling_ft=8000, plans=True)["plans"]["cells"] == []


@pytest.mark.parametrize(
    ("text", "verdict", "heights"),
    [
        ("FL090/TP C182/IC SEV CLR", "icing", (8500, 9500)),
        ("FL200/TP B737/IC SEV CLR 080-100", "icing", (8000, 10_000)),
        ("FLUNKN/TP C182/IC SEV CLR", "icing", (None, None)),
        ("FLDURC/TP C182/IC SEV CLR", "icing", (None, None)),
        ("FL220/TP B737/IC SEV CLR", "no_icing_expected", (21_500, 22_500)),
    ],
)
def test_the_verdict_never_says_no_icing_over_a_report_of_ice(sky, brief, text, verdict, heights):
    sky()
    report(text)
    answer = brief()
    (shown,) = answer["reports"]
    assert (shown["layers"][0]["base_ft"], shown["layers"][0]["top_ft"], shown["age_minutes"]) == (
        *heights,
        20,
    )
    assert (shown["distance_nm"], shown["offset_nm"]) == pytest.approx((120, 8.5), abs=0.6)
    assert answer["verdict"] == verdict
    assert "no icing" not in answer["summary"].lower()
    assert ("reported severe icing" in answer["summary"]) == (verdict == "icing")


@pytest.mark.parametrize(
    ("heights", "hours", "minutes"),
    [((4000, 12_000), (0, 3), 30), ((4000, 12_000), (0.75, 3), 15), ((12_000, 18_000), (0, 3), 0)],
)
def test_nor_over_an_advisory(sky, brief, monkeypatch, heights, hours, minutes):
    sky()
    advise(monkeypatch, *heights, hours)
    answer = brief()
    assert answer["advisories"][0]["minutes_inside"] == pytest.approx(minutes, abs=1)
    assert (answer["verdict"] == "icing") == bool(minutes)
    assert "no icing" not in answer["summary"].lower()


@pytest.mark.parametrize(
    ("silent_minutes", "verdict", "warning"),
    [
        (None, "incomplete", "No SIGMETs were received"),
        (45, "incomplete", "SIGMETs are out of date"),
        (1, "no_icing_expected", "SIGMETs for this time may not have been issued"),
    ],
)
def test_nor_while_a_feed_of_advisories_has_failed(
    sky, brief, settings, monkeypatch, silent_minutes, verdict, warning
):
    sky()
    settings.LIVE, settings.AWC_URL = True, "http://127.0.0.1"
    if silent_minutes:
        monkeypatch.setattr(timezone, "now", lambda: NOON - timedelta(minutes=silent_minutes))
        for source, product in (
            ("gairmets", AdvisoryProduct.GAIRMET),
            ("airsigmets", AdvisoryProduct.SIGMET),
        ):
            ingest_feed(cache_file(source).encode(), source, product)
    monkeypatch.setattr(timezone, "now", lambda: NOON)
    answer = brief()
    assert answer["verdict"] == verdict
    assert ("advisories are missing" in answer["summary"].lower()) == (verdict == "incomplete")
    assert warning in " ".join(answer["warnings"])


def test_an_faa_identifier_with_a_digit_takes_no_k_and_keeps_its_metar(sky, brief, client, tmp_path):
    sky()
    (tmp_path / "metar.txt").write_text("METAR KO69 151155Z AUTO 00000KT 10SM CLR 02/M01 A2992")
    call_command("ingest", tmp_path / "metar.txt", "--date", "2024-01-15", stdout=io.StringIO())
    answer = brief(path="O69 KO88 SAC")
    assert [each["name"] for each in answer["waypoints"]] == ["O69", "O88", "KSAC"]
    assert answer["understood"] == "O69 O88 KSAC"
    assert answer["ends"][0]["metar"]["station"] == "KO69"
    assert client.get("/api/v1/places/", {"q": "1a8"}).json()["results"][0]["name"] == "1A8"


def test_freezing_rain_at_the_destination(sky, brief, tmp_path):
    sky()
    (tmp_path / "metars.txt").write_text(
        "METAR KDSM 151154Z 09010KT 10SM CLR M02/M09 A2992\n"
        "METAR KORD 151151Z 09010KT 2SM -FZRA OVC008 M02/M03 A2992\n"
    )
    call_command("ingest", tmp_path / "metars.txt", "--date", "2024-01-15", stdout=io.StringIO())
    answer = brief(path="KDSM KORD")
    assert [end["freezing_precipitation"] for end in answer["ends"]] == ["not_reported", "reported"]
    assert (answer["verdict"], answer["summary"]) == ("icing", "Freezing precipitation is reported at KORD.")


def test_a_pinned_link_shows_what_was_known_or_says_that_it_is_gone(client, brief):
    report("FL090/TP C182/IC LGT RIME")
    first = brief(plans=True)
    report("FL090/TP C208/IC SEV CLR", minutes_ago=5)
    assert brief()["summary"] != first["summary"]
    pinned = client.get("/api/v1/flight/", first["pin"]).json()
    assert not pinned["inputs_are_gone"]
    assert all(pinned[name] == first[name] for name in ("summary", "reports", "section", "pin"))

    Observation.objects.all().delete()
    pruned = client.get("/api/v1/flight/", first["pin"]).json()
    assert pruned["inputs_are_gone"]
    assert "gone" in pruned["summary"]


def test_what_is_left_of_a_flight_under_way(sky):
    sky(Block(lat=(31, 32)))
    flight = flight_of(FLIGHT | {"departure": NOON})
    left = [brief_flight(flight, after=NOON + timedelta(minutes=minutes)) for minutes in (-10, 45, 70, 500)]
    assert [each["minutes_in_ice"] for each in left] == pytest.approx([30, 15, 0, 0], abs=1)


def assert_described(value, field):
    if value is None:
        assert field.allow_null, field
    elif isinstance(field, fields.Serializer):
        assert value.keys() == field.fields.keys()
        for name, inner in value.items():
            assert_described(inner, field.fields[name])
    elif isinstance(field, fields.ListSerializer | fields.ListField):
        for inner in value:
            assert_described(inner, field.child)


def test_the_schema_describes_the_whole_answer(sky, brief, monkeypatch):
    sky(Block(feet=(4000, 7000)))
    report("FLUNKN/TP C182/IC RIME")
    advise(monkeypatch, None, 12_000)
    assert_described(brief(plans=True), FlightSerializer())


@pytest.mark.parametrize(
    ("query", "named"),
    [
        ({"path": "KSAC V6 FMG KRNO"}, "V6"),
        ({"altitude_ft": ""}, "altitude_ft"),
        ({"speed_kt": 0}, "speed_kt"),
        ({"speed_kt": "", "path": "KSFO N0000F100 KRNO"}, "speed and level"),
        ({"aircraft": "kite"}, "aircraft"),
        ({"departure": "noonish"}, "departure"),
        ({"path": "KSFO EGLL", "speed_kt": 40}, "limit is 48"),
    ],
)
def test_bad_requests_name_their_fault(client, query, named):
    response = client.get("/api/v1/flight/", FLIGHT | query)
    assert response.status_code == 400
    assert named in response.json()["detail"]


def test_a_speed_and_level_group_chooses_the_aircraft(client):
    answer = client.get("/api/v1/flight/", {"path": "KSFO N0440F350 KDEN", "section": False}).json()
    assert (answer["altitude_ft"], answer["speed_kt"], answer["aircraft"]["ceiling_ft"]) == (
        35_000,
        440,
        41_000,
    )


def test_a_plan_file_needs_no_token(client, shared):
    def post(body):
        return client.post("/api/v1/flight/plan-file/", body, content_type="application/xml")

    assert post((shared / "navigation/plans/KBLI.fpl").read_bytes()).json()["path"].startswith("KCLM SV001@")
    assert (post(b"").status_code, post(b" " * (2**21 + 1)).status_code) == (400, 413)


def test_the_example_flies_through_the_samples_ice(client):
    assert client.get("/api/v1/flight/options/").json()["example"] is None
    ingest_sample()
    example = client.get("/api/v1/flight/options/").json()["example"]
    answer = client.get("/api/v1/flight/", example).json()
    assert answer["departure"].startswith("2019-01-04T06:00")
    assert answer["minutes_in_ice"] > 15
    assert any(column["clouds"] for column in answer["section"]["columns"])


def test_an_image_that_is_lost_does_not_cost_the_briefing(sky, brief):
    sky(Block(feet=(8000, 10_000)))
    scene = publish(make_product(NOON, geostationary_grid(32, -60, 32, 32)))
    store.delete(scene.stored.key("cloud_phase"))
    answer = brief()
    assert (answer["verdict"], answer["section"]["image_time"]) == ("icing", None)


@pytest.mark.parametrize(
    "path", ["30,-60 30.1,-60", " ".join(f"30.0{n % 2 * 2},-60.{n:03}" for n in range(100))]
)
def test_tight_turns_and_steep_climbs_in_a_wide_corridor_are_bounded(sky, brief, monkeypatch, path):
    sky()
    counts, answer_at = [], Outlook.at

    def counted(outlook, points):
        counts.append(len(points.lat))
        assert sum(counts) < 2_000_000
        return answer_at(outlook, points)

    monkeypatch.setattr(Outlook, "at", counted)
    steep = {"speed_kt": 30, "climb_fpm": 10_000, "descent_fpm": 10_000, "ceiling_ft": 60_000}
    assert brief(path=path, corridor_nm=50, plans=True, section=False, **steep)["plans"]["best"]


def test_an_answer_with_no_chance_is_unknown(monkeypatch, brief):
    class Broken(MadeUpWeather):
        def estimate(self, points):
            return replace(
                super().estimate(points), chance=np.where(points.lat > 32, np.nan, np.zeros(points.shape))
            )

    monkeypatch.setattr(
        weather, "outlook_for", lambda *_: Outlook({"ifi": MadeUpWeather(), "satellite": Broken()})
    )
    with np.errstate(invalid="ignore"):
        assert brief()["minutes_unknown"] == pytest.approx(60, abs=1)


def command(*arguments):
    call_command("brief", *arguments, stdout=(out := io.StringIO()))
    return out.getvalue()


def test_the_command_gives_the_same(sky, brief, shared):
    sky(Block(feet=(4000, 7000)))
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in FLIGHT.items() if name != "path"]
    answer = brief(plans=True)
    assert json.loads(command(FLIGHT["path"], *flags, "--json")) == answer
    text = " ".join(command(FLIGHT["path"], *flags).split())
    assert answer["summary"] in text
    assert answer["plans"]["words"] in text
    assert command(str(shared / "navigation/plans/EGOV.gpx"), *flags).startswith("EGOV SV001")
    with pytest.raises(CommandError, match=r"lost\.fpl"):
        command("lost.fpl", *flags)


def test_a_pasted_speed_and_level_that_clash_with_the_form_are_named(sky, brief):
    sky()
    warnings = " ".join(
        brief(path="30,-60 N0450F350 34,-60", aircraft="piston_single", speed_kt="")["warnings"]
    )
    assert "The route says 35,000 ft, but 9,000 ft is briefed." in warnings
    assert "The route's 450 kt is used; this aircraft flies 120 kt." in warnings
    agreed = brief(path="30,-60 N0125A090 34,-60", aircraft="piston_single", speed_kt="")
    assert "The route" not in " ".join(agreed["warnings"])


def test_a_best_plan_that_has_ice_says_how_bad(sky, brief):
    sky(Block(feet=(1000, 2000), severity=Severity.MODERATE))
    assert brief(plans="true")["plans"]["words"].endswith("min in ice, at worst moderate.")
