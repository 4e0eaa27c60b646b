"""The feeds that the settings switch on."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings

# The Aviation Weather Center allows one request a minute for each file.
REPORTS_PERIOD = timedelta(minutes=2)
METARS_PERIOD = timedelta(minutes=5)
OBSERVATIONS_STALE_AFTER = timedelta(minutes=60)
NASR_PERIOD = timedelta(hours=1)
MODEL_POLLS_EVERY = 10  # imagery polls
# The age of a cycle when the next is overdue by about two hours.
MODEL_STALE_AFTER = {"rap": timedelta(hours=5), "hrrr": timedelta(hours=5), "gfs": timedelta(hours=15)}


@dataclass(frozen=True)
class Feed:
    name: str
    # Takes in what is new, and gives the time of the newest data, if it saw any.
    poll: Callable[[], datetime | None]
    period: timedelta
    # None where no data is promised.
    stale_after: timedelta | None
    waits_for: tuple[str, ...] = ()


def enabled_feeds() -> dict[str, Feed]:
    period = timedelta(seconds=settings.POLL_SECONDS)
    feeds = []
    if settings.LIVE and settings.NOAA_URL:
        models = tuple(settings.WEATHER_MODELS)
        stale_after = timedelta(minutes=settings.STALE_AFTER_MINUTES)
        feeds += [
            Feed(model, _call("model", model), MODEL_POLLS_EVERY * period, MODEL_STALE_AFTER[model])
            for model in models
        ]
        feeds += [
            Feed(f"goes-{satellite}", _call("goes", satellite), period, stale_after, waits_for=models)
            for satellite in settings.SATELLITES
        ]
    if settings.LIVE and settings.AWC_URL:
        feeds += [
            Feed("pireps", _call("pireps"), REPORTS_PERIOD, OBSERVATIONS_STALE_AFTER),
            Feed("metars", _call("metars"), METARS_PERIOD, OBSERVATIONS_STALE_AFTER),
        ]
    if settings.LIVE and settings.FAA_URL:
        # Old tables do not make the weather stale. Each briefing gives their age.
        feeds.append(Feed("nasr", _call("nasr"), NASR_PERIOD, None))
    if settings.WATCH_FOLDER:
        feeds.append(Feed("folder", _call("folder"), period, None))
    return {feed.name: feed for feed in feeds}


def _call(kind: str, *arguments: str) -> Callable[[], datetime | None]:
    def poll() -> datetime | None:
        # The web server lists the feeds, and must not load their readers.
        from webapp.feeds.pollers import POLLERS

        return POLLERS[kind](*arguments)

    return poll
