"""With no command but the first, what the providers publish reaches the map."""

import gzip
import math
from datetime import UTC, datetime, timedelta
from functools import partial

import pytest

from tests.advisories.made_up import cache_file
from tests.alerts.receivers import webhook
from tests.feeds.providers import Provider, serving
from tests.feeds.redating import gfs_run, rap_run
from tests.system.conftest import expect_each_once, is_painted
from webapp.feeds.periods import HOUR, floor

pytestmark = pytest.mark.system


def expect_on_the_map(stack, satellite):
    expect_each_once(stack, satellite)
    latest = stack.get("/api/v1/mosaics/latest/")
    assert (latest["time"], latest["stale"], latest["sample"]) == (satellite.times[-1], False, False)
    assert latest["scenes"][0]["model_data"]
    west, south, east, north = latest["bounds"]
    lat, lon = (south + north) / 2, (west + east) / 2
    assert stack.get("/api/v1/point/", lat=lat, lon=lon)["values"]["cloud_mask"] in (0, 1)
    x, y = (lon + 180) / 360, (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    assert is_painted(stack, f"6/{int(64 * x)}/{int(64 * y)}")
    assert 0 < stack.metric('rimecast_scan_to_map_seconds{platform="GOES-18"}') < 1800


@pytest.fixture
def all_feeds(shared, buckets, satellite):
    rap_cycle, gfs_cycle = floor(satellite.time, HOUR) - HOUR, floor(satellite.time - 4 * HOUR, 6 * HOUR)
    buckets.put_all(rap_run(shared, rap_cycle, 1))
    buckets.put_all(gfs_run(shared, gfs_cycle, (floor(satellite.time, 3 * HOUR) - gfs_cycle) // HOUR))
    with serving(Provider()) as awc:
        for name, file in (
            ("aircraftreports", "reports/awc/cache_2026-04-28a_aircraftreports.xml"),
            ("metars", "metar/cache_2026-04-28_metars.xml"),
        ):
            awc.files[f"/data/cache/{name}.cache.xml.gz"] = gzip.compress((shared / file).read_bytes(), 1)
        for name in ("gairmets", "airsigmets"):
            awc.files[f"/data/cache/{name}.cache.xml.gz"] = gzip.compress(cache_file(name).encode())
        yield {
            "RIMECAST_AWC_URL": awc.url,
            "RIMECAST_WEATHER_MODELS": "rap,gfs",
            "RIMECAST_FORECAST_HOURS": "0",
        }


def expect_good_health(stack):
    stack.wait_until(lambda: stack.get("/healthz")["status"] == "ok", "good health")
    feeds = set(stack.get("/healthz", strict=1)["feeds"])
    assert feeds == {"goes-west", "rap", "gfs", "pireps", "metars", "gairmets", "sigmets"}
    assert stack.get("/api/v1/pireps/")["results"]
    assert "Traceback" not in stack.log


def expect_an_outlook_a_briefing_and_an_alert(stack):
    """The report comes after the flight's first briefing, so only a worker can have raised the alert."""
    latest = stack.get("/api/v1/mosaics/latest/")
    west, south, east, north = latest["bounds"]
    lat, lon = round((south + north) / 2), round((west + east) / 2)
    answer = stack.get("/api/v1/icing/", lat=(south + north) / 2, lon=(west + east) / 2, altitude_ft=12_000)
    # What the re-dated image says depends on the time of day.
    heard = {word["source"]: word["time"] for word in answer["by_source"]}
    assert "model" in heard
    assert heard["satellite"] >= latest["time"]
    plan = {"path": f"{lat - 2},{lon} {lat},{lon} {lat + 2},{lon}", "altitude_ft": 12_000}
    briefing = stack.get("/api/v1/flight/", **plan)
    assert "model" in briefing["sources"]
    assert briefing["section"]["columns"]

    with webhook() as hook:
        token = stack.shell(
            "from django.core.management import call_command; call_command('token', 'ann'); "
            f"call_command('destination', 'Desk', {hook.url!r}, account='ann')"
        ).split()[0]
        post = partial(stack.web.post, headers={"Authorization": f"Token {token}"})
        flight = post("/api/v1/flights/", json=plan | {"name": "RC1"}).raise_for_status().json()
        now = datetime.now(UTC)
        report = f"UUA /OV {lat}00N{-lon:03}00W/TM {now:%H%M}/FL120/TP DH8A/IC SEV CLR"
        post("/api/v1/pireps/", json={"raw": report, "date": f"{now:%Y-%m-%d}"}).raise_for_status()

        def warnings():
            return [each for each in hook.received if "SEV CLR" in each["message"]]

        stack.wait_until(warnings, "the alert")
        assert [(each["kind"], each["flight"]) for each in warnings()] == [("warning", flight["id"])]


def test_on_the_embedded_stack(all_feeds, embedded, satellite):
    embedded.environment |= all_feeds
    embedded.start("--live")
    assert embedded.get("/api/v1/mosaics/latest/")["scenes"] == []
    satellite.scan()
    expect_on_the_map(embedded, satellite)
    expect_good_health(embedded)


@pytest.mark.services
def test_on_postgis_redis_and_s3_with_two_workers(all_feeds, distributed, buckets, satellite):
    distributed.environment |= all_feeds
    distributed.start(buckets)
    assert {"scenes-0", "scenes-1"} <= set(distributed.processes)
    for _ in range(3):
        satellite.scan()
    expect_on_the_map(distributed, satellite)
    expect_good_health(distributed)
    expect_an_outlook_a_briefing_and_an_alert(distributed)
    assert not list(distributed.folder.glob("*/store/*")), "No machine keeps products on its own disk"
    for kind in ("models", "composites"):
        distributed.wait_until(
            partial(buckets.keys, "products", f"rimecast/{kind}/"), f"{kind} in the bucket"
        )

    distributed.use_new_web_server()
    expect_on_the_map(distributed, satellite)
    assert distributed.close_down() == {0}


def test_when_the_feed_stops_health_and_the_api_say_stale(embedded, satellite):
    """The server is restarted with a shorter limit, in place of waiting half an hour."""
    satellite.scan()
    embedded.start("--live")
    expect_each_once(embedded, satellite)
    embedded.wait_until(lambda: embedded.get("/healthz")["stale"] is False, "fresh data")
    embedded.up.terminate()
    embedded.up.wait(60)

    embedded.environment["RIMECAST_STALE_AFTER_MINUTES"] = "4"
    embedded.start("--live")
    health = embedded.get("/healthz")
    assert (health["status"], health["feeds"]["goes-west"]["stale"]) == ("stale", True)
    assert health["feeds"]["goes-west"]["age_seconds"] > timedelta(minutes=4).total_seconds()
    assert embedded.web.get("/healthz?strict").status_code == 503
    assert embedded.metric('rimecast_feed_stale{feed="goes-west"}') == 1
    assert embedded.get("/api/v1/mosaics/latest/")["stale"]
    assert embedded.scenes()[0]["stale"]
