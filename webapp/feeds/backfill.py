"""Fetch and process a past period, an hour at a time. What an earlier run finished is not done again."""

import logging
import math
import random
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache, partial
from typing import TypeVar

from django.conf import settings
from django.template.defaultfilters import pluralize
from django.utils import timezone

from processing.core.region import Region
from processing.errors import InputError
from webapp.ancillary import model_store
from webapp.feeds import estimates, forecasts, goes, observations, periods
from webapp.feeds.errors import UnavailableError
from webapp.feeds.model_files import ModelFile
from webapp.feeds.wanted_images import WantedImages
from webapp.ingest import jobs
from webapp.ingest.production import run_job
from webapp.scenes.models import Job, Scene
from webapp.verification.matching import match_owed

logger = logging.getLogger(__name__)

Result = TypeVar("Result")

RETRY_PAUSES_S = (5, 20, 60)
ARCHIVE_SPAN = timedelta(days=1)
ARCHIVE_PAUSE_S = 1
JOB_WATCH_S = 1
SIZED_HOURS = 36
OWED = (Job.State.WAITING, Job.State.RUNNING)
_SKIPPED = "skipped, as it lies outside the region {}"


@dataclass
class Backfill:
    start: datetime
    end: datetime
    # Only each sector's first scan in every such period is taken.
    every: timedelta | None = None
    queue: bool = False
    near_reports: bool = False
    scenes: int = field(default=0, init=False)
    scenes_without_model: int = field(default=0, init=False)
    failures: int = field(default=0, init=False)
    _slots_taken: set[goes.Slot] = field(default_factory=set, init=False)
    _wanted: WantedImages | None = field(default=None, init=False)
    _listed: dict[datetime, list[goes.Scan]] = field(default_factory=dict, init=False)

    def run(self, *, only_size: bool = False) -> Iterator[str]:
        """Do the work, oldest first as the cloud mask's history wants, telling how it goes."""
        hours = periods.starts(self.start, self.end, periods.HOUR)
        if self.near_reports:
            yield from self._reports()
            match_owed()
            self._wanted = wanted = WantedImages(self.start, self.end, self.every)
            hours = [hour for hour in hours if wanted.satellites(hour, hour + periods.HOUR)]
        yield self._download_size(hours)
        if only_size:
            return
        if not self.near_reports:
            yield from self._reports()
        for number, hour in enumerate(hours, 1):
            for line in self._hour(hour):
                yield f"[hour {number} of {len(hours)}] {line}"

    def _download_size(self, hours: list[datetime]) -> str:
        """Of what is still to do. A long period's is scaled from some of its hours, as listing is slow."""
        # At random, because even steps could fall at one time of day, and night's files are smaller.
        sample = sorted(random.Random(0).sample(hours, min(len(hours), SIZED_HOURS)))
        slots: set[goes.Slot] = set()
        by_hour = [self._taken(hour, slots if len(sample) == len(hours) else None) for hour in sample]
        scans = [scan for taken in by_hour for scan in taken if not _is_done(scan)]
        scale = len(hours) / max(len(sample), 1)
        image_bytes = scale * sum(_scan_bytes(scan) for scan in scans)
        spans = [(hour, hour + periods.HOUR - timedelta(seconds=1)) for hour in hours]
        if scale == 1:
            spans = [(taken[0].time, taken[-1].time) for taken in by_hour if taken]
        model_bytes = sum(_model_bytes(model, spans) for model in settings.WEATHER_MODELS)
        count = round(scale * len(scans))
        return (
            f"To download: about {_size(image_bytes + model_bytes)}. That is {_size(image_bytes)} for "
            f"{count:,} scan{pluralize(count)}, and {_size(model_bytes)} of model data."
        )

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

    def _hour(self, hour: datetime) -> Iterator[str]:
        scans = self._taken(hour, self._slots_taken)
        del self._listed[hour]
        if not scans:
            yield f"no scans to take from {max(hour, self.start):%Y-%m-%d %H:%M}Z"
            return
        yield from self._models(scans[0].time, scans[-1].time)
        for scan in scans:
            yield f"{scan.key}: {self._process(scan)}"

    def _taken(self, hour: datetime, slots: set[goes.Slot] | None) -> list[goes.Scan]:
        """An hour's scans, oldest first. With no record of filled slots, those of slots that start in it."""
        first, last = max(hour, self.start), min(hour + periods.HOUR - timedelta(seconds=1), self.end)
        if hour not in self._listed:
            names = self._wanted.satellites(first, last) if self._wanted else settings.SATELLITES
            self._listed[hour] = []
            for name in names:
                for scan in _patiently(partial(goes.find_scans, name, first, last)):
                    if not self._wanted or self._wanted.wants(name, scan.time):
                        self._listed[hour].append(scan)
        taken, filled = [], set() if slots is None else slots
        for scan in sorted(self._listed[hour], key=lambda scan: scan.time):
            slot = scan.slot(self.every)
            if (
                scan.is_ready(timezone.now())
                and slot not in filled
                and (slots is not None or slot[2] >= hour)
            ):
                filled.add(slot)
                taken.append(scan)
        return taken

    def _process(self, scan: goes.Scan) -> str:
        job = Job.objects.filter(key=scan.job_key).first()
        if job and job.state == Job.State.SKIPPED:
            return _SKIPPED.format(settings.REGION)
        if scan.was_thinned:
            return "done before, and since thinned"
        if _is_done(scan):
            outcome = "done before"
        else:
            # A job that has ended with no scene was set aside, or its scene has been pruned since.
            scan.submit(queue=self.queue, again=job is not None and job.state not in OWED)
            outcome = "queued" if self.queue else "published"
            if not self.queue and (job := _finish(scan.job_key)).state != Job.State.DONE:
                if job.state == Job.State.SKIPPED:
                    return _SKIPPED.format(settings.REGION)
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


def _is_done(scan: goes.Scan) -> bool:
    """The whole scene serves any region."""
    done = Job.objects.filter(key__in=(scan.key, scan.job_key), state=Job.State.DONE)
    return Scene.objects.filter(pk__in=done.values("scene_id")).exists() or scan.was_thinned


def _scan_bytes(scan: goes.Scan) -> float:
    bucket = scan.fetched[0].address.partition("/")[0]
    satellite = next(name for name, names in settings.GOES_BUCKETS.items() if bucket in names.values())
    sector = next(name for name, letter in goes.SECTOR_LETTERS.items() if letter == scan.sector[0])
    return _share_fetched(satellite, sector, settings.REGION) * sum(file.size_bytes for file in scan.fetched)


@cache
def _share_fetched(satellite: str, sector: str, region: Region | None) -> float:
    return estimates.scan_bytes(satellite, sector, region) / estimates.scan_bytes(satellite, sector, None)


def _model_bytes(model: str, spans: list[tuple[datetime, datetime]]) -> int:
    """By the index of the first and of the last file. An archive that has neither is taken to have none."""
    times = sorted({valid for span in spans for valid in forecasts.valid_times(model, *span)})
    times = [valid for valid in times if not forecasts.is_kept(model, valid)]
    for valid in dict.fromkeys(times[:1] + times[-1:]):
        cycle = periods.floor(valid, forecasts.SCHEDULES[model].cycle_period)
        with suppress(FileNotFoundError, InputError, UnavailableError):
            return len(times) * sum(stop - start for start, stop in ModelFile(model, cycle, valid).ranges)
    return 0


def _size(size_bytes: float) -> str:
    return f"{size_bytes / 1e9:,.1f} GB" if size_bytes >= 1e9 else f"{math.ceil(size_bytes / 1e6)} MB"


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
