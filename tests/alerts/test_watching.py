import re
from datetime import timedelta

import pytest
from django.core.management import call_command

from processing.outlook.contract import Severity
from tests.advisories.made_up import cache_file, gairmet
from tests.alerts import skies
from tests.briefing.made_up_weather import Block
from webapp.alerts import rounds, watching
from webapp.alerts.rounds import make_round
from webapp.reports.intake import ingest_bytes
from webapp.scenes.signals import scene_published

pytestmark = pytest.mark.database

LIGHT, MODERATE = (Block(lat=(32, 33), severity=grade) for grade in (Severity.LIGHT, Severity.MODERATE))
HOLE = Block(lat=(31, 33.5), severity=None)
OVER, ALL_CLEAR = "RC1: over its limit", "RC1: all clear, within its limit"


@pytest.mark.parametrize(
    ("block", "statuses"),
    [
        (Block(feet=(15_000, 20_000)), "within within within"),
        (Block(severity=Severity.TRACE), "over within within"),
        (LIGHT, "over within within"),
        (MODERATE, "over over within"),
        (Block(severity=Severity.SEVERE), "over over over"),
        (Block(is_graded=False), "over over over"),
        (Block(large_drops=0.5), "over over over"),
        (Block(lat=(32, 32.05), severity=None), "unknown unknown unknown"),
    ],
)
def test_each_limit(desk, sky, block, statuses):
    sky(block)
    found = [desk.add(name=limit, limit=limit)["status"] for limit in ("none", "light", "moderate")]
    assert found == statuses.split()


@pytest.mark.parametrize(
    ("beside", "status"), [({"severity": None}, "unknown"), ({"is_graded": False}, "over")]
)
def test_allowed_ice_hides_no_gap_or_ungraded_ice_across_the_corridor(desk, sky, beside, status):
    sky(MODERATE, Block(lat=(32.3, 32.6), lon=(-59.97, -59), **beside))
    assert desk.add(limit="moderate", leaves_in_minutes=30)["status"] == status
    assert len(desk.titles) == 1


def test_ice_that_comes_and_goes_is_told_once_and_cleared_only_when_it_stays_away(desk, sky, clock):
    desk.add()
    assert (desk.row["status"], desk.row["changes"], desk.titles) == ("within", [], [])
    for blocks in ([LIGHT], [LIGHT], [], [], [LIGHT], [], [], []):
        sky(*blocks)
        clock.run(5)
    assert (desk.titles, desk.row["status"], desk.row["is_clearing"]) == ([OVER], "within", True)
    body = desk.get("alerts/")["results"][0]["body"]
    # A degree of latitude is 60 NM, and the outlook is asked every mile.
    assert re.match("Light icing from 12[01] NM along the route, at 9,000 ft, 15:00Z to 15:30Z", body)
    assert "http://127.0.0.1:8000/?route=30,-60+34,-60&altitude_ft=9000" in body
    clock.run(5)
    assert desk.titles == [OVER, ALL_CLEAR]
    for block in (LIGHT, MODERATE, LIGHT, MODERATE):
        sky(block)
        clock.run(5)
    assert desk.titles == [OVER, ALL_CLEAR, OVER, OVER], "Worse ice is news, once"


def test_ice_that_goes_out_of_sight_is_no_all_clear(desk, sky, clock):
    sky(LIGHT)
    desk.add()
    sky(HOLE)
    clock.run(30)
    assert desk.titles == [OVER, "RC1: data lost", "RC1: changed, but not clear"]
    assert desk.row["status"] == "unknown"
    sky()
    clock.run(20)
    assert desk.titles[3:] == [ALL_CLEAR]


def test_a_flight_that_was_never_known_is_told_an_hour_before_it_leaves(desk, sky, clock):
    sky(HOLE)
    desk.add()
    clock.run(55)
    assert desk.titles == []
    clock.run(30)
    assert desk.titles == ["RC1: icing unknown"]


def test_large_drops_a_report_and_an_advisory_are_each_news_on_a_flight_already_over(
    desk, sky, clock, tmp_path
):
    sky(MODERATE)
    desk.add(leaves_in_minutes=30)
    sky(Block(lat=(32, 33), severity=Severity.MODERATE, large_drops=0.5))
    clock.run(5)
    for intensity in ("LGT", "MOD"):
        ingest_bytes(f"BDA UA /OV 3200N06010W/TM 1200/FL090/IC {intensity}".encode(), "r", clock.now.date())
        clock.run(5)
    area = ((-61, 30.5), (-59, 30.5), (-59, 34), (-61, 34), (-61, 30.5))
    times = (clock.now.replace(hour=hour, minute=0) for hour in (12, 15))
    snapshots = [gairmet(clock.now - timedelta(minutes=20), time, area=area) for time in times]
    (tmp_path / "gairmets.xml").write_text(cache_file("gairmets", snapshots))
    call_command("ingest", tmp_path / "gairmets.xml")
    clock.run(15)
    assert desk.titles == [OVER, "RC1: large drops", "RC1: moderate ice reported", "RC1: new advisory"]


