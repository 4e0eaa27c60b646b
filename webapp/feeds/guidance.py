"""NOAA's icing analyses (CIP) and forecasts (IFI), from NOMADS."""

import logging
import tempfile
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.db.models import Max
from django.utils import timezone

from processing.core.region import OutsideRegionError, box_text_of
from processing.errors import InputError
from processing.nwp.guidance import GuidanceStep, read_guidance
from processing.raster.guidance_cubes import encode_guidance
from webapp.feeds import nomads, periods
from webapp.feeds.errors import UnavailableError
from webapp.feeds.periods import HOUR
from webapp.feeds.priority import at_low_priority
from webapp.guidance import storing
from webapp.guidance.models import GuidanceCube

logger = logging.getLogger(__name__)

LAST_STEP = 18 * HOUR
# How much older than the last that is due a cycle may be.
OLDEST_CYCLE = 6 * HOUR
# A poll starts no download after this, so that a new analysis need not wait for a whole forecast.
LONGEST_POLL = timedelta(seconds=100)
# A file with fewer levels than one so recent is taken to be half written.
LEVELS_EXPECTED_FOR = 3 * HOUR
# After a file whose grid misses the region.
OUTSIDE_PAUSE_S = 6 * 3600


class _OutOfTimeError(Exception):
    pass


class _Poll:
    def __init__(self, product: str) -> None:
        self.product, self.now = product, timezone.now()
        self.cubes = GuidanceCube.objects.filter(
            product=product, is_live=True, region=box_text_of(settings.REGION)
        )
        self.stored = 0
        self.refusals: list[InputError] = []

    def newest_cycles(self, since: datetime) -> dict[datetime, datetime]:
        """By valid time."""
        return dict(self.cubes.filter(valid_time__gte=since).values_list("valid_time").annotate(Max("cycle")))

    def fetch(self, cycle: datetime, valid_time: datetime) -> bool:
        """False if the file is not there, or not whole. The next poll then tries again."""
        if timezone.now() - self.now > LONGEST_POLL:
            raise _OutOfTimeError
        address = settings.GUIDANCE_PATHS[self.product].format(cycle=cycle, step=(valid_time - cycle) // HOUR)
        with tempfile.TemporaryDirectory(prefix="rimecast-") as folder:
            path = Path(folder) / "guidance.grib2"
            if not _download(address, path):
                return False
            try:
                step = self._expected_step(path, cycle, valid_time).cut_to(settings.REGION)
                storing.keep(step, at_low_priority(lambda: encode_guidance(step)), is_live=True)
            except OutsideRegionError as error:
                # Every other step would be downloaded only to find the same.
                raise UnavailableError(
                    f"{address}: {error}; set RIMECAST_GUIDANCE=none", OUTSIDE_PAUSE_S
                ) from None
            except InputError as error:
                self.refusals.append(InputError(str(error).replace(str(path), address)))
                logger.warning("%s", self.refusals[-1])
                return False
        logger.info("%s: kept", address)
        self.stored += 1
        return True

    def _expected_step(self, path: Path, cycle: datetime, valid_time: datetime) -> GuidanceStep:
        steps = [step for step in read_guidance(path) if (step.cycle, step.valid_time) == (cycle, valid_time)]
        if not steps:
            raise InputError(f"{path}: it is not of the cycle and step in its name")
        recent = self.cubes.filter(stored_at__gte=self.now - LEVELS_EXPECTED_FOR)
        usual = recent.aggregate(most=Max("level_count", default=0))["most"]
        if len(steps[0].levels_ft) < usual:
            raise InputError(f"{path}: it has {len(steps[0].levels_ft)} of the usual {usual} levels")
        return steps[0]


def poll(product: str) -> datetime | None:
    """Gives the newest cycle that is kept. A refused file is a failure once nothing else is left to fetch."""
    run = _Poll(product)
    is_finished = False
    with suppress(_OutOfTimeError, nomads.RequestsSpentError):
        _FETCHERS[product](run)
        is_finished = True
    if run.refusals and not run.stored:
        raise run.refusals[0]
    newest: datetime | None = run.cubes.aggregate(newest=Max("cycle"))["newest"]
    if is_finished and (newest is None or newest < _cycles(run.now)[-1]):
        raise UnavailableError(f"NOMADS has no recent {product.upper()} file; has it renamed them?")
    return newest


def _fetch_analyses(run: _Poll) -> None:
    hours = periods.starts(run.now - timedelta(minutes=settings.CATCH_UP_MINUTES) - HOUR, run.now, HOUR)
    kept = run.newest_cycles(hours[0])
    for hour in reversed(hours):
        if hour not in kept:
            run.fetch(hour, hour)


def _fetch_forecasts(run: _Poll) -> None:
    """The newest whole cycle, and from older ones only the hours that it leaves empty."""
    hours = periods.starts(run.now, run.now + (settings.FORECAST_HOURS + 1) * HOUR, HOUR)
    for cycle in _cycles(run.now):
        kept = run.newest_cycles(hours[0])
        own = [hour for hour in hours if cycle < hour <= cycle + LAST_STEP]
        wanted = [hour for hour in own if hour not in kept or kept[hour] < cycle]
        # Steps are written in order, so the last shows whether a cycle is whole.
        if (
            wanted
            and cycle not in kept.values()
            and wanted[-1] == own[-1]
            and not run.fetch(cycle, wanted.pop())
        ):
            continue
        for hour in wanted:
            run.fetch(cycle, hour)


def _cycles(now: datetime) -> list[datetime]:
    """Those that are fetched, newest first."""
    period = settings.FORECAST_EVERY_HOURS * HOUR
    return periods.starts(periods.floor(now, period) - OLDEST_CYCLE, now, period)[::-1]


def _download(address: str, path: Path) -> bool:
    content = nomads.download(address)
    if content is not None:
        path.write_bytes(content)
    return content is not None


_FETCHERS: dict[str, Callable[[_Poll], None]] = {"cip": _fetch_analyses, "ifi": _fetch_forecasts}
