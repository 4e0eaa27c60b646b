"""All the feeds together, under a clock that the test moves. benchmarks/live.py does this at full size."""

import pytest

from tests.feeds.redating import abi_scan
from tests.feeds.stand_ins import FEEDS, MINUTE, StandIns
from tests.guidance.conftest import PLACE, SMALL
from tests.guidance.writer import guidance_messages, uniform
from webapp.feeds.periods import HOUR
from webapp.feeds.tasks import poll_due_feeds
from webapp.scenes.models import Job

pytestmark = [pytest.mark.django_db, pytest.mark.database]


def test_18_hours_stay_on_the_map_through_an_outage_of_each_feed(shared, settings, client, clock, no_workers):
    def run(minutes):
        clock.advance(minutes=minutes)
        providers.publish()
        for _ in range(3):
            clock.advance(seconds=5)
            poll_due_feeds()

    def sources_ahead():
        times = [clock.now + step * 30 * MINUTE for step in range(37)]
        points = [{"lat": PLACE[0], "lon": PLACE[1], "altitude_ft": 9000, "time": time} for time in times]
        answers = client.post("/api/v1/icing/", points, content_type="application/json").json()["results"]
        assert {answer["status"] for answer in answers} == {"ok"}
        return [answer["sources"] for answer in answers]

    def failing():
        return {
            name for name, feed in client.get("/healthz").json()["feeds"].items() if feed["failures_in_a_row"]
        }

    guidance = b"".join(guidance_messages(clock.now.replace(minute=0), 0, uniform(0.4), SMALL, (9000, 9500)))
    with StandIns(shared, guidance, lambda: clock.now) as providers:
        settings.LIVE, settings.SATELLITES, settings.FORECAST_EVERY_HOURS = True, ["west"], 3
        settings.WEATHER_MODELS = ["gfs"]
        for name, address in providers.addresses.items():
            setattr(settings, name, address)
        run(0)
        run(6)
        assert failing() == set()
        sources = sources_ahead()
        assert ("cip" in sources[0], "ifi" in sources[12], "model" in sources[-1]) == (True, True, True)

        for feeds in (["goes-west"], ["pireps", "metars"], ["gairmets", "sigmets"]):
            with providers.outage(*feeds):
                run(11)
                assert failing() == set(feeds)
                sources_ahead()

        with providers.outage("cip", "ifi"):
            providers.noaa.put_all(abi_scan(shared, clock.now + 5 * HOUR - 5 * MINUTE))
            run(300)
            run(6)
            assert Job.objects.count() == 1
            assert sources_ahead()[-8] == ["model"]
            health = client.get("/healthz").json()
            assert ["the weather model takes over" in notice for notice in health["notices"]] == [True, True]

        with providers.outage("gfs"):
            run(45)
            assert "ifi" in sources_ahead()[-8]
        run(45)
        assert failing() == set()

    assert 0 < providers.busiest_minute("cip", "ifi") <= 120
    assert {providers.busiest_minute(feed) for feed in list(FEEDS)[-4:]} == {1}
