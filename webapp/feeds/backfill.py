"""Fetch and process a past period, an hour at a time. What an earlier run finished is not done again."""

import logging
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from typing import TypeVar

from django.conf import settings
from django.template.defaultfilters import pluralize
from django.utils import timezone

from processing.errors import InputError
from webapp.ancillary import model_store
from webapp.feeds import forecasts, goes, observations, periods
from webapp.feeds.errors import UnavailableError
from webapp.ingest import jobs
from webapp.ingest.production import run_job
from webapp.scenes.models import Job, Scene

logger = logging.getLogger(__name__)

Result = TypeVar("Result")

RETRY_PAUSES_S = (5, 20, 60)
ARCHIVE_SPAN = timedelta(days=1)
ARCHIVE_PAUSE_S = 1
JOB_WATCH_S = 1
OWED = (Job.State.WAITING, Job.State.RUNNING)


@dataclass
class Backfill:
    start: datetime
    end: datetime
    # Only each sector's first scan in every such period is taken.
    every: timedelta | None = None
    queue: bool = False
    scenes: int = field(default=0, init=False)
    scenes_without_model: int = field(default=0, init=False)
    failures: int = field(default=0, init=False)
    _slots_taken: set[tuple[str, str, datetime]] = field(default_factory=set, init=False)

    def run(self) -> Iterator[str]:
        """Do the work, oldest first as the cloud mask's history wants, telling how it goes."""
        yield from self._reports()
        hours = periods.starts(self.start, self.end, periods.HOUR)
        for number, hour in enumerate(hours, 1):
            first, last = max(hour, self.start), min(hour + periods.HOUR - timedelta(seconds=1), self.end)
            for line in self._hour(first, last):
                yield f"[hour {number} of {len(hours)}] {line}"

    def _reports(self) -> Iterator[str]:
        if not settings.IEM_URL:
            return
        margin = timedelta(minutes=settings.MATCH_MINUTES)
        for day in periods.starts(self.start - margin, self.end + margin, ARCHIVE_SPAN):
            try:
                count = _patiently(partial(observations.fetch_archived_reports, day, day + ARCHIVE_SPAN))
            except (UnavailableError, InputError) as error:
                self.failures += 1
                yield f"Pilot reports of {day:%Y-%m-%d} failed: {error}"
                return
            if count is not None:
                yield f"{count} pilot report{pluralize(count)} of {day:%Y-%m-%d}"
                time.sleep(ARCHIVE_PAUSE_S)

    def _hour(self, first: datetime, last: datetime) -> Iterator[str]:
        found = [_patiently(partial(goes.find_scans, name, first, last)) for name in settings.SATELLITES]
        ready = [scan for scans in found for scan in scans if scan.is_ready(timezone.now())]
        scans = [scan for scan in sorted(ready, key=lambda scan: scan.time) if self._takes(scan)]
        if not scans:
            yield f"no scans to take from {first:%Y-%m-%d %H:%M}Z"
            return
        yield from self._models(scans[0].time, scans[-1].time)
        for scan in scans:
            yield f"{scan.key}: {self._process(scan)}"

    def _takes(self, scan: goes.Scan) -> bool:
        slot = scan.platform, scan.sector, periods.floor(scan.time, self.every) if self.every else scan.time
        is_free = slot not in self._slots_taken
        self._slots_taken.add(slot)
        return is_free

    def _process(self, scan: goes.Scan) -> str:
        job = Job.objects.filter(key=scan.key).first()
        if job and job.state == Job.State.DONE and Scene.objects.filter(pk=job.scene_id).exists():
            outcome = "done before"
        else:
            # A job that has ended with no scene was set aside, or its scene has been pruned since.
            scan.submit(queue=self.queue, again=job is not None and job.state not in OWED)
            outcome = "queued" if self.queue else "published"
            if not self.queue and (job := _finish(scan.key)).state != Job.State.DONE:
                self.failures += 1
                return f"failed: {job.error}"
        self.scenes += 1
        if not model_store.has_any_near(scan.time):
            self.scenes_without_model += 1
            outcome += ", with no weather model"
        return outcome

    def _models(self, first: datetime, last: datetime) -> Iterator[str]:
        for model in settings.WEATHER_MODELS:
            for valid_time in forecasts.valid_times(model, first, last):
                if forecasts.is_kept(model, valid_time):
                    continue
                try:
                    cycle = _patiently(partial(forecasts.fetch, model, valid_time))
                    outcome = "stored" if cycle else "not in the archive"
                except InputError as error:
                    outcome = f"not usable: {error}"
                yield f"{model.upper()} for {valid_time:%Y-%m-%d %H}Z: {outcome}"


def _finish(key: str) -> Job:
    """Do a job here, or wait for the worker that holds it, until it ends or a service keeps failing."""
    max_delays = Job.objects.get(key=key).delays + len(RETRY_PAUSES_S)
    run_job(key)
    job = Job.objects.get(key=key)
    while job.state in OWED and job.delays <= max_delays:
        if job.due_at > timezone.now():
            time.sleep(JOB_WATCH_S)
        else:
            # A run that was killed has left its claim, and no worker need be there to free it.
            jobs.recover_lost()
            run_job(key)
        job.refresh_from_db()
    return job


def _patiently(request: Callable[[], Result]) -> Result:
    for pause_s in RETRY_PAUSES_S:
        try:
            return request()
        except UnavailableError as error:
            wait_s = max(pause_s, error.retry_after_s)
            logger.warning("%s; next try in %d s", error, wait_s)
            time.sleep(wait_s)
    return request()
