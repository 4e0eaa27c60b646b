"""The record of which images are owed.

A worker claims a job by a conditional update, and holds it on a lease that it keeps renewing. The
sweep gives back jobs whose lease has run out. A message to a worker only wakes it to look here.
"""

import logging
import secrets
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import F, QuerySet
from django.utils import timezone

from processing.core.region import Region, parse_region
from webapp.leases import lease_end, renewing
from webapp.scenes.models import Job, Scene

logger = logging.getLogger(__name__)

LONGEST_BACK_OFF_S = 600
LONGEST_ERROR = 2000


class TemporaryError(Exception):
    """A failure that is not the scene's fault, such as a busy service. It costs the job no attempt."""


class LeaseLostError(Exception):
    """The job has passed to another worker, whose result counts."""


def submit(key: str, time: datetime, inputs: list[str], again: bool = False, **fields: Any) -> bool:
    """Enter a job. One that is known is left alone, unless `again` asks for a new revision."""
    fields |= {"time": time, "inputs": inputs}
    _, is_new = Job.objects.get_or_create(key=key, defaults={**fields, "replaces": again})
    if again and not is_new:
        reopen(Job.objects.filter(key=key), **fields)
    return is_new or again


def reopen(jobs: QuerySet[Job], **fields: Any) -> int:
    """Owe these jobs afresh. A worker that holds one of them loses it."""
    now = timezone.now()
    fresh = {"attempts": 0, "delays": 0, "claim": "", "error": "", "finished_at": None, "created_at": now}
    return jobs.update(state=Job.State.WAITING, replaces=True, due_at=now, **fresh, **fields)


def keys_of(scenes: QuerySet[Scene]) -> list[str]:
    """The job that last made each of these scenes, where the job table still has it."""
    jobs = Job.objects.filter(scene_id__in=scenes.values("pk")).order_by("created_at")
    return list(dict(jobs.values_list("scene_id", "key")).values())


def due() -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.WAITING, due_at__lte=timezone.now()).order_by("-time")


def claim(key: str | None = None) -> Job | None:
    """Take the newest job that is due, or the named one whether or not it is."""
    waiting = due() if key is None else Job.objects.filter(key=key, state=Job.State.WAITING)
    while candidate := waiting.values_list("key", flat=True).first():
        token = secrets.token_hex(16)
        taken = waiting.filter(key=candidate).update(
            state=Job.State.RUNNING, claim=token, attempts=F("attempts") + 1, due_at=lease_end()
        )
        if taken and (job := Job.objects.filter(key=candidate, claim=token).first()):
            return job
    return None


def lease(job: Job) -> AbstractContextManager[None]:
    """Keep the claim alive, however long the work takes."""
    return renewing(job.key, lambda: _held(job).update(due_at=lease_end()))


def finish(job: Job, scene: Scene) -> None:
    """Call inside the transaction that publishes the scene, so that both happen or neither."""
    done = {"state": Job.State.DONE, "scene_id": scene.pk, "error": "", "finished_at": timezone.now()}
    if not _held(job).update(claim="", **done):
        raise LeaseLostError(job.key)
    if job.is_live:
        Scene.objects.filter(pk=scene.pk, revision=1, known_at=None).update(known_at=timezone.now())


def skip(job: Job, reason: str) -> None:
    """End a job that has nothing to make. It is no failure."""
    logger.info("%s: skipped, as %s", job.key, reason)
    _held(job).update(state=Job.State.SKIPPED, claim="", error=reason, finished_at=timezone.now())


def region_of(job: Job) -> Region | None:
    """The one in force when it was entered, so that a later change leaves its scene able to be made again."""
    return parse_region(job.region) if job.region else None


def delay(job: Job, reason: str) -> None:
    """Try later, without counting this attempt."""
    _retry(_held(job), job.delays, reason, attempts=job.attempts - 1, delays=job.delays + 1)


def fail(job: Job, reason: str, is_final: bool = False) -> None:
    """Try later, or set the job aside if it is hopeless or has had its attempts."""
    _fail(_held(job), job, reason, is_final)


def recover_lost() -> None:
    """Give back the jobs of workers that died."""
    expired = Job.objects.filter(state=Job.State.RUNNING, due_at__lt=timezone.now())
    for job in expired:
        reason = "Its worker stopped, or ran out of memory."
        logger.warning("%s: %s", job.key, reason)
        _fail(expired.filter(key=job.key, claim=job.claim), job, reason, is_final=False)


def _fail(row: QuerySet[Job], job: Job, reason: str, is_final: bool) -> None:
    if not is_final and job.attempts < settings.JOB_MAX_ATTEMPTS:
        _retry(row, job.attempts - 1, reason)
    elif row.update(
        state=Job.State.FAILED, claim="", error=reason[:LONGEST_ERROR], finished_at=timezone.now()
    ):
        logger.error("%s: set aside: %s", job.key, reason)


def _retry(row: QuerySet[Job], earlier_tries: int, reason: str, **fields: Any) -> None:
    wait_s = min(settings.JOB_RETRY_SECONDS * 2 ** min(earlier_tries, 20), LONGEST_BACK_OFF_S)
    due_at = timezone.now() + timedelta(seconds=wait_s)
    row.update(state=Job.State.WAITING, claim="", error=reason[:LONGEST_ERROR], due_at=due_at, **fields)


def _held(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(key=job.key, state=Job.State.RUNNING, claim=job.claim)
