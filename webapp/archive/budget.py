"""Holding the store to its age and its disk budget."""

import logging
import math
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import cache

from django.conf import settings

from webapp import store
from webapp.archive import images, scoring, weather
from webapp.archive.rounds import ThinningRound
from webapp.scenes import catalogue, retention, thinning

logger = logging.getLogger(__name__)

# Of the budget, what replaced forecasts may keep when it is short. Hourly cycles would take 14 GB.
SUPERSEDED_SHARE = 0.5
# Less than the time between rounds.
MAX_THINNING_S = 420


def enforce(now: datetime) -> None:
    score = cache(scoring.score_some)
    budget_bytes = settings.DISK_BUDGET_GB * retention.BYTES_PER_GB
    if settings.THIN_AFTER_HOURS is None:
        retention.prune(now, score)
        _fit_outlook_files(now, budget_bytes, score)
    else:
        retention.prune_by_age(now, score)
        _thin_and_fit(now, now - timedelta(hours=settings.THIN_AFTER_HOURS), budget_bytes, score)
    thinning.finish()


def used_bytes() -> int:
    return retention.used_bytes() + retention.analysis_bytes() + weather.total_bytes(weather.stored_files())


def _fit_outlook_files(now: datetime, budget_bytes: float, score: Callable[[], None]) -> None:
    """What 0.1.0 did not store has a budget of its own, so that it pushes out nothing that 0.1.0 kept."""
    cubes = [file for file in weather.stored_files() if file.kind != "profiles"]
    excess_bytes = retention.analysis_bytes() + weather.total_bytes(cubes) - budget_bytes
    shed = _shed_superseded(cubes, excess_bytes, budget_bytes, score)
    excess_bytes -= weather.total_bytes(shed)
    for file in weather.past(cubes, now):
        if excess_bytes > 0 and file not in shed:
            score()
            weather.delete(file, may_fetch_again=True)
            excess_bytes -= file.size_bytes


def _thin_and_fit(now: datetime, cutoff: datetime, budget_bytes: float, score: Callable[[], None]) -> None:
    work = ThinningRound(now, score, max_s=MAX_THINNING_S)

    def thin(stored_before: datetime, ended_before: datetime, wanted_bytes: float) -> None:
        try:
            for line in work.run(stored_before, ended_before, wanted_bytes):
                logger.info("Thinning: %s", line)
        except store.StoreError as error:
            # It writes before it deletes, so on a full disk only the rest of the budget can make room.
            logger.error("Thinning failed: %s", error)

    thin(cutoff, now, math.inf)
    if (excess_bytes := used_bytes() - budget_bytes) <= 0:
        return
    excess_bytes -= retention.shed_inputs(excess_bytes, now)
    shed = _shed_superseded(weather.stored_files(), excess_bytes, budget_bytes, score)
    if (excess_bytes := excess_bytes - weather.total_bytes(shed)) <= 0:
        return
    # The newest images stay whole, for the map and for the motion of the next.
    thin(now, (catalogue.last_image_time() or now) - images.MOTION_REACH, excess_bytes)
    # Nothing goes for what a later round may yet free. A live server always has some of that.
    _delete_oldest(now, used_bytes() - budget_bytes - work.postponed_bytes, score)


def _shed_superseded(
    files: list[weather.WeatherFile], excess_bytes: float, budget_bytes: float, score: Callable[[], None]
) -> set[weather.WeatherFile]:
    """They are recent, so by age they would outlast every image."""
    replaced, shed = weather.superseded(files), set()
    excess_bytes = min(excess_bytes, weather.total_bytes(replaced) - SUPERSEDED_SHARE * budget_bytes)
    for file in replaced:
        if excess_bytes > 0:
            score()
            weather.delete(file)
            shed.add(file)
            excess_bytes -= file.size_bytes
    return shed


def _delete_oldest(now: datetime, excess_bytes: float, score: Callable[[], None]) -> None:
    def stored_at(one: retention.PrunableScene | weather.WeatherFile) -> datetime:
        return one.stored_at if isinstance(one, weather.WeatherFile) else one.published_at

    if excess_bytes <= 0:
        return
    stored: list[retention.PrunableScene | weather.WeatherFile] = [
        *retention.oldest_first(),
        *weather.past(weather.stored_files(), now),
    ]
    for one in sorted(stored, key=stored_at):
        if excess_bytes <= 0:
            return
        score()
        excess_bytes -= one.size_bytes
        if isinstance(one, weather.WeatherFile):
            weather.delete(one, may_fetch_again=True)
        else:
            logger.info("Pruned %s, as thinning is not enough for the disk budget", one.id)
            retention.remove(one.id, one.address, now)
            excess_bytes -= one.analysis_bytes
