from contextlib import nullcontext
from datetime import timedelta

import pytest

from webapp.feeds import polling
from webapp.feeds.models import FeedState
from webapp.feeds.registry import Feed

pytestmark = [pytest.mark.django_db, pytest.mark.database]

PERIOD = timedelta(seconds=30)


def test_no_second_worker_joins_a_poll_that_outlasts_its_period(clock, monkeypatch):
    polls, renewals = [], []
    monkeypatch.setattr(polling.leases, "renewing", lambda name, renew: nullcontext(renewals.append(renew)))

    def slow_download():
        polls.append(clock.now)
        if len(polls) == 1:
            clock.advance(minutes=10)
            renewals[0]()
            polling.poll_if_due(feed)

    feed = Feed("slow", slow_download, PERIOD, None)
    FeedState.objects.create(name="slow", due_at=clock.now)
    polling.poll_if_due(feed)
    assert len(polls) == 1
    polling.poll_if_due(feed)
    assert len(polls) == 2


def test_any_failure_can_be_recorded(clock):
    def fail():
        raise OSError("caf\udce9\0")

    FeedState.objects.create(name="odd", due_at=clock.now)
    polling.poll_if_due(Feed("odd", fail, PERIOD, None))
    assert FeedState.objects.get().error == r"caf\udce9\0"
