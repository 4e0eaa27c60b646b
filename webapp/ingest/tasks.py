"""The workers' part in making scenes. Each task may be lost or delivered twice without harm.

The tasks' names are those that queued messages and operators' settings know them by.
"""

import logging
from datetime import timedelta

from celery import shared_task
from django.utils import timezone
from kombu.exceptions import OperationalError

from webapp.ingest import jobs
from webapp.scenes.models import Scene
from webapp.scenes.publishing import announce

logger = logging.getLogger(__name__)

# Each worker that finishes a job asks for the next, so a sweep only has to get them started.
WAKE_UPS_PER_SWEEP = 8
# A publisher that has not announced its scene by now is not going to.
ANNOUNCE_WITHIN = timedelta(seconds=30)


@shared_task(name="webapp.scenes.tasks.process_scene")
def process_scene() -> None:
    """Process one image time: the newest that is due, so that a backlog never holds up the map."""
    from webapp.ingest.production import run_job  # it brings Numba, which only workers need

    run_job()
    if jobs.due().exists():
        wake_worker()


@shared_task(name="webapp.scenes.tasks.sweep")
def sweep() -> None:
    """Make up for killed workers and lost messages."""
    jobs.recover_lost()
    for _ in range(jobs.due()[:WAKE_UPS_PER_SWEEP].count()):
        wake_worker()
    for scene in Scene.objects.filter(is_announced=False, published_at__lt=timezone.now() - ANNOUNCE_WITHIN):
        announce(scene)


def wake_worker() -> None:
    """Ask a worker to take a job. If the broker is down, the sweep asks again."""
    try:
        process_scene.apply_async(retry=False)
    except (OperationalError, OSError) as error:
        logger.warning("The broker cannot be reached, so the job waits in the database: %s", error)