def test_a_flight_under_way_is_judged_on_what_is_left_and_keeps_its_record_when_it_lands(desk, sky, clock):
    sky(Block(lat=(30.2, 30.5)))
    flight = desk.add(leaves_in_minutes=0)
    clock.run(30)
    assert desk.row["status"] == "within"
    assert desk.row["briefing"]["strip"] == [
        {"start_nm": 60, "end_nm": pytest.approx(240, 0.01), "condition": "none"}
    ]
    clock.run(95)
    assert desk.get()["results"] == []
    assert [each["id"] for each in desk.get("?ended=true")["results"]] == [flight["id"]]
    kept = desk.get(f"{flight['id']}/")
    assert [alert["title"] for alert in kept["alerts"]] == [ALL_CLEAR, OVER]
    assert kept["record"][-1]["briefing"]["worst"] == "light"


def test_an_acknowledgement_covers_only_what_was_seen(desk, sky, clock):
    sky(LIGHT)
    flight = desk.add()
    sky(MODERATE)
    clock.run(5)
    row = desk.send("post", f"{flight['id']}/acknowledge/", {"through": flight["changes"][0]["id"]}).json()
    assert (row["change_count"], row["changes"][0]["words"][:14]) == (1, "Moderate icing")
    assert desk.get(f"{flight['id']}/")["record"][-1]["acknowledged_by"] == "ann"


def test_an_edit_is_briefed_at_once_and_outranks_a_briefing_in_hand(desk, sky):
    flight = desk.add()
    sky(Block(feet=(8000, 10_000)))
    in_hand = list(rounds.due())
    assert desk.send("patch", f"{flight['id']}/", {"altitude_ft": 5000}).json()["status"] == "within"
    watching.rebrief(in_hand)
    assert (desk.row["status"], desk.titles) == ("within", [])


def test_a_new_image_published_twice_is_one_alert_even_from_two_workers(desk, clock):
    skies.publish_image(False, clock.now - timedelta(minutes=5))
    assert desk.add(path=skies.PATH, altitude_ft=8000, leaves_in_minutes=5)["status"] == "within"
    assert not rounds.due()
    scene = skies.publish_image(True, clock.now)
    first, second = list(rounds.due()), list(rounds.due())
    watching.rebrief(first)
    watching.rebrief(second)
    scene_published.send(None, scene=scene)
    make_round()
    skies.publish_image(True, clock.now, replace=True)
    make_round()
    assert (desk.row["status"], desk.titles) == ("over", [OVER])


def test_an_image_that_goes_stale_is_an_alert_though_nothing_arrives(desk, clock):
    skies.publish_image(False, clock.now)
    assert desk.add(path=skies.PATH, altitude_ft=8000, leaves_in_minutes=20)["status"] == "within"
    clock.run(30)
    assert desk.titles == []
    clock.run(10)
    assert (desk.row["status"], desk.titles) == ("unknown", ["RC1: satellite image is stale"])


def test_a_briefing_that_fails_is_an_alert_and_clears_nothing(desk, sky, clock, monkeypatch):
    sky(LIGHT)
    desk.add()
    monkeypatch.setattr(watching, "brief_flight", lambda *_, **__: 1 / 0)
    clock.run(30)
    assert (desk.row["status"], desk.titles) == ("unknown", [OVER, "RC1: cannot be briefed"])


def test_a_watch_that_stops_shows_at_once_and_says_so_when_it_is_back(desk, sky, clock):
    desk.add()
    clock.now += timedelta(minutes=6)
    assert (desk.row["status"], desk.row["is_stale"]) == ("unknown", True)
    clock.run(10)
    assert (desk.row["status"], desk.titles) == ("within", ["ann: the watch was interrupted"])


def test_a_quiet_board_hears_that_it_is_watched_and_of_late_feeds(desk, sky, clock, settings):
    settings.ALERT_QUIET_MINUTES = 60
    desk.add()
    clock.run(70)
    clock.run(10, late_feeds=["pireps"])
    assert desk.get("account/")["boards"][0]["late_feeds"] == ["pireps"]
    clock.run(20)
    news = ("still watching", "data are not arriving", "data are arriving again")
    assert desk.titles == [f"ann: {words}" for words in news]


def test_a_past_flight_is_refused_live_and_replayed_in_an_archive(desk, clock, settings):
    then = clock.now - timedelta(days=400)
    skies.publish_image(True, then)
    plan = desk.plan(path=skies.PATH, altitude_ft=8000, departure=then.isoformat())
    assert "has landed" in desk.send("post", "", plan).json()["detail"]
    settings.LIVE = False
    flight = desk.add(**plan)
    assert (flight["status"], flight["is_replay"], flight["ended_at"]) == ("over", True, None)
