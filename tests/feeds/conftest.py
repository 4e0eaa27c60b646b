from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from tests.feeds.providers import Provider, noaa_buckets, serving
from webapp.feeds import polling
from webapp.feeds.models import FeedState
from webapp.feeds.registry import enabled_feeds
from webapp.ingest import tasks

# After any real date, so that what the mock bucket stamps is never in this clock's future.
NOW = datetime(2030, 1, 15, 10, 8, tzinfo=UTC)


class Clock:
    def __init__(self):
        self.now = NOW

    def advance(self, **span):
        self.now += timedelta(**span)


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(timezone, "now", lambda: clock.now)
    return clock


@pytest.fixture
def noaa(settings):
    with noaa_buckets() as buckets:
        settings.LIVE, settings.NOAA_URL = True, buckets.url
        yield buckets


@pytest.fixture
def reports_service(settings):
    with serving(Provider()) as provider:
        settings.LIVE, settings.AWC_URL, settings.IEM_URL = True, provider.url, provider.url
        yield provider


@pytest.fixture
def no_workers(monkeypatch):
    """Jobs stay in the job table."""
    monkeypatch.setattr(tasks.process_scene, "apply_async", lambda *args, **kwargs: None)


def poll(name):
    polling.due_feeds()
    polling.poll_if_due(enabled_feeds()[name])
    return FeedState.objects.get(name=name)
