"""The state of the database, the workers, the feeds and the map. Ages are in seconds."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import Error as DatabaseError
from django.utils import timezone

from webapp import store
from webapp.database_check import LOST_CATALOGUE, TableWatch, has_lost_catalogue
from webapp.feeds.models import FeedState
from webapp.feeds.registry import enabled_feeds
from webapp.operations import scene_check
from webapp.operations.models import Damage, Heartbeat
from webapp.scenes import catalogue
from webapp.scenes.models import Job

logger = logging.getLogger(__name__)

WORKER_SILENT_AFTER = timedelta(seconds=90)
SET_ASIDE_NEWS_FOR = timedelta(hours=1)
NO_IMAGE_OF_REGION = "Images are arriving, but none reaches the region. See RIMECAST_SECTORS."

_tables = TableWatch()


@dataclass(frozen=True)
class FeedHealth:
    age_seconds: int | None
    polled_seconds_ago: int | None
    stale: bool
    failures_in_a_row: int
    failures: int
    notice: str | None


@dataclass(frozen=True)
class JobCounts:
    waiting: int
    running: int
    retrying: int
    set_aside: int
    set_aside_last_hour: int
    outside_region_last_hour: int


def report(is_strict: bool = False) -> dict[str, Any]:
    """``status`` is the first that holds of down, stale, degraded and ok.

    Only a strict report waits for the store, or for the whole database to be read.
    """
    now = timezone.now()
    try:
        workers, feeds, latest = workers_alive(now), feed_health(now), catalogue.resolve("latest")
        jobs, damage = job_counts(now), _damage(is_strict)
    except DatabaseError as error:
        logger.error("The database does not answer, or a table that the map needs is damaged: %s", error)
        return {"status": "down", "database": False, "stale": True}
    notices = [feed.notice for feed in feeds.values() if feed.notice]
    if jobs.outside_region_last_hour and latest.time is None:
        notices.append(NO_IMAGE_OF_REGION)
    stale = bool(
        any(feed.stale and not feed.notice for feed in feeds.values()) or (feeds and latest.is_stale)
    )
    # While one satellite's scenes all fail, its feed and the rest of the map look fresh.
    failing = jobs.retrying or jobs.set_aside_last_hour or any(f.failures_in_a_row for f in feeds.values())
    degraded = failing or notices or any(damage.values()) or not all(workers.values())
    return {
        "status": "stale" if stale else "degraded" if degraded else "ok",
        "database": True,
        "live": settings.LIVE,
        "stale": stale or latest.is_stale,
        "map": {"age_seconds": age_s(latest.time, now), "stale": latest.is_stale, "sample": latest.is_sample},
        "notices": notices,
        "workers": workers,
        "jobs": vars(jobs),
        "damage": damage,
        "feeds": {name: vars(feed) for name, feed in feeds.items()},
    }


def _damage(is_strict: bool) -> dict[str, Any]:
    damage: dict[str, Any] = {"tables": _tables.damaged(is_strict), "scenes": {}, "cubes": {}, "store": None}
    if Damage._meta.db_table in damage["tables"]:
        return damage
    damage["scenes"] = scene_check.noted_damage()
    # A load balancer must not drop every server because the bucket is slow.
    if is_strict or store.is_local():
        try:
            damage["scenes"] = scene_check.present_damage()
            damage["cubes"] = scene_check.present_cube_damage() if is_strict else {}
            damage["store"] = LOST_CATALOGUE if has_lost_catalogue() else None
        except OSError as error:
            logger.error("The store cannot be read: %s", error)
            damage["store"] = "The store cannot be read."
    return damage


def job_counts(now: datetime) -> JobCounts:
    waiting, running, failed = (
        Job.objects.filter(state=state) for state in (Job.State.WAITING, Job.State.RUNNING, Job.State.FAILED)
    )
    return JobCounts(
        waiting=waiting.count(),
        running=running.count(),
        retrying=waiting.exclude(error="").count(),
        set_aside=failed.count(),
        set_aside_last_hour=failed.filter(finished_at__gte=now - SET_ASIDE_NEWS_FOR).count(),
        outside_region_last_hour=Job.objects.filter(
            state=Job.State.SKIPPED, finished_at__gte=now - SET_ASIDE_NEWS_FOR
        ).count(),
    )


def workers_alive(now: datetime) -> dict[str, bool]:
    since = now - WORKER_SILENT_AFTER
    answered = set(Heartbeat.objects.filter(time__gte=since).values_list("queue", flat=True))
    # A worker with a backlog of scenes misses the roll call, but its leases show that it is there.
    at_work = Job.objects.filter(state=Job.State.RUNNING, due_at__gte=now)
    return {"chores": "chores" in answered, "scenes": "scenes" in answered or at_work.exists()}


def feed_health(now: datetime) -> dict[str, FeedHealth]:
    states = FeedState.objects.in_bulk()
    health = {}
    for name, feed in enabled_feeds().items():
        state = states.get(name) or FeedState()
        newest = state.newest_data_at
        stale = feed.stale_after is not None and (newest is None or now - newest > feed.stale_after)
        health[name] = FeedHealth(
            age_seconds=age_s(newest, now),
            polled_seconds_ago=age_s(state.finished_at, now),
            stale=stale,
            failures_in_a_row=state.failures_in_a_row,
            failures=state.failures,
            notice=feed.fallback if feed.fallback and (stale or state.failures_in_a_row) else None,
        )
    return health


def age_s(time: datetime | None, now: datetime) -> int | None:
    return None if time is None else round((now - time).total_seconds())
