"""Fetch NOAA's weather models: the present hours, which images wait for, and apart from them the forecast."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone

from processing.errors import InputError
from webapp.feeds import periods
from webapp.feeds.errors import UnavailableError
from webapp.feeds.model_files import ModelFile
from webapp.feeds.models import Receipt, in_region
from webapp.feeds.periods import HOUR

logger = logging.getLogger(__name__)

CYCLES_TRIED = 4
# So that the valid time after a scan is at hand before the scan is.
LEAD = timedelta(minutes=15)


@dataclass(frozen=True)
class Schedule:
    cycle_period: timedelta
    first_file_after: timedelta
    # The spacing of the valid times that we keep.
    valid_period: timedelta
    # Every cycle runs at least this far.
    longest_lead: timedelta


SCHEDULES = {
    "rap": Schedule(HOUR, timedelta(minutes=50), HOUR, 21 * HOUR),
    "hrrr": Schedule(HOUR, timedelta(minutes=45), HOUR, 18 * HOUR),
    "gfs": Schedule(6 * HOUR, timedelta(minutes=200), 3 * HOUR, 120 * HOUR),
}


def poll(model: str) -> datetime | None:
    """Keep the valid times around the present, and give the cycle of the newest that came now."""
    now = timezone.now()
    times = valid_times(model, now - timedelta(minutes=settings.CATCH_UP_MINUTES), now + LEAD)
    cycles, refusals = [], []
    for time in sorted(times, key=lambda time: abs(time - now)):
        try:
            cycles.append(fetch(model, time, is_live=True))
        except InputError as error:
            refusals.append(error)
    if refusals and not any(cycles):
        raise refusals[0]
    return max(filter(None, cycles), default=None)


def valid_times(model: str, start: datetime, end: datetime) -> list[datetime]:
    """The valid times that enclose a span."""
    period = SCHEDULES[model].valid_period
    return periods.starts(start, end + period, period)


def is_kept(model: str, valid_time: datetime) -> bool:
    return Receipt.objects.filter(source=model, key=in_region(valid_time.isoformat())).exists()


def fetch(model: str, valid_time: datetime, *, is_live: bool = False) -> datetime | None:
    """Store the shortest forecast for a time, and give its cycle. None if it is kept, or does not exist."""
    refusals = []
    for cycle in _cycles(model, valid_time, SCHEDULES[model].cycle_period):
        file = ModelFile(model, cycle, valid_time)
        if file.is_kept(for_scenes=True):
            return None
        try:
            file.keep(for_scenes=True, is_live=is_live)
        except FileNotFoundError:
            continue
        except InputError as error:
            # One broken file must not keep us from the cycle before it.
            logger.warning("%s", error)
            refusals.append(error)
            continue
        Receipt.objects.get_or_create(source=model, key=in_region(valid_time.isoformat()))
        return cycle
    if refusals and not is_kept(model, valid_time):
        raise refusals[0]
    return None


def poll_forecast(model: str) -> datetime | None:
    """Keep the newest whole cycle from now to the hours ahead that are set, and give that cycle."""
    now, schedule = timezone.now(), SCHEDULES[model]
    times = valid_times(model, now, now + timedelta(hours=settings.FORECAST_HOURS))
    period = max(schedule.cycle_period, timedelta(hours=settings.FORECAST_EVERY_HOURS))
    cycles = [
        [ModelFile(model, cycle, time) for time in times if cycle <= time <= cycle + schedule.longest_lead]
        for cycle in _cycles(model, now, period)
    ]
    faults: dict[ModelFile, Exception] = {}
    for files in filter(None, cycles):
        wanted = [file for file in files if not file.is_kept()]
        # NOAA writes a cycle in order, so one request for its last step usually tells.
        is_whole = all(_works(file, faults, keep=False) for file in reversed(wanted))
        if is_whole and all(_works(file, faults, keep=True) for file in wanted):
            return files[0].cycle
    # Parts of cycles are better than no forecast.
    for time in times:
        offers = (
            file for files in cycles for file in files if file.valid_time == time and file not in faults
        )
        any(file.is_kept() or _works(file, faults, keep=True) for file in offers)
    file, fault = next(iter(faults.items()))
    cause = f"{file.address} is not there" if isinstance(fault, FileNotFoundError) else str(fault)
    raise UnavailableError(f"none of the last {CYCLES_TRIED} cycles is whole: {cause}")


def _cycles(model: str, until: datetime, period: timedelta) -> list[datetime]:
    """The latest that may have begun to appear, newest first."""
    newest = periods.floor(min(until, timezone.now() - SCHEDULES[model].first_file_after), period)
    return [newest - age * period for age in range(CYCLES_TRIED)]


def _works(file: ModelFile, faults: dict[ModelFile, Exception], *, keep: bool) -> bool:
    """An outage is not the file's fault, and is raised."""
    try:
        if file.ranges and keep:
            file.keep(for_scenes=False, is_live=True)
    except (FileNotFoundError, InputError) as error:
        if isinstance(error, InputError):
            logger.warning("%s", error)
        faults[file] = error
    return file not in faults
