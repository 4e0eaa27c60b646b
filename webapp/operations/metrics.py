"""Prometheus metrics. They are read from the database, so every web server gives the same."""

import math
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from django.db.models import Count, Sum
from django.utils import timezone
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from webapp.operations import health
from webapp.operations.scene_check import noted_damage
from webapp.scenes.models import Scene

RECENT = timedelta(hours=1)


class SystemCollector(Collector):
    def collect(self) -> Iterator[Metric]:
        now = timezone.now()
        yield from _jobs(now)
        yield from _scenes(now)
        yield from _feeds(now)
        yield _gauges("worker_up", "Whether a worker serves the queue", "queue", health.workers_alive(now))


def _jobs(now: datetime) -> Iterator[Metric]:
    jobs = health.job_counts(now)
    yield _gauge("queue_depth", "Scenes that wait for a worker", jobs.waiting)
    yield _gauge("jobs_running", "Scenes being processed", jobs.running)
    yield _gauge("jobs_retrying", "Waiting scenes whose last try failed", jobs.retrying)
    yield _gauge("jobs_failed", "Scenes set aside after failing", jobs.set_aside)


def _scenes(now: datetime) -> Iterator[Metric]:
    totals = Scene.objects.aggregate(count=Count("pk"), size=Sum("size_bytes", default=0))
    yield _gauge("scenes", "Scenes in the catalogue", totals["count"])
    yield _gauge("scene_bytes", "What the scenes take in the store", totals["size"])
    yield _gauge("scenes_damaged", "Scenes whose files the workers found damaged", len(noted_damage()))
    recent = Scene.objects.filter(time__gte=now - RECENT, is_sample=False, revision=1).order_by("time")
    delays_s = {
        platform: (published - scanned).total_seconds()
        for platform, scanned, published in recent.values_list("platform", "time", "published_at")
    }
    yield _gauges("scan_to_map_seconds", "From the start of the newest scan to the map", "platform", delays_s)


def _feeds(now: datetime) -> Iterator[Metric]:
    feeds = health.feed_health(now)
    ages_s = {
        name: math.inf if feed.age_seconds is None else feed.age_seconds for name, feed in feeds.items()
    }
    yield _gauges("feed_age_seconds", "The age of a feed's newest data", "feed", ages_s)
    yield _gauges(
        "feed_stale", "Whether that is too old", "feed", {name: feeds[name].stale for name in feeds}
    )
    failures = CounterMetricFamily("rimecast_feed_failures", "Polls that failed", labels=["feed"])
    for name, feed in feeds.items():
        failures.add_metric([name], feed.failures)
    yield failures


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"rimecast_{name}", meaning, value=value)


def _gauges(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(f"rimecast_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
