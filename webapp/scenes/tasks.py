"""The workers' part. Each task may be lost or delivered twice without harm."""

from datetime import timedelta

from celery import shared_task
from django.utils import timezone

from webapp.scenes import ledger, retention
from webapp.scenes.models import Scene
from webapp.scenes.publishing import announce

# Each worker that finishes a job asks for the next, so a sweep only has to get them started.
NUDGES_PER_SWEEP = 8
# A publisher that has not announced its scene by now is not going to.
ANNOUNCE_WITHIN = timedelta(seconds=30)


@shared_task
def process_scene() -> None:
    """Process one image time: the newest that is due, so that a backlog never holds up the map."""
    ledger.run()
    if ledger.due().exists():
        ledger.nudge()


@shared_task
def sweep() -> None:
    """Make up for killed workers and lost messages."""
    ledger.recover_lost()
    for _ in range(ledger.due()[:NUDGES_PER_SWEEP].count()):
        ledger.nudge()
    for scene in Scene.objects.filter(is_announced=False, published_at__lt=timezone.now() - ANNOUNCE_WITHIN):
        announce(scene)


@shared_task
def prune() -> None:
    retention.prune(timezone.now())
