from datetime import timedelta

from celery import shared_task
from django.conf import settings
from django.db import connection
from django.utils import timezone

from webapp.alerts import rounds, sending
from webapp.feeds.priority import at_low_priority
from webapp.operations import health, scene_check
from webapp.operations.models import Heartbeat

ROLL_CALL_EXPIRES_S = 30
# An image keeps nine tenths of a shared core. Any nicer, and a backlog of images would stall every alert.
WATCH_NICENESS = 10


@shared_task
def call_roll() -> None:
    """Comes from the scheduler through the broker, so an answer shows that the whole chain works."""
    answer_roll("chores")
    answer_roll.apply_async(("scenes",), queue="scenes", expires=ROLL_CALL_EXPIRES_S)


@shared_task
def answer_roll(queue: str) -> None:
    Heartbeat.objects.update_or_create(queue=queue, defaults={"time": timezone.now()})


@shared_task
def watch_flights() -> None:
    if rounds.is_needed():
        at_low_priority(_watch_flights, WATCH_NICENESS)


def _watch_flights() -> None:
    try:
        feeds = health.feed_health(timezone.now())
        # Each flight judges the age of its own images.
        rounds.make_round(
            [name for name, feed in feeds.items() if feed.stale and not name.startswith("goes")]
        )
    finally:
        connection.close()


@shared_task
def send_alerts() -> None:
    sending.send_due()


@shared_task
def check_newest_scenes() -> None:
    scene_check.check_and_repair(is_whole_store=False)


@shared_task
def check_all_scenes() -> None:
    scene_check.check_and_repair(is_whole_store=True)


@shared_task
def prune_inputs() -> None:
    """Drop the model data, composites, METARs and silent AIREPs that have had their time."""
    from webapp.advisories import storing as advisories
    from webapp.ancillary import retention
    from webapp.feeds.models import Receipt
    from webapp.guidance import retention as guidance
    from webapp.metars import storing
    from webapp.reports import retention as reports

    now = timezone.now()
    before = now - timedelta(days=settings.RETENTION_DAYS)
    retention.prune(now)
    guidance.prune(now)
    advisories.prune(before)
    storing.prune(before)
    reports.prune(now)
    Receipt.objects.filter(source__in=settings.MODEL_KEYS, created_at__lt=before).delete()
