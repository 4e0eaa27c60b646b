from celery import shared_task
from django.utils import timezone

from webapp.scenes import retention


@shared_task
def prune() -> None:
    retention.prune(timezone.now())
