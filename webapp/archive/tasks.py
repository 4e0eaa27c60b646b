from celery import shared_task
from django.utils import timezone


# Queued messages know it by this name.
@shared_task(name="webapp.scenes.tasks.prune")
def prune() -> None:
    from webapp.archive import budget  # every command loads this module, and few need the outlook

    budget.enforce(timezone.now())
