"""Run each feed at its own pace, backing off when it fails."""

import logging
from datetime import datetime, timedelta

from django.db.models import Exists, F, Q, QuerySet
from django.utils import timezone

from processing.errors import InputError
from webapp import leases
from webapp.feeds.errors import UnavailableError
from webapp.feeds.models import FeedState, storable
from webapp.feeds.registry import Feed, enabled_feeds

logger = logging.getLogger(__name__)

MAX_DOUBLINGS = 3
# After a gap, scans wait this long for model data, without which their heights are worse.
GAP = timedelta(hours=1)
LONGEST_WAIT = timedelta(minutes=2)
# Under a tenth, so that by default every tick of the scheduler has a look.
LOOK_SHARE_OF_PERIOD = 0.07
SHORTEST_PERIOD_WITH_LOOKS = timedelta(seconds=5)
# Some of the scheduler's ticks, in which another feed of the group can take its turn.
GROUP_PAUSE = timedelta(seconds=10)


def due_feeds() -> list[str]:
    now = timezone.now()
    feeds = enabled_feeds()
    states = {name: FeedState.objects.get_or_create(name=name, defaults={"due_at": now})[0] for name in feeds}
    return [
        name
        for name, feed in feeds.items()
        if states[name].due_at <= now
        and not any(_is_catching_up(states[other], now) for other in feed.waits_for)
    ]


def poll_if_due(feed: Feed) -> None:
    """Of several workers that are told to poll, one does, and no other joins it however long it takes."""
    now = timezone.now()
    row, next_poll = FeedState.objects.filter(name=feed.name), now + feed.period

    def held_until() -> datetime:
        return max(next_poll, leases.lease_end())

    if not row.filter(~Exists(_polling_in_group(feed, now)), due_at__lte=now).update(
        due_at=held_until(), started_at=now
    ):
        return
    try:
        with leases.renewing(feed.name, lambda: row.update(due_at=held_until())):
            newest = feed.poll()
    except Exception as error:
        _back_off(feed, error)
        return
    if feed.group:
        next_poll = max(next_poll, timezone.now() + GROUP_PAUSE)
    row.update(due_at=next_poll, finished_at=timezone.now(), failures_in_a_row=0, error="")
    if newest:
        row.filter(Q(newest_data_at=None) | Q(newest_data_at__lt=newest)).update(newest_data_at=newest)


def looks_for_news(feed: Feed) -> bool:
    return feed.has_news is not None and feed.period > SHORTEST_PERIOD_WITH_LOOKS


def poll_if_news(feed: Feed) -> None:
    """Bring a poll forward if something has come. A feed that fails or is being polled keeps its pace."""
    now = timezone.now()
    resting = FeedState.objects.filter(
        name=feed.name, failures_in_a_row=0, finished_at__gte=F("started_at"), due_at__gt=now
    )

    def look() -> None:
        if feed.has_news and feed.has_news():
            resting.update(due_at=now)

    if resting.exists():
        # As a feed of its own, it holds one worker at most, and backs off.
        looking = Feed(f"{feed.name}-news", look, feed.period * LOOK_SHARE_OF_PERIOD, None)
        FeedState.objects.get_or_create(name=looking.name, defaults={"due_at": now})
        poll_if_due(looking)
        poll_if_due(feed)


def _polling_in_group(feed: Feed, now: datetime) -> QuerySet[FeedState]:
    """A killed worker's poll ceases to count when its lease runs out."""
    names = [name for name, other in enabled_feeds().items() if feed.group and other.group == feed.group]
    held = FeedState.objects.filter(name__in=names, due_at__gt=now, started_at__isnull=False)
    return held.filter(Q(finished_at=None) | Q(finished_at__lt=F("started_at")))


def _is_catching_up(state: FeedState, now: datetime) -> bool:
    if state.finished_at and now - state.finished_at < GAP:
        return False
    if state.started_at is None or now - state.started_at > GAP:
        return state.due_at <= now
    return now - state.started_at < LONGEST_WAIT


def _back_off(feed: Feed, error: Exception) -> None:
    row = FeedState.objects.filter(name=feed.name)
    pause = feed.period * 2 ** min(row.get().failures_in_a_row, MAX_DOUBLINGS)
    if isinstance(error, UnavailableError):
        pause = max(pause, timedelta(seconds=error.retry_after_s))
    is_foreseen = isinstance(error, UnavailableError | InputError | OSError)
    logger.warning(
        "%s: %s; next try in %d s", feed.name, error, pause.total_seconds(), exc_info=not is_foreseen
    )
    now = timezone.now()
    row.update(
        due_at=now + pause,
        finished_at=now,
        failures_in_a_row=F("failures_in_a_row") + 1,
        failures=F("failures") + 1,
        error=storable(str(error) or type(error).__name__),
    )
