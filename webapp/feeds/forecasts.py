"""Fetch the few fields that the retrieval needs from NOAA's weather models."""

import logging
import tempfile
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from processing.errors import InputError
from webapp.ancillary import intake
from webapp.feeds import buckets, grib_index, periods
from webapp.feeds.models import Receipt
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


SCHEDULES = {
    "rap": Schedule(HOUR, timedelta(minutes=50), HOUR),
    "hrrr": Schedule(HOUR, timedelta(minutes=45), HOUR),
    "gfs": Schedule(6 * HOUR, timedelta(minutes=200), 3 * HOUR),
}


def poll(model: str) -> datetime | None:
    """Keep the valid times around the present, and give the cycle of the newest that came now."""
    now = timezone.now()
    times = valid_times(model, now - timedelta(minutes=settings.CATCH_UP_MINUTES), now + LEAD)
    cycles = [fetch(model, time) for time in sorted(times, key=lambda time: abs(time - now))]
    return max(filter(None, cycles), default=None)


def valid_times(model: str, start: datetime, end: datetime) -> list[datetime]:
    """The valid times that enclose a span."""
    period = SCHEDULES[model].valid_period
    return periods.starts(start, end + period, period)


def is_kept(model: str, valid_time: datetime) -> bool:
    return Receipt.objects.filter(source=model, key=valid_time.isoformat()).exists()


def fetch(model: str, valid_time: datetime) -> datetime | None:
    """Store the shortest forecast for a time, and give its cycle. None if it is kept, or does not exist."""
    if is_kept(model, valid_time):
        return None
    schedule = SCHEDULES[model]
    newest = periods.floor(min(valid_time, timezone.now() - schedule.first_file_after), schedule.cycle_period)
    for cycle in (newest - age * schedule.cycle_period for age in range(CYCLES_TRIED)):
        step_h = (valid_time - cycle) // HOUR
        address = buckets.in_force(settings.MODEL_KEYS[model], cycle).format(cycle=cycle, step=step_h)
        try:
            _store(address, step_h)
        except FileNotFoundError:
            continue
        except InputError as error:
            # One broken file must not keep us from the cycle before it.
            logger.warning("%s", error)
            continue
        Receipt.objects.get_or_create(source=model, key=valid_time.isoformat())
        return cycle
    return None


def _store(address: str, step_h: int) -> None:
    ranges = grib_index.wanted_ranges(buckets.read(f"{address}.idx").decode(errors="replace"), step_h)
    if not ranges:
        raise InputError(f"{address}.idx: it lists none of the fields that the retrieval needs")
    with tempfile.TemporaryDirectory(prefix="rimecast-") as folder:
        path = Path(folder) / address.rpartition("/")[2]
        with path.open("wb") as file:
            file.writelines(buckets.read(address, start, stop) for start, stop in ranges)
        logger.info("%s", intake.ingest(path, None).replace(str(path), address))
