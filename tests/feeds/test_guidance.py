import gzip
from datetime import timedelta

import pytest

from tests.advisories.made_up import cache_file, gairmet, sigmet
from tests.feeds.conftest import NOW, poll
from tests.feeds.providers import CUT, Fault, serving
from tests.guidance.conftest import SMALL, points
from tests.guidance.nomads import Nomads, address
from tests.guidance.writer import guidance_messages, redated, uniform
from webapp.feeds import guidance, nomads
from webapp.feeds.models import FeedState
from webapp.feeds.periods import HOUR, floor
from webapp.guidance.models import GuidanceCube
from webapp.guidance.sources import cip_source

pytestmark = [pytest.mark.django_db, pytest.mark.database, pytest.mark.usefixtures("clock")]

TEN = floor(NOW, HOUR)
MESSAGES = list(guidance_messages(TEN, 0, uniform(0.4), SMALL, (500, 1000)))


@pytest.fixture
def server(settings):
    with serving(Nomads(b"".join(MESSAGES))) as server:
        settings.LIVE, settings.NOMADS_URL, settings.SATELLITES = True, server.url, []
        settings.FORECAST_HOURS, settings.FORECAST_EVERY_HOURS = 3, 1
        yield server


def cycles(product="ifi"):
    """The hour of the newest cycle, by the hour at which it is valid."""
    rows = GuidanceCube.objects.filter(product=product).order_by("cycle")
    return {row.valid_time.hour: row.cycle.hour for row in rows}


def test_an_analysis_is_known_from_its_arrival_and_fetched_once(server, clock):
    server.publish(TEN - HOUR, [0])
    assert poll("cip").newest_data_at == TEN - HOUR
    clock.advance(minutes=5)
    server.publish(TEN, [0])
    assert poll("cip").newest_data_at == TEN
    assert len(server.asked_for("t09z")) == 1
    source = cip_source(TEN, TEN)
    times_s = [source.estimate(points(TEN, known_at=at)).input_time_s[0] for at in (NOW, clock.now)]
    assert times_s == [(TEN - HOUR).timestamp(), TEN.timestamp()]


def test_a_half_written_cycle_waits_and_then_replaces_the_last(server, clock):
    server.publish(TEN - 2 * HOUR)
    server.publish(TEN - HOUR, [1, 2, 3])
    assert poll("ifi").failures == 0
    assert cycles() == dict.fromkeys(range(10, 15), 8)

    clock.advance(minutes=10)
    server.publish(TEN - HOUR)
    assert poll("ifi").newest_data_at == TEN - HOUR
    assert cycles() == dict.fromkeys(range(10, 15), 9)
    assert GuidanceCube.objects.count() == 10

    clock.advance(minutes=10)
    server.requests.clear()
    poll("ifi")
    assert [request.path for request in server.requests] == [address(TEN, 4)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (redated(b"".join(MESSAGES), TEN - HOUR, 3)[:-50], "truncated"),
        (redated(b"".join(MESSAGES[:3]), TEN - HOUR, 3), "1 of the usual 2 levels"),
        (redated(b"".join(MESSAGES), TEN - 25 * HOUR, 3), "not of the cycle"),
        (b"<html>Over rate limit</html>", "none of the fields"),
    ],
    ids=["cut", "few levels", "yesterday's", "a page"],
)
def test_a_bad_step_is_filled_from_an_older_cycle_and_tried_again(server, clock, content, cause):
    server.publish(TEN - 2 * HOUR)
    server.publish(TEN - HOUR)
    server.files[address(TEN - HOUR, 3)] = content
    poll("ifi")
    assert cycles() == {10: 9, 11: 9, 12: 8, 13: 9, 14: 9}
    clock.advance(minutes=5)
    error = poll("ifi").error
    assert "t09z.ifi.3km.conus.f003" in error
    assert cause in error

    server.files.clear()
    clock.advance(minutes=5)
    assert poll("ifi").error == ""
    assert cycles()[12] == 9


def test_the_operator_chooses_how_often(server, settings, clock):
    settings.FORECAST_EVERY_HOURS = 6
    for hours in range(6):
        server.publish(TEN - hours * HOUR)
    poll("ifi")
    assert cycles() == dict.fromkeys(range(10, 15), 6)


@pytest.mark.parametrize("answer", [503, CUT, 403, 404])
def test_health_says_that_the_model_takes_over(server, noaa, client, clock, settings, answer):
    server.publish(TEN - HOUR, [0])
    server.faults.append(Fault("cip", answer, times=99))
    assert poll("cip").failures == 1
    health = client.get("/healthz").json()
    assert "the weather model takes over" in health["feeds"]["cip"]["notice"]
    assert health["feeds"]["cip"]["notice"] in health["notices"]

    server.faults.clear()
    clock.advance(minutes=5)
    poll("cip")
    assert client.get("/healthz").json()["feeds"]["cip"]["notice"] is None


def test_requests_stop_at_the_limit_and_go_on_in_the_next_minute(server, clock, monkeypatch):
    monkeypatch.setattr(nomads, "REQUESTS_PER_WINDOW", 4)
    server.publish(TEN - HOUR, range(19))
    assert poll("ifi").failures == poll("cip").failures == 0
    assert len(server.requests) == 4
    clock.advance(minutes=2)
    poll("ifi")
    assert len(cycles()) == 5


def test_a_long_forecast_download_holds_one_worker_and_gives_way(server, clock, monkeypatch):
    def slowly(path, download=nomads.download):
        if "dafs" in path:
            clock.advance(seconds=40)
            FeedState.objects.filter(name="ifi").update(due_at=clock.now + timedelta(seconds=60))
            assert poll("cip").started_at is None
        return download(path)

    monkeypatch.setattr(guidance.nomads, "download", slowly)
    server.publish(TEN - HOUR, range(19))
    assert poll("ifi").due_at > clock.now
    assert len(cycles()) == 2
    assert poll("cip").newest_data_at == TEN - HOUR


def test_advisories_come_from_the_cache_and_an_outage_shows(reports_service, client, clock):
    for source, rows in (
        ("gairmets", [gairmet(TEN - 1.25 * HOUR, TEN + hours * HOUR) for hours in (-1, 2)]),
        ("airsigmets", [sigmet(TEN, "SIGMET OSCAR 1")]),
    ):
        content = gzip.compress(cache_file(source, rows).encode())
        reports_service.files[f"/data/cache/{source}.cache.xml.gz"] = content
    assert poll("gairmets").newest_data_at == poll("sigmets").newest_data_at == NOW
    answer = client.get("/api/v1/advisories/").json()
    assert (answer["complete"], [item["name"] for item in answer["results"]]) == (True, ["OSCAR 1", "1C"])

    reports_service.faults.append(Fault("airsigmets", 204))
    clock.advance(minutes=21)
    assert poll("sigmets").failures == 1
    answer = client.get("/api/v1/advisories/").json()
    assert (answer["complete"], len(answer["results"])) == (False, 2)
    assert "SIGMETs are not arriving" in client.get("/healthz").json()["feeds"]["sigmets"]["notice"]
