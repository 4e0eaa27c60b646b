"""The feeds that the settings switch on."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial

from django.conf import settings

# The Aviation Weather Center allows one request a minute for each file.
REPORTS_PERIOD = timedelta(minutes=2)
METARS_PERIOD = timedelta(minutes=5)
OBSERVATIONS_STALE_AFTER = timedelta(minutes=60)
NASR_PERIOD = timedelta(hours=1)
ADVISORY_PERIODS = {"gairmet": timedelta(minutes=5), "sigmet": timedelta(minutes=2)}
ADVISORIES_STALE_AFTER = timedelta(minutes=20)
GUIDANCE_POLLS_EVERY = 4  # imagery polls
# By then an analysis has faded from the outlook, and a forecast's next cycle is about two hours overdue.
CIP_STALE_AFTER = timedelta(hours=2)
IFI_OVERDUE_AFTER = timedelta(hours=3)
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
    # Of the feeds in one group, one is polled at a time, so that long downloads leave workers for the rest.
    group: str = ""
    # What the map does while this feed is down. Without one, a stale feed makes the whole server stale.
    fallback: str = ""
    # A small request, made between polls, for whether the next should be made at once.
    has_news: Callable[[], bool] | None = None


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
            Feed(
                f"goes-{satellite}",
                _call("goes", satellite),
                period,
                stale_after,
                waits_for=models,
                has_news=partial(_is_arriving, satellite),
            )
            for satellite in settings.SATELLITES
        ]
        if settings.FORECAST_HOURS:
            feeds += [_forecast_feed(model, MODEL_POLLS_EVERY * period) for model in models]
    if settings.LIVE and settings.AWC_URL:
        feeds += [
            Feed("pireps", _call("pireps"), REPORTS_PERIOD, OBSERVATIONS_STALE_AFTER),
            Feed("metars", _call("metars"), METARS_PERIOD, OBSERVATIONS_STALE_AFTER),
        ]
    if settings.LIVE and settings.FAA_URL:
        # Old tables do not make the weather stale. Each briefing gives their age.
        feeds.append(Feed("nasr", _call("nasr"), NASR_PERIOD, None))
    if settings.LIVE and settings.AWC_URL:
        feeds += _advisory_feeds()
    if settings.LIVE and settings.NOMADS_URL:
        feeds += _guidance_feeds(GUIDANCE_POLLS_EVERY * period)
    if settings.WATCH_FOLDER:
        feeds.append(Feed("folder", _call("folder"), period, None))
    return {feed.name: feed for feed in feeds}


def _forecast_feed(model: str, period: timedelta) -> Feed:
    return Feed(
        f"{model}-forecast",
        _call("model-forecast", model),
        period,
        MODEL_STALE_AFTER[model] + timedelta(hours=settings.FORECAST_EVERY_HOURS),
        waits_for=(model,),
        group="model-forecasts",
        fallback=f"The {model.upper()} forecast is late or cannot be read. Older cycles serve for now.",
    )


def _advisory_feeds() -> Iterator[Feed]:
    for product, period in ADVISORY_PERIODS.items():
        name = "G-AIRMETs" if product == "gairmet" else "SIGMETs"
        fallback = f"{name} are not arriving, so some that are in force may not be shown."
        yield Feed(
            f"{product}s", _call("advisories", product), period, ADVISORIES_STALE_AFTER, fallback=fallback
        )


def _guidance_feeds(period: timedelta) -> Iterator[Feed]:
    has_model = settings.NOAA_URL and settings.WEATHER_MODELS
    successor = "the weather model takes over" if has_model else "no weather model is set to take over"
    for product, title, stale_after in (
        ("cip", "analysis", CIP_STALE_AFTER),
        ("ifi", "forecast", IFI_OVERDUE_AFTER + timedelta(hours=settings.FORECAST_EVERY_HOURS)),
    ):
        if product in settings.GUIDANCE:
            fallback = (
                f"NOAA's icing {title} ({product.upper()}) is late or cannot be read. "
                f"Where NOAA's guidance runs out, {successor}."
            )
            yield Feed(
                product, _call("guidance", product), period, stale_after, group="nomads", fallback=fallback
            )


def _is_arriving(satellite: str) -> bool:
    from webapp.feeds.goes import is_arriving

    return is_arriving(satellite)


def _call(kind: str, *arguments: str) -> Callable[[], datetime | None]:
    def poll() -> datetime | None:
        # The web server lists the feeds, and must not load their readers.
        from webapp.feeds.pollers import POLLERS

        return POLLERS[kind](*arguments)

    return poll
